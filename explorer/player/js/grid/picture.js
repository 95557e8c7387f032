// One step of one run, painted on a canvas. It keeps what the next frame can use again.
import { sizedContext } from "../dom.js";
import { Kind } from "../model/run.js";
import { GEOMETRY } from "../theme.js";
import { cellBox, drawAxes } from "./axes.js";
import { paintBackground } from "./background.js";
import { drawCosts } from "./costs.js";
import {
  contourLabels, drawChain, drawCurrent, drawLabels, drawPath, drawPruning, drawRing, drawSeedColumns,
  drawSelection, drawWayBack, seedVerdicts,
} from "./marks.js";
import { MatchMarks } from "./matches.js";
import { drawCut, drawFixed, passColours } from "./passes.js";
import { drawBetterPath, drawGuides, drawNotes, drawUnreached } from "./notes.js";
import { projectionOf } from "./projection.js";
import { StateBins, differenceColours, drawStates, paintStates, stateColours } from "./states.js";
import LAYERS from "../../layers.json" with { type: "json" };

/** What is shown and how; the legend and the view's controls change it. */
export function defaultLook() {
  const show = Object.fromEntries(Object.keys(LAYERS).map((part) => [part, part !== "track"]));
  return { show, byOrder: false, background: "layers", projection: "grid" };
}

export class Picture {
  frame = null; // everything that depends on the run, the view and the colours, but not the step

  constructor(canvas, viewport) {
    this.canvas = canvas;
    this.viewport = viewport;
  }

  /**
   * Beside run, step, look and colours, the scene may hold: `calm` (there is time to study this
   * step), `selected` and `pointed` states, the inspector's `chain` and `wayBack`, `truth`,
   * `pathUntil` or `wholePath`, and an `other` {run, step} to show the difference with.
   * A question adds its `notes`, and is its `veil` until it is answered.
   */
  draw(scene) {
    if (scene.veil) scene = { ...scene, look: veiled(scene.look, scene.veil.hides) };
    const { run, step, look } = scene;
    const { u, v, margin } = this.viewport;
    const context = sizedContext(this.canvas, u.pixels + margin.left + margin.right, v.pixels + margin.top + margin.bottom, { alpha: false }, this.viewport.unit);
    const frame = this.#frameFor(scene, context.ratio);
    const event = run.event(step - 1);
    const boxes = this.viewport.cell >= GEOMETRY.boxesFrom;
    const [touched, colourOf] = this.#states(scene);
    const matches = scene.other ? null : (frame.matches ??= new MatchMarks(frame));

    const pixels = new Uint32Array(frame.image.data.buffer);
    const background = this.#background(scene, event);
    pixels.set(frame.backdrop);
    // Specks go under the states: at their scale they would hide the band, which matters more.
    if (matches?.specks) paintStates(pixels, frame, matches.specks.bins, matches.speckColours(step, look.show));
    if (!boxes) paintStates(pixels, frame, touched, colourOf);
    context.fillStyle = frame.colours.paper;
    context.fillRect(0, 0, this.canvas.width, this.canvas.height);
    context.putImageData(frame.image, Math.round(margin.left * frame.ratio), Math.round(margin.top * frame.ratio));

    context.translate(margin.left, margin.top);
    context.save();
    context.beginPath();
    const { left, right, top, bottom } = cellBox(frame);
    context.rect(left - 4, top - 4, right - left + 4 + margin.right, bottom - top + 4 + margin.bottom);
    context.clip();
    Object.assign(context, { lineCap: "round", lineJoin: "round" });
    const verdicts = scene.chain && (scene.chain.verdicts ??= seedVerdicts(run, scene.chain));
    if (verdicts) drawSeedColumns(context, frame, verdicts);
    drawUnreached(context, frame, top, bottom);
    if (boxes && scene.veil) drawGuides(context, frame);
    if (boxes) drawStates(context, frame, touched, colourOf);
    // A baseline's last event is anywhere on its last wavefront, which would only puzzle.
    const current = look.show.current && !scene.other && (run.records.queue || step < run.total) ? event : null;
    if (run.passes && look.show.fixed && !look.byOrder && !scene.other) drawFixed(context, frame, step);
    if (current) drawPruning(context, frame, current);
    const path = look.show.path && !scene.chain && !scene.other && (scene.pathUntil || scene.wholePath || step === run.total);
    // Matches too short to be crossed out would merge into a line that hides the path.
    const pathOnTop = run.options.k * u.scale * Math.SQRT2 < GEOMETRY.crossFrom;
    if (path && !pathOnTop) drawPath(context, frame, scene.pathUntil, scene.joined);
    if (matches && !matches.specks) matches.draw(context, step, look.show);
    if (path && pathOnTop) drawPath(context, frame, scene.pathUntil, scene.joined);
    if (look.show.costs && !scene.other) drawCosts(context, frame, step);
    this.labels = background.outline && drawLabels(context, frame, (background.labels ??= contourLabels(frame, background.outline)), frame.colours.contour);
    if (scene.wayBack) drawWayBack(context, frame, scene.wayBack);
    if (scene.chain) drawChain(context, frame, scene.chain);
    if (current) drawCurrent(context, frame, current);
    if (run.passes && current?.kind === Kind.EXPAND && scene.calm) drawCut(context, frame, run.block(current));
    if (scene.selected) drawSelection(context, frame, ...scene.selected);
    if (scene.pointed) drawRing(context, frame, ...scene.pointed, frame.colours.ink);
    const missed = path && step === run.total && run.verdict?.better && !scene.veil;
    if (missed) drawBetterPath(context, frame);
    if (scene.notes) drawNotes(context, frame, scene.notes);
    context.restore();
    drawAxes(context, frame, { verdicts, seeds: look.show.seeds && !scene.other, current: run.records.queue ? current : null });
    return background.scale;
  }

  #frameFor({ run, look, colours }, ratio) {
    const { viewport } = this;
    const projection = projectionOf(run, look.projection);
    const key = [projection, colours, viewport.version, ratio];
    if (!same(key, this.frame?.key)) {
      const [width, height] = [viewport.u.pixels, viewport.v.pixels].map((size) => Math.max(Math.round(size * ratio), 1));
      const reusable = this.frame?.width === width && this.frame.image.height === height;
      const { image, backdrop } = reusable ? this.frame : { image: new ImageData(width, height), backdrop: new Uint32Array(width * height) };
      const [columns, rows] = [viewport.u.bins(ratio), viewport.v.bins(ratio)];
      this.frame = { key, run, projection, colours, viewport, ratio, width, image, backdrop, columns, rows };
    }
    return this.frame;
  }

  #states({ step, look, other }) {
    const { frame } = this;
    const bins = (frame.states ??= new StateBins(frame));
    if (!other && frame.run.passes && !look.byOrder) return [bins.touched, passColours(bins, step, look.show)];
    if (!other) return [bins.touched, stateColours(bins, step, look)];
    if (frame.otherStates?.frame.run !== other.run) {
      frame.otherStates = new StateBins({ ...frame, run: other.run, projection: projectionOf(other.run, look.projection) });
      frame.touchedByEither = [...new Set([...bins.touched, ...frame.otherStates.touched])];
    }
    return [frame.touchedByEither, differenceColours(bins, step, frame.otherStates, other.step)];
  }

  #background({ run, step, look, calm, truth, other }, event) {
    const { frame } = this;
    const settings = {
      updates: other ? 0 : run.count(Kind.CONTOUR, step),
      compare: Boolean(calm && !other && look.show.change && event?.kind === Kind.CONTOUR),
      kind: look.background,
      shaded: look.show.layers && !other,
      outlined: look.show.contours && run.seeded && !other,
      truth: look.background === "error" ? truth : null,
    };
    const key = Object.values(settings);
    if (!same(key, frame.background?.key)) frame.background = { key, ...paintBackground(frame.backdrop, frame, settings) };
    return frame.background;
  }
}

const veiled = (look, hidden) => ({ ...look, background: "layers", show: { ...look.show, ...Object.fromEntries(hidden.map((part) => [part, false])) } });

const same = (key, other) => other !== undefined && key.every((part, index) => part === other[index]);

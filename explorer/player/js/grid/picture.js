// One step of one run, painted on a canvas. It keeps what the next frame can use again.
import { sizedContext } from "../dom.js";
import { Mode } from "../model/costs.js";
import { layersOf } from "../model/layers.js";
import { passAt } from "../model/passes.js";
import { Kind } from "../model/run.js";
import { standingAt } from "../model/standing.js";
import { GEOMETRY } from "../theme.js";
import { cellBox, drawAxes } from "./axes.js";
import { Background, shapesIn } from "./background.js";
import { seedVerdicts } from "./chain.js";
import { drawForeground } from "./foreground.js";
import { GAP_MODES, drawGapStates, showsGaps } from "./gaps.js";
import { Labels } from "./labels.js";
import { faded } from "./marks.js";
import { MatchMarks } from "./matches.js";
import { prunedIn } from "./motion.js";
import { drawGuides, drawUnreached } from "./notes.js";
import { drawFixed, passColours } from "./passes.js";
import { projectionOf } from "./projection.js";
import { StateBins, differenceColours, drawStates, paintStates, stateColours } from "./states.js";
import { EMPHASIS, lettersInPlay, subjectOf } from "./subject.js";
import LAYERS from "../../layers.json" with { type: "json" };

const MOST_AVOIDED = 3000; // states that the labels keep clear of

/** What is shown and how; the legend and the view's controls change it. */
export function defaultLook() {
  const show = Object.fromEntries(Object.entries(LAYERS).map(([part, { usually }]) => [part, usually !== "off"]));
  return { show, byOrder: false, background: "layers", projection: "grid" };
}

/** Whether states are drawn as boxes, and not as pixels. A small pair has so few that it always can be. */
export const hasBoxes = (run, viewport) => viewport.cell >= (run.small ? GEOMETRY.smallBoxesFrom : GEOMETRY.boxesFrom);

export class Picture {
  frame = null; // everything that depends on the run, the view and the colours, but not the step
  parts = new Set(); // what the latest drawing has in it, by the legend's names
  emphasis = EMPHASIS.nothing; // how strongly it draws each group of them
  captions = []; // and what its labels say

  constructor(canvas, viewport) {
    this.canvas = canvas;
    this.viewport = viewport;
  }

  /**
   * Beside run, step, look and colours, the scene may hold:
   * - `calm`, if there is time to take in each step, and `playing`;
   * - the `selected` state and, while `inspecting` it, the `answer` with its `chain` and `wayBack`;
   * - `hands`: what the reader has done by hand (see `Hands.overlay`);
   * - a `pointed` state, `truth`, `pathUntil` or `wholePath`, and an `other` {run, step} to show the difference with;
   * - a question's `notes`, and the question as a `veil` until it is answered;
   * - from a lesson: its own `emphasis`, the `letters` to light up, a `chainStyle` ("named", "bare" or "hidden"), and an `underlay(sheet)` and `overlay(sheet)` that draw its marks;
   * - `motion`, from motion.js, while the picture is on its way from another scene.
   */
  draw(scene) {
    if (scene.veil) scene = { ...scene, hands: null, look: veiled(scene.look, scene.veil.hides) };
    const { u, v, margin, unit } = this.viewport;
    const context = sizedContext(this.canvas, u.pixels + margin.left + margin.right, v.pixels + margin.top + margin.bottom, { alpha: false }, unit);
    const frame = this.#frameFor(scene, context.ratio);
    frame.snug = Boolean(scene.overlay); // a lesson marks many states, so its rings keep to their cells
    const subject = subjectOf(scene);
    const emphasis = emphasisOf(scene);
    const sheet = { context, frame, labels: new Labels(frame), parts: new Set() };
    const { run, step, look, motion } = scene;
    // On the way forward the events in between are replayed, and `share` is how far the latest has come.
    const time = motion && motion.from.step < step ? motion.from.step + (step - motion.from.step) * motion.share : step;
    const moment = { step: Math.max(Math.ceil(time), Math.min(step, 1)), share: 1 - (Math.ceil(time) - time) };
    const background = this.#background(scene, subject);
    const glide = this.#glide(scene);
    const states = this.#states(scene, Math.floor(time));
    const matches = scene.other ? null : (frame.matches ??= new MatchMarks(frame));

    context.fillStyle = frame.colours.paper;
    context.fillRect(0, 0, this.canvas.width / context.ratio + 1, this.canvas.height / context.ratio + 1);
    if (background.inPixels) this.#paintPixels(context, scene, states, matches);
    context.translate(margin.left, margin.top);
    Object.assign(context, { lineCap: "round", lineJoin: "round" });
    const { left, right, top, bottom } = cellBox(frame);
    clipped(context, [left, top, right - left, bottom - top], () => {
      if (frame.boxes) background.drawShapes(context, emphasis, glide);
      else faded(context, 0.8 * (1 - emphasis.states), () => context.fillRect(left, top, right - left, bottom - top));
    });
    clipped(context, [left - 4, top - 4, right - left + 4 + margin.right, bottom - top + 4 + margin.bottom], () => {
      drawUnreached(context, frame, top, bottom);
      if (scene.underlay) scene.underlay(sheet);
      else if (frame.boxes && scene.veil) drawGuides(context, frame);
      faded(context, emphasis.states, () => {
        if (frame.boxes) drawStates(context, frame, ...states);
        for (const mode of showsGaps(frame, scene) ? GAP_MODES : []) {
          const bins = this.#binsOf(mode);
          if (drawGapStates(context, frame, mode, bins.touched, stateColours(bins, Math.floor(time), look))) sheet.parts.add("gaps");
        }
        if (run.passes && look.show.fixed && !look.byOrder && !scene.other) drawFixed(context, frame, step);
      });
      const plan = { subject, emphasis, ...moment, gliding: Boolean(glide), background, matches };
      this.labels = scene.other ? [] : drawForeground(sheet, scene, plan);
      if (sheet.labels.texts.length) this.#avoidStates(sheet.labels, states, emphasis);
      sheet.labels.draw(context);
    });

    const chain = scene.hands?.tool === "prune" ? null : scene.chain;
    const verdicts = chain && (chain.verdicts ??= seedVerdicts(run, chain));
    const inPlay = scene.other ? [] : [lettersInPlay(scene, subject), ...(scene.letters ?? [])].filter(Boolean);
    drawAxes(context, frame, { verdicts, seeds: look.show.seeds && !scene.other, inPlay });
    this.parts = new Set([...sheet.parts, ...partsBehind(scene, frame, background, emphasis)]);
    this.emphasis = scene.emphasis ?? EMPHASIS[subject];
    this.captions = sheet.labels.texts;
    return background.scale;
  }

  #paintPixels(context, { step, look }, states, matches) {
    const { frame } = this;
    const { margin } = this.viewport;
    const pixels = new Uint32Array(frame.image.data.buffer);
    pixels.set(frame.backdrop);
    // Specks go under the states: at their scale they would hide the band, which matters more.
    if (matches?.specks) paintStates(pixels, frame, matches.specks.bins, matches.speckColours(step, look.show));
    if (!frame.boxes) paintStates(pixels, frame, ...states);
    context.putImageData(frame.image, Math.round(margin.left * frame.ratio), Math.round(margin.top * frame.ratio));
  }

  #avoidStates(labels, [touched, colourOf], emphasis) {
    const { columns, rows, ratio } = this.frame;
    const stride = Math.ceil(touched.length / MOST_AVOIDED);
    const middle = (edges, at) => (edges[at] + edges[at + 1]) / (2 * ratio);
    for (let at = 0; at < touched.length; at += stride) {
      const bin = touched[at];
      if (colourOf(bin)) labels.avoid([middle(columns.edges, bin % columns.count), middle(rows.edges, Math.floor(bin / columns.count))], 2 * emphasis.states);
    }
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
      const boxes = hasBoxes(run, viewport);
      this.frame = { key, run, projection, colours, viewport, ratio, width, image, backdrop, columns, rows, boxes };
    }
    return this.frame;
  }

  #binsOf(mode) {
    return ((this.frame.byMode ??= [])[mode] ??= new StateBins(this.frame, mode));
  }

  /** The bins that are ever touched, and a function that gives each its colour at this step. */
  #states({ look, other }, step) {
    const { frame } = this;
    const bins = showsGaps(frame, { look, other }) ? this.#binsOf(Mode.NO_GAP) : (frame.states ??= new StateBins(frame));
    if (!other && frame.run.passes && !look.byOrder) return [bins.touched, passColours(bins, step, look.show)];
    if (!other) return [bins.touched, stateColours(bins, step, look)];
    if (frame.otherStates?.frame.run !== other.run) {
      frame.otherStates = new StateBins({ ...frame, run: other.run, projection: projectionOf(other.run, look.projection) });
      frame.touchedByEither = [...new Set([...bins.touched, ...frame.otherStates.touched])];
    }
    return [frame.touchedByEither, differenceColours(bins, step, frame.otherStates, other.step)];
  }

  #background(scene, subject) {
    const { frame } = this;
    const { run, step, look, calm, truth, other, hands } = scene;
    const byHand = hands?.pruned.length > 0;
    const updated = calm && !other && run.events.kind[step - 1] === Kind.CONTOUR && ["nothing", "prune"].includes(subject);
    // Pruning by hand is held against the search's own layers, and an update against those before it.
    const compare = look.show.change && (byHand ? subject === "pruning" : Boolean(updated));
    const settings = {
      kind: look.background,
      shaded: look.show.layers && !other,
      outlined: look.show.contours && run.seeded && !other,
      truth: look.background === "error" ? truth : null,
    };
    // With the layers switched off, a prune changes nothing here, and the last background serves again.
    const follows = settings.shaded || settings.outlined || compare;
    const key = [follows && run.count(Kind.CONTOUR, step), prunedIn(scene), compare, ...Object.values(settings)];
    if (!same(key, frame.backgroundKey)) {
      const before = compare && (() => layersOf(run).atStep(byHand ? step : step - 1));
      frame.background = new Background(frame, { ...settings, now: () => layersIn(scene), before });
      frame.backgroundKey = key;
    }
    return frame.background;
  }

  /** Where the contours are coming from, if they are on the move. */
  #glide({ run, step, hands, motion, other }) {
    if (!motion || other) return null;
    const { from, kept, share } = motion;
    const updates = (at) => run.count(Kind.CONTOUR, at);
    if (updates(from.step) === updates(step) && prunedIn(from) === prunedIn({ hands })) return null;
    if (!kept.has(this.frame)) kept.set(this.frame, shapesIn(this.frame, layersIn(from)));
    return { from: kept.get(this.frame), share };
  }
}

function layersIn({ run, step, hands, other }) {
  return hands?.pruned.length ? standingAt(run, step, hands.pruned).layers : layersOf(run).atStep(other ? 0 : step);
}

function emphasisOf(scene) {
  if (scene.emphasis) return scene.emphasis;
  const now = EMPHASIS[subjectOf(scene)];
  if (!scene.motion) return now;
  const [before, share] = [EMPHASIS[subjectOf(scene.motion.from)], Math.min(3 * scene.motion.share, 1)];
  return Object.fromEntries(Object.keys(now).map((group) => [group, before[group] + (now[group] - before[group]) * share]));
}

/** The parts of the legend that are in the background and among the states. */
function partsBehind({ run, step, look, other }, frame, background, emphasis) {
  const { show, byOrder } = look;
  const pass = run.passes && step > 0 && !byOrder && passAt(run, step);
  const expanded = run.count(Kind.EXPAND, step) > 0;
  const there = {
    expanded: expanded && !byOrder,
    extended: !byOrder && (run.records.blocks ? run.records.slides && step > 0 : run.count(Kind.EXTEND, step) > 0),
    open: run.count(Kind.OPEN, step) > run.count(Kind.EXPAND, step) + run.count(Kind.SKIP, step),
    earlier: pass && pass.number > 1,
    reused: pass && run.ranges.reused.subarray(pass.first, pass.done).some((row) => row >= 0),
    fixed: pass,
    seeds: run.seeded && frame.projection.name !== "transformed" && run.options.k * frame.viewport.u.scale >= 3,
    layers: background.layered && look.background === "layers" && emphasis.layers > 0,
    contours: background.layered && emphasis.contours > 0,
    change: background.rises,
  };
  return other ? [] : [...Object.keys(there).filter((part) => there[part] && show[part]), ...(byOrder && expanded && show.expanded ? ["order"] : [])];
}

function clipped(context, box, draw) {
  context.save();
  context.beginPath();
  context.rect(...box);
  context.clip();
  draw();
  context.restore();
}

const veiled = (look, hidden) => ({ ...look, background: "layers", show: { ...look.show, ...Object.fromEntries(hidden.map((part) => [part, false])) } });

const same = (key, other) => other !== undefined && key.every((part, index) => part === other[index]);

// @ts-check
// Exports the Explore page as a slide: the grid as it is on the screen, with its sentence and its
// key.
import { ColumnTrack } from "../grid/track.js";
import { plural, pretty } from "../numbers.js";
import { costsInWords, stateName } from "../panels/cost-words.js";
import { sentence } from "../panels/sentence.js";
import { drawKey, entriesFor, KEY_LINE } from "./key.js";
import {
  clearSlide,
  EDGE,
  frozen,
  Plot,
  SLIDE,
  sizeOnScreen,
  withoutPrompt,
  write,
} from "./slide.js";

const FULL_WIDTH = SLIDE.width - 2 * EDGE;
// The room for a plot that has its text to the right.
const BESIDE = { width: 1150, height: SLIDE.height - EDGE };
// The room for a wide plot, which stands under its text.
const UNDER = { top: 190, width: FULL_WIDTH, height: SLIDE.height - 190 - 2 * KEY_LINE - 30 };
const TRACK_SHARE = 0.14; // the share of the plot's height that the column track takes

/**
 * @param {any} page an ExplorePage
 * @param {() => any} newCanvas
 * @returns {import("./files.js").Figure}
 */
export function runFigure(page, newCanvas) {
  const { run, colours, look, viewport, cursor } = page;
  const onScreen = sizeOnScreen(viewport);
  const wide = onScreen.elastic || onScreen.width > 1.6 * onScreen.height;
  const room = wide ? UNDER : BESIDE;
  const track = page.track.element.hidden ? null : trackOn(newCanvas);
  const height = room.height * (track ? 1 - TRACK_SHARE : 1);
  const plot = new Plot(viewport, { width: room.width, height }, newCanvas());
  const x = wide ? (SLIDE.width - plot.width) / 2 : EDGE / 2 + (BESIDE.width - plot.width) / 4;
  const y = (wide ? UNDER.top : EDGE / 2) + (height - plot.height) / 2;
  const left = wide ? EDGE : x + plot.width + 40;
  const column = { x: left, width: SLIDE.width - EDGE - left };
  const { background } = look;
  const [title, pair] = [titleOf(run), pairInWords(run)];
  const parts = new Set();

  /**
   * @param {number} [step]
   * @param {boolean} [calm]
   */
  function imageAt(step, calm) {
    const scene = frozen(page.sceneAt(step, calm));
    const progress = `Step ${pretty(scene.step)} of ${pretty(run.total)}, ${plural(run.work(scene.step), "state")}.`;
    const told =
      step === undefined || step === run.total || scene.answer
        ? `${progress} ${sentenceOf(scene)}`
        : progress;
    return (/** @type {any} */ context) => {
      clearSlide(context, colours);
      const scale = plot.draw(context, scene, x, y);
      for (const part of plot.picture.parts) parts.add(part);
      const entries = [...entriesFor(parts), ...scaleEntry(background, scale)];
      if (track) entries.push(...drawTrack(context, track, plot, scene.step, [x, y + plot.height]));

      const [lines, top] = wide ? [1, EDGE / 2] : [3, 1.5 * EDGE];
      const heading = { ...column, y: top, size: 42, weight: 700, colour: colours.ink, lines };
      const [end, under] = write(context, title, heading);
      const about = { size: 26, colour: colours.muted, lines };
      const aboutPlace = wide
        ? {
            x: SLIDE.width - EDGE,
            y: top + 14,
            width: SLIDE.width - EDGE - end - 40,
            align: "right",
          }
        : { ...column, y: under + 4 };
      const [, below] = write(context, pair, { ...about, ...aboutPlace });
      const words = { ...column, size: wide ? 30 : 32, colour: colours.ink, lines: wide ? 2 : 8 };
      const [, bottom] = write(context, told, { ...words, y: wide ? under + 12 : below + 36 });
      const keyPlace = wide
        ? { y: UNDER.top + UNDER.height + 16 }
        : { y: Math.max(bottom + 50, 480), column: column.width / 2 };
      drawKey(context, entries, {
        ...column,
        ...keyPlace,
        colours,
        emphasis: plot.picture.emphasis,
      });
    };
  }

  return {
    stillName: `alignment-step-${cursor.step}`,
    animationName: "replay",
    description: `${title}. ${pair} ${sentenceOf(page.sceneAt())}`,
    length: run.total,
    imageAt,
  };
}

/** @param {any} run */
function titleOf({ method, guided, seeded, heuristic, heuristicLabel, options, records }) {
  const name = heuristic === "none" && records.queue ? "Dijkstra" : method.label;
  const pruning = options.prune === "none" ? "no pruning" : "pruning";
  const settings = [
    guided && heuristic !== "none" ? `${name}, ${heuristicLabel}` : name,
    seeded && `k\u00a0=\u00a0${options.k}, r\u00a0=\u00a0${options.r}, ${pruning}`,
    records.queue && options.dt && "DT",
  ];
  return settings.filter(Boolean).join(", ");
}

/** @param {any} run */
export function pairInWords(run) {
  const { names, n, m, distance, affine } = run;
  const [first, second] = names.map((/** @type {string} */ name) =>
    name.length > 28 ? `${name.slice(0, 27)}…` : name,
  );
  const name = affine ? `With ${costsInWords(run)}, the least cost is` : "Edit distance";
  const known = distance === null ? "" : ` ${name} ${pretty(distance)}.`;
  return `${first} (${pretty(n)}) against ${second} (${plural(m, "letter")}).${known}`;
}

/** @param {any} scene */
function sentenceOf({ run, step, answer }) {
  if (!answer || !run.hasH) return withoutPrompt(sentence(run, step).text);
  return `At ${stateName(answer.i, answer.j, answer.mode)}, h is ${pretty(answer.h)}.`;
}

/**
 * Return the key's entry for the background's colour scale, in a list that is empty if it has none.
 * @param {string} background
 * @param {{low: number, high: number} | null} scale
 */
function scaleEntry(background, scale) {
  if (!scale) return [];
  const name = background === "h" ? "h" : "Error of h";
  return [[background, `${name}, from ${pretty(scale.low)} to ${pretty(scale.high)}`]];
}

/** @param {() => any} newCanvas */
const trackOn = (newCanvas) =>
  Object.assign(new ColumnTrack(() => {}), { states: newCanvas(), excess: newCanvas() });

/**
 * Draw the column track, which is the chart under the plot. Return its entries for the key.
 * @param {any} context
 * @param {any} track
 * @param {Plot} plot
 * @param {number} step
 * @param {number[]} corner the plot's bottom left corner, in pixels
 */
function drawTrack(context, track, plot, step, [x, y]) {
  track.draw(plot.picture.frame, step, true);
  for (const canvas of [track.states, track.excess])
    context.drawImage(canvas, Math.round(x + plot.margin.left * plot.zoom), Math.round(y));
  const entries = [["track", track.statesKey.textContent]];
  return track.excessKey.hidden ? entries : [...entries, ["excess", track.excessKey.textContent]];
}

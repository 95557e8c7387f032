// @ts-check
// What the pass in hand adds to the picture: its blocks, its fixed rows, and the state that cut it.
import { passAt } from "../model/passes.js";
import { pretty } from "../numbers.js";
import { pixel } from "../theme.js";
import { pixelOf } from "./marks.js";
import { drawNotes } from "./notes.js";

/**
 * Return a function from a bin to its pixel: that of this pass, or else of an earlier one.
 * @param {any} bins
 * @param {number} step
 * @param {Record<string, boolean>} show
 */
export function passColours(bins, step, show) {
  const { frame } = bins;
  const { first, end, done } = passAt(frame.run, step);
  if (frame.pass?.first !== first) frame.pass = { first, ...binPass(frame, first, end) };
  const { computed, reused } = frame.pass;
  const [now, again, before] = [
    show.expanded && frame.colours.expanded,
    show.reused && frame.colours.reused,
    show.earlier && frame.colours.extended,
  ].map((colour) => (colour ? pixel(colour) : 0));
  return (/** @type {number} */ bin) =>
    (reused[bin] < done && again) ||
    (computed[bin] < done && now) ||
    (bins.expandedAt[bin] < step && before) ||
    0;
}

/**
 * For each bin, the first of these blocks that covers it, and the first that reuses its middle.
 * @param {any} frame
 * @param {number} first
 * @param {number} end
 */
function binPass({ run, projection, columns, rows }, first, end) {
  const [computed, reused] = [0, 0].map(() => new Int32Array(columns.count * rows.count).fill(end));
  const { blocks, ranges } = run;
  for (let at = end - 1; at >= first; at--) {
    const last = Math.min(blocks.i_end[at], columns.highest);
    for (
      let u = Math.max(blocks.i[at], columns.lowest);
      u <= last;
      u += columns.size - (u % columns.size)
    ) {
      const column = Math.floor(u / columns.size) - columns.first;
      const rowOf = (/** @type {number} */ j) =>
        Math.floor((j - projection.shear * u) / rows.size) - rows.first;
      const cover = (
        /** @type {Int32Array} */ table,
        /** @type {number} */ top,
        /** @type {number} */ bottom,
      ) => {
        for (
          let row = Math.max(rowOf(top), 0), low = Math.min(rowOf(bottom), rows.count - 1);
          row <= low;
          row++
        )
          table[row * columns.count + column] = at;
      };
      cover(computed, blocks.j[at], blocks.j_end[at]);
      if (ranges.reused[at] >= 0) cover(reused, ranges.reused[at], ranges.reused_end[at]);
    }
  }
  return { computed, reused };
}

/**
 * A bar on the fixed rows of each block's last column, where there is room for one.
 * @param {CanvasRenderingContext2D} context
 * @param {any} frame
 * @param {number} step
 */
export function drawFixed(context, frame, step) {
  const { run, viewport, colours } = frame;
  const { first, done } = passAt(run, step);
  const { fixed, fixed_end } = run.ranges;
  const bars = new Path2D();
  for (let at = done - 1, before = Infinity; at >= first; at--) {
    const i = run.blocks.i_end[at];
    const [top, bottom] = [fixed[at], fixed_end[at]].map((j) => pixelOf(frame, i, j));
    if (fixed[at] < 0 || before - top[0] < (viewport.cell < 3 ? 60 : 14)) continue;
    before = top[0];
    bars.addPath(new Path2D(`M${top}L${bottom}`));
  }
  const width = Math.min(Math.max(0.45 * viewport.cell, 2), 9);
  Object.assign(context, { strokeStyle: colours.open, lineWidth: width }).stroke(bars);
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {any} frame
 * @param {import("./labels.js").Labels} labels
 * @param {any} block
 */
export function drawCut(context, frame, labels, { i_end, cut_j, cut_g, cut_h }) {
  if (cut_j < 0 || i_end < frame.columns.lowest || i_end > frame.columns.highest) return;
  drawNotes(context, frame, labels, [
    { at: [i_end, cut_j], label: `f ≥ ${pretty(cut_g + cut_h)}`, tone: "wrong" },
  ]);
}

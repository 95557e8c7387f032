// @ts-check
// Chooses how runs are set side by side, so that their difference stands out: in squares or in
// strips, how large, and with which parts of the picture.
import { defaultLook } from "../../player/js/grid/picture.js";
import { MARGINS } from "../../player/js/grid/viewport.js";
import { boundsOf } from "../../player/js/panes.js";

/** @typedef {{left: number, top: number, right: number, bottom: number}} Margin */

const SMALL_PAIR = 64; // the most letters at which single states and matches can be told apart
const THIN_BAND = 0.6; // a band is thin if it covers at most this many diagonals per letter of A
const NO_AXES = { left: 2, top: 2, right: 2, bottom: 2 };
const STRIP_AXES = { left: 42, top: 22, right: 8, bottom: 2 };
export const GAP = 12; // pixels between two squares

/** @param {any} run */
const isSmall = (run) => Math.max(run.n, run.m) <= SMALL_PAIR;

/**
 * Return "flat" if the states of a long pair lie in a thin band of diagonals, which would leave a
 * square nearly empty. Otherwise return "grid".
 * @param {any[]} runs
 */
export function suitableProjection(runs) {
  if (isSmall(runs[0])) return "grid";
  const [, length, lowest, highest] = boundsOf(runs, "flat");
  return highest - lowest <= THIN_BAND * length ? "flat" : "grid";
}

/**
 * Return which parts of the picture to show. A small pair shows its layers and matches, as Fig. 3
 * of the A*PA paper does. On a longer pair these would cover the states, so it shows only the
 * states, coloured by the order in which they were computed. Runs at different costs differ in
 * their paths, so those are shown in place of the layers and matches.
 * @param {any[]} runs
 * @param {boolean} comparesPaths
 */
export function suitableLook(runs, comparesPaths) {
  const small = isSmall(runs[0]);
  const hidden = ["costs", "seeds", "change"];
  if (!comparesPaths) hidden.push("path");
  if (!small || comparesPaths) {
    hidden.push("layers", "contours", "open", "fixed", "current");
    hidden.push("exact", "inexact", "ignored", "prepruned", "pruned");
  }
  const { show } = defaultLook();
  for (const layer of hidden) show[layer] = false;
  return { show, byOrder: !small };
}

/**
 * Return the margin for a pane's axes, in pixels. Three or four squares side by side need all the
 * width, so they have axes only while zoomed in.
 * @param {any[]} runs the runs on show
 * @param {string} projection
 * @param {boolean} zoomed
 * @returns {Margin}
 */
export function marginFor(runs, projection, zoomed) {
  if (projection === "flat") return STRIP_AXES;
  if (runs.length > 2) return zoomed ? MARGINS.tight : NO_AXES;
  return runs.length === 1 && isSmall(runs[0]) ? MARGINS.roomy : MARGINS.tight;
}

/**
 * Return the layout that makes the squares largest: the number of `columns` of panes, and in pixels
 * the side of a `cell` and the `width` and `height` of a pane with its margin.
 * @param {any[]} runs
 * @param {{width: number, height: number, header: number, margin: Margin}} room
 */
export function largestSquares(runs, { width, height, header, margin }) {
  const [across, down] = [runs[0].n + 1, runs[0].m + 1];
  const [sides, ends] = [margin.left + margin.right, margin.top + margin.bottom];
  const layouts = runs.map((_, index) => {
    const columns = index + 1;
    const rows = Math.ceil(runs.length / columns);
    const widest = (width - GAP * (columns - 1)) / columns;
    const tallest = (height - GAP * (rows - 1)) / rows - header;
    const cell = Math.min((widest - sides) / across, (tallest - ends) / down);
    // A pane is never narrower than its title needs, even if its grid is.
    const paneWidth = Math.max(cell * across + sides, Math.min(widest, 250));
    const paneHeight = Math.max(cell * down + ends, Math.min(tallest, 120));
    return { cell, columns, width: Math.floor(paneWidth), height: Math.floor(paneHeight) };
  });
  return layouts.reduce((best, layout) => (layout.cell >= best.cell ? layout : best));
}

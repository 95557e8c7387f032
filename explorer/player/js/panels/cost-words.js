// @ts-check
// The words for costs, and for states that are inside a gap.
import { GAP_NAMES, IMPOSSIBLE, Mode } from "../model/costs.js";
import { place, pretty } from "../numbers.js";

/** The sign of a state's mode. It has the shape of that state's mark on the grid. */
export const MODE_SIGNS = ["", "▼", "►"];
/** The modes in the order in which they are listed, each with its heading. */
export const MODE_TITLES = new Map([
  [Mode.NO_GAP, "In no gap"],
  [Mode.DELETION, "► Deletion"],
  [Mode.INSERTION, "▼ Insertion"],
]);

/**
 * Return what the cost of a run's best alignment is called.
 * @param {any} run
 */
export const distanceName = (run) => (run.affine ? "least cost" : "edit distance");

/** @param {any} run */
export const costsInWords = ({ costs }) =>
  `mismatch ${costs.mismatch}, gap ${costs.gap_open ? `${costs.gap_open} + ` : ""}${costs.gap_extend} a letter`;

/**
 * Return words such as "inside a deletion", for the mode of a state that is in a gap.
 * @param {number} mode
 */
export const insideGap = (mode) =>
  `inside ${mode === Mode.INSERTION ? "an" : "a"} ${GAP_NAMES[mode]}`;

/**
 * @param {number} i
 * @param {number} j
 */
export const stateName = (i, j, mode = Mode.NO_GAP) =>
  mode ? `${place(i, j)} ${insideGap(mode)}` : place(i, j);

/**
 * Return what it costs to open a gap with its first letter, as a sum.
 * @param {any} run
 */
export const openingCost = ({ costs }) => `${costs.gap_open}\u00a0+\u00a0${costs.gap_extend}`;

/**
 * Return the cost of a move into a cell of the full table, as a sum if the move opens a gap.
 * @param {any} run
 * @param {import("../model/paths.js").Way} way
 */
export const moveCost = (run, { mode, into, cost }) =>
  into && !mode && run.costs.gap_open ? openingCost(run) : String(cost);

/**
 * Return a value of the full table, which is infinite for a state that no path reaches.
 * @param {number} g
 */
export const tableValue = (g) => (g < IMPOSSIBLE ? pretty(g) : "∞");

// @ts-check
// What paths cost when a mismatch, opening a gap and a gap's letters each have a cost of their own.
// If opening has a cost, then each cell holds three states, which differ in their "mode".
// docs/costs.md explains this, and tests check these functions against the engine.

/** @typedef {{mismatch: number, gap_open: number, gap_extend: number}} Costs */

export const Mode = { NO_GAP: 0, INSERTION: 1, DELETION: 2 };
/** The word for the gap that a state is in, by its mode. */
export const GAP_NAMES = ["", "insertion", "deletion"];
/** The cost of a state that no path reaches, such as one inside a deletion in column 0. */
export const IMPOSSIBLE = 2 ** 30;

const MOST_CELLS = 10_000_000; // `remainingCost` fills this many in about a tenth of a second.

/**
 * Return the cost of the one gap that leads from a state onto the diagonal of the target.
 * @param {{n: number, m: number, costs: Costs}} run
 * @param {number} i
 * @param {number} j
 */
export function closingCost({ n, m, costs }, i, j, mode = Mode.NO_GAP) {
  const deletions = n - i - (m - j);
  const opens = deletions !== 0 && mode !== (deletions > 0 ? Mode.DELETION : Mode.INSERTION);
  return (opens ? costs.gap_open : 0) + costs.gap_extend * Math.abs(deletions);
}

/**
 * Return what comes off the seeds' charges for a state of this mode. A state inside a deletion has
 * paid to open it, but the seed in which the deletion ends is charged half of that.
 * @param {{costs: Costs}} run
 */
export const alreadyPaid = ({ costs }, mode = Mode.NO_GAP) =>
  mode === Mode.DELETION ? costs.gap_open >> 1 : 0;

/**
 * Whether an OPEN or an EXTEND is at the state that a path reaches by leaving a gap.
 * @param {any} run
 * @param {number} event
 */
export function leavesGap({ events: { mode, i, j, ref } }, event) {
  const parent = ref[event];
  return Boolean(mode?.[parent]) && i[parent] === i[event] && j[parent] === j[event];
}

/**
 * Yield each row of Gotoh's table in turn, as three arrays by mode. They are reused for the next row.
 * @param {string} a
 * @param {string} b
 * @param {Costs} costs
 */
function* tableRows(a, b, { mismatch, gap_open, gap_extend }) {
  const row = GAP_NAMES.map(() => new Int32Array(a.length + 1).fill(IMPOSSIBLE));
  const [best, insertion, deletion] = row;
  /** @type {(outside: number, inside: number) => number} */
  const inGap = (outside, inside) =>
    Math.min(outside + gap_open + gap_extend, inside + gap_extend, IMPOSSIBLE);
  for (let j = 0; j <= b.length; j++) {
    let diagonal = IMPOSSIBLE;
    for (let i = 0; i <= a.length; i++) {
      const paired = i + j ? diagonal + (a[i - 1] === b[j - 1] ? 0 : mismatch) : 0;
      diagonal = best[i];
      insertion[i] = inGap(best[i], insertion[i]);
      if (i) deletion[i] = inGap(best[i - 1], deletion[i - 1]);
      best[i] = Math.min(paired, insertion[i], deletion[i]);
    }
    yield row;
  }
}

/**
 * Return the least cost of reaching every state, in the form of a run's `table`.
 * @param {{a: string, b: string, costs: Costs}} run
 */
export function fullTable({ a, b, costs }) {
  const tables = GAP_NAMES.map(() => new Int32Array((a.length + 1) * (b.length + 1)));
  let start = 0;
  for (const row of tableRows(a, b, costs)) {
    for (const [mode, values] of row.entries()) tables[mode].set(values, start);
    start += a.length + 1;
  }
  const [g, insertion, deletion] = tables;
  return { g, insertion, deletion };
}

/**
 * Return the least cost of reaching a state, from the run's full table.
 * @param {any} run
 * @param {number} i
 * @param {number} j
 * @returns {number}
 */
export const costInTable = ({ n, table }, i, j, mode = Mode.NO_GAP) =>
  table[GAP_NAMES[mode] || "g"][j * (n + 1) + i];

/**
 * Return the least cost from a state to the target, or null if that takes too long to compute.
 * @param {{a: string, b: string, costs: Costs}} run
 * @param {number} i
 * @param {number} j
 */
export function remainingCost({ a, b, costs }, i, j, mode = Mode.NO_GAP) {
  if ((a.length - i) * (b.length - j) > MOST_CELLS) return null;
  const [restOfA, restOfB] = [a.slice(i), b.slice(j)].map((rest) => [...rest].reverse().join(""));
  const row = [...tableRows(restOfA, restOfB, costs)][restOfB.length];
  const [best, inGap] = [row[Mode.NO_GAP], row[mode]].map((values) => values[restOfA.length]);
  // A state in a gap may leave it, or go on with it without paying to open it.
  return mode ? Math.min(best, inGap - costs.gap_open) : best;
}

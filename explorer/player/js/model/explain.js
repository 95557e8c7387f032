// @ts-check
// Answers "Why this h" for a cell without a server. It mirrors engine/_replay/explainer.py, and a
// test checks that the two agree.
import { bestChain } from "./chains.js";
import { Mode, remainingCost } from "./costs.js";
import { pathInTable, pathToEvent, waysInto } from "./paths.js";
import { Kind } from "./run.js";
import { standingAt } from "./standing.js";

// The most operations for one edit distance: about a tenth of a second.
const MOST_WORK = 30_000_000;
const NOWHERE = -(2 ** 30);

/**
 * Return what is known about the cell (i, j) at a step, which the pages call an "answer". It has h
 * and the chain that gives it, the true `remaining` distance to the target, the cell's events, and
 * its least g so far with the path that gave it (`wayBack`).
 * @param {any} run
 * @param {number} step
 * @param {number} i
 * @param {number} j
 * @param {import("./standing.js").Starts} [byHand] what is pruned besides what the search has pruned
 * @param {number} [mode] which of the cell's states is meant, if opening a gap has a cost
 */
export function explainCell(run, step, i, j, byHand = [], mode = Mode.NO_GAP) {
  if (run.table) return explainTableCell(run, step, i, j);
  const events = run.eventsAt(i, j, run.total, mode);
  const arrivals = events.filter(
    (/** @type {any} */ { index, kind }) =>
      index < step && (kind === Kind.OPEN || kind === Kind.EXTEND),
  );
  const [best] = arrivals.sort(
    (/** @type {any} */ one, /** @type {any} */ other) => one.g - other.g,
  );
  const standing = standingAt(run, step, byHand);
  return {
    step,
    i,
    j,
    mode,
    h: standing.layers.h(i, j, mode),
    chain: bestChain(standing, i, j, mode),
    heuristics: seedHeuristics(run, step, i, j, byHand, mode),
    heuristicsBefore: byHand.length ? seedHeuristics(run, step, i, j, [], mode) : null,
    remaining: run.affine
      ? remainingCost(run, i, j, mode)
      : distance(run.a.slice(i), run.b.slice(j)),
    history: { event: events.map((/** @type {any} */ { index }) => index) },
    g: best?.g ?? null,
    wayBack: best && pathToEvent(run, best.index),
  };
}

/**
 * Return h at (i, j) for each of SH, CSH and GCSH, after the same prunes. The result is empty if
 * the run came without its matches.
 * @param {any} run
 * @param {number} step
 * @param {number} i
 * @param {number} j
 * @param {import("./standing.js").Starts} byHand
 * @param {number} mode
 */
function seedHeuristics(run, step, i, j, byHand, mode) {
  if (!run.seeded && !run.unusedMatches) return {};
  const standing = standingAt(run.seeded ? run : run.withSeeds, step, byHand);
  return Object.fromEntries(
    ["sh", "csh", "gcsh"].map((name) => [name, standing.layersFor(name).h(i, j, mode)]),
  );
}

/**
 * Return the state that a click on a cell means: [i, j], or [i, j, mode] if the search has reached
 * that cell only inside a gap.
 * @param {any} run
 * @param {number} step
 * @param {number} i
 * @param {number} j
 */
export function stateInCell(run, step, i, j) {
  const modes = run.hasModes ? [Mode.NO_GAP, Mode.DELETION, Mode.INSERTION] : [];
  const mode = modes.find((each) => run.eventsAt(i, j, step, each).length);
  return mode ? [i, j, mode] : [i, j];
}

/**
 * Whether column i of the full table has been computed at a step.
 * @param {any} run
 * @param {number} step
 * @param {number} i
 */
export const isComputed = (run, step, i) => step > 0 && i <= run.block(run.event(step - 1)).i_end;

/**
 * Explain a cell of the full dynamic programming table. Its g is null until its column is computed.
 * @param {any} run
 * @param {number} step
 * @param {number} i
 * @param {number} j
 */
function explainTableCell(run, step, i, j) {
  if (!isComputed(run, step, i)) return { step, i, j, g: null };
  const g = run.table.g[j * (run.n + 1) + i];
  return { step, i, j, g, ways: waysInto(run, i, j), wayBack: pathInTable(run, i, j) };
}

/**
 * Return the edit distance, computed by diagonal transition, or null if that takes too long.
 * @param {string} a
 * @param {string} b
 */
function distance(a, b) {
  const middle = b.length + 1;
  // The farthest i so far on each diagonal i − j, stored at `middle` + i − j.
  const reach = new Int32Array(a.length + b.length + 3).fill(NOWHERE);
  reach[middle] = -1;
  for (let cost = 0, work = 0; work < MOST_WORK; cost++) {
    let left = NOWHERE;
    for (let k = Math.max(-cost, -b.length); k <= Math.min(cost, a.length); k++, work++) {
      const own = reach[middle + k];
      let i = Math.max(own + 1, left + 1, reach[middle + k + 1]);
      i = Math.min(i, a.length, b.length + k);
      for (; i < a.length && a[i] === b[i - k]; i++) work++;
      [left, reach[middle + k]] = [own, i];
    }
    if (reach[middle + a.length - b.length] === a.length) return cost;
  }
  return null;
}

// @ts-check
// Makes a copy of a run with other letters, seeds or matches than it was recorded with. The copy
// has the right matches and h before the first step, but no search of its own: only the engine
// searches.
import { NEVER } from "../numbers.js";
import { chainScores } from "./standing.js";

/**
 * Return a copy of the run that has these matches, none of them pruned.
 * @param {any} run
 * @param {number[][]} matchList the matches in order, each as [i, j, i_end, j_end, cost]
 * @param {object} [changes] new values for the run's other properties
 */
export function withMatches(run, matchList, changes = {}) {
  const column = (/** @type {string} */ name, /** @type {number} */ at) => [
    name,
    Int32Array.from(matchList, (match) => match[at]),
  ];
  const matches = Object.fromEntries(["i", "j", "i_end", "j_end", "cost"].map(column));
  matches.slot = new Int32Array(matchList.length).fill(1);
  const prunedAt = new Int32Array(matchList.length).fill(NEVER);
  return Object.assign(Object.create(run), { matches, prunedAt, memo: new Map() }, changes);
}

/**
 * Return a copy of the run for these letters and this k, with its exact matches found anew. A test
 * checks them against the engine's.
 * @param {any} run
 * @param {{a: string, b: string, k: number}} input
 */
export function reseeded(run, { a, b, k }) {
  const matchList = [];
  for (let i = 0; i + k <= a.length; i += k) {
    const seed = a.slice(i, i + k);
    for (let j = b.indexOf(seed); j >= 0; j = b.indexOf(seed, j + 1))
      matchList.push([i, j, i + k, j + k, 0]);
  }
  const seeds = Math.floor(a.length / k);
  const changed = withMatches(run, matchList, { a, b, seeds, options: { ...run.options, k } });
  changed.matches.slot = chainScores(changed, [...matchList.keys()]);
  return changed;
}

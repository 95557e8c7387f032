// @ts-check
// Works out which matches are "standing" at a step, which means pruned neither by the search nor by
// hand, and builds each seed heuristic's layers from them. It mirrors engine/_replay/explainer.py,
// and a test checks that the two agree.
//
// docs/algorithm.md defines the heuristics and their layers under "Terms", and the consistency rule
// under "Matches and layers".
import { partition } from "../numbers.js";
import { Layers, layersOf } from "./layers.js";
import { Kind } from "./run.js";

/** @typedef {ReadonlyArray<string>} Starts the starts of matches, each as "i,j" */

/**
 * @param {any} run
 * @param {number} matchIndex
 */
export const startOf = (run, matchIndex) =>
  `${run.matches.i[matchIndex]},${run.matches.j[matchIndex]}`;

/**
 * Return the standing matches at a step. Recent results are reused for as long as no match comes or
 * goes, because each caches what it has computed.
 * @param {any} run
 * @param {number} step
 * @param {Starts} [byHand]
 * @returns {StandingMatches}
 */
export function standingAt(run, step, byHand = []) {
  // A match still counts between its PRUNE event and the CONTOUR event that updates the layers.
  const until = run.events.kind[step] === Kind.CONTOUR ? step - 1 : step;
  const key = `${run.count(Kind.PRUNE, until)} ${byHand.join(" ")}`;
  const recent = run.once("standing", () => new Map());
  if (!recent.has(key)) recent.set(key, new StandingMatches(run, until, byHand));
  if (recent.size > 3) recent.delete(recent.keys().next().value);
  return recent.get(key);
}

export class StandingMatches {
  /** @type {Map<string, any>} */
  #known = new Map();

  /**
   * @param {any} run
   * @param {number} step
   * @param {Starts} byHand
   */
  constructor(run, step, byHand) {
    this.run = run;
    this.step = step;
    this.byHand = new Set(byHand);
  }

  /**
   * Return the result of `compute`, which is called only the first time that `name` is asked for.
   * @template Value
   * @param {string} name
   * @param {() => Value} compute
   * @returns {Value}
   */
  once(name, compute) {
    if (!this.#known.has(name)) this.#known.set(name, compute());
    return this.#known.get(name);
  }

  /**
   * Return the indices of the matches that count for a heuristic. By the consistency rule, GCSH
   * also keeps a pruned inexact match while an exact neighbour of it is standing.
   * @param {string} heuristic
   * @returns {number[]}
   */
  matchIndices(heuristic) {
    return this.once(`matchIndices ${heuristic}`, () => {
      const { run, byHand } = this;
      const { i, j, j_end, cost, overhang } = run.matches;
      const all = [...i.keys()];
      const stands = (/** @type {number} */ matchIndex) =>
        run.prunedAt[matchIndex] >= this.step &&
        !run.removed.has(matchIndex) &&
        !(byHand.size && byHand.has(startOf(run, matchIndex)));
      if (heuristic !== "gcsh") return all.filter(stands);
      const key = (/** @type {number} */ matchIndex, start = j[matchIndex]) =>
        i[matchIndex] * (run.m + 2) + start;
      const exact = new Set(
        all
          .filter((matchIndex) => stands(matchIndex) && !cost[matchIndex])
          .map((matchIndex) => key(matchIndex)),
      );
      const isNeeded = (/** @type {number} */ matchIndex) =>
        !overhang?.[matchIndex] &&
        (exact.has(key(matchIndex)) ||
          exact.has(key(matchIndex, j_end[matchIndex] - run.options.k)));
      return all.filter((matchIndex) => stands(matchIndex) || isNeeded(matchIndex));
    });
  }

  /** The indices of the matches that the run's own h is computed from. */
  get own() {
    // The search's own prunes already follow the consistency rule, if its method uses that rule. So
    // unless something was pruned by hand, ask for "csh", which takes the prunes as they are.
    return this.matchIndices(this.byHand.size ? this.run.heuristic : "csh");
  }

  /** The indices of the matches that are gone only because they were pruned by hand. */
  get prunedByHand() {
    return this.once("by hand", () => {
      if (!this.byHand.size) return new Set();
      const without = standingAt(this.run, this.step).own;
      const rest = new Set(this.own);
      return new Set(without.filter((matchIndex) => !rest.has(matchIndex)));
    });
  }

  /**
   * The layers of the run's own heuristic. They are the recorded ones, unless a match was pruned by
   * hand.
   */
  get layers() {
    return this.byHand.size
      ? this.layersFor(this.run.heuristic)
      : layersOf(this.run).atStep(this.step);
  }

  /**
   * Return the layers that a seed heuristic would build from these matches.
   * @param {string} heuristic
   */
  layersFor(heuristic) {
    return this.once(`layers ${heuristic}`, () => {
      const as = Object.create(this.run, { heuristic: { value: heuristic } });
      return new Layers(as, chainScores(as, this.matchIndices(heuristic)));
    });
  }
}

/**
 * Return, by match, the score of the best chain that begins with it. It takes one sweep back from
 * the target, by falling x in the coordinates (x, y) of `Run.transform`. A match gets 0 if it is
 * not in `matchIndices`, or if the run has unit costs and its end lies beyond the target in x or y.
 * @param {any} run
 * @param {number[]} matchIndices
 */
export function chainScores(run, matchIndices) {
  const { matches } = run;
  const target = run.transform(run.n, run.m);
  const links = matchIndices
    .map((matchIndex) => ({
      matchIndex,
      start: run.transform(matches.i[matchIndex], matches.j[matchIndex]),
      end: run.transform(matches.i_end[matchIndex], matches.j_end[matchIndex]),
    }))
    .filter(({ end }) => run.affine || (end[0] <= target[0] && end[1] <= target[1]));
  const scores = new Int32Array(matches.i.length);
  const starts = links.toSorted((one, other) => other.start[0] - one.start[0]);
  // For each score, the greatest y at which a match with at least that score starts, among the
  // matches that the sweep has passed.
  const reach = [Infinity];
  let passed = 0;
  for (const { matchIndex, end } of links.sort((one, other) => other.end[0] - one.end[0])) {
    for (; starts[passed].start[0] >= end[0]; passed++) {
      const { start, matchIndex: later } = starts[passed];
      for (let at = scores[later]; !(reach[at] >= start[1]); at--) reach[at] = start[1];
    }
    const rest = partition(0, reach.length, (/** @type {number} */ at) => reach[at] >= end[1]) - 1;
    scores[matchIndex] = rest + run.options.r - matches.cost[matchIndex];
  }
  return scores;
}

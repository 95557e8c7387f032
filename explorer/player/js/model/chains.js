// @ts-check
// Chains of matches and what they cost, computed as in engine/_chains.py. A chain leads from a
// state through matches to the target, and a "link" is its stretch before each match and before the
// target. "Terms" in docs/algorithm.md defines potential, layer, r, SH and GCSH.
import { closingCost, Mode } from "./costs.js";

/**
 * Each array has one entry for each link. A link runs from (i, j) to the start of `match`, or to
 * the target if `match` is −1. It misses `seeds` seeds and crosses `gap` diagonals. `gap` is 0 if
 * the heuristic ignores gaps. `cost` does not include an edit within the match itself.
 * @typedef {Record<"i" | "j" | "match" | "seeds" | "gap" | "cost", number[]>} Chain
 */
/** @typedef {import("./standing.js").StandingMatches} StandingMatches */

const MOST_COMPARED = 4000; // the most matches to compare pairwise, which takes quadratic time
const TARGET = -1;

/**
 * Whether a chain can go on from (i, j) to this match. SH ignores where a match lies in B.
 * @param {any} run
 * @param {number} i
 * @param {number} j
 * @param {number} matchIndex
 */
export function canFollow({ matches, heuristic }, i, j, matchIndex) {
  return matches.i[matchIndex] >= i && (matches.j[matchIndex] >= j || heuristic === "sh");
}

/**
 * Return the link from (i, j) to a match or the target. It costs r for each seed that it misses, or
 * its `gap` if that is more. `apart` is the number of diagonals that it crosses, whether or not the
 * heuristic counts them. At other costs than unit costs, GCSH charges no link for its gap.
 * @param {any} run
 * @param {number} i
 * @param {number} j
 * @param {number} matchIndex
 */
function linkTo(run, i, j, matchIndex, mode = Mode.NO_GAP) {
  const toI = matchIndex === TARGET ? run.n : run.matches.i[matchIndex];
  const toJ = matchIndex === TARGET ? run.m : run.matches.j[matchIndex];
  const missed = run.potential(i) - run.potential(toI);
  const apart = Math.abs(toI - i - toJ + j);
  const seeds = missed / run.options.r;
  if (run.heuristic === "gap")
    return { seeds, apart, gap: apart, cost: closingCost(run, i, j, mode) };
  const gap = run.heuristic === "gcsh" && !run.affine ? apart : 0;
  return { seeds, apart, gap, cost: Math.max(run.costs.penalty * missed, gap) };
}

/**
 * Return the chain from (i, j) through these matches, in order, to the target.
 * @param {any} run
 * @param {number} i
 * @param {number} j
 * @param {number[]} matchIndices
 * @returns {Chain}
 */
export function chainThrough(run, i, j, matchIndices, mode = Mode.NO_GAP) {
  /** @type {Chain} */
  const chain = {
    i: [i, ...matchIndices.map((matchIndex) => run.matches.i_end[matchIndex])],
    j: [j, ...matchIndices.map((matchIndex) => run.matches.j_end[matchIndex])],
    match: [...matchIndices, TARGET],
    seeds: [],
    gap: [],
    cost: [],
  };
  chain.match.forEach((matchIndex, at) => {
    const { seeds, gap, cost } = linkTo(run, chain.i[at], chain.j[at], matchIndex, mode);
    chain.seeds.push(seeds);
    chain.gap.push(gap);
    chain.cost.push(cost);
  });
  return chain;
}

/**
 * Return a chain's total cost: that of its links, plus the edits within its matches.
 * @param {any} run
 * @param {Chain} chain
 */
export function costOf(run, { match, cost }) {
  return match.reduce(
    (sum, matchIndex, at) =>
      sum + cost[at] + run.costs.penalty * (run.matches.cost[matchIndex] ?? 0),
    0,
  );
}

/**
 * Return a cheapest chain from (i, j). Among equally cheap chains it prefers the one with the most
 * matches, unless it has to fall back on the layers.
 * @param {StandingMatches} standing
 * @param {number} i
 * @param {number} j
 */
export function bestChain(standing, i, j, mode = Mode.NO_GAP) {
  const { run } = standing;
  const ahead = standing.own.filter((matchIndex) => canFollow(run, i, j, matchIndex));
  if (ahead.length <= MOST_COMPARED && !run.affine) {
    const chain = chainThrough(run, i, j, fullest(standing, ahead, i, j));
    // A*PA2 prunes without GCSH's consistency rule, so its h can be greater than this chain's cost.
    if (costOf(run, chain) === standing.layers.h(i, j)) return chain;
  }
  return chainThrough(run, i, j, throughLayers(standing.layers, i, j, mode), mode);
}

/**
 * Return the matches of the cheapest chain from (i, j) that has the most matches. This evaluates
 * Definition 1 of the A*PA paper by dynamic programming, from the last match back. Further ties go
 * to the match that is nearest the chain's diagonal, and then to an exact match.
 * @param {StandingMatches} standing
 * @param {number[]} ahead the matches that can follow (i, j), in order
 * @param {number} i
 * @param {number} j
 */
function fullest(standing, ahead, i, j) {
  const { run } = standing;
  const { i_end, j_end, cost: edits } = run.matches;
  /**
   * For each match, the best chain that begins with it: its cost, its number of matches, and its
   * next match.
   * @type {Map<number, {cost: number, count: number, next: number}>}
   */
  const best = standing.once(
    "chains",
    () => new Map([[TARGET, { cost: 0, count: 0, next: TARGET }]]),
  );

  /** @type {(i: number, j: number, from: number) => {cost: number, count: number, next: number}} */
  const bestFrom = (i, j, from) => {
    let found = { cost: Infinity, count: 0, next: TARGET, apart: 0, edit: 0 };
    for (let at = from; at <= ahead.length; at++) {
      const next = ahead[at] ?? TARGET;
      const rest = (next === TARGET || canFollow(run, i, j, next)) && best.get(next);
      if (!rest || rest.cost > found.cost) continue;
      const { cost, apart } = linkTo(run, i, j, next);
      const edit = edits[next] ?? 0;
      const worse =
        cost + rest.cost - found.cost ||
        found.count - rest.count ||
        apart - found.apart ||
        edit - found.edit;
      if (worse < 0) found = { cost: cost + rest.cost, count: rest.count, next, apart, edit };
    }
    return found;
  };
  for (let at = ahead.length - 1; at >= 0; at--) {
    const matchIndex = ahead[at];
    if (best.has(matchIndex)) continue;
    const { cost, count, next } = bestFrom(i_end[matchIndex], j_end[matchIndex], at + 1);
    best.set(matchIndex, { cost: cost + edits[matchIndex], count: count + 1, next });
  }
  const matchIndices = [];
  for (
    let matchIndex = bestFrom(i, j, 0).next;
    matchIndex !== TARGET;
    matchIndex = best.get(matchIndex)?.next ?? TARGET
  )
    matchIndices.push(matchIndex);
  return matchIndices;
}

/**
 * Return the matches of a chain from (i, j), found by walking down the layers and taking one match
 * at a time. This is quick however many matches there are.
 * @param {any} layers
 * @param {number} i
 * @param {number} j
 * @param {number} mode
 */
function throughLayers(layers, i, j, mode) {
  const { run } = layers;
  const { matches } = run;
  const byLayer = Map.groupBy(
    matches.i.keys(),
    (/** @type {number} */ matchIndex) => layers.rank[layers.slot[matchIndex]],
  );
  const matchIndices = [];
  for (let layer = layers.layer(i, j, mode); layer > 0; mode = Mode.NO_GAP) {
    const [x, y] = run.transform(i, j, mode);
    const apart = (/** @type {number} */ matchIndex) =>
      Math.abs(matches.i[matchIndex] - matches.j[matchIndex] - i + j);
    const [matchIndex] = (byLayer.get(layer) ?? [])
      .filter((other) => layers.x[other] >= x && layers.y[other] >= y)
      .sort((one, other) => apart(one) - apart(other));
    if (matchIndex === undefined) break;
    matchIndices.push(matchIndex);
    [i, j, layer] = [
      matches.i_end[matchIndex],
      matches.j_end[matchIndex],
      layer - run.options.r + matches.cost[matchIndex],
    ];
  }
  return matchIndices;
}

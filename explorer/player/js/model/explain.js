// @ts-check
// "Why this h" without a server, as engine/_replay/explain.py has it. A test holds the two together.
import { partition } from "../numbers.js";
import { layersOf } from "./layers.js";
import { Kind } from "./run.js";

const MOST_WORK = 30_000_000; // for one true distance: about a tenth of a second
const NOWHERE = -(2 ** 30);

/** @typedef {Record<"i" | "j" | "match" | "seeds" | "gap" | "cost", number[]>} Chain */

/**
 * @param {any} run
 * @param {number} step
 * @param {number} i
 * @param {number} j
 */
export function explainCell(run, step, i, j) {
  const events = run.eventsAt(i, j, run.total);
  const arrivals = events.filter(
    (/** @type {any} */ { index, kind }) =>
      index < step && (kind === Kind.OPEN || kind === Kind.EXTEND),
  );
  const [best] = arrivals.sort(
    (/** @type {any} */ one, /** @type {any} */ other) => one.g - other.g,
  );
  const names = run.seeded ? ["sh", "csh", "gcsh"] : [];
  return {
    step,
    i,
    j,
    h: layersOf(run).atStep(step).h(i, j),
    chain: chainFrom(run, step, i, j),
    heuristics: Object.fromEntries(names.map((name) => [name, afresh(run, step, i, j, name)])),
    remaining: distance(run.a.slice(i), run.b.slice(j)),
    history: { event: events.map((/** @type {any} */ { index }) => index) },
    g: best?.g ?? null,
    wayBack: best && pathTo(run, best),
  };
}

/**
 * A cheapest chain: from each layer, the match that is nearest the diagonal.
 * @param {any} run
 * @param {number} step
 * @param {number} i
 * @param {number} j
 * @returns {Chain}
 */
export function chainFrom(run, step, i, j) {
  const layers = layersOf(run).atStep(step);
  const { matches, options } = run;
  const byLayer = Map.groupBy(
    matches.i.keys(),
    (/** @type {number} */ row) => layers.rank[layers.slot[row]],
  );
  /** @type {Chain} */
  const chain = { i: [], j: [], match: [], seeds: [], gap: [], cost: [] };
  for (let layer = layers.layer(i, j); ; ) {
    const [x, y] = run.transform(i, j);
    const apart = (/** @type {number} */ row) => Math.abs(matches.i[row] - matches.j[row] - i + j);
    const [row = -1] = ((layer > 0 && byLayer.get(layer)) || [])
      .filter((other) => layers.x[other] >= x && layers.y[other] >= y)
      .sort((one, other) => apart(one) - apart(other));
    const [toI, toJ] = row < 0 ? [run.n, run.m] : [matches.i[row], matches.j[row]];
    const missed = run.potential(i) - run.potential(toI);
    const gap = ["gap", "gcsh"].includes(run.heuristic) ? Math.abs(toI - i - toJ + j) : 0;
    const leg = { i, j, match: row, seeds: missed / options.r, gap, cost: Math.max(missed, gap) };
    for (const [name, value] of Object.entries(leg))
      chain[/** @type {keyof Chain} */ (name)].push(value);
    if (row < 0) return chain;
    [i, j, layer] = [matches.i_end[row], matches.j_end[row], layer - options.r + matches.cost[row]];
  }
}

/**
 * What a seed heuristic says after the same prunes. It sweeps the matches once, from the target back.
 * @param {any} run
 * @param {number} step
 * @param {number} i
 * @param {number} j
 * @param {string} heuristic
 */
function afresh(run, step, i, j, heuristic) {
  const as = Object.create(run, { heuristic: { value: heuristic } });
  const { matches, n, m } = run;
  const [target, here] = [as.transform(n, m), as.transform(i, j)];
  const links = standing(run, step, heuristic)
    .map((row) => ({
      start: as.transform(matches.i[row], matches.j[row]),
      end: as.transform(matches.i_end[row], matches.j_end[row]),
      score: run.options.r - matches.cost[row],
    }))
    .filter(({ start }) => start[0] >= here[0] && start[1] >= here[1])
    .filter(({ end }) => end[0] <= target[0] && end[1] <= target[1]);
  const starts = links.toSorted((one, other) => other.start[0] - one.start[0]);
  const reach = [Infinity]; // for each score, the greatest y of a start that has at least it
  let [passed, best] = [0, 0];
  for (const link of links.sort((one, other) => other.end[0] - one.end[0])) {
    for (; starts[passed].start[0] >= link.end[0]; passed++) {
      const { start, score } = starts[passed];
      for (let at = score; !(reach[at] >= start[1]); at--) reach[at] = start[1];
    }
    link.score +=
      partition(0, reach.length, (/** @type {number} */ at) => reach[at] >= link.end[1]) - 1;
    best = Math.max(best, link.score);
  }
  return as.hFromLayer(i, j, best);
}

/**
 * The matches that count. A pruned one does until its CONTOUR, and GCSH keeps the neighbours of an
 * exact one.
 * @param {any} run
 * @param {number} step
 * @param {string} heuristic
 * @returns {number[]}
 */
function standing(run, step, heuristic) {
  const { i, j, j_end, cost } = run.matches;
  const until = run.events.kind[step] === Kind.CONTOUR ? step - 1 : step;
  const rows = [...i.keys()];
  const stands = (/** @type {number} */ row) => run.prunedAt[row] >= until && !run.removed.has(row);
  if (heuristic !== "gcsh") return rows.filter(stands);
  const key = (/** @type {number} */ row, start = j[row]) => i[row] * (run.m + 2) + start;
  const exact = new Set(rows.filter((row) => stands(row) && !cost[row]).map((row) => key(row)));
  const { k } = run.options;
  return rows.filter(
    (row) => stands(row) || exact.has(key(row)) || exact.has(key(row, j_end[row] - k)),
  );
}

/**
 * The corners of the path to an arrival. Each state lies one edge and a diagonal run beyond its parent.
 * @param {any} run
 * @param {any} arrival
 */
function pathTo(run, arrival) {
  const [i, j] = [[arrival.i], [arrival.j]];
  for (let state = arrival; state.ref >= 0; ) {
    const parent = run.event(state.ref);
    const [alongA, alongB] = [state.i - parent.i, state.j - parent.j];
    i.push(parent.i + Number(alongA > alongB), parent.i);
    j.push(parent.j + Number(alongB > alongA), parent.j);
    state = run.event(parent.ref);
  }
  return { i: i.reverse(), j: j.reverse() };
}

/**
 * The edit distance by diagonal transition, or null if that takes too long.
 * @param {string} a
 * @param {string} b
 */
function distance(a, b) {
  const middle = b.length + 1;
  const reach = new Int32Array(a.length + b.length + 3).fill(NOWHERE); // by diagonal, i - j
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

// @ts-check
// Paths through the grid: the one that led to a state, its letters, and all the cheapest ones.
import { costInTable, fullTable, IMPOSSIBLE, Mode } from "./costs.js";
import { Kind } from "./run.js";

/**
 * A path from (0, 0), as a list of states that includes every state where it changes direction.
 * A search may leave a gap and at once open it again, which the letters do not show. So a search's
 * path also has its `g` at each of those states.
 * @typedef {{i: ArrayLike<number>, j: ArrayLike<number>, g?: ArrayLike<number>}} Path
 */

/**
 * Return the path by which the search reached the state of an event.
 * @param {any} run
 * @param {number} index
 * @returns {Path}
 */
export function pathToEvent(run, index) {
  const { kind, i: is, j: js, g: gs, ref } = run.events;
  let state = index;
  // A prune happens at the state that was expanded last, so go back to that event. An event that
  // pops a state from the queue has the state's OPEN event as its `ref`.
  while (kind[state] === Kind.PRUNE || kind[state] === Kind.CONTOUR) state--;
  if (kind[state] !== Kind.OPEN && kind[state] !== Kind.EXTEND) state = ref[state];
  const [i, j, g] = [[is[state]], [js[state]], [gs[state]]];
  // Each state lies one edge and then a diagonal run beyond its parent.
  for (let parent = ref[state]; parent >= 0; state = ref[parent], parent = ref[state]) {
    const [alongA, alongB] = [is[state] - is[parent], js[state] - js[parent]];
    i.push(is[parent] + Number(alongA > alongB), is[parent]);
    j.push(js[parent] + Number(alongB > alongA), js[parent]);
    g.push(gs[state], gs[parent]);
  }
  return { i: i.reverse(), j: j.reverse(), g: g.reverse() };
}

/**
 * A move into a cell of the full table. It starts at the state (i, j, mode), whose cost is `g`, and
 * enters a gap of the kind `into`, or none. `wins` says whether it gives the cell its least cost.
 * @typedef {Record<"i" | "j" | "mode" | "into" | "g" | "cost", number> & {wins: boolean}} Way
 */

/**
 * Return the moves by which a cell of the full table is reached: diagonally, from the left and from
 * above. If opening a gap has a cost, then each of the last two may open its gap or extend it.
 * @param {any} run
 * @param {number} i
 * @param {number} j
 * @returns {Way[]}
 */
export function waysInto(run, i, j) {
  const { mismatch, gap_open, gap_extend } = run.costs;
  const { NO_GAP, INSERTION, DELETION } = Mode;
  const paired = run.a[i - 1] === run.b[j - 1] ? 0 : mismatch;
  return [
    { i: i - 1, j: j - 1, mode: NO_GAP, into: NO_GAP, cost: paired },
    { i: i - 1, j, mode: NO_GAP, into: DELETION, cost: gap_open + gap_extend },
    { i: i - 1, j, mode: DELETION, into: DELETION, cost: gap_extend },
    { i, j: j - 1, mode: NO_GAP, into: INSERTION, cost: gap_open + gap_extend },
    { i, j: j - 1, mode: INSERTION, into: INSERTION, cost: gap_extend },
  ]
    .filter((way) => way.i >= 0 && way.j >= 0 && (gap_open || way.mode === NO_GAP))
    .map((way) => {
      const g = costInTable(run, way.i, way.j, way.mode);
      return { ...way, g, wins: g + way.cost === costInTable(run, i, j) };
    })
    .filter(({ g }) => g < IMPOSSIBLE);
}

/**
 * Return the moves that reach a state of the full table at its least cost.
 * @param {any} run
 * @param {{i: number, j: number, mode: number}} state
 */
function cheapestWaysInto(run, { i, j, mode }) {
  const least = costInTable(run, i, j, mode);
  return waysInto(run, i, j).filter(
    ({ into, g, cost }) => g + cost === least && (mode === Mode.NO_GAP || into === mode),
  );
}

/**
 * Return a cheapest path to a cell of the full table.
 * @param {any} run
 * @param {number} i
 * @param {number} j
 * @returns {Path}
 */
export function pathInTable(run, i, j) {
  const states = [];
  for (let state = { i, j, mode: Mode.NO_GAP }; state; [state] = cheapestWaysInto(run, state))
    states.unshift(state);
  return { i: states.map(({ i }) => i), j: states.map(({ j }) => j) };
}

/**
 * Return a path as the columns of an alignment. Each has its two letters, the state that it leads
 * to, and the cost `g` up to there. A path that is still being drawn may end between two states, and
 * that last part has no column yet.
 * @param {any} run
 * @param {Path} path
 */
export function spell(run, path) {
  const { mismatch, gap_open, gap_extend } = run.costs;
  const columns = [];
  for (let at = 1, i = 0, j = 0, g = 0, before = Mode.NO_GAP; at < path.i.length; at++) {
    while (i + 1 <= path.i[at] || j + 1 <= path.j[at]) {
      const a = i + 1 <= path.i[at] ? run.a[i++] : "-";
      const b = j + 1 <= path.j[at] ? run.b[j++] : "-";
      const mode = a === "-" ? Mode.INSERTION : b === "-" ? Mode.DELETION : Mode.NO_GAP;
      const opens = mode !== Mode.NO_GAP && mode !== before;
      const cost = mode ? Number(opens) * gap_open + gap_extend : Number(a !== b) * mismatch;
      [g, before] = [path.g?.[at] ?? g + cost, mode];
      columns.push({ a, b, i, j, g, opens });
    }
  }
  return columns;
}

/**
 * Return all the cheapest paths from (0, 0) to the target: their number, their states [i, j], and
 * their edges [i, j, i_end, j_end].
 * @param {any} run
 * @returns {{count: bigint, states: number[][], edges: number[][]}}
 */
export function cheapestPaths(run) {
  return run.once("cheapest paths", () => {
    const { n, m } = run;
    const filled = Object.create(run, { table: { value: fullTable(run) } });
    // Count the cheapest paths from each state to the target. Going backwards, each state adds its
    // count to those of the states that reach it most cheaply.
    const counts = Array.from({ length: (n + 1) * (m + 1) }, () => [0n, 0n, 0n]);
    counts[counts.length - 1][Mode.NO_GAP] = 1n;
    const [states, edges] = /** @type {number[][][]} */ ([[], []]);
    for (let cell = counts.length - 1; cell >= 0; cell--) {
      const [i, j] = [cell % (n + 1), Math.floor(cell / (n + 1))];
      if (counts[cell].some(Boolean)) states.push([i, j]);
      for (const [mode, count] of counts[cell].entries()) {
        for (const way of count ? cheapestWaysInto(filled, { i, j, mode }) : []) {
          counts[way.j * (n + 1) + way.i][way.mode] += count;
          edges.push([way.i, way.j, i, j]);
        }
      }
    }
    return { count: counts[0][Mode.NO_GAP], states, edges };
  });
}

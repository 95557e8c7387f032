// @ts-check
// The state of the hands-on tools, with which a reader drags the selected state, prunes matches or
// builds a chain on a small run.
import { place } from "../numbers.js";
import { GEOMETRY } from "../theme.js";
import { canFollow, chainThrough, costOf } from "./chains.js";
import { standingAt, startOf } from "./standing.js";

export const TOOLS = ["drag", "prune", "chain"];

/**
 * Why a click on a match was refused. If the match cannot be linked, `from` and `to` are the ends
 * of the impossible link. If the search has pruned it, `step` is the last step before that prune.
 * @typedef {{matchIndex: number, label: string, reason: string, from?: number[], to?: number[], step?: number}} Refusal
 */

/**
 * Whether the hands-on tools work on a run. If there are more than `mostLines` matches, they are
 * drawn as specks, which cannot be clicked. The tools know only unit costs.
 * @param {any} run
 */
export const hasHandsOn = (run) =>
  run.small && !run.affine && run.hasH && run.seeded && run.matches.i.length <= GEOMETRY.mostLines;

/**
 * @param {any} run
 * @param {number} matchIndex
 */
export const matchName = ({ a, matches }, matchIndex) =>
  `${a.slice(matches.i[matchIndex], matches.i_end[matchIndex]).slice(0, 8)} at ${place(matches.i[matchIndex], matches.j[matchIndex])}`;

/**
 * Return a key that identifies a match, even in a rerun: the i and j of its start, and the j of its
 * end.
 * @param {any} run
 * @param {number} matchIndex
 */
const keyOf = (run, matchIndex) => `${startOf(run, matchIndex)},${run.matches.j_end[matchIndex]}`;

export class Hands {
  tool = "drag";
  /** @type {string[]} the starts of the matches that were pruned by hand */
  pruned = [];
  /** @type {string[]} the keys of the matches in the chain that is being built */
  picked = [];
  /** @type {Refusal | null} */
  refusal = null;
  /** @type {number | null} the match that a click or Enter would act on */
  aimed = null;
  showsBest = false; // whether the best chain is drawn in place of the reader's
  /** @type {{run: any, step: number, state: number[]} | null} what the picture showed last */
  #at = null;

  /** @param {{select: (i: number, j: number) => void, refresh: () => void}} page */
  constructor(page) {
    this.page = page;
  }

  /**
   * Run an action that changes this object, and then redraw the page.
   * @param {() => unknown} action that changes something here, which the page must then show
   */
  change(action) {
    this.refusal = null;
    action();
    this.page.refresh();
  }

  /**
   * Note which step and state are on show, since a click on a match is about those.
   * @param {any} run
   * @param {number} step
   * @param {any} answer about the selected state, if there is one
   */
  follow(run, step, answer) {
    if (step !== this.#at?.step || String([answer?.i, answer?.j]) !== String(this.#at?.state))
      this.refusal = null;
    this.#at = answer && { run, step, state: [answer.i, answer.j] };
  }

  /**
   * Return what to add to the grid's scene. The grid calls `onDrag`, `onAim` and `onTouch` of the
   * result's `hands`.
   * @param {any} run
   * @param {number} step
   * @param {any} answer about the selected state, if there is one
   */
  overlay(run, step, answer) {
    const own =
      answer &&
      this.tool === "chain" &&
      !this.showsBest &&
      this.chain(run, step, [answer.i, answer.j]);
    const chain = own || (run.chains ? answer?.chain : null);
    const { tool, pruned, aimed, refusal, showsBest } = this;
    const touches = answer && tool !== "drag";
    const hands = {
      tool,
      pruned,
      aimed,
      refusal,
      showsBest,
      total: chain && costOf(run, chain),
      verb: aimed !== null && touches ? this.verbFor(aimed) : "",
      onDrag:
        run.small && ((/** @type {number} */ i, /** @type {number} */ j) => this.page.select(i, j)),
      onAim: touches && this.aim.bind(this),
      onTouch: touches && this.touch.bind(this),
    };
    return { answer, chain, wayBack: answer?.wayBack, hands };
  }

  /** @param {number | null} matchIndex */
  aim(matchIndex) {
    if (matchIndex === this.aimed) return;
    this.aimed = matchIndex;
    this.page.refresh();
  }

  /**
   * Return the words for what a click on this match would do.
   * @param {number} matchIndex
   */
  verbFor(matchIndex) {
    const { run } = this.#at ?? {};
    if (!run) return "";
    if (this.tool === "prune")
      return this.pruned.includes(startOf(run, matchIndex)) ? "Bring it back" : "Prune it";
    return this.picked.includes(keyOf(run, matchIndex)) ? "Take it out" : "Add it";
  }

  reset() {
    Object.assign(this, { pruned: [], picked: [] });
    this.use("drag");
  }

  /** @param {string} tool */
  use(tool) {
    Object.assign(this, { tool, refusal: null, aimed: null, showsBest: false });
  }

  /**
   * Drop the pruned and picked matches that this run does not have. Return a clause that says why,
   * or "" if none was dropped.
   * @param {any} run
   */
  fitTo(run) {
    const usable = Boolean(run) && hasHandsOn(run);
    const matchIndices = usable ? [...run.matches.i.keys()] : [];
    const [starts, keys] = [startOf, keyOf].map(
      (name) => new Set(matchIndices.map((matchIndex) => name(run, matchIndex))),
    );
    const lost =
      this.pruned.find((start) => !starts.has(start)) ?? this.picked.find((key) => !keys.has(key));
    this.pruned = this.pruned.filter((start) => starts.has(start));
    this.picked = this.picked.filter((key) => keys.has(key));
    this.use(usable ? this.tool : "drag");
    if (!lost) return "";
    if (run?.affine) return "working by hand needs unit costs.";
    return usable
      ? `this run has no match at ${lost}.`
      : "working by hand needs a small pair, and SH, CSH or GCSH.";
  }

  /**
   * Return the reader's chain from a state. It leaves out picked matches that have since been
   * pruned, or that can no longer be reached from the state.
   * @param {any} run
   * @param {number} step
   * @param {number[]} state
   */
  chain(run, step, [i, j]) {
    const matchIndices = [];
    let end = [i, j];
    for (const matchIndex of standingAt(run, step, this.pruned).own) {
      if (
        !this.picked.includes(keyOf(run, matchIndex)) ||
        !canFollow(run, end[0], end[1], matchIndex)
      )
        continue;
      matchIndices.push(matchIndex);
      end = [run.matches.i_end[matchIndex], run.matches.j_end[matchIndex]];
    }
    return chainThrough(run, i, j, matchIndices);
  }

  /**
   * Apply the current tool to a match, as a click on it does.
   * @param {number} matchIndex
   */
  touch(matchIndex) {
    if (!this.#at) return;
    const { run, step, state } = this.#at;
    this.change(() => {
      this.showsBest = false;
      this.refusal =
        this.tool === "prune"
          ? this.#prune(run, step, matchIndex)
          : this.#pick(run, step, state, matchIndex);
    });
  }

  /**
   * Prune the matches that start where this one does, or bring them back. Return null on success.
   * @param {any} run
   * @param {number} step
   * @param {number} matchIndex
   * @returns {Refusal | null}
   */
  #prune(run, step, matchIndex) {
    const start = startOf(run, matchIndex);
    if (this.pruned.includes(start)) {
      this.pruned = this.pruned.filter((other) => other !== start);
      return null;
    }
    if (!standingAt(run, step).own.includes(matchIndex)) return gone(run, matchIndex);
    const pruned = [...this.pruned, start];
    if (standingAt(run, step, pruned).own.includes(matchIndex)) {
      const reason =
        "GCSH keeps this match while the exact match beside it stands. Prune that one first.";
      return { matchIndex, label: "kept for its neighbour", reason };
    }
    this.pruned = pruned;
    return null;
  }

  /**
   * Add a match to the reader's chain, or take it out. Return null on success.
   * @param {any} run
   * @param {number} step
   * @param {number[]} state
   * @param {number} matchIndex
   * @returns {Refusal | null}
   */
  #pick(run, step, state, matchIndex) {
    const chain = this.chain(run, step, state);
    const matchIndices = chain.match.slice(0, -1);
    if (matchIndices.includes(matchIndex)) {
      this.picked = matchIndices
        .filter((other) => other !== matchIndex)
        .map((other) => keyOf(run, other));
      return null;
    }
    if (!standingAt(run, step, this.pruned).own.includes(matchIndex)) return gone(run, matchIndex);
    const refusal = obstacle(run, chain, matchIndex);
    if (!refusal)
      this.picked = [...matchIndices, matchIndex]
        .sort((one, other) => one - other)
        .map((each) => keyOf(run, each));
    return refusal;
  }
}

/**
 * Return the refusal for a click on a match that has already been pruned.
 * @param {any} run
 * @param {number} matchIndex
 * @returns {Refusal}
 */
function gone(run, matchIndex) {
  const name = matchName(run, matchIndex);
  if (run.removed.has(matchIndex))
    return { matchIndex, label: "pre-pruned", reason: `${name} was removed before the search.` };
  const step = run.prunedAt[matchIndex];
  if (step > run.total)
    return { matchIndex, label: "pruned", reason: `${name} is pruned, so no chain can use it.` };
  return {
    matchIndex,
    step,
    label: "already pruned",
    reason: `${name} is pruned at step ${step + 1} of the search.`,
  };
}

/**
 * Say why a match cannot join a chain, if it cannot.
 * @param {any} run
 * @param {import("./chains.js").Chain} chain
 * @param {number} matchIndex
 * @returns {Refusal | null}
 */
function obstacle(run, chain, matchIndex) {
  const { i, j, i_end, j_end } = run.match(matchIndex);
  const name = matchName(run, matchIndex);
  // Find the link that the match would split in two.
  const link = chain.match.findIndex((other) => other < 0 || run.matches.i[other] >= i);
  const [from, next] = [[chain.i[link], chain.j[link]], chain.match[link]];
  if (next >= 0 && run.matches.i[next] === i) {
    const reason = `The chain already uses this seed, at ${place(i, run.matches.j[next])}. A path crosses each seed once.`;
    return { matchIndex, label: "seed already used", reason };
  }
  if (i < from[0]) {
    const reason = `${name} starts left of the selected state, and a path never goes left.`;
    return { matchIndex, from, to: [i, j], label: "a path cannot go left", reason };
  }
  const label = "a path cannot go up";
  if (!canFollow(run, from[0], from[1], matchIndex)) {
    const before = link
      ? `the end of ${matchName(run, chain.match[link - 1])}`
      : "the selected state";
    return {
      matchIndex,
      from,
      to: [i, j],
      label,
      reason: `${name} starts above ${before}, and a path never goes up.`,
    };
  }
  if (next >= 0 && !canFollow(run, i_end, j_end, next)) {
    const reason = `${name} ends below the start of ${matchName(run, next)}, and a path never goes up.`;
    return {
      matchIndex,
      from: [i_end, j_end],
      to: [run.matches.i[next], run.matches.j[next]],
      label,
      reason,
    };
  }
  return null;
}

// One recorded run, and the indexes that make any step of it quick to look up.
import { NEVER, countBelow, partition } from "../numbers.js";
import { Mode, alreadyPaid, closingCost } from "./costs.js";
import { unpack } from "./unpack.js";

export const Kind = { OPEN: 0, EXPAND: 1, EXTEND: 2, REORDER: 3, SKIP: 4, PRUNE: 5, CONTOUR: 6 };
export const KIND_NAMES = ["open", "expand", "extend", "reorder", "skip", "prune", "contour"];
export const Shape = { RECTANGLE: 0, FORWARD: 1, BACKWARD: 2 };

export class Run {
  constructor(buffer) {
    Object.assign(this, unpack(buffer));
    this.n = this.a.length;
    this.m = this.b.length;
    this.total = this.events.kind.length;
    this.records = Object.fromEntries(this.method.records.map((what) => [what, true]));
    this.guided = this.method.options.includes("heuristic");
    // Stopped while finding its matches, a search has neither those nor any h.
    this.hasH = this.guided && this.total > 0;
    this.heuristic = this.guided ? this.options.heuristic : "none";
    this.chains = this.heuristic !== "none" && !this.own; // whether a chain explains its h
    this.seeds = this.seeded ? Math.floor(this.n / this.options.k) : 0;
    this.hasModes = Boolean(this.events.mode); // whether some of its states are inside a gap
    this.byKind = indexByKind(this.events.kind);
    this.prunedAt = new Int32Array(this.matches.i.length).fill(NEVER);
    for (const event of this.byKind[Kind.PRUNE]) this.prunedAt[this.events.ref[event]] = event;
    this.removed = new Set(this.prepruned.row);
    this.memo = new Map();
    const [, heuristic, starts] = this.heuristic.match(/^without\((g?csh|sh),([\d, ]+)\)$/) ?? [];
    // Set for a search that ran without some matches, as "Search with this h" makes one.
    this.byHand = starts && { heuristic, starts: starts.replaceAll(" ", "").match(/\d+,\d+/g) };
  }

  /** Compute something about this run once. */
  once(name, compute) {
    if (!this.memo.has(name)) this.memo.set(name, compute());
    return this.memo.get(name);
  }

  /** A run that used no seeds, as if it had: its `unusedMatches` all stand, and nothing happens. */
  get withSeeds() {
    return this.once("with seeds", () => Object.assign(Object.create(this), {
      matches: this.unusedMatches,
      seeds: Math.floor(this.n / this.options.k),
      prunedAt: new Int32Array(this.unusedMatches.i.length).fill(NEVER),
      own: null,
      memo: new Map(),
    }));
  }

  event(index) {
    return index >= 0 && index < this.total ? { index, ...row(this.events, index) } : null;
  }

  match(index) {
    return row(this.matches, index);
  }

  block(event) {
    return { ...row(this.blocks, event.ref), ...(this.ranges && row(this.ranges, event.ref)) };
  }

  /** How many events of this kind are among the first `step`. */
  count(kind, step) {
    return countBelow(this.byKind[kind], step);
  }

  potential(i) {
    return this.options.r * Math.max(this.seeds - Math.ceil(i / this.options.k), 0);
  }

  /** Coordinates in which "can chain to" is "at most, in both", as in engine/_geometry.py. */
  transform(i, j, mode) {
    if (this.heuristic !== "gcsh") return [i, this.heuristic === "csh" ? j : 0];
    const range = this.range(i, mode);
    return [i - j - range, j - i - range];
  }

  /** How many diagonals a chain of GCSH may cross from column i on. At unit costs it is the potential. */
  range(i, mode) {
    if (!this.affine) return this.potential(i);
    const { options: { k, r }, costs: { drift } } = this;
    const leeway = i % k !== 0 || mode === Mode.INSERTION ? r * drift - 1 : 0;
    return drift * this.potential(i) + leeway;
  }

  hFromLayer(i, j, layer, mode) {
    if (this.own) return j < 0 || j > this.m ? Number.NaN : this.own.h[j * (this.n + 1) + i];
    const gap = this.heuristic === "gap" || this.heuristic === "gcsh" ? closingCost(this, i, j, mode) : 0;
    return Math.max(this.costs.penalty * (this.potential(i) - layer) - alreadyPaid(this, mode), gap);
  }

  /** The states computed in the first `step` events. */
  work(step) {
    if (this.counted) return this.once("work", () => runningTotals(this.counted.added))[step];
    if (!this.records.blocks) return this.count(Kind.EXPAND, step) + this.count(Kind.EXTEND, step);
    return this.once("work", () => blockWork(this))[step];
  }

  stepAtWork(work) {
    return work <= 0 ? 0 : partition(0, this.total, (step) => this.work(step + 1) <= work);
  }

  /** The last step at which nothing beyond column i has been expanded. */
  stepAtColumn(i) {
    const reach = this.once("reach", () => {
      let most = 0;
      return this.byKind[Kind.EXPAND].map((event) => (most = Math.max(most, this.events.i[event])));
    });
    return i <= 0 ? 0 : (this.byKind[Kind.EXPAND][countBelow(reach, i + 1)] ?? this.total);
  }

  /** The expansions that set a new record for f, or that end a pass. */
  get rises() {
    if (this.passes) return this.passes.block.map((_, pass) => this.byKind[Kind.EXPAND][(this.passes.block[pass + 1] ?? this.blocks.i.length) - 1]);
    return this.once("rises", () => {
      const { g, h } = this.events;
      let most = -1;
      return this.byKind[Kind.EXPAND].filter((event) => g[event] + h[event] > most && (most = g[event] + h[event]) >= 0);
    });
  }

  /** The events at one state, among the first `step`. */
  eventsAt(i, j, step, mode = Mode.NO_GAP) {
    const found = [];
    const { i: is, j: js, mode: modes } = this.events;
    for (let index = is.indexOf(i); index >= 0 && index < step; index = is.indexOf(i, index + 1)) {
      if (js[index] === j && (modes?.[index] ?? Mode.NO_GAP) === mode) found.push(this.event(index));
    }
    return found;
  }
}

function row(table, index) {
  return Object.fromEntries(Object.entries(table).map(([name, column]) => [name, column[index]]));
}

function indexByKind(kinds) {
  const counts = new Int32Array(KIND_NAMES.length);
  for (let index = 0; index < kinds.length; index++) counts[kinds[index]]++;
  const lists = Array.from(counts, (count) => new Int32Array(count));
  for (let index = kinds.length - 1; index >= 0; index--) lists[kinds[index]][--counts[kinds[index]]] = index;
  return lists;
}

function runningTotals(added) {
  const totals = new Float64Array(added.length + 1);
  added.forEach((count, at) => (totals[at + 1] = totals[at] + count));
  return totals;
}

function blockWork({ blocks, events, total, ranges }) {
  const work = new Float64Array(total + 1);
  for (let event = 0; event < total; event++) {
    const at = events.ref[event];
    let height = blocks.shape[at] === Shape.RECTANGLE ? blocks.j_end[at] - blocks.j[at] + 1 : 1;
    if (ranges?.reused[at] >= 0) height -= ranges.reused_end[at] - ranges.reused[at] + 1;
    work[event + 1] = work[event] + (events.kind[event] === Kind.EXPAND ? (blocks.i_end[at] - blocks.i[at] + 1) * height : 0);
  }
  return work;
}

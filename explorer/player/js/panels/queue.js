// The priority queue at this step, from the engine's table of entries.
import { button, el, fill } from "../dom.js";
import { layersOf } from "../model/layers.js";
import { Kind } from "../model/run.js";
import { countBelow, place, plural, pretty } from "../numbers.js";
import { MODE_SIGNS, stateName } from "./cost-words.js";

const SHOWN = 30;
const POPS = [Kind.EXPAND, Kind.REORDER, Kind.SKIP];

/** The first entries to be popped, and how many there are in all. */
function front(run, step) {
  const { event, key, leaves } = run.queue;
  const best = [];
  let size = 0;
  // Newest first, so that among equal keys the earlier find stays ahead.
  for (let entry = countBelow(event, step) - 1; entry >= 0; entry--) {
    if (leaves[entry] < step) continue;
    size++;
    if (best.length === SHOWN && key[entry] >= key[best[SHOWN - 1]]) continue;
    best.splice(best.findLastIndex((other) => key[other] <= key[entry]) + 1, 0, entry);
    best.length = Math.min(best.length, SHOWN);
  }
  return { best, size };
}

export class QueueView {
  name = "Queue";
  suits = (run) => run.hasH && Boolean(run.records.queue);
  hint = "The priority queue at this step, lowest f first";
  element = el("div");

  constructor({ select, point }) {
    Object.assign(this, { select, point });
  }

  show({ run, step }) {
    const { best, size } = front(run, step);
    const offset = run.contours.offset[run.count(Kind.CONTOUR, step) - 1] ?? 0;
    const layers = layersOf(run).atStep(step);
    const popsNext = POPS.includes(run.events.kind[step]);
    const rows = best.map((entry, rank) => {
      const { i, j, g, mode } = run.event(run.queue.event[entry]);
      const [f, h] = [run.queue.key[entry] + offset, layers.h(i, j, mode)];
      const stale = run.queue.stale[entry] < step;
      const notes = [rank === 0 && popsNext && "next", stale ? "stale" : g + h > f && `outdated: f is ${pretty(g + h)}`];
      const properties = { onpointerenter: () => this.point([i, j]), onpointerleave: () => this.point(null) };
      return el(`tr${stale ? ".stale" : g + h > f ? ".outdated" : ""}${rank === 0 ? ".head" : ""}`, properties,
        el("td", {}, el("b", {}, pretty(f))),
        el("td", {}, mode ? button(`${place(i, j)} ${MODE_SIGNS[mode]}`, `Inspect ${stateName(i, j, mode)}`, () => this.select(i, j, mode), "link") : button(place(i, j), "Inspect this state", () => this.select(i, j), "link")),
        el("td", {}, pretty(g)),
        el("td", {}, pretty(f - g)),
        el("td.note", {}, notes.filter(Boolean).join(", ")));
    });
    const growing = size && !popsNext && step < run.total ? " This expansion may add more before the next pop." : "";
    fill(this.element,
      el("p.hint", {}, size ? `${plural(size, "entry", "entries")}; among equal f the newest goes first.${growing}` : "The queue is empty."),
      size > 0 && el("table.rows", {}, el("thead", {}, el("tr", {}, ["f", "state", "g", "h", ""].map((name) => el("th", {}, name)))), el("tbody", {}, rows)),
      size > SHOWN && el("p.hint", {}, `and ${pretty(size - SHOWN)} more`));
  }
}

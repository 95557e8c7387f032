// The distance, this step in a sentence, and the counts so far.
import { button, el, fill, setText } from "../dom.js";
import { KIND_NAMES, Kind } from "../model/run.js";
import { pretty } from "../numbers.js";
import { term, withTerms } from "../terms.js";
import { costsInWords } from "./cost-words.js";
import { seedName, sentence } from "./sentence.js";

const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });
const COUNTS = { expanded: "expanded", extended: "extended", opened: "open", reordered: "reordered", pruned: "pruned", band: "band" };
const KINDS = { expanded: Kind.EXPAND, extended: Kind.EXTEND, opened: Kind.OPEN, reordered: Kind.REORDER, pruned: Kind.PRUNE };

export function distanceBadge() {
  const value = el("b");
  const element = el(".distance", { "data-testid": "distance" });
  let known = "";
  return {
    element,
    /** If it is the only run on show, say so when it missed the distance. */
    show(run, alone) {
      const missed = alone && run.cost !== run.distance;
      setText(value, (known = run.distance === null ? "unknown" : String(run.distance)));
      fill(element, missed ? [el("b.missed", {}, `Cost ${run.cost}`), "; the ", el("span.unbroken", {}, term("distance", "edit distance"), " is ", value)] : [run.affine ? term("costs", "Least cost") : term("distance", "Edit distance"), " ", value]);
      element.title = run.affine ? `With ${costsInWords(run)}` : "";
    },
    outdate: (stale) => setText(value, stale ? "stale" : known),
  };
}

export class StepCard {
  constructor(seek) {
    this.seek = seek;
    this.title = el("span.kind");
    this.sum = el("span.sum");
    this.text = el("span", { "data-testid": "sentence" });
    this.cause = el("span", { "data-testid": "cause" });
    this.words = el("p", {}, this.text, this.cause);
    this.element = el(".card", {}, el("header", {}, this.title, this.sum), this.words);
  }

  /** A presenter's `stop` may bring a title and a text of its own. */
  show(run, step, playing, stop = null) {
    const { title, text } = stop?.text ? stop : sentence(run, step, this.discreet);
    const event = run.records.queue ? run.event(step - 1) : null;
    // A screen reader should not chase a playing replay.
    this.words.setAttribute("aria-live", playing ? "off" : "polite");
    setText(this.title, title);
    this.title.dataset.kind = event ? KIND_NAMES[event.kind] : "";
    const sum = !event ? "" : event.h < 0 ? `g ${event.g}` : `g ${event.g} + h ${event.h} = f ${event.g + event.h}`;
    if (this.said !== (this.said = `${playing} ${sum} ${text}`)) {
      fill(this.text, playing ? text : withTerms(text));
      fill(this.sum, playing ? sum : withTerms(sum));
    }
    if (this.cause.firstChild) this.cause.replaceChildren();
  }

  /** Name the PRUNE events that led to the reorder being shown. */
  showCauses(run, prunes) {
    const links = prunes.slice(0, 3).map((prune, index) => [
      index ? ", " : "",
      button(`${seedName(run, run.match(run.events.ref[prune]))} at step ${prune + 1}`, "Go to that prune", () => this.seek(prune + 1), "link"),
    ]);
    fill(this.cause, links.length > 0 && [" Its h rose by pruning ", links, prunes.length > 3 ? " and more." : "."]);
  }
}

export class Counts {
  constructor() {
    this.cells = Object.fromEntries(Object.keys(COUNTS).map((name) => [name, el("dd", { "data-testid": `count-${name}` })]));
    const items = Object.entries(COUNTS).map(([name, key]) => el("div", {}, this.cells[name], el("dt", {}, term(key, name))));
    this.element = el("dl.counts", {}, items);
  }

  show(run, step) {
    const work = run.work(step);
    const values = { band: work / run.reached };
    if (run.records.queue) for (const [name, kind] of Object.entries(KINDS)) values[name] = run.count(kind, step);
    else if (run.records.slides) Object.assign(values, { expanded: step, extended: work - step });
    else values.expanded = work;
    if (run.passes && run.seeded) values.pruned = run.count(Kind.PRUNE, step);
    for (const [name, cell] of Object.entries(this.cells)) setText(cell, name in values ? (values[name] < 1e7 ? pretty(values[name]) : COMPACT.format(values[name])) : "–");
  }
}

// The key to the picture. Each entry is also the switch for what it names.
import { el, fill } from "../dom.js";
import { passAt } from "../model/passes.js";
import { Kind } from "../model/run.js";
import { TERMS } from "../terms.js";
import { GEOMETRY } from "../theme.js";
import LAYERS from "../../layers.json" with { type: "json" };

const passes = (run) => run.records.slides;

// What a layer `needs` of a run.
const HAS = {
  nothing: () => true,
  slides: passes,
  queue: (run) => run.records.queue,
  guided: (run) => run.guided,
  costs: (run) => run.records.queue || Boolean(run.table),
  seeds: (run) => run.seeded,
  inexact: (run) => run.seeded && run.options.r === 2,
  ignored: (run) => run.once("ignores", () => run.matches.slot.some((slot, row) => !slot && !run.removed.has(row))),
  passes: (run) => Boolean(run.passes),
  prepruned: (run) => run.removed.size > 0,
  prunes: (run) => run.byKind[Kind.PRUNE].length > 0,
};

// Whether a layer is in the picture at a step.
const seen = (kind) => (run, step) => run.count(kind, step) > 0;
const SHOWS = {
  expanded: seen(Kind.EXPAND),
  extended: (run, step) => (run.records.blocks ? step > 0 : run.count(Kind.EXTEND, step) > 0),
  earlier: (run, step) => run.passes && passAt(run, step).number > 1,
  reused: (run, step) => run.passes && run.ranges.reused.subarray(passAt(run, step).first, passAt(run, step).done).some((row) => row >= 0),
  fixed: (run, step) => step > 0,
  open: seen(Kind.OPEN),
  costs: (run, step) => step > 0,
  current: (run, step) => step > 0,
  path: (run, step) => step === run.total && run.path.i.length > 0,
  pruned: seen(Kind.PRUNE),
  change: (run, step) => run.events.kind[step - 1] === Kind.CONTOUR,
};

export class Legend {
  passive = false; // a plain key to what is on show, with no switches
  terse = false; // whether a switch too is left out until its layer has something in it

  constructor(look, onChange) {
    this.look = look;
    this.onChange = onChange;
    this.element = el(".legend", { role: "group", "aria-label": "Legend" });
  }

  /** Costs are written only in large cells, so their entry comes and goes with the zoom. */
  fitTo(viewport) {
    const entry = this.element.querySelector(".entry:has(.costs)");
    if (entry) entry.hidden = viewport.cell < GEOMETRY.costsFrom;
  }

  /** `moments` holds [run, step] for each picture, and `veiled` the layers that are left out of them. */
  showAt(moments, veiled = []) {
    const { show, byOrder } = this.look;
    for (const entry of this.element.querySelectorAll(this.terse ? ".entry" : "span.entry")) {
      const { part } = entry.dataset;
      const there = moments.some(([run, step]) => (SHOWS[part === "order" ? "expanded" : part] ?? HAS.nothing)(run, step));
      entry.classList.toggle("absent", !there || veiled.includes(part) || (this.passive && !(part === "order" ? byOrder : show[part])));
    }
  }

  setPassive(passive) {
    this.passive = passive;
    if (this.shown) this.show(...this.shown);
  }

  /** List what these runs can show, except the parts named in `without`. */
  show(runs, without = []) {
    const { look } = this;
    this.shown = [runs, without];
    const toggle = (part, text, name, holder, key) => {
      const explained = { "data-part": part, "data-term": name, "aria-description": TERMS[name].text };
      if (this.passive) return el("span.entry", { ...explained, tabindex: 0 }, el(`span.swatch.${part}`, { "aria-hidden": "true" }), text);
      const entry = el("button.entry", {
        type: "button", ...explained, "aria-pressed": String(holder[key]),
        onclick: () => {
          holder[key] = !holder[key];
          entry.setAttribute("aria-pressed", holder[key]);
          this.element.classList.toggle("by-order", look.byOrder);
          this.onChange();
        },
      }, el(`span.swatch.${part}`, { "aria-hidden": "true" }), text);
      return entry;
    };
    const applies = ([part, { needs }]) => runs.some(HAS[needs]) && !without.includes(part);
    const entries = Object.entries(LAYERS).filter(applies).map(([part, { label, term }]) => toggle(part, label, term, look.show, part));
    entries.splice(runs.some(passes) ? 2 : 1, 0, toggle("order", "Colour by order", "order", look, "byOrder"));
    this.element.classList.toggle("by-order", look.byOrder);
    fill(this.element, entries);
  }
}

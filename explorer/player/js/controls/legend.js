// The key to the picture. Each entry is also the switch for what it names.
import { el, fill } from "../dom.js";
import { Kind } from "../model/run.js";
import { GEOMETRY } from "../theme.js";
import LAYERS from "../../layers.json" with { type: "json" };

const passes = (run) => run.records.slides;

// What a layer `needs` of a run.
const HAS = {
  nothing: () => true,
  slides: passes,
  queue: (run) => run.records.queue,
  costs: (run) => run.records.queue || Boolean(run.table),
  seeds: (run) => run.seeded,
  inexact: (run) => run.seeded && run.options.r === 2,
  ignored: (run) => run.once("ignores", () => run.matches.slot.includes(0)),
  prunes: (run) => run.byKind[Kind.PRUNE].length > 0,
};

export class Legend {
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

  /** List what these runs can show, except the parts named in `without`. */
  show(runs, without = []) {
    const { look } = this;
    const toggle = (part, text, hint, holder, key) => {
      const entry = el("button.entry", {
        type: "button", title: `${hint}. Click to switch.`, "aria-pressed": String(holder[key]),
        onclick: () => {
          holder[key] = !holder[key];
          entry.setAttribute("aria-pressed", holder[key]);
          this.element.classList.toggle("by-order", look.byOrder);
          this.onChange();
        },
      }, el(`span.swatch.${part}`), text);
      return entry;
    };
    const applies = ([part, { needs }]) => runs.some(HAS[needs]) && !without.includes(part);
    const entries = Object.entries(LAYERS).filter(applies).map(([part, { label, hint }]) => toggle(part, label, hint, look.show, part));
    entries.splice(runs.some(passes) ? 2 : 1, 0, toggle("order", "Colour by order", "Colour states from blue (first) to red (last)", look, "byOrder"));
    this.element.classList.toggle("by-order", look.byOrder);
    fill(this.element, entries);
  }
}

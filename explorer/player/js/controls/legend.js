// The key to the picture. Each entry is also the switch for what it names.
import { el, fill } from "../dom.js";
import { Kind } from "../model/run.js";
import { GEOMETRY } from "../theme.js";

const seeded = (run) => run.seeded;
const prunes = (run) => run.byKind[Kind.PRUNE].length > 0;
const passes = (run) => run.records.slides;

// part, text, explanation, and for which runs
const ENTRIES = [
  ["expanded", "Expanded", "States taken from the queue, or computed by a classic algorithm", () => true],
  ["extended", "Extended", "States passed for free along matching letters, never queued", passes],
  ["open", "Open", "States waiting in the queue", (run) => run.records.queue],
  ["costs", "Cost g", "The lowest cost found so far, written in cells that are large enough", (run) => run.records.queue || Boolean(run.table)],
  ["current", "Current event", "Where this step happens", () => true],
  ["path", "Final path", "One optimal alignment, drawn at the end", () => true],
  ["seeds", "Seeds", "The pieces of k letters that A is cut into", seeded],
  ["exact", "Exact match", "Where a seed occurs in B", seeded],
  ["inexact", "Inexact match", "Where a seed occurs in B with one edit", (run) => run.seeded && run.options.r === 2],
  ["ignored", "Out of reach", "Matches too far from the target's diagonal for GCSH to use", (run) => run.once("ignores", () => run.matches.slot.includes(0))],
  ["pruned", "Pruned match", "Matches that no longer count towards h", prunes],
  ["layers", "Layers", "Stronger shades can chain more matches on the way to the target", seeded],
  ["contours", "Contours", "The edge of each layer, with its number", seeded],
  ["change", "Where h rose", "At a contour update: the region whose h rose, and the old contours dashed", prunes],
  ["track", "Track along A", "Under the grid: the states computed in each column, and the excess errors that make the search widen", (run) => run.records.queue],
];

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
    const applies = ([part, , , test]) => runs.some(test) && !without.includes(part);
    const entries = ENTRIES.filter(applies).map(([part, text, hint]) => toggle(part, text, hint, look.show, part));
    entries.splice(runs.some(passes) ? 2 : 1, 0, toggle("order", "Colour by order", "Colour states from blue (first) to red (last)", look, "byOrder"));
    this.element.classList.toggle("by-order", look.byOrder);
    fill(this.element, entries);
  }
}

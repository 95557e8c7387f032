// The key to what is in the picture, and a menu that switches its layers.
import { button, el, fill } from "../dom.js";
import { Kind } from "../model/run.js";
import { TERMS, useCostsOf } from "../terms.js";
import LAYERS from "../../layers.json" with { type: "json" };

// What a layer `needs` of a run.
const HAS = {
  nothing: () => true,
  slides: (run) => run.records.slides,
  queue: (run) => run.records.queue,
  modes: (run) => run.hasModes,
  guided: (run) => run.guided,
  small: (run) => run.small,
  costs: (run) => run.records.queue || Boolean(run.table),
  seeds: (run) => run.seeded,
  inexact: (run) => run.seeded && run.options.r === 2,
  ignored: (run) => run.once("ignores", () => run.matches.slot.some((slot, row) => !slot && !run.removed.has(row))),
  passes: (run) => Boolean(run.passes),
  prepruned: (run) => run.removed.size > 0,
  prunes: (run) => run.byKind[Kind.PRUNE].length > 0,
};

// Every entry of the key. Those that are no layers have no switch: they come with what they explain.
export const ENTRIES = {
  order: { label: "First to last", term: "order" },
  ...LAYERS,
  gapCosts: { label: "g inside a gap", term: "gotoh" },
  chain: { label: "Match in chain", term: "chain" },
  link: { label: "Link", term: "link" },
  better: { label: "Cheaper path", term: "better" },
};

const GROUPS = { expanded: "states", extended: "states", open: "states", gaps: "states", exact: "matches", inexact: "matches", ignored: "matches" };

/** A swatch is as faint as what it stands for, or the thing would pass for another. */
export const strengthOf = (part, emphasis) => emphasis?.[GROUPS[part]] ?? 1;

const swatch = (part) => el(`span.swatch.${part}`, { "aria-hidden": "true" });

export class Legend {
  #switches = [];
  #without = [];

  constructor(look, onChange) {
    this.look = look;
    this.onChange = onChange;
    this.entries = Object.entries(ENTRIES).map(([part, { label, term }]) =>
      el("span.entry.absent", { "data-part": part, "data-term": term, "aria-description": TERMS[term].text, tabindex: 0 }, swatch(part), label));
    this.menu = el(".layer-menu", { popover: "auto", role: "dialog", "aria-label": "Layers to show", onbeforetoggle: ({ newState }) => (newState === "open" ? this.#prepareMenu() : fill(this.menu)) });
    this.opener = button("Show ▾", "Switch the layers of the picture on and off", null, "plain.layer-opener");
    this.opener.setAttribute("aria-label", "Show or hide layers");
    this.opener.popoverTargetElement = this.menu;
    const onkeydown = (event) => {
      if (event.key !== "Escape" || !this.menu.matches(":popover-open")) return;
      event.stopPropagation();
      this.menu.hidePopover();
    };
    this.element = el(".legend", { role: "group", "aria-label": "Legend", onkeydown }, this.opener, this.menu, this.entries);
  }

  /** List what these pictures have in them. */
  list(pictures) {
    for (const entry of this.entries) {
      const { part } = entry.dataset;
      entry.classList.toggle("absent", this.#without.includes(part) || !pictures.some(({ parts }) => parts.has(part)));
      entry.firstChild.style.opacity = strengthOf(part, pictures[0]?.emphasis);
    }
  }

  /** Give an entry another name or, without one, its own again. */
  rename(part, name) {
    this.entries.find(({ dataset }) => dataset.part === part).lastChild.data = name || ENTRIES[part].label;
  }

  /** A passive legend has no menu. */
  setPassive(passive) {
    this.opener.hidden = passive;
  }

  /** Offer a switch for each layer that these runs can show, except the parts named in `without`. */
  show(runs, without = []) {
    const { look } = this;
    this.#without = without;
    useCostsOf(this.element, runs);
    const applies = ([part, { needs }]) => runs.some(HAS[needs]) && !without.includes(part);
    this.#switches = Object.entries(LAYERS).filter(applies).map(([part, { label, term }]) => [part, label, term, () => look.show, part]);
    this.#switches.push(["order", "Colour by order", "order", () => look, "byOrder"]);
    if (this.menu.matches(":popover-open")) this.#prepareMenu();
  }

  #prepareMenu() {
    fill(this.menu, this.#switches.map(([part, label, term, holder, key]) => {
      const onclick = () => {
        holder()[key] = !holder()[key];
        entry.setAttribute("aria-pressed", holder()[key]);
        this.onChange();
      };
      const entry = el("button.entry", { type: "button", title: TERMS[term].text, "aria-pressed": String(holder()[key]), onclick }, swatch(part), label);
      return entry;
    }));
    // It opens beside its button where that leaves the key in view, and otherwise above it.
    const { left, right, top } = this.opener.getBoundingClientRect();
    const beside = top < innerHeight / 2;
    Object.assign(this.menu.style, {
      left: `min(${beside ? right + 4 : left}px, 100vw - 16em)`,
      top: beside ? `${top}px` : "auto",
      bottom: beside ? "auto" : `${innerHeight - top + 4}px`,
      maxHeight: `${(beside ? innerHeight - top : top) - 12}px`,
    });
  }
}

// @ts-check
// The path to the current or the selected state, spelled as two rows of letters with its cost.
import { button, el, fill, setText } from "../dom.js";
import { pathToEvent, spell } from "../model/paths.js";
import { LONG_PAIR, place, pretty } from "../numbers.js";
import { stateName } from "./cost-words.js";

const MOST_COLUMNS = 150; // only the last columns are spelled, and the strip shows as many as fit

export class Spelling {
  /** @type {unknown[]} what was shown last, to tell whether anything has changed */
  #shown = [];

  /**
   * @param {(state: number[] | null) => void} point rings a state on the grid
   * @param {() => void} toggleCheapest
   */
  constructor(point, toggleCheapest) {
    this.point = point;
    this.letters = el(".letters", { role: "img", onpointerleave: () => point(null) });
    this.cost = el("p", { "data-testid": "path-cost" });
    this.all = button(
      "All cheapest paths",
      "Shade every path that costs as little, and count them",
      toggleCheapest,
    );
    const names = el(".names", { "aria-hidden": "true" }, "A\nB");
    this.element = el(
      ".spelling",
      { "data-testid": "spelling" },
      names,
      this.letters,
      this.cost,
      this.all,
    );
  }

  /** @param {{run: any, step: number, selected: number[] | null, answer: any, look: any, fast: boolean}} moment */
  show({ run, step, selected, answer, look, fast }) {
    const atEnd = step === run.total && run.path.i.length > 0;
    const content = [run, fast || step, String(selected), answer, look.show.cheapest];
    // While the selected state is being worked out, keep the last path, or the strip would flicker.
    if (
      content.every((part, at) => part === this.#shown[at]) ||
      (selected && !answer && run === this.#shown[0])
    )
      return;
    this.#shown = content;
    this.element.hidden = run.n >= LONG_PAIR;
    if (this.element.hidden) return;
    this.all.hidden = !(atEnd && run.small && !selected);
    this.all.ariaPressed = String(look.show.cheapest);

    const current = step > 0 && run.records.queue && !fast ? pathToEvent(run, step - 1) : null;
    const atStart = String(selected) === "0,0";
    const path = atStart
      ? { i: [0], j: [0] }
      : selected
        ? answer?.wayBack
        : atEnd
          ? run.path
          : current;
    const columns = path ? spell(run, path) : [];
    const { i = 0, j = 0, g = 0 } = columns.at(-1) ?? {};
    const cost = pretty(g);
    if (path)
      fill(this.cost, el("b", {}, `cost ${cost}`), atEnd && !selected ? "" : ` to ${place(i, j)}`);
    else
      setText(
        this.cost,
        selected
          ? `The search has not reached ${stateName(selected[0], selected[1], selected[2])}.`
          : "The path so far is spelled here.",
      );

    const last = columns.slice(-MOST_COLUMNS);
    const rows = ["a", "b"].map((row) =>
      last.map((column) => column[/** @type {"a" | "b"} */ (row)]).join(""),
    );
    this.letters.ariaLabel = `The path as letters: ${rows.join(" over ")}`;
    const column = (/** @type {typeof last[0]} */ { a, b, i, j }) =>
      el(
        a === b ? "span" : "span.differs",
        { onpointerenter: () => this.point([i, j]) },
        `${a}\n${b}`,
      );
    fill(this.letters, el("div", {}, last.map(column)));
    this.letters.classList.toggle(
      "cut",
      !fast && this.letters.firstChild.offsetWidth > this.letters.clientWidth + 1,
    );
  }
}

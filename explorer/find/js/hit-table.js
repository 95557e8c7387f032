// A row for each hit, and for each read that has none. The arrow keys move through it.
import { el, fill } from "../../player/js/dom.js";
import { clamp, pretty } from "../../player/js/numbers.js";
import { range, sign } from "./hit-text.js";

const COLUMNS = [
  ["th.read", "Read", "The read's name"],
  ["th.strand", "Strand", "− if the read's reverse complement is what aligns"],
  ["th.number", "Place", "The first and last letter in the reference, counted from 1"],
  ["th.number.edits", "Edits", "The edit distance, as a share of the longer range"],
  ["th.number.ratio", "Log ratio", "How much likelier the two are related than not, as a natural logarithm"],
];
const TRUTH = ["th.number.truth", "True", "Whether this is where the read was drawn from"];

export class HitTable {
  rows = [];
  chosen = 0;

  constructor(onChoose) {
    this.onChoose = onChoose;
    this.table = el("table.hits", { role: "grid", "aria-label": "Hits", onkeydown: (event) => this.#press(event) });
    this.element = el(".listing", {}, this.table);
  }

  show({ rows, records }) {
    const columns = rows[0].truth ? [...COLUMNS, TRUTH] : COLUMNS;
    this.rows = rows.map((row, index) => el("tr", { onclick: () => this.onChoose(index) }, cells(row, records > 1)));
    fill(this.table,
      el("thead", {}, el("tr", {}, columns.map(([tag, name, title]) => el(tag, { title, scope: "col" }, name)))),
      el("tbody", {}, this.rows));
  }

  choose(chosen) {
    this.chosen = chosen;
    this.rows.forEach((row, index) => {
      row.setAttribute("aria-selected", index === chosen);
      row.tabIndex = index === chosen ? 0 : -1;
    });
    if (this.table.matches(":focus-within")) this.rows[chosen].focus();
    requestAnimationFrame(() => this.rows[this.chosen]?.scrollIntoView({ block: "nearest", container: "nearest" }));
  }

  move(rows) {
    if (this.rows.length) this.onChoose(clamp(this.chosen + rows, 0, this.rows.length - 1));
  }

  #press(event) {
    const rows = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity }[event.key];
    if (!rows) return;
    event.preventDefault();
    this.move(rows);
  }
}

function cells({ name, hit, truth }, namesRecord) {
  const first = el("td.name", { title: name }, name);
  const last = truth && el(`td.number.${truth.found ? "right" : "wrong"}`, {}, truth.found ? "✓ yes" : hit ? "✗ no" : "missed");
  if (!hit) return [first, el("td.none", { colspan: 4 }, "no hit"), last];
  const longer = Math.max(hit.end - hit.start, hit.read_end - hit.read_start);
  return [
    first,
    el("td.strand", {}, sign(hit.strand)),
    el("td.number", {}, namesRecord && el("div.record", { title: hit.record }, hit.record), range(hit.start, hit.end)),
    el("td.number", {}, `${Math.round((100 * hit.distance) / longer)}%`),
    el("td.number", {}, pretty(Math.round(hit.log_ratio))),
    last,
  ];
}

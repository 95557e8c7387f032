// The finished runs of the panes, as numbers with bars.
import { el, fill } from "../../player/js/dom.js";
import { duration, pretty } from "../../player/js/numbers.js";

// heading, explanation, value, and its text
const COLUMNS = [
  ["States", "Expanded and extended, or computed by a classic algorithm", (pane) => pane.states],
  ["Band", "States for each letter of A that the run reached: the equivalent band", (pane) => pane.states / pane.run.reached],
  ["h0 of distance", "The heuristic at the start, against the edit distance", (pane) => pane.h0, (h0, { distance }) => `${pretty(h0)} of ${distance === null ? "?" : pretty(distance)}`],
  ["Prunes", "Matches pruned", (pane) => pane.pruned],
  ["Reorders", "Entries put back in the queue", (pane) => pane.reordered],
  ["Time", "Processor time of a run without recording", (pane) => pane.seconds, duration],
];

export function showComparison(table, panes, distance) {
  const rows = panes.map((pane) => el("tr", {},
    el("th", { scope: "row" }, pane.title),
    COLUMNS.map(([heading, , valueOf, text = pretty]) => {
      const value = valueOf(pane);
      if (value === null) return el("td.none", {}, "–");
      const most = heading.startsWith("h0") && distance !== null ? distance : Math.max(...panes.map(valueOf));
      const cut = pane.run.stopped && !heading.startsWith("h0") && heading !== "Band";
      return el("td", { style: `--share: ${most ? (100 * value) / most : 0}%` }, el("span", {}, `${cut ? "> " : ""}${text(value, { distance })}`));
    })));
  const head = el("tr", {}, el("td"), COLUMNS.map(([heading, title]) => el("th", { scope: "col", title }, heading)));
  fill(table, el("thead", {}, head), el("tbody", {}, rows));
}

// The finished runs of the panes, as numbers with bars.
import { el, fill } from "../../player/js/dom.js";
import { duration, pretty } from "../../player/js/numbers.js";
import { differInCosts, spelled } from "./costs.js";

// A column has a heading, a hint, a pane's value, and perhaps a `text` for it. Its bars are scaled to
// the greatest value, unless it says what is `full`. A `growing` value is a lower bound if the run stopped.
const STATES = { heading: "States", hint: "Expanded and extended, or computed by a classic algorithm", valueOf: (pane) => pane.states, growing: true };
const BAND = { heading: "Band", hint: "States for each letter of A that the run reached: the equivalent band", valueOf: (pane) => pane.states / pane.run.reached };
const PRUNES = { heading: "Prunes", hint: "Matches pruned", valueOf: (pane) => pane.pruned, growing: true };
const REORDERS = { heading: "Reorders", hint: "Entries put back in the queue", valueOf: (pane) => pane.reordered, growing: true };
const TIME = { heading: "Time", hint: "Processor time of a run without recording", valueOf: (pane) => pane.seconds, text: duration, growing: true };
const ROWS = { heading: "Alignment", hint: "A over B, with - in the gaps", valueOf: (pane) => pane.alignment?.rows, text: spelled, bare: true };
const GAPS = { heading: "Gaps", hint: "Runs of inserted or deleted letters", valueOf: (pane) => pane.alignment?.gaps };
const EDITS = { heading: "Edits", hint: "Letters that are substituted, inserted or deleted", valueOf: (pane) => pane.alignment?.edits };
const COST = { heading: "Own cost", hint: "The cost of the alignment at this run's own costs. It cannot be compared with one at other costs.", valueOf: (pane) => pane.alignment?.cost, bare: true };

function h0Column(panes) {
  const distanceOf = (pane) => panes.find(({ costs, run }) => costs === pane.costs && run.distance !== null)?.run.distance;
  const affine = panes.some(({ run }) => run.affine);
  return {
    heading: affine ? "h0 of cost" : "h0 of distance",
    hint: `The heuristic at the start, against the ${affine ? "least cost" : "edit distance"}`,
    valueOf: (pane) => pane.h0,
    text: (h0, pane) => `${pretty(h0)} of ${distanceOf(pane) === undefined ? "?" : pretty(distanceOf(pane))}`,
    full: distanceOf,
  };
}

function columnsFor(panes) {
  if (!differInCosts(panes)) return [STATES, BAND, h0Column(panes), PRUNES, REORDERS, TIME];
  if (panes.every(ROWS.valueOf)) return [ROWS, GAPS, EDITS, COST, STATES];
  return [GAPS, EDITS, COST, STATES, h0Column(panes), TIME];
}

function cell({ valueOf, text = (value) => pretty(value), full, growing, bare }, pane, panes) {
  const value = valueOf(pane) ?? null;
  if (value === null) return el("td.none", {}, "–");
  if (bare) return el("td.bare", {}, text(value));
  const most = full?.(pane) ?? Math.max(...panes.map((each) => valueOf(each) ?? 0));
  return el("td", { style: `--share: ${most ? (100 * value) / most : 0}%` }, el("span", {}, `${growing && pane.run.stopped ? "> " : ""}${text(value, pane)}`));
}

export function showComparison(table, panes) {
  const columns = columnsFor(panes);
  const rows = panes.map((pane) => el("tr", {}, el("th", { scope: "row" }, pane.title), columns.map((column) => cell(column, pane, panes))));
  const head = el("tr", {}, el("td"), columns.map(({ heading, hint }) => el("th", { scope: "col", title: hint }, heading)));
  table.classList.toggle("spelled", columns.includes(ROWS));
  fill(table, el("thead", {}, head), el("tbody", {}, rows));
}

// The algorithm in a few lines, with the current one lit.
import { el, fill } from "../dom.js";
import { Outcome, passAt } from "../model/passes.js";
import { Kind } from "../model/run.js";
import { withTerms } from "../terms.js";
import { openingCost } from "./cost-words.js";

const WHERE = { start: "start", end: "end", both: "start or end" };
const pruning = (run) => run.seeded && run.options.prune !== "none";

// name, depth, text, and for which runs
const LINES = [
  ["start", 0, () => "queue the start with f = h(0, 0)"],
  ["pop", 0, () => "repeat: pop the u of lowest f"],
  ["skip", 1, (run) => (run.options.dt ? "if u is not farthest reaching: drop it" : "if u has a better g by now: drop it")],
  ["reorder", 1, () => "else if h(u) rose: queue u again", pruning],
  ["done", 1, (run) => `else if u is the target${run.hasModes ? ", in no gap" : ""}: return g(u)`],
  ["expand", 1, () => "else expand u:"],
  ["prune", 2, (run) => `prune matches that ${WHERE[run.options.prune]} at u`, pruning],
  ["contour", 2, () => "update the layers", pruning],
  ["edges", 2, () => "for each edge from u to v:"],
  ["extend", 3, (run) => `${run.hasModes ? "in no gap, " : ""}slide v along equal letters`],
  ["open", 3, (run) => (run.options.dt ? "if v reaches farther: queue it" : "if g(v) improves: queue it")],
];

const PASS_LINES = [
  ["preprune", 0, () => "pre-prune matches that lead nowhere", (run) => run.seeded],
  ["pass", 0, () => "repeat, with a higher threshold t:"],
  ["blocks", 1, () => "for each block of columns:"],
  ["rows", 2, () => "take the rows in which f ≤ t can hold"],
  ["reuse", 2, () => "reuse the last pass's fixed rows"],
  ["compute", 2, () => "compute the rest, many at once"],
  ["died", 2, () => "if no row has f ≤ t: end this pass"],
  ["done", 1, () => "if the target has g ≤ t: return g"],
  ["prune", 1, (run) => `prune matches that ${WHERE[run.options.prune]} in fixed rows`, pruning],
  ["contour", 1, () => "update the layers", pruning],
];

function lineInPass(run, event) {
  if (!event) return "preprune";
  if (event.kind !== Kind.EXPAND) return event.kind === Kind.PRUNE ? "prune" : "contour";
  const { first, done, end, outcome } = passAt(run, event.index + 1);
  if (done === end) return outcome === Outcome.DIED ? "died" : "done";
  return event.ref === first ? "pass" : run.block(event).reused < 0 ? "compute" : "reuse";
}

function lineOf(run, event) {
  if (event.kind === Kind.OPEN) return event.ref < 0 ? "start" : "open";
  if (event.kind === Kind.EXPAND) return event.i === run.n && event.j === run.m && !event.mode ? "done" : "expand";
  return { [Kind.EXTEND]: "extend", [Kind.REORDER]: "reorder", [Kind.SKIP]: "skip", [Kind.PRUNE]: "prune", [Kind.CONTOUR]: "contour" }[event.kind];
}

function edgesOf(run) {
  const { mismatch, gap_extend } = run.costs;
  const indel = run.hasModes ? `, opens a gap (${openingCost(run)}), extends it (${gap_extend}) or leaves it (0)` : `, or is an indel (${gap_extend})`;
  return `An edge pairs two letters (0 or ${mismatch})${indel}.`;
}

export class Pseudocode {
  name = "Pseudocode";
  hint = "The algorithm, with the current line lit";
  element = el("div");
  #run = null;

  show({ run, step }) {
    if (run !== this.#run) {
      this.#run = run;
      const seen = new Set();
      const lines = (run.passes ? PASS_LINES : LINES).filter(([, , , applies]) => !applies || applies(run));
      this.lines = lines.map(([name, depth, text]) => el("li", { "data-line": name, style: `padding-left: ${8 + 14 * depth}px` }, withTerms(text(run), seen)));
      fill(this.element, el("ol.code", {}, this.lines), run.affine && el("p.hint", {}, withTerms(edgesOf(run))), el("p.hint", {}, withTerms("g is the cost so far, h estimates the rest, and f = g + h."), " Click a cell to see where its h comes from."));
    }
    const event = run.event(step - 1);
    const current = run.passes ? lineInPass(run, event) : event && lineOf(run, event);
    for (const line of this.lines) {
      if (line.dataset.line === current) line.setAttribute("aria-current", "step");
      else line.removeAttribute("aria-current");
    }
  }
}

// Why a state has its h, or a cell of the full table its cost, in words and numbers.
import { button, el, fill } from "../dom.js";
import { costOf } from "../model/chains.js";
import { Mode, alreadyPaid, closingCost, costInTable } from "../model/costs.js";
import { stateInPass } from "../model/passes.js";
import { Kind } from "../model/run.js";
import { plural, pretty } from "../numbers.js";
import { term } from "../terms.js";
import { MODE_SIGNS, MODE_TITLES, insideGap, moveCost, stateName, tableValue } from "./cost-words.js";
import { HandsView } from "./hands.js";
import { working } from "./working.js";

const HAPPENED = ["opened", "expanded", "extended", "reordered", "dropped"];
const MOST_LINKS = 12;

/** The state of an event as a selection: [i, j], or [i, j, mode] if it is inside a gap. */
export const stateOf = ({ i, j, mode }) => (mode ? [i, j, mode] : [i, j]);

export class WhyView {
  name = "Why this h";
  hint = "Where the value of the selected state comes from";
  #shown = [];

  /** `search` runs the engine without the matches that were pruned by hand, if there is an engine. */
  constructor({ seek, select, search }, hands) {
    Object.assign(this, { seek, select, hands });
    this.tools = new HandsView(hands, { seek, search });
    this.title = el("span");
    this.heading = el("h3", {}, this.title, button("Clear", "Drop the selection (Esc)", () => select(), "link"));
    [this.numbers, this.details] = [el(".part"), el(".part")];
    const { switcher, message, picker, actions } = this.tools;
    this.modes = [...MODE_TITLES].map(([mode, title]) => {
      const choose = () => select(...this.cell, ...(mode ? [mode] : []));
      return Object.assign(button(title, `Explain this cell's state ${mode ? insideGap(mode) : "in no gap"}`, choose), { mode });
    });
    this.modeSwitcher = el(".segments", { role: "group", "aria-label": "The cell's states" }, this.modes);
    this.element = el(".why", {}, this.heading, switcher, this.modeSwitcher, message, this.numbers, actions, this.details, picker);
  }

  suits = (run) => run.hasH || Boolean(run.table);
  nameFor = (run) => (run.table ? "Why this cost" : "Why this h");

  show({ run, step, selected, answer, playing }) {
    const { hands } = this;
    this.current = run.event(Math.max(step - 1, 0)) ?? { i: 0, j: 0 };
    // An answer is a moment away, so the last one stays until then instead of blinking.
    if (selected && !answer && !playing && typeof this.#shown[0] === "object") return;
    this.tools.show(run, step, Boolean(answer));
    const content = [answer ?? `${selected} ${playing}`, hands.tool, hands.picked, hands.showsBest];
    if (content.every((part, at) => part === this.#shown[at])) return;
    this.#shown = content;
    this.heading.hidden = !answer;
    if (answer) this.title.textContent = `State ${stateName(answer.i, answer.j, answer.mode)}`;
    this.modeSwitcher.hidden = !answer || !run.hasModes;
    if (!this.modeSwitcher.hidden) this.#offerModes(answer);
    const [numbers, details] = answer ? this.#explain(run, answer) : [this.#invite(run, selected, playing)];
    fill(this.numbers, numbers);
    fill(this.details, details);
  }

  #offerModes({ i, j, mode }) {
    this.cell = [i, j];
    for (const each of this.modes) {
      each.ariaPressed = String(each.mode === mode);
      each.disabled = (each.mode === Mode.DELETION && !i) || (each.mode === Mode.INSERTION && !j);
    }
  }

  #invite(run, selected, playing) {
    if (selected) return el("p.hint", {}, playing ? `Pause to look at ${stateName(...selected)}.` : "Working it out…");
    return [
      el("p", {}, run.table ? "Click any cell to see the neighbours that give it its cost." : "Click any cell, at any step, to see the chain of matches behind its h."),
      button("Inspect the current state", "Select the state of this step (I). Shift and the arrows move the selection.", () => this.select(...stateOf(this.current))),
    ];
  }

  /** Return what stands above the tools' buttons, and what stands below them. */
  #explain(run, answer) {
    if (run.table) return [waysIn(run, answer)];
    const { i, j, h, g, step, history } = answer;
    const { hands } = this;
    if (hands.tool === "chain") {
      const own = hands.chain(run, step, [i, j]);
      return [contest(costOf(run, own), h), working(run, hands.showsBest ? answer.chain : own, Infinity)];
    }
    const sum = el("table.sum", { "data-testid": "h-sum" }, terms(run, answer).map(([swatch, ...rest]) => row(hands.tool === "drag" && swatch, ...rest)), el("tfoot", {}, row(null, "h", pretty(h))));
    const numbers = [tiles(run, answer), overestimate(run, answer)];
    if (hands.tool === "prune") return [numbers, sum];
    const links = history.event.filter((event) => run.events.kind[event] <= Kind.SKIP);
    const link = (event) => button(`${HAPPENED[run.events.kind[event]]} at ${event + 1}`, "Go to that step", () => this.seek(event + 1), event < step ? "chip" : "chip.later");
    return [numbers, [
      sum,
      working(run, answer.chain),
      el("p", { "data-testid": "way-back" }, run.passes ? `${stateInPass(run, step, i, j)}.` : g === null ? "The search has not reached this state." : [el("span.dot.way"), `Reached at cost g = ${pretty(g)}, so f = ${pretty(g + h)}.`]),
      links.length > 0 && !run.passes && el("p.chips", { "data-testid": "history" }, Array.from(links.slice(0, MOST_LINKS), link), links.length > MOST_LINKS && `and ${links.length - MOST_LINKS} more`),
    ]];
  }
}

const row = (swatch, text, value) => el("tr", {}, el("td", {}, swatch && el(`span.dot.${swatch}`), text), el("td.number", {}, value));

/** SH, CSH, GCSH and the truth. The stylesheet shows `data-rise`, which is what pruning by hand has added. */
function tiles(run, { heuristics, heuristicsBefore, remaining }) {
  const tile = (name, value) => {
    const rise = value - (heuristicsBefore?.[name] ?? value);
    const hint = `${name.toUpperCase()} here, after the same prunes${rise ? `. It was ${value - rise} before you pruned` : ""}`;
    return el(name === run.heuristic ? "div.chosen" : "div", { title: hint, "data-rise": rise > 0 && `+${rise}` }, el("dd", {}, pretty(value)), el("dt", {}, term(name, name.toUpperCase())));
  };
  const hint = remaining === null ? "Too costly to compute on a pair this long" : `The true ${run.affine ? "cost" : "edit distance"} from here to the target`;
  return el("dl.counts.four", { "data-testid": "heuristics" },
    Object.entries(heuristics).map((entry) => tile(...entry)),
    el("div", { title: hint }, el("dd", {}, remaining === null ? "?" : pretty(remaining)), el("dt", {}, "True")));
}

function overestimate(run, { h, remaining, heuristics, heuristicsBefore }) {
  if (remaining === null) return null;
  const excess = pretty(h - remaining);
  if (h > remaining && run.own) return el("p.hint", {}, `h overestimates here by ${excess}.`);
  if (h > remaining && heuristicsBefore?.[run.heuristic] < h) return el("p.hint.refusal", {}, `h is now ${excess} too high here. A search may pass this state over, even if the cheapest path runs through it.`);
  const above = Object.keys(heuristics).filter((name) => heuristics[name] > remaining);
  if (!above.length) return null;
  const names = above.map((name) => name.toUpperCase()).join(" and ");
  if (above.some((name) => heuristicsBefore?.[name] < heuristics[name])) return el("p.hint", {}, `Your prunes have raised ${names} above the true distance here.`);
  return el("p.hint", {}, `Pruning has raised ${names} above the true ${run.affine ? "cost" : "distance"} here. That is safe: the best paths to the pruned matches are already known.`);
}

/** The reader's chain against the best one. */
function contest(own, best) {
  return [
    el("dl.counts.four", { "data-testid": "chain-totals" },
      el(own === best ? "div.won" : "div.chosen", {}, el("dd", {}, pretty(own)), el("dt", {}, own === best ? "✓ Your chain's cost" : "Your chain's cost")),
      el("div", {}, el("dd", {}, pretty(best)), el("dt", {}, "The least cost, h"))),
  ];
}

function waysIn(run, { i, j, g, ways }) {
  if (g === null) return el("p", {}, "This cell is not computed yet.");
  if (!ways.length) return el("p", {}, "The start costs nothing: no letter is aligned yet.");
  const [inA, inB] = [run.a[i - 1], run.b[j - 1]];
  const gotoh = Boolean(run.table.deletion);
  const words = (way) => {
    if (gotoh && way.into) return `${MODE_SIGNS[way.into]} ${way.mode ? "Extend the" : way.j === j ? "Open a" : "Open an"} ${way.j === j ? `deletion: ${inA}` : `insertion: ${inB}`}`;
    if (way.j === j) return `From the left: delete ${inA}`;
    if (way.i === i) return `From above: insert ${inB}`;
    return way.cost ? `Diagonally: change ${inA} into ${inB}` : `Diagonally: ${inA} is ${inB}, for free`;
  };
  const value = ([mode, title]) => el(mode ? "div" : "div.chosen", {}, el("dd", {}, tableValue(costInTable(run, i, j, mode))), el("dt", {}, mode ? title : "Least cost"));
  const values = gotoh && el("dl.counts.four", { "data-testid": "three-costs" }, [...MODE_TITLES].map(value));
  const note = gotoh && el("p.hint", {}, "A gap is opened from the neighbour's least cost, and extended from its cost inside that gap.");
  return [values, el("table.sum", { "data-testid": "ways-in" },
    ways.map((way) => row(way.wins ? "way" : "none", words(way), `${way.g} + ${moveCost(run, way)} = ${way.g + way.cost}`)),
    el("tfoot", {}, row(null, "The least of these", pretty(g)))), note];
}

/** Spell out the cost of the gap from a state to the target's diagonal. */
function closingGap(run, i, j, mode) {
  const { gap_open, gap_extend } = run.costs;
  const length = Math.abs(run.n - i - run.m + j);
  const opens = closingCost(run, i, j, mode) > length * gap_extend;
  return `${opens ? `${gap_open} + ` : ""}${pretty(length)} × ${gap_extend}`.replaceAll(" ", "\u00a0");
}

/** The terms of h, as [swatch, words, value]. */
function terms(run, { i, j, mode, chain, h, step, heuristicsBefore }) {
  if (run.own) return [[null, run.label, pretty(h)]];
  if (run.heuristic === "none") return [[null, "Dijkstra makes no estimate", "0"]];
  const total = (values) => values.reduce((sum, value) => sum + value, 0);
  if (run.heuristic === "gap") return [["link", run.affine ? `The gap to the target's diagonal, ${closingGap(run, i, j, mode)}` : "Indels to the target's diagonal", pretty(h)]];
  const { r } = run.options;
  const nearly = total(chain.match.map((row) => (row < 0 ? 0 : run.matches.cost[row])));
  const [exact, missed, gaps] = [chain.match.length - 1 - nearly, total(chain.seeds), total(chain.gap)];
  const lost = `${plural(missed, "seed")} missed${heuristicsBefore || run.count(Kind.PRUNE, step) ? " or pruned" : ""}`;
  if (run.affine) {
    const { penalty } = run.costs;
    const paid = Math.min(alreadyPaid(run, mode), costOf(run, chain));
    const more = h - costOf(run, chain) + paid;
    return [
      ["matched", `${plural(exact, "seed")} matched exactly`, "0"],
      r === 2 && ["nearly", `${plural(nearly, "seed")} matched inexactly, at ${penalty} each`, `+${pretty(penalty * nearly)}`],
      ["link", [`${lost}, `, term("charge", `at ${r * penalty} each`)], `+${pretty(r * penalty * missed)}`],
      paid > 0 && ["none", "Half an opening, which is paid already", pretty(-paid)],
      more > 0 && ["none", `The gap to the target is more: ${closingGap(run, i, j, mode)}`, `+${pretty(more)}`],
    ].filter(Boolean);
  }
  const beyond = total(chain.cost) - r * missed;
  return [
    ["matched", `${plural(exact, "seed")} matched exactly`, "0"],
    r === 2 && ["nearly", `${plural(nearly, "seed")} matched with one edit`, `+${pretty(nearly)}`],
    ["link", `${lost}, at ${r} each`, `+${pretty(r * missed)}`],
    beyond > 0 && gaps > 0 && ["link", "What larger gaps add to that", `+${pretty(beyond)}`],
  ].filter(Boolean);
}

// Why a state has its h: the engine's answer, in words and numbers.
import { button, el, fill } from "../dom.js";
import { stateInPass } from "../model/passes.js";
import { Kind } from "../model/run.js";
import { place, plural, pretty } from "../numbers.js";
import { term } from "../terms.js";
import { working } from "./working.js";

const HAPPENED = ["opened", "expanded", "extended", "reordered", "dropped"];
const MOST_LINKS = 12;

export class WhyView {
  name = "Why this h";
  hint = "Where the h of the selected state comes from";
  element = el("div");
  #shown;

  constructor({ seek, select }) {
    Object.assign(this, { seek, select });
  }

  show({ run, step, selected, answer, playing }) {
    this.current = run.event(Math.max(step - 1, 0)) ?? { i: 0, j: 0 };
    const content = answer ?? `${selected} ${playing}`;
    if (content === this.#shown) return;
    // An answer is a moment away, so the last one stays until then instead of blinking.
    if (selected && !answer && !playing && typeof this.#shown === "object") return;
    this.#shown = content;
    if (answer) fill(this.element, this.#explain(run, answer));
    else if (selected) fill(this.element, el("p.hint", {}, playing ? `Pause to see the h of ${place(...selected)}.` : "Working it out…"));
    else {
      fill(this.element,
        el("p", {}, "Click any cell, at any step, to see the chain of matches behind its h."),
        button("Inspect the current state", "Select the state of this step (I). Shift and the arrows move the selection.", () => this.select(this.current.i, this.current.j)));
    }
  }

  #explain(run, answer) {
    const { i, j, h, g, step, heuristics, remaining, history } = answer;
    const row = (swatch, text, value) => el("tr", {}, el("td", {}, swatch && el(`span.dot.${swatch}`), text), el("td.number", {}, value));
    const values = [...Object.entries(heuristics).map(([name, value]) => [name.toUpperCase(), value, name === run.heuristic]), ["True", remaining, false]];
    const links = history.event.filter((event) => run.events.kind[event] <= Kind.SKIP);
    const link = (event) => button(`${HAPPENED[run.events.kind[event]]} at ${event + 1}`, "Go to that step", () => this.seek(event + 1), event < step ? "chip" : "chip.later");
    return [
      el("h3", {}, `State ${place(i, j)}`, button("Clear", "Drop the selection (Esc)", () => this.select(), "link")),
      el("table.sum", { "data-testid": "h-sum" }, terms(run, answer).map((part) => row(...part)), el("tfoot", {}, row(null, "h", pretty(h)))),
      el("dl.counts.four", { "data-testid": "heuristics" }, values.map(([name, value, chosen]) =>
        el(chosen ? "div.chosen" : "div", { title: name === "True" ? trueHint(value) : `${name} here, after the same prunes` }, el("dd", {}, value === null ? "?" : pretty(value)), el("dt", {}, name === "True" ? name : term(name.toLowerCase(), name))))),
      remaining !== null && h > remaining && el("p.hint", {}, run.own ? `h overestimates here by ${pretty(h - remaining)}.` : `Pruning has made h overestimate here by ${pretty(h - remaining)}. That is safe: the matches that went were already reached by their best paths, and h stays a lower bound beyond them.`),
      working(run, answer.chain),
      el("p", { "data-testid": "way-back" }, run.passes ? `${stateInPass(run, step, i, j)}.` : g === null ? "The search has no path to this state." : [el("span.dot.way"), `Reached at cost g = ${pretty(g)}, so f = ${pretty(g + h)}.`]),
      links.length > 0 && !run.passes && el("p.chips", { "data-testid": "history" }, Array.from(links.slice(0, MOST_LINKS), link), links.length > MOST_LINKS && `and ${links.length - MOST_LINKS} more`),
    ];
  }
}

const trueHint = (value) => (value === null ? "Too costly to compute on a pair this long" : "The true edit distance from here to the target");

/** The terms of h, as [swatch, words, value]. */
function terms(run, { chain, h }) {
  if (run.own) return [[null, run.label, pretty(h)]];
  if (run.heuristic === "none") return [[null, "Dijkstra makes no estimate", "0"]];
  const total = (values) => values.reduce((sum, value) => sum + value, 0);
  if (run.heuristic === "gap") return [["missed", "Indels to the target's diagonal", pretty(h)]];
  const { r } = run.options;
  const nearly = total(chain.match.map((row) => (row < 0 ? 0 : run.matches.cost[row])));
  const [exact, missed, gaps] = [chain.match.length - 1 - nearly, total(chain.seeds), total(chain.gap)];
  const beyond = total(chain.cost) - r * missed;
  return [
    ["matched", `${plural(exact, "seed")} matched exactly`, "0"],
    r === 2 && ["nearly", `${plural(nearly, "seed")} matched with one edit`, `+${pretty(nearly)}`],
    ["missed", `${plural(missed, "seed")} missed, at ${r} each`, `+${pretty(r * missed)}`],
    gaps > 0 && ["gap", beyond ? `A gap of ${pretty(gaps)}, beyond those seeds` : `Gaps of ${pretty(gaps)}, within those seeds' cost`, beyond ? `+${pretty(beyond)}` : "0"],
  ].filter(Boolean);
}

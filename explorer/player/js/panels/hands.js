// @ts-check
// The tools of "Why this h": drag the state, prune matches by hand, or build a chain.
import { button, el, fill, setText } from "../dom.js";
import { hasHandsOn, matchName } from "../model/hands.js";
import { standingAt } from "../model/standing.js";
import { plural } from "../numbers.js";

const TOOLS = {
  drag: ["Move the state", "Drag the square, or press Shift and an arrow"],
  prune: ["Prune", "Click a match to remove it or bring it back"],
  chain: ["Build a chain", "Click matches to link them up to the target"],
};

export class HandsView {
  /** @type {any} the run whose matches the menu lists */
  #listed = null;

  /**
   * @param {import("../model/hands.js").Hands} hands
   * @param {{seek: (step: number) => void, search?: (() => void) | null}} actions
   */
  constructor(hands, { seek, search }) {
    this.hands = hands;
    this.seek = seek;
    this.tools = Object.entries(TOOLS).map(([tool, [name, hint]]) =>
      Object.assign(
        button(name, hint, () => hands.change(() => hands.use(tool))),
        { value: tool },
      ),
    );
    this.switcher = el(".segments", { role: "group", "aria-label": "Hands on" }, this.tools);
    this.message = el("p.hint", { role: "status", "data-testid": "hands-message" });
    const aim = () => hands.aim(Number(this.list.value));
    const act = () => hands.touch(Number(this.list.value));
    this.list = el("select", {
      "aria-label": "Match",
      title: "Choose a match with the arrows, and press Enter",
      onchange: aim,
      onfocus: aim,
      onblur: () => hands.aim(null),
      onkeydown: (/** @type {KeyboardEvent} */ event) =>
        event.key === "Enter" && [event.preventDefault(), act()],
    });
    this.act = button("", "The same as a click on this match", act);
    this.picker = el(".picker", {}, el("label", {}, "Match", this.list), this.act);
    this.search =
      search &&
      button(
        "Search with this h",
        "Run A* from the start, without the matches that you pruned",
        search,
        "plain.call",
      );
    this.restore = button(
      "Bring all back",
      "Undo all that you pruned",
      () => hands.change(() => (hands.pruned = [])),
      "link",
    );
    this.best = button("Show the best", "Draw the best chain in place of yours", () =>
      hands.change(() => (hands.showsBest = !hands.showsBest)),
    );
    this.clear = button(
      "Start again",
      "Take every match out of your chain",
      () => hands.change(() => (hands.picked = [])),
      "link",
    );
    this.actions = el(".hand-actions", {}, this.search, this.restore, this.best, this.clear);
  }

  /**
   * @param {any} run
   * @param {number} step
   * @param {boolean} inspecting
   */
  show(run, step, inspecting) {
    const { hands } = this;
    const { tool, refusal, pruned } = hands;
    const usable = inspecting && hasHandsOn(run);
    this.switcher.hidden = !usable;
    this.message.hidden = !inspecting || !run.small || Boolean(run.table);
    this.picker.hidden = !usable || tool === "drag" || !run.matches.i.length;
    this.restore.hidden = !pruned.length || (usable && tool === "chain");
    if (this.search) this.search.hidden = this.restore.hidden || !run.records.queue;
    this.best.hidden = !usable || tool !== "chain";
    this.best.ariaPressed = String(hands.showsBest);
    this.clear.hidden = this.best.hidden || !hands.picked.length;
    for (const each of this.tools) each.ariaPressed = String(each.value === tool);

    this.message.classList.toggle("refusal", Boolean(refusal));
    const back =
      refusal?.step !== undefined &&
      button(
        "Go back to before that",
        "Step back to where this match still stands",
        () => this.seek(refusal.step ?? 0),
        "link",
      );
    const count =
      pruned.length && tool === "prune"
        ? `You pruned ${plural(standingAt(run, step, pruned).prunedByHand.size, "match", "matches")}. Click again to undo.`
        : "";
    const text = refusal?.reason ?? (count || `${TOOLS[/** @type {keyof TOOLS} */ (tool)][1]}.`);
    if (this.message.firstChild?.textContent !== text)
      fill(this.message, text, back && [" ", back]);
    if (this.picker.hidden) return;

    if (this.#listed !== run) {
      const option = (/** @type {number} */ _, /** @type {number} */ matchIndex) =>
        el(
          "option",
          { value: matchIndex },
          `${matchName(run, matchIndex)}${run.matches.cost[matchIndex] ? `, inexact, to row ${run.matches.j_end[matchIndex]}` : ""}`,
        );
      fill(this.list, Array.from(run.matches.i, option));
    }
    this.#listed = run;
    if (hands.aimed !== null) this.list.value = hands.aimed;
    setText(this.act, hands.verbFor(Number(this.list.value)));
  }
}

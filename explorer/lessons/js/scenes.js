// @ts-check
// The right of a lesson: one scene at a time, as grids or as a decision graph.
import { GraphDrawing } from "../../find/js/graph-drawing.js";
import { describeNode } from "../../find/js/graph-text.js";
import { Legend } from "../../player/js/controls/legend.js";
import { Timeline } from "../../player/js/controls/timeline.js";
import { Transport } from "../../player/js/controls/transport.js";
import { zoomControls } from "../../player/js/controls/zoom.js";
import { button, el, fill } from "../../player/js/dom.js";
import { defaultLook } from "../../player/js/grid/picture.js";
import { Cursor } from "../../player/js/model/cursor.js";
import { explainCell } from "../../player/js/model/explain.js";
import { Hands } from "../../player/js/model/hands.js";
import { distanceBadge, StepCard } from "../../player/js/panels/summary.js";
import { WhyView } from "../../player/js/panels/why.js";
import { working } from "../../player/js/panels/working.js";
import { CLOCKS, Panes } from "../../player/js/panes.js";

/** @typedef {{scene: number, pane: number, action: string, step: number, cell?: number[] | null}} Moment */

export class Scenes {
  cursor = new Cursor();
  look = defaultLook();
  usualLook = defaultLook();
  /** @type {any[]} */
  all = [];
  /** @type {number | null} the one on show */
  index = null;
  /** @type {number[] | null} the cell whose h is explained */
  selected = null;
  /** @type {{time: number, question?: any, explains?: boolean} | null} what a button or a question has set up */
  held = null;
  hands = new Hands(this);
  onChange = () => {};
  #request = {};
  /** @type {Map<any, {key: string, answer: any}>} */
  #explained = new Map();

  /** @param {any} host */
  constructor(host) {
    const { cursor } = this;
    const seek = (/** @type {number} */ step) => cursor.seek(step);
    const select = (/** @type {number[]} */ ...cell) => this.select(...cell);
    this.host = host;
    /** @type {any} */
    this.colours = null;
    this.panes = /** @type {any} */ (
      new Panes(
        this,
        /** @type {any} */ ({ extras: this.#extras.bind(this), onPick: this.#pick.bind(this) }),
      )
    );
    this.viewport = this.panes.viewport;
    this.graph = new GraphDrawing((/** @type {number} */ node) => seek(node + 1));
    this.transport = new Transport(cursor, { single: false });
    this.timeline = new Timeline(cursor);
    this.legend = new Legend(this.look, () => this.refresh());
    this.zoom = zoomControls(this.viewport);
    this.distance = distanceBadge();
    // The h of the start is often what a question asks for.
    this.card = Object.assign(new StepCard(seek), { discreet: true });
    this.why = new WhyView(/** @type {any} */ ({ seek, select }), this.hands);
    this.why.element.classList.add("panel");
    this.node = el(".verdict");
    this.workings = el(".workings");
    this.tabs = el(".segments", { role: "group", "aria-label": "Scenes" });
    this.beside = el(
      ".beside",
      {},
      this.card.element,
      this.panes.story,
      this.node,
      this.why.element,
      this.legend.element,
    );
    this.show = el(".show", {}, this.panes.element, this.graph.element, this.workings, this.beside);
    this.transport.position.before(this.zoom.element);
    this.element = el(".replay", {}, this.show, this.transport.element, this.timeline.element);
    cursor.watch(() => {
      if (this.held && this.held.time !== cursor.step) {
        if (this.held.explains) this.selected = null;
        this.held = null;
      }
      this.refresh();
    });
  }

  get scene() {
    return this.all[this.index ?? -1];
  }

  /** @param {any[]} scenes */
  load(scenes) {
    Object.assign(this, { all: scenes, index: null, held: null, selected: null });
    const tabs = scenes.map(({ title }, index) =>
      button(title, "Show this scene", () => this.open(index)),
    );
    fill(this.tabs, scenes.length > 1 && tabs);
  }

  /**
   * Return whether it was opened, and not overtaken by another.
   * @param {number} index
   * @param {number | null} step
   */
  async open(index, step = null) {
    const [scene, request] = [this.all[index], {}];
    this.#request = request;
    const panes = scene.graph ? [] : await this.panes.fetch(scene.panes);
    if (!panes || request !== this.#request) return false;
    Object.assign(this, { index, held: null, selected: null });
    this.#explained.clear();
    this.hands.reset();
    for (const look of [this.look, this.usualLook]) {
      Object.assign(look, defaultLook(), { byOrder: scene.byOrder });
      for (const part of scene.hide) look.show[part] = false;
    }
    const runs = panes.map((/** @type {any} */ pane) => pane.run);
    this.element.classList.toggle("single", runs.length < 2);
    this.graph.element.hidden = this.node.hidden = !scene.graph;
    for (const part of [this.panes, this.zoom, this.distance])
      part.element.hidden = Boolean(scene.graph);
    this.transport.setRun(runs.length === 1 ? runs[0] : null);
    [...this.tabs.children].forEach((tab, other) => {
      tab.setAttribute("aria-pressed", String(other === index));
    });
    if (scene.graph) this.graph.load(scene.graph.nodes);
    else {
      this.panes.clock = runs.length > 1 ? CLOCKS.work : CLOCKS.events;
      this.panes.show(panes, false);
      this.legend.show(runs, ["track", ...scene.hide, ...(runs.length > 1 ? ["change"] : [])]);
      this.distance.show(runs[0]);
    }
    const total = scene.graph ? scene.graph.nodes.length : this.panes.length;
    // Without matches to look at, or when the shape is the point, the finished picture says more.
    const finished = scene.byOrder || !runs.some((/** @type {any} */ run) => run.seeded);
    this.cursor.reset(total, step ?? (finished ? total : 0));
    this.cursor.speed = Math.max(2, Math.round(total / 12));
    this.cursor.seek(this.cursor.step);
    if (step === null && scene.opens) await this.go(scene.opens);
    return true;
  }

  /**
   * @param {Moment} moment
   * @param {any} [question] that is asked or answered at it
   */
  async go(moment, question) {
    this.#request = {};
    if (moment.scene !== this.index && !(await this.open(moment.scene, 0))) return;
    const racing = this.scene.panes.length > 1;
    const reached = racing ? this.panes.panes[moment.pane].run.work(moment.step) : moment.step;
    const time = moment.action === "end" ? this.cursor.total : reached;
    // The text speaks of the search's own prunes.
    this.hands.reset();
    this.selected = question ? null : (moment.cell ?? null);
    this.held = { time, question, explains: Boolean(this.selected) };
    this.cursor.seek(time);
    if (moment.action === "play") this.cursor.play();
  }

  /** @param {number[]} cell nothing, to drop the selection */
  select(...cell) {
    this.selected = cell.length ? cell : null;
    if (!cell.length) this.hands.use("drag");
    if (this.held) this.held.explains = false;
    this.refresh();
  }

  refresh() {
    const { scene, cursor } = this;
    if (!scene) return;
    const question = this.held?.question;
    const panes = scene.graph ? [] : this.panes.panes;
    const answers = panes.map((/** @type {any} */ pane) => this.#explain(pane));
    const single = panes.length === 1;
    this.element.classList.toggle("asking", Boolean(question && !question.response));
    this.card.element.hidden = !single || Boolean(answers[0]);
    this.card.text.dataset.testid = single ? "sentence" : "";
    this.panes.story.hidden = panes.length < 2;
    this.why.element.hidden = !single || !answers[0];
    this.legend.element.hidden = !panes.length || answers.some(Boolean);
    this.workings.hidden = single || !answers.some(Boolean);
    if (scene.graph) {
      this.graph.show(cursor.step);
      fill(this.node, describeNode(scene.graph, scene.graph.nodes[cursor.step - 1]));
    } else if (single) {
      const { run } = panes[0];
      this.card.show(run, cursor.step, cursor.playing);
      const { step, playing } = cursor;
      this.hands.follow(run, step, answers[0]);
      if (answers[0])
        this.why.show({ run, step, playing, selected: this.selected, answer: answers[0] });
    } else {
      const table = (/** @type {any} */ answer, /** @type {number} */ at) =>
        el("div", {}, answer?.chain && working(panes[at].run, answer.chain));
      fill(this.workings, answers.map(table));
    }
    if (!scene.graph) this.panes.refresh();
    this.onChange();
  }

  /** @param {any} pane */
  #explain(pane) {
    const { selected } = this;
    if (!selected || this.cursor.playing || !this.why.suits(pane.run)) return null;
    const step = this.panes.stepOf(pane);
    const key = `${selected} ${step} ${this.hands.pruned}`;
    if (this.#explained.get(pane)?.key !== key) {
      this.#explained.set(pane, {
        key,
        answer: explainCell(pane.run, step, selected[0], selected[1], this.hands.pruned),
      });
    }
    return this.#explained.get(pane)?.answer;
  }

  /** What to add to a pane's scene. @param {any} pane */
  #extras(pane) {
    const answer = this.#explain(pane);
    const byHand = {
      ...this.hands.overlay(pane.run, this.panes.stepOf(pane), answer),
      scrubbed: this.cursor.scrubbed,
    };
    if (answer) return { ...byHand, selected: this.selected, inspecting: true, h: answer.h };
    const question = this.held?.question;
    if (!question) return byHand;
    const { overlay, asked } = question;
    return pane === this.panes.panes[asked.at.pane] ? overlay : { veil: overlay.veil };
  }

  /**
   * @param {number} i
   * @param {number} j
   */
  #pick(i, j) {
    const question = this.held?.question;
    if (question?.picksCells && !question.response?.right) question.pick(i, j);
    else if (!question || question.response) this.select(i, j);
  }
}

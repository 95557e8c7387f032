// Several runs of one pair side by side, with one zoom and one cursor.
import { el, fill, iconButton, setText } from "./dom.js";
import { Grid } from "./grid/grid.js";
import { projectionOf } from "./grid/projection.js";
import { MARGINS, Viewport } from "./grid/viewport.js";
import { Run } from "./model/run.js";
import { pretty } from "./numbers.js";
import { raceSentence } from "./panels/race.js";

/** What one step of the cursor is: how many there are, and which event each run has come to. */
export const CLOCKS = {
  events: { length: (run) => run.total, stepOf: (run, time) => time },
  work: { length: (run) => run.work(run.total), stepOf: (run, time) => run.stepAtWork(time) },
  columns: { length: (run) => run.n + 1, stepOf: (run, time) => (time > run.n ? run.total : run.stepAtColumn(time - 1)) },
};

export class Panes {
  viewport = new Viewport();
  element = el(".panes");
  story = el("p.race");
  panes = [];
  enlarged = null; // the one pane that is shown, if not all are
  clock = CLOCKS.work;
  #runs = new Map();
  #views = [];

  /** `decorate(pane, index)` returns what stands for a pane's title, and `extras(pane)` more for its scene. */
  constructor(page, { decorate = (pane) => pane.title, extras = () => ({}), onPick } = {}) {
    Object.assign(this, { page, decorate, extras, onPick });
    page.cursor.watch(() => this.refresh());
  }

  /** Give each pane its `run`, fetching those that are not here yet. Return null if one is gone. */
  async fetch(panes) {
    const runs = await Promise.all(panes.map(async ({ key }) => {
      if (this.#runs.has(key)) return this.#runs.get(key);
      const payload = await this.page.host.ask({ type: "payload", key });
      return payload && new Run(payload);
    }));
    if (runs.includes(null)) return null;
    this.#runs = new Map(panes.map(({ key }, index) => [key, runs[index]]));
    return panes.map((pane, index) => ({ ...pane, run: runs[index] }));
  }

  show(panes, keepZoom) {
    this.panes = panes;
    if (!keepZoom || this.enlarged >= panes.length) this.enlarged = null;
    this.viewport.frame(projectionOf(panes[0].run, "grid"), keepZoom);
    this.layOut();
  }

  /** One grid for each pane or, given two of them, one grid of their difference. */
  layOut(difference = null) {
    const { page, viewport } = this;
    for (const view of this.#views) view.grid.dispose();
    const shown = difference ? [difference[0]] : this.panes.filter((_, index) => [null, index].includes(this.enlarged));
    viewport.margin = shown.length > 2 || shown[0].run.n > 100 ? MARGINS.tight : MARGINS.roomy;
    this.#views = shown.map((pane) => {
      const index = this.panes.indexOf(pane);
      const scene = () => ({
        run: pane.run, step: this.stepOf(pane), look: page.look, colours: page.colours, calm: !page.cursor.playing && shown.length === 1,
        other: difference && { run: difference[1].run, step: this.stepOf(difference[1]) },
        ...this.extras(pane),
      });
      const grid = new Grid(viewport, { name: difference ? "The difference of two runs" : `The grid of ${pane.title}`, scene, onPick: this.onPick, onDrawn: () => page.legend.fitTo(viewport) });
      const count = el("span.count", { "data-testid": "pane-count" });
      const [name, hint] = this.enlarged === null ? [`Enlarge pane ${index + 1}`, `Show only this one (${index + 1})`] : ["Show all panes", "Show them all again (0)"];
      const enlarge = this.panes.length > 1 && iconButton(name, "fit", hint, () => this.enlarge(index));
      const header = !difference && el("header", {}, el(".title", {}, this.decorate(pane, index), enlarge), count);
      return { pane, grid, count, element: el("section.pane", {}, header, grid.element) };
    });
    const { n, m } = shown[0].run;
    this.element.dataset.panes = shown.length;
    this.element.style.setProperty("--panes", shown.length);
    this.element.style.setProperty("--shape", Math.max((m + 1) / (n + 1), 0.6));
    fill(this.element, this.#views.map((view) => view.element));
    this.refresh();
  }

  /** Show only this pane or, if that is so already, all of them. */
  enlarge(index) {
    this.enlarged = this.enlarged === index ? null : index;
    this.layOut();
  }

  get keys() {
    return Object.fromEntries([null, ...this.panes.keys()].map((index, key) => [key, () => this.panes.length > 1 && this.enlarge(index)]));
  }

  get length() {
    return Math.max(0, ...this.panes.map(({ run }) => this.clock.length(run)));
  }

  stepOf({ run }) {
    const { step, total } = this.page.cursor;
    return step === total ? run.total : Math.min(this.clock.stepOf(run, step), run.total);
  }

  refresh() {
    const moments = this.#views.map(({ pane }) => [pane.run, this.stepOf(pane)]);
    this.page.legend?.showAt(moments);
    this.story.dataset.testid = this.story.hidden ? "" : "sentence";
    if (moments.length) setText(this.story, raceSentence(this.#views.length > 1 || this.enlarged !== null ? this.#views.map(({ pane }) => pane) : this.panes, (pane) => this.stepOf(pane)));
    for (const { pane, grid, count } of this.#views) {
      const step = this.stepOf(pane);
      const outcome = step < pane.run.total ? "" : pane.run.stopped ? "out of budget" : pane.run.cost > pane.run.distance ? `cost ${pane.run.cost}, not ${pane.run.distance}` : "done";
      const { h } = this.extras(pane);
      setText(count, h === undefined ? `${pretty(pane.run.work(step))} states${outcome && `, ${outcome}`}` : `h = ${h}`);
      count.dataset.outcome = h === undefined ? outcome : "h";
      grid.redraw();
    }
  }
}

// The Compare page: a race of two to four runs, their difference, and the matrix.
import { addTask } from "../../app/js/task.js";
import { searchSwitches } from "../../player/js/controls/clicker.js";
import { downloadMenu } from "../../player/js/controls/downloads.js";
import { Legend } from "../../player/js/controls/legend.js";
import { Status } from "../../player/js/controls/status.js";
import { Timeline } from "../../player/js/controls/timeline.js";
import { Transport } from "../../player/js/controls/transport.js";
import { zoomControls } from "../../player/js/controls/zoom.js";
import { button, choice, el, fill, iconButton, unitOf } from "../../player/js/dom.js";
import { defaultLook } from "../../player/js/grid/picture.js";
import { Cursor } from "../../player/js/model/cursor.js";
import { GAP, largestSquares, marginFor, suitableLook, suitableProjection } from "./arrangement.js";
import { showComparison } from "./comparison.js";
import { ComparedPanes, differInCosts } from "./costs.js";
import { matrixFigure, raceFigure } from "./figures.js";
import { Matrix } from "./matrix.js";
import { addRaceClicker } from "./race-clicker.js";
import { distanceBadge } from "../../player/js/panels/summary.js";
import { connect } from "../../player/js/host.js";
import { CLOCKS } from "../../player/js/panes.js";
import { addPresenting } from "../../player/js/presenting.js";
import { ViewInAddress } from "../../player/js/view-in-address.js";

const VIEWS = {
  panes: ["Side by side", "Race the runs with one player"],
  difference: ["Difference", "Which states one run expands, the other, or both"],
  matrix: ["Matrix", "Every heuristic, with and without pruning and DT"],
};
const RACES = { work: "work done", time: "measured time", columns: "progress along A" };
const SHAPES = { grid: "Squares", flat: "Flat strips" };
const MOST_PANES = 4;

class ComparePage {
  cursor = new Cursor();
  look = defaultLook();
  usualLook = defaultLook();
  projections = SHAPES;
  compared = [0, 1];
  #chosenShape = null; // by the visitor, for this pair

  constructor(host, model) {
    const { cursor } = this;
    Object.assign(this, { host, model });
    this.panes = new ComparedPanes(this, {
      decorate: (pane, index) => this.#title(pane, index),
      extras: (pane, step) => this.#extras(pane, step),
      arrange: (runs) => this.#arrange(runs),
    });
    this.viewport = this.panes.viewport;
    this.viewport.watch(() => this.#keepAxes());
    new ResizeObserver(() => this.panes.shown.length && this.#arrange(this.#shownRuns)).observe(this.panes.element);
    this.view = new ViewInAddress(this);
    this.matrix = new Matrix(host, model.heuristics);
    this.status = new Status(() => host.send({ type: "cancel" }));
    this.transport = new Transport(cursor, { single: false });
    this.timeline = new Timeline(cursor);
    this.legend = new Legend(this.look, () => this.refresh());
    this.zoom = zoomControls(this.panes.viewport);
    this.distance = distanceBadge();
    this.table = el("table.comparison", { "aria-label": "The finished runs" });
    this.key = el(".legend");
    this.views = Object.entries(VIEWS).map(([view, [name, hint]]) => Object.assign(button(name, hint, () => (model.view = view)), { value: view }));
    this.presets = model.presets.map(([key, name, hint]) => Object.assign(button(name, hint, () => host.send({ type: "preset", key })), { value: key }));
    this.clock = choice("Line up by", "What the runs have in common at each step: the states computed, the processor time used, or the letter of A reached", RACES, (clock) => (model.clock = clock));
    this.shape = choice("Shape", "The whole grid, or position along A against offset from the diagonal", SHAPES, (name) => {
      this.look.projection = name;
      this.reframe();
      this.view.report();
    });
    this.add = button("Add pane", "Compare one more run", () => host.send({ type: "add" }));
    this.transport.position.before(this.clock.element, this.shape.element, this.zoom.element);
    this.replay = el(".replay", {}, el(".outcome", {}, this.panes.story, this.distance.element), this.panes.element, this.legend.element, this.key, this.transport.element, this.timeline.element, this.table);
    this.element = el(".player.compare", {},
      el(".toolbar", {},
        el(".segments", { role: "group", "aria-label": "View" }, this.views),
        el(".presets", { role: "group", "aria-label": "Presets" }, this.presets),
        this.add, downloadMenu(() => this.#figureMaker()).element),
      el(".stage", {}, this.status.notices, this.replay, this.matrix.element, this.status.busy));
    this.presenting = addPresenting(this.element, (on) => {
      this.legend.setPassive(on);
      this.refresh();
    }, () => this.clicker.begin());
    this.add.after(this.presenting.button);
    this.clicker = addRaceClicker(this);
  }

  refresh() {
    this.panes.refresh();
    this.clicker.refresh();
    this.view.report();
  }

  get keys() {
    return { ...this.transport.keys, ...this.zoom.keys, ...this.panes.keys, ...this.presenting.keys, ...this.clicker.keys };
  }

  get notices() {
    return this.panes.panes.flatMap(({ run, title }) => [
      ...run.notices.map(([text, kind]) => {
        if (kind === "better_fit") return `${text} To fit the pair, open “Swap, cut, flip” in the sidebar.`;
        return kind === "fallback" ? `${title}: ${text}` : text;
      }),
      ...(run.stopped && run.distance === null ? [`${title} reached its budget. ${run.stopped}`] : []),
    ]);
  }

  setColours(colours) {
    this.colours = colours;
    this.timeline.show(null, colours);
    this.matrix.setColours(colours);
    this.panes.refresh();
  }

  async load(content) {
    if (!content?.panes) return;
    const panes = await this.panes.fetch(content.panes);
    if (!panes || content.serial !== this.model.content.serial) return;
    const runs = panes.map(({ run }) => run);
    // After a visit to another page this view is new, and has no place to keep.
    const step = content.step ?? (this.content ? null : -1);
    const fresh = step !== null;
    if (fresh) this.#chosenShape = null;
    this.#suit(runs, fresh, differInCosts(panes));
    this.usualLook.projection = suitableProjection(runs);
    const projection = this.#chosenShape ?? this.usualLook.projection;
    const keepsZoom = !fresh && projection === this.look.projection;
    this.look.projection = projection;
    this.content = content;
    this.panes.show(panes, keepsZoom);
    const solved = panes.find(({ run }) => run.distance !== null) ?? panes[0];
    this.distance.show(solved.run);
    this.distance.element.hidden = differInCosts(panes);
    showComparison(this.table, panes);
    this.legend.show(runs, ["change", "track", "costs", "seeds"]);
    this.add.disabled = panes.length >= MOST_PANES;
    for (const each of this.presets) each.setAttribute("aria-pressed", each.value === content.preset);
    if (this.compared.some((index) => index >= panes.length)) this.compared = [0, 1];
    this.setClock(step);
    this.showView();
    this.clicker.open(step);
    const preset = this.presets.find(({ value }) => value === content.preset)?.textContent ?? "your own";
    this.clicker.offer([...searchSwitches(runs, true), { key: "n", name: "preset", label: `Preset: ${preset}`, hint: "Go on to the next preset (N; Shift+N goes back)" }]);
    this.view.restore();
    this.moreNotices = this.view.notices;
    this.showNotices();
  }

  /** Show the panes in the projection of `look`. If that is not the usual one, keep it for this pair. */
  reframe() {
    const { projection } = this.look;
    this.#chosenShape = projection === this.usualLook.projection ? null : projection;
    this.panes.show(this.panes.panes, false);
    this.showView();
  }

  setClock(step = null) {
    const untimed = this.panes.panes.some(({ seconds }) => seconds === null) && "a run did not finish";
    const name = untimed && this.model.clock === "time" ? "work" : this.model.clock;
    this.clock.forbid("time", untimed);
    this.clock.select.value = name;
    this.panes.clock = CLOCKS[name];
    const { length } = this.panes;
    this.cursor.reset(length, step);
  }

  showView() {
    const { view } = this.model;
    const { panes } = this.panes;
    for (const tab of this.views) tab.setAttribute("aria-pressed", tab.value === view);
    this.replay.hidden = view === "matrix";
    this.matrix.element.hidden = view !== "matrix";
    this.legend.element.hidden = view !== "panes";
    this.key.hidden = view !== "difference";
    if (!panes.length) return;
    if (view === "matrix") return this.matrix.show(this.content.matrix);
    this.panes.layOut(view === "difference" ? this.compared.map((index) => panes[index]) : null);
    const titles = Object.fromEntries(panes.map(({ title }, index) => [index, title]));
    const pickers = ["First run", "Second run"].map((name, side) => {
      const picker = choice(name, "One of the two runs whose states are compared", titles, (index) => {
        this.compared[side] = Number(index);
        this.showView();
        this.view.report();
      });
      picker.select.value = this.compared[side];
      return el(".entry", {}, el(`span.swatch.${side ? "second" : "first"}`), "Only", picker.select);
    });
    fill(this.key, pickers, el(".entry", {}, el("span.swatch.both"), "Both"));
  }

  async #figureMaker() {
    if (!this.panes.panes.length) return null;
    if (this.model.view !== "matrix") return (newCanvas) => raceFigure(this, newCanvas);
    return (await this.matrix.show(this.content.matrix)) && (() => matrixFigure(this));
  }

  /** Take on the layers that suit these runs. Unless they are `fresh`, the visitor's switches stay. */
  #suit(runs, fresh, comparesPaths) {
    const { look, usualLook } = this;
    const { show, byOrder } = suitableLook(runs, comparesPaths);
    for (const layer of Object.keys(show)) if (fresh || look.show[layer] === usualLook.show[layer]) look.show[layer] = show[layer];
    if (fresh || look.byOrder === usualLook.byOrder) look.byOrder = byOrder;
    Object.assign(usualLook, { show, byOrder });
  }

  /** A click marks what its sentence is about. Then, or at the end, the current event needs no ring. */
  #extras(pane, step) {
    const { look } = this;
    const { stop } = this.clicker;
    const notes = (stop?.pane === pane || this.panes.difference) && stop?.notes;
    return step < pane.run.total && !notes ? {} : { notes, look: { ...look, show: { ...look.show, current: false } } };
  }

  get #shownRuns() {
    return this.panes.shown.map(({ run }) => run);
  }

  /** Size the panes to fill their room, and return the margin of their grids. */
  #arrange(runs) {
    const { element } = this.panes;
    const { projection } = this.look;
    const unit = unitOf(element) || 1;
    const header = runs.length > 2 ? 62 : 36; // as in compare.css
    const room = { width: element.clientWidth / unit, height: element.clientHeight / unit, header, margin: marginFor(runs, projection, false) };
    const { columns, width, height } = largestSquares(runs, room);
    this.shape.select.value = projection;
    element.dataset.shape = projection === "flat" ? "strips" : runs.length > 1 ? "squares" : "single";
    const sizes = { "--columns": columns, "--width": `${width * unit}px`, "--height": `${(height + header) * unit}px`, "--gap": `${GAP * unit}px` };
    for (const [name, value] of Object.entries(sizes)) element.style.setProperty(name, value);
    return marginFor(runs, projection, !this.viewport.fitted);
  }

  /** Zooming may bring axes or take them away, at the cost of the plot. */
  #keepAxes() {
    const { viewport } = this;
    if (!this.panes.shown.length) return;
    const [before, margin] = [viewport.margin, marginFor(this.#shownRuns, this.look.projection, !viewport.fitted)];
    if (margin === before) return;
    viewport.margin = margin;
    const gained = (one, other) => before[one] + before[other] - margin[one] - margin[other];
    viewport.resize(viewport.u.pixels + gained("left", "right"), viewport.v.pixels + gained("top", "bottom"));
  }

  #title(pane, index) {
    const send = (type) => () => this.host.send({ type, index });
    const title = button(pane.title, "Change this pane's options in the sidebar", send("select"), "name");
    title.setAttribute("aria-pressed", index === this.model.selected);
    return [
      title,
      iconButton(`Open pane ${index + 1} in Explore`, "open", "Open this run in Explore", send("explore")),
      this.panes.panes.length > 2 && iconButton(`Remove pane ${index + 1}`, "close", "Remove this pane", send("remove")),
    ];
  }
}

export function render({ model }) {
  const page = connect(model, (host) => new ComparePage(host, model));
  addTask(page.element.firstChild);
  page.follows("content", (content) => page.load(content));
  page.follows("view", () => page.showView());
  model.on("clock", () => page.setClock());
  model.on("selected", () => page.showView());
  return page.element;
}

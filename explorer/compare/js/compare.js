// The Compare page: a race of two to four runs, their difference, and the matrix.
import { addTask } from "../../app/js/task.js";
import { Legend } from "../../player/js/controls/legend.js";
import { Status } from "../../player/js/controls/status.js";
import { Timeline } from "../../player/js/controls/timeline.js";
import { Transport } from "../../player/js/controls/transport.js";
import { zoomControls } from "../../player/js/controls/zoom.js";
import { button, choice, el, fill, iconButton } from "../../player/js/dom.js";
import { defaultLook } from "../../player/js/grid/picture.js";
import { Cursor } from "../../player/js/model/cursor.js";
import { showComparison } from "./comparison.js";
import { Matrix } from "./matrix.js";
import { distanceBadge } from "../../player/js/panels/summary.js";
import { connect } from "../../player/js/host.js";
import { CLOCKS, Panes } from "../../player/js/panes.js";
import { addPresenting } from "../../player/js/presenting.js";
import { ViewInAddress } from "../../player/js/view-in-address.js";

const VIEWS = {
  panes: ["Side by side", "Race the runs with one player"],
  difference: ["Difference", "Which states one run expands, the other, or both"],
  matrix: ["Matrix", "Every heuristic, with and without pruning and DT"],
};
const ALIGNMENTS = { work: "work done", columns: "progress along A" };
const MOST_PANES = 4;

class ComparePage {
  cursor = new Cursor();
  look = { ...defaultLook(), byOrder: true };
  compared = [0, 1];

  constructor(host, model) {
    const { cursor } = this;
    Object.assign(this, { host, model });
    Object.assign(this.look.show, { layers: false, contours: false, costs: false, seeds: false });
    this.usualLook = structuredClone(this.look);
    this.panes = new Panes(this, { decorate: (pane, index) => this.#title(pane, index) });
    this.viewport = this.panes.viewport;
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
    this.clock = choice("Line up by", "What one step is: a state computed by each run, or a letter of A", ALIGNMENTS, (clock) => (model.clock = clock));
    this.add = button("Add pane", "Compare one more run", () => host.send({ type: "add" }));
    this.transport.position.before(this.clock.element, this.zoom.element);
    this.replay = el(".replay", {}, this.panes.element, this.panes.story, this.legend.element, this.key, this.transport.element, this.timeline.element, this.table);
    this.element = el(".player.compare", {},
      el(".toolbar", {},
        el(".segments", { role: "group", "aria-label": "View" }, this.views),
        el(".presets", { role: "group", "aria-label": "Presets" }, this.presets),
        this.add, this.distance.element),
      el(".stage", {}, this.status.notices, this.replay, this.matrix.element, this.status.busy));
    this.presenting = addPresenting(this.element, (on) => {
      this.legend.setPassive(on);
      this.refresh();
    });
    this.add.after(this.presenting.button);
  }

  refresh() {
    this.panes.refresh();
    this.view.report();
  }

  get keys() {
    return { ...this.transport.keys, ...this.zoom.keys, ...this.panes.keys, ...this.presenting.keys };
  }

  get notices() {
    return this.panes.panes.flatMap(({ run, title }) => [
      ...run.notices.map((text) => (run.stopped && text.includes(run.stopped) ? `${title}: ${text}` : text)),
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
    this.content = content;
    this.panes.show(panes, content.step === null);
    const solved = panes.find(({ run }) => run.distance !== null) ?? panes[0];
    this.distance.show(solved.run);
    showComparison(this.table, panes, solved.run.distance);
    this.legend.show(panes.map(({ run }) => run), ["change", "track", "costs", "seeds"]);
    this.add.disabled = panes.length >= MOST_PANES;
    for (const preset of this.presets) preset.setAttribute("aria-pressed", preset.value === content.preset);
    if (this.compared.some((index) => index >= panes.length)) this.compared = [0, 1];
    this.setClock(content.step);
    this.showView();
    this.view.restore();
    this.moreNotices = this.view.notices;
    this.showNotices();
  }

  setClock(step = null) {
    this.clock.select.value = this.model.clock;
    this.panes.clock = CLOCKS[this.model.clock];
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
      });
      picker.select.value = this.compared[side];
      return el(".entry", {}, el(`span.swatch.${side ? "second" : "first"}`), "Only", picker.select);
    });
    fill(this.key, pickers, el(".entry", {}, el("span.swatch.both"), "Both"));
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

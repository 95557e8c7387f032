// The Find page: the hits of noisy reads, and the decision graph that makes their buckets.
import { Status } from "../../player/js/controls/status.js";
import { button, el } from "../../player/js/dom.js";
import { connect } from "../../player/js/host.js";
import { GraphView } from "./graph-view.js";
import { HitsView } from "./hits-view.js";

const VIEWS = {
  hits: ["Hits", "Where each read belongs, and the collisions that say so"],
  graph: ["Decision graph", "How pairs of prefixes become buckets, node by node"],
};

let left = null; // where the graph was when another page was opened

class FindPage {
  constructor(host, model) {
    this.views = { hits: new HitsView(host, model), graph: new GraphView(host, model.presets) };
    this.cursor = this.views.graph.cursor;
    this.status = new Status(() => host.send({ type: "cancel" }));
    this.tabs = Object.entries(VIEWS).map(([view, [name, hint]]) => Object.assign(button(name, hint, () => (model.view = view)), { value: view }));
    const views = Object.values(this.views);
    this.element = el(".player.find", {},
      el(".toolbar", {}, el(".segments", { role: "group", "aria-label": "View" }, this.tabs), views.map((view) => view.tools)),
      el(".stage", {}, this.status.notices, views.map((view) => view.element), this.status.busy));
  }

  get keys() {
    return this.open.keys;
  }

  setColours(colours) {
    for (const view of Object.values(this.views)) view.setColours(colours);
  }

  showView(name) {
    this.open = this.views[name];
    for (const tab of this.tabs) tab.setAttribute("aria-pressed", tab.value === name);
    for (const view of Object.values(this.views)) view.element.hidden = view.tools.hidden = view !== this.open;
    this.cursor.pause();
    // Only the graph has steps to keep in the address.
    const stepped = name === "graph" && this.cursor.total > 0;
    document.dispatchEvent(new CustomEvent("explorer:step", { detail: stepped ? this.cursor.step : null }));
  }
}

export function render({ model }) {
  const page = connect(model, (host) => new FindPage(host, model));
  const { hits, graph } = page.views;
  page.follows("table", () => hits.showTable());
  model.on(["row", "picture"], () => hits.showRow());
  page.follows("graph", (content) => content?.nodes && graph.load(content, left?.serial === content.serial ? left.step : content.step));
  page.follows("view", (view) => page.showView(view));
  model.on("remove", () => (left = { serial: model.graph?.serial, step: page.cursor.step }));
  return page.element;
}

// The decision graph, stepped through: step n has judged the first n nodes.
import { Timeline } from "../../player/js/controls/timeline.js";
import { Transport } from "../../player/js/controls/transport.js";
import { button, el, fill } from "../../player/js/dom.js";
import { Cursor } from "../../player/js/model/cursor.js";
import { GraphDrawing, VERDICTS } from "./graph-drawing.js";
import { describeNode, describeRates } from "./graph-text.js";

export class GraphView {
  cursor = new Cursor();
  graph = null;

  constructor(host, presets) {
    const { cursor } = this;
    this.drawing = new GraphDrawing((index) => cursor.seek(index + 1));
    this.transport = new Transport(cursor, { single: false });
    this.timeline = new Timeline(cursor);
    this.presets = presets.map(([name, hint], index) => button(name, hint, () => host.send({ type: "preset", index })));
    this.tools = el(".tools", {}, el(".presets", { role: "group", "aria-label": "Presets" }, this.presets));
    this.transport.speed.parentElement.before(button("Next bucket", "Jump to the next node that is accepted (B)", () => this.#nextBucket()));
    this.legend = el(".legend");
    this.node = el(".verdict", { "data-testid": "verdict" });
    this.rates = el(".rates", { "data-testid": "rates" });
    this.element = el(".split", {},
      el(".replay", {}, this.drawing.element, this.legend, this.transport.element, this.timeline.element),
      el(".aside", {}, this.node, this.rates));
    cursor.watch(() => this.#show());
  }

  get keys() {
    return { ...this.transport.keys, b: () => this.#nextBucket() };
  }

  setColours(colours) {
    this.timeline.show(null, colours);
  }

  load(graph, step) {
    this.graph = graph;
    for (const preset of this.presets) preset.setAttribute("aria-pressed", preset.textContent === graph.preset);
    this.drawing.load(graph.nodes);
    this.cursor.reset(graph.nodes.length, step);
  }

  #nextBucket() {
    const { step, total } = this.cursor;
    const buckets = (this.graph?.nodes ?? []).flatMap((node, index) => (node.verdict === "accept" ? [index + 1] : []));
    this.cursor.seek(buckets.find((bucket) => bucket > step) ?? buckets[0] ?? total);
  }

  #show() {
    const { graph, cursor: { step } } = this;
    if (!graph) return;
    const judged = graph.nodes.slice(0, step);
    this.drawing.show(step);
    fill(this.node, describeNode(graph, judged.at(-1)));
    fill(this.rates, describeRates(judged));
    fill(this.legend,
      Object.entries(VERDICTS).map(([verdict, { mark, past }]) => el(".entry", {}, el("span.token", { "data-verdict": verdict }, mark), `${judged.filter((node) => node.verdict === verdict).length} ${past}`)),
      el(".entry", {}, el("span.token", { "data-verdict": "waiting" }), "waiting"),
      el(".entry.hint", {}, "A node is x over y, in row |x| + |y|. Click one."));
  }
}

// The nodes, in a band for each |x| + |y|. They are judged band by band, from the root down.
import { el, fill, oncePerFrame } from "../../player/js/dom.js";
import { edgePath } from "./graph-edges.js";

export const VERDICTS = {
  accept: { mark: "✓", past: "accepted" },
  prune: { mark: "×", past: "pruned" },
  branch: { mark: "▾", past: "branched" },
};
const [LETTER, HEIGHT, GAP, BAND_GAP, MARGIN] = [7.4, 30, 5, 14, 22];
const LARGEST_SCALE = 1.5;

function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return fill(element, children);
}

/** Wrap the bands at whichever length lets the nodes be largest, and spread them over the room. */
function layOut(nodes, nodeWidth, width, height) {
  const bands = [];
  nodes.forEach(({ x, y }, index) => (bands[x.length + y.length] ??= []).push(index));
  const filled = bands.filter(Boolean);
  const needed = (most) => filled.reduce((sum, band) => sum + Math.ceil(band.length / most) * (HEIGHT + GAP) + BAND_GAP, 0);
  const scaleAt = (most) => Math.min(width / ((most + 1) * (nodeWidth + GAP) + MARGIN), height / needed(most), LARGEST_SCALE);
  let most = 1;
  for (let length = 2; length <= 80; length++) if (scaleAt(length) >= scaleAt(most)) most = length;
  const [across, down] = [width / scaleAt(most), height / scaleAt(most)];
  const gap = BAND_GAP + (down - needed(most)) / filled.length;
  const [places, labels] = [[], []];
  const underParents = (node) => nodes[node].edges.reduce((sum, { parent }, _, all) => sum + places[parent].x / all.length, 0);
  let top = 0;
  bands.forEach((band, size) => {
    const rows = Math.ceil(band.length / most);
    const columns = Math.ceil(band.length / rows);
    const pitch = (across - MARGIN) / columns;
    const rowAt = (row) => top + gap / 2 + (row + 0.5) * (HEIGHT + GAP);
    const label = { size, top, height: rows * (HEIGHT + GAP) + gap, first: rowAt(0), last: rowAt(rows - 1), left: MARGIN, pitch, columns };
    // Nodes stand under their parents, so that edges are short, and in columns, so that edges can pass between them.
    band.toSorted((one, other) => underParents(one) - underParents(other)).forEach((node, at) => {
      places[node] = { x: MARGIN + (Math.floor(at / rows) + 0.5) * pitch, y: rowAt(at % rows), band: label };
    });
    labels.push(label);
    top += labels.at(-1).height;
  });
  return { places, labels, across, down };
}

export class GraphDrawing {
  nodes = [];
  shapes = [];
  links = [];
  step = 0;
  pointsAhead = false; // whether the node that is marked is the next to be judged, and not the last

  constructor(onChoose) {
    this.onChoose = onChoose;
    this.element = el(".plot.graph");
    new ResizeObserver(oncePerFrame(() => this.load(this.nodes))).observe(this.element);
  }

  load(nodes) {
    this.nodes = nodes;
    const { clientWidth, clientHeight } = this.element;
    if (!clientWidth || !nodes.length) return;
    const width = 17 + LETTER * Math.max(...nodes.flatMap(({ x, y }) => [x.length, y.length]));
    const { places, labels, across, down } = layOut(nodes, width, clientWidth, clientHeight);
    this.links = nodes.flatMap(({ edges }, child) => edges.map(({ parent }) => {
      const d = edgePath(places[parent], places[child], labels, { width, height: HEIGHT });
      return { parent, child, path: svg("path", { d }) };
    }));
    this.shapes = nodes.map((node, index) => this.#shape(node, index, places[index], width));
    const bands = labels.map(({ size, top, height }) => svg("g", { class: "band" },
      svg("title", {}, `Nodes with ${size} letters in x and y together`),
      size % 2 === 1 && svg("rect", { y: top, width: across, height, rx: 6 }),
      svg("text", { x: 9, y: top + height / 2 + 4 }, String(size))));
    this.lit = svg("g", { class: "lit" });
    fill(this.element, svg("svg", { viewBox: `0 0 ${across} ${down}`, role: "img", "aria-label": "The decision graph" },
      bands, svg("g", { class: "links" }, this.links.map(({ path }) => path)), this.lit, this.shapes));
    this.show(this.step, this.pointsAhead);
  }

  show(step, pointsAhead = false) {
    Object.assign(this, { step, pointsAhead });
    const marked = pointsAhead ? step : step - 1;
    if (this.shapes.length !== this.nodes.length) return; // hidden, and not laid out yet
    const parents = this.nodes[marked]?.edges.map(({ parent }) => parent) ?? [];
    this.nodes.forEach(({ verdict, edges }, index) => {
      const reached = !index || edges.some(({ parent }) => parent < step);
      const shape = this.shapes[index];
      shape.dataset.verdict = index < step ? verdict : reached ? "waiting" : "unreached";
      shape.classList.toggle("current", index === marked);
      shape.classList.toggle("parent", !pointsAhead && parents.includes(index));
    });
    for (const { parent, child, path } of this.links) {
      path.style.display = parent < step ? "" : "none";
      path.classList.toggle("alive", child < step && this.nodes[child].verdict !== "prune");
    }
    fill(this.lit, this.links.filter(({ child }) => child === marked).map(({ path }) => path.cloneNode()));
  }

  #shape({ x, y, verdict }, index, place, width) {
    const left = -width / 2;
    const shape = svg("g", { class: "node", transform: `translate(${place.x},${place.y})` },
      svg("rect", { x: left, y: -HEIGHT / 2, width, height: HEIGHT, rx: verdict === "branch" ? 9 : 3 }),
      svg("text", { x: left + 4, y: -2 }, x || "·"),
      svg("text", { x: left + 4, y: 10.5 }, y || "·"),
      svg("text", { class: "mark", x: -left - 7, y: 4 }, VERDICTS[verdict].mark));
    shape.addEventListener("click", () => this.onChoose(index));
    return shape;
  }
}

// The paper's Fig. 15 for any pair: a thumbnail for each heuristic, with and without pruning and DT.
import { el, fill, setText } from "../../player/js/dom.js";
import { unpack } from "../../player/js/model/unpack.js";
import { pretty } from "../../player/js/numbers.js";
import { ORDER, pixel } from "../../player/js/theme.js";

export const ROWS = [["Plain", false, false], ["Pruning", true, false], ["DT", false, true], ["Pruning and DT", true, true]];
// A thumbnail's bytes, as in thumbnails.py: nothing, a match, then places in the order.
const FIRST_PLACE = 2;

export class Matrix {
  element = el(".matrix", { role: "group", "aria-label": "Heuristic by pruning by DT" });
  cells = [];
  #version = null;
  #filling = null;

  constructor(host, heuristics) {
    Object.assign(this, { host, heuristics });
  }

  /** Fill the matrix, unless it already shows this version of the pair. Promise whether it gets complete. */
  show(version) {
    if (version !== this.#version) this.#filling = this.#fill((this.#version = version));
    return this.#filling;
  }

  async #fill(version) {
    this.cells = [];
    const rows = ROWS.map(([name, pruning, dt], row) => [el("b.row-name", {}, name), Object.keys(this.heuristics).map((heuristic) => this.#cell(heuristic, pruning, dt, row))]);
    const entry = (swatch, text) => el(".entry", {}, el(`span.swatch.${swatch}`), text);
    const key = el(".legend", {}, entry("order", "States, from first (blue) to last (red), and their number"), entry("ignored", "Matches"));
    const corner = el("span.hint", { "data-testid": "matrix-seeds" });
    fill(this.element, corner, Object.values(this.heuristics).map(({ label: name }) => el("b", {}, name)), rows, key);
    // The narrow searches first: they are quick, and the point of the figure.
    for (const cell of this.cells.toReversed()) {
      const reply = await this.host.ask({ type: "thumbnail", ...cell.options });
      if (version !== this.#version) return;
      if (!reply) return this.forget();
      cell.thumbnail = unpack(reply);
      setText(corner, `k ${cell.thumbnail.k}, r ${cell.thumbnail.r}${cell.thumbnail.costs && `, costs ${cell.thumbnail.costs}`}`);
      this.#paint(cell);
    }
    return true;
  }

  forget() {
    this.#version = null;
  }

  setColours(colours) {
    this.colours = colours;
    for (const cell of this.cells) if (cell.thumbnail) this.#paint(cell);
  }

  #cell(heuristic, pruning, dt, row) {
    if (pruning && !this.heuristics[heuristic].seeded) return el("span.hint.empty", {}, "no matches to prune");
    const cell = { row, options: { heuristic, pruning, dt }, canvas: el("canvas", { width: 1, height: 1 }), count: el("span", {}, "…") };
    this.cells.push(cell);
    const onclick = () => this.host.send({ type: "open_thumbnail", ...cell.options });
    return el("button.thumbnail", { type: "button", "aria-label": `${this.heuristics[heuristic].label}, ${ROWS[row][0]}`, title: "Open this run in Explore", onclick }, cell.canvas, cell.count);
  }

  #paint({ canvas, count, thumbnail }) {
    const { states, stopped } = thumbnail;
    paintThumbnail(canvas, thumbnail, this.colours);
    setText(count, `${stopped ? "> " : ""}${pretty(states)}`);
    count.title = stopped ? "States computed when the budget ran out" : "States computed";
  }
}

/** Paint a search as it stood after `limit` states, to the nearest of its places in the order. */
export function paintThumbnail(canvas, { width, height, image, states }, colours, limit = states) {
  const marks = [colours.layerLow, colours.ignored].map(pixel);
  const places = 255 - FIRST_PLACE;
  const colourOf = (order) => (order * states < limit * (places + 1) ? ORDER[Math.round((order * 255) / places)] : marks[0]);
  const pixels = Uint32Array.from(image.place, (place) => marks[place] ?? colourOf(place - FIRST_PLACE));
  Object.assign(canvas, { width, height }).getContext("2d").putImageData(new ImageData(new Uint8ClampedArray(pixels.buffer), width), 0, 0);
}

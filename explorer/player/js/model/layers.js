// The layers at any step, by replaying the engine's contour records forwards or backwards.
import { Kind } from "./run.js";

export const layersOf = (run) => run.once("layers", () => new Layers(run));

export class Layers {
  /** With a `slot` of their own for each match, they are layers of one moment and cannot seek. */
  constructor(run, slot = run.matches.slot) {
    const { i, j } = run.matches;
    this.run = run;
    this.x = new Int32Array(i.length);
    this.y = new Int32Array(i.length);
    for (let row = 0; row < i.length; row++) [this.x[row], this.y[row]] = run.transform(i[row], j[row]);
    this.slot = slot.slice();
    this.survives = new Uint8Array(slot.reduce((most, value) => Math.max(most, value), 0) + 1).fill(1);
    this.rank = Int32Array.from(this.survives.keys()); // slot -> layer number
    this.updates = 0;
  }

  atStep(step) {
    return this.seek(this.run.count(Kind.CONTOUR, step));
  }

  /** Go to just after this many CONTOUR events. */
  seek(updates) {
    if (updates === this.updates) return this;
    const { contours, moves, removals } = this.run;
    const span = (totals) => [totals[this.updates - 1] ?? 0, totals[updates - 1] ?? 0];
    const [moved, moving] = span(contours.moves);
    for (let at = moved; at < moving; at++) this.slot[moves.match[at]] = moves.target[at];
    for (let at = moved - 1; at >= moving; at--) this.slot[moves.match[at]] = moves.source[at];
    const [removed, removing] = span(contours.removals);
    for (let at = Math.min(removed, removing); at < Math.max(removed, removing); at++) {
      this.survives[removals.slot[at]] = at >= removing;
    }
    if (removed !== removing) {
      const { rank, survives } = this;
      for (let slot = 1; slot < rank.length; slot++) rank[slot] = rank[slot - 1] + survives[slot];
    }
    this.updates = updates;
    return this;
  }

  /** The highest layer with a match that (x, y), in transformed coordinates, precedes. */
  score(x, y) {
    const { slot, x: xs, y: ys } = this;
    let best = 0;
    for (let row = 0; row < slot.length; row++) {
      if (slot[row] > best && xs[row] >= x && ys[row] >= y) best = slot[row];
    }
    return this.rank[best];
  }

  layer(i, j, mode) {
    return this.score(...this.run.transform(i, j, mode));
  }

  h(i, j, mode) {
    return this.run.hFromLayer(i, j, this.layer(i, j, mode), mode);
  }

  /**
   * The corners of the contours first, first + stride, ...: for each, the matches that bound it,
   * by falling x and rising y. Layer l is what precedes a match of the layers l to l + r - 1.
   */
  corners(first, stride, count) {
    const { slot, rank, x, y } = this;
    const byX = this.run.once("byX", () => Int32Array.from(x.keys()).sort((p, q) => x[q] - x[p] || y[q] - y[p]));
    const corners = Array.from({ length: count }, () => []);
    const reach = new Float64Array(count).fill(-Infinity);
    const { r } = this.run.options;
    const contourOf = new Int32Array(rank.length + 1).fill(-1);
    for (let contour = 0; contour < count; contour++) contourOf[first + contour * stride] = contour;
    for (let at = 0; at < byX.length; at++) {
      const row = byX[at];
      const top = rank[slot[row]];
      for (let layer = top; layer > 0 && layer > top - r; layer--) {
        const contour = contourOf[layer];
        if (contour >= 0 && y[row] > reach[contour]) {
          reach[contour] = y[row];
          corners[contour].push(row);
        }
      }
    }
    return corners;
  }
}

// Seed matches: lines while they can be told apart, specks when there are too many.
import { NEVER } from "../numbers.js";
import { GEOMETRY, pixel, scaled } from "../theme.js";

const STYLES = ["ignored", "inexact", "exact", "prepruned"]; // weakest first, so that stronger ones lie on top

export class MatchMarks {
  constructor(frame) {
    const { run, viewport, projection } = frame;
    const { i, j, i_end, j_end, cost, slot } = run.matches;
    const ends = run.once(`match ends ${projection.name}`, () => {
      const points = new Int32Array(4 * i.length);
      for (let row = 0; row < i.length; row++) {
        points.set(projection.point(i[row], j[row]), 4 * row);
        points.set(projection.point(i_end[row], j_end[row]), 4 * row + 2);
      }
      return points;
    });
    const { u, v } = viewport;
    const [left, right, top, bottom] = [u.origin, u.toValue(u.pixels), v.origin - 1, v.toValue(v.pixels) + 1];
    this.frame = frame;
    this.ends = ends;
    this.styleOf = (row) => (slot[row] === 0 ? 3 * run.removed.has(row) : 2 - cost[row]);
    this.rows = [];
    for (let row = 0, at = 0; row < i.length; row++, at += 4) {
      if (ends[at + 2] >= left && ends[at] <= right && ends[at + 3] >= top && ends[at + 1] <= bottom) this.rows.push(row);
    }
    if (this.rows.length > GEOMETRY.mostLines) this.#gather();
  }

  /** For each bin that a match crosses: until when each style is there, and when the first is pruned. */
  #gather() {
    const { columns, rows, run } = this.frame;
    const size = columns.count * rows.count;
    const specks = { bins: [], until: STYLES.map(() => new Int32Array(size).fill(-1)), prunedAt: new Int32Array(size).fill(-1) };
    const { ends } = this;
    for (const row of this.rows) {
      const u = ends[4 * row], v = ends[4 * row + 1];
      const across = ends[4 * row + 2] - u, down = ends[4 * row + 3] - v;
      const steps = Math.ceil(across / columns.size);
      const until = specks.until[this.styleOf(row)], prunedAt = run.prunedAt[row];
      for (let step = 0; step < steps; step++) {
        const column = Math.floor((u + (across * step) / steps) / columns.size) - columns.first;
        const line = Math.floor((v + (down * step) / steps) / rows.size) - rows.first;
        if (column < 0 || column >= columns.count || line < 0 || line >= rows.count) continue;
        const bin = line * columns.count + column;
        if (specks.prunedAt[bin] < 0) specks.prunedAt[bin] = specks.bins.push(bin) && NEVER;
        if (prunedAt > until[bin]) until[bin] = prunedAt;
        if (prunedAt < specks.prunedAt[bin]) specks.prunedAt[bin] = prunedAt;
      }
    }
    this.specks = specks;
  }

  /** Return a function from a bin of `specks` to its pixel at this step, or 0. */
  speckColours(step, show) {
    const { until, prunedAt } = this.specks;
    const { colours } = this.frame;
    const pixels = STYLES.map((style) => (show[style] ? pixel(colours[style]) : 0));
    const pruned = show.pruned ? pixel(colours.pruned) : 0;
    return (bin) =>
      (prunedAt[bin] < step && pruned) ||
      (until[2][bin] >= step && pixels[2]) ||
      (until[1][bin] >= step && pixels[1]) ||
      (until[3][bin] >= step && pixels[3]) ||
      (until[0][bin] >= step && pixels[0]) ||
      0;
  }

  line(row) {
    const { u, v } = this.frame.viewport;
    const [u0, v0, u1, v1] = this.ends.subarray(4 * row, 4 * row + 4);
    return [u.toPixel(u0), v.toPixel(v0), u.toPixel(u1), v.toPixel(v1)];
  }

  draw(context, step, show) {
    const { run, viewport, colours } = this.frame;
    const { cell } = viewport;
    const paths = Array.from({ length: 2 * STYLES.length }, () => new Path2D());
    for (const row of this.rows) {
      const style = this.styleOf(row);
      const pruned = run.prunedAt[row] < step;
      if (!show[pruned ? "pruned" : STYLES[style]]) continue;
      const path = paths[2 * style + pruned];
      const [x0, y0, x1, y1] = this.line(row);
      path.moveTo(x0, y0);
      path.lineTo(x1, y1);
      const length = Math.hypot(x1 - x0, y1 - y0);
      if (pruned && length >= GEOMETRY.crossFrom) {
        // Crossed out, so that it does not depend on seeing red.
        const arm = (scaled(GEOMETRY.cross, cell) * (style === 2 ? 1 : GEOMETRY.lesserCross)) / length;
        const [x, y, across, down] = [(x0 + x1) / 2, (y0 + y1) / 2, (y1 - y0) * arm, (x0 - x1) * arm];
        path.moveTo(x - across, y - down);
        path.lineTo(x + across, y + down);
      }
    }
    paths.forEach((path, index) => {
      const style = STYLES[index >> 1];
      const width = scaled(style === "exact" ? GEOMETRY.exactWidth : GEOMETRY.inexactWidth, cell);
      if (cell >= GEOMETRY.boxesFrom && style === "exact") {
        Object.assign(context, { strokeStyle: colours.paper, lineWidth: width + 2 }).stroke(path);
      }
      Object.assign(context, { strokeStyle: colours[index & 1 ? "pruned" : style], lineWidth: width }).stroke(path);
    });
  }
}

// Which layer each bin of the view lies in, from the corners of the contours.
import { roundStep } from "../numbers.js";
import { GEOMETRY } from "../theme.js";

/** The least and greatest x, then y, that the view holds in transformed coordinates. */
export function viewBounds({ run, projection, columns, rows }) {
  const [u0, u1, v0, v1] = [columns.first * columns.size, columns.highest, rows.first * rows.size, rows.highest];
  if (projection.name === "transformed") return [u0, u1, v0, v1];
  const corners = [[u0, v0], [u1, v0], [u0, v1], [u1, v1]].map(([u, v]) => run.transform(u, v + projection.shear * u));
  // T is a sawtooth in i, so allow for the extremes between the view's corners.
  const slack = run.heuristic === "gcsh" ? run.options.r * (run.affine ? 2 * run.costs.drift : 1) : 0;
  return [0, 1].flatMap((axis) => {
    const values = corners.map((corner) => corner[axis]);
    return [Math.min(...values) - slack, Math.max(...values) + slack];
  });
}

/** The lowest and highest layer that the view can hold. */
export function layerRange(layers, frame) {
  const [left, right, top, bottom] = viewBounds(frame);
  return [layers.score(right, bottom), layers.score(left, top)];
}

/** Draw every how-manyeth contour, so that they stay apart. */
export function contourStride(run, span, viewport) {
  // Those of GCSH run side by side, a diagonal apart.
  const crowding = run.heuristic === "gcsh" ? GEOMETRY.contourGap / viewport.v.scale : 0;
  return roundStep(Math.max(span / GEOMETRY.mostContours, Math.min(crowding, span / 4)));
}

/** The corners of every `stride`th contour in a range of layers, above the layer `base`. */
export function contoursIn(layers, [low, high], stride) {
  const base = low - (low % stride);
  return { base, stride, contours: layers.corners(base + stride, stride, Math.floor((high - base) / stride)) };
}

/** Return each bin's layer, row by row, rounded down to that of one of these contours. */
export function scoreBins(layers, frame, { base, stride, contours }) {
  const { columns, rows, projection } = frame;
  const { run, x, y } = layers;
  const scores = new Int32Array(columns.count * rows.count);
  const changes = new Int32Array(rows.count + 1);
  const transformed = projection.name === "transformed";
  const wedges = run.heuristic === "gcsh" && !transformed;
  const perRow = 1 / rows.size;

  for (let column = 0; column < columns.count; column++) {
    const u = (columns.first + column) * columns.size;
    const shift = transformed ? 0 : projection.shear * u;
    const range = run.range(u);
    // A corner (x, y) covers the v from top - x to bottom + y, in this column.
    const top = u - range - shift;
    const bottom = wedges ? u + range - shift : run.heuristic === "sh" ? Infinity : -shift;
    changes.fill(0);
    for (const corners of contours) {
      let covered = 0; // rows before this one are counted already
      for (const corner of corners) {
        if (!wedges && x[corner] < u) break;
        const from = wedges ? Math.max(Math.ceil((top - x[corner]) * perRow - 1e-9) - rows.first, covered) : covered;
        const to = Math.min(Math.floor((bottom + y[corner]) * perRow + 1e-9) - rows.first + 1, rows.count);
        if (from >= to) continue;
        changes[from] += stride;
        changes[to] -= stride;
        covered = to;
      }
    }
    for (let row = 0, score = base; row < rows.count; row++) {
      scores[row * columns.count + column] = score += changes[row];
    }
  }
  return scores;
}

// @ts-check
// Turns the heuristic's layers into shapes, for cells that are large enough to be drawn as boxes.
// "Terms" in docs/algorithm.md defines layer, contour, potential, r, and the heuristics SH, CSH and
// GCSH.
//
// Each state (i, j) has transformed coordinates (x, y), which `Run.transform` gives: (i, 0) for SH,
// (i, j) for CSH, and (i − j − P, j − i − P) for GCSH, where P is the potential at i. One point
// "precedes" another if neither its x nor its y is greater. The states in a given layer or a higher
// one are those that precede the start of one of a few matches. These starts are the layer's
// "corners". So moving the corners a little at a time animates the contour.

/** @typedef {number[][]} Corners each as [x, y] in transformed coordinates, sorted by falling x */
/**
 * The layers in view. Every state in view is in layer `base` or a higher one. `levels[0]` holds the
 * corners of layer `base` + 1, `levels[1]` those of the next, and so on. `bounds` is the view in
 * transformed coordinates, as [least x, greatest x, least y, greatest y].
 * @typedef {{base: number, levels: Corners[], bounds: number[]}} Shapes
 */
/**
 * A vertical strip of the picture, from `left` to `right`. `spans` lists the parts of the strip
 * that a layer covers, as top, bottom, top, bottom and so on. All are measured in cells.
 * @typedef {{left: number, right: number, spans: number[]}} Strip
 */

/**
 * Return the shapes of the layers in view. A corner that no point in view precedes is dropped, and
 * one beyond the right or bottom edge of the view is moved to just outside that edge.
 * @param {any} layers
 * @param {{base: number, contours: number[][]}} found for each layer higher than `base`, the
 *   indices of the matches that start at its corners
 * @param {number[]} bounds the least and greatest x, and the least and greatest y, in view
 * @returns {Shapes}
 */
export function shapesOf({ x, y }, { base, contours }, bounds) {
  const [left, right, top, bottom] = bounds;
  const levels = contours.map((matchIndices) => {
    const corners = matchIndices
      .filter((match) => x[match] >= left && y[match] >= top)
      .map((match) => [Math.min(x[match], right + 1), Math.min(y[match], bottom + 1)]);
    // The corners are sorted by falling x and rising y. Of those that were moved to the right edge,
    // the last covers all that the others do, and of those at the bottom edge the first does. Keep
    // only that one corner at each edge.
    const lastAtRight = corners.findLastIndex(([across]) => across > right);
    const rest = corners.slice(Math.max(lastAtRight, 0));
    return rest.slice(0, rest.findIndex(([, down]) => down > bottom) + 1 || rest.length);
  });
  return { base, levels, bounds };
}

/**
 * Return the corners of layer `level`. A layer that covers the whole view gets one corner just
 * outside its bottom right, and a layer that covers none of it gets one just outside its top left.
 * @param {Shapes} shapes
 * @param {number} level
 */
function cornersAt({ base, levels, bounds: [left, right, top, bottom] }, level) {
  if (level <= base) return [[right + 1, bottom + 1]];
  const corners = levels[level - base - 1];
  return corners?.length ? corners : [[left - 1, top - 1]];
}

/**
 * Return the shapes for one moment of an animation that turns `from` into `to`. Each corner of
 * `from` moves towards the nearest corner of the same layer in `to`, and each corner of `to` comes
 * from the nearest one in `from`.
 * @param {Shapes} from
 * @param {Shapes} to
 * @param {number} share how far the animation has come, from 0 to 1
 * @returns {Shapes}
 */
export function between(from, to, share) {
  /** @type {(corner: number[], others: Corners, share: number) => number[]} */
  const towardsNearest = ([x, y], others, share) => {
    const apart = others.map(([otherX, otherY]) => Math.hypot(otherX - x, otherY - y));
    const [toX, toY] = others[apart.indexOf(Math.min(...apart))];
    return [x + (toX - x) * share, y + (toY - y) * share];
  };
  const base = Math.min(from.base, to.base);
  const levels = Array.from({ length: Math.max(topOf(from), topOf(to)) - base }, (_, at) => {
    const [old, fresh] = [cornersAt(from, base + at + 1), cornersAt(to, base + at + 1)];
    return [
      ...old.map((corner) => towardsNearest(corner, fresh, share)),
      ...fresh.map((corner) => towardsNearest(corner, old, 1 - share)),
    ].sort((one, other) => other[0] - one[0]);
  });
  return { base, levels, bounds: to.bounds };
}

/**
 * Return the number of the highest layer in view.
 * @param {Shapes} shapes
 */
export const topOf = ({ base, levels }) => base + levels.length;

/**
 * Return two paths, in pixels: the `area` of the states in layer `level` or a higher one, and the
 * `line` of its contour.
 * @param {any} frame
 * @param {Shapes} shapes
 * @param {number} level
 */
export function outlineOf(frame, shapes, level) {
  const { run, projection, viewport } = frame;
  const wedges = run.heuristic === "gcsh" && projection.name !== "transformed";
  const corners = cornersAt(shapes, level);
  const strips = wedges
    ? wedgeStrips(frame, corners)
    : staircaseStrips(frame, corners, shapes.bounds);
  // Wedges measure v in diagonals (j − i), and staircases in rows of the grid (j) or, in the
  // transformed view, in y. Adding slope * u converts that to the projection's own v.
  const slope = Number(wedges) - (projection.shear ?? 0);
  /** @type {(u: number, v: number) => [number, number]} */
  const point = (u, v) => [viewport.u.toPixel(u), viewport.v.toPixel(v + slope * u)];
  const [area, line] = [new Path2D(), new Path2D()];
  /** @type {(from: [number, number], to: [number, number]) => void} */
  const edge = (from, to) => {
    line.moveTo(...from);
    line.lineTo(...to);
  };
  strips.forEach(({ left, right, spans }, index) => {
    for (let at = 0; at < spans.length; at += 2) {
      const [top, bottom] = spans.slice(at, at + 2);
      area.moveTo(...point(left, top));
      for (const corner of [point(right, top), point(right, bottom), point(left, bottom)])
        area.lineTo(...corner);
      area.closePath();
    }
    for (const v of spans) edge(point(left, v), point(right, v));
    // Along the border of two strips, the contour runs wherever the layer covers exactly one of
    // them.
    const ends = [...spans, ...(strips[index + 1]?.spans ?? [])].sort((one, other) => one - other);
    for (let at = 0; at < ends.length; at += 2) {
      if (ends[at] < ends[at + 1]) edge(point(right, ends[at]), point(right, ends[at + 1]));
    }
  });
  return { area, line };
}

/**
 * Return the strips, from left to right, that cover all that lies above and to the left of any of
 * the corners. SH ignores j, so its strips have the full height of the view.
 * @param {any} frame
 * @param {Corners} corners by falling x
 * @param {number[]} bounds
 * @returns {Strip[]}
 */
function staircaseStrips({ run, rows, columns, projection }, corners, [left]) {
  const shear = projection.shear ?? 0;
  const top = rows.lowest + shear * columns.lowest - 2;
  let bottom = run.heuristic === "sh" ? rows.highest + shear * columns.highest + 2 : top;
  return corners
    .map(([x, y], at) => {
      bottom = Math.max(bottom, y + 0.5);
      return {
        left: (corners[at + 1]?.[0] ?? left - 2) + 0.5,
        right: x + 0.5,
        spans: [top, bottom],
      };
    })
    .reverse();
}

/**
 * Return the strips of a GCSH layer in the grid or the flat view, one for each seed, with their
 * spans in diagonals (j − i). A corner covers the diagonals from −P − x to P + y. The potential P
 * grows by r with each seed further left, so this range widens into a wedge. At other costs than
 * unit costs, P is `Run.range`, which is wider inside a seed, so a seed's edge is a strip of its own.
 * @param {any} frame
 * @param {Corners} corners by falling x
 * @returns {Strip[]}
 */
function wedgeStrips({ run, columns }, corners) {
  const { k } = run.options;
  const strips = [];
  /** @type {(first: number, last: number) => Strip} */
  const stripOf = (first, last) => {
    const range = run.range(last);
    /** @type {number[]} */
    const spans = [];
    for (const [x, y] of corners) {
      const [top, bottom, end] = [-range - x - 0.5, range + y + 0.5, spans.length - 1];
      if (top <= spans[end]) spans[end] = Math.max(spans[end], bottom);
      else if (top < bottom) spans.push(top, bottom);
    }
    return { left: first - 0.5, right: last + 0.5, spans };
  };
  for (let i = k * Math.ceil(columns.lowest / k); i <= columns.highest + k; i += k) {
    if (run.affine && k > 1) strips.push(stripOf(i - k + 1, i - 1), stripOf(i, i));
    else strips.push(stripOf(i - k + 1, i));
  }
  return strips;
}

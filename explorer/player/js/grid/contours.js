// @ts-check
// Layers and their contours as shapes, for cells that are large enough to be drawn as boxes.
// A layer is all that precedes one of its corners, so moving the corners makes its contour glide.

/** @typedef {number[][]} Corners each [x, y] in the heuristic's transformed coordinates */
/** @typedef {{base: number, levels: Corners[], bounds: number[]}} Shapes of the layers above `base` */
/** @typedef {{left: number, right: number, spans: number[]}} Strip columns, and from where to where they are covered */

/**
 * Keep the corners that bear on the view, and pull those beyond it in to its edge.
 * @param {any} layers
 * @param {{base: number, contours: number[][]}} found the matches that bound each layer
 * @param {number[]} bounds the least and greatest x, and the least and greatest y, in view
 * @returns {Shapes}
 */
export function shapesOf({ x, y }, { base, contours }, bounds) {
  const [left, right, top, bottom] = bounds;
  const levels = contours.map((rows) => {
    const corners = rows
      .filter((row) => x[row] >= left && y[row] >= top)
      .map((row) => [Math.min(x[row], right + 1), Math.min(y[row], bottom + 1)]);
    // They come by falling x and rising y, so one on each of those edges covers the others there.
    const lastAtRight = corners.findLastIndex(([across]) => across > right);
    const rest = corners.slice(Math.max(lastAtRight, 0));
    return rest.slice(0, rest.findIndex(([, down]) => down > bottom) + 1 || rest.length);
  });
  return { base, levels, bounds };
}

/**
 * A layer that covers the whole view has its corner just past it, and an empty one just before it.
 * @param {Shapes} shapes
 * @param {number} level
 */
function cornersAt({ base, levels, bounds: [left, right, top, bottom] }, level) {
  if (level <= base) return [[right + 1, bottom + 1]];
  const corners = levels[level - base - 1];
  return corners?.length ? corners : [[left - 1, top - 1]];
}

/**
 * The shapes a share of the way between two. Each corner travels to the nearest of the other shape.
 * @param {Shapes} from
 * @param {Shapes} to
 * @param {number} share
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

/** The highest layer in view. @param {Shapes} shapes */
export const topOf = ({ base, levels }) => base + levels.length;

/**
 * Return one layer with all above it as an `area`, and its contour as a `line`.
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
    // Between two strips the contour runs wherever exactly one of them is covered.
    const ends = [...spans, ...(strips[index + 1]?.spans ?? [])].sort((one, other) => one - other);
    for (let at = 0; at < ends.length; at += 2) {
      if (ends[at] < ends[at + 1]) edge(point(right, ends[at]), point(right, ends[at + 1]));
    }
  });
  return { area, line };
}

/**
 * Everything above and left of a corner. For SH that is everything left of it.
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
 * A corner of GCSH covers a range of diagonals, j − i, which widens by r each way with every seed.
 * @param {any} frame
 * @param {Corners} corners by falling x
 * @returns {Strip[]}
 */
function wedgeStrips({ run, columns }, corners) {
  const { k } = run.options;
  const strips = [];
  for (let i = k * Math.ceil(columns.lowest / k); i <= columns.highest + k; i += k) {
    const potential = run.potential(i);
    /** @type {number[]} */
    const spans = [];
    for (const [x, y] of corners) {
      const [top, bottom, last] = [-potential - x - 0.5, potential + y + 0.5, spans.length - 1];
      if (top <= spans[last]) spans[last] = Math.max(spans[last], bottom);
      else if (top < bottom) spans.push(top, bottom);
    }
    strips.push({ left: i - k + 0.5, right: i + 0.5, spans });
  }
  return strips;
}

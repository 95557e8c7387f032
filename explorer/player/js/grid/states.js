// The states that a run has touched, gathered into the bins of the view.
// Binning takes one pass when the view changes; a frame then costs what the view shows.
import { Kind, Shape } from "../model/run.js";
import { NEVER, countBelow } from "../numbers.js";
import { GEOMETRY, ORDER, css, pixel } from "../theme.js";
import { chunksOf } from "./projection.js";

export class StateBins {
  /** With a `mode`, only the states of that mode are gathered. */
  constructor(frame, mode = null) {
    const size = frame.columns.count * frame.rows.count;
    this.frame = frame;
    this.expandedAt = new Int32Array(size).fill(NEVER);
    this.extendedAt = new Int32Array(size).fill(NEVER);
    this.touched = [];
    // The changes to the queue: their events, and the bin that each enters or, inverted, leaves.
    this.changeAt = [];
    this.changeIn = [];
    this.applied = 0;
    this.queued = new Int32Array(size); // entries in each bin, after the changes applied
    if (frame.run.records.queue) this.#binEvents(mode);
    else this.#binBlocks();
  }

  #binEvents(mode) {
    const { run, projection, columns, rows } = this.frame;
    const { expandedAt, extendedAt, touched, changeAt, changeIn } = this;
    const { kind, mode: modes } = run.events;
    const seen = new Uint8Array(expandedAt.length);
    const [uLow, vLow] = [columns.first * columns.size, rows.first * rows.size];
    const [uHigh, vHigh] = [uLow + columns.count * columns.size, vLow + rows.count * rows.size];
    const { us, vs } = projection;
    const [perColumn, perRow, across] = [1 / columns.size, 1 / rows.size, columns.count];
    for (const { start, end, left, right, top, bottom } of chunksOf(run, projection)) {
      if (right < uLow || left >= uHigh || bottom < vLow || top >= vHigh) continue;
      for (let event = start; event < end; event++) {
        const u = us[event], v = vs[event], what = kind[event];
        if (u < uLow || u >= uHigh || v < vLow || v >= vHigh || (mode !== null && modes[event] !== mode)) continue;
        const bin = (((v - vLow + 0.5) * perRow) | 0) * across + (((u - uLow + 0.5) * perColumn) | 0);
        if (what === Kind.EXTEND && extendedAt[bin] === NEVER) extendedAt[bin] = event;
        // Once expanded, a bin never shows as open again, so its later comings and goings are skipped.
        if (expandedAt[bin] !== NEVER) continue;
        if (!seen[bin]) touched.push(bin);
        seen[bin] = 1;
        if (what === Kind.EXPAND) expandedAt[bin] = event;
        else if (what === Kind.OPEN || what === Kind.SKIP) {
          changeAt.push(event);
          changeIn.push(what === Kind.OPEN ? bin : ~bin);
        }
      }
    }
  }

  #binBlocks() {
    const { run, projection, columns, rows } = this.frame;
    const { blocks, events } = run;
    const mark = (firstAt, event, u, vFrom, vTo) => {
      const column = Math.floor(u / columns.size) - columns.first;
      const last = Math.min(Math.floor(vTo / rows.size) - rows.first, rows.count - 1);
      for (let row = Math.max(Math.floor(vFrom / rows.size) - rows.first, 0); row <= last; row++) {
        const bin = row * columns.count + column;
        if (this.expandedAt[bin] === NEVER && this.extendedAt[bin] === NEVER) this.touched.push(bin);
        if (firstAt[bin] === NEVER) firstAt[bin] = event;
      }
    };
    for (const event of run.byKind[Kind.EXPAND]) {
      const at = events.ref[event];
      const i = blocks.i[at], iEnd = blocks.i_end[at], j = blocks.j[at], shape = blocks.shape[at];
      const last = Math.min(iEnd, columns.highest);
      // One state for each bin that the block crosses.
      for (let u = Math.max(i, columns.lowest); u <= last; u += columns.size - (u % columns.size)) {
        const shift = projection.shear * u;
        if (shape === Shape.RECTANGLE) mark(this.expandedAt, event, u, j - shift, blocks.j_end[at] - shift);
        else mark(this.extendedAt, event, u, j + u - i - shift, j + u - i - shift);
      }
      const u = shape === Shape.FORWARD ? i : iEnd;
      if (shape !== Shape.RECTANGLE && u >= columns.lowest && u <= columns.highest) {
        const v = j + u - i - projection.shear * u;
        mark(this.expandedAt, event, u, v, v);
      }
    }
  }

  /** Bring the counts of queued entries to this step. */
  seek(step) {
    const { queued, changeIn, applied } = this;
    const wanted = (this.applied = countBelow(this.changeAt, step));
    const sign = Math.sign(wanted - applied);
    for (let at = Math.min(applied, wanted), end = Math.max(applied, wanted); at < end; at++) {
      const bin = changeIn[at];
      queued[bin < 0 ? ~bin : bin] += bin < 0 ? -sign : sign;
    }
  }
}

export const OPEN = 1; // not a pixel: an open state is drawn hollow

/** Return a function from a bin to its pixel at this step: 0 for nothing, or OPEN. */
export function stateColours(bins, step, { show, byOrder }) {
  const { run, colours, columns, rows } = bins.frame;
  const { expandedAt, extendedAt, queued } = bins;
  const [expanded, extended] = [pixel(colours.expanded), pixel(colours.extended)];
  const perEvent = 255 / Math.max(run.total - 1, 1);
  const coarse = columns.size * rows.size > 1;
  // A speck cannot be hollow, and amber would pass for a late place in the order.
  const hollow = byOrder && !bins.frame.boxes ? pixel(colours.both) : OPEN;
  if (show.open) bins.seek(step);
  return (bin) => {
    if (show.expanded && expandedAt[bin] < step) return byOrder ? ORDER[(expandedAt[bin] * perEvent) | 0] : expanded;
    const passed = show.extended && extendedAt[bin] < step;
    if (show.open && queued[bin] > 0 && expandedAt[bin] >= step && !(passed && coarse)) return hollow;
    if (!passed) return 0;
    return byOrder ? ORDER[(extendedAt[bin] * perEvent) | 0] : extended;
  };
}

/** Return the same for two runs at once: which of them has expanded or passed each bin. */
export function differenceColours(bins, step, otherBins, otherStep) {
  const { first, second, both } = bins.frame.colours;
  const pixels = [0, pixel(first), pixel(second), pixel(both)];
  const has = ({ expandedAt, extendedAt }, bin, limit) => expandedAt[bin] < limit || extendedAt[bin] < limit;
  return (bin) => pixels[has(bins, bin, step) + 2 * has(otherBins, bin, otherStep)];
}

/** Small cells: fill their pixels. */
export function paintStates(pixels, { width, columns, rows, colours }, touched, colourOf) {
  const open = pixel(colours.open);
  for (let at = 0; at < touched.length; at++) {
    const bin = touched[at];
    const colour = colourOf(bin);
    if (colour === 0) continue;
    const row = (bin / columns.count) | 0, column = bin - row * columns.count;
    const left = columns.edges[column], right = columns.edges[column + 1];
    for (let y = rows.edges[row]; y < rows.edges[row + 1]; y++) {
      for (let x = left; x < right; x++) pixels[y * width + x] = colour === OPEN ? open : colour;
    }
  }
}

/** Large cells: draw rounded boxes. */
export function drawStates(context, { viewport, columns, rows, colours }, touched, colourOf) {
  const { u, v, cell } = viewport;
  const gap = GEOMETRY.boxGap * cell;
  const stroke = Math.max(GEOMETRY.openStroke * cell, 1);
  const boxes = new Map();
  for (const bin of touched) {
    const colour = colourOf(bin);
    if (colour === 0) continue;
    if (!boxes.has(colour)) boxes.set(colour, []);
    boxes.get(colour).push(bin);
  }
  const crowded = touched.length > GEOMETRY.mostRounded; // rounding costs more than it shows
  for (const [colour, members] of boxes) {
    const inset = (gap + (colour === OPEN ? stroke : 0)) / 2;
    context.fillStyle = colour === OPEN ? colours.openFill : css(colour);
    context.beginPath();
    for (const bin of members) {
      const x = u.toPixel(columns.first + (bin % columns.count) - 0.5) + inset;
      const y = v.toPixel(rows.first + Math.floor(bin / columns.count) - 0.5) + inset;
      const box = [x, y, u.scale - 2 * inset, v.scale - 2 * inset];
      if (crowded && colour !== OPEN) context.fillRect(...box);
      else context.roundRect(...box, GEOMETRY.boxRadius * cell);
    }
    context.fill();
    if (colour === OPEN) Object.assign(context, { strokeStyle: colours.open, lineWidth: stroke }).stroke();
  }
}

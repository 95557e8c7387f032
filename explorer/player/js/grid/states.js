// The states that a run has touched, gathered into the bins of the view.
// Binning takes one pass when the view changes; a frame then costs what the view shows.
import { Kind, Shape } from "../model/run.js";
import { NEVER } from "../numbers.js";
import { GEOMETRY, ORDER, css, pixel } from "../theme.js";

const CHUNK = 512; // events share a bounding box, so that those out of view are skipped together

export class StateBins {
  constructor(frame) {
    const size = frame.columns.count * frame.rows.count;
    this.frame = frame;
    this.expandedAt = new Int32Array(size).fill(NEVER);
    this.extendedAt = new Int32Array(size).fill(NEVER);
    this.queued = new Int32Array(size); // entries in the queue, at this.step
    this.step = 0;
    this.touched = [];
    this.chunks = [];
    if (frame.run.searches) this.#binEvents();
    else this.#binBlocks();
  }

  #binEvents() {
    const { run, projection, columns, rows } = this.frame;
    const { expandedAt, extendedAt, touched } = this;
    const { kind } = run.events;
    const boxes = run.once(`boxes ${projection.name}`, () => boundingBoxes(projection));
    const seen = new Uint8Array(expandedAt.length);
    const [uLow, vLow] = [columns.first * columns.size, rows.first * rows.size];
    const [uHigh, vHigh] = [uLow + columns.count * columns.size, vLow + rows.count * rows.size];
    const { us, vs } = projection;
    const [perColumn, perRow, across] = [1 / columns.size, 1 / rows.size, columns.count];
    boxes.forEach(([left, right, top, bottom], chunk) => {
      if (right < uLow || left >= uHigh || bottom < vLow || top >= vHigh) return;
      // The changes to the queue: an event, then the bin it enters or, inverted, leaves.
      const summary = [];
      for (let event = chunk * CHUNK, end = Math.min(event + CHUNK, run.total); event < end; event++) {
        const u = us[event], v = vs[event], what = kind[event];
        if (u < uLow || u >= uHigh || v < vLow || v >= vHigh) continue;
        const bin = (((v - vLow + 0.5) * perRow) | 0) * across + (((u - uLow + 0.5) * perColumn) | 0);
        if (!seen[bin]) seen[bin] = touched.push(bin) && 1;
        if (what === Kind.EXPAND && expandedAt[bin] === NEVER) expandedAt[bin] = event;
        if (what === Kind.EXTEND && extendedAt[bin] === NEVER) extendedAt[bin] = event;
        if (what === Kind.OPEN) summary.push(event, bin);
        else if (what === Kind.EXPAND || what === Kind.SKIP) summary.push(event, ~bin);
      }
      this.chunks.push(summary);
    });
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
    for (let event = 0; event < run.total; event++) {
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
    const [from, to, sign] = step > this.step ? [this.step, step, 1] : [step, this.step, -1];
    for (const changes of this.chunks) {
      if (!(changes[0] < to && changes[changes.length - 2] >= from)) continue;
      for (let at = 0; at < changes.length; at += 2) {
        const bin = changes[at + 1];
        if (changes[at] >= from && changes[at] < to) this.queued[bin < 0 ? ~bin : bin] += bin < 0 ? -sign : sign;
      }
    }
    this.step = step;
  }
}

function boundingBoxes({ us, vs }) {
  return Array.from({ length: Math.ceil(us.length / CHUNK) }, (_, chunk) => {
    const [across, down] = [us, vs].map((values) => values.subarray(chunk * CHUNK, (chunk + 1) * CHUNK));
    return [Math.min.apply(null, across), Math.max.apply(null, across), Math.min.apply(null, down), Math.max.apply(null, down)];
  });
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
  const hollow = byOrder && bins.frame.viewport.cell < GEOMETRY.boxesFrom ? pixel(colours.both) : OPEN;
  if (show.open) bins.seek(step);
  return (bin) => {
    if (show.expanded && expandedAt[bin] < step) return byOrder ? ORDER[(expandedAt[bin] * perEvent) | 0] : expanded;
    const passed = show.extended && extendedAt[bin] < step;
    if (show.open && queued[bin] > 0 && !(passed && coarse)) return hollow;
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

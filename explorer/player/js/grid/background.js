// What lies behind the states: shaded layers, h or its error, and the contours.
import { layersOf } from "../model/layers.js";
import { clamp } from "../numbers.js";
import { GEOMETRY, blend, pixel, ramp } from "../theme.js";
import { contourStride, layerRange, scoreBins } from "./scores.js";

const MOST_EXACT_LAYERS = 4000; // in one view; beyond that h is sampled at every few layers

/**
 * Paint the background after `updates` contour updates into `pixels`. With `compare`, also mark
 * where the last of them raised h. Return what the labels and the colour scale need.
 */
export function paintBackground(pixels, frame, { updates, compare, kind, shaded, outlined, truth }) {
  const { run, viewport, colours } = frame;
  const layers = layersOf(run);
  // Fixed for the view, so that shades fade as matches go instead of being stretched anew.
  const [lowAtFirst, highAtFirst] = (frame.firstRange ??= layerRange(layers.seek(0), frame));
  const span = highAtFirst - lowAtFirst;
  const stride = contourStride(run, span, viewport);
  const range = layerRange(layers.seek(updates), frame);
  const exact = compare || kind !== "layers";
  const fine = exact ? Math.ceil((range[1] - range[0] + 1) / MOST_EXACT_LAYERS) : stride;
  const scores = scoreBins(layers, frame, range, fine);
  const before = compare ? scoreBins(layers.seek(updates - 1), frame, layerRange(layers, frame), fine) : null;

  const fills = new Uint32Array(scores.length);
  let scale = null;
  if (!shaded) fills.fill(pixel(colours.layerLow));
  else if (kind === "layers") shadeLayers(fills, scores, range[0], span, stride, colours);
  else scale = shadeValues(fills, scores, frame, kind === "error" ? (truth ?? (() => undefined)) : null);
  if (before) {
    const rose = pixel(colours.rose);
    fills.forEach((fill, bin) => before[bin] > scores[bin] && (fills[bin] = blend(fill, rose, GEOMETRY.roseShare)));
  }
  const levels = (values) => (fine === stride ? values : values.map((score) => score - (score % stride)));
  const outline = outlined ? levels(scores) : null;
  spread(pixels, frame, fills);
  if (outlined) {
    const softness = run.heuristic === "gcsh" ? GEOMETRY.wedgeSoftness : 0; // its contours are many and jagged
    drawEdges(pixels, frame, outline, blend(pixel(colours.contour), pixel(colours.layerLow), softness));
    if (before) drawEdges(pixels, frame, levels(before), pixel(colours.oldContour), outline);
  }
  return { outline, scale };
}

function shadeLayers(fills, scores, low, span, stride, colours) {
  const shades = ramp(colours.layerLow, colours.layerHigh);
  const base = low - (low % stride);
  const perLayer = 255 / Math.max(span, 4);
  for (let bin = 0, last = -1, fill = 0; bin < fills.length; bin++) {
    if (scores[bin] !== last) {
      last = scores[bin];
      fill = shades[Math.min(Math.round((last - (last % stride) - base) * perLayer), 255)];
    }
    fills[bin] = fill;
  }
}

/** Shade by h or, given the true distances, by h less the truth. Return the range shown. */
function shadeValues(fills, scores, { run, projection, columns, rows, colours }, truth) {
  const values = new Float32Array(scores.length);
  let [low, high] = [Infinity, -Infinity];
  for (let row = 0, bin = 0; row < rows.count; row++) {
    for (let column = 0; column < columns.count; column++, bin++) {
      const i = (columns.first + column) * columns.size;
      const j = (rows.first + row) * rows.size + projection.shear * i;
      const value = (values[bin] = run.hFromLayer(i, j, scores[bin]) - (truth ? truth(i, j) : 0));
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  const shades = truth ? ramp(colours.under, colours.layerLow, colours.over) : ramp(colours.layerLow, colours.hHigh);
  // A root, so that an error of one is plain beside errors of a hundred.
  const stretch = (value, most) => 0.15 + 0.85 * Math.sqrt(value / Math.max(most, 4));
  const share = (value) => {
    if (!truth) return (value - low) / Math.max(high - low, 1);
    return 0.5 + (value > 0 ? stretch(value, high) : -stretch(-value, -low)) / 2;
  };
  const neutral = pixel(colours.layerLow);
  values.forEach((value, bin) => (fills[bin] = truth && !value ? neutral : shades[clamp(Math.round(255 * share(value)), 0, 255)]));
  return low <= high ? { low, high } : null;
}

/** Give each bin's pixels its fill. */
function spread(pixels, { width, columns, rows, colours }, fills) {
  pixels.fill(pixel(colours.paper));
  const { edges, count } = columns;
  for (let row = 0; row < rows.count; row++) {
    const [top, bottom] = [rows.edges[row], rows.edges[row + 1]];
    if (top === bottom) continue;
    const start = top * width;
    for (let column = 0, x = edges[0]; column < count; column++) {
      const fill = fills[row * count + column];
      for (const end = edges[column + 1]; x < end; x++) pixels[start + x] = fill;
    }
    for (let y = top + 1; y < bottom; y++) pixels.copyWithin(y * width, start, start + width);
  }
}

/** Draw a line wherever neighbouring bins differ; given `newer` levels, a dashed one where it has gone. */
function drawEdges(pixels, { width, ratio, columns, rows }, levels, colour, newer = null) {
  const dashed = newer !== null;
  const parted = (bin, other) => levels[bin] !== levels[other] && (!dashed || newer[bin] === newer[other]);
  const thickness = Math.round(ratio * (dashed ? 2 : 1));
  const dash = 4 * ratio;
  const line = (left, right, top, bottom) => {
    for (let y = Math.max(top, 0); y < bottom; y++) {
      for (let x = Math.max(left, 0); x < right; x++) {
        if (!dashed || (x + y) % (2 * dash) < dash) pixels[y * width + x] = colour;
      }
    }
  };
  const { count, edges: xs } = columns;
  for (let row = 0; row < rows.count; row++) {
    const [top, bottom] = [rows.edges[row], rows.edges[row + 1]];
    for (let column = 0, bin = row * count; column < count; column++, bin++) {
      const right = xs[column + 1];
      if (column + 1 < count && parted(bin, bin + 1)) line(right - thickness, right, top - thickness, bottom);
      if (row + 1 < rows.count && parted(bin, bin + count)) line(xs[column], right, bottom - thickness, bottom);
    }
  }
}

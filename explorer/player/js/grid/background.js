// What lies behind the states: shaded layers, h or its error, and the contours.
import { layersOf } from "../model/layers.js";
import { clamp } from "../numbers.js";
import { GEOMETRY, blend, css, pixel, ramp } from "../theme.js";
import { between, outlineOf, shapesOf, topOf } from "./contours.js";
import { stroke } from "./marks.js";
import { contourStride, contoursIn, layerRange, scoreBins, viewBounds } from "./scores.js";

const MOST_EXACT_LAYERS = 4000; // in one view; beyond that h is sampled at every few layers

/** Every contour in view, as shapes. */
export const shapesIn = (frame, layers) => shapesOf(layers, contoursIn(layers, layerRange(layers, frame), 1), viewBounds(frame));

/**
 * Behind boxes the layers are shapes, which can glide. Behind smaller cells they are pixels in the
 * frame's `backdrop`, as h and its error always are.
 */
export class Background {
  /**
   * `now` and `before` each return layers when called, since a run's own are one object that seeks.
   * Given `before`, the region where h has risen since is tinted.
   */
  constructor(frame, { now, before, kind, shaded, outlined, truth }) {
    const { run, viewport, colours, boxes } = frame;
    // Fixed for the view, so that shades fade as matches go instead of being stretched anew.
    const [lowAtFirst, highAtFirst] = (frame.firstRange ??= layerRange(layersOf(run).seek(0), frame));
    const span = highAtFirst - lowAtFirst;
    const stride = contourStride(run, span, viewport);
    const range = layerRange(now(), frame);
    const exact = boxes || before || kind !== "layers";
    const fine = exact ? Math.ceil((range[1] - range[0] + 1) / MOST_EXACT_LAYERS) : stride;
    const measure = (layers, within) => {
      const found = contoursIn(layers, within, fine);
      return [scoreBins(layers, frame, found), boxes && shapesOf(layers, found, viewBounds(frame))];
    };
    const [scores, shapes] = measure(now(), range);
    const [scoresBefore, shapesBefore] = before ? measure(before(), layerRange(before(), frame)) : [];
    const shades = ramp(colours.layerLow, colours.layerHigh);
    const lowest = range[0] - (range[0] % stride);
    // GCSH's wedges run along the diagonals, where dark lines would pass for matches. So pale lines part
    // them, and their shades rise quickly to make even the lowest stand out.
    const wedges = run.heuristic === "gcsh" && frame.projection.name !== "transformed";
    const shareOf = (level) => Math.max((level - (level % stride) - lowest) / Math.max(span, 4), 0) ** (wedges ? GEOMETRY.wedgePower : 1);
    const shadeOf = (level) => shades[Math.min(Math.round(255 * shareOf(level)), 255)];
    this.line = wedges && shaded && kind === "layers" ? colours.paper : colours.contour;

    Object.assign(this, { frame, stride, shapes, shapesBefore, shadeOf, shaded, outlined, scale: null });
    this.layered = range[1] > 0;
    this.inPixels = !boxes || (shaded && kind !== "layers");
    this.rises = scoresBefore && risesOfH(frame, scoresBefore, scores);
    if (!this.rises?.some((rise) => rise > 0)) this.rises = null;
    this.levels = outlined && (fine === stride ? scores : scores.map((score) => score - (score % stride)));
    if (!this.inPixels) return;

    const fills = new Uint32Array(scores.length);
    if (!shaded) fills.fill(pixel(colours.layerLow));
    else if (kind === "layers") shadeLayers(fills, scores, shadeOf);
    else this.scale = shadeValues(fills, scores, frame, kind === "error" ? (truth ?? (() => undefined)) : null);
    const rose = pixel(colours.rose);
    if (!boxes) this.rises?.forEach((rise, bin) => rise > 0 && (fills[bin] = rose));
    spread(frame.backdrop, frame, fills);
    if (outlined && !boxes) drawEdges(frame.backdrop, frame, this.levels, pixel(this.line));
  }

  /** Draw what is not in the backdrop. With `glide`, the contours are a `share` of the way `from` other shapes. */
  drawShapes(context, emphasis, glide) {
    const { frame, stride, shapesBefore } = this;
    const shapes = glide ? between(glide.from, this.shapes, glide.share) : this.shapes;
    const outlines = [];
    for (let level = shapes.base + 1; level <= topOf(shapes); level++) {
      if (level % stride === 0) outlines.push({ level, ...outlineOf(frame, shapes, level) });
    }
    const { u, v } = frame.viewport;
    const fill = (colour, ...area) => Object.assign(context, { fillStyle: colour }).fill(...area);
    if (!this.inPixels) {
      const everything = new Path2D();
      everything.rect(0, 0, u.pixels, v.pixels);
      const palest = pixel(frame.colours.layerLow);
      const shade = (level) => css(this.shaded ? blend(palest, this.shadeOf(level), emphasis.layers) : palest);
      fill(shade(shapes.base), everything);
      for (const { level, area } of this.shaded ? outlines : []) fill(shade(level), area);
    }
    // At other costs, GCSH stays as it was wherever the gap to the target outweighs the seeds.
    const byCell = this.rises && frame.run.affine && frame.run.heuristic === "gcsh";
    if (byCell) fill(frame.colours.rose, cellsWhere(frame, this.rises));
    for (let level = shapes.base + 1; this.rises && level <= topOf(shapesBefore); level++) {
      // What a layer has lost. While its contour glides, that is what the contour has swept so far.
      const corners = String(shapesBefore.levels[level - shapesBefore.base - 1]);
      if (corners === String(shapes.levels[level - shapes.base - 1])) continue;
      const lost = new Path2D();
      const before = outlineOf(frame, shapesBefore, level);
      for (const each of [before, outlineOf(frame, shapes, level)]) lost.addPath(each.area);
      context.save();
      context.clip(before.area);
      context.clip(lost, "evenodd");
      if (!byCell) fill(frame.colours.rose, before.area);
      // Dash where the contour was, unless another has taken its place. The clip leaves the line's inner half.
      const isGone = !this.shapes.levels.some((others) => String(others) === corners);
      if (this.outlined && isGone) stroke(context, before.line, frame.colours.oldContour, 2.5 * GEOMETRY.contourWidth, [4, 7]);
      context.restore();
    }
    Object.assign(context, { strokeStyle: this.line, lineWidth: GEOMETRY.contourWidth, globalAlpha: emphasis.contours });
    for (const { line } of this.outlined ? outlines : []) context.stroke(line);
    context.globalAlpha = 1;
  }

  /** By how much h has risen at a pixel. */
  riseAt(x, y) {
    const { columns, rows, viewport } = this.frame;
    const column = Math.floor(Math.round(viewport.u.toValue(x)) / columns.size) - columns.first;
    const row = Math.floor(Math.round(viewport.v.toValue(y)) / rows.size) - rows.first;
    return column >= 0 && column < columns.count ? (this.rises[row * columns.count + column] ?? 0) : 0;
  }
}

/** Return by how much h has risen in each bin, given the bins' layers before and now. */
function risesOfH({ run, projection, columns, rows }, before, now) {
  return before.map((score, bin) => {
    if (!run.affine || score === now[bin]) return score - now[bin];
    const i = (columns.first + (bin % columns.count)) * columns.size;
    const j = (rows.first + Math.floor(bin / columns.count)) * rows.size + projection.shear * i;
    return run.hFromLayer(i, j, now[bin]) - run.hFromLayer(i, j, score);
  });
}

/** Return the outline of the cells whose value is above 0. */
function cellsWhere({ viewport: { u, v }, columns, rows }, values) {
  const cells = new Path2D();
  values.forEach((value, bin) => {
    const [column, row] = [columns.first + (bin % columns.count), rows.first + Math.floor(bin / columns.count)];
    if (value > 0) cells.rect(u.toPixel(column - 0.5), v.toPixel(row - 0.5), u.scale, v.scale);
  });
  return cells;
}

function shadeLayers(fills, scores, shadeOf) {
  for (let bin = 0, last = -1, fill = 0; bin < fills.length; bin++) {
    if (scores[bin] !== last) fill = shadeOf((last = scores[bin]));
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

/** Draw a line wherever neighbouring bins differ. */
function drawEdges(pixels, { width, ratio, columns, rows }, levels, colour) {
  const parted = (bin, other) => levels[bin] !== levels[other];
  const thickness = Math.max(Math.round(ratio), 1);
  const line = (left, right, top, bottom) => {
    for (let y = Math.max(top, 0); y < bottom; y++) {
      for (let x = Math.max(left, 0); x < right; x++) pixels[y * width + x] = colour;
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

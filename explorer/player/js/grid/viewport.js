// Which part of the plane is shown. Panes that share one viewport pan and zoom together.
import { clamp } from "../numbers.js";
import { GEOMETRY } from "../theme.js";

/** One direction: cells low to high, each a unit wide and centred on its number. */
class Axis {
  constructor() {
    Object.assign(this, { low: 0, high: 0, pixels: 1, scale: 1, origin: -0.5 });
  }

  get fittingScale() {
    return Math.min(this.pixels / (this.high - this.low + 1), GEOMETRY.largestCell);
  }

  toPixel(value) {
    return (value - this.origin) * this.scale;
  }

  toValue(pixel) {
    return this.origin + pixel / this.scale;
  }

  /** Put `value` at `pixel`, as nearly as is possible without showing more emptiness than needed. */
  pin(value, pixel, scale = this.scale) {
    const spare = this.high - this.low + 1 - this.pixels / scale;
    this.scale = scale;
    this.origin = this.low - 0.5 + (spare < 0 ? spare / 2 : clamp(value - pixel / scale - this.low + 0.5, 0, spare));
  }

  /**
   * Divide the visible cells into bins of a pixel or more. Bins start at multiples of their size,
   * so that panning does not make them shimmer. `edges` are in device pixels.
   */
  bins(ratio) {
    const size = this.scale >= 1 ? 1 : Math.ceil(1.4 / this.scale);
    const lowest = Math.max(this.low, Math.round(this.origin));
    const highest = Math.min(this.high, Math.round(this.toValue(this.pixels)));
    const first = Math.floor(lowest / size);
    const count = Math.max(Math.floor(highest / size) - first + 1, 0);
    const edges = Int32Array.from({ length: count + 1 }, (_, bin) => {
      const value = clamp((first + bin) * size, this.low, this.high + 1) - 0.5;
      return Math.round(clamp(this.toPixel(value), 0, this.pixels) * ratio);
    });
    return { size, first, count, edges, lowest, highest };
  }
}

export const MARGINS = {
  roomy: { left: 48, top: 42, right: 10, bottom: 8 },
  tight: { left: 32, top: 26, right: 8, bottom: 8 },
};

export class Viewport {
  margin = MARGINS.roomy; // around the plot, for the axes
  u = new Axis();
  v = new Axis();
  unit = 1; // CSS pixels to one of its own
  fitted = true;
  flatness = 1; // below 1, flat cells are that much less tall than usual at this zoom
  version = 0;
  #square = true;
  #listeners = new Set();

  /** Call `listener` after each change; return a function that stops that. */
  watch(listener) {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  get cell() {
    return Math.min(this.u.scale, this.v.scale);
  }

  frame({ bounds, square }, keep) {
    [this.u.low, this.u.high, this.v.low, this.v.high] = bounds;
    this.#square = square;
    this.fitted ||= !keep;
    this.zoom(1);
  }

  resize(width, height) {
    // Panes of one row may differ by a fraction of a pixel.
    if (Math.abs(width - this.u.pixels) <= 1 && Math.abs(height - this.v.pixels) <= 1) return;
    [this.u.pixels, this.v.pixels] = [Math.max(width, 1), Math.max(height, 1)];
    this.zoom(1);
  }

  fit() {
    this.fitted = true;
    this.zoom(1);
  }

  /** Scale by `factor` around a pixel. */
  zoom(factor, x = this.u.pixels / 2, y = this.v.pixels / 2) {
    const { u, v } = this;
    const least = this.#square ? Math.min(u.fittingScale, v.fittingScale) : u.fittingScale;
    const scale = clamp((this.fitted ? least : u.scale) * factor, least, GEOMETRY.largestCell);
    // Laid flat, the cells are tall at first and become square as letters come into view.
    const depth = Math.log(scale / least) / Math.log(Math.max(16 / least, 2));
    const tall = v.fittingScale * Math.max(16 / v.fittingScale, 1) ** Math.min(depth, 1);
    u.pin(u.toValue(x), x, scale);
    this.fitted = scale <= least;
    if (this.fitted) this.flatness = 1;
    v.pin(v.toValue(y), y, this.#square ? scale : Math.max(tall * this.flatness, v.fittingScale, depth > 0 ? scale : 0));
    this.#changed();
  }

  /** Zoom in as far as keeps all of a box in view. */
  enclose([left, right, top, bottom]) {
    const { u, v } = this;
    const [across, down] = [u.pixels / (right - left), v.pixels / (bottom - top)];
    this.fit();
    this.zoom(Math.min(across, down) / u.scale);
    if (!this.#square && v.scale > down) this.flatness = down / v.scale;
    this.zoom(1);
    u.pin((left + right) / 2, u.pixels / 2);
    v.pin((top + bottom) / 2, v.pixels / 2);
    this.#changed();
  }

  pan(across, down) {
    this.u.pin(this.u.origin, across);
    this.v.pin(this.v.origin, down);
    this.#changed();
  }

  /** Bring a point to the middle if it is farther from there than this share of the view. */
  reveal(u, v, reach = 0.38) {
    const outside = (axis, value) => Math.abs(axis.toPixel(value) / axis.pixels - 0.5) > reach;
    if (this.fitted || !(outside(this.u, u) || outside(this.v, v))) return;
    const before = [this.u.origin, this.v.origin];
    this.u.pin(u, this.u.pixels / 2);
    this.v.pin(v, this.v.pixels / 2);
    if (before[0] !== this.u.origin || before[1] !== this.v.origin) this.#changed();
  }

  #changed() {
    this.version++;
    for (const listener of this.#listeners) listener();
  }
}

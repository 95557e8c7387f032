// @ts-check
// Moves the view to where something happens. The move is animated, so that an audience keeps its
// bearings.
import { clamp } from "../numbers.js";

const DURATION = 650; // milliseconds
const LEGIBLE_CELL = 7; // pixels; if the whole grid has cells this large, there is no need to zoom
// The camera chooses a range in which a cell is at most this many pixels wide.
const CLOSEST_CELL = 15;
const STILL = matchMedia("(prefers-reduced-motion: reduce)");

/** @typedef {{middle: number, span: number}} Range along one axis, in cells */

export class Camera {
  #animation = 0;

  /** @param {any} viewport */
  constructor(viewport) {
    this.viewport = viewport;
  }

  /**
   * Bring these points into view. If there are none, show the whole grid.
   * @param {number[][]} points as (u, v) of the projection
   * @param {boolean} square whether cells keep their shape when zoomed
   */
  show(points, square) {
    const { viewport } = this;
    const axes = [viewport.u, viewport.v];
    cancelAnimationFrame(this.#animation);
    if (Math.min(...axes.map((axis) => axis.fittingScale)) >= LEGIBLE_CELL) {
      // The whole grid is legible, so any zoom is the presenter's own. Keep it.
      if (points.length) viewport.reveal(...points[0]);
      return;
    }
    const from = axes.map(rangeInView);
    const to = axes.map((axis, at) =>
      rangeAround(
        points.map((point) => point[at]),
        axis,
      ),
    );
    const arrive = () => (points.length ? this.#look(to, square) : viewport.fit());
    if (STILL.matches || (viewport.fitted && !points.length)) return arrive();

    const start = performance.now();
    let { version } = viewport;
    const glide = () => {
      if (viewport.version !== version) return; // someone else has moved the view
      const time = (performance.now() - start) / DURATION;
      if (time >= 1) return arrive();
      const share = time * time * (3 - 2 * time);
      this.#look(
        from.map((range, at) => between(range, to[at], share)),
        square,
      );
      version = viewport.version;
      this.#animation = requestAnimationFrame(glide);
    };
    glide();
  }

  /**
   * @param {Range[]} ranges
   * @param {boolean} square
   */
  #look([across, down], square) {
    const { viewport } = this;
    const { u, v } = viewport;
    const [wide, tall] = [u.pixels / across.span, v.pixels / down.span];
    viewport.zoom((square ? Math.min(wide, tall) : wide) / u.scale);
    u.pin(across.middle, u.pixels / 2);
    v.pin(down.middle, v.pixels / 2, square ? v.scale : clamp(tall, v.fittingScale, v.scale));
    viewport.pan(0, 0);
  }
}

/** @param {any} axis */
function rangeInView(axis) {
  return { middle: axis.toValue(axis.pixels / 2), span: axis.pixels / axis.scale };
}

/**
 * Return a range that holds the values with room around them. Return the whole axis if there are no
 * values, or if that range would be longer than the axis.
 * @param {number[]} values
 * @param {any} axis
 */
function rangeAround(values, axis) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const whole = { middle: (axis.low + axis.high) / 2, span: axis.high - axis.low + 1 };
  const span = Math.max(1.5 * (high - low), axis.pixels / CLOSEST_CELL);
  return values.length && span < whole.span ? { middle: (low + high) / 2, span } : whole;
}

/**
 * Return the range in view when a `share`, from 0 to 1, of the move is done. A long move zooms out
 * in the middle, because a fast pan would only blur.
 * @param {Range} from
 * @param {Range} to
 * @param {number} share
 */
function between(from, to, share) {
  const way = to.middle - from.middle;
  const apart = Math.max(Math.abs(way) - (from.span + to.span) / 2, 0);
  const span = from.span + (to.span - from.span) * share + 4 * share * (1 - share) * apart;
  return { middle: from.middle + way * share, span };
}

// Under the grid, along A: the states computed in each column so far, the excess errors, and the hot spots.
import { el, fill, setText, sizedContext } from "../dom.js";
import { Kind } from "../model/run.js";
import { clamp, pretty } from "../numbers.js";
import { drawUnreached } from "./notes.js";

const HEIGHT = 58;
const PIN = 18; // pixels between the middles of two pins that touch

export class ColumnTrack {
  states = el("canvas", { role: "img", "aria-label": "States along A" });
  excess = el("canvas", { role: "img", "aria-label": "Excess errors along A" });
  statesKey = el("span.states");
  excessKey = el("span.excess");
  pins = el(".pins");
  tip = el(".tip", { hidden: true, "data-testid": "track-tip" });
  element = el(".column-track", { hidden: true, onpointermove: (event) => this.#point(event), onpointerleave: () => (this.tip.hidden = true) },
    el("p", {}, this.statesKey, this.excessKey), this.states, this.excess, this.pins, this.tip);

  constructor(onSpot) {
    this.onSpot = onSpot;
  }

  draw(frame, step, wanted) {
    const { run, colours, columns, ratio, projection } = frame;
    this.element.hidden = !wanted || !run.guided || projection.name === "transformed";
    if (this.element.hidden) return;
    this.frame = frame;
    const counts = countsOf(run);
    frame.track ??= this.#startView(frame, counts);
    const heights = counts.peaksAt(step, columns);
    const context = contextFor(this.states, frame);
    const edge = (bin) => columns.edges[bin] / ratio;
    Object.assign(context, { fillStyle: colours.panel }).fillRect(edge(0), 0, edge(columns.count) - edge(0), HEIGHT);
    drawUnreached(context, frame, 0, HEIGHT);
    context.fillStyle = colours.extended;
    heights.forEach((count, bin) => {
      const height = Math.ceil((count / counts.most) * HEIGHT);
      if (count) context.fillRect(edge(bin), HEIGHT - height, edge(bin + 1) - edge(bin), height);
    });
  }

  /** The scales are those of the whole finished run, so that they hold still as the step or the view changes. */
  #startView(frame, counts) {
    const { run, colours, columns, ratio, viewport } = frame;
    const { u, unit } = viewport;
    this.element.style.marginLeft = `${viewport.margin.left * unit}px`;
    setText(this.statesKey, `States per column (at most ${pretty(counts.most)})`);
    const pin = ({ spot, number, left, right, middle }) => {
      const style = `left: ${left * unit}px; width: ${(right - left) * unit}px`;
      const label = el("b.pin", { style: `left: ${(middle - left) * unit}px` }, String(number));
      return el("button", { type: "button", style, "aria-label": spot.description, onclick: () => this.onSpot(spot) }, label);
    };
    fill(this.pins, placePins(run.spots, u).map(pin));

    const context = contextFor(this.excess, frame);
    this.excessKey.hidden = !run.columns;
    if (run.columns) {
      const highest = run.once("highest excess", () => run.columns.excess.reduce((high, value) => Math.max(high, value), 0));
      setText(this.excessKey, `Excess errors, up to ${pretty(highest / run.options.k)}`);
      context.beginPath();
      peaks(run.columns.excess, columns).forEach((value, bin) => {
        const y = HEIGHT - 1 - (value / (highest || 1)) * (HEIGHT - 2);
        context.lineTo(columns.edges[bin] / ratio, y);
        context.lineTo(columns.edges[bin + 1] / ratio, y);
      });
      Object.assign(context, { strokeStyle: colours.missed, lineWidth: 1.4 }).stroke();
    }
    return true;
  }

  #point({ clientX, target }) {
    const { run, viewport } = this.frame;
    const x = clientX - this.states.getBoundingClientRect().left;
    const i = clamp(Math.round(viewport.u.toValue(x / viewport.unit)), 0, run.n);
    const excess = run.columns ? `, ${pretty((run.columns.excess[i] ?? 0) / run.options.k)} excess errors` : "";
    const spot = target.closest(".pins button")?.ariaLabel;
    fill(this.tip, el("div", {}, `Column ${pretty(i)}: ${pretty(countsOf(run).now[i])} states${excess}`), spot && el("p", {}, spot));
    this.tip.hidden = false;
    this.tip.style.left = `${clamp(x - this.tip.offsetWidth / 2, 0, this.element.clientWidth - this.tip.offsetWidth)}px`;
  }
}

/** Return the spots in view from left to right, with their numbers moved apart until each can be read. */
function placePins(spots, axis) {
  const pins = spots.flatMap((spot, index) => {
    const [left, right] = [Math.max(axis.toPixel(spot.start), 0), Math.min(axis.toPixel(spot.end), axis.pixels)];
    return left <= right ? [{ spot, number: index + 1, left, right, middle: (left + right) / 2 }] : [];
  });
  pins.sort((one, other) => one.middle - other.middle);
  let edge = -PIN / 2;
  for (const pin of pins) edge = pin.middle = Math.max(pin.middle, edge + PIN);
  edge = axis.pixels + PIN / 2;
  for (const pin of pins.toReversed()) edge = pin.middle = Math.min(pin.middle, edge - PIN);
  return pins;
}

function contextFor(canvas, { viewport }) {
  const context = sizedContext(canvas, viewport.u.pixels, HEIGHT, {}, viewport.unit);
  context.clearRect(0, 0, viewport.u.pixels, HEIGHT);
  canvas.style.width = `${viewport.u.pixels * viewport.unit}px`;
  return context;
}

/** The highest value in each bin. Given the last result, only the bins from `low` to `high` are looked at again. */
function peaks(values, { first, size, count }, highest = new Int32Array(count), [low, high] = [0, values.length]) {
  const [from, to] = [Math.max(Math.floor(low / size) - first, 0), Math.min(Math.floor(high / size) - first + 1, count)];
  for (let bin = from, i = (first + from) * size; bin < to; bin++) {
    let peak = 0;
    for (const end = Math.min(i + size, values.length); i < end; i++) if (values[i] > peak) peak = values[i];
    highest[bin] = peak;
  }
  return highest;
}

const countsOf = (run) => run.once("column counts", () => new ColumnCounts(run));

/** The states computed in each column, at a step that can be moved either way. */
class ColumnCounts {
  step = 0;
  changed = [0, -1]; // the first and last column that the latest `seek` touched

  constructor(run) {
    this.run = run;
    this.now = new Int32Array(run.n + 1);
    this.most = this.seek(run.total).reduce((high, count) => Math.max(high, count), 1);
  }

  /** A frame of a long replay changes few columns, and reading all of them would cost a tenth of its time. */
  peaksAt(step, columns) {
    const now = this.seek(step);
    this.highest = columns === this.columns ? peaks(now, columns, this.highest, this.changed) : peaks(now, columns);
    this.columns = columns;
    return this.highest;
  }

  seek(step) {
    const { now, run } = this;
    const { kind, i, ref } = run.events;
    const sign = Math.sign(step - this.step);
    let [low, high] = run.passes ? [0, run.n] : [run.n + 1, -1];
    for (let event = Math.min(step, this.step), end = Math.max(step, this.step); event < end; event++) {
      if (kind[event] !== Kind.EXPAND && kind[event] !== Kind.EXTEND) continue;
      if (i[event] < low) low = i[event];
      if (i[event] > high) high = i[event];
      if (!run.passes) now[i[event]] += sign;
      else {
        const [first, last] = [run.blocks.i[ref[event]], run.blocks.i_end[ref[event]]];
        const rows = (run.work(event + 1) - run.work(event)) / (last - first + 1);
        for (let column = first; column <= last; column++) now[column] += sign * rows;
      }
    }
    this.step = step;
    this.changed = [low, high];
    return now;
  }
}

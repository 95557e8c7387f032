// Under the grid, along A: the states computed in each column so far, and the excess errors.
import { el, setText, sizedContext } from "../dom.js";
import { Kind } from "../model/run.js";
import { pretty } from "../numbers.js";
import { chunksOf } from "./projection.js";

const HEIGHT = 58;
const CHECKPOINT = 64; // chunks of events between saved counts

export class ColumnTrack {
  states = el("canvas", { role: "img", "aria-label": "States along A" });
  excess = el("canvas", { role: "img", "aria-label": "Excess errors along A" });
  statesKey = el("span.states");
  excessKey = el("span.excess");
  element = el(".column-track", { hidden: true }, el("p", {}, this.statesKey, this.excessKey), this.states, this.excess);

  draw(frame, step, wanted) {
    const { run, colours, columns, ratio, projection } = frame;
    this.element.hidden = !wanted || !run.records.queue || projection.name === "transformed";
    if (this.element.hidden) return;
    const { checkpoints, most } = (frame.track ??= this.#startView(frame));
    const counts = countStates(frame, checkpoints, step);
    const context = contextFor(this.states, frame);
    const edge = (bin) => columns.edges[bin] / ratio;
    Object.assign(context, { fillStyle: colours.panel }).fillRect(edge(0), 0, edge(columns.count) - edge(0), HEIGHT);
    context.fillStyle = colours.extended;
    counts.forEach((count, bin) => {
      const height = Math.ceil((count / most) * HEIGHT);
      if (count) context.fillRect(edge(bin), HEIGHT - height, edge(bin + 1) - edge(bin), height);
    });
  }

  /** The scales of a view are those of the finished run, so that they hold still during the replay. */
  #startView(frame) {
    const { run, colours, columns, ratio, viewport } = frame;
    const checkpoints = [new Int32Array(columns.count)];
    const most = Math.max(0, ...countStates(frame, checkpoints, run.total));
    this.element.style.marginLeft = `${viewport.margin.left * viewport.unit}px`;
    setText(this.statesKey, `States a column, up to ${pretty(most / columns.size)}`);

    const context = contextFor(this.excess, frame);
    this.excessKey.hidden = !run.columns;
    if (run.columns) {
      const excess = Array.from({ length: columns.count }, (_, bin) => {
        const start = (columns.first + bin) * columns.size;
        return run.columns.excess.subarray(start, start + columns.size).reduce((high, value) => Math.max(high, value), 0) / run.options.k;
      });
      const highest = Math.max(0, ...excess);
      setText(this.excessKey, `Excess errors, up to ${pretty(highest)}`);
      context.beginPath();
      excess.forEach((value, bin) => {
        const y = HEIGHT - 1 - (value / (highest || 1)) * (HEIGHT - 2);
        context.lineTo(columns.edges[bin] / ratio, y);
        context.lineTo(columns.edges[bin + 1] / ratio, y);
      });
      Object.assign(context, { strokeStyle: colours.missed, lineWidth: 1.4 }).stroke();
    }
    return { checkpoints, most };
  }
}

function contextFor(canvas, { viewport }) {
  const context = sizedContext(canvas, viewport.u.pixels, HEIGHT, {}, viewport.unit);
  context.clearRect(0, 0, viewport.u.pixels, HEIGHT);
  canvas.style.width = `${viewport.u.pixels * viewport.unit}px`;
  return context;
}

/** Count from the last checkpoint before `step`, adding any that are passed on the way. */
function countStates({ run, columns, projection }, checkpoints, step) {
  const { kind, i } = run.events;
  const chunks = chunksOf(run, projection);
  const [low, perColumn] = [columns.first * columns.size, 1 / columns.size];
  const high = low + columns.count * columns.size;
  const from = checkpoints.findLastIndex((_, index) => !index || chunks[index * CHECKPOINT].start <= step);
  const counts = checkpoints[from].slice();
  for (let chunk = from * CHECKPOINT; chunks[chunk]?.start < step; chunk++) {
    if (chunk === checkpoints.length * CHECKPOINT) checkpoints.push(counts.slice());
    const { start, end, left, right } = chunks[chunk];
    if (right < low || left >= high) continue;
    for (let event = start, last = Math.min(end, step); event < last; event++) {
      const computed = kind[event] === Kind.EXPAND || kind[event] === Kind.EXTEND;
      if (computed && i[event] >= low && i[event] < high) counts[((i[event] - low + 0.5) * perColumn) | 0]++;
    }
  }
  return counts;
}

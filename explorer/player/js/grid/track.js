// Under the grid, along A: the states computed in each column so far, and the excess errors.
import { el, sizedContext } from "../dom.js";
import { Kind } from "../model/run.js";
import { pretty } from "../numbers.js";
import { FONT } from "../theme.js";

const HEIGHT = 76;
const ROOM_FOR_WORDS = 16;

export class ColumnTrack {
  canvas = el("canvas", { role: "img", "aria-label": "States and excess errors along A" });
  element = el(".column-track", { hidden: true }, this.canvas);

  draw(frame, step, wanted) {
    const { run, viewport, colours, columns, ratio, projection } = frame;
    this.element.hidden = !wanted || !run.searches || projection.name === "transformed";
    if (this.element.hidden) return;
    const { margin, u } = viewport;
    const width = u.pixels + margin.left + margin.right;
    const context = sizedContext(this.canvas, width, HEIGHT);
    this.canvas.style.width = `${width}px`;
    context.clearRect(0, 0, width, HEIGHT);
    context.translate(margin.left, 0);

    const track = (frame.track ??= measure(frame));
    seek(track, frame, step);
    const [left, right, floor] = [columns.edges[0] / ratio, columns.edges[columns.count] / ratio, HEIGHT - 2];
    const outline = (values, most) => {
      const path = new Path2D();
      path.moveTo(left, floor);
      values.forEach((value, bin) => {
        const y = floor - (value / (most || 1)) * (floor - ROOM_FOR_WORDS - 2);
        path.lineTo(columns.edges[bin] / ratio, y);
        path.lineTo(columns.edges[bin + 1] / ratio, y);
      });
      path.lineTo(right, floor);
      return path;
    };
    Object.assign(context, { fillStyle: colours.panel }).fillRect(left, ROOM_FOR_WORDS, right - left, floor - ROOM_FOR_WORDS);
    Object.assign(context, { fillStyle: colours.extended }).fill(outline(track.states, track.mostStates));
    if (track.excess) Object.assign(context, { strokeStyle: colours.missed, lineWidth: 1.4 }).stroke((track.line ??= outline(track.excess, track.mostExcess)));

    const words = [`■ states a column, up to ${pretty(track.mostStates / columns.size)}`, track.excess && `— excess errors, up to ${pretty(track.mostExcess)}`];
    this.canvas.setAttribute("aria-description", words.filter(Boolean).join("; "));
    Object.assign(context, { font: `500 11.5px ${FONT}`, textBaseline: "top", textAlign: "left", fillStyle: colours.expanded }).fillText(words[0], 0, 1);
    if (words[1]) Object.assign(context, { textAlign: "right", fillStyle: colours.missed }).fillText(words[1], u.pixels, 1);
  }
}

/** The scales of a view are those of the finished run, so that they hold still during the replay. */
function measure(frame) {
  const { run, columns } = frame;
  const track = { states: new Int32Array(columns.count), step: 0 };
  seek(track, frame, run.total);
  track.mostStates = Math.max(0, ...track.states);
  if (run.columns) {
    track.excess = Float64Array.from({ length: columns.count }, (_, bin) => {
      const start = (columns.first + bin) * columns.size;
      return run.columns.excess.subarray(start, start + columns.size).reduce((most, value) => Math.max(most, value), 0) / run.options.k;
    });
    track.mostExcess = Math.max(0, ...track.excess);
  }
  return track;
}

function seek(track, { run, columns }, step) {
  const { kind, i } = run.events;
  const { states } = track;
  const [from, to, sign] = step > track.step ? [track.step, step, 1] : [step, track.step, -1];
  const [start, perColumn] = [columns.first * columns.size, 1 / columns.size];
  const end = start + columns.count * columns.size;
  for (let event = from; event < to; event++) {
    const computed = kind[event] === Kind.EXPAND || kind[event] === Kind.EXTEND;
    if (computed && i[event] >= start && i[event] < end) states[((i[event] - start + 0.5) * perColumn) | 0] += sign;
  }
  track.step = step;
}

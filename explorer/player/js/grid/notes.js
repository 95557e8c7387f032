// @ts-check
// What a question draws on the grid: rings and lines, each with its reason in a word or two.
import { FONT } from "../theme.js";
import { drawRing, pixelOf, polyline } from "./marks.js";

/** @typedef {{at: number[], to?: number[] | null, label: string, tone: string}} Mark */

/** @type {Record<string, {colour: string, sign: string}>} */
const TONES = {
  right: { colour: "matched", sign: "✓ " },
  wrong: { colour: "pruned", sign: "✗ " },
  asked: { colour: "accent", sign: "" },
};
const HEIGHT = 21;

/**
 * @param {CanvasRenderingContext2D} context
 * @param {any} frame
 * @param {Mark[]} marks
 */
export function drawNotes(context, frame, marks) {
  const { colours, viewport, columns, ratio } = frame;
  const points = marks.map(({ at, to, tone }) => {
    const colour = colours[TONES[tone].colour];
    const [start, end] = [at, to ?? at].map(([i, j]) => pixelOf(frame, i, j));
    if (to) {
      const line = new Path2D(`M${start}L${end}`);
      const width = Math.max(0.75 * viewport.cell, 9);
      Object.assign(context, { strokeStyle: colour, lineWidth: width, globalAlpha: 0.35 });
      context.stroke(line);
      context.globalAlpha = 1;
    } else drawRing(context, frame, at[0], at[1], colour);
    return [(start[0] + end[0]) / 2, (start[1] + end[1]) / 2];
  });

  Object.assign(context, { font: `700 14px ${FONT}`, textAlign: "center", textBaseline: "middle" });
  const [right, reach] = [columns.edges[columns.count] / ratio, 0.7 * viewport.cell + 6];
  /** @type {number[][]} centre and half width; the marks themselves are kept clear too */
  const taken = points.map(([x, y]) => [x, y, reach / 2]);
  marks.forEach(({ label, tone }, index) => {
    if (!label) return;
    const text = TONES[tone].sign + label;
    const half = context.measureText(text).width / 2 + 7;
    const places = [1, 2, 3].flatMap((far) =>
      [
        [1, -1],
        [-1, 1],
        [1, 1],
        [-1, -1],
      ].map(([across, down]) => [
        points[index][0] + across * (reach + half),
        points[index][1] + down * (reach + (far - 1) * HEIGHT),
      ]),
    );
    const isFree = (/** @type {number[]} */ [x, y]) =>
      x - half >= columns.edges[0] / ratio &&
      x + half <= right &&
      y >= frame.rows.edges[0] / ratio + HEIGHT / 2 &&
      y <= viewport.v.pixels - HEIGHT / 2 &&
      taken.every(([u, v, other]) => Math.abs(x - u) > half + other || Math.abs(y - v) > HEIGHT);
    const [x, y] = places.find(isFree) ?? places[0];
    taken.push([x, y, half]);
    context.beginPath();
    context.roundRect(x - half, y - HEIGHT / 2, 2 * half, HEIGHT, HEIGHT / 2);
    Object.assign(context, { fillStyle: colours[TONES[tone].colour] }).fill();
    Object.assign(context, { fillStyle: colours.paper }).fillText(text, x, y + 1);
  });
}

/**
 * A dot at each state and a line between seeds, to count by.
 * @param {CanvasRenderingContext2D} context
 * @param {any} frame
 */
export function drawGuides(context, frame) {
  const { run, columns, rows, colours } = frame;
  Object.assign(context, { fillStyle: colours.muted, globalAlpha: 0.4 });
  for (let i = Math.max(columns.lowest, 0); i <= Math.min(columns.highest, run.n); i++) {
    for (let j = Math.max(rows.lowest, 0); j <= Math.min(rows.highest, run.m); j++) {
      const [x, y] = pixelOf(frame, i, j);
      context.fillRect(x - 1, y - 1, 2, 2);
    }
    if (!run.seeded || i % run.options.k) continue;
    const line = new Path2D(`M${pixelOf(frame, i, 0)}L${pixelOf(frame, i, run.m)}`);
    Object.assign(context, { strokeStyle: colours.muted, lineWidth: 0.6 }).stroke(line);
  }
  context.globalAlpha = 1;
}

/**
 * The cheapest path that a search missed, and the state that hid it.
 * @param {CanvasRenderingContext2D} context
 * @param {any} frame
 */
export function drawBetterPath(context, frame) {
  const { verdict, distance } = frame.run;
  const path = polyline(frame, verdict.better);
  Object.assign(context, { strokeStyle: frame.colours.paper, lineWidth: 5 }).stroke(path);
  Object.assign(context, { strokeStyle: frame.colours.matched, lineWidth: 3 }).stroke(path);
  const [i, j, h, truth] = verdict.culprit;
  const [far, near] = [-2, -1].map((at) => [verdict.better.i.at(at), verdict.better.j.at(at)]);
  drawNotes(context, frame, [
    { at: [i, j], label: `h ${h}, but ${truth} remain`, tone: "wrong" },
    { at: far, to: near, label: `cost ${distance}`, tone: "right" },
  ]);
}

/**
 * Hatch the columns that a run never came to, because it stopped at its budget.
 * @param {CanvasRenderingContext2D} context
 * @param {any} frame
 * @param {number} top
 * @param {number} bottom
 */
export function drawUnreached(
  context,
  { run, viewport, colours, columns, ratio, projection },
  top,
  bottom,
) {
  if (!run.stopped || !run.records.queue || projection.name === "transformed") return;
  const left = Math.max(
    viewport.u.toPixel(run.total ? run.reached + 0.5 : 0),
    columns.edges[0] / ratio,
  );
  const [right, height] = [columns.edges[columns.count] / ratio, bottom - top];
  if (left >= right) return;
  context.save();
  context.clip(new Path2D(`M${left},${top}H${right}V${bottom}H${left}Z`));
  const lines = new Path2D();
  for (let x = left - height; x < right; x += 12)
    lines.addPath(new Path2D(`M${x},${bottom}l${height},${-height}`));
  Object.assign(context, { strokeStyle: colours.muted, lineWidth: 1, globalAlpha: 0.3 }).stroke(
    lines,
  );
  context.restore();
}

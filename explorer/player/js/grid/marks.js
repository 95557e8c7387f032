// What is drawn on top: paths, the current event, the chain behind an h, and the contours' numbers.
import { Kind, Shape } from "../model/run.js";
import { clamp, countBelow } from "../numbers.js";
import { FONT, GEOMETRY, scaled } from "../theme.js";

export function pixelOf({ viewport, projection }, i, j) {
  const [u, v] = projection.point(i, j);
  return [viewport.u.toPixel(u), viewport.v.toPixel(v)];
}

function stroke(context, path, strokeStyle, lineWidth, dash = []) {
  context.setLineDash(dash);
  Object.assign(context, { strokeStyle, lineWidth }).stroke(path);
  context.setLineDash([]);
}

/** A line through the corners {i, j}, without those out of view or on one pixel. */
export function polyline(frame, { i, j }) {
  const path = new Path2D();
  const transformed = frame.projection.name === "transformed";
  const from = transformed ? 0 : Math.max(countBelow(i, frame.columns.lowest) - 1, 0);
  const to = transformed ? i.length : Math.min(countBelow(i, frame.columns.highest + 1) + 1, i.length);
  const stride = Math.ceil((to - from) / 6000);
  let [lastX, lastY] = [NaN, NaN];
  for (let at = from; at < to; at = at === to - 1 ? to : Math.min(at + stride, to - 1)) {
    const [x, y] = pixelOf(frame, i[at], j[at]);
    if (Math.abs(x - lastX) < 1 && Math.abs(y - lastY) < 1 && at < to - 1) continue;
    path.lineTo(x, y);
    [lastX, lastY] = [x, y];
  }
  return path;
}

/** The final path, or its part up to the state `until`. */
export function drawPath(context, frame, until, joined) {
  const { run, colours, viewport } = frame;
  let path;
  if (until) {
    const before = (_, at) => run.path.i[at] + run.path.j[at] < until.i + until.j;
    path = polyline(frame, { i: [...run.path.i.filter(before), until.i], j: [...run.path.j.filter(before), until.j] });
  } else if (joined) path = polyline(frame, run.joined);
  else path = frame.finalPath ??= polyline(frame, run.path);
  const width = scaled(GEOMETRY.pathWidth, viewport.cell);
  stroke(context, path, colours.pathEdge, width + Math.min(viewport.cell / 2 + 0.8, 2));
  stroke(context, path, colours.path, width);
}

export function drawRing(context, frame, i, j, colour) {
  const ring = new Path2D();
  const radius = Math.max(GEOMETRY.ring * frame.viewport.cell, GEOMETRY.leastRing);
  ring.arc(...pixelOf(frame, i, j), radius, 0, 2 * Math.PI);
  stroke(context, ring, frame.colours.paper, GEOMETRY.ringHalo);
  stroke(context, ring, colour, GEOMETRY.ringWidth);
}

export function drawSelection(context, frame, i, j) {
  const box = new Path2D();
  const [x, y] = pixelOf(frame, i, j);
  const half = Math.max(0.62 * frame.viewport.cell, 6);
  box.roundRect(x - half, y - half, 2 * half, 2 * half, 2);
  stroke(context, box, frame.colours.paper, 5);
  stroke(context, box, frame.colours.ink, 2.4);
}

/** A glow behind the match that is being pruned. */
export function drawPruning(context, frame, event) {
  const { run, colours, viewport } = frame;
  if (event.kind !== Kind.PRUNE && event.kind !== Kind.CONTOUR) return;
  const match = run.match(event.kind === Kind.PRUNE ? event.ref : run.contours.match[event.ref]);
  context.globalAlpha = GEOMETRY.glowAlpha;
  stroke(context, segment(frame, match.i, match.j, match.i_end, match.j_end), colours.pruned, scaled(GEOMETRY.glowWidth, viewport.cell));
  context.globalAlpha = 1;
}

export function drawCurrent(context, frame, event) {
  const { run, colours } = frame;
  if (run.records.blocks && event.kind === Kind.EXPAND && run.block(event).shape === Shape.RECTANGLE) {
    const { i, j, i_end, j_end } = run.block(event);
    const outline = new Path2D();
    for (const [across, down] of [[i - 0.5, j - 0.5], [i_end + 0.5, j - 0.5], [i_end + 0.5, j_end + 0.5], [i - 0.5, j_end + 0.5]]) {
      outline.lineTo(...pixelOf(frame, across, down));
    }
    outline.closePath();
    stroke(context, outline, colours.current, 2);
  } else drawRing(context, frame, event.i, event.j, colours.current);
}

function segment(frame, i, j, iEnd, jEnd, path = new Path2D()) {
  path.moveTo(...pixelOf(frame, i, j));
  path.lineTo(...pixelOf(frame, iEnd, jEnd));
  return path;
}

/** For each seed from the chain's state on: "matched", "nearly" or "missed". */
export function seedVerdicts(run, chain) {
  const verdicts = new Array(run.seeds).fill("missed", Math.ceil(chain.i[0] / run.options.k));
  for (const row of chain.match) {
    if (row >= 0) verdicts[run.matches.i[row] / run.options.k] = run.matches.cost[row] ? "nearly" : "matched";
  }
  return verdicts;
}

/** Tint the column of each remaining seed, as in Fig. 2 of the paper. */
export function drawSeedColumns(context, frame, verdicts) {
  const { run, viewport, colours, columns, rows, ratio, projection } = frame;
  const { k } = run.options;
  if (projection.name === "transformed") return;
  const [top, bottom] = [rows.edges[0] / ratio, rows.edges[rows.count] / ratio];
  const width = k * viewport.u.scale;
  const stride = Math.ceil(0.5 / width);
  context.globalAlpha = 0.14;
  for (let seed = Math.max(Math.floor(columns.lowest / k) - 1, 0); seed * k <= columns.highest; seed += stride) {
    if (!verdicts[seed]) continue;
    context.fillStyle = colours[verdicts[seed]];
    context.fillRect(viewport.u.toPixel(seed * k), top, width * stride - (width > 8), bottom - top);
  }
  context.globalAlpha = 1;
}

/** The legs of a chain as dashes, its matches as bars, and its gaps as labels. */
export function drawChain(context, frame, chain) {
  const { run, colours, viewport, columns, projection } = frame;
  const paths = { leg: new Path2D(), gap: new Path2D(), matched: new Path2D(), nearly: new Path2D() };
  const labels = [];
  const { matches } = run;
  chain.match.forEach((row, leg) => {
    const [i, j] = row < 0 ? [run.n, run.m] : [matches.i[row], matches.j[row]];
    const hidden = i + run.options.k < columns.lowest || chain.i[leg] > columns.highest;
    if (hidden && projection.name !== "transformed") return;
    segment(frame, chain.i[leg], chain.j[leg], i, j, chain.gap[leg] ? paths.gap : paths.leg);
    if (row >= 0) segment(frame, i, j, matches.i_end[row], matches.j_end[row], paths[matches.cost[row] ? "nearly" : "matched"]);
    const [[x0, y0], [x1, y1]] = [pixelOf(frame, chain.i[leg], chain.j[leg]), pixelOf(frame, i, j)];
    if (chain.gap[leg] && Math.hypot(x1 - x0, y1 - y0) > 24) labels.push([`gap ${chain.gap[leg]}`, (x0 + x1) / 2 + 26, (y0 + y1) / 2 - 12]);
  });
  const width = clamp(0.36 * viewport.cell, 3, 7);
  for (const [name, colour] of [["leg", colours.ink], ["gap", colours.missed]]) {
    stroke(context, paths[name], colours.paper, 4);
    stroke(context, paths[name], colour, 2, [4, 5]);
  }
  for (const name of ["nearly", "matched"]) {
    stroke(context, paths[name], colours.paper, width + 2.5);
    stroke(context, paths[name], colours[name], width);
  }
  drawLabels(context, frame, labels, colours.missed);
}

/** The path by which a state was reached. */
export function drawWayBack(context, frame, corners) {
  const path = polyline(frame, corners);
  stroke(context, path, frame.colours.paper, 4.5);
  stroke(context, path, frame.colours.current, 2.2);
}

/** Number each contour where it meets the top or the left of the view, and a wedge at its tip. */
export function contourLabels(frame, levels) {
  const { columns, rows, ratio, run, projection } = frame;
  const labels = run.heuristic === "gcsh" && projection.name === "grid" ? wedgeTips(frame, levels) : [];
  const [left, top] = [columns.edges[0] / ratio, rows.edges[0] / ratio];
  const inset = (level) => 5 + 3.6 * String(level).length;
  for (let column = columns.count - 2; column >= 0; column--) {
    const level = Math.max(levels[column], levels[column + 1]);
    if (levels[column] !== levels[column + 1]) labels.push([String(level), columns.edges[column + 1] / ratio, top + 10]);
  }
  for (let row = rows.count - 2; row >= 0; row--) {
    const [above, below] = [levels[row * columns.count], levels[(row + 1) * columns.count]];
    const level = Math.max(above, below);
    if (above !== below) labels.push([String(level), left + inset(level) + 2, rows.edges[row + 1] / ratio]);
  }
  // The search starts in that corner.
  return labels.filter(([, x, y]) => x - left + y - top > GEOMETRY.labelClearing);
}

function wedgeTips({ columns, rows, ratio }, levels) {
  const tips = new Map();
  for (let row = 0, bin = 0; row < rows.count; row++) {
    for (let column = 0; column < columns.count; column++, bin++) {
      const corner = levels[bin] > levels[bin + 1] && column + 1 < columns.count && levels[bin] > levels[bin + columns.count];
      if (corner && !(tips.get(levels[bin])?.[0] > column)) tips.set(levels[bin], [column, row]);
    }
  }
  const inside = ([, [column, row]]) => column < columns.count - 2 && row < rows.count - 2;
  return [...tips].filter(inside).map(([level, [column, row]]) =>
    [String(level), columns.edges[column + 1] / ratio + 6 + 3.5 * String(level).length, Math.max(rows.edges[row] / ratio - 8, 9)]);
}

/** Draw [text, x, y] labels, leaving out any that would touch an earlier one. */
export function drawLabels(context, { colours }, labels, colour) {
  const placed = [];
  Object.assign(context, { font: `600 12px ${FONT}`, textAlign: "center", textBaseline: "middle", lineWidth: 1 });
  for (const [text, x, y] of labels) {
    const half = 4 + 3.5 * text.length;
    if (placed.some(([otherX, otherY, other]) => Math.abs(x - otherX) < half + other + 3 && Math.abs(y - otherY) < 19)) continue;
    placed.push([x, y, half, text]);
    context.beginPath();
    context.roundRect(x - half, y - 8, 2 * half, 16, 8);
    Object.assign(context, { fillStyle: colours.paper, strokeStyle: colour }).fill();
    context.stroke();
    context.fillStyle = colours.ink;
    context.fillText(text, x, y + 0.5);
  }
  return placed;
}

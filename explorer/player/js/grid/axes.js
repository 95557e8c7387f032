// Positions, letters and seeds. A letter stands between two states, on the edge that reads it.
import { clamp, pretty, roundStep } from "../numbers.js";
import { FONT, GEOMETRY, MONO } from "../theme.js";

const BAND = 20; // for the letters

/** The box that the cells fill, in pixels from the plot's corner. */
export function cellBox({ columns, rows, ratio }) {
  const [left, right] = [columns.edges[0] / ratio, columns.edges[columns.count] / ratio];
  return { left, right, top: rows.edges[0] / ratio, bottom: rows.edges[rows.count] / ratio };
}

function lettered({ projection, viewport }) {
  const fits = (axis) => axis.scale >= GEOMETRY.lettersFrom;
  return [projection.name !== "transformed" && fits(viewport.u), projection.name === "grid" && fits(viewport.v)];
}

/** Return which letter lies at a pixel, as ["a" or "b", index], or null. */
export function letterAt(frame, x, y) {
  const { left, top } = cellBox(frame);
  const { run, viewport } = frame;
  const [alongA, alongB] = lettered(frame);
  const [i, j] = [Math.floor(viewport.u.toValue(x)), Math.floor(viewport.v.toValue(y))];
  if (alongA && y < top && y > top - BAND - 3 && x > left && i >= 0 && i < run.n) return ["a", i];
  if (alongB && x < left && x > left - BAND && y > top && j >= 0 && j < run.m) return ["b", j];
  return null;
}

export function drawAxes(context, frame, { verdicts, seeds, inPlay }) {
  const { run, viewport, colours, projection, columns, rows } = frame;
  const box = cellBox(frame);
  const [alongA, alongB] = lettered(frame);
  const showsSeeds = seeds && run.seeds > 0 && projection.name !== "transformed" && run.options.k * viewport.u.scale >= 3;
  Object.assign(context, { strokeStyle: colours.line, lineWidth: 1, textAlign: "center", textBaseline: "middle" });
  context.strokeRect(box.left - 0.5, box.top - 0.5, box.right - box.left + 1, box.bottom - box.top + 1);
  if (viewport.margin.bare) return;
  const above = box.top - (alongA ? BAND + 10 : showsSeeds ? 19 : 10);
  const roomAbove = above - 6 >= -viewport.margin.top;
  // What each seed adds to h takes the place of the positions, or else stands just inside the grid.
  const pricesSeeds = showsSeeds && Boolean(verdicts) && run.options.k * viewport.u.scale > 19;
  if (showsSeeds) drawSeeds(context, frame, box, alongA ? BAND - 2 : 7, verdicts, pricesSeeds && (roomAbove ? above : box.top + 10));

  const letters = (text, axis, { lowest, highest }, [from, to], which, placeOf) => {
    for (let index = Math.max(lowest - 1, 0); index <= Math.min(highest, text.length - 1); index++) {
      const at = axis.toPixel(index + 0.5);
      if (at < from + 3 || at > to - 3) continue;
      const marked = inPlay.some(([before, after]) => index >= before[which] && index < after[which]);
      context.font = `${marked ? 800 : 500} ${clamp(axis.scale * 1.02, 10, 16)}px ${MONO}`;
      context.fillStyle = marked ? colours.paper : colours.ink;
      const [x, y] = placeOf(at);
      if (marked) highlight(context, colours.current, x, y - which, which ? [16, Math.min(axis.scale, 20)] : [Math.min(axis.scale, 20), 18]);
      context.fillText(text[index], x, y);
    }
  };
  if (alongA) letters(run.a, viewport.u, columns, [box.left, box.right], 0, (x) => [x, box.top - 11]);
  if (alongB) letters(run.b, viewport.v, rows, [box.top, box.bottom], 1, (y) => [box.left - 10, y + 1]);

  Object.assign(context, { font: `11px ${FONT}`, fillStyle: colours.muted });
  // A small pane has room for letters or for positions, not both.
  if (!roomAbove || (alongB && box.left + viewport.margin.left < 2 * BAND)) return;
  const unit = showsSeeds && alongA ? run.options.k : 1;
  for (const [text, x] of pricesSeeds ? [] : ticks(viewport.u, columns, unit, box.left + 22, box.right - 8)) context.fillText(text, x, above);
  context.textAlign = "right";
  const beside = box.left - (alongB ? BAND + 1 : 5);
  const room = viewport.margin.left + beside;
  for (const [text, y] of ticks(viewport.v, rows, 1, box.top + 22, box.bottom - 5)) {
    if (context.measureText(text).width <= room) context.fillText(text, beside, y);
    else sideways(context, text, beside - 6, y);
  }

  Object.assign(context, { font: `700 12px ${FONT}`, fillStyle: colours.ink });
  if (projection.name === "flat" && nameFlatAxes(context, box, above - 17, viewport.margin)) return;
  const [across, down] = { grid: ["A", "B"], flat: ["A", "j − i"], transformed: ["T₁", "T₂"] }[projection.name];
  context.fillText(`${across} →`, box.left + 8, above - (above > box.top - 15 ? 2 : 0));
  context.fillText(`${down} ↓`, beside, box.top + 6);
}

/** The flat view is no familiar grid, so its axes are named in full. Return whether there was room. */
function nameFlatAxes(context, box, y, margin) {
  const [across, down] = ["Position in A →", "Diagonal j − i: the path climbs at deletions, and falls at insertions"];
  const left = box.left - margin.left + 4;
  const fits = (text) => context.measureText(`↓ ${text}    ${across}`).width <= box.right - left;
  const name = [down, down.split(":")[0]].find(fits);
  if (!name || y - 6 < -margin.top) return false;
  context.fillText(across, box.right, y);
  context.textAlign = "left";
  const [term, gloss] = name.split(":");
  context.fillText(`↓ ${term}`, left, y);
  const after = left + context.measureText(`↓ ${term}`).width;
  context.font = `12px ${FONT}`;
  if (gloss) context.fillText(`:${gloss}`, after, y);
  return true;
}

function highlight(context, colour, x, y, [width, height]) {
  context.save();
  context.beginPath();
  context.roundRect(x - width / 2, y - height / 2 - 0.5, width, height, 3);
  Object.assign(context, { fillStyle: colour }).fill();
  context.restore();
}

function sideways(context, text, x, y) {
  context.save();
  context.translate(x, y);
  context.rotate(-Math.PI / 2);
  context.textAlign = "center";
  context.fillText(text, 0, 0);
  context.restore();
}

/** Round positions, far enough apart for their text, as [text, pixel]. */
function ticks(axis, { lowest, highest }, unit, from, to) {
  const room = 22 + 6.5 * Math.max(pretty(highest).length, pretty(lowest).length);
  const step = unit * roundStep(room / axis.scale / unit);
  const found = [];
  for (let value = Math.ceil(lowest / step) * step + 0; value <= highest; value += step) {
    const [text, at] = [pretty(value), axis.toPixel(value)];
    if (at >= from + 2 * text.length && at + 3 * text.length - 12 <= to) found.push([text, at]);
  }
  return found;
}

function drawSeeds(context, { run, viewport, colours, columns }, box, height, verdicts, priceRow) {
  const { k, r } = run.options;
  const gap = k * viewport.u.scale > 10 ? 2 : 0.4;
  for (let seed = Math.max(Math.floor(columns.lowest / k) - 1, 0); seed < run.seeds && seed * k <= columns.highest; seed++) {
    const left = Math.max(viewport.u.toPixel(seed * k), box.left) + gap;
    const right = Math.min(viewport.u.toPixel(seed * k + k), box.right) - gap;
    if (right <= left) continue;
    const verdict = verdicts?.[seed];
    context.beginPath();
    context.roundRect(left, box.top - 3 - height, right - left, height, 4);
    const used = verdict && verdict !== "missed";
    context.fillStyle = used ? colours[verdict] : height > 7 ? colours.seed : colours.layerHigh;
    context.globalAlpha = used && height > 7 ? 0.4 : 1;
    context.fill();
    context.globalAlpha = 1;
    if (verdict && priceRow !== false && right - left > 16) {
      // What the seed adds to h, so that colour is not the only sign.
      Object.assign(context, { font: `700 12px ${FONT}`, fillStyle: used ? colours.matched : colours.ink });
      context.fillText({ matched: "✓", nearly: `+${run.costs.penalty}`, missed: `+${r * run.costs.penalty}` }[verdict], (left + right) / 2, priceRow);
    }
  }
}

// The cost g, written into cells that are large enough to hold it.
import { IMPOSSIBLE, Mode, costInTable } from "../model/costs.js";
import { Kind } from "../model/run.js";
import { FONT, GEOMETRY } from "../theme.js";
import { pixelOf } from "./marks.js";

/** Return whether any was written. */
export function drawCosts(context, frame, step) {
  const { run, viewport, projection } = frame;
  // A lesson asks for the costs where they are the point, so there they may be smaller.
  if (viewport.cell < GEOMETRY.costsFrom * (frame.snug ? 0.6 : 1) || projection.name === "transformed") return false;
  const seen = new Set();
  for (const { event, i, j, g } of (frame.costs ??= run.table ? fromTable(frame) : fromEvents(frame))) {
    const cell = i * (run.m + 1) + j;
    if (event >= step || seen.has(cell)) continue;
    seen.add(cell);
    drawCost(context, frame, i, j, g);
  }
  return seen.size > 0;
}

export const hasThreeCosts = ({ run, viewport }) => Boolean(run.table?.deletion) && viewport.cell >= GEOMETRY.threeCostsFrom;

export function drawCost(context, frame, i, j, g) {
  const { viewport: { cell }, colours } = frame;
  if (hasThreeCosts(frame)) return drawThreeCosts(context, frame, i, j);
  const [x, y] = pixelOf(frame, i, j);
  const font = `700 ${Math.min(Math.max(0.46 * cell, 10), (1.5 * cell) / String(g).length, 17)}px ${FONT}`;
  Object.assign(context, { font, textAlign: "center", textBaseline: "middle", lineWidth: 3.5, strokeStyle: colours.paper, fillStyle: colours.ink });
  context.strokeText(g, x, y + 1);
  context.fillText(g, x, y + 1);
}

/** Gotoh's three values. Those inside a gap are small, and stand on the side from which the gap comes. */
function drawThreeCosts(context, frame, i, j) {
  const { run, viewport: { cell }, colours } = frame;
  const [x, y] = pixelOf(frame, i, j);
  Object.assign(context, { textAlign: "center", textBaseline: "middle", lineWidth: 3, strokeStyle: colours.paper, fillStyle: colours.ink });
  for (const mode of Object.values(Mode)) {
    const g = costInTable(run, i, j, mode);
    const text = g < IMPOSSIBLE ? String(g) : "∞";
    const [across, down, size] = GEOMETRY.threeCosts[mode].map((share) => share * cell);
    context.font = `${mode ? 500 : 700} ${Math.min(size * Math.min(2 / text.length, 1), mode ? 13 : 17)}px ${FONT}`;
    context.strokeText(text, x + across, y + down + 1);
    context.fillText(text, x + across, y + down + 1);
  }
}

/** Every arrival in view, cheapest first. */
function fromEvents({ run, projection, columns, rows }) {
  const { kind, i, j, g } = run.events;
  const { us, vs } = projection;
  const found = [];
  for (let event = 0; run.records.queue && event < run.total; event++) {
    if (us[event] < columns.lowest || us[event] > columns.highest || vs[event] < rows.lowest || vs[event] > rows.highest) continue;
    if (kind[event] === Kind.OPEN || kind[event] === Kind.EXTEND) found.push({ event, i: i[event], j: j[event], g: g[event] });
  }
  return found.sort((first, second) => first.g - second.g);
}

function fromTable({ run, projection, columns, rows, states }) {
  return states.touched.flatMap((bin) => {
    const state = projection.state(columns.first + (bin % columns.count), rows.first + Math.floor(bin / columns.count));
    return state ? { event: states.expandedAt[bin], i: state[0], j: state[1], g: run.table.g[state[1] * (run.n + 1) + state[0]] } : [];
  });
}

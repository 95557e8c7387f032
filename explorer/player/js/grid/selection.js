// @ts-check
// Draws the selected state on the grid, and what a hands-on tool (see model/hands.js) adds to it.
import { costOf } from "../model/chains.js";
import { closingCost, costInTable } from "../model/costs.js";
import { spell } from "../model/paths.js";
import { place, pretty } from "../numbers.js";
import { moveCost } from "../panels/cost-words.js";
import { GEOMETRY, scaled } from "../theme.js";
import { drawChain } from "./chain.js";
import { drawCost } from "./costs.js";
import { markGapState } from "./gaps.js";
import { drawPath, drawSelection, pixelOf, stroke } from "./marks.js";
import { matchLine } from "./matches.js";

/** @typedef {import("./subject.js").Sheet} Sheet */

/**
 * Draw the selected state and the path that led to it. Also draw the chain that gives its h or, in
 * the full table, the neighbours that give its cost.
 * @param {Sheet} sheet
 * @param {any} scene
 */
export function drawSelected(
  sheet,
  { selected, answer, chain, wayBack, hands, notes, chainStyle },
) {
  const { context, frame, labels, parts } = sheet;
  const { colours } = frame;
  const tool = hands?.tool ?? "drag";
  const text = answer && !notes && selectionCaption(frame.run, answer, hands);
  if (text)
    labels.add(text, pixelOf(frame, selected[0], selected[1]), {
      colour: colours.ink,
      filled: true,
    });
  if (wayBack?.i.length > 1 && tool === "drag") {
    drawPath(context, frame, labels, wayBack);
    parts.add("trail");
    if (parts.has("costs")) drawCostsAlong(sheet, wayBack);
  }
  if (chain && tool !== "prune" && chainStyle !== "hidden") {
    drawChain(context, frame, labels, chain, {
      everyLink: tool === "chain",
      bare: chainStyle === "bare",
    });
    parts.add("link");
    if (chain.match.length > 1) parts.add("chain");
  }
  if (answer?.ways) drawWaysIn(sheet, answer);
  if (selected) drawSelection(context, frame, selected[0], selected[1]);
  if (selected) markGapState(context, frame, selected, colours.ink);
}

/**
 * Write the cost so far into each cell of a path, over the line that would otherwise hide it.
 * @param {Sheet} sheet
 * @param {import("../model/paths.js").Path} path
 */
function drawCostsAlong({ context, frame }, path) {
  for (const { i, j, g } of [{ i: 0, j: 0, g: 0 }, ...spell(frame.run, path)]) {
    if (i >= frame.columns.lowest && i <= frame.columns.highest) drawCost(context, frame, i, j, g);
  }
}

/**
 * @param {any} run
 * @param {any} answer
 * @param {any} hands
 */
function selectionCaption(run, { i, j, mode, h, chain }, hands) {
  if (h === undefined) return "";
  if (hands?.tool === "chain")
    return `${hands.showsBest ? "best" : "your"} chain costs ${hands.total}`;
  // At other costs no link is charged for a gap, so the labels on the chain may add up to less.
  const gapDecides = run.affine && h > costOf(run, chain) && h === closingCost(run, i, j, mode);
  return `h = ${pretty(h)} at ${place(i, j)}${gapDecides ? ": the gap decides" : ""}`;
}

/**
 * Draw the neighbours from which a cell of the full table is reached, each with its cost plus that
 * of the move. The neighbours that give the least sum stand out.
 * @param {Sheet} sheet
 * @param {any} answer
 */
function drawWaysIn({ context, frame, labels }, { i, j, g, ways: allWays }) {
  const { run, colours, viewport } = frame;
  // Of opening a gap from a neighbour and extending it, only the cheaper is drawn.
  const ways = [...Map.groupBy(allWays, (/** @type {any} */ way) => way.into).values()].map(
    (both) => both.reduce((one, other) => (other.g + other.cost <= one.g + one.cost ? other : one)),
  );
  const half = viewport.cell / 2 - 1;
  for (const way of [...ways, { i, j, g, wins: true }]) {
    const [x, y] = pixelOf(frame, way.i, way.j);
    const box = new Path2D();
    box.roundRect(x - half, y - half, 2 * half, 2 * half, 0.3 * half);
    Object.assign(context, { fillStyle: way.wins ? colours.cheapest : colours.paper }).fill(box);
    stroke(context, box, way.wins ? colours.path : colours.muted, way.wins ? 2.5 : 1.2);
    if (viewport.cell >= GEOMETRY.lettersFrom + 4)
      drawCost(context, frame, way.i, way.j, costInTable(run, way.i, way.j));
    for (const down of [-half, 0, half])
      labels.avoidLine([x - half, y + down, x + half, y + down], 20);
  }
  for (const way of ways) {
    let move = way.j === j ? "delete" : way.i === i ? "insert" : way.cost ? "change" : "equal";
    if (way.into && run.costs.gap_open) move = way.mode ? "extend" : "open";
    const style = { colour: way.wins ? colours.path : colours.muted, filled: way.wins };
    labels.add(`${move}: ${way.g} + ${moveCost(run, way)}`, pixelOf(frame, way.i, way.j), style);
  }
}

/**
 * Highlight the match that a click would act on. If the last click was refused, show why.
 * @param {Sheet} sheet
 * @param {any} hands
 */
export function drawAim({ context, frame, labels }, { aimed, refusal }) {
  const { colours, viewport } = frame;
  if (aimed !== null) {
    const [x0, y0, x1, y1] = matchLine(frame, aimed);
    context.globalAlpha = 0.28;
    stroke(
      context,
      new Path2D(`M${x0},${y0}L${x1},${y1}`),
      aimed === refusal?.matchIndex ? colours.pruned : colours.accent,
      scaled(GEOMETRY.aimWidth, viewport.cell),
    );
    context.globalAlpha = 1;
  }
  if (!refusal) return;
  const [from, to] = [refusal.from, refusal.to].map(
    (state) => state && pixelOf(frame, state[0], state[1]),
  );
  if (from) stroke(context, new Path2D(`M${from}L${to}`), colours.pruned, 2.2, [1.5, 5]);
  const line = from ? [...from, ...to] : matchLine(frame, refusal.matchIndex);
  labels.addOnLine(`✗ ${refusal.label}`, line, { colour: colours.pruned, filled: true });
}

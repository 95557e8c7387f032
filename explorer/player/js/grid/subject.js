// @ts-check
// Chooses the one thing that a picture is about, its "subject". That is drawn on top and labelled,
// and everything else is faded.
import { leavesGap, Mode } from "../model/costs.js";
import { cheapestPaths, pathToEvent } from "../model/paths.js";
import { Kind } from "../model/run.js";
import { standingAt } from "../model/standing.js";
import { pretty } from "../numbers.js";
import { distanceName, openingCost } from "../panels/cost-words.js";
import { GEOMETRY, scaled } from "../theme.js";
import { markGapState } from "./gaps.js";
import { drawCurrent, drawRing, pixelOf, stroke } from "./marks.js";
import { drawMatches, drawPruned, matchLine } from "./matches.js";

/** @typedef {import("./labels.js").Labels} Labels */
/**
 * What the drawing functions draw on. `frame` is the frame of reference: the run, the colours, and
 * the mapping from states to pixels. `parts` collects the legend's names for what has been drawn,
 * and `prunedMatches` holds the indices of the matches that are drawn as pruned.
 * @typedef {{context: CanvasRenderingContext2D, frame: any, labels: Labels, parts: Set<string>, prunedMatches?: Set<number>}} Sheet
 */

/**
 * For each subject, how strongly each group of marks is drawn, from 0 (hidden) to 1 (full). The
 * subject "prune" is a prune by the search, "pruning" is pruning by hand, "building" is building a
 * chain, and "missed" is a cheaper path that the search missed.
 */
export const EMPHASIS = {
  nothing: { states: 1, matches: 1, layers: 1, contours: 1 },
  search: { states: 1, matches: 0.6, layers: 0.75, contours: 0.6 },
  prune: { states: 0.3, matches: 0.45, layers: 1, contours: 1 },
  selection: { states: 0.28, matches: 0.42, layers: 0.45, contours: 0.25 },
  pruning: { states: 0.16, matches: 1, layers: 1, contours: 1 },
  // While the reader builds a chain the layers are hidden, since they would give the best one away.
  building: { states: 0.12, matches: 0.9, layers: 0, contours: 0 },
  missed: { states: 0.3, matches: 0.45, layers: 1, contours: 1 },
  cheapest: { states: 0.16, matches: 0, layers: 0, contours: 0 },
};

/**
 * @param {any} scene
 * @returns {keyof EMPHASIS}
 */
export function subjectOf({
  run,
  step,
  look,
  other,
  veil,
  hands,
  chain,
  inspecting,
  notes,
  calm,
  playing,
}) {
  if (other || veil) return "nothing";
  if (inspecting && hands?.tool === "prune") return "pruning";
  if (inspecting && hands?.tool === "chain") return "building";
  if (inspecting || chain) return "selection";
  if (look.show.cheapest && run.small && step === run.total && !notes) return "cheapest";
  if (look.show.path && run.verdict?.better && step === run.total) return "missed";
  if (!calm || playing || notes || !look.show.current || !step || step === run.total)
    return "nothing";
  const kind = run.events.kind[step - 1];
  if (kind === Kind.PRUNE || kind === Kind.CONTOUR) return "prune";
  return run.records.queue ? "search" : "nothing";
}

/**
 * Return the index of the match that a PRUNE or a CONTOUR event is about.
 * @param {any} run
 * @param {any} event
 */
export const matchOfEvent = (run, { kind, ref }) =>
  kind === Kind.PRUNE ? ref : run.contours.match[ref];

/**
 * Return the `path` to an event's state, the `tip` at which to draw the event's ring, and the
 * ring's relative `size`. `share` is the progress of the event's animation, from 0 to 1. While it
 * is below 1, the tip of a newly reached state is still on its way along the path's last edge.
 * @param {any} run
 * @param {any} event
 * @param {number} share
 */
export function trailOf(run, event, share) {
  const path = /** @type {{i: number[], j: number[]}} */ (pathToEvent(run, event.index));
  const arrives = event.kind === Kind.OPEN || event.kind === Kind.EXTEND;
  if (share === 1 || !arrives || event.ref < 0)
    return { path, tip: event, size: arrives ? 1 : 1.6 - 0.6 * share };
  const parent = run.event(event.ref);
  const slid = Math.max(event.i - parent.i, event.j - parent.j) > 1;
  const { i, j } = slid ? { i: event.i - 1, j: event.j - 1 } : parent;
  const tip = { ...event, i: i + (event.i - i) * share, j: j + (event.j - j) * share };
  const before = (/** @type {number} */ _, /** @type {number} */ at) =>
    path.i[at] + path.j[at] <= i + j;
  return {
    path: { i: [...path.i.filter(before), tip.i], j: [...path.j.filter(before), tip.j] },
    tip,
    size: 1,
  };
}

/**
 * Return the letters to highlight on the axes, as the states [i, j] before and after them. Return
 * null if there are none.
 * @param {any} scene
 * @param {string} subject
 */
export function lettersInPlay({ run, step, look, answer, veil }, subject) {
  if (answer?.ways)
    return [
      [answer.i - 1, answer.j - 1],
      [answer.i, answer.j],
    ];
  const ofTheEvent = ["nothing", "search", "prune"].includes(subject) && look.show.current;
  const event = ofTheEvent && run.records.queue && !veil && run.event(step - 1);
  if (!event || event.kind === Kind.REORDER || event.kind === Kind.SKIP) return null;
  const { kind, i, j, ref, mode } = event;
  if (kind === Kind.OPEN)
    return ref < 0
      ? null
      : [
          [run.events.i[ref], run.events.j[ref]],
          [i, j],
        ];
  if (kind !== Kind.PRUNE && kind !== Kind.CONTOUR)
    return [
      [i, j],
      [i + Number(mode !== Mode.INSERTION), j + Number(mode !== Mode.DELETION)],
    ];
  const match = run.match(matchOfEvent(run, event));
  return [
    [match.i, match.j],
    [match.i_end, match.j_end],
  ];
}

/**
 * Return a few words that say what an event of the search does.
 * @param {any} run
 * @param {any} event
 */
function caption(run, { kind, i, j, g, h, index, ref, mode }) {
  if (index === run.total - 1) {
    if (run.stopped) return "the replay ends here";
    return run.cost > run.distance ? "" : `${distanceName(run)} ${pretty(g)}`;
  }
  // Dijkstra has no h, so its queue goes by the cost alone.
  const f = `${run.heuristic === "none" ? "g" : "f"} = ${pretty(g + h)}`;
  const wasInGap = kind === Kind.OPEN && run.events.mode?.[ref];
  if (wasInGap)
    return mode ? `extends the gap: ${run.costs.gap_extend}` : `left the gap for free: ${f}`;
  if (kind === Kind.EXTEND && leavesGap(run, index)) return "leaves the gap, and slides on";
  if (kind === Kind.OPEN && mode) return `opens a gap: ${openingCost(run)}`;
  return {
    [Kind.OPEN]: `queued at ${f}`,
    [Kind.EXPAND]: `expanded: ${f} is lowest`,
    [Kind.EXTEND]: `${run.a[i]} = ${run.b[j]}: slides on`,
    [Kind.REORDER]: `h rose: queued again at ${f}`,
    [Kind.SKIP]: "dropped for a better state",
  }[kind];
}

/**
 * Draw the ring of the current event and, if `named`, its caption.
 * @param {Sheet} sheet
 * @param {any} event
 * @param {{size?: number, named?: boolean}} how
 */
export function drawEvent({ context, frame, labels, parts }, event, { size, named }) {
  const { run, colours } = frame;
  drawCurrent(context, frame, event, size);
  markGapState(context, frame, [event.i, event.j, event.mode], colours.current);
  parts.add("current");
  const text = named && run.records.queue && caption(run, event);
  if (text)
    labels.add(text, pixelOf(frame, event.i, event.j), { colour: colours.current, filled: true });
}

/**
 * Draw the match that is being pruned. `share` is how far it has faded, from 0 to 1.
 * @param {Sheet} sheet
 * @param {number} matchIndex
 * @param {number} share
 * @param {string} text
 */
export function drawPruning({ context, frame, labels, parts }, matchIndex, share, text) {
  drawPruned(context, frame, [matchIndex], 1.6);
  context.globalAlpha = 1 - share;
  if (share < 1)
    drawMatches(
      context,
      frame,
      [matchIndex],
      frame.run.matches.cost[matchIndex] ? "inexact" : "exact",
      undefined,
      1.8,
    );
  context.globalAlpha = 1;
  labels.addOnLine(text, matchLine(frame, matchIndex), {
    colour: frame.colours.pruned,
    filled: true,
  });
  parts.add("pruned");
}

/**
 * Name the region where h has risen.
 * @param {Sheet} sheet
 * @param {any} background
 * @param {number} matchIndex a match that was pruned, beside which the label stands
 */
export function labelRise({ frame, labels }, background, matchIndex) {
  const rises = new Set(/** @type {Int32Array} */ (background.rises).filter((rise) => rise > 0));
  const [least, most] = [Math.min(...rises), Math.max(...rises)];
  const [x, y] = matchLine(frame, matchIndex);
  const within = (/** @type {number} */ x, /** @type {number} */ y) => background.riseAt(x, y) > 0;
  const text = `h rose by ${least === most ? most : `up to ${most}`}`;
  labels.add(text, [x, y], { colour: frame.colours.oldContour, filled: true, within });
}

/**
 * Shade every state that lies on a cheapest path, and draw every edge of those paths.
 * @param {Sheet} sheet
 */
export function drawCheapest({ context, frame, labels, parts }) {
  const { run, colours, viewport } = frame;
  const { count, states, edges } = cheapestPaths(run);
  const [cells, lines] = [new Path2D(), new Path2D()];
  const [width, height] = [viewport.u.scale, viewport.v.scale];
  for (const [i, j] of states) {
    const [x, y] = pixelOf(frame, i, j);
    cells.rect(x - width / 2, y - height / 2, width, height);
    labels.avoid([x, y], 6);
  }
  for (const [i, j, iEnd, jEnd] of edges) {
    lines.addPath(new Path2D(`M${pixelOf(frame, i, j)}L${pixelOf(frame, iEnd, jEnd)}`));
  }
  Object.assign(context, { fillStyle: colours.cheapest }).fill(cells);
  stroke(context, lines, colours.path, 0.8 * scaled(GEOMETRY.pathWidth, viewport.cell));
  const [i, j] = states[states.length >> 1];
  const text =
    count === 1n ? "the only cheapest path" : `${count.toLocaleString("en-US")} cheapest paths`;
  labels.add(text, pixelOf(frame, i, j), { colour: colours.path, filled: true });
  parts.add("cheapest");
}

/**
 * Ring and label the start and the target, the two corners that a path must join.
 * @param {Sheet} sheet
 */
export function drawLabelledEnds({ context, frame, labels }) {
  const { run, colours } = frame;
  for (const [text, [i, j]] of Object.entries({ start: [0, 0], target: [run.n, run.m] })) {
    drawRing(context, frame, i, j, colours.muted, 0.7);
    labels.add(text, pixelOf(frame, i, j), { colour: colours.muted });
  }
}

/**
 * Put a dot on the start and on the target.
 * @param {Sheet} sheet
 */
export function drawEndDots({ context, frame }) {
  context.fillStyle = frame.colours.muted;
  for (const [x, y] of [pixelOf(frame, 0, 0), pixelOf(frame, frame.run.n, frame.run.m)]) {
    const dot = new Path2D();
    dot.arc(x, y, 3, 0, 2 * Math.PI);
    context.fill(dot);
  }
}

/**
 * Draw the matches of a search that was run after pruning by hand, and mark those that were pruned.
 * Such a search reads h from a table and has no matches itself, so they come from `run.withSeeds`.
 * @param {Sheet} sheet
 * @param {Record<string, boolean>} show
 */
export function drawLeftOut({ context, frame, labels, parts }, show) {
  const { byHand, withSeeds } = frame.run;
  const seeded = { ...frame, run: withSeeds };
  const matchIndices = [...withSeeds.matches.i.keys()];
  const left = new Set(standingAt(withSeeds, 0, byHand.starts).matchIndices(byHand.heuristic));
  const gone = matchIndices.filter((matchIndex) => !left.has(matchIndex));
  context.globalAlpha = frame.snug ? 1 : EMPHASIS.search.matches;
  ["exact", "inexact"].forEach((style, cost) => {
    const some = [...left].filter(
      (matchIndex) => show[style] && withSeeds.matches.cost[matchIndex] === cost,
    );
    drawMatches(context, seeded, some, style);
    if (some.length) parts.add(style);
  });
  context.globalAlpha = 1;
  drawPruned(context, seeded, gone, 1.6);
  parts.add("pruned");
  if (gone.length)
    labels.addOnLine("you pruned this", matchLine(seeded, gone[0]), {
      colour: frame.colours.pruned,
    });
}

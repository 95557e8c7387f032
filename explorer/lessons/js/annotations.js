// @ts-check
// What a lesson draws on a grid: labels on the things that its text names, and a few aids.

import { cellBox } from "../../player/js/grid/axes.js";
import { seedVerdicts } from "../../player/js/grid/chain.js";
import { drawRing, pixelOf, stroke } from "../../player/js/grid/marks.js";
import { drawMatches, matchLine } from "../../player/js/grid/matches.js";
import { FONT, GEOMETRY } from "../../player/js/theme.js";

/** @typedef {import("../../player/js/grid/subject.js").Sheet} Sheet */
/** @typedef {{pane: string, kind: string, states: number[][], text: string}} Label */

/**
 * A label whose text starts with one of these signs gets that sign's colour. "!" is never drawn,
 * and "✓" or "✗" is not drawn if it is the whole text.
 */
const COLOURS = new Map([
  ["✓", "matched"],
  ["✗", "pruned"],
  ["!", "missed"],
]);
// How close, in pixels, a label comes to its point. The label of a ringed state stays further away,
// to keep clear of the ring.
const CLEARANCE = 7;
const STAND_ON_THEIR_POINT = ["text", "seed"];
const ROOM_FOR_WORDS = 74; // the least width of a seed, in pixels, for words in its strip
const WORDS_REACH = { x: 36, y: 10 }; // how far those words reach from their centre, in pixels

/**
 * Draw what lies under the matches and paths.
 * @param {Sheet} sheet
 * @param {Record<string, boolean>} show
 * @param {Label[]} labels
 * @param {import("../../player/js/model/chains.js").Chain | null} chain
 */
export function drawUnderlay(sheet, show, labels, chain) {
  const missed = show.strips && chain ? missedSeeds(sheet.frame.run, chain) : [];
  // A picture with labels of its own gets no words in its strips.
  const wordsAt = labels.length ? [] : placesForWords(sheet, missed);
  if (show.dots && show.seeds && sheet.frame.boxes) drawSeedEdges(sheet);
  if (show.dots && sheet.frame.boxes) drawDots(sheet, wordsAt);
  if (show.free && sheet.frame.boxes) drawFreeMoves(sheet);
  drawMissedSeeds(sheet, missed, wordsAt);
  for (const label of labels) {
    if (label.kind === "seed") shadeStrip(sheet, label.states, colourOf(sheet, label));
  }
}

/**
 * Write the cost on the state at which each of WFA's slides along a diagonal ends. The states of
 * the latest cost stand out.
 * @param {Sheet} sheet
 * @param {number} step
 */
export function drawFronts({ context, frame, labels }, step) {
  const { run, colours, viewport } = frame;
  if (!run.records.blocks || !run.records.slides || viewport.cell < GEOMETRY.lettersFrom) return;
  const radius = 0.42 * viewport.cell;
  Object.assign(context, {
    font: `700 ${1.25 * radius}px ${FONT}`,
    textAlign: "center",
    textBaseline: "middle",
  });
  for (let index = 0; index < step; index++) {
    const event = run.event(index);
    const { i_end, j_end } = run.block(event);
    const [x, y] = pixelOf(frame, i_end, j_end);
    const isLatest = event.g === run.events.g[step - 1];
    const disc = new Path2D();
    disc.arc(x, y, radius, 0, 2 * Math.PI);
    Object.assign(context, { fillStyle: isLatest ? colours.path : colours.paper }).fill(disc);
    stroke(context, disc, colours.path, 1.5);
    context.fillStyle = isLatest ? colours.paper : colours.path;
    context.fillText(event.g, x, y + 1);
    labels.avoid([x, y], 20);
  }
}

/**
 * @param {Sheet} sheet
 * @param {Label[]} labels
 */
export function drawLabels(sheet, labels) {
  // All marks come first, so that no label is placed over the mark of a later one.
  const anchors = labels.map((label) => MARKS[label.kind](sheet, label, colourOf(sheet, label)));
  labels.forEach((label, at) => {
    const near = label.kind === "state" ? undefined : CLEARANCE;
    const clearance = STAND_ON_THEIR_POINT.includes(label.kind) ? 0 : near;
    sheet.labels.add(label.text.replace(/^! *|^[✓✗]$/, ""), anchors[at], {
      colour: colourOf(sheet, label),
      filled: true,
      clearance,
    });
  });
}

/**
 * @param {Sheet} sheet
 * @param {Label} label
 * @returns {string}
 */
const colourOf = ({ frame }, { text }) => frame.colours[COLOURS.get(text[0]) ?? "accent"];

/** @type {(sheet: Sheet, states: number[][]) => number[][]} */
const pixelsOf = ({ frame }, states) => states.map(([i, j]) => pixelOf(frame, i, j));
/** @type {(points: number[][]) => number[]} */
const middleOf = ([[x0, y0], [x1, y1]]) => [(x0 + x1) / 2, (y0 + y1) / 2];

/**
 * For each kind of label, a function that draws its mark and returns the pixel to point at.
 * @type {Record<string, (sheet: Sheet, label: Label, colour: string) => number[]>}
 */
const MARKS = {
  near: (sheet, { states }) => pixelsOf(sheet, states)[0],

  state(sheet, { states }, colour) {
    const { context, frame } = sheet;
    drawRing(context, frame, states[0][0], states[0][1], colour);
    return pixelsOf(sheet, states)[0];
  },

  match(sheet, { states: [[i, j], [, jEnd]] }, colour) {
    const { context, frame, labels } = sheet;
    const { matches } = frame.run;
    const matchIndex = [...matches.i.keys()].find(
      (match) => matches.i[match] === i && matches.j[match] === j && matches.j_end[match] === jEnd,
    );
    if (matchIndex === undefined) return pixelOf(frame, i, j);
    const line = matchLine(frame, matchIndex);
    // A pruned match stays hollow, so it gets only the label.
    const style = matches.cost[matchIndex] ? "inexact" : "exact";
    if (!sheet.prunedMatches?.has(matchIndex))
      drawMatches(context, frame, [matchIndex], style, colour, 1.6);
    labels.avoidLine(line, 20);
    return middleOf([line.slice(0, 2), line.slice(2)]);
  },

  text: (sheet, { states }) => pixelsOf(sheet, states)[0],
  seed: underLetters,
  letters: underLetters,

  arrow(sheet, { states }, colour) {
    const { context, frame, labels } = sheet;
    const [[x0, y0], [x1, y1]] = pixelsOf(sheet, states);
    const angle = Math.atan2(y1 - y0, x1 - x0);
    /** @type {(far: number, turn?: number) => number[]} */
    const back = (far, turn = 0) => [
      x1 - far * Math.cos(angle + turn),
      y1 - far * Math.sin(angle + turn),
    ];
    const arrow = new Path2D(
      `M${x0},${y0}L${back(3)}M${back(13, 0.4)}L${back(3)}L${back(13, -0.4)}`,
    );
    stroke(context, arrow, frame.colours.paper, 6);
    stroke(context, arrow, colour, 3);
    labels.avoidLine([x0, y0, x1, y1], 20);
    const isMove =
      Math.abs(states[1][0] - states[0][0]) + Math.abs(states[1][1] - states[0][1]) <= 2;
    return isMove ? [x1, y1] : [(x0 + x1) / 2, (y0 + y1) / 2];
  },

  line(sheet, { states }, colour) {
    const points = pixelsOf(sheet, states);
    const line = new Path2D(`M${points.join("L")}`);
    stroke(sheet.context, line, sheet.frame.colours.paper, 5);
    stroke(sheet.context, line, colour, 3, [1, 6]);
    sheet.labels.avoidLine(points.flat(), 20);
    return middleOf(points);
  },

  path(sheet, { states }, colour) {
    const points = pixelsOf(sheet, states);
    const line = new Path2D(`M${points.join("L")}`);
    stroke(sheet.context, line, sheet.frame.colours.paper, 6);
    stroke(sheet.context, line, colour, 3.5);
    const stretches = points.slice(1).map((point, at) => [points[at], point]);
    for (const stretch of stretches) sheet.labels.avoidLine(stretch.flat(), 20);
    const length = (/** @type {number[][]} */ [[x0, y0], [x1, y1]]) => Math.hypot(x1 - x0, y1 - y0);
    return middleOf(stretches.reduce((most, each) => (length(each) > length(most) ? each : most)));
  },

  area(sheet, { states }, colour) {
    const [[i, j], [iEnd, jEnd]] = states;
    const corners = [
      [i - 0.5, j - 0.5],
      [iEnd + 0.5, jEnd + 0.5],
    ];
    const [[x0, y0], [x1, y1]] = pixelsOf(sheet, corners);
    const box = new Path2D();
    box.roundRect(x0, y0, x1 - x0, y1 - y0, 5);
    stroke(sheet.context, box, colour, 2.2);
    for (let y = y0; y < y1; y += 8) sheet.labels.avoidLine([x0, y, x1, y], 2);
    return x1 < 0.6 * sheet.frame.viewport.u.pixels ? [x1, y0 + 8] : [x0, y1 - 8];
  },
};

/**
 * Return the pixel at the top of the grid that is in the middle of a label's columns.
 * @param {Sheet} sheet
 * @param {Label} label
 */
function underLetters({ frame }, { kind, states: [[i], [iEnd]] }) {
  return [pixelOf(frame, (i + iEnd) / 2, 0)[0], cellBox(frame).top + (kind === "seed" ? 16 : 3)];
}

/**
 * Draw a line between each seed and the next, so that the reader can count the seeds.
 * @param {Sheet} sheet
 */
function drawSeedEdges({ context, frame }) {
  const { run, colours } = frame;
  const { top, bottom } = cellBox(frame);
  const lines = new Path2D();
  for (let seed = 0; seed <= run.seeds; seed++)
    lines.addPath(new Path2D(`M${pixelOf(frame, seed * run.options.k, 0)[0]},${top}V${bottom}`));
  stroke(context, lines, colours.line, 1);
}

/**
 * Draw a dot at each state, except where words will be written.
 * @param {Sheet} sheet
 * @param {number[][]} wordsAt the centres of the words, in pixels
 */
function drawDots({ context, frame }, wordsAt) {
  const { columns, rows, colours, viewport } = frame;
  const radius = Math.min(Math.max(0.06 * viewport.cell, 0.8), 2.6);
  const dots = new Path2D();
  for (let i = columns.lowest; i <= columns.highest; i++) {
    for (let j = rows.lowest; j <= rows.highest; j++) {
      const [x, y] = pixelOf(frame, i, j);
      const isUnderWords = wordsAt.some(
        (centre) =>
          Math.abs(x - centre[0]) < WORDS_REACH.x && Math.abs(y - centre[1]) < WORDS_REACH.y,
      );
      if (isUnderWords) continue;
      dots.moveTo(x + radius, y);
      dots.arc(x, y, radius, 0, 2 * Math.PI);
    }
  }
  Object.assign(context, { fillStyle: colours.ignored }).fill(dots);
}

/**
 * Draw a line for each diagonal move between two equal letters.
 * @param {Sheet} sheet
 */
function drawFreeMoves(sheet) {
  const { run, colours, viewport, columns, rows } = sheet.frame;
  const lines = new Path2D();
  for (let i = columns.lowest; i < columns.highest; i++) {
    for (let j = rows.lowest; j < rows.highest; j++) {
      if (run.a[i] !== run.b[j]) continue;
      const ends = [0.14, 0.86].map((share) => pixelOf(sheet.frame, i + share, j + share));
      lines.addPath(new Path2D(`M${ends.join("L")}`));
      sheet.labels.avoidLine(ends.flat());
    }
  }
  stroke(sheet.context, lines, colours.nearly, Math.min(0.07 * viewport.cell, 3));
}

/**
 * Return the seeds, from the chain's first state on, that the chain has no match for.
 * @param {any} run
 * @param {import("../../player/js/model/chains.js").Chain} chain
 */
const missedSeeds = (run, chain) =>
  seedVerdicts(run, chain).flatMap((verdict, seed) => (verdict === "missed" ? [seed] : []));

/**
 * Return where to write in the strip of each seed, in pixels, or nothing if the strips are too
 * narrow. The words go at the bottom or the top of a strip, away from the main diagonal.
 * @param {Sheet} sheet
 * @param {number[]} seeds
 * @returns {number[][]}
 */
function placesForWords({ frame }, seeds) {
  const { run, viewport, rows } = frame;
  const { k } = run.options;
  if (k * viewport.u.scale < ROOM_FOR_WORDS) return [];
  return seeds.map((seed) => {
    const i = (seed + 0.5) * k;
    return pixelOf(frame, i, i < 0.6 * run.n ? rows.highest - 1 : rows.lowest + 1);
  });
}

/**
 * Shade the columns of these seeds, and write "missed" or "no match" at each of `wordsAt`.
 * @param {Sheet} sheet
 * @param {number[]} seeds
 * @param {number[][]} wordsAt
 */
function drawMissedSeeds(sheet, seeds, wordsAt) {
  const { context, frame } = sheet;
  const { run, colours } = frame;
  const { k } = run.options;
  for (const seed of seeds) {
    const corners = [
      [seed * k, 0],
      [seed * k + k, run.m],
    ];
    shadeStrip(sheet, corners, colours.missed);
  }
  for (const [x, y] of wordsAt) {
    context.font = `700 13px ${FONT}`;
    Object.assign(context, {
      fillStyle: colours.missed,
      textAlign: "center",
      textBaseline: "middle",
    });
    context.fillText(run.heuristic === "sh" ? "no match" : "missed", x, y);
  }
}

/**
 * @param {Sheet} sheet
 * @param {number[][]} corners
 * @param {string} colour
 */
function shadeStrip(sheet, corners, colour) {
  const { context, frame } = sheet;
  const [[x0, y0], [x1, y1]] = pixelsOf(sheet, corners);
  const half = frame.viewport.cell / 2;
  Object.assign(context, { fillStyle: colour, globalAlpha: 0.13 });
  context.fillRect(x0 + 1, y0 - half, x1 - x0 - 2, y1 - y0 + 2 * half);
  context.globalAlpha = 1;
}

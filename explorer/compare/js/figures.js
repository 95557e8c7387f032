// @ts-check
// Exports the Compare page as a slide: the race of the runs or the difference of two, as it is on
// the screen, or the matrix of thumbnails. Sizes are in pixels of the slide.
import { drawKey, entriesFor, KEY_LINE } from "../../player/js/export/key.js";
import { pairInWords } from "../../player/js/export/run-figure.js";
import {
  clearSlide,
  EDGE,
  frozen,
  Plot,
  SLIDE,
  sizeOnScreen,
  withoutPrompt,
  write,
} from "../../player/js/export/slide.js";
import { clamp, pretty } from "../../player/js/numbers.js";
import { differInCosts } from "./costs.js";
import { paintThumbnail, ROWS } from "./matrix.js";

/** @typedef {import("../../player/js/export/files.js").Figure} Figure */

const WIDTH = SLIDE.width - 2 * EDGE;
const ROOM = { top: 160, height: SLIDE.height - 160 - 2 * KEY_LINE - 16 }; // for the panes
// A pane's header has this height when it is above the plot, or this width when beside it.
const HEADER = { above: 124, beside: 330 };
const GAP = 26;

/**
 * Describe the pair, with its distance if that is known and is the same for all panes.
 * @param {any[]} panes
 */
function sharedPairInWords(panes) {
  const { run } = panes.find(({ run }) => run.distance !== null) ?? panes[0];
  const { names, n, m } = run;
  return pairInWords(differInCosts(panes) ? { names, n, m, distance: null } : run);
}

/**
 * @param {any} page a ComparePage
 * @param {() => any} newCanvas
 * @returns {Figure}
 */
export function raceFigure({ panes, colours, cursor, viewport, look }, newCanvas) {
  const { shown, difference } = panes;
  const strips = look.projection === "flat" && !difference;
  const places = strips
    ? inStrips(viewport, shown.length, newCanvas)
    : inSquares(viewport, shown.length, difference ? 0 : HEADER.above, newCanvas);
  const pair = sharedPairInWords(panes.panes);
  const parts = new Set();
  const ofDifference = difference && [
    ["first", `Only ${difference[0].title}`],
    ["second", `Only ${difference[1].title}`],
    ["both", "Both"],
  ];
  const titles = panes.racing.map((/** @type {any} */ { title }) => `“${title}”`);
  const names = `${new Intl.ListFormat("en-GB").format(titles)} on one pair.`;

  /** @param {number} [step] */
  function imageAt(step) {
    const time = step ?? cursor.step;
    const scenes = shown.map((/** @type {any} */ pane) => frozen(panes.sceneAt(pane, time)));
    const progress = shown.map((/** @type {any} */ pane) => panes.standingOf(pane, time));
    // During an animation, only name the runs: a sentence that changed with every image could not
    // be read.
    const told =
      step === undefined || step === cursor.total ? withoutPrompt(panes.sentenceAt(time)) : names;
    return (/** @type {any} */ context) => {
      clearSlide(context, colours);
      // Draw from the bottom up, so that each strip covers the top axis of the one below it.
      for (const [at, { plot, x, y, header }] of [...places.entries()].reverse()) {
        plot.draw(context, scenes[at], x, y);
        for (const part of plot.picture.parts) parts.add(part);
        if (!difference) drawHeader(context, progress[at], header, colours);
      }
      const line = { x: EDGE, width: WIDTH };
      const size = told.length > 95 ? 30 : 38;
      const [, under] = write(context, told, {
        ...line,
        y: 30,
        size,
        lines: 2,
        weight: 500,
        colour: colours.ink,
      });
      write(context, pair, { ...line, y: under + 2, size: 26, colour: colours.muted });
      const y = ROOM.top + ROOM.height + 18;
      drawKey(context, ofDifference ?? entriesFor(parts), { ...line, y, colours });
    };
  }

  return {
    stillName: `comparison-step-${cursor.step}`,
    animationName: "comparison",
    description: `${names} ${pair} ${panes.sentenceAt(cursor.step)}`,
    length: cursor.total,
    imageAt,
  };
}

/**
 * Lay out `count` plots as wide strips, one under another. Return each plot with its position and
 * that of its header.
 * @param {any} viewport
 * @param {number} count
 * @param {() => any} newCanvas
 */
function inStrips(viewport, count, newCanvas) {
  const tucked = 34; // pixels by which each strip covers the top axis of the strip below it
  const pitch = (ROOM.height - tucked) / count;
  const box = { width: WIDTH - HEADER.beside, height: pitch + tucked };
  // The strips fill the slide even where a zoom has made their cells square.
  return Array.from({ length: count }, (_, at) => {
    const y = ROOM.top + at * pitch;
    const header = {
      x: EDGE,
      y: y + tucked + pitch / 2 - 76,
      width: HEADER.beside - 30,
      stacked: true,
    };
    return { plot: new Plot(viewport, box, newCanvas(), true), x: EDGE + HEADER.beside, y, header };
  });
}

/**
 * Lay out `count` plots in the number of columns that makes them largest. Return each plot with its
 * position and that of its header.
 * @param {any} viewport
 * @param {number} count
 * @param {number} above the height of a pane's header
 * @param {() => any} newCanvas
 */
function inSquares(viewport, count, above, newCanvas) {
  const { width, height } = sizeOnScreen(viewport);
  const layouts = Array.from({ length: count }, (_, at) => {
    const [columns, rows] = [at + 1, Math.ceil(count / (at + 1))];
    const box = { width: (WIDTH + GAP) / columns - GAP, height: ROOM.height / rows - above };
    return { columns, rows, box, zoom: Math.min(box.width / width, box.height / height) };
  });
  const { columns, rows, box } = layouts.reduce((best, each) =>
    each.zoom >= best.zoom ? each : best,
  );
  return Array.from({ length: count }, (_, at) => {
    const plot = new Plot(viewport, box, newCanvas());
    const paneWidth = Math.max(plot.width, Math.min(box.width, 400));
    const [across, down] = [
      paneWidth + Math.min(box.width - paneWidth + GAP, 80),
      plot.height + above,
    ];
    const x = (SLIDE.width - (columns - 1) * across - paneWidth) / 2 + (at % columns) * across;
    const y = ROOM.top + (ROOM.height - rows * down) / 2 + Math.floor(at / columns) * down;
    const [left, right] = [plot.margin.left * plot.zoom, plot.margin.right * plot.zoom];
    const header = { x: x + left, y, width: paneWidth - left - right, stacked: false };
    return { plot, x, y: y + above, header };
  });
}

/**
 * Draw a pane's title, its count of states or its time, and a bar that is filled to `share`.
 * @param {any} context
 * @param {any} progress
 * @param {{x: number, y: number, width: number, stacked: boolean}} place
 * @param {any} colours
 */
function drawHeader(context, { title, figure, rest, share }, { x, y, width, stacked }, colours) {
  const bold = { x, width, weight: 700, colour: colours.ink };
  const lines = title.length > width / 12 ? 2 : 1;
  const size = Math.round(clamp((1.9 * width) / title.length, 22, 32));
  const under = y + 42;
  write(context, title, { ...bold, y: under - 1.3 * size * lines, size, lines });
  const [end, below] = write(context, figure, { ...bold, y: under, size: 44 });
  const small = { size: 24, colour: colours.muted };
  const place = stacked
    ? { x, y: below - 6, width }
    : { x: end + 8, y: under + 19, width: x + width - end };
  const [, bottom] = write(context, rest.trim(), { ...small, ...place });
  const top = Math.max(below, bottom + 4);
  for (const [fillStyle, length] of [
    [colours.panel, width],
    [colours.accent, Math.max(share * width, 4)],
  ]) {
    context.beginPath();
    context.roundRect(x, top, length, 10, 5);
    Object.assign(context, { fillStyle }).fill();
  }
}

const THUMBNAIL = { side: 228, pitch: 242, left: 210, top: 84 };

/**
 * Return the figure of the matrix. In its animation all the searches advance together, by the same
 * number of states in each image.
 * @param {any} page a ComparePage, whose matrix is complete
 * @returns {Figure}
 */
export function matrixFigure({ matrix, colours, panes }) {
  const { cells } = matrix;
  const heuristics = Object.entries(matrix.heuristics);
  const { k, r, costs } = cells[0].thumbnail;
  const title = "Each heuristic, with and without pruning and DT";
  const seeds = `Seeds have k\u00a0=\u00a0${k} and r\u00a0=\u00a0${r}.`;
  const about = `${sharedPairInWords(panes.panes)} ${seeds}${costs && ` The costs are ${costs}.`}`;
  const length = Math.max(...cells.map((/** @type {any} */ { thumbnail }) => thumbnail.states));
  const { side, pitch, left, top } = THUMBNAIL;
  const canvas = document.createElement("canvas");
  const bold = { size: 28, weight: 700, colour: colours.ink };

  /** @type {(context: any, cell: any, limit: number) => void} */
  function drawCell(context, { thumbnail, row, options }, limit) {
    const column = heuristics.findIndex(([name]) => name === options.heuristic);
    const [x, y] = [left + column * pitch, top + row * pitch];
    const { width, height, states, stopped } = thumbnail;
    const scale = side / Math.max(width, height);
    paintThumbnail(canvas, thumbnail, colours, limit);
    context.imageSmoothingEnabled = false;
    context.drawImage(canvas, x, y, width * scale, height * scale);
    Object.assign(context, { strokeStyle: colours.line, lineWidth: 2 }).strokeRect(
      x,
      y,
      side,
      side,
    );
    const count = `${stopped && limit >= states ? "> " : ""}${pretty(Math.min(states, limit))}`;
    const style = { ...bold, x: x + side - 8, y: y + 4, size: 26, align: "right" };
    const [end] = write(context, "", style);
    const room = context.measureText(count).width + 10;
    Object.assign(context, { fillStyle: colours.layerLow, globalAlpha: 0.85 }).fillRect(
      end + 5 - room,
      y + 4,
      room,
      32,
    );
    context.globalAlpha = 1;
    write(context, count, style);
  }

  /** @param {number} limit the most states to draw of each search */
  const imageAt =
    (limit = length) =>
    (/** @type {any} */ context) => {
      clearSlide(context, colours);
      heuristics.forEach(([, { label }], at) => {
        write(context, label, {
          ...bold,
          x: left + at * pitch + side / 2,
          y: top - 48,
          align: "center",
        });
      });
      ROWS.forEach(([name], at) => {
        write(context, String(name), {
          ...bold,
          x: EDGE,
          y: top + at * pitch + side / 2 - 24,
          width: left - EDGE - 12,
          lines: 2,
        });
      });
      for (const cell of cells) drawCell(context, cell, limit);
      const x = left + heuristics.length * pitch + 30;
      const column = { x, width: SLIDE.width - EDGE - x, lines: 8 };
      const [, under] = write(context, title, { ...bold, ...column, y: top, size: 38 });
      const [, below] = write(context, about, {
        ...column,
        y: under + 16,
        size: 26,
        colour: colours.muted,
      });
      const entries = [
        ["order", "States, first to last"],
        ["ignored", "Matches"],
      ];
      drawKey(context, entries, { ...column, y: below + 40, colours });
    };
  const description = `${title}. ${about}`;
  return { stillName: "matrix", animationName: "matrix", description, length, imageAt };
}

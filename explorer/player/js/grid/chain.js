// @ts-check
// Draws a chain on the grid: its matches in bold, and the links between them as dashes that say
// what they cost. model/chains.js defines a chain.
import { plural, pretty } from "../numbers.js";
import { pixelOf, stroke } from "./marks.js";
import { drawMatches, matchLine } from "./matches.js";

/** @typedef {import("../model/chains.js").Chain} Chain */

const MOST_LABELS = 12;
const MOST_IN_WORDS = 5; // with more labels than this, each gives its cost but no reason
const ROOM_FOR_WORDS = 380; // the least width of the view, in pixels, for labels with reasons

/**
 * Return, by seed, how the chain passes it: "matched" by an exact match, "nearly" by an inexact
 * one, or "missed". Seeds that start before the chain's first state have no entry.
 * @param {any} run
 * @param {Chain} chain
 */
export function seedVerdicts(run, chain) {
  const verdicts = new Array(run.seeds).fill("missed", Math.ceil(chain.i[0] / run.options.k));
  for (const matchIndex of chain.match) {
    if (matchIndex >= 0)
      verdicts[run.matches.i[matchIndex] / run.options.k] = run.matches.cost[matchIndex]
        ? "nearly"
        : "matched";
  }
  return verdicts;
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {any} frame
 * @param {import("./labels.js").Labels} labels
 * @param {Chain} chain
 * @param {{everyLink: boolean, bare: boolean}} how With `everyLink`, links that cost nothing are
 *   labelled too. With `bare`, nothing is labelled.
 */
export function drawChain(context, frame, labels, chain, { everyLink, bare }) {
  const { run, colours, viewport, columns, projection } = frame;
  const { matches } = run;
  const dashes = new Path2D();
  /** @type {number[][]} the indices of the exact matches in view, and of the inexact ones */
  const matchIndices = [[], []];
  /**
   * @type {[string, string, number[]][]} for each label: a cost, its reason, and the line to label
   */
  const costs = [];
  chain.match.forEach((matchIndex, link) => {
    const [i, j] = matchIndex < 0 ? [run.n, run.m] : [matches.i[matchIndex], matches.j[matchIndex]];
    const hidden = i + run.options.k < columns.lowest || chain.i[link] > columns.highest;
    if (hidden && projection.name !== "transformed") return;
    const [[x0, y0], [x1, y1]] = [
      pixelOf(frame, chain.i[link], chain.j[link]),
      pixelOf(frame, i, j),
    ];
    dashes.moveTo(x0, y0);
    dashes.lineTo(x1, y1);
    const { cost, gap, seeds } = {
      cost: chain.cost[link],
      gap: chain.gap[link],
      seeds: chain.seeds[link],
    };
    const reason =
      gap > seeds * run.options.r
        ? `a gap of ${pretty(gap)} decides`
        : `${plural(seeds, "seed")} missed`;
    if (cost) costs.push([`+${pretty(cost)}`, reason, [x0, y0, x1, y1]]);
    else if (everyLink && (x0 !== x1 || y0 !== y1))
      costs.push(["0", "no seed missed", [x0, y0, x1, y1]]);
    if (matchIndex < 0) return;
    matchIndices[matches.cost[matchIndex]].push(matchIndex);
    if (matches.cost[matchIndex])
      costs.push([`+${run.costs.penalty}`, "an edit", matchLine(frame, matchIndex)]);
    else labels.avoidLine(matchLine(frame, matchIndex), 6);
  });
  // While a chain is being built, its links get no pale outline, which would hide the matches that
  // the reader has to click.
  if (!everyLink) stroke(context, dashes, colours.paper, 4.5);
  stroke(context, dashes, colours.matched, 2.2, [1.5, 5]);
  drawMatches(context, frame, matchIndices[1], "exact", colours.nearly, 1.3);
  drawMatches(context, frame, matchIndices[0], "exact", colours.matched, 1.7);
  if (bare || costs.length > MOST_LABELS) return;
  const inWords = costs.length <= MOST_IN_WORDS && viewport.u.pixels >= ROOM_FOR_WORDS;
  for (const [cost, reason, line] of costs) {
    labels.addOnLine(inWords ? `${reason}: ${cost}` : cost, line, { colour: colours.matched });
  }
}

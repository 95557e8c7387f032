// @ts-check
// The key of a figure. Its swatches are those that player.css gives the legend on the screen.
import { ENTRIES, strengthOf } from "../controls/legend.js";
import { addArrowhead, GAP_MODES } from "../grid/gaps.js";
import { css, ORDER, ramp } from "../theme.js";
import { write } from "./slide.js";

const SIDE = 28; // of a swatch, in pixels
// The font size of a label and the height of a line, in pixels.
const TYPE = 26;
export const KEY_LINE = 44;

/**
 * How to draw the swatch of each part of the picture. A swatch is a `box` of one colour or of
 * several `shades`, perhaps with an `edge` or a `text`, or it is a diagonal `line`. A part that is
 * not listed here gets a box in the colour of the same name.
 * @type {Record<string, {box?: string, shades?: string[], edge?: string, round?: boolean, line?: string, width?: number, dashes?: number[], hollow?: boolean, text?: string}>}
 */
const SWATCHES = {
  earlier: { box: "extended" },
  fixed: { shades: ["expanded", "open", "expanded"] },
  open: { box: "openFill", edge: "open" },
  costs: { text: "3" },
  gapCosts: { text: "₈" },
  current: { edge: "current", round: true },
  trail: { line: "path" },
  path: { line: "path" },
  cheapest: { box: "cheapest", line: "path", width: 2 },
  seeds: { box: "seed" },
  exact: { line: "exact" },
  inexact: { line: "inexact", width: 2.5 },
  ignored: { line: "ignored", width: 2.5 },
  prepruned: { line: "prepruned", width: 2.5 },
  pruned: { line: "pruned", width: 12, hollow: true },
  layers: { shades: ["layerHigh", "line", "layerLow"] },
  contours: { edge: "contour", round: true, width: 1.5, text: "2" },
  change: { box: "rose" },
  track: { box: "extended" },
  excess: { line: "missed", width: 3 },
  chain: { line: "matched" },
  link: { line: "matched", dashes: [0.1, 9] },
  better: { line: "matched", dashes: [7, 10] },
};

/**
 * Return the legend's entries for these parts of a picture, each as [part, label].
 * @param {Set<string>} parts
 */
export const entriesFor = (parts) =>
  Object.entries(ENTRIES)
    .filter(([part]) => parts.has(part))
    .map(([part, { label }]) => [part, label]);

/**
 * Draw the entries in lines of at most `width` pixels, and return the y below the last line.
 * @param {any} context
 * @param {string[][]} entries
 * @param {{x: number, y: number, width: number, colours: any, column?: number, emphasis?: any}} place
 *   If it gives a `column` width, the entries are lined up in columns.
 */
export function drawKey(context, entries, { x, y, width, colours, column = 1, emphasis }) {
  let [left, top] = [x, y];
  for (const [part, label] of entries) {
    const style = { y: top, size: TYPE, colour: colours.ink };
    write(context, "", { ...style, x });
    const needed = SIDE + 12 + context.measureText(label).width;
    if (left > x && left + needed > x + width) [left, top] = [x, top + KEY_LINE];
    write(context, label, { ...style, x: left + SIDE + 12, y: top });
    context.save();
    context.translate(left, top + 2);
    context.globalAlpha = strengthOf(part, emphasis);
    drawSwatch(context, part, colours);
    context.restore();
    left += Math.ceil((needed + 30) / column) * column;
  }
  return entries.length ? top + KEY_LINE : y;
}

/**
 * @param {any} context
 * @param {string} part
 * @param {any} colours
 */
function drawSwatch(context, part, colours) {
  if (part === "gaps") {
    const heads = new Path2D();
    for (const mode of GAP_MODES)
      addArrowhead(heads, mode, [0.75 * SIDE, 0.75 * SIDE], [1.2 * SIDE, 1.2 * SIDE]);
    Object.assign(context, { fillStyle: colours.expanded }).fill(heads);
    return;
  }
  const swatch = SWATCHES[part] ?? { box: part };
  const ramps = {
    order: ORDER,
    h: ramp(colours.layerLow, colours.hHigh),
    error: ramp(colours.under, colours.layerLow, colours.over),
  };
  const gradient = ramps[/** @type {keyof ramps} */ (part)];
  const shades = gradient
    ? Array.from({ length: 7 }, (_, at) => css(gradient[Math.floor((255 * at) / 6)]))
    : swatch.shades?.map((name) => colours[name]);
  shades?.forEach((fillStyle, at) => {
    const from = Math.round((at * SIDE) / shades.length);
    Object.assign(context, { fillStyle }).fillRect(from, 0, SIDE - from, SIDE);
  });
  if (shades) return;
  Object.assign(context, { lineCap: "round", lineJoin: "round" }).beginPath();
  context.roundRect(1, 1, SIDE - 2, SIDE - 2, swatch.round ? SIDE / 2 - 1 : 5);
  if (swatch.box) Object.assign(context, { fillStyle: colours[swatch.box] }).fill();
  /** @type {(colour: string, lineWidth: number) => void} */
  const stroke = (colour, lineWidth) =>
    Object.assign(context, { strokeStyle: colours[colour], lineWidth }).stroke();
  if (swatch.edge) stroke(swatch.edge, swatch.width ?? 3.5);
  if (swatch.line) {
    context.beginPath();
    context.moveTo(4, 4);
    context.lineTo(SIDE - 4, SIDE - 4);
    context.setLineDash(swatch.dashes ?? []);
    stroke(swatch.line, swatch.width ?? 5);
    if (swatch.hollow) stroke("paper", 7);
  }
  if (!swatch.text) return;
  const type = { size: 20, weight: 700, colour: colours.ink, align: "center" };
  write(context, swatch.text, { x: SIDE / 2, y: 2, ...type });
}

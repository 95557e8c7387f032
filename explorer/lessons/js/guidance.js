// @ts-check
// Applies one of a lesson's pictures to the figure. A picture says which parts to draw (its
// `layers`, which are not the heuristic's layers), and which margins, labels and tool to use.
import { drawPath } from "../../player/js/grid/marks.js";
import { defaultLook } from "../../player/js/grid/picture.js";
import { MARGINS } from "../../player/js/grid/viewport.js";
import { usualMargin } from "../../player/js/panes.js";
import { drawFronts, drawLabels, drawUnderlay } from "./annotations.js";
import { Bits, ROOM_FOR_BITS } from "./tools/bits.js";
import { Choices } from "./tools/choices.js";
import { BuildChain, Drag, PruneByHand, Sum } from "./tools/heuristics.js";
import { Letters } from "./tools/letters.js";
import { DrawnPath, pathThrough, Rows } from "./tools/paths.js";
import { Slider } from "./tools/slider.js";

/** @typedef {import("./scenes.js").Moment} Picture */

/** @type {Record<string, typeof import("./tools/tool.js").Tool>} */
const TOOLS = {
  alignment: Rows,
  rows: Rows,
  path: DrawnPath,
  letters: Letters,
  drag: Drag,
  sum: Sum,
  chain: BuildChain,
  prune: PruneByHand,
  choose: Choices,
  slider: Slider,
  bits: Bits,
};
const NO_AXES = { left: 3, top: 3, right: 3, bottom: 3, bare: true };
const LETTERS_ONLY = { ...MARGINS.roomy, left: 24 };
const LONGEST_LETTERED = 100;

/**
 * @param {import("./scenes.js").Scenes} scenes
 * @param {Picture} picture
 */
export const toolOf = (scenes, picture) =>
  picture.tool in TOOLS ? new TOOLS[picture.tool](scenes, picture) : null;

/**
 * Return which parts of the figure to draw. If the picture lists none, they are those of its scene,
 * with captions and a chain added.
 * @param {any} scene
 * @param {Picture | null} picture
 */
export function lookOf(scene, picture) {
  const look = { ...defaultLook(), byOrder: scene.byOrder };
  for (const part of picture?.layers ? Object.keys(look.show) : scene.hide) look.show[part] = false;
  for (const part of picture ? (picture.layers ?? ["captions", "chain"]) : [])
    look.show[part] = true;
  if (picture?.layers) look.show.plainMatches = !look.show.ignored;
  return look;
}

/**
 * @param {Picture | null} picture
 * @param {any[]} runs
 */
export function marginOf(picture, runs) {
  if (!runs.length || picture?.bare) return NO_AXES;
  if (picture?.tool === "bits") return { ...MARGINS.roomy, right: ROOM_FOR_BITS };
  const long = runs[0].n > LONGEST_LETTERED;
  if (picture && runs.length > 1) return long ? NO_AXES : LETTERS_ONLY;
  return picture ? MARGINS.roomy : usualMargin(runs);
}

/**
 * Cut what a pane would draw down to what the picture asks for, and add the picture's own marks.
 * @param {import("./scenes.js").Scenes} scenes
 * @param {any} pane
 * @param {any} usual what the pane's scene would have added to it without the lesson's picture
 */
export function guidedOverlay(scenes, pane, usual) {
  const { picture, tool, look, cursor, rest, selected } = scenes;
  const { show } = look;
  /** @type {any} */
  const { paint, ...own } = tool?.overlay ?? {};
  // A label describes the picture as it was written. It may be false once the reader has changed
  // the step, the selected state or the matches, so it is then left out.
  const unchanged =
    cursor.step === rest &&
    String(selected) === String(picture?.cell ?? null) &&
    !usual.hands?.pruned.length;
  /** @type {import("./annotations.js").Label[]} */
  const labels = unchanged
    ? picture?.labels.filter((/** @type {any} */ label) => label.pane === pane.name)
    : [];
  /** @param {import("./annotations.js").Sheet} sheet */
  const drawOwnPath = ({ context, frame, labels }) =>
    picture?.path &&
    picture.tool !== "path" &&
    drawPath(context, frame, labels, pathThrough(picture.path));
  const chained = usual.chain && show.chain;
  return {
    ...usual,
    wayBack: show.trail ? usual.wayBack : null,
    // Any list of notes, even an empty one, switches the automatic captions off. With several panes
    // there is no room for captions.
    notes: usual.notes ?? (show.captions && scenes.panes.panes.length === 1 ? undefined : []),
    hands: usual.hands && { ...usual.hands, onDrag: tool?.takesArrows && usual.hands.onDrag },
    // The lesson has chosen each part that is drawn, so no part needs to be faded much.
    emphasis: {
      states: chained ? 0.6 : 1,
      matches: chained ? 0.6 : 1,
      layers: 1.4,
      contours: 1,
    },
    chainStyle: show.chain ? (show.captions ? "named" : "bare") : "hidden",
    terse: true,
    letters: labels.filter(({ kind }) => kind === "letters").map(({ states }) => states),
    underlay: (/** @type {any} */ sheet) => {
      drawUnderlay(sheet, show, labels, usual.chain);
      // The path lies under the costs, which it would otherwise strike out.
      if (show.costs) drawOwnPath(sheet);
    },
    overlay: (/** @type {any} */ sheet) => {
      if (!show.costs) drawOwnPath(sheet);
      if (show.fronts) drawFronts(sheet, scenes.panes.stepOf(pane));
      paint?.(sheet);
      drawLabels(sheet, labels);
    },
    ...own,
  };
}

// @ts-check
// Draws all that lies on top of the states, from the least important part up to the picture's
// subject (see subject.js).
import { Kind } from "../model/run.js";
import { standingAt } from "../model/standing.js";
import { GEOMETRY } from "../theme.js";
import { drawCosts, hasThreeCosts } from "./costs.js";
import {
  contourLabels,
  drawContourLabels,
  drawPath,
  drawRing,
  drawSelection,
  faded,
} from "./marks.js";
import { drawMatches, drawPruned, matchLine } from "./matches.js";
import { drawBetterPath, drawNotes } from "./notes.js";
import { drawCut } from "./passes.js";
import { drawAim, drawSelected } from "./selection.js";
import {
  drawCheapest,
  drawEndDots,
  drawEvent,
  drawLabelledEnds,
  drawLeftOut,
  drawPruning,
  labelRise,
  matchOfEvent,
  trailOf,
} from "./subject.js";

/** @typedef {import("./subject.js").Sheet} Sheet */
/**
 * How a scene is to be drawn. During an animation, `step` is the step that the picture has come to,
 * and `share` says how much of that step's event has been shown, from 0 to 1.
 * @typedef {object} Plan
 * @property {string} subject
 * @property {Record<"states" | "matches" | "layers" | "contours", number>} emphasis
 * @property {number} step
 * @property {number} share
 * @property {boolean} gliding whether the contours are being animated to new places
 * @property {any} background
 * @property {any} matches
 */

const MOST_AVOIDED = 3000; // the most matches of one style that the labels keep clear of
const OF_THE_SELECTION = ["selection", "pruning", "building"];

/**
 * Draw the foreground. Return the labels that number the contours, with their positions.
 * @param {Sheet} sheet
 * @param {any} scene
 * @param {Plan} plan
 */
export function drawForeground(sheet, scene, plan) {
  const { context, frame, labels, parts } = sheet;
  const { run, look, hands } = scene;
  const { subject, emphasis, background } = plan;
  const ofTheSelection = OF_THE_SELECTION.includes(subject);
  const story = ofTheSelection || subject === "cheapest" ? null : storyOf(scene, plan);

  const drawStoryPath = () => {
    if (!story?.path || story.path.i.length < 2) return;
    drawPath(context, frame, labels, story.path);
    parts.add(story.finished ? "path" : "trail");
  };
  // Matches that are too short to stand apart would merge into a line that hides the path.
  const pathOnTop = run.options.k * frame.viewport.u.scale * Math.SQRT2 < GEOMETRY.partedFrom;
  drawAllMatches(sheet, scene, plan, () => pathOnTop || drawStoryPath());
  if (pathOnTop) drawStoryPath();
  if (story && run.byHand && run.unusedMatches) drawLeftOut(sheet, look.show);
  if (look.show.costs) {
    // The full table has nothing but its costs, so they stay readable.
    const strength = Math.max(emphasis.states, run.table ? 0.5 : 0);
    faded(context, strength, () => drawCosts(context, frame, scene.step) && parts.add("costs"));
    if (parts.has("costs") && hasThreeCosts(frame)) parts.add("gapCosts");
  }
  const numbers = numberContours(sheet, scene, plan);

  if (story) drawStory(sheet, scene, plan, story);
  if (subject === "cheapest") drawCheapest(sheet);
  if (ofTheSelection && hands) drawAim(sheet, hands);
  if (ofTheSelection) drawSelected(sheet, scene);
  else if (scene.selected) drawSelection(context, frame, scene.selected[0], scene.selected[1]);
  if (subject === "pruning" && background.rises) {
    labelRise(
      sheet,
      background,
      Math.max(...standingAt(run, scene.step, hands.pruned).prunedByHand),
    );
  }
  if (scene.pointed)
    drawRing(context, frame, scene.pointed[0], scene.pointed[1], frame.colours.ink);
  if (scene.notes) drawNotes(context, frame, labels, scene.notes);
  scene.overlay?.(sheet);
  return numbers;
}

/**
 * Return the "story", which is what the search itself has to show at this step: its event, and the
 * path so far or the final path.
 * @param {any} scene
 * @param {Plan} plan
 */
function storyOf(scene, { step, share }) {
  const { run, look, calm, veil } = scene;
  // The last event of a classic method is at an arbitrary place, so it is not marked.
  const showsEvent = look.show.current && (run.records.queue || scene.step < run.total);
  const event = showsEvent ? run.event(step - 1) : null;
  const prunes = event?.kind === Kind.PRUNE || event?.kind === Kind.CONTOUR;
  // A prune is shown with the path that reached its match. A contour update is shown without one.
  const trail =
    event && run.records.queue && calm && !veil && event.kind !== Kind.CONTOUR
      ? trailOf(run, event, share)
      : null;
  const wanted = scene.pathUntil || scene.wholePath || step === run.total;
  const finished = look.show.path && run.path.i.length > 0 && wanted;
  const path = finished ? finalPath(scene) : look.show.trail && trail?.path;
  return { event, prunes, trail, finished, path };
}

/**
 * Return the final path. With `pathUntil` it ends at that state, and otherwise, with `joined`, it
 * is the version whose gaps are joined.
 * @param {any} scene
 */
function finalPath({ run, joined, pathUntil }) {
  if (!pathUntil) return joined ? run.joined : run.path;
  const { i, j } = run.path;
  const before = (/** @type {number} */ _, /** @type {number} */ at) =>
    i[at] + j[at] < pathUntil.i + pathUntil.j;
  return { i: [...i.filter(before), pathUntil.i], j: [...j.filter(before), pathUntil.j] };
}

/**
 * @param {Sheet} sheet
 * @param {any} scene
 * @param {Plan} plan
 * @param {ReturnType<typeof storyOf>} story
 */
function drawStory(sheet, scene, plan, { event, prunes, trail, finished }) {
  const { context, frame, labels, parts } = sheet;
  const { run, step, look, calm, hands } = scene;
  // Labels come only when there is time to read them, and a question brings its own.
  const named = calm && !scene.playing && !scene.veil && !scene.notes;
  if (prunes && calm) {
    const matchIndex = matchOfEvent(run, event);
    drawPruning(
      sheet,
      matchIndex,
      event.kind === Kind.PRUNE ? plan.share : 1,
      named ? "pruned" : "",
    );
    if (named && plan.background.rises && !hands?.pruned.length)
      labelRise(sheet, plan.background, matchIndex);
  } else if (event) {
    drawEvent(sheet, trail?.tip ?? event, {
      size: trail?.size,
      named: named && plan.step === step,
    });
  }
  if (run.passes && event?.kind === Kind.EXPAND && calm)
    drawCut(context, frame, labels, run.block(event));
  if (!step && named && look.show.current && run.total) drawLabelledEnds(sheet);
  // A lesson's race has no matches or layers, so without its ends it would start as an empty box.
  else if (scene.notes && look.byOrder && step < run.total) drawEndDots(sheet);
  if (finished && step === run.total && run.verdict?.better && !scene.veil) {
    drawBetterPath(context, frame, labels);
    parts.add("better");
  }
}

/**
 * Write each contour's layer number on it, and return those labels with their positions.
 * @param {Sheet} sheet
 * @param {any} scene
 * @param {Plan} plan
 */
function numberContours(
  { context, frame, labels },
  { motion, playing, calm },
  { background, emphasis, gliding },
) {
  // In fast play the numbers would change too quickly to read, and placing them takes a pass over
  // the whole view.
  if (playing && !calm) return [];
  if (!background.levels || emphasis.contours <= 0.3) return [];
  background.numbers ??= contourLabels(frame, background.levels);
  // The numbers are placed for the contours' final positions, so they fade in as the contours
  // arrive.
  const strength = Math.min(1.4 * emphasis.contours, 1) * (gliding ? motion.share ** 4 : 1);
  faded(context, strength, () => drawContourLabels(context, frame, background.numbers));
  for (const [x, y] of background.numbers) labels.avoid([x, y], 10);
  return background.numbers;
}

/**
 * Draw the pruned matches, then call `between`, and then draw the matches that remain. During an
 * animation, a match that is pruned or brought back fades out or in.
 * @param {Sheet} sheet
 * @param {any} scene
 * @param {Plan} plan
 * @param {() => unknown} between
 */
function drawAllMatches(sheet, scene, { matches, emphasis }, between) {
  const { context, frame, labels, parts } = sheet;
  const { run, look, motion } = scene;
  const strength = emphasis.matches;
  if (!strength || matches.specks) {
    for (const part of matches.specks ? matches.speckParts(scene.step) : []) {
      if (look.show[part]) parts.add(part);
    }
    between();
    return;
  }
  const sorted = (/** @type {any} */ { step, hands }) =>
    matches.sort(
      step,
      look.show,
      hands?.pruned.length ? standingAt(run, step, hands.pruned).prunedByHand : null,
    );
  /** @type {{standing: Record<string, number[]>, pruned: number[]}} */
  const { standing, pruned } = sorted(scene);
  const gone = new Set(pruned);
  sheet.prunedMatches = gone;
  const goneBefore = motion ? new Set(sorted(motion.from).pruned) : gone;

  faded(context, strength, () => drawPruned(context, frame, pruned));
  between();
  for (const [style, matchIndices] of Object.entries(standing)) {
    const staying = matchIndices.filter((matchIndex) => !goneBefore.has(matchIndex));
    faded(context, strength, () => drawMatches(context, frame, staying, style));
  }
  for (const matchIndex of gone.symmetricDifference(goneBefore)) {
    const there = gone.has(matchIndex) ? 1 - motion.share : motion.share;
    faded(context, strength * there, () =>
      drawMatches(context, frame, [matchIndex], matches.nameOfStyle(matchIndex)),
    );
  }
  for (const [part, matchIndices] of Object.entries({ ...standing, pruned })) {
    if (matchIndices.length) parts.add(part);
    if (!scene.calm || matchIndices.length > MOST_AVOIDED) continue;
    for (const matchIndex of matchIndices) labels.avoidLine(matchLine(frame, matchIndex), strength);
  }
}

// What the current event did, in words.
import { GAP_NAMES, Mode, leavesGap } from "../model/costs.js";
import { layersOf } from "../model/layers.js";
import { KIND_NAMES, Kind, Shape } from "../model/run.js";
import { countBelow, place, plural, pretty } from "../numbers.js";
import { distanceName, insideGap, openingCost, stateName } from "./cost-words.js";
import { blockSentence } from "./passes.js";

/** Return {title, text} for the state after `step` events. */
export function sentence(run, step, discreet = false) {
  const event = run.event(step - 1);
  if (!event) return { title: "Start", text: opening(run, discreet) };
  const { title, text } = run.records.queue || event.kind !== Kind.EXPAND ? { title: KIND_NAMES[event.kind], text: WORDS[event.kind](run, event) } : (run.passes ? blockSentence : baseline)(run, event);
  const cut = run.stopped && step === run.total ? "The replay ends here. " : "";
  return { title: title[0].toUpperCase() + title.slice(1), text: cut + text };
}

function opening(run, discreet) {
  if (!run.total) return run.stopped ? "The budget ran out before the search could start." : "There is nothing to compute.";
  if (!run.guided) return `${run.method.label} uses no heuristic. Press Play to see which states it computes.`;
  if (run.passes) {
    const removed = run.removed.size ? ` First, ${pretty(run.removed.size)} of the ${plural(run.matches.i.length, "match", "matches")} are pre-pruned: no cheap path goes on from them.` : "";
    return `A*PA2 computes blocks of states whose f is at most a threshold t, in passes.${removed} Press Play.`;
  }
  if (run.heuristic === "none") return "Without a heuristic, A* is Dijkstra: it spreads out by cost alone. Press Play.";
  if (run.own) return `A* searches with ${run.label}, and prunes nothing.${discreet ? "" : ` At the start, h is ${pretty(run.events.h[0])}. Press Play.`}`;
  if (run.heuristic === "gap") return `h counts only ${run.affine ? "the cost of the gap" : "the indels"} needed to reach the target's diagonal: ${run.events.h[0]} at the start. Press Play.`;
  const seeds = `${plural(run.seeds, "seed")} of ${plural(run.options.k, "letter")}`;
  const foreseen = discreet ? "" : ` The heuristic foresees ${run.affine ? `a cost of at least ${pretty(run.events.h[0])}` : `at least ${plural(run.events.h[0], "edit")}`}. Press Play.`;
  return `A is cut into ${seeds}, with ${plural(run.matches.i.length, "match", "matches")} in B.${foreseen}`;
}

export function seedName(run, match) {
  const letters = run.a.slice(match.i, match.i_end);
  return letters.length > 16 ? `${letters.slice(0, 12)}…` : letters;
}

const WORDS = {
  [Kind.OPEN](run, event) {
    const here = place(event.i, event.j);
    if (event.ref < 0) return `The start ${here} enters the queue.`;
    const before = run.own && run.eventsAt(event.i, event.j, event.index).findLast(({ kind }) => kind === Kind.EXPAND);
    if (before && before.g > event.g) return `${here} is reopened. It was expanded at g = ${before.g}, but can be reached for ${event.g}. h is inconsistent, so the dearer way was tried first.`;
    const parent = run.event(event.ref);
    if (event.mode || parent.mode) return gapSentence(run, event, parent);
    const [alongA, alongB] = [event.i - parent.i, event.j - parent.j];
    const [inA, inB] = [run.a[parent.i], run.b[parent.j]];
    const edit = alongA > alongB ? `deleting the letter ${inA}` : alongB > alongA ? `inserting the letter ${inB}` : event.g > parent.g ? `changing the letter ${inA} into ${inB}` : null;
    const matched = Math.max(alongA, alongB) - (edit ? 1 : 0);
    const how = [edit && run.affine ? `${edit} for ${event.g - parent.g}` : edit, matched && `sliding along ${plural(matched, "equal letter")}`].filter(Boolean).join(" and ");
    return `${here} enters the queue, reached from ${place(parent.i, parent.j)} by ${how}.`;
  },

  [Kind.EXPAND](run, { i, j, g, index, mode }) {
    if (mode) {
      const canExtend = mode === Mode.DELETION ? i < run.n : j < run.m;
      const next = canExtend ? `It can extend the gap for ${run.costs.gap_extend}, or leave it for free.` : `${mode === Mode.DELETION ? "A" : "B"} is used up, so it can only leave the gap.`;
      return `${stateName(i, j, mode)} has the lowest f and is expanded. ${next}`;
    }
    if (i === run.n && j === run.m && run.verdict?.overestimated) {
      return `The target is expanded at cost ${pretty(g)}. ${g > run.distance ? `But h overestimated, and hid a better path: the edit distance is ${pretty(run.distance)}.` : "That is the edit distance, though an h that overestimates could have missed it."}`;
    }
    if (i === run.n && j === run.m) return `The target is expanded. No cheaper path can exist, so the ${distanceName(run)} is ${pretty(g)}.`;
    let next = "One sequence is used up, so only an indel can follow.";
    if (i < run.n && j < run.m) {
      next = run.a[i] === run.b[j] ? `Both go on with the letter ${run.a[i]}, so only the diagonal is followed.` : `The next letters, ${run.a[i]} and ${run.b[j]}, differ, so all three edits are tried.`;
    }
    const kept = countBelow(run.kept.event, index + 1) - countBelow(run.kept.event, index);
    if (kept) {
      const exact = run.match(run.kept.needed_by[countBelow(run.kept.event, index)]);
      next = `The consistency rule keeps ${plural(kept, "inexact match", "inexact matches")} here: the exact match at ${place(exact.i, exact.j)} still needs its neighbours.`;
    }
    return `${place(i, j)} has the lowest f and is expanded. ${next}`;
  },

  [Kind.EXTEND]: (run, { i, j, index }) =>
    `${leavesGap(run, index) ? "The path leaves the gap, which is free. " : ""}${place(i, j)} is extended, not queued: both go on with the letter ${run.a[i]}, and that step is free.`,

  [Kind.REORDER]: (run, { i, j, g, h, mode }) => `${stateName(i, j, mode)} is popped, but its h has risen to ${pretty(h)}, so it goes back with f = ${pretty(g + h)}.`,

  [Kind.SKIP]: (run, { i, j, mode }) =>
    `${stateName(i, j, mode)} is popped and dropped: ${run.options.dt ? "a state farther along its diagonal was reached at the same cost" : "a cheaper path to it has been found since"}.`,

  [Kind.PRUNE](run, { i, ref }) {
    const match = run.match(ref);
    const which = `The ${match.cost ? "inexact " : ""}match of ${seedName(run, match)} at ${place(match.i, match.j)} is pruned`;
    if (run.passes) return `${which} before the next pass: its ${match.i === i ? "start" : "end"} lies in a fixed row, whose g is final.`;
    const unused = match.slot ? "" : " It was out of reach, so no layer changes.";
    return `${which}: the best path to its ${match.i === i ? "start" : "end"} is known, so nothing behind needs it.${unused}`;
  },

  [Kind.CONTOUR](run, { ref }) {
    const { i, j } = run.match(run.contours.match[ref]);
    const layers = layersOf(run);
    const rise = layers.seek(ref).layer(i, j) - layers.seek(ref + 1).layer(i, j);
    if (!rise) return "The match leaves its layer. Another does as well from there, so h stays the same everywhere.";
    const added = (totals) => totals[ref] - (totals[ref - 1] ?? 0);
    const removed = added(run.contours.removals);
    const change = removed ? `${plural(removed, "layer disappears", "layers disappear")}` : "The contours retreat";
    const queue = added(run.contours.offset) ? " Every queued state lies there, so the whole queue shifts at once." : "";
    // At other costs, h may rise by less where a state is in a deletion or the gap to the target decides.
    return `${change}, and h rises by ${rise > 1 || run.affine ? `up to ${rise * run.costs.penalty}` : 1} behind the match.${queue}`;
  },
};

/** Say how a state was reached by opening a gap, by extending it or by leaving it. */
function gapSentence(run, { i, j, mode }, parent) {
  const [here, from] = [place(i, j), place(parent.i, parent.j)];
  if (!mode) {
    const slide = i > parent.i ? `, and slides along ${plural(i - parent.i, "equal letter")}` : "";
    return `${here} enters the queue. Its path leaves the gap ${slide ? `at ${from}` : "in this same cell"}, which is free${slide}.`;
  }
  const edit = mode === Mode.DELETION ? `deleting the letter ${run.a[parent.i]}` : `inserting the letter ${run.b[parent.j]}`;
  if (parent.mode) return `${here} enters the queue, still inside the ${GAP_NAMES[mode]}. From ${from}, ${edit} extends it: ${run.costs.gap_extend}.`;
  return `${here} enters the queue, ${insideGap(mode)}. From ${from}, ${edit} opens a gap: ${openingCost(run)}.`;
}

function baseline(run, event) {
  const { i, j, i_end, j_end, shape, round } = run.block(event);
  const when = run.method.round.replace("{}", pretty(round));
  const done = event.index === run.total - 1 && !run.stopped ? ` This is the last step. The ${distanceName(run)} is ${pretty(run.distance)}.` : "";
  if (shape === Shape.RECTANGLE) {
    const where = `${i === i_end ? `Column ${i} is` : `Columns ${i} to ${i_end} are`} computed from row ${j} to ${j_end}`;
    return { title: "Compute", text: `${where}${when && `, ${when}`}.${done}` };
  }
  const [from, to] = shape === Shape.FORWARD ? [place(i, j), place(i_end, j_end)] : [place(i_end, j_end), place(i, j)];
  const wave = !when ? "The wavefront" : `${when[0].toUpperCase()}${when.slice(1)}, the ${shape === Shape.FORWARD ? "forward" : "backward"} wavefront`;
  const slide = i_end > i ? ` and slides over ${plural(i_end - i, "matching letter")} to ${to}` : "";
  return { title: "Compute", text: `${wave} of cost ${pretty(event.g)} reaches ${from}${slide}.${done}` };
}

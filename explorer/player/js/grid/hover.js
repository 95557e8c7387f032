// The tooltip of a state.
import { el } from "../dom.js";
import { Mode, costInTable } from "../model/costs.js";
import { isComputed } from "../model/explain.js";
import { layersOf } from "../model/layers.js";
import { stateInPass } from "../model/passes.js";
import { Kind } from "../model/run.js";
import { standingAt } from "../model/standing.js";
import { place, plural } from "../numbers.js";
import { MODE_SIGNS, insideGap, tableValue } from "../panels/cost-words.js";

const GAPS = [Mode.DELETION, Mode.INSERTION];

export function describeState({ run, step, truth, other, veil, hands, terse }, i, j, label) {
  const lines = [el("b", {}, `State ${place(i, j)}`)];
  if (veil) {
    const g = Math.min(...run.eventsAt(i, j, step).map((event) => event.g));
    if (veil.shows_h && g < Infinity) lines.push(`g ${g}, h ${layersOf(run).atStep(step).h(i, j)}`);
  } else if (run.hasH && !other && !terse) {
    const layers = layersOf(run);
    const byHand = hands?.pruned ?? [];
    const before = run.event(step - 1)?.kind === Kind.CONTOUR && !byHand.length ? layers.atStep(step - 1).h(i, j) : Infinity;
    const layer = standingAt(run, step, byHand).layers.layer(i, j);
    const h = run.hFromLayer(i, j, layer);
    const events = run.eventsAt(i, j, step);
    const g = Math.min(...events.map((event) => event.g));
    if (run.passes) lines.push(`h ${h}`, stateInPass(run, step, i, j));
    else lines.push(events.length ? `g ${g} + h ${h} = f ${g + h}` : `h ${h}`, status(events));
    if (before < h) lines.push(`h has just risen from ${before}`);
    if (run.seeded) lines.push(`Layer ${layer}`);
    if (truth?.(i, j) !== undefined) lines.push(`True remaining ${run.affine ? "cost" : "distance"} ${truth(i, j)}`);
    if (run.hasModes) lines.push(...GAPS.flatMap((mode) => describeInGap(run, step, i, j, mode)));
  } else if (run.table?.deletion && !other && isComputed(run, step, i)) {
    lines.push(`Least cost ${costInTable(run, i, j)}`, ...GAPS.map((mode) => `${MODE_SIGNS[mode]} ${tableValue(costInTable(run, i, j, mode))} ${insideGap(mode)}`));
  }
  if (label) lines.push(el("p", {}, `The circled ${label} numbers a contour. From its upper left side, the best chain ${run.options.r === 1 ? `has ${plural(Number(label), "match", "matches")}` : `scores ${label}`}. ${run.affine ? `That takes ${label} × ${run.costs.penalty} off what the seeds charge.` : "That much comes off h."}`));
  return lines.map((line) => el("div", {}, line));
}

/** Return the lines on a cell's state inside a gap, or none if the search has not reached it. */
function describeInGap(run, step, i, j, mode) {
  const events = run.eventsAt(i, j, step, mode);
  if (!events.length) return [];
  const [g, h] = [Math.min(...events.map((event) => event.g)), layersOf(run).atStep(step).h(i, j, mode)];
  return [el("b", {}, `${MODE_SIGNS[mode]} The same cell, ${insideGap(mode)}`), `g ${g} + h ${h} = f ${g + h}`, status(events)];
}

function status(events) {
  const of = (kind) => events.filter((event) => event.kind === kind);
  const [expanded] = of(Kind.EXPAND);
  if (expanded) return `Expanded at step ${expanded.index + 1}`;
  if (of(Kind.OPEN).length > of(Kind.SKIP).length) return "Open: waiting in the queue";
  if (of(Kind.EXTEND).length) return `Extended through at step ${of(Kind.EXTEND)[0].index + 1}`;
  return events.length ? "Opened, then dropped" : "Not reached";
}

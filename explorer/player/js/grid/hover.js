// The tooltip of a state.
import { el } from "../dom.js";
import { layersOf } from "../model/layers.js";
import { Kind } from "../model/run.js";
import { place } from "../numbers.js";

export function describeState({ run, step, truth, other }, i, j) {
  const lines = [el("b", {}, `State ${place(i, j)}`)];
  if (run.hasH && !other) {
    const layers = layersOf(run);
    const before = run.event(step - 1)?.kind === Kind.CONTOUR ? layers.atStep(step - 1).h(i, j) : Infinity;
    const layer = layers.atStep(step).layer(i, j);
    const h = run.hFromLayer(i, j, layer);
    const events = run.eventsAt(i, j, step);
    const g = Math.min(...events.map((event) => event.g));
    lines.push(events.length ? `g ${g} + h ${h} = f ${g + h}` : `h ${h}`, status(events));
    if (before < h) lines.push(`h has just risen from ${before}`);
    if (run.seeded) lines.push(`Layer ${layer}`);
    if (truth?.(i, j) !== undefined) lines.push(`True remaining distance ${truth(i, j)}`);
  }
  return lines.map((line) => el("div", {}, line));
}

function status(events) {
  const of = (kind) => events.filter((event) => event.kind === kind);
  const [expanded] = of(Kind.EXPAND);
  if (expanded) return `Expanded at step ${expanded.index + 1}`;
  if (of(Kind.OPEN).length > of(Kind.SKIP).length) return "Open: waiting in the queue";
  if (of(Kind.EXTEND).length) return `Extended through at step ${of(Kind.EXTEND)[0].index + 1}`;
  return events.length ? "Opened, then dropped" : "Not reached";
}

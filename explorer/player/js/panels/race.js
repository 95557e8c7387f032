// @ts-check
// Where a race stands, in a sentence.
import { plural } from "../numbers.js";
import { sentence } from "./sentence.js";

/**
 * @param {{title: string, run: any}[]} panes
 * @param {(pane: any) => number} stepOf
 */
export function raceSentence(panes, stepOf) {
  if (panes.length === 1) return sentence(panes[0].run, stepOf(panes[0])).text;
  const standing = panes
    .map((pane) => {
      const done = stepOf(pane) === pane.run.total && !pane.run.stopped;
      return { name: `“${pane.title}”`, done, states: pane.run.work(stepOf(pane)) };
    })
    .sort((one, other) => Number(other.done) - Number(one.done) || one.states - other.states);
  const wrong = panes.find(
    (pane) => stepOf(pane) === pane.run.total && pane.run.cost > pane.run.distance,
  );
  if (wrong)
    return `“${wrong.title}” ends at cost ${wrong.run.cost}; the edit distance is ${wrong.run.distance}.`;
  const [first, last] = [standing[0], standing[standing.length - 1]];
  if (!last.states)
    return "All runs align the same pair. Press Play, and see which needs the fewest states.";
  if (!first.done)
    return `No run has reached the target yet, after up to ${plural(last.states, "state")}.`;
  const lead = `${first.name} is done after ${plural(first.states, "state")}.`;
  if (!last.done)
    return `${lead} ${last.name} has not arrived after ${plural(last.states, "state")}.`;
  const times = (last.states / first.states).toFixed(1);
  return last.states === first.states
    ? `${lead} So are the others.`
    : `${lead} ${last.name} needs ${times} times as many.`;
}

// @ts-check
// Says in a sentence how a race is going. In a race, several runs on one pair are replayed together.
import { reachOf } from "../model/moments.js";
import { duration, plural, pretty } from "../numbers.js";
import { sentence } from "./sentence.js";

/**
 * How far one run has come.
 * @typedef {object} Progress
 * @property {string} title
 * @property {any} run
 * @property {number} step
 * @property {number} states how many states the run has computed so far
 * @property {number} [seconds] only in a race by time
 */

/** @param {Progress} progress */
const isDone = ({ run, step }) => step === run.total && !run.stopped;
/** @param {Progress} progress */
const effort = ({ seconds, states }) => seconds ?? states;
/** @param {Progress} progress */
const effortInWords = ({ seconds, states }) =>
  seconds === undefined ? plural(states, "state") : duration(seconds);

/** @param {Progress[]} everyRun */
export function raceSentence(everyRun) {
  if (everyRun.length === 1) return sentence(everyRun[0].run, everyRun[0].step).text;
  const wrong = everyRun.find(({ run, step }) => step === run.total && run.cost > run.distance);
  if (wrong)
    return `“${wrong.title}” ends at cost ${wrong.run.cost}; the edit distance is ${wrong.run.distance}.`;
  const ranked = everyRun.toSorted(
    (one, other) => Number(isDone(other)) - Number(isDone(one)) || effort(one) - effort(other),
  );
  const [first, last] = [ranked[0], ranked[ranked.length - 1]];
  const timed = first.seconds !== undefined;
  if (!effort(last))
    return `All runs align the same pair. Press Play, and see which ${timed ? "is the fastest" : "needs the fewest states"}.`;
  if (!isDone(first))
    return `No run has reached the target yet, after ${timed ? "" : "up to "}${effortInWords(last)}.`;
  const lead = `“${first.title}” is done after ${effortInWords(first)}.`;
  if (!isDone(last)) return `${lead} “${last.title}” has not arrived after ${effortInWords(last)}.`;
  if (effort(last) === effort(first)) return `${lead} So are the others.`;
  if (effort(last) < 1.1 * effort(first))
    return `${lead} “${last.title}” is close behind, after ${effortInWords(last)}.`;
  const times = (effort(last) / effort(first)).toFixed(1);
  if (!timed) return `${lead} “${last.title}” needs ${times} times as many.`;
  // The lesson of a race by time is that the run with the fewest states need not win it.
  const leanest = ranked.reduce((least, each) => (each.states < least.states ? each : least));
  if (effort(leanest) < 1.1 * effort(first))
    return `${lead} “${last.title}” takes ${times} times as long.`;
  const longer = (effort(leanest) / effort(first)).toFixed(1);
  return `${lead} “${leanest.title}” computes the fewest states, but takes ${longer} times as long.`;
}

/**
 * Return a sentence on the runs that end at this very step, and on the run that is furthest behind.
 * @param {Progress[]} arriving
 * @param {Progress[]} everyRun
 */
export function finishSentence(arriving, everyRun) {
  const { run } = arriving[0];
  if (run.stopped) return `“${arriving[0].title}” runs out of its budget.`;
  if (run.cost > run.distance) return raceSentence(everyRun);
  const done = arriving.filter(isDone);
  const names = done.map(({ title }) => `“${title}”`).join(" and ");
  const news = `${names} ${done.length > 1 ? "are" : "is"} done after ${effortInWords(done[0])}.`;
  // A method with rounds goes over A several times, so how far it has come says little.
  const [behind] = everyRun
    .filter(({ run, step }) => step < run.total && !run.method.round)
    .map(({ title, run, step }) => ({ title, letter: reachOf(run, step)[0] }))
    .sort((one, other) => one.letter - other.letter);
  if (!behind) return news;
  return `${news} “${behind.title}” has come to letter ${pretty(behind.letter)} of ${pretty(run.n)}.`;
}

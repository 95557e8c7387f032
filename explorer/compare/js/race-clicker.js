// @ts-check
// Chooses where PageDown stops while a race is presented: at the most instructive moments of each
// run, and whenever a run finishes. In a race, several runs are replayed on one timeline.
import { Camera } from "../../player/js/controls/camera.js";
import { Clicker } from "../../player/js/controls/clicker.js";
import { gapsIn, inOrder, momentsOf, reachOf } from "../../player/js/model/moments.js";
import { partition } from "../../player/js/numbers.js";
import { momentOf } from "../../player/js/panels/moment-sentence.js";
import { finishSentence } from "../../player/js/panels/race.js";

// These limits keep a race under 30 clicks, with up to four finishes and four stops in between.
const MOST_MOMENTS = { inAll: 16, ofOneRun: 6, ofOneKind: 3 };
/**
 * The kinds of moment that a race stops at, and their labels on the picture.
 * @type {Record<string, string>}
 */
const LABELS = { prune: "pruned", return: "returns here", advance: "gets past", pass: "" };

/** @param {any} page a ComparePage */
export function addRaceClicker(page) {
  const { panes, cursor, viewport } = page;
  const camera = new Camera(viewport);
  /** @type {{key: any[], stops: any[]}} */
  let known = { key: [], stops: [] };
  const stops = () => {
    const key = [panes.clock, cursor.total, panes.racing.length, ...panes.racing];
    if (key.some((part, at) => part !== known.key[at])) known = { key, stops: stopsOf(panes) };
    return known.stops;
  };
  // The view holds all that has been computed so far, so it widens as the race goes on.
  const clicker = new Clicker(page, stops, ({ step, states = [] }) => {
    const flat = page.look.projection === "flat";
    const reaches = panes.racing.map((/** @type {any} */ pane) =>
      reachOf(pane.run, panes.stepOf(pane)),
    );
    const computed = [...states, [0, 0], ...reaches];
    const { low, high } = viewport.v;
    const points = computed.map(([i, j], at) => [i, flat ? [low, high][at % 2] : j]);
    camera.show(step && step < cursor.total ? points : [], !flat);
  });
  cursor.watch(() => clicker.refresh());
  page.transport.position.before(clicker.element);
  return clicker;
}

/**
 * Return the stops of a race in order. The `step` of a stop is a time on the shared timeline.
 * @param {any} panes
 */
function stopsOf(panes) {
  const { racing, length } = panes;
  /**
   * Return the first time on the shared timeline at which a pane's run has reached `step`.
   * @type {(pane: any, step: number) => number}
   */
  const timeOf = (pane, step) =>
    partition(0, length, (/** @type {number} */ time) => panes.stepOf(pane, time) < step);
  const finishes = racing.map((/** @type {any} */ pane) => {
    const step = timeOf(pane, pane.run.total);
    const everyRun = racing.map((/** @type {any} */ each) => panes.standingOf(each, step));
    const arriving = everyRun.filter(
      (/** @type {any} */ { run }, /** @type {number} */ at) =>
        timeOf(racing[at], run.total) === step,
    );
    return { step, pane, text: finishSentence(arriving, everyRun) };
  });
  const quota = Math.min(Math.floor(MOST_MOMENTS.inAll / racing.length), MOST_MOMENTS.ofOneRun);
  const moments = racing.flatMap((/** @type {any} */ pane) =>
    momentsOf(pane.run)
      .filter(({ kind, rank }) => kind in LABELS && rank < MOST_MOMENTS.ofOneKind)
      .sort((one, other) => one.rank - other.rank)
      .slice(0, quota)
      .map((moment) => ({
        step: timeOf(pane, moment.step),
        pane,
        states: moment.states,
        text: momentOf(`“${pane.title}”`, pane.run, moment),
        notes: LABELS[moment.kind]
          ? [{ at: moment.states[0], label: LABELS[moment.kind], tone: "asked" }]
          : null,
      })),
  );
  const found = [...finishes, ...moments];
  const gaps = gapsIn(
    found.map(({ step }) => step),
    length,
  );
  const slowest = finishes.toSorted(
    (/** @type {any} */ one, /** @type {any} */ other) => other.step - one.step,
  )[0].pane;
  const progress = gaps.map((step) => ({
    step,
    pane: slowest,
    states: [],
    text: momentOf(`“${slowest.title}”`, slowest.run, {
      kind: "progress",
      step: panes.stepOf(slowest, step),
      rank: 0,
      states: [],
    }),
  }));
  return inOrder([...found, ...progress], length);
}

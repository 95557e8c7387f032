// @ts-check
// How fast a lesson's figure plays, and how a step of one run maps to the time that a race shares.

/** @typedef {import("./scenes.js").Moment} Moment */

const SECONDS_TO_PLAY = 12;

/**
 * Return the steps per second at which a scene with all its controls plays.
 * @param {number} total the number of steps in the scene
 */
export const usualSpeed = (total) => Math.max(2, Math.round(total / SECONDS_TO_PLAY));

/**
 * Return the steps per second at which a moment of the text plays.
 * @param {Moment} moment
 * @param {number} steps how many steps it plays
 */
export const evenSpeed = (moment, steps) => steps / (moment.seconds ?? SECONDS_TO_PLAY / 2);

/**
 * If the picture is a race, set the speed for the present step. A race starts slowly and gains
 * speed, because otherwise its winner would finish before the reader has seen it.
 * @param {any} cursor
 * @param {Moment | null} picture
 */
export function paceRace(cursor, picture) {
  if (picture?.action !== "play" || picture.panes.length < 2) return;
  const factor = Math.max(2.5 * (cursor.step / cursor.total) ** 0.6, 0.06);
  cursor.speed = factor * evenSpeed(picture, cursor.total);
}

/**
 * Return the position on the timeline at which a pane reaches a step of its run. For a single pane
 * or a graph that is the step itself. In a race, the timeline counts computed states or time.
 * @param {import("./scenes.js").Scenes} scenes
 * @param {string} name the pane's name
 * @param {number} step
 */
export function timeOf({ scene, panes: { panes, length } }, name, step) {
  if (scene.graph || panes.length < 2) return step;
  const { run, seconds } = panes.find((/** @type {any} */ pane) => pane.name === name);
  if (!scene.timed) return run.work(step);
  const slowest = Math.max(...panes.map((/** @type {any} */ pane) => pane.seconds));
  const share = (seconds * run.work(step)) / (slowest * run.work(run.total));
  return Math.min(Math.ceil(length * share), length);
}

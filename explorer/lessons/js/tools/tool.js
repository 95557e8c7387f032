// @ts-check
// What the tools of a lesson's pictures have in common. A tool lives as long as its picture is shown.
import { el } from "../../../player/js/dom.js";
import { clamp } from "../../../player/js/numbers.js";

export class Tool {
  /** The tool's controls and figures, which are shown beside the grid. */
  element = el(".tool");
  /** @type {HTMLElement | null} what the tool shows under the grid, where there is more width */
  under = null;

  /**
   * @param {any} scenes
   * @param {any} picture
   */
  constructor(scenes, picture) {
    this.scenes = scenes;
    this.picture = picture;
  }

  get run() {
    return this.scenes.panes.panes[0].run;
  }

  /**
   * Bring the element up to date.
   * @param {any[]} _answers for each pane, what is known about the selected state, such as its h
   */
  show(_answers) {}

  /** What to add to the scene of each grid. @returns {object} */
  get overlay() {
    return {};
  }

  /**
   * The reader has clicked a state.
   * @param {number} i
   * @param {number} j
   */
  pick(i, j) {
    if (this.scenes.selected) this.scenes.select(i, j);
  }

  /**
   * The reader has pressed an arrow key.
   * @param {number} across
   * @param {number} down
   */
  shift(across, down) {
    const [i, j] = this.scenes.selected;
    this.pick(clamp(i + across, 0, this.run.n), clamp(j + down, 0, this.run.m));
  }

  /** Whether the arrow keys go to this tool's `shift`. */
  get takesArrows() {
    return Boolean(this.scenes.selected);
  }
}

/**
 * Return a tile that shows a large number with its name.
 * @param {string | number} value
 * @param {string} name
 * @param {"good" | "bad" | "" | false} [tone]
 */
export const tile = (value, name, tone) =>
  el(tone ? `.tile.${tone}` : ".tile", {}, el("b", {}, String(value)), el("span", {}, name));

// @ts-check
// The reader chooses among runs that the engine has recorded for the lesson.
import { button, el, fill, setText } from "../../../player/js/dom.js";
import { Tool } from "./tool.js";

const REACH = 2; // cells by which a click may miss a match

/**
 * Return the indices of the scenes that a picture's reader can choose from.
 * @param {{all: any[]}} scenes
 * @param {{scene: number}} picture
 */
export function choicesOf({ all }, picture) {
  const { first } = all[picture.scene].choice;
  return [...all.keys()].filter((index) => all[index].choice?.first === first);
}

export class Choices extends Tool {
  #says = el("p", { role: "status", "data-testid": "outcome" });

  /** @param {ConstructorParameters<typeof Tool>} given */
  constructor(...given) {
    super(...given);
    const { all } = this.scenes;
    this.indices = choicesOf(this.scenes, this.picture);
    this.buttons = this.indices.map((index) =>
      button(all[index].choice.label, "Show this run", () => this.scenes.choose(index)),
    );
    fill(
      this.element,
      el(".offers", { role: "group", "aria-label": "Choices" }, this.buttons),
      this.#says,
    );
  }

  show() {
    const { index, scene, cursor } = this.scenes;
    this.buttons.forEach((each, at) => {
      each.ariaPressed = String(this.indices[at] === index);
    });
    setText(this.#says, cursor.playing ? "" : scene.choice.says);
  }

  /**
   * A click on a match chooses the run that was recorded without that match. A second click goes
   * back to the first choice.
   * @type {Tool["pick"]}
   */
  pick(i, j) {
    const { all, index: shown } = this.scenes;
    const { k } = this.run.options;
    const apart = (/** @type {number} */ index) => {
      const start = all[index].choice.without;
      if (!start) return Infinity;
      const along = Math.min(Math.max((i - start[0] + j - start[1]) / 2, 0.5), k - 0.5);
      return Math.hypot(start[0] + along - i, start[1] + along - j);
    };
    const nearest = this.indices.reduce((best, index) =>
      apart(index) < apart(best) ? index : best,
    );
    if (apart(nearest) <= REACH) this.scenes.choose(nearest === shown ? this.indices[0] : nearest);
  }
}

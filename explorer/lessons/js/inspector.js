// @ts-check
// Handles a reader's clicks on the grid of a lesson, and explains the state that is selected.
import { explainCell, stateInCell } from "../../player/js/model/explain.js";
import { guidedOverlay } from "./guidance.js";

export class Inspector {
  /** Whether the reader has clicked a state of a picture, which then gives way to the details. */
  isDetailed = false;
  /** @type {Map<any, {key: string, answer: any}>} the latest explanation for each run */
  #explained = new Map();

  /** @param {import("./scenes.js").Scenes} scenes */
  constructor(scenes) {
    this.scenes = scenes;
  }

  reset() {
    this.isDetailed = false;
    this.#explained.clear();
  }

  /**
   * Return all that is known about the selected state in this pane, such as its h and its chain.
   * @param {any} pane
   */
  explain(pane) {
    const { selected, cursor, panes, hands, view } = this.scenes;
    if (!selected || cursor.playing || !view.why.suits(pane.run)) return null;
    const step = panes.stepOf(pane);
    const key = `${selected} ${step} ${hands.pruned}`;
    if (this.#explained.get(pane.run)?.key !== key) {
      const answer = explainCell(
        pane.run,
        step,
        selected[0],
        selected[1],
        hands.pruned,
        selected[2],
      );
      this.#explained.set(pane.run, { key, answer });
    }
    return this.#explained.get(pane.run)?.answer;
  }

  /**
   * Return what to draw over a pane's run: the selection, a question, and the picture's own marks.
   * @param {any} pane
   */
  overlay(pane) {
    const { scenes } = this;
    const { cursor, held, hands, panes, selected, picture } = scenes;
    const answer = this.explain(pane);
    const { scrubbed, playing, speed } = cursor;
    const question = held?.question;
    let extras = {
      ...hands.overlay(pane.run, panes.stepOf(pane), answer),
      scrubbed,
      playing,
      speed,
    };
    if (answer) extras = Object.assign(extras, { selected, inspecting: true, h: answer.h });
    else if (question) {
      const { overlay, asked } = question;
      extras = pane.name === asked.at.name ? overlay : { veil: overlay.veil };
    }
    return picture && !this.isDetailed ? guidedOverlay(scenes, pane, extras) : extras;
  }

  /**
   * Pass a click on a state to the open question, or else to the tool, or else select the state.
   * @param {number} i
   * @param {number} j
   */
  pick(i, j) {
    const { scenes } = this;
    const question = scenes.held?.question;
    const [{ run }, ...others] = scenes.panes.panes;
    // A picture explains a clicked state only if it shows one small run, with seeds or a table.
    const explicable =
      !scenes.picture || (!others.length && run.small && (run.seeded || run.table));
    if (question?.picksCells && !question.isSettled) question.pick(i, j);
    else if (scenes.tool) scenes.tool.pick(i, j);
    else if (explicable && !scenes.isAsking)
      scenes.select(...(others.length ? [i, j] : stateInCell(run, scenes.cursor.step, i, j)));
  }
}

// @ts-check
// The stretches that make a pair hard, worst first.
import { button, el, fill } from "../dom.js";
import { withTerms } from "../terms.js";

export class SpotsView {
  name = "Why it is hard";
  hint = "The stretches of A that cost the search most, and their causes";
  element = el(".spots", { "data-testid": "hot-spots" });
  #run = null;

  /**
   * @param {(spot: any) => void} zoom
   * @param {((spot: any) => void) | null} study which needs the app
   */
  constructor(zoom, study) {
    this.zoom = zoom;
    this.study = study;
  }

  /** @param {any} run */
  suits = (run) => run.spots.length > 0;

  /** @param {{run: any}} content */
  show({ run }) {
    if (run === this.#run) return;
    this.#run = run;
    const { zoom, study } = this;
    const item = (/** @type {any} */ spot, /** @type {number} */ at) =>
      el(
        ".spot",
        { onclick: () => zoom(spot) },
        el("b.pin", {}, String(at + 1)),
        el("p", {}, withTerms(`${spot.description[0].toUpperCase()}${spot.description.slice(1)}.`)),
        el(
          "p",
          {},
          button("Zoom there", "Show this stretch", () => {}, "link"),
          study &&
            button(
              "Study this stretch",
              "Cut it out with its flanks, as a small pair",
              () => study(spot),
              "link",
            ),
        ),
      );
    fill(this.element, run.spots.map(item));
  }
}

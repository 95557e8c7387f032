// @ts-check
// A slider that goes through a scene's choices, and shows how the best alignment changes with them.
import { el, fill, setText } from "../../../player/js/dom.js";
import { drawPath, pixelOf, polyline, stroke } from "../../../player/js/grid/marks.js";
import { spell } from "../../../player/js/model/paths.js";
import { choicesOf } from "./choices.js";
import { pathThrough, rowsOf, tallyOf } from "./paths.js";
import { Tool } from "./tool.js";

/** @typedef {import("./paths.js").Columns} Columns */

const GLIDE = 450; // How long the path takes to move to its new place, in milliseconds.
const STILL = matchMedia("(prefers-reduced-motion: reduce)");

export class Slider extends Tool {
  under = el(".spelled");
  #indices = choicesOf(this.scenes, this.picture);
  #name = el("b");
  #tiles = el(".tiles", { "data-testid": "tally" });
  #says = el("p", { role: "status", "data-testid": "outcome" });
  #slider = el("input", {
    type: "range",
    min: 0,
    max: this.#indices.length - 1,
    oninput: () => this.scenes.choose(this.#indices[Number(this.#slider.value)]),
  });
  /** The run that the slider started at, whose path stays in the picture as a faint line. */
  #first = this.run;
  /** The run that is shown, the one before it, and when the one replaced the other. */
  #change = { from: this.run, to: this.run, time: 0 };

  /** @param {ConstructorParameters<typeof Tool>} given */
  constructor(...given) {
    super(...given);
    fill(this.element, el("label.slider", {}, this.#name, this.#slider), this.#tiles, this.#says);
  }

  show() {
    const { run, scenes } = this;
    const { label, says } = scenes.scene.choice;
    if (run !== this.#change.to)
      this.#change = { from: this.#change.to, to: run, time: performance.now() };
    const columns = spell(run, run.path);
    setText(this.#name, label);
    this.#slider.value = this.#indices.indexOf(scenes.index);
    this.#slider.ariaValueText = label;
    setText(this.#says, says);
    this.#says.hidden = !says;
    fill(this.#tiles, tallyOf(run, columns));
    fill(this.under, rowsOf(columns));
  }

  get overlay() {
    return { paint: this.#paint.bind(this) };
  }

  /** @param {import("../annotations.js").Sheet} sheet */
  #paint({ context, frame, labels }) {
    const { run, colours } = frame;
    const { from, time } = this.#change;
    const isSamePair = (/** @type {any} */ other) => other.a === run.a && other.b === run.b;
    if (isSamePair(this.#first))
      stroke(context, polyline(frame, this.#first.path), colours.ignored, 3);
    const elapsed = (performance.now() - time) / GLIDE;
    const moves = isSamePair(from) && String(statesOf(from)) !== String(statesOf(run));
    if (elapsed < 1 && moves && !STILL.matches) {
      const share = elapsed * elapsed * (3 - 2 * elapsed);
      const [before, after] = [statesOf(from), statesOf(run)];
      const between = after.map((state, at) =>
        state.map((value, axis) => before[at][axis] + share * (value - before[at][axis])),
      );
      stroke(context, polyline(frame, pathThrough(between)), colours.path, 4.5);
      this.scenes.panes.refresh();
      return;
    }
    drawPath(context, frame, labels, run.path);
    if (run.affine) labelGaps(frame, labels, spell(run, run.path));
  }
}

/**
 * Return the point at which a run's final path crosses each line i + j = 0, 1, 2 and so on. Every
 * path has equally many of those, so one path can be moved point by point into another.
 * @param {any} run
 */
function statesOf(run) {
  const points = spell(run, run.path).flatMap(({ a, b, i, j }) =>
    (a === "-" || b === "-" ? [0] : [0.5, 0]).map((back) => [i - back, j - back]),
  );
  return [[0, 0], ...points];
}

/**
 * Write beside each gap what its opening and its letters cost.
 * @param {any} frame
 * @param {import("../../../player/js/grid/labels.js").Labels} labels
 * @param {Columns} columns
 */
function labelGaps(frame, labels, columns) {
  const { gap_open, gap_extend } = frame.run.costs;
  columns.forEach(({ a, b, i, j, opens }, first) => {
    if (!opens) return;
    const goesOn = (/** @type {Columns[0] | undefined} */ next) =>
      next && !next.opens && (next.a === "-" || next.b === "-");
    let length = 1;
    while (goesOn(columns[first + length])) length++;
    const middle = length / 2 - 1;
    const at = pixelOf(frame, i + (b === "-" ? middle : 0), j + (a === "-" ? middle : 0));
    labels.add(`${gap_open} + ${length * gap_extend}`, at, { colour: frame.colours.path });
  });
}

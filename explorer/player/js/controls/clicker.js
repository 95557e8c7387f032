// @ts-check
// The keys of a presenter. PageDown and PageUp, which a remote clicker sends, go from one stop to
// the next. Letter keys switch options of the search, and each of those also has a button that
// shows the option's value.
import { el, fill, setText } from "../dom.js";

/**
 * A stop is a step that PageDown or PageUp leads to. If it has no `text`, the step's usual sentence
 * is shown.
 * @typedef {{step: number, title?: string, text?: string, [more: string]: any}} Stop
 * @typedef {{key: string, name: string, label: string, hint: string, off?: boolean}} Switch
 */

export class Clicker {
  /** @type {Stop | null} */
  #stop = null;
  /** @type {Switch[]} */
  #switches = [];
  /** @type {number | null} the step that the view was last moved for */
  #zoomedAt = null;
  #counter = el("span.moment-count", { "data-testid": "moment" });
  #buttons = el(".switches", { role: "group", "aria-label": "Switches" });
  element = el(".clicker", {}, this.#buttons, this.#counter);

  /**
   * @param {any} page with a `cursor`, its `presenting`, and perhaps a `host`
   * @param {() => Stop[]} stopsWithin returns the stops between the start and the end, in order
   * @param {(stop: Stop) => void} follow moves the view to a stop
   */
  constructor(page, stopsWithin, follow) {
    this.page = page;
    this.stopsWithin = stopsWithin;
    this.follow = follow;
  }

  /** The stop that a click has led to, for as long as the cursor stays there. */
  get stop() {
    const { step, playing } = this.page.cursor;
    if (this.#stop?.step !== step || playing || !this.page.presenting.on) this.#stop = null;
    return this.#stop;
  }

  get keys() {
    if (!this.page.presenting.on) return {};
    const switches = this.#switches.flatMap((each) => [
      [each.key, () => this.#flip(each, 1)],
      [each.key.toUpperCase(), () => this.#flip(each, -1)],
    ]);
    const { step, total } = this.page.cursor;
    return {
      PageDown: () => this.#go(this.#stops().find((stop) => stop.step > step)),
      PageUp: () => this.#go(this.#stops().findLast((stop) => stop.step < step)),
      Home: () => this.#go({ step: 0 }),
      End: () => this.#go({ step: total }),
      ...Object.fromEntries(switches),
    };
  }

  /** @param {Switch[]} switches */
  offer(switches) {
    this.#switches = switches;
    const buttons = switches.map((each) =>
      el(
        "button",
        {
          type: "button",
          title: each.hint,
          disabled: each.off,
          onclick: () => this.#flip(each, 1),
        },
        el("kbd", {}, each.key.toUpperCase()),
        each.label,
      ),
    );
    fill(this.#buttons, buttons);
  }

  /**
   * Call this when a run has been loaded. While presenting, the run opens at its start, unless a
   * link names a step.
   * @param {number | null} step the step that was asked for: null to keep the place, and −1 for the
   *   end
   */
  open(step) {
    this.#stop = this.#zoomedAt = null;
    if (this.page.presenting.wanted && (step === null || step <= 0)) this.#go({ step: 0 });
  }

  /** Call this when Present is pressed. A replay that is at its end goes back to its start. */
  begin() {
    const { step, total } = this.page.cursor;
    if (total && step === total) this.#go({ step: 0 });
  }

  refresh() {
    const { presenting, cursor } = this.page;
    if (!presenting.on) return;
    // Zoom out again when playing or scrubbing, since the search soon leaves the zoomed place.
    if (
      this.#zoomedAt !== null &&
      Math.abs(cursor.step - this.#zoomedAt) > Math.max(cursor.total / 200, 50)
    ) {
      this.#zoomedAt = null;
      this.follow({ step: 0 });
    }
    if (cursor.playing) return;
    const stops = this.#stops().slice(1);
    const passed = stops.filter(({ step }) => step <= cursor.step).length;
    setText(this.#counter, `Moment ${passed} of ${stops.length}`);
  }

  /** @returns {Stop[]} */
  #stops() {
    const { total } = this.page.cursor;
    return total ? [{ step: 0 }, ...this.stopsWithin(), { step: total }] : [];
  }

  /** @param {Stop | undefined} stop */
  #go(stop) {
    if (!stop) return;
    this.#stop = stop;
    this.#zoomedAt = stop.states ? stop.step : null;
    this.page.cursor.seek(stop.step);
    this.follow(stop);
  }

  /**
   * @param {Switch} which
   * @param {number} direction
   */
  #flip({ name, off }, direction) {
    if (!off) this.page.host.send({ type: "switch", name, direction });
  }
}

/**
 * Return the presenter's switches for pruning and for the heuristic. If the runs differ in one of
 * these options, that is what they compare, so its switch is off.
 * @param {any[]} runs
 * @param {boolean} seedsOnly whether only a seed heuristic can be switched
 * @returns {Switch[]}
 */
export function searchSwitches(runs, seedsOnly) {
  const seeded = runs.filter((run) => run.seeded);
  const guided = seedsOnly ? seeded : runs.filter((run) => run.guided);
  /** @type {(key: string, name: string, label: string, values: string[]) => Switch} */
  const describe = (key, name, label, values) => {
    const distinct = [...new Set(values)];
    const state = distinct.length > 1 ? "compared" : (distinct[0] ?? "none");
    const hint = `Switch the ${label.toLowerCase()} (${key.toUpperCase()})`;
    return { key, name, label: `${label}: ${state}`, hint, off: distinct.length !== 1 };
  };
  const pruning = seeded.map(({ options }) => (options.prune === "none" ? "off" : "on"));
  const heuristics = guided.map((run) => (run.own ? "formula" : run.heuristicLabel));
  return [
    describe("x", "prune", "Pruning", pruning),
    describe("h", "heuristic", "Heuristic", heuristics),
  ];
}

// The buttons and keys that move the cursor.
import { button, choice, el, iconButton, relabel, setText } from "../dom.js";
import { Kind } from "../model/run.js";
import { compact, countBelow, pretty } from "../numbers.js";

const UNITS = { event: "event", expansion: "expansion", prune: "prune", reorder: "reorder", rise: "rise in f", pass: "pass", path: "final path" };

/** The events at which a step of this unit stops; null for all of them. */
function stopsOf(run, unit) {
  const kinds = { expansion: Kind.EXPAND, prune: Kind.PRUNE, reorder: Kind.REORDER };
  if (unit === "rise" || unit === "pass") return (unit === "pass") === Boolean(run.passes) ? run.rises : [];
  return unit === "path" ? run.walk.event : (run.byKind[kinds[unit]] ?? null);
}

export class Transport {
  run = null; // set for a single run, whose events the cursor counts
  unit = "event";
  noun = "Step";

  constructor(cursor, { single }) {
    this.cursor = cursor;
    this.play = iconButton("Play", "play", "Play (space)", () => cursor.toggle());
    this.play.classList.add("primary");
    this.prune = button("Next prune", "Jump to the next pruned match (P; Shift+P goes back)", () => this.advance(1, "prune"));
    this.units = choice("Step by", "What one step forward or back goes to", UNITS, (unit) => {
      this.unit = unit;
      cursor.seek(cursor.step);
    });
    this.speed = el("input", {
      type: "range", min: 0, step: "any", "aria-label": "Speed",
      oninput: () => {
        cursor.speed = Number((10 ** this.speed.value).toPrecision(2));
        this.#show();
      },
    });
    this.rate = el("span.rate");
    this.position = el("span.position", { "data-testid": "step" });
    this.element = el(".transport", { role: "group", "aria-label": "Replay" },
      el(".buttons", {},
        iconButton("Go to start", "start", "Go to the start (Home)", () => cursor.seek(0)),
        iconButton("Step back", "back", "Step back (left arrow)", () => this.advance(-1)),
        this.play,
        iconButton("Step forward", "forward", "Step forward (right arrow)", () => this.advance(1)),
        iconButton("Go to end", "end", "Go to the end (End)", () => cursor.seek(cursor.total))),
      single && [this.prune, this.units.element],
      el("label.choice.speed", { title: "Steps a second while playing" }, el("span", {}, "Speed"), this.speed, this.rate),
      this.position);
    cursor.watch(() => this.#show());
  }

  setRun(run) {
    this.run = run;
    for (const unit of Object.keys(UNITS)) {
      const none = !run || stopsOf(run, unit)?.length === 0 || (!run.guided && unit !== "event");
      this.units.forbid(unit, none && unit !== "event" && "none");
      if (none && unit === this.unit) this.unit = this.units.select.value = "event";
    }
    this.prune.disabled = !run?.byKind[Kind.PRUNE].length;
  }

  /** Go to the next or previous stop; past the last, to the end. */
  advance(direction, unit = this.unit) {
    const { step, total } = this.cursor;
    const stops = this.run && stopsOf(this.run, unit);
    if (!stops) return this.cursor.seek(step + direction);
    const event = direction > 0 ? stops[countBelow(stops, step)] : stops[countBelow(stops, step - 1) - 1];
    this.cursor.seek(event === undefined ? total * (direction > 0) : event + 1);
  }

  /** The state on the final path that the cursor has walked to, if it is walking. */
  get walkedTo() {
    if (this.unit !== "path") return null;
    const { event } = this.run.walk;
    return this.run.event(event[countBelow(event, this.cursor.step) - 1] ?? -1);
  }

  get keys() {
    const { cursor } = this;
    const prune = (direction) => () => this.run?.byKind[Kind.PRUNE].length && this.advance(direction, "prune");
    return {
      " ": () => cursor.toggle(),
      ArrowRight: () => this.advance(1),
      ArrowLeft: () => this.advance(-1),
      PageDown: () => this.advance(1),
      PageUp: () => this.advance(-1),
      Home: () => cursor.seek(0),
      End: () => cursor.seek(cursor.total),
      p: prune(1),
      P: prune(-1),
    };
  }

  #show() {
    const { step, total, playing, speed } = this.cursor;
    const name = playing ? "Pause" : "Play";
    if (this.play.getAttribute("aria-label") !== name) relabel(this.play, name, name.toLowerCase(), `${name} (space)`);
    setText(this.position, `${this.noun} ${step} of ${total}`);
    const rate = `${compact(speed)}/s`;
    if (this.rate.textContent !== rate || !playing) {
      this.speed.max = Math.log10(Math.max(total / 2, speed, 60));
      this.speed.value = Math.log10(speed);
      this.speed.setAttribute("aria-valuetext", `${pretty(speed)} steps a second`);
      this.rate.textContent = rate;
    }
  }
}

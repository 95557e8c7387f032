// The scrubber: f over time, with prunes and reorders marked.
import { el, oncePerFrame, sizedContext, unitOf } from "../dom.js";
import { Kind } from "../model/run.js";
import { countBelow, pretty } from "../numbers.js";
import { FONT } from "../theme.js";

// What the line means, for a search without seeds and with them.
const LINE = [
  "The line is f of the state that is expanded. ",
  "The line is f of the state that is expanded. It dips where the search enters a seed that h then no longer counts. ",
];

export class Timeline {
  run = null;
  colours = null;

  constructor(cursor) {
    this.canvas = el("canvas", { "aria-hidden": "true" });
    this.labels = el(".scale", { "aria-hidden": "true" });
    const slider = el("input", {
      type: "range", min: 0, "aria-label": "Timeline", title: "Click or drag to go to a step", "data-passes-keys": true,
      oninput: () => cursor.seek(Number(slider.value), true),
    });
    this.slider = slider;
    const ahead = el(".ahead");
    this.track = el(".scrubber", {}, this.canvas, ahead, slider);
    this.signs = el(".signs", { "aria-hidden": "true" }, el("span.prunes", {}, "prune"), el("span.reorders", {}, "reorder"));
    this.element = el(".timeline", {}, this.labels, this.track, this.signs);
    this.redraw = oncePerFrame(() => this.#draw());
    new ResizeObserver(this.redraw).observe(this.track);
    cursor.watch(() => {
      slider.max = cursor.total;
      slider.value = cursor.step;
      ahead.style.transform = `translateX(${cursor.total ? (100 * cursor.step) / cursor.total : 0}%)`;
    });
  }

  /** Without a run it is a plain scrubber. */
  show(run, colours) {
    Object.assign(this, { run, colours });
    this.element.classList.toggle("bare", !run);
    this.slider.title = `${run?.records.queue ? LINE[Number(run.seeded)] : ""}Click or drag to go to a step`;
    this.signs.hidden = !run?.byKind[Kind.PRUNE].length;
    this.signs.lastChild.hidden = Boolean(run?.passes);
    this.redraw();
  }

  #draw() {
    const { run, colours } = this;
    const unit = unitOf(this.track);
    const [width, height] = [this.track.clientWidth / unit, this.track.clientHeight / unit];
    if (!width || !colours) return;
    const context = sizedContext(this.canvas, width, height, {}, unit);
    context.clearRect(0, 0, width, height);
    this.labels.replaceChildren();
    if (!run?.total) return;
    const pixelOf = (event) => ((event + 1) / run.total) * width;
    const [lows, highs] = envelope(run, width);
    const [low, high] = [Math.min(...lows), Math.max(...highs)];
    if (low <= high) {
      const y = (f) => height - 15 - ((f - low) / Math.max(high - low, 1)) * (height - 20);
      const [line, area] = [new Path2D(), new Path2D()];
      area.moveTo(0, height);
      highs.forEach((f, x) => {
        area.lineTo(x, y(f));
        line.lineTo(x, y(lows[x]));
        line.lineTo(x, y(f));
      });
      area.lineTo(width, y(highs.at(-1)));
      area.lineTo(width, height);
      Object.assign(context, { fillStyle: colours.expanded, globalAlpha: 0.16 }).fill(area);
      Object.assign(context, { strokeStyle: colours.expanded, globalAlpha: 1, lineWidth: 1.6, lineJoin: "round" }).stroke(line);
      const name = run.passes ? "t" : run.guided ? "f" : "g";
      this.labels.append(el("span", {}, high > low && `${name} ${pretty(high)}`), el("span", {}, `${name} ${pretty(low)}`));
    }
    Object.assign(context, { font: `700 11px ${FONT}`, textAlign: "center", textBaseline: "middle" });
    for (const [kind, colour, sign, y] of [[Kind.REORDER, colours.reorder, "◆", height - 7], [Kind.PRUNE, colours.pruned, "×", height - 6]]) {
      const events = run.byKind[kind];
      context.fillStyle = colour;
      if (events.length < width / 8) {
        context.font = `700 ${kind === Kind.PRUNE ? 18 : 10}px ${FONT}`;
        for (const event of events) context.fillText(sign, pixelOf(event), y);
        continue;
      }
      // Too many for signs: a strip, whose strength is their density.
      for (let x = 0, before = 0; x < width; x++) {
        const count = countBelow(events, ((x + 1) / width) * run.total) - before;
        before += count;
        context.globalAlpha = count && Math.min(0.35 + (0.3 * count * width) / events.length, 1);
        context.fillRect(x, height - (kind === Kind.PRUNE ? 5 : 10), 1, 4);
      }
      context.globalAlpha = 1;
    }
  }
}

/** The least and greatest f expanded in each pixel; between expansions f stays as it was. */
function envelope(run, width) {
  const { g, h } = run.events;
  const expansions = run.byKind[Kind.EXPAND];
  const [lows, highs] = [[], []];
  // A scouting pass has no threshold, and keeps the line where it was.
  const valueAt = (event, last) => (run.passes ? run.blocks.round[run.events.ref[event]] || last : g[event] + h[event]);
  let f = valueAt(expansions[0], 0);
  for (let x = 0, at = 0; x < width && expansions.length; x++) {
    let [low, high] = [Infinity, -Infinity];
    for (const end = ((x + 1) / width) * run.total; at < expansions.length && expansions[at] + 1 <= end; at++) {
      f = valueAt(expansions[at], f);
      if (f < low) low = f;
      if (f > high) high = f;
    }
    lows.push(Math.min(low, f));
    highs.push(Math.max(high, f));
  }
  return [lows, highs];
}

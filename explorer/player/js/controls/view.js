// The choices of view and background, and the colour scale that a background needs.
import { choice, el, fill } from "../dom.js";
import { pretty } from "../numbers.js";

export const PROJECTIONS = { grid: "Grid", flat: "Diagonal laid flat", transformed: "Transformed (T)" };
export const BACKGROUNDS = { layers: "Layers", h: "h", error: "Error of h" };

export class ViewChoices {
  constructor(look, { online, onProjection, onBackground }) {
    this.look = look;
    this.online = online;
    this.projections = choice("View", "The grid; position along A against offset from the diagonal; or the coordinates in which GCSH's contours are corners", PROJECTIONS, (name) => {
      look.projection = name;
      this.offer(this.run);
      onProjection();
    });
    this.backgrounds = choice("Background", "Shade by layer, by h, or by h less the true remaining distance", BACKGROUNDS, (name) => {
      look.background = name;
      this.dropped = null;
      this.offer(this.run);
      look.show.layers = true;
      onBackground();
    });
    this.why = el("p.hint", { role: "status" });
    this.scale = el(".colour-scale", { hidden: true, "data-testid": "colour-scale" });
    this.element = el(".view-choices", {}, this.projections.element, this.backgrounds.element, this.why, this.scale);
  }

  /** Disable, with the reason, what cannot be shown of this run, and fall back if it was chosen. */
  offer(run) {
    const { look } = this;
    this.run = run;
    const noT = (run.heuristic !== "gcsh" && "GCSH only") || (run.affine && "unit costs only");
    if (noT && look.projection === "transformed") look.projection = "grid";
    const noH = (!run.guided && "A* only") || (!run.hasH && "no search was made") || (look.projection === "transformed" && "not in T");
    const noTruth = (look.projection !== "grid" && "grid only") || (!run.knowsTruth && "too costly for this pair") || (!this.online && "needs the app");
    const reasons = { layers: false, h: noH, error: noH || noTruth };
    const wanted = this.dropped ?? look.background;
    this.dropped = reasons[wanted] ? wanted : null;
    look.background = this.dropped ? "layers" : wanted;
    this.why.hidden = !this.dropped;
    this.why.textContent = this.dropped ? `“${BACKGROUNDS[wanted]}” is off for now: ${reasons[wanted]}.` : "";
    this.projections.forbid("transformed", noT);
    for (const [name, reason] of Object.entries(reasons)) this.backgrounds.forbid(name, reason);
    this.projections.select.value = look.projection;
    this.backgrounds.select.value = look.background;
  }

  showScale(range) {
    const { background } = this.look;
    const key = range && `${background} ${range.low} ${range.high}`;
    this.scale.hidden = !range;
    if (!range || key === this.key) return;
    this.key = key;
    const line = (...texts) => el("div", {}, texts.map((text) => el("span", {}, text)));
    const { low, high } = range;
    fill(this.scale, el(`.bar.${background}`), background === "h"
      ? line(`h ${pretty(low)}`, pretty(high))
      : [line(pretty(Math.min(low, 0)), "exact", `+${pretty(Math.max(high, 0))}`), line("too low", "too high")]);
  }
}

// The collisions around a hit, which can be zoomed and dragged, and the votes that they cast.
import { clamp } from "../../player/js/numbers.js";
import { Frame, Plot, line } from "./plot.js";

const [LEFT, RIGHT, BELOW] = [58, 4, 40];
const FEWEST_LETTERS = 40;

export class CloseUp extends Plot {
  scale = 1;
  centre = [0.5, 0.5]; // as shares of the frame that the server sent

  constructor(shown) {
    super("Dot plot around the hit");
    this.shown = shown;
    this.canvas.classList.add("movable");
    this.canvas.title = "Scroll to zoom, and drag to pan. The shaded band runs from one end of the hit to the other.";
    this.canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY / 400), [(event.offsetX - LEFT) / this.size[0], event.offsetY / this.size[1]]);
    }, { passive: false });
    this.canvas.addEventListener("pointerdown", (event) => this.canvas.setPointerCapture(event.pointerId));
    this.canvas.addEventListener("pointermove", (event) => event.buttons && this.pan(event.movementX, event.movementY));
  }

  get size() {
    return [this.element.clientWidth - LEFT - RIGHT, this.element.clientHeight - BELOW];
  }

  show(picture, placed) {
    super.show(picture?.focus ? picture : null, placed);
    this.fit();
  }

  fit() {
    this.#look(1, [0.5, 0.5]);
  }

  /** Keep still what is at `fixed`, in shares of the plot. Without it, close in on the alignment. */
  zoom(factor, fixed = null) {
    if (!this.picture) return;
    const [left, right] = this.picture.focus.frame;
    const scale = clamp(this.scale * factor, 1, Math.max((right - left) / FEWEST_LETTERS, 1));
    const centre = fixed ? this.centre.map((at, axis) => at + (fixed[axis] - 0.5) * (1 / this.scale - 1 / scale)) : this.#onAlignment();
    this.#look(scale, centre);
  }

  pan(...pixels) {
    this.#look(this.scale, this.centre.map((at, axis) => at - pixels[axis] / this.size[axis] / this.scale));
  }

  /** From the fitted view, the middle row's densest stretch, since a hit is not quite straight. */
  #onAlignment() {
    if (this.scale > 1) return this.centre;
    const { near, focus: { frame: [left, right, top, bottom] } } = this.picture;
    const offMiddle = (at) => Math.abs(near.j[at] - (top + bottom) / 2);
    const closest = [...near.i.keys()].sort((one, other) => offMiddle(one) - offMiddle(other)).slice(0, 60);
    const company = (at) => closest.filter((other) => Math.abs(near.i[at] - near.j[at] - near.i[other] + near.j[other]) < 8).length;
    const [best] = closest.toSorted((one, other) => company(other) - company(one));
    return best === undefined ? this.centre : [(near.i[best] - left) / (right - left), (near.j[best] - top) / (bottom - top)];
  }

  #look(scale, centre) {
    this.scale = scale;
    this.centre = centre.map((at) => clamp(at, 0.5 / scale, 1 - 0.5 / scale));
    this.redraw();
  }

  draw(context, width, height) {
    const { colours, picture: { focus, near } } = this;
    const [across, down] = [0, 1].map((axis) => {
      const [low, high] = focus.frame.slice(2 * axis);
      return [-0.5, 0.5].map((side) => low + (high - low) * (this.centre[axis] + side / this.scale));
    });
    const frame = new Frame(context, colours, [LEFT, 1, width - RIGHT, height - BELOW], across, down);
    const radius = clamp(4 * (frame.x(1) - frame.x(0)) ** 0.45, 1.3, 4);
    frame.clipped(() => {
      if (this.scale === 1) this.#markEnds(frame);
      frame.dots(near, this.shown, radius);
    });
    frame.numberAcross(focus.origin);
    frame.numberDown();
    frame.text("reference, i", (LEFT + width) / 2, height - 9, "center", { colour: "ink" });
    context.save();
    context.rotate(-Math.PI / 2);
    frame.text(focus.strand === "+" ? "read, j" : "read's reverse complement, j", -frame.bottom / 2, 7, "center", { colour: "ink" });
    context.restore();
  }

  /** A band from end to end, without which a very noisy read is only a few dots. */
  #markEnds(frame) {
    const { context, colours } = frame;
    const { i, j, i_end, j_end } = this.picture.focus;
    context.save();
    context.beginPath();
    line(context, frame.x(i), frame.y(j), frame.x(i_end), frame.y(j_end));
    Object.assign(context, { strokeStyle: colours.current, globalAlpha: 0.14, lineWidth: 24, lineCap: "round" }).stroke();
    context.restore();
  }
}

export class NearVotes extends Plot {
  constructor() {
    super("Votes per diagonal around the hit");
  }

  draw(context, width, height) {
    const { colours, picture: { focus, nearVotes, bin, slope } } = this;
    if (!focus) return;
    const frame = new Frame(context, colours, [LEFT - 16, 1, width - RIGHT, height - BELOW], focus.diagonals, [1.12 * Math.max(focus.peak.votes, focus.elsewhere), 0]);
    frame.clipped(() => frame.bars(nearVotes, bin));
    const y = frame.y(focus.elsewhere);
    Object.assign(context, { strokeStyle: colours.ink, lineWidth: 1 }).setLineDash([4, 3]);
    context.beginPath();
    line(context, frame.left, y, frame.right, y);
    context.stroke();
    context.setLineDash([]);
    frame.text("best elsewhere", frame.left + 4, y - 9, "left", { colour: "ink" });
    frame.peak(focus.peak, bin);
    frame.numberAcross(focus.origin);
    frame.numberDown();
    frame.text(`diagonal, i − ${slope.toFixed(2)} j`, (frame.left + width) / 2, height - 9, "center", { colour: "ink" });
  }
}

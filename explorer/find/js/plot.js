// What the plots of a read share: a canvas that follows its size, axes, dots and bars.
import { el, oncePerFrame, sizedContext } from "../../player/js/dom.js";
import { pretty, roundStep } from "../../player/js/numbers.js";
import { FONT } from "../../player/js/theme.js";

/** A subclass has `draw(context, width, height)`. */
export class Plot {
  picture = null;

  constructor(label) {
    this.canvas = el("canvas", { role: "img", "aria-label": label });
    this.element = el(".plot", {}, this.canvas);
    this.redraw = oncePerFrame(() => {
      const { clientWidth: width, clientHeight: height } = this.element;
      if (!width || !this.colours) return;
      const context = sizedContext(this.canvas, width, height);
      context.clearRect(0, 0, width, height);
      if (this.picture) this.draw(context, width, height);
    });
    new ResizeObserver(this.redraw).observe(this.element);
  }

  setColours(colours) {
    this.colours = colours;
    this.redraw();
  }

  /** `placed` says whether the picture's focus is a hit. */
  show(picture, placed) {
    Object.assign(this, { picture, placed });
    this.redraw();
  }
}

/** A rectangle of a canvas, which shows these ranges from left to right and from top to bottom. */
export class Frame {
  constructor(context, colours, [left, top, right, bottom], across, down) {
    Object.assign(this, { context, colours, left, top, right, bottom, across, down });
    Object.assign(context, { fillStyle: colours.layerLow, strokeStyle: colours.line, lineWidth: 1 });
    context.fillRect(left, top, right - left, bottom - top);
    context.strokeRect(left - 0.5, top - 0.5, right - left + 1, bottom - top + 1);
  }

  x(value) {
    return this.left + ((value - this.across[0]) / (this.across[1] - this.across[0])) * (this.right - this.left);
  }

  y(value) {
    return this.top + ((value - this.down[0]) / (this.down[1] - this.down[0])) * (this.bottom - this.top);
  }

  clipped(draw) {
    const { context, left, top, right, bottom } = this;
    context.save();
    context.beginPath();
    context.rect(left, top, right - left, bottom - top);
    context.clip();
    draw();
    context.restore();
  }

  text(text, x, y, textAlign, { colour = "muted", font = "12px" } = {}) {
    Object.assign(this.context, { font: `${font} ${FONT}`, textAlign, textBaseline: "middle", fillStyle: this.colours[colour] }).fillText(text, x, y);
  }

  /** Number the lower edge, counting from `origin`. */
  numberAcross(origin = 0) {
    for (const value of ticks(this.across.map((end) => end - origin), (this.right - this.left) / 62)) {
      const x = this.x(value + origin);
      if (x > this.right - 3 * pretty(value).length) continue;
      this.text(pretty(value), x, this.bottom + 13, "center");
      this.context.fillRect(x, this.bottom, 1, 4);
    }
  }

  numberDown() {
    for (const value of ticks(this.down, (this.bottom - this.top) / 40)) {
      if (value >= 0 && this.y(value) > 6) this.text(pretty(value), this.left - 6, this.y(value), "right");
    }
  }

  /** Exact collisions are discs and inexact ones are crosses. Up close, each trails its words. */
  dots(points, shown, radius, keep = () => true) {
    const { context, colours } = this;
    const trails = this.x(1) - this.x(0) > 1;
    const arm = 1.7 * radius;
    Object.assign(context, { fillStyle: colours.first, lineWidth: Math.max(radius / 2, 0.9) });
    // They come shuffled, so neither kind always lies on top.
    points.exact.forEach((exact, at) => {
      const [x, y] = [this.x(points.i[at]), this.y(points.j[at])];
      const inView = x >= this.left && x <= this.right && y >= this.top && y <= this.bottom;
      if (!inView || !shown[exact ? "exact" : "inexact"] || !keep(at)) return;
      context.strokeStyle = exact ? colours.first : colours.second;
      context.beginPath();
      if (exact) {
        context.arc(x, y, radius, 0, 2 * Math.PI);
        context.fill();
      } else {
        line(context, x - arm, y, x + arm, y);
        line(context, x, y - arm, x, y + arm);
        context.stroke();
      }
      if (!trails) return;
      context.beginPath();
      line(context, x, y, this.x(points.i_end[at]), this.y(points.j_end[at]));
      context.globalAlpha = 0.4;
      context.stroke();
      context.globalAlpha = 1;
    });
  }

  /** Votes, as bars that are `diagonals` wide. */
  bars({ diagonal, votes }, diagonals, keep = () => true) {
    const width = Math.max(0.88 * (this.x(diagonals) - this.x(0)), 1.2);
    this.context.fillStyle = this.colours.contour;
    votes.forEach((count, at) => keep(at) && this.context.fillRect(this.x(diagonal[at]) - width / 2, this.y(count), width, this.bottom - this.y(count)));
  }

  /** Pick out the winning window, and write its votes beside it. */
  peak({ diagonal, votes }, diagonals) {
    const { context, colours } = this;
    const [x, y, width] = [this.x(diagonal), this.y(votes), Math.max(this.x(diagonals) - this.x(0), 2.5)];
    context.fillStyle = colours.current;
    context.fillRect(x - width / 2, y, width, this.bottom - y);
    context.fill(new Path2D(`M${x} ${y - 2}l-6 -9h12z`));
    const side = x > this.right - 84 ? -1 : 1;
    this.text(`${pretty(votes)} ${votes === 1 ? "vote" : "votes"}`, x + 10 * side, y - 6, side > 0 ? "left" : "right", { colour: "current", font: "700 13px" });
  }
}

export function line(context, x, y, toX, toY) {
  context.moveTo(x, y);
  context.lineTo(toX, toY);
}

function ticks(ends, most) {
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const step = roundStep((high - low) / Math.max(most, 1));
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

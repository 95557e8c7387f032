// A read against the whole reference: for each strand, its collisions above their votes.
import { pretty } from "../../player/js/numbers.js";
import { Frame, Plot } from "./plot.js";

const [LEFT, RIGHT, BELOW, BETWEEN] = [58, 4, 22, 8];

export class Overview extends Plot {
  constructor(shown) {
    super("Dot plot and votes along the whole reference, for both strands");
    this.shown = shown;
  }

  draw(context, width, height) {
    const { colours, picture } = this;
    const { overall, votes, focus, size, length, part: [first, last] } = picture;
    // A read that hangs over the start votes for a diagonal below 0.
    const across = [Math.min(0, focus?.peak.diagonal ?? 0) - size / 200, size];
    const highest = Math.max(1, ...votes.votes);
    const each = (height - BELOW - BETWEEN) / 2;
    ["+", "-"].forEach((strand, reverse) => {
      const top = 1 + reverse * (each + BETWEEN);
      const middle = Math.round(top + 0.6 * each);
      const rows = reverse ? [length - last, length - first] : [first, last];
      const dots = new Frame(context, colours, [LEFT, Math.round(top), width - RIGHT, middle], across, rows);
      const room = top + each - middle;
      const poll = new Frame(context, colours, [LEFT, middle + 1, width - RIGHT, Math.round(top + each)], across, [(highest * room) / Math.max(room - 15, 1), 0]);
      context.fillStyle = colours.muted;
      for (const start of picture.records.start.length < width / 8 ? picture.records.start : []) context.fillRect(dots.x(start), dots.top, 1, middle - dots.top);
      dots.clipped(() => dots.dots(overall, this.shown, 1.1, (at) => overall.reverse[at] === reverse));
      poll.clipped(() => poll.bars(votes, picture.bin, (at) => votes.reverse[at] === reverse));
      const centre = (dots.top + middle) / 2;
      dots.text("strand", LEFT / 2 - 3, centre - 9, "center");
      dots.text(reverse ? "−" : "+", LEFT / 2 - 3, centre + 9, "center", { colour: "ink", font: "700 20px" });
      poll.text("votes", LEFT / 2 - 3, (middle + poll.bottom) / 2, "center");
      if (reverse) poll.numberAcross();
      if (focus?.strand !== strand) return;
      poll.peak(focus.peak, picture.bin);
      Object.assign(context, { strokeStyle: colours.current, lineWidth: 2 });
      const [x, y] = [dots.x(focus.i), dots.y(focus.j)];
      const tall = dots.y(focus.j_end) - y;
      const pad = Math.max(12 - tall, 0) / 2;
      context.setLineDash(this.placed ? [] : [4, 3]);
      context.strokeRect(x - 4, y - pad, dots.x(focus.i_end) - x + 8, tall + 2 * pad);
      context.setLineDash([]);
    });
    this.canvas.title = `Across: the reference's ${pretty(size)} letters. Down: ${pretty(last - first)} of the read, or their reverse complement on strand −. Votes stand where their diagonal has j = 0.`;
  }
}

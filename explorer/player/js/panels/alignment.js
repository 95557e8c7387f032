// The alignment as three lines of text, linked to the path. Only the lines in view exist.
import { el, fill } from "../dom.js";
import { clamp, countBelow, partition, pretty } from "../numbers.js";

const BLOCK_HEIGHT = 62;
const TALLEST = 8_000_000; // pixels; browsers cap an element's height
const WHY_JOIN = "Each gap letter costs 1 wherever it lies, so the search has no reason to keep them together. Both cost the same.";
const SHIFTING = ["Shift gaps left, as in the result. ", "The search slides along equal letters first, so it opens a gap as late as it can. Both cost the same."];

/** The column at which each run of the path ends. */
function columnEnds(run) {
  return run.once("columns", () => {
    const { i, j } = run.path;
    let column = 0;
    return i.map((_, at) => (column += at && Math.max(i[at] - i[at - 1], j[at] - j[at - 1])));
  });
}

/** The state after this many columns, and the operation of the last of them. */
function after(run, column) {
  const ends = columnEnds(run);
  const at = countBelow(ends, column);
  const operation = String.fromCharCode(run.path.operation[at]);
  const back = ends[at] - column;
  return { i: run.path.i[at] - back * (operation !== "I"), j: run.path.j[at] - back * (operation !== "D"), operation };
}

/** How many columns lead to this state, or -1 if it is not on the path. */
function columnOf(run, i, j) {
  const length = columnEnds(run).at(-1);
  const column = partition(0, length, (count) => after(run, count).i + after(run, count).j < i + j);
  return after(run, column).i === i && after(run, column).j === j ? column : -1;
}

export class AlignmentView {
  name = "Alignment";
  hint = "The alignment as text";
  #source = null;
  #run = null; // that, or the same with its gaps joined or shifted
  #marked = -1;

  joins = false;

  constructor({ point }, onJoin) {
    this.point = point;
    const onchange = () => {
      this.show({ run: this.#source });
      onJoin();
    };
    this.join = el("input", { type: "checkbox", onchange });
    this.offer = el("label.hint.joining");
    this.blocks = el(".blocks", { onpointerleave: () => point(null) });
    this.sheet = el(".sheet", {}, this.blocks);
    this.scroller = el(".scroller", { tabindex: 0, role: "group", "aria-label": "Aligned letters", onscroll: () => this.#draw() }, this.sheet);
    this.caption = el("p.hint");
    this.element = el(".alignment", {}, this.caption, this.offer, this.scroller);
    new ResizeObserver(() => this.#draw()).observe(this.scroller);
  }

  show({ run, onPath }) {
    if (run !== this.#source) {
      const gaps = ({ operation }) => operation.filter((letter) => "ID".includes(String.fromCharCode(letter))).length;
      this.offer.hidden = !run.joined?.i.length;
      const [offer, reason] = this.offer.hidden ? [] : run.affine ? SHIFTING : [`Join gaps: ${pretty(gaps(run.joined))} instead of ${pretty(gaps(run.path))}. `, WHY_JOIN];
      if (offer) fill(this.offer, this.join, el("span", {}, el("b", {}, offer), reason));
    }
    this.#source = run;
    this.joins = this.join.checked && !this.offer.hidden;
    if (this.joins) run = run.once("with joined gaps", () => Object.create(run, { path: { value: run.joined }, memo: { value: new Map() } }));
    const fresh = run !== this.#run;
    this.#run = run;
    const marked = onPath && run.path.i.length ? columnOf(run, ...onPath) : -1;
    if (!fresh && marked === this.#marked) return;
    this.#marked = marked;
    this.caption.textContent = run.cost > run.distance ? "This alignment is not optimal." : run.path.i.length ? "One of possibly several optimal alignments. Point at a column, or at the path." : "The search stopped before it found an alignment.";
    this.#draw();
    const top = Math.floor((marked - 1) / this.width) * this.pitch;
    const { scrollTop, clientHeight } = this.scroller;
    if (marked > 0 && (top < scrollTop || top + BLOCK_HEIGHT > scrollTop + clientHeight)) this.scroller.scrollTop = top;
  }

  #draw() {
    const run = this.#run;
    if (!run || !this.scroller.clientWidth) return;
    const length = columnEnds(run).at(-1) ?? 0;
    const digits = String(Math.max(run.n, run.m)).length;
    this.width = clamp(5 * Math.floor(((this.scroller.clientWidth - 14) / 8.5 - digits - 3) / 5), 10, 100);
    const count = Math.ceil(length / this.width);
    this.pitch = Math.min(BLOCK_HEIGHT, TALLEST / count);
    const first = Math.floor(this.scroller.scrollTop / this.pitch);
    const shown = clamp(count - first, 0, Math.ceil(this.scroller.clientHeight / BLOCK_HEIGHT) + 1);
    this.sheet.style.height = `${count * this.pitch + (this.pitch < BLOCK_HEIGHT ? this.scroller.clientHeight : 0)}px`;
    this.blocks.style.top = `${first * this.pitch}px`;
    fill(this.blocks, Array.from({ length: shown }, (_, block) => this.#block(run, (first + block) * this.width, length, digits)));
  }

  #block(run, start, length, digits) {
    const from = after(run, start);
    const columns = Array.from({ length: Math.min(this.width, length - start) }, (_, offset) => {
      const { i, j, operation } = after(run, start + offset + 1);
      const text = `${operation === "I" ? "-" : run.a[i - 1]}\n${operation === "=" ? "|" : operation === "X" ? "×" : " "}\n${operation === "D" ? "-" : run.b[j - 1]}`;
      const classes = `${operation === "=" ? "" : ".edit"}${start + offset + 1 === this.#marked ? ".marked" : ""}`;
      return el(`span.column${classes}`, { onpointerenter: () => this.point([i, j], true), onclick: () => this.point([i, j], true) }, text);
    });
    const label = (name, position) => `${name} ${String(position + 1).padStart(digits)}`;
    return el(".block", {}, el("span.coordinates", {}, `${label("A", from.i)}\n\n${label("B", from.j)}`), columns);
  }
}

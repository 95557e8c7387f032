// @ts-check
// Tools that spell a path as an alignment, in two rows of letters. The path is either one that the
// lesson shows or one that the reader draws.
import { button, el, fill, setText } from "../../../player/js/dom.js";
import { drawPath, drawSelection } from "../../../player/js/grid/marks.js";
import { spell } from "../../../player/js/model/paths.js";
import { plural } from "../../../player/js/numbers.js";
import { Tool, tile } from "./tool.js";

const MOST_BESIDE = 14; // Rows with more columns than this are too wide to stand beside the grid.

/** @typedef {ReturnType<typeof spell>} Columns */

/** @param {Columns[0]} column */
const editOf = ({ a, b }) =>
  a === b ? "" : b === "-" ? "delete" : a === "-" ? "insert" : "substitute";
/** @param {Columns} columns */
const costOf = (columns) => columns.at(-1)?.g ?? 0;
/** @param {number[][]} states */
export const pathThrough = (states) => ({ i: states.map(([i]) => i), j: states.map(([, j]) => j) });

/** @param {Columns} columns */
export function rowsOf(columns) {
  const rows = ["a", "b"].map((row) =>
    columns.map((each) => each[/** @type {"a"} */ (row)]).join(""),
  );
  const column = (/** @type {Columns[0]} */ each) =>
    el("span", { "data-edit": editOf(each) || false }, `${each.a}\n${each.b}`.replace("-", "–"));
  const properties = { role: "img", "aria-label": rows.join(" over "), "data-testid": "rows" };
  return el(".rows", properties, el("span.names", {}, "A:\nB:"), columns.map(column));
}

/**
 * Return tiles that count an alignment's edits or, at other costs, its gaps, mismatches and cost.
 * @param {any} run
 * @param {Columns} columns
 */
export function tallyOf(run, columns) {
  /** @type {(count: number, one: string, many: string) => HTMLElement} */
  const counted = (count, one, many) => tile(count, count === 1 ? one : many);
  if (!run.affine) return [counted(costOf(columns), "edit", "edits")];
  const mismatches = columns.filter((each) => editOf(each) === "substitute");
  return [
    counted(columns.filter(({ opens }) => opens).length, "gap", "gaps"),
    counted(mismatches.length, "mismatch", "mismatches"),
    tile(costOf(columns), "cost"),
  ];
}

/** Shows the alignment of the picture's own `path`, or else of the run's final path. */
export class Rows extends Tool {
  under = el(".spelled");

  get path() {
    return this.picture.path ? pathThrough(this.picture.path) : this.run.path;
  }

  show() {
    const columns = spell(this.run, this.path);
    const isWide = this.picture.tool === "rows" && columns.length > MOST_BESIDE;
    const tally = tallyOf(this.run, columns);
    fill(this.under, isWide && rowsOf(columns));
    fill(
      this.element,
      !isWide && rowsOf(columns),
      this.run.affine ? el(".tiles", {}, tally) : tally,
    );
  }
}

/**
 * A path that the reader draws from (0, 0), by dragging, by clicks, or with a button for each move.
 */
export class DrawnPath extends Tool {
  /** @type {number[][]} every state of the path, as [i, j] */
  #states = [[0, 0]];
  #rows = el(".tiles");
  #verdict = el("p", { role: "status", "data-testid": "path-verdict" });

  /** @param {ConstructorParameters<typeof Tool>} given */
  constructor(...given) {
    super(...given);
    for (const [i, j] of this.picture.path ?? []) this.#extend(i, j);
    /** @type {(name: string, hint: string, across: number, down: number) => HTMLElement} */
    const move = (name, hint, across, down) => button(name, hint, () => this.shift(across, down));
    this.moves = [
      move("↘ Diagonal", "Pair the next two letters", 1, 1),
      move("→ Delete", "Pass a letter of A", 1, 0),
      move("↓ Insert", "Pass a letter of B", 0, 1),
      move("Undo", "Take back the last move", -1, -1),
    ];
    fill(this.element, this.#rows, this.#verdict, el(".moves", {}, this.moves));
  }

  get #tip() {
    return this.#states[this.#states.length - 1];
  }

  get takesArrows() {
    return true;
  }

  /**
   * Make the path end at (i, j). Go back along it as far as needed, and then forward, diagonally
   * first.
   */
  #extend(/** @type {number} */ i, /** @type {number} */ j) {
    while (this.#tip[0] > i || this.#tip[1] > j) this.#states.pop();
    while (this.#tip[0] < i || this.#tip[1] < j) {
      const [lastI, lastJ] = this.#tip;
      this.#states.push([Math.min(lastI + 1, i), Math.min(lastJ + 1, j)]);
    }
  }

  /** @type {Tool["pick"]} */
  pick(i, j) {
    this.#extend(i, j);
    this.scenes.refresh();
  }

  /**
   * Follow the pointer to (i, j). On its way to a diagonal neighbour, the pointer first crosses a
   * cell beside it. The reader does not mean that cell, so it is taken out of the path.
   */
  #drag(/** @type {number} */ i, /** @type {number} */ j) {
    const [beforeI, beforeJ] = this.#states.at(-2) ?? [];
    if (i === beforeI + 1 && j === beforeJ + 1 && String(this.#tip) !== String([i, j]))
      this.#states.pop();
    this.pick(i, j);
  }

  /** @type {Tool["shift"]} */
  shift(across, down) {
    const [i, j] = [this.#tip[0] + across, this.#tip[1] + down];
    if (across < 0 || down < 0) this.#states.length = Math.max(this.#states.length - 1, 1);
    else if (i <= this.run.n && j <= this.run.m) this.#extend(i, j);
    this.scenes.refresh();
  }

  show() {
    const { n, m, distance, affine } = this.run;
    const columns = spell(this.run, pathThrough(this.#states));
    const [[i, j], cost] = [this.#tip, costOf(columns)];
    const arrived = i === n && j === m;
    const won = arrived && cost === distance;
    fill(this.#rows, rowsOf(columns), tile(cost, arrived ? "in all" : "so far", won && "good"));
    const possible = [i < n && j < m, i < n, j < m, columns.length > 0];
    for (const [at, move] of this.moves.entries()) move.ariaDisabled = String(!possible[at]);
    const saving = affine
      ? `that costs ${cost - distance} less`
      : `with ${plural(cost - distance, "edit")} fewer`;
    const dearer = `A path ${saving} exists. Drag back, and try again.`;
    const ended = won ? "✓ No path is cheaper." : dearer;
    setText(this.#verdict, arrived ? ended : "Drag the square, or click where to go next.");
  }

  get overlay() {
    /** @param {import("../annotations.js").Sheet} sheet */
    const paint = ({ context, frame, labels }) => {
      drawPath(context, frame, labels, pathThrough(this.#states));
      drawSelection(context, frame, this.#tip[0], this.#tip[1]);
    };
    const hands = { tool: "drag", pruned: [], handle: this.#tip, onDrag: this.#drag.bind(this) };
    return { paint, hands };
  }
}

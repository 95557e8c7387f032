// Questions to the engine. They are asked only when the replay stands still.
import { settled } from "../dom.js";
import { unpack } from "./unpack.js";

const WHOLE_TABLE = 1_000_000; // cells; a smaller table of true distances is fetched once

export class Inquiry {
  #wanted = null;
  #key = "";
  answer = null;

  constructor(ask, delay, onAnswer) {
    this.send = settled(delay, async () => {
      const key = this.#key;
      if (!this.#wanted) return;
      const reply = await ask(this.#wanted);
      if (key !== this.#key || !reply) return;
      this.answer = reply instanceof ArrayBuffer ? unpack(reply) : reply;
      onAnswer();
    });
  }

  /** Say what is wanted now, or null. An answer to anything else is dropped. */
  want(question) {
    const key = JSON.stringify(question);
    if (key === this.#key) return;
    [this.#wanted, this.#key, this.answer] = [question, key, null];
    this.send();
  }
}

/** The states at which a view needs the true distance, as [first, stride, count] for i and for j. */
export function truthQuestion({ run, columns, rows }) {
  const whole = (run.n + 1) * (run.m + 1) <= WHOLE_TABLE && columns.size === 1;
  const range = ({ first, size, count }, length) => (whole ? [0, 1, length + 1] : [first * size, size, count]);
  return { type: "truth", columns: range(columns, run.n), rows: range(rows, run.m) };
}

/** Return a function from (i, j) to the true distance, or undefined where the answer has none. */
export function truthLookup(answer) {
  const [[i0, iStride, across], [j0, jStride, down]] = [answer.columns, answer.rows];
  return (answer.lookup ??= (i, j) => {
    const column = (i - i0) / iStride, row = (j - j0) / jStride;
    const known = column % 1 === 0 && row % 1 === 0 && column >= 0 && column < across && row >= 0 && row < down;
    return known ? answer.truth.distance[row * across + column] : undefined;
  });
}

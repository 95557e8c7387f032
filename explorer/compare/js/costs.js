// @ts-check
// What Compare says of panes that differ in their costs. Such runs solve different problems, so
// their alignments are compared, and their costs never are.
import { el } from "../../player/js/dom.js";
import { plural } from "../../player/js/numbers.js";
import { Panes } from "../../player/js/panes.js";

/** @param {any[]} panes */
export const differInCosts = (panes) => new Set(panes.map(({ costs }) => costs)).size > 1;

/** Panes whose race, if their costs differ, ends with a sentence on the gaps that they found. */
export class ComparedPanes extends Panes {
  /** @param {number} time */
  sentenceAt(time) {
    /** @type {any[]} */
    const racing = this.racing;
    const isOver = racing.every(
      (pane) => pane.alignment && this.stepOf(pane, time) === pane.run.total,
    );
    return isOver && differInCosts(racing) ? gapsSentence(racing) : super.sentenceAt(time);
  }
}

/** @param {any[]} panes */
function gapsSentence(panes) {
  const phrases = panes.map(
    ({ costs, alignment }) => `${plural(alignment.gaps, "gap")} at ${costs}`,
  );
  return `The searches find ${new Intl.ListFormat("en").format(new Set(phrases))}.`;
}

/**
 * Spell an alignment as two rows of letters, with its gaps and substitutions marked.
 * @param {[string, string]} rows
 */
export function spelled([top, bottom]) {
  const columns = [...top].map((letter, at) => {
    const kind = [letter, bottom[at]].includes("-") ? "gap" : "substitution";
    return el(letter === bottom[at] ? "i" : `i.${kind}`, {}, letter, el("br"), bottom[at]);
  });
  return el("div.rows", { role: "img", "aria-label": `${top} over ${bottom}` }, columns);
}

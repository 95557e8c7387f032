// @ts-check
// One question of explorer/questions: its field, its feedback, and what it draws on the grid.
import { button, el, fill } from "./dom.js";
import { place } from "./numbers.js";
import { working } from "./panels/working.js";
import { withTerms } from "./terms.js";

/** @typedef {{text: string, right?: boolean, revealed?: boolean, marks?: import("./grid/notes.js").Mark[]}} Response */

const FORMS = {
  number: ["a number", "Type a number."],
  cell: ["click the grid", "Click a cell of the grid, or type its column and its row."],
  match: ["click the grid", "Click a match, or type the column and the row of a cell on it."],
  choice: ["", "Choose one."],
};

export class Question {
  /** @type {Response | null} */
  response = null;
  /** @type {boolean | null} whether the first answer was right */
  score = null;
  /** Whether any of the reader's own answers was right. */
  isSolved = false;
  /**
   * Whether the right answer has ever been shown, because the reader either gave it or asked for
   * it.
   */
  wasSettled = false;

  /**
   * @param {any} asked the question and its responses, as the server worked them out
   * @param {() => any} run returns the run that the question is about
   * @param {(checked: boolean) => void} onChange
   * @param {{inLesson?: boolean}} [where] a lesson marks its own terms, and lets its reader skip
   */
  constructor(asked, run, onChange, { inLesson = false } = {}) {
    this.inLesson = inLesson;
    /** @type {(text: string) => unknown} */
    this.worded = inLesson ? (text) => text.replaceAll(/(?<=\(\d+,) /g, "\u00a0") : withTerms;
    this.asked = asked;
    this.run = run;
    this.onChange = onChange;
    const [placeholder, advice] = FORMS[/** @type {keyof FORMS} */ (asked.form)];
    this.advice = advice;
    const named = { "aria-label": "Your answer", title: advice };
    const choices = asked.choices.map((/** @type {string} */ text, /** @type {number} */ value) =>
      el("label", {}, el("input", { type: "radio", name: "answer", value }), text),
    );
    this.field = choices.length
      ? el(".choices", { role: "radiogroup", ...named }, choices)
      : el("input", {
          type: "text",
          name: "answer",
          autocomplete: "off",
          placeholder: asked.within > 1 ? "a rough estimate" : placeholder,
          ...named,
        });
    this.feedback = el("p.feedback", { "data-testid": "feedback", "aria-live": "polite" });
    this.more = el("div");
    const hint = () => fill(this.more, el("p.hint", {}, this.worded(asked.hint)));
    const onsubmit = (/** @type {Event} */ event) => {
      event.preventDefault();
      this.check();
    };
    this.hint = asked.hint && button("Hint", "A reminder of the rule", hint, "link");
    this.giveUp = button("Show the answer", "Go on without answering", () => this.reveal(), "link");
    this.giveUp.hidden = !inLesson;
    this.actions = el(
      ".actions",
      {},
      !choices.length && this.field,
      el("button.plain.call", { type: "submit", title: "Check your answer (Enter)" }, "Check"),
      this.hint,
      this.giveUp,
    );
    this.element = el(
      "form.question",
      { onsubmit, oninput: () => onChange(false) },
      el("p", { "data-testid": "question" }, this.worded(asked.text)),
      choices.length > 0 && this.field,
      this.actions,
      this.feedback,
      this.more,
    );
  }

  /** Whether the right answer is on show. Until then nothing may give it away. */
  get isSettled() {
    return Boolean(this.response?.right);
  }

  get picksCells() {
    return ["cell", "match"].includes(this.asked.form);
  }

  get text() {
    return String(this.element.elements.answer.value).trim();
  }

  set text(text) {
    this.element.elements.answer.value = text;
  }

  /** The cell [i, j] that the answer field names, or null if it names no cell of the grid. */
  get cell() {
    const [i, j, ...rest] = this.text.match(/-?\d+(\.\d+)?/g)?.map(Number) ?? [];
    const { n, m } = this.run() || {};
    const within = (/** @type {number} */ at, /** @type {number} */ end) =>
      Number.isInteger(at) && at >= 0 && at <= end;
    return this.picksCells && !rest.length && within(i, n) && within(j, m) ? [i, j] : null;
  }

  /**
   * @param {number} i
   * @param {number} j
   */
  pick(i, j) {
    this.text = `(${i}, ${j})`;
    this.onChange(false);
  }

  check() {
    const response = this.#respond();
    if (typeof response === "string") {
      this.feedback.dataset.tone = "";
      fill(this.feedback, response);
      return;
    }
    this.score ??= Boolean(response.right);
    this.isSolved ||= Boolean(response.right);
    this.#show(response);
    this.onChange(true);
    this.element.scrollIntoView({ block: "nearest" });
  }

  /** Show the answer, for a reader who gives up or a lecturer who has asked the room. */
  reveal() {
    const { responses, choices } = this.asked;
    const [key, right] = Object.entries(responses).find(([, response]) => response.right) ?? [];
    this.text = choices.length ? String(key) : "";
    const text = [choices.length && `${choices[Number(key)]}.`, right.text]
      .filter(Boolean)
      .join(" ");
    this.#show({ text, right: true, revealed: true });
    this.onChange(true);
  }

  /** The state of the question, in the form that `restore` takes. */
  get saved() {
    const { text, response, score, isSolved, wasSettled } = this;
    return { text, response, score, isSolved, wasSettled };
  }

  /** @param {Question["saved"]} saved */
  restore(saved) {
    if (!saved) return;
    const { response, ...rest } = saved;
    Object.assign(this, rest);
    if (response) this.#show(response);
  }

  /** Clear the answer and the feedback, so that the question is asked afresh. */
  hide() {
    this.response = null;
    this.text = "";
    for (const input of this.element.querySelectorAll(":checked")) input.checked = false;
    for (const part of [this.feedback, this.more]) fill(part);
    this.#offerHelp();
  }

  /**
   * What the question adds to the grid's scene. Until the right answer is on show, its `veil` hides
   * the parts of the picture that would give the answer away.
   */
  get overlay() {
    const { asked, response, cell } = this;
    if (this.isSettled) return { notes: asked.solution, chain: asked.chain, selected: asked.cell };
    const notes = [...asked.marks, ...(response?.marks ?? [])];
    const facts = !notes.some(({ at }) => String(at) === String(cell)) && asked.facts[String(cell)];
    if (facts) notes.push({ at: cell, label: facts, tone: "asked" });
    if (asked.cell)
      notes.push({ at: asked.cell, label: place(asked.cell[0], asked.cell[1]), tone: "asked" });
    const [matchIndex, other] = cell && asked.form === "match" ? this.#matchesAt(cell) : [];
    if (matchIndex !== undefined && other === undefined) {
      const { i, j, i_end, j_end } = this.run().match(matchIndex);
      notes.push({ at: [i, j], to: [i_end, j_end], label: "", tone: "asked" });
    }
    return { notes, chain: null, wayBack: null, selected: cell, veil: asked };
  }

  /** @param {Response} response */
  #show(response) {
    const { why, chain } = this.asked;
    const { right, revealed } = response;
    this.response = response;
    this.wasSettled ||= Boolean(right);
    this.feedback.dataset.tone = right ? "right" : "wrong";
    const verdict = revealed ? "The answer:" : right ? "Right." : "Not quite.";
    const text = [response.text, right ? why : "Try again."].filter(Boolean).join(" ");
    fill(this.feedback, el("b", {}, verdict), this.worded(` ${text}`));
    // A lesson says in its own words how the answer comes about.
    if (right)
      fill(this.more, chain && !(this.inLesson && why) && this.run() && working(this.run(), chain));
    this.#offerHelp();
  }

  #offerHelp() {
    if (this.hint) this.hint.hidden = this.isSettled;
    this.giveUp.hidden = this.isSettled || !(this.inLesson || this.response);
  }

  /** @returns {Response | string} the response, or a message if the answer has the wrong form */
  #respond() {
    const { asked, text, cell } = this;
    const filled = (/** @type {Response} */ response, /** @type {string} */ answer) => ({
      ...response,
      text: response.text.replace("{}", answer),
    });
    if (asked.form === "choice") return asked.responses[text] ?? this.advice;
    if (asked.form === "number") {
      const plain = text
        .replace("−", "-")
        .replace(/,(?=\d{3}\b)/g, "")
        .replace(",", ".");
      const number = /^[+-]?\d*\.?\d+$/.test(plain) ? Number(plain) : Number.NaN;
      if (Number.isNaN(number)) return this.advice;
      const near = number <= asked.number * asked.within && number >= asked.number / asked.within;
      const usual = (number < asked.number && asked.low) || asked.other;
      const right = Object.values(asked.responses).find((response) => response.right);
      return near ? right : (asked.responses[number] ?? filled(usual, text));
    }
    if (!cell) return this.advice;
    if (String(cell) === String(asked.named))
      return "That is the state itself. Pick a cell in the middle of the match that you mean.";
    const keys = asked.form === "cell" ? [String(cell)] : this.#matchesAt(cell);
    const responses = keys.map((key) => asked.responses[key]).filter(Boolean);
    if (new Set(responses.map(({ right }) => right)).size > 1) {
      return "Several matches meet at that cell. Pick one in the middle of the match that you mean.";
    }
    const marks = [
      { at: cell, label: asked.form === "cell" ? "not open" : "no match", tone: "wrong" },
    ];
    return responses[0] ?? { ...filled(asked.other, place(cell[0], cell[1])), marks };
  }

  /**
   * Return the indices of the matches that pass nearest this cell, within a distance of one cell.
   * If a pruned match is as near as one that remains, it is left out.
   * @param {number[]} cell
   */
  #matchesAt([i, j]) {
    const run = this.run();
    const ranked = Array.from(run.matches.i, (_, matchIndex) => {
      const match = run.match(matchIndex);
      const share = Math.min(Math.max((i - match.i) / (match.i_end - match.i), 0), 1);
      const across = match.i + share * (match.i_end - match.i) - i;
      const apart = Math.hypot(across, match.j + share * (match.j_end - match.j) - j);
      return { matchIndex, apart: apart + (run.prunedAt[matchIndex] < this.asked.step ? 0.01 : 0) };
    });
    const least = Math.min(1.01, ...ranked.map(({ apart }) => apart));
    return ranked.filter(({ apart }) => apart === least).map(({ matchIndex }) => matchIndex);
  }
}

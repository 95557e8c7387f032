// @ts-check
// The left of a lesson: its text, whose buttons and questions drive the scenes.
import { button, el } from "../../player/js/dom.js";
import { Question } from "../../player/js/question.js";
import { markTerms } from "../../player/js/terms.js";

export class Reading {
  /** @type {Map<string, Question>} */
  questions = new Map();
  /** @type {any} */
  content = null;
  /** @type {Element | null} the button that brought the replay to where it is */
  #current = null;
  onAnswer = () => {};

  /**
   * @param {import("./scenes.js").Scenes} scenes
   * @param {(moment: any) => void} edit
   */
  constructor(scenes, edit) {
    this.scenes = scenes;
    this.edit = edit;
    const onclick = (/** @type {any} */ { target }) => {
      target.closest(".concealed")?.setAttribute("data-seen", "yes");
      this.mark();
      this.follow(target.closest("[data-moment]"));
    };
    this.element = el(".text", { onclick });
  }

  /**
   * @param {any} content
   * @param {Record<string, any>} answers those given before, by question
   */
  load(content, answers) {
    const { element, scenes } = this;
    this.content = content;
    // The server rendered this from a lesson's Markdown, with raw HTML switched off.
    element.innerHTML = content.html;
    for (const paragraph of element.querySelectorAll("p, li")) markTerms(paragraph);
    this.questions.clear();
    for (const slot of element.querySelectorAll("[data-question]")) {
      const asked = content.questions[slot.dataset.question];
      const run = () => scenes.index === asked.at.scene && scenes.panes.panes[asked.at.pane]?.run;
      const question = new Question(asked, run, (checked) => {
        if (!checked) return scenes.refresh();
        this.onAnswer();
        this.ask(question);
      });
      const approach = () =>
        scenes.held?.question === question || question.response || this.ask(question);
      for (const type of ["focusin", "click"]) question.element.addEventListener(type, approach);
      const show = button(
        "▸ Show it",
        "Set the grid up for this question",
        () => this.ask(question),
        "link.show-it",
      );
      question.element.prepend(el("header", {}, el("b", {}, "Your turn"), show));
      question.restore(answers[slot.dataset.question]);
      this.questions.set(slot.dataset.question, question);
      slot.append(question.element);
    }
  }

  /** Set the scene for a question or, once it has one, for its answer. @param {Question} question */
  ask(question) {
    const { at, then } = question.asked;
    this.#current = null;
    return this.scenes.go((question.response && then) || at, question);
  }

  /** @param {HTMLElement | null} source one of the text's buttons */
  async follow(source) {
    if (!source) return;
    const moment = this.content.moments[Number(source.dataset.moment)];
    if (moment.action === "edit") return this.edit(moment);
    this.#current = source;
    await this.scenes.go(moment);
  }

  /** Mark the button or question that the replay stands at. */
  mark() {
    const { held } = this.scenes;
    for (const source of this.element.querySelectorAll("[data-moment]")) {
      source.toggleAttribute("data-current", Boolean(held) && source === this.#current);
    }
    for (const question of this.questions.values()) {
      question.element.classList.toggle("active", question === held?.question);
      let block = question.element.parentElement;
      for (let left = question.asked.conceals; left > 0 && block; left--) {
        block = block.nextElementSibling;
        block?.classList.toggle("concealed", !question.response && !block.dataset.seen);
      }
    }
  }

  /** The exercise at the end, as HTML, if the lesson has one. */
  get exercise() {
    const [, html] = this.content.html.split("<h2>Try it</h2>");
    return html?.split("<h2>")[0];
  }
}

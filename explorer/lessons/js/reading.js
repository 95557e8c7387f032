// @ts-check
// The text of a lesson. One of its parts is in focus at a time, and the figure shows that part's picture.
import { button, el } from "../../player/js/dom.js";
import { Question } from "../../player/js/question.js";
import { defineTerm, markTerms } from "../../player/js/terms.js";

const READING_LINE = 0.4; // how far down the window a part comes into focus

export class Reading {
  /** @type {Map<string, Question>} */
  questions = new Map();
  /** @type {any} */
  content = null;
  /** @type {HTMLElement[]} */
  parts = [];
  /** The index of the part in focus. */
  at = 0;
  /** No question before this part holds back any text, since a link or a slide has led past it. */
  #reached = 0;
  /** The part that was on the reading line when the text last moved. */
  #onLine = 0;
  #scrollTop = 0;
  /** @type {Element | null} the button that brought the replay to where it is */
  #current = null;
  onAnswer = () => {};
  onMove = () => {};

  /**
   * @param {import("./scenes.js").Scenes} scenes
   * @param {{edit: (moment: any) => void, visit: (address: Record<string, string>) => boolean}} actions
   */
  constructor(scenes, actions) {
    this.scenes = scenes;
    this.actions = actions;
    const onfocusin = (/** @type {any} */ { target }) => this.#approach(target);
    this.element = el(".text", { onclick: this.#click.bind(this), onfocusin });
    this.footer = el("footer");
    const onscroll = () => this.#followScroll();
    this.article = el("article", { tabindex: -1, onscroll }, this.element, this.footer);
  }

  /**
   * @param {any} content
   * @param {Record<string, any>} answers those given before, by question
   */
  load(content, answers) {
    const { element } = this;
    this.content = content;
    // The server rendered this from a lesson's Markdown, with raw HTML switched off.
    element.innerHTML = content.html;
    element.classList.toggle("guided", content.format > 1);
    this.parts = [...element.querySelectorAll(":scope > section")];
    this.#reached = 0;
    // A lesson of version 1 does not say which words are terms, so those go by their spelling.
    const seen = new Set();
    if (content.format > 1) element.querySelectorAll("dfn").forEach(defineTerm);
    else for (const paragraph of element.querySelectorAll("p, li")) markTerms(paragraph, seen);
    this.questions.clear();
    for (const slot of element.querySelectorAll("[data-question]")) {
      this.#addQuestion(slot, answers[slot.dataset.question]);
    }
    for (const fold of element.querySelectorAll("details[data-picture]")) {
      fold.addEventListener("toggle", () => this.focus(this.parts.indexOf(fold.parentElement)));
    }
  }

  /**
   * @param {HTMLElement} slot
   * @param {any} saved
   */
  #addQuestion(slot, saved) {
    const { scenes } = this;
    const name = String(slot.dataset.question);
    const asked = this.content.questions[name];
    const run = () =>
      scenes.index === asked.at.scene &&
      scenes.panes.panes.find((/** @type {any} */ pane) => pane.name === asked.at.name)?.run;
    const onChange = (/** @type {boolean} */ answered) => {
      if (!answered) return scenes.refresh();
      this.onAnswer();
      this.ask(question);
    };
    const question = new Question(asked, run, onChange, { inLesson: true });
    const show = button(
      "▸ Show it",
      "Set the figure up for this question",
      () => this.ask(question),
      "link.show-it",
    );
    question.element.prepend(el("header", {}, el("b", {}, "Your turn"), show));
    question.restore(saved);
    this.questions.set(name, question);
    slot.append(question.element);
  }

  /** @param {HTMLElement} part */
  questionIn(part) {
    return [...this.questions.values()].find(({ element }) => part.contains(element));
  }

  /** The picture that a part asks for, if any. An open answer may have one of its own. */
  #pictureOf(/** @type {HTMLElement} */ part) {
    /** @type {HTMLElement} */
    const holder = part.querySelector("details[open][data-picture]") ?? part;
    return this.content.moments[Number(holder.dataset.picture)];
  }

  /** The first part that shows this scene and is not held back, or else the first of all. */
  partOfScene(/** @type {number} */ scene) {
    this.mark();
    const shows = (/** @type {HTMLElement} */ part) =>
      this.#pictureOf(part)?.scene === scene && !part.classList.contains("untold");
    return Math.max(this.parts.findIndex(shows), 0);
  }

  /** Put a part in focus, and leave the figure as it is. @param {number} index */
  place(index) {
    this.at = Math.max(Math.min(index, this.parts.length - 1), 0);
    this.#onLine = this.#partOnLine();
    this.mark();
    this.onMove();
  }

  /** Put a part in focus, and show its picture. Return whether the figure has one. @param {number} index */
  async focus(index) {
    this.place(index);
    // A part without a picture goes on with the last one, unless that belongs to a question.
    for (let at = this.at; at >= 0 && this.parts[at]; at--) {
      const [question, picture] = [
        this.questionIn(this.parts[at]),
        this.#pictureOf(this.parts[at]),
      ];
      if (question && (at === this.at || this.content.format > 1)) return this.ask(question);
      if (picture) return this.scenes.go(picture);
    }
    if (this.scenes.held?.question) {
      this.scenes.held = null;
      this.scenes.refresh();
    }
    return false;
  }

  /** Let no earlier question hold this part back. @param {number} index */
  reach(index) {
    this.#reached = index;
    this.mark();
  }

  /** Scroll the part in focus to the reading line. On a page that is still being laid out, wait for it. */
  reveal(attempts = 120) {
    const { article } = this;
    const part = this.parts[this.at];
    if (!part) return;
    if (!article.clientHeight)
      return void (attempts && requestAnimationFrame(() => this.reveal(attempts - 1)));
    const top =
      part.getBoundingClientRect().top - article.getBoundingClientRect().top + article.scrollTop;
    const above = Math.min(
      0.8 * READING_LINE * article.clientHeight,
      article.clientHeight - part.offsetHeight,
    );
    article.scrollTop = this.at ? Math.max(top - Math.max(above, 0), top / 2) : 0;
    this.#onLine = this.#partOnLine();
  }

  /** Go to the next or the previous part that is there to be read. @param {number} direction */
  turn(direction) {
    const told = this.parts.filter((part) => !part.classList.contains("untold"));
    const next = told[told.indexOf(this.parts[this.at]) + direction];
    if (!next) return;
    this.focus(this.parts.indexOf(next));
    this.reveal();
  }

  /** Set the figure up for a question or, once it has one, for its answer. @param {Question} question */
  ask(question) {
    const { at, then } = question.asked;
    this.#current = null;
    return this.scenes.go((question.isSettled && then) || at, question);
  }

  /** @param {HTMLElement} source one of the text's buttons */
  async follow(source) {
    const moment = this.content.moments[Number(source.dataset.moment)];
    if (moment.action === "edit") return this.actions.edit(moment);
    this.#current = source;
    // Within the scene of its part's picture, a button keeps that picture's layers.
    const { scene, layers, panes, zoom } =
      this.#pictureOf(/** @type {HTMLElement} */ (source.closest("section"))) ?? {};
    const kept = scene === moment.scene &&
      panes.includes(moment.name) && { guided: true, layers, panes, zoom, labels: [] };
    await this.scenes.go({ ...kept, ...moment });
  }

  /** Mark what is in focus, and hold back the text that would give an open question away. */
  mark() {
    const { held } = this.scenes;
    for (const source of this.element.querySelectorAll("[data-moment]")) {
      source.toggleAttribute("data-current", Boolean(held) && source === this.#current);
    }
    for (const question of this.questions.values()) {
      question.element.classList.toggle("active", question === held?.question);
    }
    let heldBack = 0;
    this.parts.forEach((part, index) => {
      part.classList.toggle("in-focus", index === this.at);
      part.classList.toggle("untold", heldBack-- > 0);
      const question = this.questionIn(part);
      if (question && !question.wasSettled && index >= this.#reached)
        heldBack = Math.max(heldBack, question.asked.conceals);
    });
    this.article.classList.toggle(
      "unfinished",
      Boolean(this.parts.at(-1)?.classList.contains("untold")),
    );
  }

  /** The exercise at the end, as HTML, if the lesson has one. */
  get exercise() {
    const [, html] = this.content.html.split("<h2>Try it</h2>");
    return html?.split("<h2>")[0].replaceAll(/<\/?section[^>]*>/g, "");
  }

  /** At the top of the text the line starts at the first part, and it sinks as the text is scrolled. */
  #partOnLine() {
    const { article, parts } = this;
    const line =
      article.getBoundingClientRect().top +
      Math.min(READING_LINE * article.clientHeight, article.scrollTop + 1);
    const passed = (/** @type {HTMLElement} */ part) =>
      part.offsetHeight > 0 && part.getBoundingClientRect().top <= line;
    return Math.max(parts.findLastIndex(passed), 0);
  }

  #followScroll() {
    // Presenting shows one part, which a slide has chosen.
    if (this.article.closest(".presenting")) return;
    const onLine = this.#partOnLine();
    // The focus moves only the way that the text is scrolled. Otherwise a question that was clicked
    // below the line would lose it as soon as its feedback made the text move up.
    const direction = Math.sign(this.article.scrollTop - this.#scrollTop);
    if (direction && onLine !== this.#onLine && Math.sign(onLine - this.at) === direction)
      this.focus(onLine);
    this.#scrollTop = this.article.scrollTop;
    this.#onLine = onLine;
  }

  /** The reader has turned to something in the text. @param {HTMLElement} target */
  #approach(target) {
    const index = this.parts.findIndex((part) => part.contains(target));
    if (index < 0) return;
    const question = this.questionIn(this.parts[index]);
    const isAsked = !question || question.isSettled || this.scenes.held?.question === question;
    if (target.closest("[data-moment]")) this.place(index);
    else if (index !== this.at || !isAsked) this.focus(index);
  }

  /** @param {MouseEvent} event */
  #click(event) {
    const target = /** @type {HTMLElement} */ (event.target);
    /** @type {[HTMLElement | null, HTMLAnchorElement | null]} */
    const [source, link] = [target.closest("[data-moment]"), target.closest('a[href^="?"]')];
    this.#approach(target);
    if (source) this.follow(source);
    if (!link || event.ctrlKey || event.metaKey) return;
    if (this.actions.visit(Object.fromEntries(new URL(link.href).searchParams)))
      event.preventDefault();
  }
}

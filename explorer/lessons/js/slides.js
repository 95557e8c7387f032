// @ts-check
// A lesson as slides: each paragraph and then each of its buttons; each question and then its answer.

/** @typedef {{blocks: Element[], show?: () => unknown}} Slide */

export class Slides {
  at = 0;
  /** @type {Slide[]} */
  #slides = [];

  /**
   * @param {import("./reading.js").Reading} reading
   * @param {(direction: number) => void} turnLesson
   */
  constructor(reading, turnLesson) {
    this.reading = reading;
    this.turnLesson = turnLesson;
  }

  /** @param {number} at negative for the last */
  load(at) {
    const { reading } = this;
    this.#slides = [];
    for (const block of reading.element.querySelectorAll(":scope > :not(h1, h2, h3)")) {
      const above = block.previousElementSibling;
      const blocks = above?.matches("h2, h3") ? [above, block] : [block];
      const add = (/** @type {Slide["show"]} */ show) => this.#slides.push({ blocks, show });
      const question = reading.questions.get(block.dataset.question);
      if (question) {
        add(() => [question.hide(), reading.ask(question)]);
        add(() => question.response || question.reveal());
      } else if (block instanceof HTMLDetailsElement) {
        this.#slides.push({
          blocks: [...(this.#slides.at(-1)?.blocks ?? []), block],
          show: () => block.toggleAttribute("open", true),
        });
      } else add(undefined);
      for (const source of block.querySelectorAll("[data-moment]")) {
        if (reading.content.moments[source.dataset.moment].action !== "edit")
          add(() => reading.follow(source));
      }
    }
    this.at = at < 0 ? this.#slides.length - 1 : Math.min(at, this.#slides.length - 1);
    this.#mark();
  }

  /** @param {number} direction */
  turn(direction) {
    const at = this.at + direction;
    if (at < 0 || at >= this.#slides.length) return this.turnLesson(direction);
    this.at = at;
    this.#mark();
    const { show } = this.#slides[at];
    const { scenes } = this.reading;
    if (show) show();
    else if (scenes.held?.question) {
      scenes.held = null;
      scenes.refresh();
    }
  }

  /** Go on from the paragraph that was last used. @param {EventTarget | null} target */
  notice(target) {
    const holds = (/** @type {Slide} */ { blocks }) =>
      blocks.some((block) => block.contains(/** @type {Node} */ (target)));
    if (!this.#slides[this.at] || holds(this.#slides[this.at])) return;
    this.at = Math.max(this.#slides.findIndex(holds), 0);
    this.#mark();
  }

  #mark() {
    const { blocks = [] } = this.#slides[this.at] ?? {};
    for (const block of this.reading.element.children) {
      block.classList.toggle("on-slide", blocks.includes(block));
    }
  }
}

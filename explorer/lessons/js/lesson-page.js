// @ts-check
// The Lessons page: which lesson is open, where the reader is in it, and which ones are finished.
import { setTask } from "../../app/js/task.js";
import { Status } from "../../player/js/controls/status.js";
import { button, el, fill } from "../../player/js/dom.js";
import { connect } from "../../player/js/host.js";
import { addPresenting } from "../../player/js/presenting.js";
import { forGood, forThisTab } from "../../player/js/storage.js";
import { ViewInAddress } from "../../player/js/view-in-address.js";
import { Reading } from "./reading.js";
import { Scenes } from "./scenes.js";
import { Slides } from "./slides.js";

class LessonPage {
  #loading = false;

  /**
   * @param {any} host
   * @param {any} model
   */
  constructor(host, model) {
    const scenes = new Scenes(host);
    const edit = (/** @type {any} */ { scene, pane }) => {
      const { key } = this.reading.content;
      const { exercise: html } = this.reading;
      this.#keepPlace();
      setTask(
        html && { lesson: key, title: this.reading.element.querySelector("h1")?.textContent, html },
      );
      host.send({
        type: "edit",
        scene,
        ...(pane === undefined ? { step: scenes.cursor.step } : { pane }),
      });
    };
    this.model = model;
    this.scenes = scenes;
    this.cursor = scenes.cursor;
    this.distance = scenes.distance;
    this.reading = new Reading(scenes, edit);
    this.slides = new Slides(this.reading, (direction) => this.#turn(direction));
    this.view = new ViewInAddress(scenes);
    this.status = new Status(() => host.send({ type: "cancel" }));
    this.contents = el("nav.contents", { "aria-label": "Lessons" });
    this.footer = el("footer");
    const onfocusin = (/** @type {Event} */ event) => this.slides.notice(event.target);
    this.article = el(
      "article",
      { tabindex: -1, onfocusin, onscrollend: () => this.#keepPlace() },
      this.reading.element,
      this.footer,
    );
    this.edit = button(
      "Edit this scene",
      "Open it in Explore or Compare, where the pair and options can be changed",
      () => edit({ scene: scenes.index }),
    );
    this.edit.classList.add("edit");
    this.left = el(".reading", {}, this.contents, this.article);
    this.toolbar = el(".toolbar", {}, scenes.tabs, this.edit, scenes.distance.element);
    this.element = el(
      ".player.lessons",
      {},
      this.left,
      el(".stage", {}, this.toolbar, this.status.notices, scenes.element, this.status.busy),
    );
    this.presenting = addPresenting(this.element, (on) => {
      (on ? this.left : scenes.show).append(scenes.beside);
      scenes.legend.setPassive(on);
      scenes.refresh();
    });
    this.edit.after(this.presenting.button);
    this.reading.onAnswer = () => this.#answered();
    scenes.onChange = () => {
      this.reading.mark();
      this.element.classList.toggle("asking", scenes.element.classList.contains("asking"));
      this.element.classList.toggle("answering", Boolean(scenes.held?.question));
      this.edit.hidden = Boolean(scenes.scene.graph);
      if (model.scene !== scenes.index) model.scene = scenes.index;
      this.view.report();
      if (!scenes.cursor.playing) this.#keepPlace();
    };
  }

  get keys() {
    const { scenes, slides, presenting } = this;
    const turn = (/** @type {number} */ direction) => () => {
      slides.turn(direction);
      this.#keepPlace();
    };
    return {
      ...scenes.transport.keys,
      ...scenes.zoom.keys,
      ...scenes.panes.keys,
      Escape: () => scenes.select(),
      ...presenting.keys,
      // Otherwise these scroll the text.
      PageDown: presenting.on && turn(1),
      PageUp: presenting.on && turn(-1),
    };
  }

  get notices() {
    return this.view.notices;
  }

  /** @param {any} colours */
  setColours(colours) {
    this.scenes.colours = colours;
    this.scenes.timeline.show(null, colours);
    this.scenes.refresh();
  }

  showContents() {
    const { titles, lesson } = this.model;
    const finished = forGood.get("finished") ?? {};
    const open = (/** @type {string} */ key) => () => {
      this.model.lesson = key;
    };
    const entry = (/** @type {string[]} */ [key, title], /** @type {number} */ index) => {
      const name = `Lesson ${index + 1}: ${title}${finished[key] ? " (finished)" : ""}`;
      const properties = {
        type: "button",
        title: name,
        "aria-label": name,
        "aria-current": key === lesson && "step",
      };
      return el(
        finished[key] ? "button.finished" : "button",
        { ...properties, onclick: open(key) },
        String(index + 1),
      );
    };
    fill(this.contents, titles.map(entry));
    const [key, title] = this.#neighbour(1) ?? [];
    const next = () => {
      if (!this.reading.questions.size) this.#finish();
      open(key)();
    };
    fill(this.footer, key && button(`Next: ${title} →`, "Go on to the next lesson", next, "link"));
  }

  /** @param {any} content */
  async load(content) {
    if (!content?.scenes || content.key !== this.model.lesson) return;
    const kept = forThisTab.get(`lesson ${content.key}`);
    const left = kept?.version === content.version ? kept : {};
    const { scene = 0, step = null } = content.place ?? left;
    const entering = forThisTab.get("entering");
    forThisTab.set("entering", null);
    this.#loading = true;
    this.scenes.load(content.scenes);
    this.reading.load(content, left.answers ?? {});
    this.slides.load(entering?.slide ?? left.slide ?? 0);
    this.#scrollTo(left.scroll ?? 0);
    const afresh = entering?.slide === 0;
    const opened = await this.scenes.open(
      afresh ? 0 : Math.min(scene, content.scenes.length - 1),
      afresh ? null : step,
    );
    this.#loading = false;
    if (opened) this.view.restore();
    /** @type {any} */ (this).showNotices();
  }

  /**
   * On a page that is still being laid out, try again for some frames.
   * @param {number} top
   */
  #scrollTo(top, frames = 120) {
    this.article.scrollTop = top;
    const short = this.article.scrollTop < top - 2;
    if (short && frames) requestAnimationFrame(() => this.#scrollTo(top, frames - 1));
  }

  #keepPlace() {
    const { reading, scenes } = this;
    if (this.#loading || scenes.index === null || !this.article.isConnected) return;
    const answers = [...reading.questions].map(([name, question]) => [name, question.saved]);
    // A scene that stands where it opens is opened afresh, with the cell that it explains there.
    const { opens } = scenes.scene;
    forThisTab.set(`lesson ${reading.content.key}`, {
      version: reading.content.version,
      scene: scenes.index,
      step: opens && scenes.cursor.step === opens.step ? null : scenes.cursor.step,
      scroll: this.article.scrollTop,
      slide: this.slides.at,
      answers: Object.fromEntries(answers),
    });
  }

  #answered() {
    const all = [...this.reading.questions.values()];
    if (all.every(({ score }) => score !== null)) this.#finish();
  }

  #finish() {
    forGood.set("finished", { ...forGood.get("finished"), [this.model.lesson]: true });
    this.showContents();
  }

  /** @param {number} direction */
  #neighbour(direction) {
    const { titles, lesson } = this.model;
    return titles[titles.findIndex((/** @type {string[]} */ [key]) => key === lesson) + direction];
  }

  /** @param {number} direction */
  #turn(direction) {
    const [key] = this.#neighbour(direction) ?? [];
    if (!key) return;
    forThisTab.set("entering", { slide: direction > 0 ? 0 : -1 });
    this.model.lesson = key;
  }
}

/** @param {{model: any}} context */
export function render({ model }) {
  const page = connect(model, (/** @type {any} */ host) => new LessonPage(host, model));
  page.follows("lesson", () => page.showContents());
  page.follows("content", (/** @type {any} */ content) => page.load(content));
  return page.element;
}

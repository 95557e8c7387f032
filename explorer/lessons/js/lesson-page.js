// @ts-check
// The Lessons page: which lesson is open, where the reader is in it, and what they have answered.
import { setTask } from "../../app/js/task.js";
import { Status } from "../../player/js/controls/status.js";
import { button, el, fill } from "../../player/js/dom.js";
import { connect } from "../../player/js/host.js";
import { addPresenting } from "../../player/js/presenting.js";
import { forGood, forThisTab } from "../../player/js/storage.js";
import { ViewInAddress } from "../../player/js/view-in-address.js";
import { finish, lessonButtons } from "./contents.js";
import { Reading } from "./reading.js";
import { Scenes } from "./scenes.js";
import { Slides } from "./slides.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

class LessonPage {
  #loading = false;

  /**
   * @param {any} host
   * @param {any} model
   */
  constructor(host, model) {
    const scenes = new Scenes(host);
    this.host = host;
    this.model = model;
    this.scenes = scenes;
    this.cursor = scenes.cursor;
    this.distance = scenes.view.distance;
    this.reading = new Reading(scenes, {
      edit: this.#edit.bind(this),
      visit: this.#visit.bind(this),
    });
    this.slides = new Slides(this.reading, (direction) => this.#turn(direction));
    this.view = new ViewInAddress(scenes);
    this.status = new Status(() => host.send({ type: "cancel" }));
    this.contents = el("nav.contents", { "aria-label": "Lessons" });
    this.edit = button(
      "Edit this scene",
      "Open it in Explore or Compare, where the pair and options can be changed",
      () => this.#edit({ scene: scenes.index }),
    );
    this.edit.classList.add("edit");
    this.left = el(".reading", {}, this.contents, this.reading.article);
    this.toolbar = el(".toolbar", {}, scenes.view.tabs, scenes.view.distance.element, this.edit);
    const stage = el(
      ".stage",
      {},
      this.toolbar,
      this.status.notices,
      scenes.view.element,
      this.status.busy,
    );
    stage.addEventListener("wheel", this.#scrollText.bind(this), { capture: true, passive: true });
    this.element = el(".player.lessons", {}, this.left, stage);
    this.presenting = addPresenting(this.element, (on) => {
      (on ? this.left : scenes.view.show).append(scenes.view.beside);
      scenes.view.legend.setPassive(on);
      scenes.refresh();
      this.reading.reach(this.reading.at);
      this.reading.reveal();
    });
    this.edit.after(this.presenting.button);
    this.reading.onAnswer = () => this.#keepAnswers();
    this.reading.onMove = () => {
      this.slides.follow();
      this.#keepPlace();
    };
    scenes.onChange = () => {
      this.reading.mark();
      for (const name of ["asking", "guided"])
        this.element.classList.toggle(name, scenes.view.element.classList.contains(name));
      this.element.classList.toggle("answering", Boolean(scenes.held?.question));
      this.edit.hidden = Boolean(scenes.scene.graph || scenes.scene.panes[0].matches);
      if (model.scene !== scenes.index) model.scene = scenes.index;
      this.view.report();
      if (!scenes.cursor.playing) this.#keepPlace();
    };
  }

  get keys() {
    const { scenes, slides, reading, presenting } = this;
    const { tool } = scenes;
    const turn = (/** @type {number} */ direction) => () =>
      (presenting.on ? slides : reading).turn(direction);
    const shifts = Object.entries(tool?.takesArrows ? ARROWS : {}).flatMap(
      ([key, [across, down]]) =>
        // Up and down alone scroll the text, unless the reader has turned to the figure.
        [`Shift+${key}`, ...(reading.article.matches(":focus-within") ? [] : [key])].map((name) => [
          name,
          () => tool?.shift(across, down),
        ]),
    );
    return {
      ...(scenes.isPlayable && scenes.view.transport.keys),
      ...scenes.view.zoom.keys,
      ...scenes.panes.keys,
      ...Object.fromEntries(shifts),
      Escape: () => scenes.select(),
      ...presenting.keys,
      PageDown: turn(1),
      PageUp: turn(-1),
    };
  }

  get notices() {
    return this.view.notices;
  }

  /** @param {any} colours */
  setColours(colours) {
    this.scenes.colours = colours;
    this.scenes.refresh();
  }

  showContents() {
    const { model, reading } = this;
    fill(
      this.contents,
      lessonButtons(model, (key) => this.#visit({ lesson: key })),
    );
    const [key, title] = this.#neighbour(1) ?? [];
    const next = () => {
      if (!reading.questions.size) finish(model.lesson);
      this.#turn(1);
    };
    fill(
      reading.footer,
      key && button(`Next: ${title} →`, "Go on to the next lesson", next, "plain.call"),
    );
  }

  /** @param {any} content */
  async load(content) {
    if (!content?.scenes || content.key !== this.model.lesson) return;
    const { scenes, reading } = this;
    const ofThisEdition = (/** @type {any} */ kept) =>
      kept?.version === content.version ? kept : null;
    const left = ofThisEdition(forThisTab.get(`lesson ${content.key}`));
    const entering = forThisTab.get("entering");
    const linked = Number(this.view.asked("part")) - 1;
    forThisTab.set("entering", null);
    this.#loading = true;
    scenes.load(content.scenes);
    reading.load(content, ofThisEdition(forGood.get(`answers ${content.key}`))?.answers ?? {});
    this.slides.load();
    const fromLink = content.place && {
      ...content.place,
      part: Number.isInteger(linked) && linked >= 0 ? linked : null,
    };
    const shown = await this.#goTo(
      entering ?? fromLink ?? (linked >= 0 ? { part: Math.floor(linked) } : left) ?? { part: 0 },
    );
    if (content !== reading.content) return;
    this.#loading = false;
    // A picture has set up its own tool, which the address need not name.
    if (shown)
      this.view.restore(
        scenes.picture && !this.view.asked("tool")
          ? { cell: this.view.asked("cell"), tool: scenes.hands.tool }
          : undefined,
      );
    this.#keepPlace();
    /** @type {any} */ (this).showNotices();
  }

  /**
   * Show a part with its picture. A place that names no part, as the links of earlier releases do,
   * is a free replay of its scene. Return whether the figure shows it.
   * @param {{part: number | null, scene?: number, step?: number | null, free?: boolean}} place
   */
  async #goTo({ part, scene: wanted, step = null, free = part === null }) {
    const { scenes, reading } = this;
    const scene = Math.min(wanted ?? 0, scenes.all.length - 1);
    const at =
      part === null ? reading.partOfScene(scene) : part < 0 ? reading.parts.length - 1 : part;
    reading.reach(at);
    reading.place(at);
    reading.reveal();
    const { content } = reading;
    if (free || !(await reading.focus(at))) {
      const isOvertaken = content !== reading.content || scenes.index !== null;
      return !isOvertaken && scenes.open(scene, step);
    }
    const [chosen, shown] = [scenes.all[scene].choice, scenes.scene.choice];
    if (wanted !== undefined && scenes.picture?.tool === "choose" && chosen?.first === shown.first)
      await scenes.choose(scene);
    if (step !== null && scenes.isPlayable) scenes.cursor.seek(step);
    return true;
  }

  #keepPlace() {
    const { reading, scenes } = this;
    if (this.#loading || scenes.index === null || !reading.article.isConnected) return;
    // A scene that stands where it opens is opened afresh, with the cell that it explains there.
    const { opens } = scenes.scene;
    const free = !scenes.picture && !scenes.held?.question;
    // A race that is about to play, or is still playing, plays again when the reader comes back.
    const playsAgain = scenes.picture?.action === "play" && scenes.cursor.step === 0;
    forThisTab.set(`lesson ${reading.content.key}`, {
      version: reading.content.version,
      part: reading.at,
      free,
      scene: scenes.index,
      step: playsAgain || scenes.cursor.step === opens?.step ? null : scenes.cursor.step,
    });
    const detail = { part: scenes.picture ? reading.at + 1 : null };
    document.dispatchEvent(new CustomEvent("explorer:view", { detail }));
  }

  #keepAnswers() {
    const { questions, content } = this.reading;
    const answers = Object.fromEntries([...questions].map(([name, { saved }]) => [name, saved]));
    forGood.set(`answers ${content.key}`, { version: content.version, answers });
    if ([...questions.values()].every(({ isSolved }) => isSolved)) finish(content.key);
    this.showContents();
  }

  /** Over a picture the wheel scrolls the text, as it does on any page. With Ctrl it zooms. */
  #scrollText(/** @type {WheelEvent} */ event) {
    const onPanel = event.composedPath().includes(this.scenes.view.beside);
    if (!this.scenes.picture || event.ctrlKey || onPanel) return;
    event.stopPropagation();
    this.reading.article.scrollBy(0, event.deltaY * (event.deltaMode ? 30 : 1));
  }

  /** @param {{scene: number | null, pane?: number}} moment */
  #edit({ scene, pane }) {
    const { content, exercise: html, element } = this.reading;
    const { panes, picture, cursor } = this.scenes;
    const title = element.querySelector("h1")?.textContent;
    this.#keepPlace();
    // A guided exercise is done in the lesson itself, so it does not go along.
    setTask(html && (!picture || pane !== undefined) && { lesson: content.key, title, html });
    const alone =
      panes.panes.length === 1 &&
      this.scenes.scene.panes.findIndex(
        (/** @type {any} */ { name }) => name === panes.panes[0].name,
      );
    const where =
      pane === undefined
        ? { step: cursor.step, ...(alone !== false && { pane: alone }) }
        : { pane };
    this.host.send({ type: "edit", scene, ...where });
  }

  /**
   * Follow a link without loading the app again. Return false if it needs that after all.
   * @param {Record<string, string>} address
   */
  #visit(address) {
    const { page = "lessons", lesson, view: _, ...more } = address;
    const isLesson = this.model.titles.some((/** @type {string[]} */ [key]) => key === lesson);
    const isPlain = !Object.keys(more).length;
    if (page === "lessons" && isLesson) {
      if (isPlain) this.model.lesson = lesson;
      return isPlain;
    }
    // The published site has no other page, and answers with a notice that says so.
    if (!this.model.published && !(page === "find" && isPlain)) return false;
    document.dispatchEvent(new CustomEvent("explorer:go", { detail: address }));
    return true;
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
    forThisTab.set("entering", { part: direction > 0 ? 0 : -1 });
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

// The Lessons page: a text whose buttons drive the grids beside it.
import { Legend } from "../../player/js/controls/legend.js";
import { Status } from "../../player/js/controls/status.js";
import { Timeline } from "../../player/js/controls/timeline.js";
import { Transport } from "../../player/js/controls/transport.js";
import { zoomControls } from "../../player/js/controls/zoom.js";
import { button, el, fill } from "../../player/js/dom.js";
import { defaultLook } from "../../player/js/grid/picture.js";
import { Cursor } from "../../player/js/model/cursor.js";
import { StepCard, distanceBadge } from "../../player/js/panels/summary.js";
import { connect } from "../../player/js/host.js";
import { CLOCKS, Panes } from "../../player/js/panes.js";

class LessonsPage {
  cursor = new Cursor();
  look = defaultLook();
  scene = null; // the number of the scene on show
  moment = null; // the button that brought the replay to where it is

  constructor(host, model) {
    const { cursor } = this;
    Object.assign(this, { host, model });
    const chainOf = ({ name }) => ({ chain: this.moment?.chains?.[name], selected: this.moment?.cell, h: this.moment?.h?.[name] });
    this.panes = new Panes(this, { extras: chainOf });
    this.status = new Status(() => host.send({ type: "cancel" }));
    this.transport = new Transport(cursor, { single: false });
    this.timeline = new Timeline(cursor);
    this.legend = new Legend(this.look, () => this.panes.refresh());
    this.zoom = zoomControls(this.panes.viewport);
    this.distance = distanceBadge();
    this.card = new StepCard((step) => cursor.seek(step));
    const entry = (swatch, text) => el(".entry", {}, el(`span.swatch.${swatch}`), text);
    this.chainKey = el(".legend", { hidden: true }, entry("matched", "Seed matched"), (this.nearly = entry("nearly", "Matched with one edit")), entry("missed", "Seed missed"), entry("leg", "Between matches"));
    this.contents = el("nav.contents", { "aria-label": "Lessons" });
    this.text = el(".text", { onclick: (event) => this.#follow(event.target.closest("[data-moment]")) });
    this.footer = el("footer");
    this.article = el("article", { tabindex: -1 }, this.text, this.footer);
    this.scenes = el(".segments", { role: "group", "aria-label": "Scenes" });
    const edit = button("Edit this scene", "Open it in Explore or Compare, where the pair and options can be changed", () => host.send({ type: "edit", scene: this.scene, step: cursor.step }));
    this.transport.position.before(this.zoom.element);
    this.element = el(".player.lessons", {},
      el(".reading", {}, this.contents, this.article),
      el(".stage", {},
        el(".toolbar", {}, this.scenes, edit, this.distance.element),
        this.status.notices,
        el(".replay", {}, el(".show", {}, this.panes.element, el(".beside", {}, this.card.element, this.chainKey, this.legend.element)), this.transport.element, this.timeline.element),
        this.status.busy));
    cursor.watch(() => {
      if (this.moment && this.moment.time !== cursor.step) this.#mark(null);
      if (this.panes.panes.length === 1) this.card.show(this.panes.panes[0].run, cursor.step, cursor.playing);
    });
  }

  get keys() {
    return { ...this.transport.keys, ...this.zoom.keys };
  }

  setColours(colours) {
    this.colours = colours;
    this.timeline.show(null, colours);
    this.panes.refresh();
  }

  showContents() {
    const { titles, lesson } = this.model;
    const open = (key) => () => (this.model.lesson = key);
    fill(this.contents, el("span.hint", {}, "Lesson"), titles.map(([key, title], index) =>
      el("button", { type: "button", title, "aria-label": `Lesson ${index + 1}: ${title}`, "aria-current": key === lesson && "step", onclick: open(key) }, String(index + 1))));
    const [key, title] = titles[titles.findIndex(([other]) => other === lesson) + 1] ?? [];
    fill(this.footer, key && button(`Next: ${title} →`, "Go on to the next lesson", open(key), "link"));
  }

  async load(content) {
    if (!content?.scenes) return;
    Object.assign(this, { content, scene: null, moment: null });
    // The server rendered this from a lesson's Markdown, with raw HTML switched off.
    this.text.innerHTML = content.html;
    this.article.scrollTop = 0;
    const scenes = content.scenes.map(({ title }, index) => button(title, "Show this scene", () => this.#open(index)));
    fill(this.scenes, scenes.length > 1 && scenes);
    await this.#open(content.scene, content.step);
  }

  async #open(index, step = null) {
    const { content } = this;
    const scene = content.scenes[index];
    const request = (this.request = {});
    const panes = await this.panes.fetch(scene.panes);
    if (!panes || request !== this.request) return false;
    this.scene = this.model.scene = index;
    Object.assign(this.look, defaultLook(), { byOrder: scene.byOrder });
    for (const part of scene.hide) this.look.show[part] = false;
    this.panes.clock = panes.length > 1 ? CLOCKS.work : CLOCKS.events;
    this.element.classList.toggle("single", panes.length === 1);
    this.card.element.hidden = panes.length > 1;
    this.transport.setRun(panes.length === 1 ? panes[0].run : null);
    this.panes.show(panes, false);
    this.legend.show(panes.map(({ run }) => run), ["track", ...scene.hide, ...(panes.length > 1 ? ["change"] : [])]);
    this.distance.show(panes[0].run);
    [...this.scenes.children].forEach((tab, other) => tab.setAttribute("aria-pressed", other === index));
    this.#mark(null);
    // Without matches to look at, or when the shape is the point, the finished picture says more.
    const finished = scene.byOrder || !panes.some(({ run }) => run.seeded);
    this.cursor.reset(this.panes.length, step ?? (finished ? this.panes.length : 0));
    this.cursor.speed = Math.max(2, Math.round(this.panes.length / 12));
    this.cursor.seek(this.cursor.step);
    return true;
  }

  async #follow(source) {
    if (!source) return;
    const moment = this.content.moments[source.dataset.moment];
    if (moment.action === "edit") return this.host.send({ type: "edit", scene: moment.scene, pane: moment.pane });
    if (moment.scene !== this.scene && !(await this.#open(moment.scene))) return;
    const { run } = this.panes.panes[moment.pane];
    const time = moment.action === "end" ? this.cursor.total : this.panes.clock === CLOCKS.work ? run.work(moment.step) : moment.step;
    this.cursor.seek(time);
    this.#mark({ ...moment, time }, source);
    if (moment.action === "play") this.cursor.play();
  }

  #mark(moment, source) {
    this.moment = moment;
    // Nothing has been searched yet where all panes show a chain, so its key takes the legend's place.
    this.chainKey.hidden = !moment?.chains;
    this.legend.element.hidden = Boolean(moment?.chains) && this.panes.panes.length > 1;
    this.nearly.hidden = !this.panes.panes.some(({ run }) => run.seeded && run.options.r === 2);
    for (const other of this.text.querySelectorAll("[data-moment]")) other.toggleAttribute("data-current", other === source);
    this.panes.refresh();
  }
}

export function render({ model }) {
  const page = connect(model, (host) => new LessonsPage(host, model));
  page.follows("lesson", () => page.showContents());
  page.follows("content", (content) => page.load(content));
  return page.element;
}

// @ts-check
// Sets up the figure of a lesson, which shows one scene at a time, as grids or as a decision graph.
// A scene is a set of runs. A picture is one view of a scene, and goes with a paragraph of the text.
// While the figure shows a picture it is "guided", and has only the parts that the picture asks for.
// Otherwise it has all the controls of a replay.
import { GraphDrawing } from "../../find/js/graph-drawing.js";
import { defaultLook } from "../../player/js/grid/picture.js";
import { Cursor } from "../../player/js/model/cursor.js";
import { withMatches } from "../../player/js/model/edited-run.js";
import { Hands } from "../../player/js/model/hands.js";
import { Run } from "../../player/js/model/run.js";
import { CLOCKS, Panes } from "../../player/js/panes.js";
import { lookOf, marginOf, toolOf } from "./guidance.js";
import { Inspector } from "./inspector.js";
import { evenSpeed, paceRace, timeOf, usualSpeed } from "./pacing.js";
import { SceneView } from "./scene-view.js";

/**
 * A place in a run. If it is `guided`, it is a picture, with the keys in lessons/pictures.py.
 * @typedef {{scene: number, name: string, action: string, step: number, cell?: number[] | null} & Record<string, any>} Moment
 */

const STILL = matchMedia("(prefers-reduced-motion: reduce)");

export class Scenes {
  cursor = new Cursor();
  look = defaultLook();
  usualLook = defaultLook();
  /** @type {any[]} */
  all = [];
  /** @type {number | null} the position in `all` of the scene that is shown */
  index = null;
  /** @type {Moment | null} */
  picture = null;
  /** @type {import("./tools/tool.js").Tool | null} */
  tool = null;
  /** @type {number[] | null} the cell whose h is explained */
  selected = null;
  /**
   * The question or the explanation that the text has set up. It ends when the replay leaves `time`.
   * @type {{time: number, question?: any, explains?: boolean} | null}
   */
  held = null;
  /** The time at which the picture stops playing and shows its labels. */
  rest = 0;
  hands = new Hands(this);
  onChange = () => {};
  inspector = new Inspector(this);
  /** Identifies the latest call of `#setUp`, so that an earlier one can give up. */
  #request = {};
  /** A key of all that the present layout of the grids depends on. */
  #layout = "";
  /** @type {Map<string, Promise<any>>} the lesson's runs, by their keys */
  #runs = new Map();

  /** @param {any} host */
  constructor(host) {
    const { cursor, inspector } = this;
    this.host = host;
    /** @type {any} */
    this.colours = null;
    const handlers = {
      extras: inspector.overlay.bind(inspector),
      onPick: inspector.pick.bind(inspector),
      arrange: (/** @type {any[]} */ runs) => marginOf(this.picture, runs),
    };
    this.panes = /** @type {any} */ (new Panes(this, /** @type {any} */ (handlers)));
    this.viewport = this.panes.viewport;
    this.graph = new GraphDrawing(
      (/** @type {number} */ node) => this.isAsking || cursor.seek(node + 1),
    );
    this.view = new SceneView(this);
    cursor.watch(() => {
      paceRace(cursor, this.picture);
      if (this.held && this.held.time !== cursor.step) {
        if (this.held.explains) this.selected = null;
        this.held = null;
      }
      this.refresh();
    });
  }

  get scene() {
    return this.all[this.index ?? -1];
  }

  /** `Panes` reports to this legend which parts it has drawn. */
  get legend() {
    return this.view.legend;
  }

  /** Whether the reader may move through the run, which a still picture does not offer. */
  get isPlayable() {
    const { picture } = this;
    return !picture || picture.tool === "step" || picture.action === "play";
  }

  get isAsking() {
    const question = this.held?.question;
    return Boolean(question && !question.isSettled);
  }

  /** @param {any[]} scenes */
  load(scenes) {
    Object.assign(this, { all: scenes, index: null, held: null, selected: null, picture: null });
    this.#layout = "";
    this.#runs.clear();
    this.view.showTabs();
  }

  /**
   * Show a scene with all its controls. Return false if a later request replaced this one.
   * @param {number} index
   * @param {number | null} step
   */
  async open(index, step = null) {
    if (!(await this.#setUp(index, null))) return false;
    const { scene, cursor, panes } = this;
    // Open at the end if the start has no matches to look at, or if the scene is about the shape
    // that the finished search has.
    const seeded = !scene.graph && panes.panes.some((/** @type {any} */ { run }) => run.seeded);
    cursor.seek(step ?? (scene.byOrder || !seeded ? cursor.total : 0));
    if (step === null && scene.opens) await this.go(scene.opens);
    return true;
  }

  /**
   * Show a moment of the text. Return false if a later request replaced this one.
   * @param {Moment} moment
   * @param {any} [question] the question that is asked or answered at this moment
   * @param {boolean} [moves] whether a picture may play. By default it does, unless the reader
   *   has asked the browser for reduced motion.
   */
  async go(moment, question, moves = !STILL.matches) {
    if (!(await this.#setUp(moment.scene, moment.guided ? moment : null))) return false;
    const { cursor } = this;
    const plays = moment.action === "play";
    const atEnd = moment.action === "end" || (plays && moment.guided);
    this.rest = atEnd ? cursor.total : timeOf(this, moment.name, moment.step);
    const from = plays ? 0 : "from" in moment ? timeOf(this, moment.name, moment.from) : this.rest;
    const time = !moves && moment.guided ? this.rest : from;
    this.selected = question && !moment.guided ? null : (moment.cell ?? null);
    this.held = { time, question, explains: Boolean(this.selected) && !moment.guided };
    if (time < this.rest) cursor.speed = evenSpeed(moment, this.rest - time);
    this.#makeTool();
    cursor.seek(time);
    if (time < this.rest) cursor.play(this.rest);
    else if (plays && !moment.guided) cursor.play();
    return true;
  }

  /** Show the picture again, for another of its scene's choices. @param {number} index */
  choose(index) {
    const picture = /** @type {Moment} */ (this.picture);
    const [before, after] = [this.scene, this.all[index]].map(({ panes, graph }) =>
      graph ? [picture.name] : panes.map((/** @type {any} */ { name }) => name),
    );
    const renamed = (/** @type {string} */ name) => after[before.indexOf(name)];
    const names = { name: renamed(picture.name), panes: picture.panes.map(renamed) };
    return this.go({ ...picture, ...names, scene: index });
  }

  /** @param {number[]} cell the state as i and j, or no arguments to clear the selection */
  select(...cell) {
    if (!cell.length && this.picture) {
      // Restore the picture as it was written, which also undoes any pruning by hand.
      if (this.inspector.isDetailed) this.go(this.picture, this.held?.question, false);
      return;
    }
    this.selected = cell.length ? cell : null;
    if (!cell.length) this.hands.use("drag");
    this.inspector.isDetailed =
      cell.length > 0 && !this.tool && String(cell) !== String(this.picture?.cell);
    if (this.held) this.held.explains = false;
    this.refresh();
  }

  refresh() {
    const { scene } = this;
    if (!scene) return;
    const panes = scene.graph ? [] : this.panes.panes;
    const answers = panes.map((/** @type {any} */ pane) => this.inspector.explain(pane));
    this.view.refresh(panes, answers);
    this.tool?.show(answers);
    if (!scene.graph) this.panes.refresh();
    this.onChange();
  }

  /**
   * Fetch a scene's runs, and lay it out for a picture or for a free replay.
   * @param {number} index
   * @param {Moment | null} picture
   */
  async #setUp(index, picture) {
    const [scene, request] = [this.all[index], {}];
    this.#request = request;
    this.view.element.ariaBusy = "true";
    const wanted = scene.panes.filter(
      (/** @type {any} */ { name }) => picture?.panes.includes(name) ?? true,
    );
    const panes = await Promise.all(wanted.map((/** @type {any} */ pane) => this.#withRun(pane)));
    if (request !== this.#request) return false;
    this.view.element.ariaBusy = "false";
    if (panes.some(({ run }) => !run)) return false;
    const runs = panes.map(({ run }) => run);
    // A slider's runs take turns in one grid, which would flicker if it were made anew for each.
    const slides = picture?.tool === "slider";
    const layout = JSON.stringify([
      slides ? [scene.choice.first, runs[0].n, runs[0].m] : index,
      slides || wanted.map((/** @type {any} */ { name }) => name),
      marginOf(picture, runs),
      picture?.zoom,
      picture?.tool === "letters",
    ]);
    const isNew = layout !== this.#layout;
    // In a free replay, the layers that the reader has switched stay as they are.
    const keepsLook = !isNew && !picture && !this.picture;
    Object.assign(this, { index, picture, held: null, selected: null });
    if (picture?.tool !== "choose" && !slides) this.tool = null;
    this.#layout = layout;
    this.inspector.reset();
    // Undo any pruning by hand, because the text describes the search's own prunes.
    this.hands.reset();
    for (const look of keepsLook ? [] : [this.look, this.usualLook])
      Object.assign(look, lookOf(scene, picture));
    this.view.arrange(runs);
    if (isNew) this.#layOut(panes);
    // The reader may have changed the letters of a pane's run, or moved a slider to another run.
    else for (const [at, pane] of panes.entries()) Object.assign(this.panes.panes[at], pane);
    if (slides) this.cursor.total = this.panes.length;
    this.cursor.speed = usualSpeed(this.cursor.total);
    if (!picture) this.#makeTool();
    return true;
  }

  /** @param {any} pane */
  async #withRun(pane) {
    const { key, matches } = pane;
    const fetchRun = async () => {
      const payload = await this.host.ask({ type: "payload", key });
      if (!payload) this.#runs.delete(key);
      const run = payload && new Run(payload);
      // A search without some matches runs on a table of h, but its picture is still about seeds.
      if (run?.byHand) run.seeds = Math.floor(run.n / run.options.k);
      return run && matches ? withMatches(run, matches) : run;
    };
    if (!this.#runs.has(key)) this.#runs.set(key, fetchRun());
    return { ...pane, run: await this.#runs.get(key) };
  }

  /** @param {any[]} panes */
  #layOut(panes) {
    const { scene, picture } = this;
    if (scene.graph) this.graph.load(scene.graph.nodes);
    else {
      const race = scene.timed ? CLOCKS.time : CLOCKS.work;
      this.panes.clock = panes.length > 1 ? race : CLOCKS.events;
      const changeLetter = (/** @type {any[]} */ ...letter) =>
        /** @type {any} */ (this.tool).changeLetter(...letter);
      this.panes.onLetter = picture?.tool === "letters" ? changeLetter : undefined;
      this.panes.show(panes, false);
      if (picture?.zoom) {
        const [[left, top], [right, bottom]] = picture.zoom;
        this.viewport.frame({ bounds: [left, right, top, bottom], square: true }, false);
      }
    }
    this.cursor.reset(scene.graph ? scene.graph.nodes.length : this.panes.length, 0);
  }

  /** Make the picture's tool. Choices of one picture share it, so its buttons keep the focus. */
  #makeTool() {
    const { picture, tool } = this;
    const stays = picture && tool?.picture.labels === picture.labels;
    if (stays) return;
    this.tool = picture && toolOf(this, picture);
    this.view.showTool();
  }
}

// The Explore page: one run on the grid, with everything that explains it.
import { downloadMenu, saveFile } from "./controls/downloads.js";
import { Legend } from "./controls/legend.js";
import { Status } from "./controls/status.js";
import { Tabs } from "./controls/tabs.js";
import { Timeline } from "./controls/timeline.js";
import { Transport } from "./controls/transport.js";
import { ViewChoices } from "./controls/view.js";
import { zoomControls } from "./controls/zoom.js";
import { button, el, iconButton, setText } from "./dom.js";
import { runFigure } from "./export/run-figure.js";
import { Grid } from "./grid/grid.js";
import { defaultLook } from "./grid/picture.js";
import { projectionOf } from "./grid/projection.js";
import { ColumnTrack } from "./grid/track.js";
import { Viewport } from "./grid/viewport.js";
import { Cursor } from "./model/cursor.js";
import { explainCell, stateInCell } from "./model/explain.js";
import { Hands, hasHandsOn } from "./model/hands.js";
import { Inquiry, truthLookup, truthQuestion } from "./model/inquiry.js";
import { Kind, Run } from "./model/run.js";
import { unpack } from "./model/unpack.js";
import { LONG_PAIR, clamp, plural, pretty } from "./numbers.js";
import { AlignmentView } from "./panels/alignment.js";
import { costsInWords } from "./panels/cost-words.js";
import { Pseudocode } from "./panels/pseudocode.js";
import { QueueView } from "./panels/queue.js";
import { Counts, StepCard, distanceBadge } from "./panels/summary.js";
import { Spelling } from "./panels/spelling.js";
import { SpotsView, boundsOf } from "./panels/spots.js";
import { VerdictView } from "./panels/verdict.js";
import { WhyView, stateOf } from "./panels/why.js";
import { addPresenting } from "./presenting.js";
import { addRunClicker } from "./run-clicker.js";
import { useCostsOf } from "./terms.js";

const CALM_SPEED = 12; // steps a second, up to which a contour update is shown in full
const FOLLOWING_CELL = 12; // pixels

export class ExplorePage {
  cursor = new Cursor();
  viewport = new Viewport();
  look = defaultLook();
  usualLook = defaultLook();
  run = null;
  selected = null;
  pointed = null; // ringed, because the pointer is on its row in a panel
  hovered = null;
  hands = new Hands(this);
  answer = null; // about the selected state
  #explained = [];
  returning = null; // the prunes by hand to take up again, once the run that they were made on is back
  following = false;
  practice = null;
  notes = null; // what a panel has marked on the grid
  leavesOut = () => false; // whether a panel is not offered, although the run could fill it
  onMove = () => {}; // the step or the selection may have changed

  /** `host` is the link to the server: {ask, send}. An offline page has none. `inApp`, it edits and downloads. */
  constructor(host, inApp = false, morePanels = []) {
    const { cursor, look } = this;
    this.host = host;
    const actions = {
      seek: (step) => cursor.seek(step),
      select: (...state) => this.select(...state),
      point: (state, reveal) => this.#point(state, reveal),
      search: inApp ? () => this.#searchWith(`without(${this.run.heuristic}, ${this.hands.pruned.join(", ")})`) : null,
    };
    const refresh = () => this.refresh();
    const ask = (question) => {
      if (host && !host.lost) return host.ask({ ...question, run: this.serial });
      return question.type === "cell" && explainCell(this.run, question.step, question.i, question.j, [], question.mode);
    };
    this.inquiries = { cell: new Inquiry(ask, 30, refresh), causes: new Inquiry(ask, 30, refresh), truth: new Inquiry(ask, 120, refresh) };

    this.grid = new Grid(this.viewport, {
      name: "The alignment grid",
      scene: () => this.#scene(),
      onPick: (i, j) => this.#pick(i, j),
      onLetter: inApp && ((sequence, index) => host.send({ type: "edit", sequence, index })),
      onPoint: (state) => {
        this.hovered = state;
        this.#showPanel();
      },
      onDrawn: (scale) => this.#drawn(scale),
    });
    this.legend = new Legend(look, refresh);
    this.choices = new ViewChoices(look, { online: Boolean(host), onProjection: () => [this.#frame(false), refresh()], onBackground: refresh });
    this.track = new ColumnTrack((spot) => this.#zoomTo(spot));
    this.zoom = zoomControls(this.viewport);
    this.follow = iconButton("Follow the tip", "follow", "Zoom in and keep the current event in view (T)", () => this.#toggleFollowing());
    this.follow.setAttribute("aria-pressed", false);
    this.zoom.element.prepend(this.follow);
    this.transport = new Transport(cursor, { single: true });
    this.timeline = new Timeline(cursor);
    this.status = new Status(() => host.send({ type: "cancel" }));
    this.distance = distanceBadge();
    this.about = el("p.about");
    this.card = new StepCard(actions.seek);
    this.counts = new Counts();
    this.why = new WhyView(actions, this.hands);
    this.spelling = new Spelling(actions.point, () => {
      look.show.cheapest = !look.show.cheapest;
      refresh();
    });
    this.handsOn = button("Hands on", "Drag a state, prune matches yourself, or build a chain", () => this.select(...(this.selected ?? [0, 0])));
    this.invitations = el(".invitations", {}, this.handsOn);
    this.alignment = new AlignmentView(actions, () => this.grid.redraw());
    this.verdict = new VerdictView(this, inApp ? (heuristic, starts) => this.#backToHands(heuristic, starts) : null);
    const study = inApp ? (spot) => host.send({ ...spot, type: "study", run: this.serial }) : null;
    this.spots = new SpotsView((spot) => this.#zoomTo(spot), study);
    const panels = [new Pseudocode(), this.why, new QueueView(actions), this.alignment, this.verdict, this.spots, ...morePanels];
    this.tabs = new Tabs("Details", panels, refresh);
    this.tabs.offer((panel) => !panel.suits);
    this.downloads = inApp ? downloadMenu(() => this.run && ((newCanvas) => runFigure(this, newCanvas)), (format) => this.download(format)) : null;

    this.element = el(".player.explore", {},
      el(".stage", {}, this.status.notices, this.grid.element, this.track.element, this.status.busy),
      (this.key = el(".key", {}, this.zoom.element, this.choices.element, this.legend.element)),
      (this.controls = el(".controls", {}, this.spelling.element, this.transport.element, this.timeline.element)),
      el("aside.side", {},
        (this.headline = el(".headline", {}, this.distance.element, this.downloads?.element)),
        this.about, (this.details = el(".details", {}, this.card.element, this.counts.element, this.tabs.list, panels.map((panel) => panel.element))), this.invitations));
    this.presenting = addPresenting(this.element, (on) => {
      this.legend.setPassive(on || this.element.classList.contains("calm"));
      (on ? this.details : this.key).append(this.legend.element);
      refresh();
    }, () => this.clicker.begin());
    this.zoom.element.after(this.presenting.button);
    this.clicker = addRunClicker(this);
    cursor.watch(() => {
      if (this.following) this.#reveal(this.run?.event(cursor.step - 1));
      this.refresh();
    });
  }

  /** Show a run. Without a `step` it is a rerun, which keeps its place and, on a like pair, the zoom. */
  load(buffer, { step = null, serial = 0 } = {}) {
    const [before, run] = [this.run, new Run(buffer)];
    const alike = step === null && before && Math.abs(before.n - run.n) + Math.abs(before.m - run.m) <= 4 + 0.1 * run.n;
    Object.assign(this, { run, serial, pointed: null });
    if (!alike) this.hands.reset();
    if (this.returning) Object.assign(this.hands, { tool: "prune", pruned: this.returning });
    this.hands.fitTo(run);
    if (!alike || !this.why.suits(run) || this.selected?.[0] > run.n || this.selected?.[1] > run.m) this.selected = null;
    if (this.selected && !run.hasModes) this.selected = this.selected.slice(0, 2);
    useCostsOf(this.element, [run]);
    for (const inquiry of Object.values(this.inquiries)) inquiry.want(null);
    // On a pair too long to read, where the search widens is the first thing to see.
    this.usualLook.show.track = run.guided && run.n >= LONG_PAIR;
    if (!alike) this.look.show.track = this.usualLook.show.track;
    // A formula has no layers to show. Where it errs is the first thing to see.
    const background = !run.own ? "layers" : this.host ? "error" : "h";
    if (this.look.background === this.usualLook.background) this.look.background = background;
    this.usualLook.background = background;
    this.choices.offer(run);
    this.#frame(alike);
    this.transport.setRun(run);
    this.legend.show([run]);
    this.offerTabs();
    this.tabs.rename(this.why, this.why.nameFor(run));
    if (run.verdict && !before?.verdict) this.tabs.open(this.verdict, true);
    this.notes = null;
    this.downloads?.offer(run);
    this.distance.show(run, true);
    const [first, second] = run.names.map((name, index) => (name === "AB"[index] ? name : `${"AB"[index]}: ${name}`));
    setText(this.about, `${first} (${pretty(run.n)}) against ${second} (${plural(run.m, "letter")})${run.affine ? `\nCosts: ${costsInWords(run)}` : ""}`);
    this.about.title = this.about.textContent;
    this.timeline.show(run, this.colours);
    const judged = run.own && before && !before.own;
    if (judged) this.selected = null; // which would fade the paths that the verdict is about
    this.cursor.reset(run.total, step ?? (judged ? run.total : this.returning ? 0 : null));
    if (!judged) this.clicker.open(step);
    if (this.returning) this.select(0, 0);
    this.returning = null;
  }

  offerTabs() {
    const { run } = this;
    if (run) this.tabs.offer((panel) => !this.leavesOut(panel) && (panel.suits?.(run) ?? (panel === this.alignment || run.hasH)));
  }

  setColours(colours) {
    this.colours = colours;
    this.timeline.show(this.run, colours);
    this.grid.redraw();
  }

  get notices() {
    const { run } = this;
    if (!run) return [];
    const budget = [`The search reached its budget; what it did so far can be replayed. ${run.stopped}`, "budget"];
    const stopped = run.stopped && run.distance === null ? [budget] : [];
    // The headline and the verdict say that already.
    return [...run.notices.filter(([, kind]) => kind !== "not_optimal"), ...stopped];
  }

  get keys() {
    const shift = (across, down) => () => {
      const [i, j] = (this.practice?.veiled ? this.practice.question.cell : this.selected) ?? this.#currentState();
      this.#pick(clamp(i + across, 0, this.run.n), clamp(j + down, 0, this.run.m));
    };
    const inspecting = this.run && {
      i: () => this.select(...this.#currentState()),
      Escape: () => this.select(),
      "Shift+ArrowLeft": shift(-1, 0),
      "Shift+ArrowRight": shift(1, 0),
      "Shift+ArrowUp": shift(0, -1),
      "Shift+ArrowDown": shift(0, 1),
    };
    if (this.practice?.veiled) return { ...this.zoom.keys, ...inspecting, i: null, Enter: () => this.practice.question.check() };
    return { ...this.transport.keys, ...this.zoom.keys, t: () => this.#toggleFollowing(), ...inspecting, ...this.presenting.keys, ...this.clicker.keys };
  }

  #pick(i, j) {
    const { question, veiled } = this.practice ?? {};
    if (question?.picksCells && this.practice.overlay && !question.isSettled) question.pick(i, j);
    else if (!veiled) this.select(...stateInCell(this.run, this.cursor.step, i, j));
  }

  /** Without arguments, nothing is selected. `mode` is given for a state inside a gap. */
  select(i, j, mode) {
    if (!this.why.suits(this.run)) return;
    this.selected = i === undefined ? null : stateOf({ i, j, mode });
    this.pointed = null;
    if (!this.selected) this.hands.use("drag");
    if (!this.selected) return this.refresh();
    this.#reveal({ i, j }, 0.5);
    this.tabs.open(this.why);
  }

  refresh() {
    const { run, selected, inquiries } = this;
    if (!run) return;
    const { step, playing } = this.cursor;
    const asking = !playing && run.hasH;
    this.answer = this.#explain(playing ? null : selected, step);
    this.hands.follow(run, step, this.answer);
    this.overlay = this.hands.overlay(run, step, this.answer);
    inquiries.causes.want(asking && run.events.kind[step - 1] === Kind.REORDER ? { type: "causes", step } : null);
    this.card.show(run, step, playing, this.clicker.stop);
    this.clicker.refresh();
    if (inquiries.causes.answer) this.card.showCauses(run, inquiries.causes.answer.prunes);
    this.counts.show(run, step);
    const veil = this.practice?.veiled ? this.practice.question.asked : null;
    this.element.classList.toggle("veiled", Boolean(veil));
    this.element.classList.toggle("explaining", Boolean(selected) && !playing && this.tabs.active === this.why);
    this.controls.inert = Boolean(veil);
    this.handsOn.hidden = !hasHandsOn(run) || Boolean(selected || this.practice?.question);
    this.spelling.show({ run, step, selected: playing ? null : selected, answer: this.answer, look: this.look, fast: !this.#isCalm });
    this.#showPanel();
    this.grid.redraw();
    this.onMove();
  }

  /** A small pair is explained here and now, so that dragging waits for nothing. A long one takes the engine. */
  #explain(selected, step) {
    const { run, hands, inquiries } = this;
    const here = run.small || Boolean(run.table);
    inquiries.cell.want(selected && !here ? { type: "cell", step, i: selected[0], j: selected[1], mode: selected[2] ?? 0 } : null);
    if (!selected || !here) return inquiries.cell.answer;
    const key = [run, step, ...selected, hands.pruned];
    if (this.answer && key.every((part, at) => part === this.#explained[at])) return this.answer;
    this.#explained = key;
    return explainCell(run, step, selected[0], selected[1], hands.pruned, selected[2]);
  }

  get #isCalm() {
    return !this.cursor.playing || this.cursor.speed <= CALM_SPEED;
  }

  #searchWith(heuristic) {
    this.host.send({ type: "heuristic", heuristic });
  }

  #backToHands(heuristic, starts) {
    this.returning = starts;
    this.#searchWith(heuristic);
  }

  #showPanel() {
    if (!this.run) return;
    const { step, playing } = this.cursor;
    const walked = this.transport.walkedTo;
    const onPath = this.hovered ?? (walked && [walked.i, walked.j]);
    const content = [this.tabs.active, this.run, step, playing, this.selected, this.answer, this.tabs.active === this.alignment && String(onPath)];
    if (this.tabs.active !== this.why && content.every((part, index) => part === this.panelContent?.[index])) return;
    this.panelContent = content;
    this.tabs.active.show({ run: this.run, step, playing, onPath, selected: this.selected, answer: this.answer });
  }

  #scene() {
    const { run, look, colours, selected, pointed, cursor } = this;
    if (!run || !colours) return null;
    const truth = this.inquiries.truth.answer;
    return {
      run, look, colours, selected, pointed,
      step: cursor.step,
      calm: this.#isCalm,
      playing: cursor.playing,
      speed: cursor.speed,
      scrubbed: cursor.scrubbed,
      inspecting: Boolean(selected) && !cursor.playing,
      ...this.overlay,
      truth: truth && truthLookup(truth),
      pathUntil: this.transport.walkedTo,
      joined: this.tabs.active === this.alignment && this.alignment.joins,
      wholePath: run.records.queue && this.tabs.active === this.alignment && !this.practice?.veiled,
      notes: this.tabs.active === this.verdict && this.notes || this.clicker.stop?.notes,
      ...this.practice?.overlay,
    };
  }

  /** What the grid shows now or, for a frame of an animation, what it would show at `step`. */
  sceneAt(step, calm) {
    if (step === undefined) return this.#scene();
    const { run, selected, hands } = this;
    const answer = selected && run.small ? explainCell(run, step, selected[0], selected[1], hands.pruned, selected[2]) : null;
    const overlay = hands.overlay(run, step, answer);
    return { ...this.#scene(), ...overlay, step, calm: calm || Boolean(answer), playing: !answer, inspecting: Boolean(answer), pathUntil: null, notes: null };
  }

  #drawn(scale) {
    this.choices.showScale(scale);
    this.legend.list([this.grid.picture]);
    this.track.draw(this.grid.picture.frame, this.cursor.step, this.look.show.track);
    this.inquiries.truth.want(this.look.background === "error" ? truthQuestion(this.grid.picture.frame) : null);
  }

  reframe() {
    this.choices.offer(this.run);
    this.#frame(true);
  }

  #frame(keep) {
    this.viewport.frame(projectionOf(this.run, this.look.projection), keep);
  }

  #currentState() {
    return stateOf(this.run.event(this.cursor.step - 1) ?? { i: 0, j: 0 });
  }

  #reveal(state, reach) {
    if (state) this.viewport.reveal(...projectionOf(this.run, this.look.projection).point(state.i, state.j), reach);
  }

  #zoomTo(spot) {
    this.viewport.enclose(boundsOf(spot, this.run.path, projectionOf(this.run, this.look.projection)));
  }

  mark(note) {
    if (this.selected) this.select();
    this.notes = [note];
    this.#reveal({ i: note.at[0], j: note.at[1] }, 0.5);
    this.grid.redraw();
  }

  #point(state, reveal) {
    this.pointed = state;
    if (reveal) this.#reveal({ i: state[0], j: state[1] }, 0.5);
    this.grid.redraw();
  }

  #toggleFollowing() {
    if (!this.run) return;
    this.following = !this.following;
    this.follow.setAttribute("aria-pressed", this.following);
    if (!this.following) return;
    if (this.viewport.fitted) this.viewport.zoom(Math.max(FOLLOWING_CELL / this.viewport.u.scale, 1.8));
    const [i, j] = this.#currentState();
    this.#reveal({ i, j }, 0);
  }

  async download(format) {
    const reply = await this.host.ask({ type: "download", run: this.serial, format, step: this.cursor.step, byOrder: this.look.byOrder });
    if (!reply) return;
    const { name, file } = unpack(reply);
    saveFile(name, file.bytes);
  }
}

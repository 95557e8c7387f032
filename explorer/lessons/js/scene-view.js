// @ts-check
// The controls and panels around a lesson's figure, and which of them each scene and picture shows.
import { describeNode } from "../../find/js/graph-text.js";
import { Legend } from "../../player/js/controls/legend.js";
import { Timeline } from "../../player/js/controls/timeline.js";
import { Transport } from "../../player/js/controls/transport.js";
import { zoomControls } from "../../player/js/controls/zoom.js";
import { button, el, fill } from "../../player/js/dom.js";
import { distanceBadge, StepCard } from "../../player/js/panels/summary.js";
import { WhyView } from "../../player/js/panels/why.js";
import { working } from "../../player/js/panels/working.js";
import { useCostsOf } from "../../player/js/terms.js";

/** @typedef {import("./scenes.js").Moment} Moment */

export class SceneView {
  /** @param {import("./scenes.js").Scenes} scenes */
  constructor(scenes) {
    const { cursor } = scenes;
    const seek = (/** @type {number} */ step) => cursor.seek(step);
    const select = (/** @type {number[]} */ ...cell) => scenes.select(...cell);
    this.scenes = scenes;
    this.transport = new Transport(cursor, { single: false });
    this.timeline = new Timeline(cursor);
    this.timeline.show(null, null);
    this.legend = new Legend(scenes.look, () => scenes.refresh());
    this.zoom = zoomControls(scenes.viewport);
    this.distance = distanceBadge();
    // A discreet card leaves out the h of the start, which a question often asks for.
    this.card = Object.assign(new StepCard(seek), { discreet: true });
    this.why = new WhyView(/** @type {any} */ ({ seek, select }), scenes.hands);
    this.why.element.classList.add("panel");
    this.node = el(".verdict");
    this.tools = el(".tool-slot");
    this.standIn = el(".stand-in");
    this.under = el(".under");
    this.workings = el(".workings");
    this.tabs = el(".segments", { role: "group", "aria-label": "Scenes" });
    const panels = [this.card.element, scenes.panes.story, this.node, this.why.element];
    this.beside = el(".beside", {}, this.tools, panels, this.legend.element);
    this.show = el(
      ".show",
      {},
      scenes.panes.element,
      scenes.graph.element,
      this.standIn,
      this.workings,
      this.beside,
    );
    this.transport.position.before(this.zoom.element);
    const replay = () => scenes.go(/** @type {Moment} */ (scenes.picture), undefined, true);
    this.again = button("↻ Again", "Play this once more", replay, "plain.again");
    this.controls = el(".controls", {}, this.again, this.transport.element, this.timeline.element);
    this.element = el(".replay", {}, this.show, this.under, this.controls);
  }

  /** Make a tab for each scene. */
  showTabs() {
    const { all } = this.scenes;
    // A scene with choices has a copy for each further choice. Only its tool leads to the copies.
    const written = all.filter(({ choice }, index) => !choice || choice.first === index);
    const tabs = written.map(({ title }, index) =>
      button(title, "Show this scene", () => this.scenes.open(index)),
    );
    fill(this.tabs, tabs.length > 1 && tabs);
  }

  /** Put the picture's tool on the page. */
  showTool() {
    const { picture, tool } = this.scenes;
    // An alignment is the picture itself, and any other tool stands beside the picture.
    const standsIn = picture?.tool === "alignment";
    fill(this.standIn, standsIn && tool?.element);
    fill(this.tools, !standsIn && tool?.element);
    fill(this.under, tool?.under);
  }

  /** Show the parts of the figure that this scene and picture need. @param {any[]} runs */
  arrange(runs) {
    const { scenes, element } = this;
    const { scene, picture, index } = scenes;
    const classes = {
      single: runs.length < 2,
      guided: Boolean(picture),
      still: !scenes.isPlayable,
      counted: !picture?.layers || picture.layers.includes("count"),
      tiny: Boolean(picture) && runs.length === 1 && Math.max(runs[0].n, runs[0].m) < 10,
    };
    for (const [name, on] of Object.entries(classes)) element.classList.toggle(name, on);
    this.again.hidden = !picture || !("from" in picture) || picture.tool === "choose";
    element.dataset.tool = picture?.tool ?? "";
    scenes.graph.element.hidden = !scene.graph;
    for (const part of [scenes.panes, this.zoom, this.distance])
      part.element.hidden = Boolean(scene.graph);
    this.transport.setRun(runs.length === 1 ? runs[0] : null);
    [...this.tabs.children].forEach((tab, other) => {
      tab.setAttribute("aria-pressed", String(other === index));
    });
    if (scene.graph) return;
    useCostsOf(element, runs);
    const unlisted = picture ? ["current", "seeds", "costs"] : scene.hide;
    this.legend.show(runs, ["track", ...unlisted, ...(runs.length > 1 ? ["change"] : [])]);
    this.legend.rename("exact", picture?.layers?.includes("inexact") === false && "Match");
    this.legend.rename(
      "expanded",
      picture && runs.every(({ records }) => !records.queue) && "Computed",
    );
    this.legend.rename(
      "chain",
      runs.some(({ heuristic }) => heuristic === "sh") && "Match that counts",
    );
    this.distance.show(runs[0]);
  }

  /**
   * Bring the panels up to date with the step and the selection.
   * @param {any[]} panes
   * @param {any[]} answers for each pane, what is known about the selected state
   */
  refresh(panes, answers) {
    const { scenes } = this;
    const { scene, cursor, picture } = scenes;
    const single = panes.length === 1;
    const explains = answers.some(Boolean) && (!picture || scenes.inspector.isDetailed);
    const narrates = !picture || picture.tool === "step";
    this.element.classList.toggle("asking", scenes.isAsking);
    this.card.element.hidden = !single || explains || !narrates;
    this.card.text.dataset.testid = single ? "sentence" : "";
    scenes.panes.story.hidden = panes.length < 2 || Boolean(picture);
    this.why.element.hidden = !single || !explains;
    this.legend.element.hidden = !panes.length || explains;
    this.workings.hidden = single || !explains;
    this.node.hidden = !scene.graph || !narrates;
    if (scene.graph) {
      const asked = scenes.isAsking && scenes.held?.question.asked.at.asksOfNode;
      scenes.graph.show(cursor.step, asked);
      fill(this.node, describeNode(scene.graph, scene.graph.nodes[cursor.step - 1]));
    } else if (single) {
      const [{ run }, { step, playing }] = [panes[0], cursor];
      this.card.show(run, step, playing);
      scenes.hands.follow(run, step, answers[0]);
      if (explains)
        this.why.show({ run, step, playing, selected: scenes.selected, answer: answers[0] });
    } else if (explains) {
      const table = (/** @type {any} */ answer, /** @type {number} */ at) =>
        el("div", {}, answer?.chain && working(panes[at].run, answer.chain));
      fill(this.workings, answers.map(table));
    }
  }
}

// The table of hits, and the plots of the chosen read.
import { saveFile } from "../../player/js/controls/downloads.js";
import { zoomControls } from "../../player/js/controls/zoom.js";
import { button, el, fill, setText } from "../../player/js/dom.js";
import { unpack } from "../../player/js/model/unpack.js";
import { plural, pretty } from "../../player/js/numbers.js";
import { CloseUp, NearVotes } from "./close-up.js";
import { describeHit } from "./hit-text.js";
import { HitTable } from "./hit-table.js";
import { Overview } from "./overview.js";

const KINDS = {
  exact: "The reference and the read have the same k-mer here",
  inexact: "Their k-mers differ by an edit, yet share a bucket",
};

const thinning = (stride) => (stride > 1 ? `, 1 in ${pretty(stride)} drawn` : "");

export class HitsView {
  shown = { exact: true, inexact: true };

  constructor(host, model) {
    this.model = model;
    this.plots = [new Overview(this.shown), new CloseUp(this.shown), new NearVotes()];
    const [overview, closeUp, votes] = this.plots;
    this.zoom = zoomControls(closeUp);
    this.table = new HitTable((row) => (model.row = row));
    this.summary = el("span.summary", { "data-testid": "placed" });
    this.download = button("Download PAF", "Every hit, in the format of astar-explorer find", async () => {
      const reply = await host.ask({ type: "paf" });
      if (reply !== null) saveFile("hits.paf", reply);
    });
    this.tools = el(".tools", {}, this.summary, this.download);
    this.explore = button("Open in Explore", "Align this part of the read to its place with A*", () => host.send({ type: "explore", row: model.row, serial: model.table.serial }));
    this.explore.classList.add("call");
    this.download.disabled = this.explore.disabled = true;
    this.name = el("h3");
    this.story = el(".story", { "data-testid": "story", "aria-live": "polite" });
    this.captions = [el("span.hint"), el("span.hint")];
    this.closeTitle = el("span", {}, "Around the hit");
    this.counts = Object.fromEntries(Object.keys(KINDS).map((kind) => [kind, el("span", { "data-testid": kind }, kind)]));
    const legend = el(".legend", { role: "group", "aria-label": "Legend" }, Object.keys(KINDS).map((kind) => this.#entry(kind)));
    this.figures = el(".figures", {},
      el("section.whole", {}, el("header", {}, el("h3", {}, "Collisions with the whole reference", this.captions[0]), legend), overview.element),
      el("section", {}, el("header", {}, el("h3", {}, this.closeTitle, this.captions[1]), this.zoom.element), closeUp.element),
      el("section", {}, el("header", {}, el("h3", {}, "Votes per diagonal")), votes.element));
    this.element = el(".split", {}, this.figures,
      el(".aside", {}, this.table.element, el(".card", {}, el("header", {}, this.name, this.explore), this.story)));
  }

  get keys() {
    return { ...this.zoom.keys, ArrowDown: () => this.table.move(1), ArrowUp: () => this.table.move(-1) };
  }

  setColours(colours) {
    for (const plot of this.plots) plot.setColours(colours);
  }

  showTable() {
    const { table } = this.model;
    if (!table?.rows) return;
    this.table.show(table);
    const right = table.rows.filter(({ truth }) => truth?.found).length;
    const hits = table.rows.filter(({ hit }) => hit).length;
    const truth = table.rows[0].truth && ` · ${pretty(right)} of ${plural(hits, "hit")} true`;
    fill(this.summary, el("b", {}, pretty(table.placed)), ` of ${plural(table.reads, "read")} placed`, truth);
    this.download.disabled = !table.placed;
    this.showRow();
  }

  showRow() {
    const { table, row: number, picture: content } = this.model;
    const row = table?.rows?.[number];
    if (!row) return;
    this.table.choose(number);
    setText(this.name, /^read/i.test(row.name) ? row.name : `Read ${row.name}`);
    this.explore.disabled = !row.hit;
    // The plots of the row before stay, faded, until this row's arrive.
    const current = content?.serial === table.serial && content.row === number;
    this.figures.setAttribute("aria-busy", !current);
    const picture = current && content.payload ? unpack(content.payload) : null;
    fill(this.story, describeHit(row, picture, current && content.problem));
    if (!current) return;
    for (const plot of this.plots) plot.show(picture, Boolean(row.hit));
    for (const [kind, count] of Object.entries(this.counts)) setText(count, picture ? `${pretty(picture[kind])} ${kind}` : kind);
    setText(this.closeTitle, row.hit ? "Around the hit" : "Around the best window");
    setText(this.captions[0], thinning(picture?.stride));
    setText(this.captions[1], picture?.focus ? `, strand ${picture.focus.strand.replace("-", "−")}${thinning(picture.focus.stride)}` : "");
  }

  #entry(kind) {
    const entry = el("button.entry", {
      type: "button", title: `${KINDS[kind]}. Click to switch.`, "aria-pressed": "true",
      onclick: () => {
        this.shown[kind] = !this.shown[kind];
        entry.setAttribute("aria-pressed", this.shown[kind]);
        for (const plot of this.plots) plot.redraw();
      },
    }, el(`span.swatch.${kind}-dot`), this.counts[kind]);
    return entry;
  }
}

// @ts-check
// The part of the address that only the browser knows: zoom, view, background, layers, cell,
// and what was done by hand.
import { BACKGROUNDS, PROJECTIONS } from "./controls/view.js";
import { GAP_NAMES } from "./model/costs.js";
import { TOOLS } from "./model/hands.js";

const NUMBERS = /^-?[\d.]+(,-?[\d.]+)*$/;

/**
 * Return the parameters of the address that the visitor came with. Only the first call gets them.
 */
function arrival() {
  const { dataset } = document.documentElement;
  const query = new URLSearchParams(dataset.arrival ?? location.search);
  dataset.arrival = "";
  return Object.fromEntries(query);
}

export class ViewInAddress {
  /** @type {string[]} */
  notices = [];
  /**
   * @type {Record<string, string | null> | null} the parameters to restore, or null once they are
   */
  #wanted = arrival();
  #reported = "";

  /** @param {any} page with a `viewport`, a `look`, the `usualLook`, and perhaps a cell `selected` */
  constructor(page) {
    this.page = page;
    page.viewport.watch(() => this.report());
  }

  /**
   * Return a parameter of the address that the visitor came with, or null once the view is
   * restored.
   * @param {string} name
   */
  asked(name) {
    return this.#wanted?.[name] ?? null;
  }

  /** The view as parameters of the address. Those that are at their default are null. */
  get parameters() {
    const { viewport, look, usualLook, selected, tabs, hands, panes, compared } = this.page;
    const { u, v } = viewport;
    const switches = (/** @type {any} */ { show, byOrder }) => ({ ...show, order: byOrder });
    const [now, usual] = [switches(look), switches(usualLook)];
    const turned = (/** @type {boolean} */ on) =>
      Object.keys(now).filter((part) => now[part] === on && usual[part] !== on);
    const zoom = [u.toValue(u.pixels / 2), v.toValue(v.pixels / 2), u.pixels / u.scale];
    if (viewport.flatness < 1) zoom.push(Math.max(viewport.flatness, 0.0001));
    const tab = tabs?.panels?.indexOf(tabs.active);
    return {
      projection:
        look.projection === this.#unnamedProjection(!viewport.fitted) ? null : look.projection,
      background: look.background === usualLook.background ? null : look.background,
      hide: turned(false).join() || null,
      show: turned(true).join() || null,
      zoom: viewport.fitted ? null : zoom.map((value) => Number(value.toFixed(4))).join(),
      cell: selected?.join() ?? null,
      tool: !hands || hands.tool === "drag" ? null : hands.tool,
      pruned: hands?.pruned.join("_") || null,
      chain: (hands?.tool === "chain" && hands.picked.join("_")) || null,
      enlarged:
        !panes || panes.enlarged === null || panes.difference ? null : String(panes.enlarged + 1),
      compared:
        compared && compared.join() !== "0,1" ? `${compared[0] + 1},${compared[1] + 1}` : null,
      tab:
        tab > 0 && tabs.list.querySelector("[role=tab]:not([hidden])") !== tabs.tabs[tab]
          ? String(tab + 1)
          : null,
    };
  }

  /**
   * Return the projection that an address means if it names none. Links to Compare from earlier
   * releases name none, and their zoom refers to the "grid" projection.
   * @param {boolean} zoomed
   */
  #unnamedProjection(zoomed) {
    return zoomed && this.page.projections ? "grid" : this.page.usualLook.projection;
  }

  report() {
    if (this.#wanted) return;
    const detail = this.parameters;
    if (this.#reported === JSON.stringify(detail)) return;
    this.#reported = JSON.stringify(detail);
    document.dispatchEvent(new CustomEvent("explorer:view", { detail }));
  }

  /**
   * Call this when Back or Forward has led to another run. The next `restore` then shows the run as
   * these parameters say.
   * @param {Record<string, string>} parameters
   */
  returnTo(parameters) {
    const { look, usualLook, tabs } = this.page;
    this.#wanted = parameters;
    Object.assign(look, usualLook, { show: Object.assign(look.show, usualLook.show) });
    tabs.open(tabs.panels[tabs.tabs.findIndex((/** @type {any} */ tab) => !tab.hidden)], true);
  }

  /**
   * Set the view as the address says. Call this once a run is shown. Later calls change nothing in
   * the view, unless `returnTo` comes first.
   * @param {Record<string, string | null>} [kept] parameters to use in place of the address
   */
  restore(kept) {
    const wanted = this.#wanted && (kept ?? this.#wanted);
    this.notices = [];
    if (!wanted) return;
    const { page } = this;
    const { look } = page;
    /**
     * Return a parameter's text if `sound` accepts it. If it does not, add a notice and return
     * null.
     * @type {(name: string, sound: (text: string) => unknown) => string | null}
     */
    const read = (name, sound) => {
      const text = wanted[name];
      if (!text || sound(text)) return text ?? null;
      this.notices.push(
        `Ignored ${name}=${text.slice(0, 30)} in the address: this page has no such ${name}.`,
      );
      return null;
    };
    /**
     * Read a parameter as a list of numbers, whose length must be one of `counts`.
     * @type {(name: string, ...counts: number[]) => number[] | undefined}
     */
    const numbers = (name, ...counts) => {
      const sound = (/** @type {string} */ text) =>
        NUMBERS.test(text) &&
        counts.includes(text.split(",").length) &&
        text.split(",").every((each) => Number.isFinite(Number(each)));
      return read(name, sound)?.split(",").map(Number);
    };

    if (page.choices) {
      look.projection =
        read("projection", (name) => Object.hasOwn(PROJECTIONS, name)) ?? look.projection;
      look.background =
        read("background", (name) => Object.hasOwn(BACKGROUNDS, name)) ?? look.background;
    }
    if (page.projections) {
      const unnamed = this.#unnamedProjection(Boolean(wanted.zoom));
      look.projection =
        read("projection", (name) => Object.hasOwn(page.projections, name)) ?? unnamed;
    }
    for (const name of ["hide", "show"]) {
      const known = (/** @type {string} */ parts) =>
        parts.split(",").every((part) => part === "order" || Object.hasOwn(look.show, part));
      for (const part of read(name, known)?.split(",") ?? []) {
        if (part === "order") look.byOrder = name === "show";
        else look.show[part] = name === "show";
      }
    }
    /** @type {(name: string, count: number) => number[] | undefined} */
    const paneIndices = (name, count) => {
      const found = numbers(name, count)?.map((number) => number - 1);
      const exist = () => found?.every((index) => page.panes?.panes[index]);
      return found && read(name, exist) ? found : undefined;
    };
    if (page.compared) page.compared = paneIndices("compared", 2) ?? page.compared;
    page.reframe?.();
    const [enlarged] = paneIndices("enlarged", 1) ?? [];
    if (enlarged !== undefined && !page.panes.difference) page.panes.enlarge(enlarged);
    const [cell, zoom, [tab] = []] = [
      numbers("cell", 2, 3),
      numbers("zoom", 3, 4),
      numbers("tab", 1),
    ];
    const { n, m, hasModes } = page.run ?? page.panes.panes[0]?.run ?? {};
    const within =
      cell?.every(Number.isInteger) && cell[0] >= 0 && cell[1] >= 0 && cell[0] <= n && cell[1] <= m;
    // A third number is the mode of a state inside a gap.
    const hasMode = cell?.length === 2 || (hasModes && GAP_NAMES[cell?.[2] ?? 0]);
    if (cell && read("cell", () => within && hasMode && page.select)) page.select(...cell);
    if (page.hands) this.#restoreHands(read);
    if (page.tabs?.tabs?.[tab - 1]?.hidden === false) page.tabs.open(page.tabs.panels[tab - 1]);
    if (zoom && zoom[2] > 0) this.#zoomTo(zoom);
    this.#wanted = null;
    page.refresh();
    this.report();
  }

  /** @param {(name: string, sound: (text: string) => unknown) => string | null} read */
  #restoreHands(read) {
    const { hands, selected, panes } = this.page;
    const run = this.page.run ?? panes.panes[0]?.run;
    const list = (/** @type {string} */ name, /** @type {RegExp} */ form) => [
      ...new Set(
        read(name, (text) => text.split("_").every((each) => form.test(each)))?.split("_"),
      ),
    ];
    hands.tool = read("tool", (tool) => TOOLS.includes(tool)) ?? "drag";
    hands.pruned = list("pruned", /^\d{1,9},\d{1,9}$/);
    hands.picked = list("chain", /^\d{1,9},\d{1,9},\d{1,9}$/);
    const lost = hands.fitTo(run);
    if (lost) this.notices.push(`Ignored part of the address: ${lost}`);
    if (hands.tool !== "drag" && !selected) this.page.select(0, 0);
  }

  /**
   * Zoom as the address says. The page changes size while it loads, so do it again at each new size,
   * until the visitor moves the view.
   * @param {number[]} zoom the u and v of the view's centre, its width in cells, and perhaps the
   *   viewport's `flatness`
   */
  #zoomTo([across, down, cells, flatness = 1]) {
    const { viewport } = this.page;
    const { u, v } = viewport;
    let [size, busy] = ["", false];
    const apply = () => {
      if (busy) return;
      if (size === `${u.pixels} ${v.pixels}`) return stop();
      [size, busy] = [`${u.pixels} ${v.pixels}`, true];
      viewport.fit();
      viewport.flatness = Math.min(flatness, 1);
      viewport.zoom(u.pixels / cells / u.scale);
      u.pin(across, u.pixels / 2);
      v.pin(down, v.pixels / 2);
      viewport.pan(0, 0);
      busy = false;
    };
    const stop = viewport.watch(apply);
    apply();
  }
}

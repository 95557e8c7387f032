// @ts-check
// The address holds the view. A new page or lesson is a new entry in the history; nothing else is.
import { settled, unitOf } from "../../player/js/dom.js";

const OF_THE_BROWSER = [
  "step",
  "projection",
  "background",
  "hide",
  "show",
  "zoom",
  "cell",
  "tab",
  "present",
];
const NARROW = 600; // pixels, below which the sidebar would cover the page

/** @param {URLSearchParams} query */
const placeOf = (query) => `${query.get("page") ?? "explore"} ${query.get("lesson")}`;

/**
 * Return a function that gives the present address.
 * @param {any} model
 */
export function followAddress(model) {
  const arrival = new URLSearchParams(location.search);
  // Kept for the first page, which may be made after the address has been rewritten.
  document.documentElement.dataset.arrival ??= location.search;
  /** @type {Record<string, unknown>} what the pages have reported */
  let view = Object.fromEntries(OF_THE_BROWSER.map((name) => [name, arrival.get(name)]));
  let server = model.address;
  let place = placeOf(new URLSearchParams(server));

  function address() {
    const query = new URLSearchParams(server);
    for (const [name, value] of Object.entries(view)) {
      if (value === null) query.delete(name);
      else query.set(name, String(value));
    }
    return `${location.origin}${location.pathname}?${query}`.replaceAll("%2C", ",");
  }
  const isCurrent = () => placeOf(new URLSearchParams(server)) === place;
  const replace = () => isCurrent() && history.replaceState(history.state, "", address());
  const update = settled(150, replace);
  /** @type {string | null} the entry that Back or Forward has gone to, until the server has followed */
  let returning = null;

  model.on("address", () => {
    const next = placeOf(new URLSearchParams(model.address));
    const moved = next !== placeOf(new URLSearchParams(server));
    if (moved && !returning) replace();
    if (moved) view = { present: view.present };
    server = model.address;
    if (moved && !returning) {
      place = next;
      history.pushState(null, "", address());
    }
    if (next === returning) returning = null;
    update();
  });
  addEventListener("popstate", () => {
    const query = new URLSearchParams(location.search);
    place = placeOf(query);
    returning = isCurrent() ? null : place;
    model.send_msg({ type: "return", address: Object.fromEntries(query) });
  });
  model.on("msg:custom", (/** @type {any} */ { reload }) => reload && location.reload());

  /** @type {(type: string, listener: (detail: any) => void) => void} */
  const on = (type, listener) =>
    document.addEventListener(`explorer:${type}`, (event) =>
      listener(/** @type {CustomEvent} */ (event).detail),
    );
  on("view", (detail) => [Object.assign(view, detail), update()]);
  on("step", (step) => [Object.assign(view, { step }), update()]);
  on("go", (detail) => model.send_msg({ type: "go", address: detail }));
  update();
  return address;
}

/** Tell the server how wide the sidebar should be, and whether it should start closed. @param {any} model */
export function reportScreen(model) {
  const probe = document.createElement("span");
  probe.style.fontSize = "calc(14 * var(--px, 1px))";
  document.body.append(probe);
  let told = JSON.stringify({ unit: 1, narrow: false });
  const report = () => {
    const screen = { unit: unitOf(probe), narrow: innerWidth < NARROW };
    if (JSON.stringify(screen) === told) return;
    told = JSON.stringify(screen);
    model.send_msg({ type: "screen", ...screen });
  };
  addEventListener("resize", settled(200, report));
  report();
}

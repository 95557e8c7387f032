// @ts-check
// Practice on the pairs that were published.
import { addSkipLink } from "../../app/js/skip-link.js";
import { button, el } from "../../player/js/dom.js";
import { inflate, mount } from "../../player/js/explore-offline.js";
import { Practice } from "../../player/js/practice.js";
import { load } from "./load.js";

const HEURISTICS = ["csh", "sh", "gcsh"];

/** @param {{sources: string[]}} settings */
export async function start({ sources }) {
  const query = new URLSearchParams(location.search);
  const among = (/** @type {string} */ name, /** @type {string[]} */ values) =>
    values.find((value) => value === query.get(name)) ?? values[0];
  const numbers = sources.map((_, index) => String(index + 1));
  const chosen = {
    practice: among("practice", ["next", "h", "prune"]),
    heuristic: among("heuristic", HEURISTICS),
    pair: among("pair", numbers),
  };
  const exercise = async () => (await load(sources[Number(chosen.pair) - 1]))[chosen.heuristic];
  const page = await mount(
    document.querySelector("main"),
    (await exercise()).run,
    /** @type {any} */ ({ step: 0 }),
  );
  const practice = new Practice(page, {
    choose: (topic) => show({ practice: topic }),
    fresh: () => show({ pair: numbers[Number(chosen.pair) % numbers.length] }),
  });
  const tabs = HEURISTICS.toSorted((one, other) => one.length - other.length).map((heuristic) =>
    button(heuristic.toUpperCase(), "Practise with this heuristic", () => show({ heuristic })),
  );
  const position = el("span.hint");
  practice.close.hidden = true;
  Object.assign(page, { practice });
  page.details.before(
    el(
      ".exercise",
      {},
      el(".segments", { role: "group", "aria-label": "Heuristic" }, tabs),
      position,
    ),
    practice.element,
  );

  /** @param {Partial<typeof chosen>} change */
  async function show(change) {
    const wanted = String(new URLSearchParams(Object.assign(chosen, change)));
    const { run, rounds } = await exercise();
    const [payload, round] = await Promise.all([
      inflate(run).arrayBuffer(),
      inflate(rounds).json(),
    ]);
    if (wanted !== String(new URLSearchParams(chosen))) return;
    history.replaceState(null, "", `?${wanted}`);
    for (const tab of tabs)
      tab.ariaPressed = String(tab.textContent === chosen.heuristic.toUpperCase());
    position.textContent = `Pair ${chosen.pair} of ${sources.length}`;
    page.load(payload, /** @type {any} */ ({ step: 0 }));
    practice.show(chosen.practice, round[chosen.practice]);
    page.element.classList.remove("preparing");
  }
  page.element.classList.add("preparing");
  addSkipLink();
  await show({});
}

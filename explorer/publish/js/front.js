// @ts-check
// The front page of the site: the opening race of the course, and each lesson's own picture.
import { isFinished } from "../../lessons/js/contents.js";
import { Scenes } from "../../lessons/js/scenes.js";
import { el } from "../../player/js/dom.js";
import { inflate } from "../../player/js/explore-offline.js";
import { applyTheme } from "../../player/js/theme.js";

/** @typedef {{scene: any, picture: any}} Figure */

/** @param {{race: Figure, covers: Record<string, Figure>, runs: Record<string, string>}} front */
export function start({ race, covers, runs }) {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const host = { ask: (/** @type {{key: string}} */ { key }) => inflate(runs[key]).arrayBuffer() };

  /**
   * @param {Element} slot
   * @param {Figure} figure
   */
  function show(slot, { scene, picture }) {
    const scenes = new Scenes(host);
    const element = el(".player", {}, scenes.view.element);
    const paint = () => {
      scenes.colours = applyTheme(element, dark.matches);
      scenes.refresh();
    };
    // Let the mouse wheel scroll the page, which goes on below, instead of zooming the picture.
    element.addEventListener(
      "wheel",
      (/** @type {Event} */ event) => event.stopPropagation(),
      true,
    );
    dark.addEventListener("change", paint);
    paint();
    slot.append(element);
    scenes.load([scene]);
    scenes.go({ ...picture, scene: 0 });
  }

  show(/** @type {Element} */ (document.querySelector(".opening")), race);
  for (const card of /** @type {NodeListOf<HTMLElement>} */ (
    document.querySelectorAll("[data-lesson]")
  )) {
    const key = String(card.dataset.lesson);
    const { scene, picture } = covers[key];
    show(card.children[0], { scene, picture: { ...picture, bare: true } });
    if (isFinished(key))
      card.append(el("span.tick", { role: "img", "aria-label": "finished" }, "✓"));
  }
}

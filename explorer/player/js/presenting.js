// @ts-check
// Presenting: a page takes the whole screen, in large type. presenting.css lays it out.
import { button, iconButton } from "./dom.js";

const COVER = {
  position: "fixed",
  inset: "0",
  width: "100vw",
  height: "100dvh",
  "max-width": "none",
  "max-height": "none",
  margin: "0",
  padding: "0",
  border: "0",
  "--px": "max(1px, min(100vw / 1024, 100dvh / 630))",
};
// Whether we are presenting is noted on the document, so that it holds on the next page or lesson.
const root = document.documentElement;

/**
 * Return the element that gives a page its size.
 * @param {HTMLElement} element
 */
function containerOf(element) {
  const scope = element.getRootNode();
  return /** @type {HTMLElement} */ (
    scope instanceof ShadowRoot ? scope.host : element.parentElement
  );
}

/**
 * @param {HTMLElement} element a page
 * @param {(on: boolean) => void} onChange
 * @param {() => void} onStart called when the user starts presenting, but not when a link or the
 *   previous page has switched it on
 */
export function addPresenting(element, onChange, onStart = () => {}) {
  let usualStyle = "";
  // Browsers allow full screen only after a key or a click. If they refuse, we still fill the window.
  const fillScreen = () => document.fullscreenElement || root.requestFullscreen?.().catch(() => {});

  /** @param {boolean} on */
  function set(on) {
    const container = containerOf(element);
    if (on === presenting.on || !container) return;
    presenting.on = on;
    root.dataset.presenting = on ? "1" : "";
    element.classList.toggle("presenting", on);
    if (on) usualStyle = container.style.cssText;
    else container.style.cssText = usualStyle;
    for (const [name, value] of on ? Object.entries(COVER) : [])
      container.style.setProperty(name, value, "important");
    // As a popover, the container lies over the header and the sidebar, whichever element contains it.
    container.popover = on ? "manual" : null;
    if (on) container.showPopover();
    if (on) element.focus();
    else if (document.fullscreenElement) document.exitFullscreen();
    document.dispatchEvent(
      new CustomEvent("explorer:view", { detail: { present: on ? 1 : null } }),
    );
    onChange(on);
  }

  function start() {
    set(true);
    fillScreen();
    onStart();
  }

  function followScreen() {
    if (!element.isConnected) return document.removeEventListener("fullscreenchange", followScreen);
    if (!document.fullscreenElement) return set(false);
    // The element that went full screen now covers the popover, so show the popover again.
    const container = containerOf(element);
    if (!presenting.on) return;
    container.hidePopover();
    container.showPopover();
    element.focus();
  }

  const presenting = {
    on: false,
    /** Whether presenting is on, or will be as soon as the page is on the screen. */
    get wanted() {
      return Boolean(root.dataset.presenting);
    },
    button: button(
      "Present",
      "Fill the screen, in large type (L). PageDown goes to the next moment",
      start,
      "plain.present",
    ),
    get keys() {
      return this.on ? { l: () => set(false), Escape: () => set(false) } : { l: start };
    },
  };
  const stop = iconButton("Stop presenting", "close", "Back to the page (Esc)", () => set(false));
  stop.classList.add("stop-presenting");
  element.append(stop);
  element.addEventListener(
    "keydown",
    ({ key }) => presenting.on && key.startsWith("Page") && fillScreen(),
    true,
  );
  document.addEventListener("fullscreenchange", followScreen);

  root.dataset.presenting ??=
    new URLSearchParams(location.search).get("present") === "1" ? "1" : "";
  const whenShown = new ResizeObserver(() => {
    if (!element.isConnected) return;
    whenShown.disconnect();
    if (root.dataset.presenting) requestAnimationFrame(() => set(true));
  });
  whenShown.observe(element);
  return presenting;
}

import { el, iconButton } from "../dom.js";

/** Buttons and keys for a viewport. */
export function zoomControls(viewport) {
  const [closer, farther, fit] = [() => viewport.zoom(1.6), () => viewport.zoom(1 / 1.6), () => viewport.fit()];
  const zoomIn = iconButton("Zoom in", "plus", "Zoom in (+, or scroll); drag to pan", closer);
  const waysBack = [iconButton("Zoom out", "minus", "Zoom out (−)", farther), iconButton("Fit", "fit", "Show the whole grid (F)", fit)];
  const element = el(".buttons", { role: "group", "aria-label": "Zoom" }, zoomIn, waysBack);
  // With the whole grid in view these two would do nothing. They keep their room, so that no button moves.
  const offer = () => {
    if (viewport.fitted && waysBack.some((each) => each.matches(":focus"))) zoomIn.focus();
    for (const each of waysBack) each.style.visibility = viewport.fitted ? "hidden" : "";
  };
  // Find's close-up has no whole to fit, and cannot be watched.
  viewport.watch?.(offer);
  offer();
  const pan = (across, down) => () => viewport.pan(80 * across, 80 * down);
  const keys = { "+": closer, "=": closer, "-": farther, f: fit, w: pan(0, 1), a: pan(1, 0), s: pan(0, -1), d: pan(-1, 0) };
  return { element, keys };
}

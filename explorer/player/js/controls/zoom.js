import { el, iconButton } from "../dom.js";

/** Buttons and keys for a viewport. */
export function zoomControls(viewport) {
  const [closer, farther, fit] = [() => viewport.zoom(1.6), () => viewport.zoom(1 / 1.6), () => viewport.fit()];
  const element = el(".buttons", { role: "group", "aria-label": "Zoom" },
    iconButton("Zoom in", "plus", "Zoom in (+, or scroll); drag to pan", closer),
    iconButton("Zoom out", "minus", "Zoom out (−)", farther),
    iconButton("Fit", "fit", "Show the whole grid (F)", fit));
  const pan = (across, down) => () => viewport.pan(80 * across, 80 * down);
  const keys = { "+": closer, "=": closer, "-": farther, f: fit, w: pan(0, 1), a: pan(1, 0), s: pan(0, -1), d: pan(-1, 0) };
  return { element, keys };
}

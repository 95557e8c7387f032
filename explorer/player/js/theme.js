// PALETTE is assets/styles/palette.json, put in scope by bundle.py.
import { clamp } from "./numbers.js";

export const GEOMETRY = PALETTE.geometry;
export const FONT = 'Roboto, system-ui, "Segoe UI", Arial, sans-serif';
export const MONO = 'ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace';

/** A size from the geometry: a share of the cell, within bounds in pixels. */
export const scaled = ([share, least, most], cell) => clamp(share * cell, least, most);

/** Set the colours as CSS variables on `root`, and return them. */
export function applyTheme(root, dark) {
  const colours = PALETTE[dark ? "dark" : "light"];
  for (const [name, value] of Object.entries(colours)) root.style.setProperty(`--${name}`, value);
  root.style.setProperty("--order", PALETTE.order.join(", "));
  root.style.colorScheme = dark ? "dark" : "light";
  return colours;
}

/** A colour as one word of an ImageData. */
export function pixel(hex) {
  const rgb = parseInt(hex.slice(1), 16);
  return (0xff000000 | ((rgb & 0xff) << 16) | (rgb & 0xff00) | (rgb >> 16)) >>> 0;
}

export function blend(from, to, share) {
  const channel = (shift) => {
    const start = (from >> shift) & 0xff;
    return Math.round(start + (((to >> shift) & 0xff) - start) * share) << shift;
  };
  return (0xff000000 | channel(0) | channel(8) | channel(16)) >>> 0;
}

export const css = (word) => `rgb(${word & 0xff} ${(word >> 8) & 0xff} ${(word >> 16) & 0xff})`;

/** 256 pixels that run evenly through these colours. */
export function ramp(...hexes) {
  const stops = hexes.map(pixel);
  return Uint32Array.from({ length: 256 }, (_, index) => {
    const position = (index / 255) * (stops.length - 1);
    const stop = Math.min(Math.floor(position), stops.length - 2);
    return blend(stops[stop], stops[stop + 1], position - stop);
  });
}

export const ORDER = ramp(...PALETTE.order);

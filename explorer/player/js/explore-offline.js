// The Explore page without a server: in an exported file, or in a notebook.
import { listenForKeys } from "./controls/keyboard.js";
import { explainTerms } from "./terms.js";
import { applyTheme } from "./theme.js";
import { ExplorePage } from "./explore.js";

export function inflate(packed) {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
}

/** `packed` is a payload, gzipped and in base 64. Unless `alwaysDark`, the theme is the reader's. */
export async function mount(parent, packed, { step, alwaysDark, byOrder }) {
  const page = new ExplorePage(null);
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const paint = () => page.setColours(applyTheme(page.element, alwaysDark || dark.matches));
  dark.addEventListener("change", paint);
  paint();
  page.look.byOrder = byOrder;
  page.load(await inflate(packed).arrayBuffer(), { step });
  page.status.showNotices(page.notices);
  explainTerms(page.element);
  listenForKeys(page.element, () => page.keys);
  parent.append(page.element);
  return page;
}

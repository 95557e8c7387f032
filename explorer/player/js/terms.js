// @ts-check
// Marks the glossary's terms in text, and shows a term's definition when the reader points at it.
import GLOSSARY from "../glossary.json" with { type: "json" };
import { el, fill } from "./dom.js";

/**
 * A term has an `affine` text if its usual one holds only at unit costs.
 * @type {Record<string, {term: string, forms: string, text: string, affine?: string}>}
 */
export const TERMS = GLOSSARY;

// Longer terms are tried first, so that "inexact match" is not taken for "match".
const KEYS = Object.keys(TERMS)
  .filter((key) => TERMS[key].forms)
  .sort((one, other) => TERMS[other].forms.length - TERMS[one].forms.length);
const FORMS = KEYS.map((key) => `(${TERMS[key].forms})`).join("|");
const ANY_TERM = new RegExp(`(?<![\\w*'’-])(?:${FORMS})(?![\\w*])`, "gi");

/**
 * @param {string} key
 * @param {...(string | Node)} content
 * @returns {HTMLElement}
 */
export function term(key, ...content) {
  return defineTerm(el("dfn", { "data-term": key }, content));
}

/**
 * Make an element with a `data-term` focusable, and give screen readers the term's definition.
 * @param {HTMLElement} element
 */
export function defineTerm(element) {
  return Object.assign(element, {
    tabIndex: 0,
    ariaDescription: TERMS[element.dataset.term ?? ""].text,
  });
}

/**
 * Let the terms inside an element be explained for the costs of these runs.
 * @param {HTMLElement} element
 * @param {any[]} runs
 */
export function useCostsOf(element, runs) {
  element.toggleAttribute(
    "data-affine",
    runs.some((run) => run.affine),
  );
}

/**
 * Return the text with the first use of each term marked.
 * @param {string} text
 * @param {Set<string>} [seen] the terms that are marked already
 */
export function withTerms(text, seen = new Set()) {
  const parts = [];
  let done = 0;
  for (const found of text.matchAll(ANY_TERM)) {
    const key = KEYS[found.slice(1).findIndex(Boolean)];
    // A single capital such as G is a letter of a sequence, and not the term g.
    if (seen.has(key) || /^[A-Z]$/.test(found[0])) continue;
    seen.add(key);
    parts.push(text.slice(done, found.index), term(key, found[0]));
    done = found.index + found[0].length;
  }
  return [...parts, text.slice(done)];
}

/**
 * Mark the terms in a paragraph, except in its buttons.
 * @param {Element} paragraph
 */
export function markTerms(paragraph, seen = new Set()) {
  for (const node of [...paragraph.childNodes]) {
    if (node instanceof Text) node.replaceWith(...withTerms(node.data, seen));
    else if (node instanceof Element && !node.matches("button, a, code")) markTerms(node, seen);
  }
}

/**
 * Explain each `data-term` in `root` while it is pointed at, tapped or focused.
 * @param {HTMLElement} root
 */
export function explainTerms(root) {
  const box = el(".definition", { popover: "manual", "data-testid": "definition" });
  let timer = 0;
  root.append(box);

  /** @param {Event} event */
  const sourceOf = (event) => /** @type {HTMLElement} */ (event.target).closest?.("[data-term]");

  /** @param {Element | null} source */
  function show(source) {
    clearTimeout(timer);
    if (!box.isConnected) return;
    box.togglePopover(Boolean(source?.isConnected));
    if (!(source instanceof HTMLElement)) return;
    const { term: name, text, affine = text } = TERMS[source.dataset.term ?? ""];
    source.ariaDescription = source.closest("[data-affine]") ? affine : text;
    fill(box, el("b", {}, name), source.ariaDescription);
    const { left, top, bottom } = source.getBoundingClientRect();
    const below = bottom + 6 + box.offsetHeight < innerHeight;
    box.style.left = `${Math.max(Math.min(left, innerWidth - box.offsetWidth - 8), 8)}px`;
    box.style.top = `${below ? bottom + 6 : top - 6 - box.offsetHeight}px`;
  }

  for (const type of ["click", "focusin"]) {
    root.addEventListener(type, (event) => show(sourceOf(event)));
  }
  root.addEventListener("pointerover", (event) => {
    if (event.pointerType !== "mouse") return;
    const source = sourceOf(event);
    clearTimeout(timer);
    timer = setTimeout(() => show(source), source ? 350 : 150);
  });
  root.addEventListener("keydown", (event) => event.key === "Tab" || show(null), true);
  root.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && show(null));
  root.addEventListener("focusout", () => show(null));
  root.addEventListener("wheel", () => show(null), { passive: true });
}

const TYPING = "input:not([type=checkbox]), textarea, select, [contenteditable=true], [role=combobox], [role=listbox], [role=slider], [role=menu], [role=tab], [role=dialog]";
const PRESSED_BY_SPACE = "button, a, summary, input, [role=button]";

// Kept on the document, since it outlasts a page and the pages share no module.
function notePointing({ type, key }) {
  if (type === "pointerdown" || key === "Tab") document.documentElement.toggleAttribute("data-pointing", key !== "Tab");
}

// The players on the page. Keys go to the first, which is the one last used.
const players = (document[Symbol.for("explorer players")] ??= []);

/**
 * Run `keys()[key]` for keys pressed anywhere that has no use for them itself.
 * An arrow with Shift is named "Shift+ArrowLeft". Return a function that stops listening.
 */
export function listenForKeys(element, keys) {
  const leave = () => players.includes(element) && players.splice(players.indexOf(element), 1);
  const claim = () => leave() && players.unshift(element);
  players.push(element);
  for (const type of ["pointerdown", "focusin"]) element.addEventListener(type, claim);
  // Focusable, so that after a click in it a key gets here before it gets to a notebook.
  element.tabIndex = -1;
  const listener = (event) => {
    if (players.find((player) => player.checkVisibility()) !== element) return;
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    const inside = (selector) => event.composedPath().some((node) => node.matches?.(selector));
    if (inside(".jp-Notebook") && !event.composedPath().includes(element)) return;
    const ours = inside("[data-passes-keys]") || (event.key.startsWith("Page") && inside(".presenting"));
    // A button that has the focus only because it was clicked leaves Space to the player.
    const clicked = "pointing" in document.documentElement.dataset && inside("button");
    if (!ours && (inside(TYPING) || (((event.key === " " && !clicked) || event.key === "Enter") && inside(PRESSED_BY_SPACE)))) return;
    const action = keys()[event.shiftKey && event.key.startsWith("Arrow") ? `Shift+${event.key}` : event.key];
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  };
  for (const scope of [element, document]) scope.addEventListener("keydown", listener);
  document.addEventListener("pointerdown", notePointing);
  document.addEventListener("keydown", notePointing, true);
  return () => {
    leave();
    document.removeEventListener("keydown", listener);
  };
}

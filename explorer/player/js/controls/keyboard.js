const TYPING = "input:not([type=checkbox]), textarea, select, [role=combobox], [role=listbox], [role=slider], [role=menu], [role=tab], [role=dialog]";
const PRESSED_BY_SPACE = "button, a, summary, input, [role=button]";

// Kept on the document, since it outlasts a page and the pages share no module.
function notePointing({ type, key }) {
  if (type === "pointerdown" || key === "Tab") document.documentElement.toggleAttribute("data-pointing", key !== "Tab");
}

/**
 * Run `keys()[key]` for keys pressed anywhere that has no use for them itself.
 * An arrow with Shift is named "Shift+ArrowLeft". Return a function that stops listening.
 */
export function listenForKeys(scope, keys) {
  const listener = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    const inside = (selector) => event.composedPath().some((node) => node.matches?.(selector));
    const ours = inside("[data-passes-keys]");
    // A button that has the focus only because it was clicked leaves Space to the player.
    const clicked = "pointing" in document.documentElement.dataset && inside("button");
    if (!ours && (inside(TYPING) || (event.key === " " && !clicked && inside(PRESSED_BY_SPACE)))) return;
    const action = keys()[event.shiftKey && event.key.startsWith("Arrow") ? `Shift+${event.key}` : event.key];
    if (!action) return;
    event.preventDefault();
    action();
  };
  scope.addEventListener("keydown", listener);
  document.addEventListener("pointerdown", notePointing);
  document.addEventListener("keydown", notePointing);
  return () => scope.removeEventListener("keydown", listener);
}

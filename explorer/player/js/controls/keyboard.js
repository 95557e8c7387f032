const TYPING = "input:not([type=checkbox]), textarea, select, [role=combobox], [role=listbox], [role=slider], [role=menu], [role=tab], [role=dialog]";
const PRESSED_BY_SPACE = "button, a, summary, input, [role=button]";

/**
 * Run `keys()[key]` for keys pressed anywhere that has no use for them itself.
 * An arrow with Shift is named "Shift+ArrowLeft". Return a function that stops listening.
 */
export function listenForKeys(scope, keys) {
  const listener = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return;
    const inside = (selector) => event.composedPath().some((node) => node.matches?.(selector));
    const ours = inside("[data-passes-keys]");
    if (!ours && (inside(TYPING) || (event.key === " " && inside(PRESSED_BY_SPACE)))) return;
    const action = keys()[event.shiftKey && event.key.startsWith("Arrow") ? `Shift+${event.key}` : event.key];
    if (!action) return;
    event.preventDefault();
    action();
  };
  scope.addEventListener("keydown", listener);
  return () => scope.removeEventListener("keydown", listener);
}

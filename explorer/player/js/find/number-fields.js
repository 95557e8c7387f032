/**
 * After Enter, Material's number field believes that it has lost the focus, and so drops the next
 * value typed into it. Focusing it afresh mends that. Return a function that stops doing so.
 */
export function keepNumberFieldsListening() {
  const listener = (event) => {
    const [field] = event.composedPath();
    if (event.key !== "Enter" || !field.matches?.(".MuiInputBase-inputAdornedStart, .MuiInputBase-adornedStart > input")) return;
    field.blur();
    setTimeout(() => field.focus());
  };
  document.addEventListener("keydown", listener);
  return () => document.removeEventListener("keydown", listener);
}

// The views of explorer/app/fields.py.
import { el, fill } from "../dom.js";

export function renderSelect({ model }) {
  const menu = el("select", { onchange: () => (model.position = menu.selectedIndex) });
  return field(model, menu, ["texts", "position"], () => {
    fill(menu, model.texts.map((text) => el("option", {}, text)));
    menu.selectedIndex = model.position;
  });
}

export function renderNumber({ model }) {
  const onchange = () => (model.value = Number.isFinite(input.valueAsNumber) ? input.valueAsNumber : null);
  const input = el("input", { type: "number", step: model.step, onchange });
  return field(model, input, ["value"], () => (input.value = model.value ?? ""));
}

/** Put a label and a message around a control, and call `update` when one of `names` changes. */
function field(model, control, names, update) {
  const help = el("p");
  const describe = () => {
    control.disabled = model.disabled;
    control.setAttribute("aria-label", model.label);
    control.setAttribute("aria-description", model.description);
    control.setAttribute("aria-invalid", model.error_state);
    Object.assign(help, { textContent: model.helper_text, className: model.error_state ? "failed" : "" });
  };
  model.on(names, update);
  model.on(["disabled", "helper_text", "error_state"], describe);
  update();
  describe();
  return el("div.field", {}, el("label", { title: model.description }, el("span", {}, model.label), control), help);
}

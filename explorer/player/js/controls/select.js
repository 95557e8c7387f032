// The view of explorer/app/select.py.
import { el, fill } from "../dom.js";

export function render({ model }) {
  const menu = el("select", { "aria-label": model.label, onchange: () => (model.position = menu.selectedIndex) });
  const field = el("label", { title: model.description }, el("span", {}, model.label), menu);
  const help = el("p");
  const show = () => {
    fill(menu, model.texts.map((text) => el("option", {}, text)));
    Object.assign(menu, { selectedIndex: model.position, disabled: model.disabled });
    menu.setAttribute("aria-description", model.description);
    menu.setAttribute("aria-invalid", model.error_state);
    Object.assign(help, { textContent: model.helper_text, className: model.error_state ? "failed" : "" });
  };
  model.on(["texts", "position", "disabled", "helper_text", "error_state"], show);
  show();
  return el("div.field", {}, field, help);
}

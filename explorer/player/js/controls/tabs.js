import { el } from "../dom.js";

/** Tabs over panels {name, hint, element}. */
export class Tabs {
  constructor(label, panels, onChange) {
    this.panels = panels;
    this.onChange = onChange;
    this.tabs = panels.map((panel) => el("button", { type: "button", role: "tab", title: panel.hint, onclick: (event) => {
      this.open(panel);
      // After a click the arrows should go on stepping through the run, not through the tabs.
      if (event.detail) event.currentTarget.blur();
    } }, panel.name));
    for (const panel of panels) {
      panel.element.classList.add("panel");
      panel.element.setAttribute("role", "tabpanel");
      panel.element.setAttribute("aria-label", panel.name);
    }
    this.list = el(".tabs", { role: "tablist", "aria-label": label, onkeydown: (event) => this.#arrow(event) }, this.tabs);
    this.open(panels[0], true);
  }

  open(active, quietly = false) {
    this.active = active;
    this.panels.forEach((panel, index) => {
      panel.element.hidden = panel !== active;
      this.tabs[index].setAttribute("aria-selected", panel === active);
      this.tabs[index].tabIndex = panel === active ? 0 : -1;
    });
    if (!quietly) this.onChange();
  }

  /** Keep only the panels that pass the test. */
  offer(test) {
    this.panels.forEach((panel, index) => (this.tabs[index].hidden = !test(panel)));
    if (!test(this.active)) this.open(this.panels.find(test), true);
  }

  rename(panel, name) {
    this.tabs[this.panels.indexOf(panel)].textContent = name;
    panel.element.setAttribute("aria-label", name);
  }

  #arrow(event) {
    const direction = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (!direction) return;
    const offered = this.panels.filter((_, index) => !this.tabs[index].hidden);
    this.open(offered.at((offered.indexOf(this.active) + direction) % offered.length));
    this.tabs[this.panels.indexOf(this.active)].focus();
  }
}

// Progress with Cancel, and notices.
import { button, el, fill, iconButton, setText } from "../dom.js";
import { pretty } from "../numbers.js";

export class Status {
  #dismissed = new Set();

  constructor(onCancel) {
    this.stage = el("span");
    this.bar = el("progress", { max: 1, "aria-label": "Progress" });
    this.busy = el(".busy", { hidden: true, role: "status" }, this.stage, this.bar, button("Cancel", "Stop this search", onCancel));
    this.notices = el(".notices", { role: "alert" });
  }

  /** `progress` is null when nothing is running. */
  showProgress(progress) {
    this.busy.hidden = !progress;
    if (!progress) return;
    setText(this.stage, progress.states ? `${progress.stage}: ${pretty(progress.states)} states` : progress.stage);
    if (progress.fraction > 0) this.bar.value = progress.fraction;
    else this.bar.removeAttribute("value");
  }

  showNotices(texts) {
    this.#dismissed = new Set(texts.filter((text) => this.#dismissed.has(text)));
    const dismiss = (text) => () => this.#dismissed.add(text) && this.showNotices(texts);
    const shown = [...new Set(texts)].filter((text) => !this.#dismissed.has(text));
    fill(this.notices, shown.map((text) => el(".notice", {}, el("span", {}, text), iconButton("Dismiss", "close", "Hide this notice", dismiss(text)))));
  }
}

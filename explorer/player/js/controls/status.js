// Progress with Cancel, and notices.
import { button, el, fill, iconButton, setText } from "../dom.js";
import { pretty } from "../numbers.js";

const RAISING = /: raise this limit with (--[\w-]+) \(in Python, .*?\)\)/;

/**
 * The engine tells how to raise a limit, which is not in a visitor's hands. A run that has a replay needs no
 * such advice. A refusal keeps the flag, for the visitor to pass on to whoever runs the server.
 */
const forVisitors = (text) => text.replace(RAISING, /gave up|its budget/.test(text) ? "" : ": the server's $1 raises this limit");

export class Status {
  onRetry = null;
  #summary = null;
  #replaced = [];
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

  /** From the next `showNotices` on, this element stands first, in place of the `replaced` texts. */
  setSummary(element, replaced) {
    [this.#summary, this.#replaced] = [element, replaced];
  }

  showNotices(texts) {
    texts = texts.filter((text) => !this.#replaced.includes(text));
    this.#dismissed = new Set(texts.filter((text) => this.#dismissed.has(text)));
    const dismiss = (text) => () => this.#dismissed.add(text) && this.showNotices(texts);
    const retry = (text) => this.onRetry && text.startsWith("Cancelled") && button("Run again", "Start that search once more", this.onRetry);
    const shown = [...new Set(texts)].filter((text) => !this.#dismissed.has(text));
    fill(this.notices, this.#summary, shown.map((text) => el(".notice", {}, el("span", {}, forVisitors(text)), retry(text), iconButton("Dismiss", "close", "Hide this notice", dismiss(text)))));
  }
}

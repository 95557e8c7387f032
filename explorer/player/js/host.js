// Joins a page to its Panel component: messages, theme, progress, notices, keys and the address.
import { listenForKeys } from "./controls/keyboard.js";
import { explainTerms } from "./terms.js";
import { applyTheme } from "./theme.js";

/** Create a page with `makePage(host)`, keep it in step with the model, and return it. */
export function connect(model, makePage) {
  const waiting = new Map();
  let asked = 0;
  const host = {
    send: (message) => {
      model.send_msg(message);
      document.dispatchEvent(new CustomEvent("explorer:change"));
    },
    ask: (question) => new Promise((resolve) => {
      waiting.set(++asked, resolve);
      model.send_msg({ ...question, id: asked });
    }),
  };
  const page = makePage(host);
  model.on("msg:custom", ({ id, reply }) => {
    waiting.get(id)?.(reply);
    waiting.delete(id);
  });

  page.follows = (name, update) => {
    model.on(name, () => update(model[name]));
    update(model[name]);
  };
  if (model.retries) page.status.onRetry = () => model.send_msg({ type: "retry" });
  page.showNotices = () => page.status.showNotices([...model._notices, ...(page.notices ?? []), ...(page.moreNotices ?? [])]);
  page.follows("dark", (dark) => page.setColours(applyTheme(page.element, dark)));
  if (model.progress !== undefined) page.follows("progress", (progress) => page.status.showProgress(progress));
  page.follows("_notices", page.showNotices);
  page.cursor?.watch(() => document.dispatchEvent(new CustomEvent("explorer:step", { detail: page.cursor.step })));

  const outdate = ({ detail }) => {
    page.element.classList.toggle("outdated", detail.stale);
    page.distance?.outdate(detail.stale);
    host.lost = detail.lost;
  };
  document.addEventListener("explorer:stale", outdate);

  explainTerms(page.element);
  const stopListening = listenForKeys(page.element, () => page.keys);
  model.on("remove", () => {
    stopListening();
    document.removeEventListener("explorer:stale", outdate);
    page.cursor?.pause();
  });
  return page;
}

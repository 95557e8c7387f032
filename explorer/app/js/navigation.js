// The header: the pages, Copy link, and the address that holds the view.
import { button, el, settled } from "../../player/js/dom.js";
import { followAddress, reportScreen } from "./address.js";
import { keepPair, watchConnection } from "./connection.js";
import { addSkipLink } from "./skip-link.js";

const HAVE_HEADINGS = ["lessons", "experiments"];

/**
 * Bokeh takes the models that the server has just added for new ones of its own, and sends them back
 * whole with the next message. That can fail, and the message is then lost. The server has them all.
 */
function stopEchoes(bokeh) {
  const apply = bokeh.apply_json_patch;
  bokeh.apply_json_patch = (...patch) => {
    const own = new Set(bokeh._new_models);
    apply.apply(bokeh, patch);
    bokeh._new_models = own;
  };
}

export function render({ model }) {
  Bokeh.documents.forEach(stopEchoes);
  const address = followAddress(model);
  reportScreen(model);
  addSkipLink();

  const links = model.pages.map(([page, hint]) => {
    const onclick = () => {
      model.page = page;
      document.dispatchEvent(new CustomEvent("explorer:change"));
    };
    return el("button.page", { type: "button", title: hint, "data-page": page, onclick }, page[0].toUpperCase() + page.slice(1));
  });
  const heading = el("h1");
  const mark = () => {
    links.forEach((link) => link.setAttribute("aria-current", link.dataset.page === model.page && "page"));
    const { textContent: name, title: hint } = links.find((link) => link.dataset.page === model.page);
    heading.textContent = `${name}: ${hint[0].toLowerCase()}${hint.slice(1)}`;
    heading.hidden = HAVE_HEADINGS.includes(model.page);
    document.title = `${name} · A* explorer`;
  };
  model.on("page", () => {
    mark();
  });
  mark();

  const message = el("span.message", { role: "status" });
  const clear = settled(6000, () => message.replaceChildren());
  const copyLink = async () => {
    if (model.linkable) {
      message.replaceChildren((await copy(address())) ? "Link copied" : "Copy it from the address bar");
      return clear();
    }
    const save = () => document.dispatchEvent(new CustomEvent("explorer:save"));
    const offer = model.page === "explore" ? button("Download the saved run", "It opens here again, with every step", save, "offer") : "";
    message.replaceChildren(model.page === "explore" ? "This pair is too long for a link. " : "A link cannot hold these sequences.", offer);
  };
  model.on(["linkable", "page"], () => message.replaceChildren());
  keepPair(model);
  return el("nav", { "aria-label": "Pages" }, watchConnection(model, Bokeh.documents[0], address), links, heading, message, el("button.copy", { type: "button", title: "Copy an address that restores this whole view", onclick: copyLink }, el("span", {}, "Copy link")));
}

async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // Pages served over plain HTTP, as to a class, have no clipboard API.
    const field = document.body.appendChild(el("textarea", {}, text));
    field.select();
    const copied = document.execCommand("copy");
    field.remove();
    return copied;
  }
}

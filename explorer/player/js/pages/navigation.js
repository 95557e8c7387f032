// The header: the pages, Copy link, and the address that holds the view.
import { button, el, settled } from "../dom.js";

export function render({ model }) {
  let step = new URLSearchParams(location.search).get("step");
  const address = () => {
    const query = new URLSearchParams(model.address);
    if (step !== null && model.linkable) query.set("step", step);
    return `${location.origin}${location.pathname}?${query}`;
  };
  // Replaced, not pushed: stepping should not fill the history.
  const update = settled(150, () => history.replaceState(history.state, "", address()));
  const onStep = (event) => {
    step = event.detail;
    update();
  };
  document.addEventListener("explorer:step", onStep);
  model.on("remove", () => document.removeEventListener("explorer:step", onStep));
  model.on(["address", "linkable"], update);

  const links = model.pages.map(([page, hint]) => {
    const onclick = () => (model.page = page);
    return el("button.page", { type: "button", title: hint, "data-page": page, onclick }, page[0].toUpperCase() + page.slice(1));
  });
  const mark = () => links.forEach((link) => link.setAttribute("aria-current", link.dataset.page === model.page && "page"));
  model.on("page", () => {
    step = null;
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
    message.replaceChildren(model.page === "explore" ? "This pair is too long for a link. " : "These sequences are too long for a link.", offer);
  };
  model.on(["linkable", "page"], () => message.replaceChildren());
  return el("nav", { "aria-label": "Pages" }, links, message, button("Copy link", "Copy an address that restores this pair, its options, the page and the step", copyLink, "copy"));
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

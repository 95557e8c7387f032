// The view of explorer/app/form: it keeps the elements of parts that stay, so focus and typing survive.
import { saveFile } from "../../../player/js/controls/downloads.js";
import { el } from "../../../player/js/dom.js";
import { VIEWS } from "./fields.js";
import { listenForDrops, uploadView } from "./upload.js";

export function render({ model }) {
  const root = el(".parts");
  let views = new Map();

  function update() {
    const before = views;
    views = new Map();
    const show = (part) => {
      const send = (message) => {
        model.send_msg({ ...message, id: part.id });
        const { data, value } = message;
        const detail = { label: part.label, size: (data ?? value)?.length, ...("value" in message && { value }) };
        document.dispatchEvent(new CustomEvent("explorer:change", { detail }));
      };
      const view = before.get(part.id) ?? { ...VIEWS, Upload: uploadView }[part.kind](part, send);
      views.set(part.id, view);
      view.element.hidden = !part.visible;
      view.update?.(part);
      if (part.objects) place(view.element, part.objects.map(show));
      return view.element;
    };
    if (model.tree?.kind) place(root, [show(model.tree)]);
  }

  model.on("tree", update);
  model.on("msg:custom", ({ name, content }) => saveFile(name, content));
  model.on("remove", listenForDrops(() => [...views.values()].filter((view) => view.drop && view.element.checkVisibility())));
  update();
  return root;
}

/** Make these the children, without moving those that are in place. */
function place(parent, children) {
  for (const old of [...parent.children]) if (!children.includes(old)) old.remove();
  children.forEach((child, index) => parent.children[index] === child || parent.insertBefore(child, parent.children[index] ?? null));
}

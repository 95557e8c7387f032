// The view of explorer/app/upload.py.
import { el } from "../dom.js";
import { plural, pretty } from "../numbers.js";

const PIECE = 3 * 2 ** 20; // bytes

function base64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.slice(reader.result.indexOf(",") + 1));
    reader.onerror = reject;
    reader.readAsDataURL(blob);
  });
}

async function send(model, files) {
  const refuse = (reason) => model.send_msg({ type: "refused", reason });
  if (files.length > model.most_files) return refuse(`That is ${files.length} files; give at most ${plural(model.most_files, "file")}.`);
  if (files.reduce((sum, file) => sum + file.size, 0) > model.most_bytes) {
    return refuse(`More than ${pretty(model.most_bytes)} bytes: raise this limit with --max-size.`);
  }
  model.send_msg({ type: "begin" });
  for (const file of files) {
    model.send_msg({ type: "file", name: file.name });
    try {
      for (let start = 0; start < file.size; start += PIECE) {
        model.send_msg({ type: "piece", data: await base64(file.slice(start, start + PIECE)) });
      }
    } catch {
      return refuse(`${file.name} cannot be read. Is it a folder?`);
    }
  }
  model.send_msg({ type: "end" });
}

export function render({ model }) {
  const input = el("input", { type: "file", multiple: model.most_files > 1, "aria-label": model.label });
  const zone = el("label", { title: model.hint }, input, model.label);
  const message = el("p", { role: "status" });
  input.addEventListener("change", async () => {
    if (input.files.length) await send(model, [...input.files]);
    input.value = ""; // so that the same file can be chosen again
  });

  const listening = new AbortController();
  const on = (type, over) => (model.whole_page ? document : zone).addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    zone.classList.toggle("over", over);
    if (type === "drop") send(model, [...event.dataTransfer.files]);
  }, { signal: listening.signal });
  on("dragover", true);
  on("dragleave", false);
  on("drop", false);
  model.on("remove", () => listening.abort());

  const show = () => Object.assign(message, { textContent: model.message, className: model.failed ? "failed" : "" });
  model.on(["message", "failed"], show);
  show();
  return el("div", {}, zone, message);
}

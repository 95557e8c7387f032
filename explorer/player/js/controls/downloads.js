import { button, el } from "../dom.js";

const FORMATS = [
  ["png", "Figure (PNG)", "This step, with a legend"],
  ["svg", "Figure (SVG)", "This step, as a drawing for a paper"],
  ["gif", "Animation (GIF)", "The whole run"],
  ["html", "Offline replay (HTML)", "One file that replays without the app"],
  ["run", "Saved run (JSONL)", "Every event, to open again here"],
  ["text", "Alignment (text)", "Three lines of letters"],
  ["json", "Alignment (JSON)", "Distance, CIGAR and counts"],
  ["sam", "Alignment (SAM)", "For samtools and genome browsers"],
  ["paf", "Alignment (PAF)", "As minimap2 writes it"],
  ["fasta", "Alignment (FASTA)", "The two rows, with - in the gaps"],
  ["csv", "Alignment (CSV)", "cost,cigar as A*PA writes it"],
];
const ALIGNMENTS_FROM = 5;

export function downloadMenu(request) {
  const close = () => element.removeAttribute("open");
  const closeIfOutside = (event) => event.composedPath().includes(element) || close();
  const items = FORMATS.map(([format, name, hint]) => button(name, hint, () => {
    close();
    request(format);
  }, "item"));
  const element = el("details.menu", {
    onkeydown: (event) => event.key === "Escape" && close(),
    onfocusout: (event) => event.relatedTarget && !element.contains(event.relatedTarget) && close(),
    ontoggle: () => document[element.open ? "addEventListener" : "removeEventListener"]("pointerdown", closeIfOutside),
  }, el("summary", { title: "Take the figure, the run or the alignment with you" }, "Download"), el(".items", {}, items));
  const offer = (run) => items.slice(ALIGNMENTS_FROM).forEach((item) => (item.disabled = run.distance === null));
  return { element, offer };
}

export function saveFile(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

import { button, el } from "../dom.js";
import { figureFile } from "../export/files.js";

const FIGURES = [
  ["png", "Figure (PNG)", "What is on the screen, as a slide of 1920 × 1080 pixels"],
  ["svg", "Figure (SVG)", "The same slide, as a drawing that can be edited"],
  ["gif", "Animation (GIF)", "From start to end, in this view"],
];
const OF_THE_RUN = [
  ["html", "Offline replay (HTML)", "One file that replays without the app"],
  ["run", "Saved run (JSONL)", "Every event, to open again here"],
];
const OF_THE_ALIGNMENT = [
  ["text", "Alignment (text)", "Three lines of letters"],
  ["json", "Alignment (JSON)", "Distance, CIGAR and counts"],
  ["sam", "Alignment (SAM)", "For samtools and genome browsers"],
  ["paf", "Alignment (PAF)", "As minimap2 writes it"],
  ["fasta", "Alignment (FASTA)", "The two rows, with - in the gaps"],
  ["csv", "Alignment (CSV)", "cost,cigar as A*PA writes it"],
];

/**
 * Figures are drawn here, by the FigureMaker that `figureMaker()` returns or promises; null is for
 * nothing to draw. With `request(format)`, the menu also has the files that the server makes.
 */
export function downloadMenu(figureMaker, request = null) {
  const close = () => element.removeAttribute("open");
  const closeIfOutside = (event) => event.composedPath().includes(element) || close();
  const itemsFor = (formats, action) => formats.map(([format, name, hint]) => button(name, hint, () => {
    close();
    action(format);
  }, "item"));
  const summary = el("summary", { title: request ? "Take the figure, the run or the alignment with you" : "Take this picture with you" }, "Download");
  const showProgress = (share) => {
    summary.textContent = share === null ? "Download" : `Drawing ${Math.round(100 * share)}%`;
    for (const item of figures) item.disabled = share !== null;
  };
  const figures = itemsFor(FIGURES, async (format) => {
    try {
      showProgress(0);
      const makeFigure = await figureMaker();
      if (makeFigure) saveFile(...(await figureFile(makeFigure, format, showProgress)));
    } finally {
      showProgress(null);
    }
  });
  const alignments = itemsFor(OF_THE_ALIGNMENT, request);
  const element = el("details.menu", {
    onkeydown: (event) => event.key === "Escape" && close(),
    onfocusout: (event) => event.relatedTarget && !element.contains(event.relatedTarget) && close(),
    ontoggle: () => document[element.open ? "addEventListener" : "removeEventListener"]("pointerdown", closeIfOutside),
  }, summary, el(".items", {}, figures, request && [itemsFor(OF_THE_RUN, request), alignments]));
  const offer = (run) => alignments.forEach((item) => (item.disabled = run.distance === null));
  return { element, offer };
}

export function saveFile(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

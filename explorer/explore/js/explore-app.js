import { searchSwitches } from "../../player/js/controls/clicker.js";
import { ExplorePage } from "../../player/js/explore.js";
import { LONG_PAIR } from "../../player/js/numbers.js";
import { connect } from "../../player/js/host.js";
import { followRuns } from "../../player/js/player.js";
import { addTask } from "../../app/js/task.js";
import { ViewInAddress } from "../../player/js/view-in-address.js";
import { addPractice, addToolSwitch, addWelcome } from "./guidance.js";
import { showOutcome } from "./outcome.js";
import { WeightView } from "./weight.js";

const NEXT_EXAMPLE = { key: "n", name: "example", label: "Next example", hint: "Go on to the next example (N; Shift+N goes back)" };

let left = null; // where the replay was when another page was opened

/** Seen whole, a long pair is a thin band, and its thousands of layers would only be clutter. */
function layFlat(page, flat) {
  page.laidFlat = flat;
  page.look.projection = flat ? "flat" : "grid";
  Object.assign(page.look.show, { layers: !flat, contours: !flat });
}

export function render({ model }) {
  const page = connect(model, (host) => new ExplorePage(host, true, [new WeightView(host, model, () => page.serial)]));
  const welcome = addWelcome(page, model);
  addToolSwitch(page, model);
  addTask(page.about);
  const practise = addPractice(page, model);
  const view = new ViewInAddress(page);
  page.onMove = () => view.report();
  let start = null;
  // A run that was overtaken on its way may have had a step to start at.
  page.follows("_replay", (replay) => (start = replay.serial ? (replay.step ?? start) : null));
  followRuns(page, model, (payload, { serial, outcome, view: earlier }) => {
    // A long pair that starts at its end is there to be looked at as a whole.
    if (start < 0 || (start !== null && page.laidFlat)) layFlat(page, start < 0);
    page.load(payload, { serial, step: left?.serial === serial ? left.step : start });
    if (earlier && left?.serial !== serial) view.returnTo(earlier);
    else if (start < 0 && page.run.spots.length) page.tabs.open(page.spots);
    start = null;
    view.restore(left?.serial === serial ? left.view : undefined);
    showOutcome(page, outcome);
    // A link or Back may have laid it flat too, and the next small pair should undo that.
    page.laidFlat ||= page.look.projection === "flat" && page.run.n >= LONG_PAIR;
    page.moreNotices = view.notices;
    page.clicker.offer([...searchSwitches([page.run], false), NEXT_EXAMPLE]);
    practise();
    welcome();
  });
  const save = () => page.download("run");
  document.addEventListener("explorer:save", save);
  model.on("remove", () => {
    document.removeEventListener("explorer:save", save);
    left = { serial: page.serial, step: page.cursor.step, view: view.parameters };
  });
  return page.element;
}

import { searchSwitches } from "../../player/js/controls/clicker.js";
import { ExplorePage } from "../../player/js/explore.js";
import { connect } from "../../player/js/host.js";
import { followRuns } from "../../player/js/player.js";
import { addTask } from "../../app/js/task.js";
import { ViewInAddress } from "../../player/js/view-in-address.js";
import { addPractice, addToolSwitch, addWelcome } from "./guidance.js";
import { WeightView } from "./weight.js";

const NEXT_EXAMPLE = { key: "n", name: "example", label: "Next example", hint: "Go on to the next example (N; Shift+N goes back)" };

let left = null; // where the replay was when another page was opened

export function render({ model }) {
  const page = connect(model, (host) => new ExplorePage(host, true, [new WeightView(host, model, () => page.serial)]));
  addWelcome(page, model);
  addToolSwitch(page, model);
  addTask(page.about);
  const practise = addPractice(page, model);
  const view = new ViewInAddress(page);
  page.onMove = () => view.report();
  let start = null;
  // A run that was overtaken on its way may have had a step to start at.
  page.follows("_replay", (replay) => (start = replay.serial ? (replay.step ?? start) : null));
  followRuns(page, model, (payload, { serial, offers, view: earlier }) => {
    // A long pair that starts at its end is there to be looked at as a whole.
    if (start < 0) page.look.projection = "flat";
    else if (start === 0 && page.laidFlat) page.look.projection = "grid";
    if (start !== null) page.laidFlat = start < 0;
    page.load(payload, { serial, step: left?.serial === serial ? left.step : start });
    if (earlier && left?.serial !== serial) view.returnTo(earlier);
    else if (page.laidFlat && page.run.spots.length) page.tabs.open(page.spots);
    start = null;
    view.restore(left?.serial === serial ? left.view : undefined);
    page.status.offers = offers.map(([text, label, type]) => [text, label, () => page.host.send({ type })]);
    page.moreNotices = view.notices;
    page.clicker.offer([...searchSwitches([page.run], false), NEXT_EXAMPLE]);
    practise();
  });
  const save = () => page.download("run");
  document.addEventListener("explorer:save", save);
  model.on("remove", () => {
    document.removeEventListener("explorer:save", save);
    left = { serial: page.serial, step: page.cursor.step, view: view.parameters };
  });
  return page.element;
}

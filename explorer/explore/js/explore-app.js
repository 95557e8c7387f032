import { ExplorePage } from "../../player/js/explore.js";
import { connect } from "../../player/js/host.js";
import { followRuns } from "../../player/js/player.js";

let left = null; // where the replay was when another page was opened

export function render({ model }) {
  const page = connect(model, (host) => new ExplorePage(host, true));
  let start = null;
  // A run that was overtaken on its way may have had a step to start at.
  page.follows("_replay", (replay) => (start = replay.serial ? (replay.step ?? start) : null));
  followRuns(page, model, (payload, { serial }) => {
    page.load(payload, { serial, step: left?.serial === serial ? left.step : start });
    start = null;
  });
  const save = () => page.download("run");
  document.addEventListener("explorer:save", save);
  model.on("remove", () => {
    document.removeEventListener("explorer:save", save);
    left = { serial: page.serial, step: page.cursor.step };
  });
  return page.element;
}

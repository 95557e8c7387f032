import { ExplorePage } from "../../player/js/explore.js";
import { connect } from "../../player/js/host.js";

let left = null; // where the replay was when another page was opened

export function render({ model }) {
  const page = connect(model, (host) => new ExplorePage(host));
  let start = null;
  page.follows("replay", async (replay) => {
    if (!replay?.serial) return;
    // A run that was overtaken on its way may have had a step to start at.
    start = replay.step ?? start;
    const payload = await page.host.ask({ type: "payload", run: replay.serial });
    if (!payload || replay.serial !== model.replay.serial) return;
    page.load(payload, { serial: replay.serial, step: left?.serial === replay.serial ? left.step : start });
    start = null;
    page.showNotices();
  });
  const save = () => page.download("run");
  document.addEventListener("explorer:save", save);
  model.on("remove", () => {
    document.removeEventListener("explorer:save", save);
    left = { serial: page.serial, step: page.cursor.step };
  });
  return page.element;
}

import { ExplorePage } from "./explore.js";
import { connect } from "./host.js";

let left = null; // where the replay was when another page was opened

export function render({ model }) {
  const page = connect(model, (host) => new ExplorePage(host));
  page.follows("replay", (replay) => {
    if (replay?.payload) page.load(replay.payload, left?.serial === replay.serial ? left : replay);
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

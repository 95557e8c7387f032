// @ts-check
// The view of component.py: it shows what Python sets, and reports where its user goes.
import { ExplorePage } from "./explore.js";
import { inflate } from "./explore-offline.js";
import { connect } from "./host.js";

const PATIENCE = 5000; // milliseconds to wait for the run before showing NO_ANSWER
const NO_ANSWER =
  "Waiting for Python to send the run. In a notebook that was saved, run this cell again, or " +
  "use explorer.show, which needs no kernel.";

/** @typedef {{serial: number | null, step: number | null, selected: number[] | null, by?: string}} Replay */

/**
 * Fetch each new run that the model names, and pass it to `show`, unless the model has named a
 * newer run in the meantime.
 * @param {any} page
 * @param {any} model
 * @param {(payload: ArrayBuffer, replay: Replay) => void} show
 */
export function followRuns(page, model, show) {
  /** @type {number | null} */
  let wanted = null;
  page.follows("_replay", async (/** @type {Replay | null} */ replay) => {
    if (!replay || replay.serial === wanted) return;
    wanted = replay.serial;
    page.element.hidden = !wanted && Boolean(page.run);
    if (!wanted) return;
    const payload = await page.host.ask({ type: "payload", run: wanted });
    if (!payload || replay.serial !== wanted) return;
    show(payload, model._replay);
    page.showNotices();
  });
}

/**
 * Render the player in a page that Panel has saved, where the model holds the run itself.
 * @param {any} model
 */
function renderSaved(model) {
  const page = connect(model, () => new ExplorePage(null));
  const { packed, step, selected } = model._replay;
  inflate(packed)
    .arrayBuffer()
    .then((payload) => {
      page.load(payload, { step });
      if (selected) page.select(...selected);
      page.showNotices();
    });
  return page.element;
}

/** @param {{model: any}} context */
export function render({ model }) {
  if (model._replay.packed) return renderSaved(model);
  const page = connect(model, (/** @type {any} */ host) => new ExplorePage(host));
  // Identifies this view in its reports, so that it can ignore them when Python sends them back.
  const by = String(Math.random());
  const cell = () => page.selected?.slice(0, 2) ?? null; // Python is not told the state's mode.
  const place = () => ({ run: page.serial, step: page.cursor.step, selected: cell() });
  let known = ""; // the run, step and selected cell as Python knows them
  let busy = false;

  /**
   * Make a move that Python has asked for, without reporting it back to Python.
   * @param {() => void} move one that Python has asked for, and need not be told of
   */
  function quietly(move) {
    const wasBusy = busy;
    busy = true;
    move();
    busy = wasBusy;
    known = JSON.stringify(place());
  }

  /** @param {Replay} replay */
  function goTo({ step, selected }) {
    if (step !== page.cursor.step) page.cursor.seek(step);
    if (String(selected) !== String(cell())) page.select(...(selected ?? []));
  }

  // Send Python one report at a time, so that a slow callback skips steps instead of falling behind.
  page.onMove = async () => {
    while (!busy && known !== JSON.stringify(place())) {
      known = JSON.stringify(place());
      busy = true;
      await page.host.ask({ type: "move", by, ...place() });
      busy = false;
    }
  };
  followRuns(page, model, (payload, replay) =>
    quietly(() => {
      page.load(payload, replay);
      goTo(replay);
    }),
  );
  model.on("_replay", () => {
    const replay = model._replay;
    if (replay.by !== by && replay.serial === page.serial) quietly(() => goTo(replay));
  });
  setTimeout(() => {
    if (model._replay.serial && !page.run) page.status.showNotices([NO_ANSWER]);
  }, PATIENCE);
  return page.element;
}

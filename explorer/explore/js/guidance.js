// @ts-check
// What Explore adds for a learner: a welcome, fewer tools at first, and practice.
import { button, el, iconButton } from "../../player/js/dom.js";
import { LONG_PAIR } from "../../player/js/numbers.js";
import { Practice } from "../../player/js/practice.js";
import { forGood } from "../../player/js/storage.js";

/**
 * Add the welcome to the page. Return a function to call whenever the page has a new run.
 * @param {any} page
 * @param {any} model
 */
export function addWelcome(page, model) {
  if (!model.welcomes || forGood.get("welcomed")) return () => {};
  const call = el("b");
  const update = () => {
    const goal = page.run?.affine ? "the least cost" : "the fewest edits";
    call.textContent = `Press ▶ to watch A* find the path with ${goal}.`;
  };
  const dismiss = () => {
    forGood.set("welcomed", true);
    welcome.remove();
  };
  const begin = () => {
    dismiss();
    document.dispatchEvent(new CustomEvent("explorer:go", { detail: { page: "lessons" } }));
  };
  const welcome = el(
    "section.welcome",
    { "aria-label": "Welcome" },
    el(
      "p",
      {},
      "Each path through this grid, from top left to bottom right, is one way to align the DNA " +
        "along the top (A) with the DNA down the side (B). ",
      call,
    ),
    button(
      "Start the first lesson",
      "It takes five minutes, and assumes only Dijkstra",
      begin,
      "plain.call",
    ),
    iconButton("Dismiss the welcome", "close", "Hide this for good", dismiss),
  );
  page.element.prepend(welcome);
  update();
  return update;
}

/**
 * @param {any} page
 * @param {any} model
 */
export function addToolSwitch(page, model) {
  const toggle = button("", "", () => (model.all_tools = !model.all_tools), "link.tools-switch");
  page.key.append(toggle);
  // Beginners get no tabs about single events for a long pair, which nobody follows event by event.
  page.leavesOut = (/** @type {any} */ { name }) =>
    !model.all_tools && page.run.n >= LONG_PAIR && ["Pseudocode", "Queue"].includes(name);
  page.follows("all_tools", (/** @type {boolean} */ all) => {
    toggle.textContent = all ? "Fewer tools" : "More tools";
    toggle.title = "Views, backgrounds, counts, the menu of layers, and the other options";
    page.element.classList.toggle("calm", !all);
    page.legend.setPassive(!all || page.presenting.on);
    page.offerTabs();
    page.refresh();
  });
}

/**
 * Add practice to the page. Return a function to call whenever the page has a new run.
 * @param {any} page
 * @param {any} model
 */
export function addPractice(page, model) {
  const choose = (/** @type {string} */ topic) => (model.practice = topic);
  const practice = new Practice(page, {
    choose,
    fresh: () => page.host.send({ type: "fresh_pair" }),
  });
  const start = button("Practise", "Answer questions on this run", () => choose("next"));
  page.practice = practice;
  page.details.before(practice.element);
  page.invitations.append(start);
  start.classList.add("practise");

  async function update() {
    const [topic, run] = [model.practice, page.serial];
    start.hidden = Boolean(topic) || page.run?.small === false;
    practice.show(topic);
    // Hide the grid until the question has come, so that the answer is never shown, however briefly.
    page.element.classList.toggle("preparing", Boolean(topic));
    const reply = topic && run && (await page.host.ask({ type: "practice", run, topic }));
    if (!reply || topic !== model.practice || run !== page.serial) return;
    practice.show(topic, JSON.parse(new TextDecoder().decode(reply)));
    page.element.classList.remove("preparing");
  }
  page.follows("practice", update);
  return update;
}

// A verdict in a sentence, the numbers behind it, and the rates of the buckets so far.
import { el } from "../../player/js/dom.js";
import { plural } from "../../player/js/numbers.js";
import { VERDICTS } from "./graph-drawing.js";

const FORMAT = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 4 });
const figure = (value) => (value && value < 1e-5 ? value.toExponential(2) : FORMAT.format(value));
const pair = ({ x, y }) => `(${x || "·"},\u00a0${y || "·"})`;
const INTRODUCTION = "A node pairs a prefix x of the reference with a prefix y of the read. It becomes a bucket if related sequences start that way far more often than unrelated ones. Press Play.";
const RATES = [
  ["α", "shared by a related pair", ({ phi }) => phi],
  ["β", "shared by an unrelated pair", ({ psi_x, psi_y }) => psi_x * psi_y],
  ["γx", "entered by the reference", ({ psi_x }) => psi_x],
  ["γy", "entered by the read", ({ psi_y }) => psi_y],
];

const row = (name, value, note) => el("tr", {}, el("th", { scope: "row" }, name), el("td.number", {}, value), note !== undefined && el("td.note", {}, note));

/** `node` is missing before the first step. */
export function describeNode(graph, node) {
  const badge = el("span.kind", { "data-verdict": node?.verdict }, node ? `${VERDICTS[node.verdict].mark} ${node.verdict}` : "Start");
  const card = el(".card", {}, el("header", {}, badge, node && el("span.sum", {}, `x = ${node.x || "empty"}, y = ${node.y || "empty"}`)), el("p", {}, node ? sentence(graph, node) : INTRODUCTION));
  return node?.edges.length ? [card, chances(graph, node), tests(graph, node)] : card;
}

function sentence({ thresholds, letters }, node) {
  const ratio = figure(node.phi / (node.psi_x * node.psi_y));
  const children = letters.length * (letters.length + 2);
  const rare = (side, other, psi) => `Where the ${side} starts with ${node[other] || "anything"}, a related pair comes here with a chance of only ${figure(node.phi / psi)}. That is below ${thresholds.prune}, so it is not worth following.`;
  return {
    root: `Every alignment starts here, with no letters. Its first column can be any of ${children}, so the root branches.`,
    accept: `A related pair starts this way ${ratio} times as often as an unrelated one. That reaches ${thresholds.accept}, so this is a bucket.`,
    prune_x: rare("reference", "x", node.psi_x),
    prune_y: rare("read", "y", node.psi_y),
    depth: `Its ratio of ${ratio} is short of ${thresholds.accept}, and at ${plural(thresholds.depth, "letter")} it may grow no longer.`,
    undecided: `Its ratio of ${ratio} is short of ${thresholds.accept}, but it is common enough to follow. One more column gives ${children} children.`,
  }[node.reason];
}

function chances({ nodes }, node) {
  const terms = node.edges.map(({ parent, column, chance }) => row(`${pair(nodes[parent])} + ${column}`, `${figure(nodes[parent].phi)} × ${figure(chance)}`));
  return el("section", {}, el("h3", {}, "The chance to start this way"), el("table", {}, el("tbody", {},
    terms,
    row(el("b", {}, "Φ, if related"), el("b", {}, figure(node.phi))),
    row("Ψx × Ψy, if unrelated", `${figure(node.psi_x)} × ${figure(node.psi_y)}`))));
}

/** The tests in their order. The engine's reason says which one decided. */
function tests({ thresholds }, node) {
  const all = [
    ["accept", "Φ / (Ψx Ψy)", node.phi / (node.psi_x * node.psi_y), `≥ ${thresholds.accept}`, "accept"],
    ["prune_x", "Φ / Ψx", node.phi / node.psi_x, `< ${thresholds.prune}`, "prune"],
    ["prune_y", "Φ / Ψy", node.phi / node.psi_y, `< ${thresholds.prune}`, "prune"],
    ["depth", "Longer prefix", Math.max(node.x.length, node.y.length), `≥ ${thresholds.depth}`, "prune"],
  ];
  const deciding = all.findIndex(([reason]) => reason === node.reason);
  const rows = all.map(([, name, value, test, verdict], index) => {
    const state = index === deciding ? "deciding" : deciding >= 0 && index > deciding ? "unasked" : "failed";
    const answer = { deciding: `yes: ${verdict}`, failed: "no", unasked: "not asked" }[state];
    return Object.assign(row(name, figure(value), `${test}? ${answer}`), { className: state });
  });
  return el("section", {}, el("h3", {}, "The tests, in order"), el("table.tests", {}, el("tbody", {}, rows)));
}

export function describeRates(judged) {
  const buckets = judged.filter(({ verdict }) => verdict === "accept");
  const rows = RATES.map(([symbol, meaning, term]) => row([el("b.symbol", {}, symbol), meaning], figure(buckets.reduce((sum, node) => sum + term(node), 0))));
  return [el("h3", {}, `${plural(buckets.length, "bucket")} so far`, el("span.hint", {}, ", and how many to expect at one offset")), el("table", {}, el("tbody", {}, rows))];
}

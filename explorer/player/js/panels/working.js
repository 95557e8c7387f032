// @ts-check
// Shows the cost of a chain (see model/chains.js) as a sum that can be checked by hand.
import { el } from "../dom.js";
import { place, plural } from "../numbers.js";
import { withTerms } from "../terms.js";

const MOST_LINKS = 10;

/**
 * Return a table with a line for each link of the chain. Return null if the run has no seeds, or if
 * the chain has more than `most` links.
 * @param {any} run
 * @param {import("../model/chains.js").Chain} chain
 */
export function working(run, chain, most = MOST_LINKS) {
  if (!run.seeded || chain.match.length > most) return null;
  const gaps = run.heuristic === "gcsh" && !run.affine;
  const { penalty, drift } = run.costs;
  const { r } = run.options;
  const rows = Array.from(chain.match, (matchIndex, link) => {
    const {
      i,
      j,
      i_end,
      cost = 0,
    } = matchIndex < 0 ? { i: run.n, j: run.m, i_end: 0 } : run.match(matchIndex);
    const cells = [
      [
        matchIndex < 0 ? "target" : el("code", {}, run.a.slice(i, i_end).slice(0, 8)),
        ` ${place(i, j)}`,
      ],
      String(chain.seeds[link]),
      gaps && String(chain.gap[link]),
      `${chain.cost[link]}${cost ? (run.affine ? ` + ${penalty}` : " + 1 edit") : ""}`,
    ];
    return el(
      "tr",
      {},
      cells.filter(Boolean).map((cell) => el("td", {}, cell)),
    );
  });
  const head = [
    run.heuristic === "sh" ? "Up to" : "Link to",
    "missed before",
    gaps && "gap",
    "costs",
  ];
  const each = r * penalty > 1 ? `, at ${r * penalty} for each missed seed` : "";
  let rule = gaps ? ". A link costs the greater of the two." : "";
  if (run.heuristic === "gcsh" && run.affine)
    rule = `. Between two matches, each such seed lets the chain cross ${plural(r * drift, "diagonal")}.`;
  const ahead = plural(run.potential(chain.i[0]) / r, "seed");
  return el(
    "table.working",
    { "data-testid": "working" },
    el("caption", {}, withTerms(`${ahead} ahead${each}${rule}`)),
    el(
      "thead",
      {},
      el(
        "tr",
        {},
        head.filter(Boolean).map((text) => el("th", {}, withTerms(String(text)))),
      ),
    ),
    el("tbody", {}, rows),
  );
}

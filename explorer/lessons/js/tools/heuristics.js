// @ts-check
// The tools that are about h at the selected state: drag it, add it up, build a chain, prune by hand.
import { el, fill } from "../../../player/js/dom.js";
import { costOf } from "../../../player/js/model/chains.js";
import { HandsView } from "../../../player/js/panels/hands.js";
import { working } from "../../../player/js/panels/working.js";
import { Tool, tile } from "./tool.js";

export class Drag extends Tool {
  /** @param {any[]} answers */
  show(answers) {
    const [answer] = answers;
    if (!answer) return;
    // When there are several panes, each shows its h in its own title.
    const h = answers.length === 1 && tile(answer.h, "h");
    const needed = this.run.affine ? "true cost" : "edits really needed";
    const hint = el("p", {}, "Drag the square, or click any state.");
    fill(
      this.element,
      el(".tiles", {}, h, tile(answer.remaining, h ? needed : `${needed} from the square`)),
      hint,
    );
  }
}

export class Sum extends Tool {
  /** @param {any[]} answers */
  show([answer]) {
    if (answer) fill(this.element, tile(answer.h, "h"), working(this.run, answer.chain, Infinity));
  }
}

/** A tool in which the reader clicks on matches, or chooses them from a menu with the keyboard. */
class OnMatches extends Tool {
  tiles = el(".tiles");

  /** @param {ConstructorParameters<typeof Tool>} given */
  constructor(...given) {
    super(...given);
    const { hands, cursor } = this.scenes;
    this.view = new HandsView(hands, { seek: (step) => cursor.seek(step) });
    fill(this.element, this.tiles, this.view.message, this.view.actions, this.view.picker);
    hands.use(this.picture.tool);
  }

  /** A click that misses every match leaves the state where it is. */
  pick() {}

  get takesArrows() {
    return false;
  }
}

export class BuildChain extends OnMatches {
  /** @param {any[]} answers */
  show([answer]) {
    if (!answer) return;
    const { hands, cursor } = this.scenes;
    const cost = costOf(this.run, hands.chain(this.run, cursor.step, [answer.i, answer.j]));
    const won = cost === answer.h;
    fill(
      this.tiles,
      tile(cost, won ? "✓ your chain's cost" : "your chain's cost", won && "good"),
      tile(won || hands.showsBest ? answer.h : "?", "the least cost"),
    );
    this.view.show(this.run, cursor.step, true);
    if (won && !hands.refusal) fill(this.view.message, "No chain does better, so this is h.");
  }
}

export class PruneByHand extends OnMatches {
  /** @param {any[]} answers */
  show([answer]) {
    if (!answer) return;
    const before = answer.heuristicsBefore?.[this.run.heuristic];
    fill(
      this.tiles,
      before !== undefined && tile(before, "h before"),
      tile(answer.h, before === undefined ? "h" : "h now"),
    );
    this.view.show(this.run, this.scenes.cursor.step, true);
  }
}

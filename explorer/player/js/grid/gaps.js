// @ts-check
// Draws the states that are inside a gap. A cell's box is its state in no gap. A state inside a
// deletion is an arrowhead that enters the cell from the left, and one inside an insertion enters
// from above.
import { Mode } from "../model/costs.js";
import { css, GEOMETRY } from "../theme.js";
import { pixelOf, stroke } from "./marks.js";
import { OPEN } from "./states.js";

export const GAP_MODES = [Mode.INSERTION, Mode.DELETION];

/**
 * Whether the states inside a gap get marks of their own. If not, a cell's box stands for all three
 * of its states.
 * @param {any} frame
 * @param {any} scene
 */
export const showsGaps = ({ run, viewport }, { look, other }) =>
  run.hasModes && look.show.gaps && !other && viewport.cell >= GEOMETRY.gapsFrom;

/**
 * Add the arrowhead of a state in this mode to a path. Its cell has its centre at (x, y).
 * @param {Path2D} path
 * @param {number} mode
 * @param {number[]} centre
 * @param {number[]} size the width and the height of the cell
 */
export function addArrowhead(path, mode, [x, y], [width, height]) {
  const side = Math.min(width, height);
  const [base, tip, half] = GEOMETRY.arrowhead; // as shares of the cell, from its centre
  const corners =
    mode === Mode.DELETION
      ? [x + base * width, y - half * side, x + tip * width, y, x + base * width, y + half * side]
      : [
          x - half * side,
          y + base * height,
          x,
          y + tip * height,
          x + half * side,
          y + base * height,
        ];
  path.moveTo(corners[0], corners[1]);
  path.lineTo(corners[2], corners[3]);
  path.lineTo(corners[4], corners[5]);
  path.closePath();
}

/**
 * Draw one state's arrowhead on top of all else, to say which of its cell's states is meant.
 * @param {CanvasRenderingContext2D} context
 * @param {any} frame
 * @param {number[]} state its i, j and mode
 * @param {string} colour
 */
export function markGapState(context, frame, [i, j, mode], colour) {
  if (!mode || frame.viewport.cell < GEOMETRY.gapsFrom) return;
  const { u, v } = frame.viewport;
  const head = new Path2D();
  addArrowhead(head, mode, pixelOf(frame, i, j), [u.scale, v.scale]);
  stroke(context, head, frame.colours.paper, 4);
  Object.assign(context, { fillStyle: colour }).fill(head);
}

/**
 * Draw the states of one mode, and return whether there were any.
 * @param {CanvasRenderingContext2D} context
 * @param {any} frame
 * @param {number} mode
 * @param {number[]} touched the bins that ever hold such a state
 * @param {(bin: number) => number} colourOf as `stateColours` returns it
 */
export function drawGapStates(context, frame, mode, touched, colourOf) {
  const { viewport, columns, rows, colours } = frame;
  const { u, v, cell } = viewport;
  const byColour = Map.groupBy(touched, colourOf);
  byColour.delete(0);
  for (const [colour, bins] of byColour) {
    const heads = new Path2D();
    for (const bin of bins) {
      const x = u.toPixel(columns.first + (bin % columns.count));
      const y = v.toPixel(rows.first + Math.floor(bin / columns.count));
      addArrowhead(heads, mode, [x, y], [u.scale, v.scale]);
    }
    const width = Math.max(GEOMETRY.arrowheadStroke * cell, 1);
    stroke(context, heads, colours.paper, 2.4 * width);
    context.fillStyle = colour === OPEN ? colours.openFill : css(colour);
    context.fill(heads);
    if (colour === OPEN) stroke(context, heads, colours.open, width);
  }
  return byColour.size > 0;
}

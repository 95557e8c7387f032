// @ts-check
// Routes the edges of the decision graph so that none passes through a node. The nodes of a band
// stand in columns. An edge crosses a band straight down, in a lane between two columns, and bends
// only in the empty space between two bands.

/**
 * The nodes with one total number of letters. `first` and `last` are the y of the centres of its
 * first and last row. Its columns start at `left`, and each is `pitch` wide.
 * @typedef {{first: number, last: number, left: number, pitch: number, columns: number}} Band
 */
/** @typedef {{x: number, y: number, band: Band}} Place the centre of a node */

/**
 * Return the x at which to cross a band, in the lane nearest to `wanted`. Edges that want
 * different places keep their order within a lane, so that they can be told apart.
 * @param {Band} band
 * @param {number} wanted
 * @param {number} width the width of a node
 */
function laneNear({ left, pitch, columns }, wanted, width) {
  const position = (wanted - left) / pitch;
  const lane = Math.max(Math.min(Math.round(position), columns - 1), 1);
  const offset = Math.max(Math.min(position - lane, 0.5), -0.5);
  return left + lane * pitch + 0.5 * offset * (pitch - width);
}

/**
 * Return an edge as an SVG path. It leaves its parent at the bottom and enters its child at the
 * top. If another node is in the way there, it uses the node's side instead.
 * @param {Place} parent
 * @param {Place} child
 * @param {Band[]} bands
 * @param {{width: number, height: number}} size the size of a node
 */
export function edgePath(parent, child, bands, { width, height }) {
  const half = height / 2;
  /** Return the lane beside a node that lies towards `other`, and the node's side on that lane. */
  const beside = (/** @type {Place} */ node, /** @type {Place} */ other) => {
    const lane = laneNear(
      node.band,
      node.x + (other.x < node.x ? -0.3 : 0.3) * node.band.pitch,
      width,
    );
    return [lane, node.x + (Math.sign(lane - node.x) * width) / 2];
  };
  let [x, y] = [parent.x, parent.band.last + half];
  let path = `M${x} ${y}`;
  const bendTo = (/** @type {number} */ toX, /** @type {number} */ toY) => {
    path += `C${x} ${(y + toY) / 2} ${toX} ${(y + toY) / 2} ${toX} ${toY}`;
  };

  if (parent.y < parent.band.last) {
    const [lane, side] = beside(parent, child);
    path = `M${side} ${parent.y}Q${lane} ${parent.y} ${lane} ${parent.y + half}V${y}`;
    x = lane;
  }
  for (const band of bands.filter(({ first }) => first > y && first < child.band.first)) {
    const lane = laneNear(band, (x + 2 * child.x) / 3, width);
    bendTo(lane, band.first - half);
    [x, y] = [lane, band.last + half];
    path += `V${y}`;
  }
  if (child.y === child.band.first) {
    bendTo(child.x, child.y - half);
    return path;
  }
  const [lane, side] = beside(child, { ...child, x });
  bendTo(lane, child.band.first - half);
  return `${path}V${child.y - half}Q${lane} ${child.y} ${side} ${child.y}`;
}

// The three ways to lay states out. Each puts state (i, j) at a point (u, v): u right, v down.
import { clamp } from "../numbers.js";
import { Shape } from "../model/run.js";

export const projectionOf = (run, name) => run.once(`projection ${name}`, () => PROJECTIONS[name](run));

const CHUNK = 512;

/** Runs of events with their bounding boxes, so that those out of view can be skipped together. */
export function chunksOf(run, { name, us, vs }) {
  return run.once(`chunks ${name}`, () => Array.from({ length: Math.ceil(run.total / CHUNK) }, (_, chunk) => {
    const [start, end] = [chunk * CHUNK, Math.min((chunk + 1) * CHUNK, run.total)];
    const [[left, right], [top, bottom]] = [us, vs].map((values) => extent([values.subarray(start, end)]));
    return { start, end, left, right, top, bottom };
  }));
}

const PROJECTIONS = {
  grid: (run) => ({
    name: "grid",
    square: true,
    point: (i, j) => [i, j],
    state: (u, v) => within(run, u, v),
    shear: 0, // j is v + shear * u
    us: run.events.i,
    vs: run.events.j,
    bounds: [0, run.n, 0, run.m],
  }),

  // Position along A against offset from the main diagonal, where a thin band can be seen.
  flat(run) {
    const { blocks, events, path } = run;
    const vs = events.j.map((j, index) => j - events.i[index]);
    const offsets = [vs, [0, run.m - run.n], path.j.map((j, index) => j - path.i[index])];
    offsets.push(blocks.j.map((j, at) => j - (blocks.shape[at] === Shape.RECTANGLE ? blocks.i_end : blocks.i)[at]));
    offsets.push(blocks.j_end.map((j, at) => j - (blocks.shape[at] === Shape.RECTANGLE ? blocks.i : blocks.i_end)[at]));
    const [low, high] = extent(offsets);
    const spare = Math.ceil(0.08 * (high - low)) + 2;
    return {
      name: "flat",
      square: false,
      point: (i, j) => [i, j - i],
      state: (u, v) => within(run, u, u + v),
      shear: 1,
      us: events.i,
      vs,
      bounds: [0, run.n, low - spare, high + spare],
    };
  },

  // The paper's T. All states of one seed and diagonal fall on one point.
  transformed(run) {
    const { i, j } = run.events;
    const us = i.map((column, index) => column - j[index] - run.potential(column));
    const vs = us.map((u, index) => u + 2 * (j[index] - i[index]));
    const ends = [run.transform(0, 0), run.transform(run.n, run.m)];
    const [uLow, uHigh] = extent([us, ends.map(([u]) => u)]);
    const [vLow, vHigh] = extent([vs, ends.map(([, v]) => v)]);
    return {
      name: "transformed",
      square: true,
      point: (column, row) => run.transform(column, row),
      state(u, v) {
        const seedsLeft = -(u + v) / (2 * run.options.r);
        if (!Number.isInteger(seedsLeft) || seedsLeft !== clamp(seedsLeft, 0, run.seeds)) return null;
        const column = (run.seeds - seedsLeft) * run.options.k;
        return within(run, column, column - (u - v) / 2);
      },
      us,
      vs,
      bounds: [uLow - 1, uHigh + 1, vLow - 1, vHigh + 1],
    };
  },
};

function within(run, i, j) {
  return i >= 0 && i <= run.n && j >= 0 && j <= run.m ? [i, j] : null;
}

function extent(lists) {
  let [low, high] = [Infinity, -Infinity];
  for (const values of lists) {
    for (let index = 0; index < values.length; index++) {
      if (values[index] < low) low = values[index];
      if (values[index] > high) high = values[index];
    }
  }
  return [low, high];
}

// Weighted points to a smooth surface density. Each point is spread over as much of the picture as holds enough
// others, so a dense core stays sharp while thin tails show no shot noise. All the weight is kept.

import { sum } from "../../base/numerics/grids.js";
import type { Projected } from "./camera.js";

/** The cells of grid l are 2^l pixels wide. */
const GRIDS = 6;
/** Effective particles in a cell twice as wide as the one that a point is put in. */
const NEIGHBOURS = 20;
/** Cells around each grid, so that no loop needs a case for its edge. */
const BORDER = 2;
const COARSEST_CELL = 2 ** GRIDS;
/** 2³² over the golden ratio. Its multiples spread evenly over the 32-bit numbers. */
const GOLDEN = 0x9e3779b9 | 0;

interface Grid {
  readonly columns: number;
  readonly rows: number;
  readonly stride: number;
  /** Where its values start among those of all grids. */
  readonly start: number;
  readonly values: Float32Array;
}

/** Where each point that is in the picture goes. */
interface Plan {
  count: number;
  readonly points: Int32Array;
  /** The first of the four cells that share it, among those of all grids. */
  readonly cells: Int32Array;
  /** The shares of those four, over a cell's area. */
  readonly shares: Float32Array;
  readonly strides: Uint16Array;
}

const emptyPlan = (length: number): Plan => ({
  count: 0,
  points: new Int32Array(length),
  cells: new Int32Array(length),
  shares: new Float32Array(4 * length),
  strides: new Uint16Array(length),
});

/** With the weights 1/4, 1/2, 1/4 along both axes. */
function blur({ values, stride }: Grid, spare: Float32Array): void {
  for (let at = 1; at < values.length - 1; at++) spare[at] = values[at - 1] + 2 * values[at] + values[at + 1];
  for (let at = stride; at < values.length - stride; at++)
    values[at] = (spare[at - stride] + 2 * spare[at] + spare[at + stride]) / 16;
}

/** Adds `coarse` to the grid of half its cells' width, by bilinear interpolation. */
function addFiner(coarse: Grid, { values, stride, columns, rows }: Grid): void {
  const from = coarse.values;
  for (let row = -BORDER; row < rows + BORDER; row++) {
    let near = ((row >> 1) + BORDER) * coarse.stride + BORDER - 1,
      far = near + (row & 1 ? coarse.stride : -coarse.stride);
    let before = 3 * from[near - 1] + from[far - 1],
      here = 3 * from[near] + from[far];
    for (let at = (row + BORDER) * stride, end = at + columns + 2 * BORDER; at < end; at += 2) {
      const after = 3 * from[++near] + from[++far];
      values[at] += (3 * here + before) / 16;
      values[at + 1] += (3 * here + after) / 16;
      before = here;
      here = after;
    }
  }
}

export class Smoother {
  /** Of the results: a pixel is at `origin + stride × row + column`. */
  readonly stride: number;
  readonly origin: number;
  private readonly grids: Grid[];
  /** Σ w, Σ w² and the best grid, for cells of 2, 4, 8, … pixels. */
  private readonly cells: {
    columns: number;
    sums: Float64Array;
    squares: Float64Array;
    best: Float32Array;
  }[];
  private readonly spare: Float32Array;
  private readonly values: Float32Array;
  private planned = emptyPlan(0);

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    const [columns, rows] = [width, height].map((side) => COARSEST_CELL * Math.ceil(side / COARSEST_CELL));
    const sizes = Array.from(
      { length: GRIDS },
      (_, l) => ((columns >> l) + 2 * BORDER) * ((rows >> l) + 2 * BORDER),
    );
    this.values = new Float32Array(sum(sizes));
    this.grids = sizes.map((size, l) => {
      const start = sum(sizes.slice(0, l)),
        values = this.values.subarray(start, start + size);
      return { columns: columns >> l, rows: rows >> l, stride: (columns >> l) + 2 * BORDER, start, values };
    });
    this.cells = this.grids.map(({ columns: across, rows: down }) => {
      const count = (across * down) / 4;
      const [sums, squares] = [new Float64Array(count), new Float64Array(count)];
      return { columns: across / 2, sums, squares, best: new Float32Array(count) };
    });
    this.spare = new Float32Array(this.grids[0].values.length);
    this.stride = this.grids[0].stride;
    this.origin = BORDER * (this.stride + 1);
  }

  /** Chooses how far to spread each point: never over cells much wider than `widest` pixels. */
  plan({ across, down }: Projected, weights: Float32Array, widest: number): void {
    if (this.planned.points.length !== weights.length) this.planned = emptyPlan(weights.length);
    const { width, height, grids } = this,
      { points, cells, shares, strides } = this.planned;
    for (const { sums, squares } of this.cells) for (const list of [sums, squares]) list.fill(0);
    const { columns, sums, squares, best } = this.cells[0];
    let count = 0;
    for (let i = 0; i < weights.length; i++) {
      const x = across[i],
        y = down[i],
        weight = weights[i];
      if (!(x >= 0 && x < width && y >= 0 && y < height)) continue;
      const cell = (y >> 1) * columns + (x >> 1);
      sums[cell] += weight;
      squares[cell] += weight * weight;
      cells[count] = cell;
      points[count++] = i;
    }
    this.planned.count = count;
    this.chooseGrids(Math.max(1, Math.min(GRIDS - 1, Math.log2(widest))));
    const scales = Float64Array.from(grids, (_, l) => 2 ** -l);
    const [starts, widths] = [
      Int32Array.from(grids, ({ start }) => start),
      Int32Array.from(grids, ({ stride }) => stride),
    ];
    for (let k = 0; k < count; k++) {
      // A point that suits two grids takes one of them, with the odds that its place between them gives.
      const i = points[k],
        l = (best[cells[k]] + (Math.imul(i, GOLDEN) >>> 16) / 65536) | 0,
        scale = scales[l];
      const x = across[i] * scale + BORDER - 0.5,
        y = down[i] * scale + BORDER - 0.5;
      const column = x | 0,
        row = y | 0,
        right = x - column,
        lower = (y - row) * scale * scale,
        upper = scale * scale - lower;
      cells[k] = starts[l] + row * (strides[k] = widths[l]) + column;
      shares[4 * k] = upper - upper * right;
      shares[4 * k + 1] = upper * right;
      shares[4 * k + 2] = lower - lower * right;
      shares[4 * k + 3] = lower * right;
    }
  }

  /** The sum of `weights` per pixel, spread as planned. The next call overwrites it. */
  spread(weights: Float32Array): Float32Array {
    const { grids, values } = this,
      { count, points, cells, shares, strides } = this.planned;
    values.fill(0);
    for (let k = 0; k < count; k++) {
      const weight = weights[points[k]],
        at = cells[k],
        below = at + strides[k];
      values[at] += weight * shares[4 * k];
      values[at + 1] += weight * shares[4 * k + 1];
      values[below] += weight * shares[4 * k + 2];
      values[below + 1] += weight * shares[4 * k + 3];
    }
    for (let l = GRIDS - 1; l > 0; l--) {
      blur(grids[l], this.spare);
      addFiner(grids[l], grids[l - 1]);
    }
    blur(grids[0], this.spare);
    return grids[0].values;
  }

  private chooseGrids(coarsest: number): void {
    const { cells } = this;
    for (let l = 1; l < GRIDS; l++) {
      const { columns, sums, squares } = cells[l - 1],
        parent = cells[l];
      for (let at = 0, row = 0; at < sums.length; row++) {
        for (let column = 0, start = (row >> 1) * parent.columns; column < columns; column++, at++) {
          parent.sums[start + (column >> 1)] += sums[at];
          parent.squares[start + (column >> 1)] += squares[at];
        }
      }
    }
    for (let l = GRIDS - 1; l >= 0; l--) {
      const { columns, sums, squares, best } = cells[l],
        parent = cells.at(l + 1);
      for (let at = 0, row = 0; at < sums.length; row++) {
        for (let column = 0, start = (row >> 1) * (columns / 2); column < columns; column++, at++) {
          best[at] = coarsest;
          if (sums[at] === 0) continue;
          const surplus = (sums[at] * sums[at]) / (squares[at] * NEIGHBOURS);
          // A cell with four times the neighbours it needs suits the next finer grid.
          if (surplus >= 1) best[at] = Math.min(coarsest, Math.max(0, l - Math.min(1, (surplus - 1) / 3)));
          else
            best[at] = parent
              ? Math.min(coarsest, Math.max(l, parent.best[start + (column >> 1)]))
              : coarsest;
        }
      }
    }
  }
}

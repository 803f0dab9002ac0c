// A weighted straight line through one bin, and the scatter about it.

import { sum } from "../../base/numerics/grids.js";

/** A line takes two effective particles, and the scatter about it needs more than one other. */
const FEWEST = 3.5;

export interface LineFit {
  /** At x = 0. With too few particles for a line it is their mean, and all else is NaN. */
  readonly value: number;
  readonly scatter: number;
  /** The errors of `value` and of `scatter`, over `scatter`. */
  readonly valueNoise: number;
  readonly scatterNoise: number;
}

/** The points are the `members` whose y is known. x is measured from `middle`. */
export function fitLine(
  members: readonly number[],
  weights: Float64Array,
  xs: Float64Array,
  middle: number,
  ys: Float64Array,
): LineFit {
  const known = members.filter((i) => !Number.isNaN(ys[i])),
    whole = sum(known.map((i) => weights[i]));
  const mean = (of: (i: number, share: number) => number): number =>
    known.reduce((total, i) => total + (weights[i] / whole) * of(i, weights[i] / whole), 0);
  const count = 1 / mean((_, share) => share),
    [x, y] = [mean((i) => xs[i]), mean((i) => ys[i])];
  const lever = mean((i) => (xs[i] - x) ** 2);
  if (!(count >= FEWEST && lever > 0))
    return { value: known.length > 0 ? y : NaN, scatter: NaN, valueNoise: NaN, scatterNoise: NaN };
  const slope = mean((i) => (xs[i] - x) * (ys[i] - y)) / lever;
  const square = (i: number): number => (ys[i] - y - slope * (xs[i] - x)) ** 2;
  // The line itself takes up this share of the variance: 2/n for equal weights.
  const used = mean((i, share) => share * (1 + (xs[i] - x) ** 2 / lever));
  const plain = mean(square);
  // Noise comes from the heaviest particles, which may be hotter or colder than the rest, and from the far wings.
  const ratio = plain > 0 ? (count * mean((i, share) => share * square(i))) / plain : 1,
    wings = plain > 0 ? mean((i, share) => share * (square(i) / plain - 1) ** 2) / 4 : 0;
  const influence = mean((i, share) => share * (1 + ((middle - x) * (xs[i] - x)) / lever) ** 2);
  return {
    value: y + slope * (middle - x),
    scatter: Math.sqrt(plain / (1 - used)),
    valueNoise: Math.sqrt(influence * Math.max(1, ratio)),
    scatterNoise: Math.sqrt(Math.max(wings, 1 / (2 * (count - 2)))),
  };
}

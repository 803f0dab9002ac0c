// A weighted straight line through one bin, and the scatter about it, with or without the outliers.

import { sum } from "../../base/numerics/grids.js";
import { weightedQuantiles } from "../../base/numerics/quantiles.js";

/** A line takes two effective particles, and the scatter about it needs more than one other. */
const FEWEST = 3.5;

export interface LineFit {
  /** At x = 0. With too few particles for a line it is their mean, and all else is NaN. */
  readonly value: number;
  readonly slope: number;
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
    return {
      value: known.length > 0 ? y : NaN,
      slope: NaN,
      scatter: NaN,
      valueNoise: NaN,
      scatterNoise: NaN,
    };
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
    slope,
    scatter: Math.sqrt(plain / (1 - used)),
    valueNoise: Math.sqrt(influence * Math.max(1, ratio)),
    scatterNoise: Math.sqrt(Math.max(wings, 1 / (2 * (count - 2)))),
  };
}

/** Points further from a ridge than so many standard deviations are outliers. */
const CLIP = 3;
/** A Gaussian that is clipped there has this share of its σ, which is then this much noisier. */
const [CLIPPED_WIDTH, CLIPPED_NOISE] = [0.9866, 1.08];
/** The median distance from a Gaussian's middle, in σ. */
const MEDIAN_DISTANCE = 0.6745;
/** Among fewer than about ten effective particles, chance alone makes a narrow core. */
const FEWEST_TO_CLIP = 9.5;
const [HALVINGS, MOST_CLIPPINGS] = [4, 30];

export interface Ridge extends LineFit {
  /** Those that are no outliers. */
  readonly members: readonly number[];
}

/**
 * As `fitLine`, without the outliers. Clipping that starts from all the points would keep any broad wings, so it starts
 * from the line through the closest half (least trimmed squares; Rousseeuw 1984).
 */
export function fitRidge(
  members: readonly number[],
  weights: Float64Array,
  xs: Float64Array,
  middle: number,
  ys: Float64Array,
): Ridge {
  const known = members.filter((i) => !Number.isNaN(ys[i]));
  const through = (kept: number[]): Ridge => ({ ...fitLine(kept, weights, xs, middle, ys), members: kept });
  const effective = (some: readonly number[]): number =>
    sum(some.map((i) => weights[i])) ** 2 / sum(some.map((i) => weights[i] ** 2));
  const plain = through(known),
    count = effective(known);
  if (!(count >= FEWEST_TO_CLIP)) return plain;

  const places = [...known.keys()],
    shares = Float64Array.from(known, (i) => weights[i]);
  const distances = ({ value, slope }: LineFit): Float64Array =>
    Float64Array.from(known, (i) => Math.abs(ys[i] - value - slope * (xs[i] - middle)));
  const medianDistance = (line: LineFit): number =>
    weightedQuantiles(places, distances(line), shares, [0.5])[0];
  const within = (reach: number, line: LineFit): Ridge => {
    const apart = distances(line);
    return through(known.filter((_, k) => apart[k] <= reach));
  };
  let ridge = plain;
  for (let round = 0; round < HALVINGS; round++) {
    const closer = within(medianDistance(ridge), ridge);
    if (closer.scatter > 0) ridge = closer;
  }
  // The closest half of a small sample lies closer than a Gaussian's would.
  let scatter = (medianDistance(ridge) / MEDIAN_DISTANCE) * (1 + FEWEST_TO_CLIP / count);
  for (let round = 0, last = NaN; round < MOST_CLIPPINGS && scatter !== last; round++) {
    ridge = within(CLIP * scatter, ridge);
    [last, scatter] = [scatter, ridge.scatter / CLIPPED_WIDTH];
    if (!(scatter > 0)) return plain;
  }
  if (effective(ridge.members) < FEWEST_TO_CLIP) return plain;
  return { ...ridge, scatter, scatterNoise: CLIPPED_NOISE * ridge.scatterNoise };
}

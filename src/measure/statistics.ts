// Estimates from a bin's sums, with their shot noise. What a bin cannot tell is NaN.

import { column } from "../base/numerics/grids.js";
import type { Sums } from "./binning.js";

/** A point needs about five effective particles. With fewer, it can be wrong by decades. */
export const FEWEST_PARTICLES = 4.5;
/** Below this many effective particles, one of them rules the bin, and it has no spread. */
const FEWEST_FOR_SPREAD = 1.5;
/** With so many effective particles, their own fourth moment and a Gaussian's count alike. */
const FEWEST_FOR_KURTOSIS = 10;

/** (Σ w)² / Σ w² */
export function effectiveCount({ mass, squared }: Sums, bin: number): number {
  return squared[bin] > 0 ? mass[bin] ** 2 / squared[bin] : 0;
}

export function mean(sums: Sums, moment: number, bin: number): number {
  return sums.mass[bin] > 0 ? sums.moments[moment][bin] / sums.mass[bin] : NaN;
}

/** ⟨v²⟩ − Σ ⟨v_k⟩², from the moment that holds v² and those that hold its parts. */
export function variance(sums: Sums, square: number, parts: readonly number[], bin: number): number {
  if (effectiveCount(sums, bin) < FEWEST_FOR_SPREAD) return NaN;
  return Math.max(
    0,
    parts.reduce((left, part) => left - mean(sums, part, bin) ** 2, mean(sums, square, bin)),
  );
}

/**
 * The variance about the bin's mean with weights w², over that with weights w. Noise comes from the particles of
 * most weight. Those are the slow ones among stars, and the fast ones in the total mass of a resolved run.
 */
export function varianceRatio(sums: Sums, square: number, parts: readonly number[], bin: number): number {
  const { squared, squaredMoments } = sums;
  const plain = variance(sums, square, parts, bin);
  if (!squaredMoments || !(plain > 0)) return 1;
  const spread = parts.reduce((total, part) => {
    const middle = mean(sums, part, bin);
    return total + middle * (middle * squared[bin] - 2 * squaredMoments[part][bin]);
  }, squaredMoments[square][bin]);
  return Math.max(0, spread) / squared[bin] / plain;
}

/**
 * The variance of v² under the weights w², over that of a Gaussian with the same mean and spread. It is several in
 * the middle of a cusp, which fast particles cross, and below 1 for stars, which have no such particles.
 */
export function kurtosisRatio(
  sums: Sums,
  fourth: number,
  square: number,
  parts: readonly number[],
  bin: number,
): number {
  const { squared, squaredMoments } = sums;
  if (!squaredMoments) return 1;
  const meanOf = (moment: number): number => squaredMoments[moment][bin] / squared[bin];
  const drift = parts.reduce((total, part) => total + meanOf(part) ** 2, 0),
    spread = (meanOf(square) - drift) / parts.length;
  if (!(spread > 0)) return 1;
  const ratio = (meanOf(fourth) - meanOf(square) ** 2) / (2 * spread * (parts.length * spread + 2 * drift));
  const count = effectiveCount(sums, bin);
  return (count * Math.max(0, ratio) + FEWEST_FOR_KURTOSIS) / (count + FEWEST_FOR_KURTOSIS);
}

/**
 * The relative error of a dispersion, from Var σ² = Σ w² (v² − σ²)² / (Σ w)². `ratio` is the `varianceRatio`, and
 * `kurtosis` the `kurtosisRatio`. If both are 1, it is 1 / √(2 (n − 1)) for one component.
 */
export function dispersionNoise(
  sums: Sums,
  bin: number,
  ratio: number = 1,
  components: number = 1,
  kurtosis: number = 1,
): number {
  return Math.sqrt(
    ((2 * kurtosis * ratio ** 2) / components + (ratio - 1) ** 2) / (4 * (effectiveCount(sums, bin) - 1)),
  );
}

/** The error of a mean velocity, over the dispersion. `ratio` is the `varianceRatio`. */
export function meanNoise(sums: Sums, bin: number, ratio: number = 1): number {
  return Math.sqrt(ratio / (effectiveCount(sums, bin) - 1));
}

/** Makes the error of a velocity in each bin from the dispersions, and the errors relative to them. */
export type VelocityError = (dispersion: Float64Array, noise: Float64Array) => Float64Array;

const plainError: VelocityError = (dispersion, noise) => dispersion.map((sigma, row) => sigma * noise[row]);

/** Of a binning whose two values are a velocity and its square. */
export function velocityColumns(
  sums: Sums,
  firstBin: number,
  rows: number,
  errorOf: VelocityError = plainError,
): Record<"dispersion" | "dispersionError" | "meanVelocity" | "meanVelocityError", Float64Array> {
  const dispersion = column(rows, (row) => Math.sqrt(variance(sums, 1, [0], firstBin + row)));
  const ratio = column(rows, (row) => varianceRatio(sums, 1, [0], firstBin + row));
  return {
    dispersion,
    dispersionError: errorOf(
      dispersion,
      column(rows, (row) => dispersionNoise(sums, firstBin + row, ratio[row])),
    ),
    meanVelocity: column(rows, (row) => mean(sums, 0, firstBin + row)),
    meanVelocityError: errorOf(
      dispersion,
      column(rows, (row) => meanNoise(sums, firstBin + row, ratio[row])),
    ),
  };
}

/** A mass or its error, spread over a volume or an area. */
export function spreadOver(amount: number, size: number): number {
  return amount > 0 ? amount / size : NaN;
}

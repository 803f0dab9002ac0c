// Estimates from a bin's sums, with their shot noise. What a bin cannot tell is NaN.

import { column } from "../base/numerics/grids.js";
import type { Sums } from "./binning.js";

/** A point needs about five effective particles. With fewer, it can be wrong by decades. */
export const FEWEST_PARTICLES = 4.5;
/** Below this many effective particles, one of them rules the bin, and it has no spread. */
const FEWEST_FOR_SPREAD = 1.5;
/** With so many effective particles, their own fourth moment and a Gaussian's count alike. */
export const FEWEST_FOR_KURTOSIS = 10;

/** Some quantities, and the error of each. */
export type WithErrors<Name extends string> = Readonly<Record<Name | `${Name}Error`, number>>;

/** Which of a binning's values hold the components of a velocity, the sum of their squares, and perhaps the square of that. */
export interface Velocity {
  readonly parts: readonly number[];
  readonly square: number;
  readonly fourth?: number;
}

/** (Σ w)² / Σ w² */
export function effectiveCount({ mass, squared }: Sums, bin: number): number {
  return squared[bin] > 0 ? mass[bin] ** 2 / squared[bin] : 0;
}

export function mean(sums: Sums, moment: number, bin: number): number {
  return sums.mass[bin] > 0 ? sums.moments[moment][bin] / sums.mass[bin] : NaN;
}

/** ⟨v²⟩ − Σ ⟨v_k⟩² */
export function variance(sums: Sums, { square, parts }: Velocity, bin: number): number {
  if (effectiveCount(sums, bin) < FEWEST_FOR_SPREAD) return NaN;
  return Math.max(
    0,
    parts.reduce((left, part) => left - mean(sums, part, bin) ** 2, mean(sums, square, bin)),
  );
}

/**
 * The variance about the bin's mean with weights w², over the `plain` one with weights w. Noise comes from the
 * particles of most weight. Those are the slow ones among stars, and the fast ones in the total mass of a resolved run.
 */
function varianceRatio(sums: Sums, { square, parts }: Velocity, bin: number, plain: number): number {
  const { squared, squaredMoments } = sums;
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
function kurtosisRatio(sums: Sums, { fourth, square, parts }: Velocity, bin: number): number {
  const { squared, squaredMoments } = sums;
  if (!squaredMoments || fourth === undefined) return 1;
  const meanOf = (moment: number): number => squaredMoments[moment][bin] / squared[bin];
  const drift = parts.reduce((total, part) => total + meanOf(part) ** 2, 0),
    spread = (meanOf(square) - drift) / parts.length;
  if (!(spread > 0)) return 1;
  const ratio = (meanOf(fourth) - meanOf(square) ** 2) / (2 * spread * (parts.length * spread + 2 * drift));
  const count = effectiveCount(sums, bin);
  return (count * Math.max(0, ratio) + FEWEST_FOR_KURTOSIS) / (count + FEWEST_FOR_KURTOSIS);
}

/**
 * In each bin, the dispersion of one component; and over that, its own error and the error of the mean velocity.
 * The first follows from Var σ² = Σ w² (v² − σ²)² / (Σ w)², which gives 1 / √(2 (n − 1)) for one Gaussian component.
 */
export function dispersions(
  sums: Sums,
  velocity: Velocity,
): Record<"sigma" | "sigmaNoise" | "meanNoise", Float64Array> {
  const [sigma, sigmaNoise, meanNoise] = [0, 1, 2].map(() => new Float64Array(sums.mass.length));
  const components = velocity.parts.length;
  for (let bin = 0; bin < sigma.length; bin++) {
    const plain = variance(sums, velocity, bin),
      ratio = varianceRatio(sums, velocity, bin, plain),
      kurtosis = kurtosisRatio(sums, velocity, bin),
      freedom = effectiveCount(sums, bin) - 1;
    sigma[bin] = Math.sqrt(plain / components);
    sigmaNoise[bin] = Math.sqrt(
      ((2 * kurtosis * ratio ** 2) / components + (ratio - 1) ** 2) / (4 * freedom),
    );
    meanNoise[bin] = Math.sqrt(ratio / freedom);
  }
  return { sigma, sigmaNoise, meanNoise };
}

/** Makes the error of a velocity in each bin from the dispersions, and the errors relative to them. */
export type VelocityError = (dispersion: Float64Array, noise: Float64Array) => Float64Array;

const plainError: VelocityError = (dispersion, noise) => dispersion.map((sigma, row) => sigma * noise[row]);

/** Of a binning whose two values are a velocity and its square. */
export function velocityColumns(
  sums: Sums,
  errorOf: VelocityError = plainError,
): Record<"dispersion" | "dispersionError" | "meanVelocity" | "meanVelocityError", Float64Array> {
  const { sigma, sigmaNoise, meanNoise } = dispersions(sums, { parts: [0], square: 1 });
  return {
    dispersion: sigma,
    dispersionError: errorOf(sigma, sigmaNoise),
    meanVelocity: column(sigma.length, (bin) => mean(sums, 0, bin)),
    meanVelocityError: errorOf(sigma, meanNoise),
  };
}

/** A mass or its error, spread over a volume or an area. */
export function spreadOver(amount: number, size: number): number {
  return amount > 0 ? amount / size : NaN;
}

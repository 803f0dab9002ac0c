// The dispersion of stars whose velocities have errors, by maximum likelihood: star i is Gaussian with variance σ² + e_i².

import { extent, sum } from "../../../base/numerics/grids.js";
import { findRoot } from "../../../base/numerics/roots.js";

/** About a known mean of 0. The error is half the width of the interval in which −2 ln L rises by less than 1. */
export function intrinsicDispersion(
  velocities: Float64Array,
  errors: Float64Array,
  weights?: Float64Array,
): { dispersion: number; error: number } {
  const cost = (sigma: number): number => {
    let total = 0;
    for (let i = 0; i < errors.length; i++) {
      const variance = sigma * sigma + errors[i] * errors[i];
      total += (weights?.[i] ?? 1) * ((velocities[i] * velocities[i]) / variance + Math.log(variance));
    }
    return total;
  };
  const slope = (sigma: number): number => {
    let total = 0;
    for (let i = 0; i < errors.length; i++) {
      const variance = sigma * sigma + errors[i] * errors[i];
      total += ((weights?.[i] ?? 1) * (variance - velocities[i] * velocities[i])) / (variance * variance);
    }
    return total;
  };
  const ceiling = 10 * (extent(velocities.map(Math.abs))[1] + extent(errors)[1]);
  // One precise star at the mean makes a small dip at 0, so the search starts from the best of a coarse scan.
  const scan = Array.from({ length: 24 }, (_, step) => ceiling / 2 ** step).reduce((a, b) =>
    cost(b) < cost(a) ? b : a,
  );
  const dispersion = slope(scan / 2) < 0 ? findRoot(slope, scan / 2, 2 * scan) : 0;
  const limit = cost(dispersion) + 1,
    excess = (sigma: number): number => cost(sigma) - limit;
  const high = findRoot(excess, dispersion, ceiling);
  // Where 0 lies within the interval, only its upper end says anything.
  return {
    dispersion,
    error: excess(0) > 0 ? (high - findRoot(excess, 0, dispersion)) / 2 : high - dispersion,
  };
}

/** Of all the stars together, about their own mean. */
export function overallDispersion(velocities: Float64Array, errors: Float64Array): number {
  const mean = systemicVelocity(velocities, errors);
  return intrinsicDispersion(
    velocities.map((v) => v - mean),
    errors,
  ).dispersion;
}

/** The mean that goes with the best single dispersion. */
export function systemicVelocity(velocities: Float64Array, errors: Float64Array): number {
  let mean = sum(velocities) / velocities.length;
  for (let round = 0; round < 3; round++) {
    const { dispersion } = intrinsicDispersion(
      velocities.map((v) => v - mean),
      errors,
    );
    const weights = errors.map((error) => 1 / (dispersion ** 2 + error ** 2));
    mean = sum(velocities.map((v, i) => v * weights[i])) / sum(weights);
  }
  return mean;
}

// Whether Markov chains have converged: the split R̂ and the effective sample size, both of the draws' ranks, so that
// neither long tails nor the choice of scale matters.

import { sum } from "../../base/numerics/grids.js";
import { intervalOf } from "../../base/numerics/spline.js";

/** Vehtari et al. 2021 ask for 400 effective samples. Their limit on R̂ is stricter, at 1.01. */
export const LARGEST_R_HAT: number = 1.05;
export const FEWEST_EFFECTIVE: number = 400;

export interface Convergence {
  readonly rHat: number;
  readonly effectiveSamples: number;
}

export const hasConverged = ({ rHat, effectiveSamples }: Convergence): boolean =>
  rHat <= LARGEST_R_HAT && effectiveSamples >= FEWEST_EFFECTIVE;

/** From chains of equal length, of one parameter. */
export function convergenceOf(chains: readonly (readonly number[])[]): Convergence {
  const sorted = Float64Array.from(chains.flat()).sort();
  const length = chains[0].length >> 1;
  const halves = chains
    .flatMap((chain) => [chain.slice(0, length), chain.slice(chain.length - length)])
    .map((half) => Float64Array.from(half, (value) => intervalOf(sorted, value)));
  const means = halves.map((half) => sum(half) / length),
    grandMean = sum(means) / means.length;
  const covariance = (lag: number): number => {
    let total = 0;
    for (const [c, half] of halves.entries())
      for (let i = lag; i < length; i++) total += (half[i] - means[c]) * (half[i - lag] - means[c]);
    return total / (halves.length * (length - 1));
  };
  const within = covariance(0);
  if (!(within > 0)) return { rHat: Infinity, effectiveSamples: 0 };
  const pooled =
    (within * (length - 1)) / length + sum(means.map((mean) => (mean - grandMean) ** 2)) / (means.length - 1);
  const correlation = (lag: number): number => 1 - (within - covariance(lag)) / pooled;
  // Sums of two successive lags fall towards zero; where they stop doing so, only noise is left.
  let time = -1;
  for (let lag = 0, last = Infinity; lag + 1 < length; lag += 2) {
    last = Math.min(last, correlation(lag) + correlation(lag + 1));
    if (last <= 0) break;
    time += 2 * last;
  }
  return { rHat: Math.sqrt(pooled / within), effectiveSamples: (halves.length * length) / Math.max(1, time) };
}

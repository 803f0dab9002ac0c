// From the runs' fits to weights, and from weighted values to bands.

import { sum } from "../../../base/numerics/grids.js";
import { type Band, predictiveBand } from "../../../base/numerics/quantiles.js";
import type { Draw } from "./draws.js";
import type { FittedRun } from "./fitted-run.js";
import { excessScatter } from "./initial-stars.js";

/** How well a cheap run foretells the full run's dispersion, as a share of it. */
const TUNING_ERROR = 0.05;

/** The error with which a run's dispersion is held against its draw, as a share. */
export const dispersionSlack = (observedError: number, effectiveParticles: number): number =>
  Math.hypot(observedError, TUNING_ERROR, 1 / Math.sqrt(2 * effectiveParticles));

/** They add up to 1, unless no run fits. */
export function runWeights(runs: readonly FittedRun[], draws: readonly Draw[]): number[] {
  const fits = runs.flatMap(({ fit }) => fit ?? []);
  // Shot noise alone moves the χ² of n points by about √(2n) from run to run, and such differences must not count.
  const temperature = Math.min(
    ...fits.map((fit) => excessScatter(fit) * Math.max(1, Math.sqrt(fit.points / 2))),
  );
  const costs = runs.map(({ fit }, k) => {
    if (!fit) return Infinity;
    const misfit = fit.logDispersionRatio + draws[k].dispersion * fit.dispersionError;
    return (
      fit.cost / temperature + (misfit / dispersionSlack(fit.dispersionError, fit.effectiveParticles)) ** 2
    );
  });
  const weights = costs.map((cost) => Math.exp((Math.min(...costs) - cost) / 2) || 0);
  return weights.map((weight) => weight / sum(weights) || 0);
}

/** Of values that each run gives several of. Only the scatter between runs rests on few draws, so only that is widened. */
export function pooledBand(
  runs: readonly (readonly { value: number; weight: number }[])[],
  effectiveRuns: number,
): Band {
  const all = runs.flat();
  const moment = (list: Readonly<typeof all>, of: (value: number) => number): number =>
    sum(list.map(({ value, weight }) => weight * of(value))) / sum(list.map(({ weight }) => weight)) || 0;
  const mean = moment(all, (value) => value);
  const means = runs.map((run) => ({
    value: moment(run, (value) => value),
    weight: sum(run.map(({ weight }) => weight)),
  }));
  const [between, whole] = [means, all].map((list) => moment(list, (value) => (value - mean) ** 2));
  return predictiveBand(
    all.map(({ value }) => value),
    all.map(({ weight }) => weight),
    Math.min(1e9, (effectiveRuns * whole) / between || Infinity),
  );
}

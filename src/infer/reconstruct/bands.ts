// From the runs' fits to weights, and from weighted values to bands.

import { sum } from "../../base/numerics/grids.js";
import { intervalOf } from "../../base/numerics/spline.js";
import type { Draw } from "./draws.js";
import type { FittedRun } from "./fitted-run.js";
import { excessScatter } from "./initial-stars.js";

/** A median, and the range from `low` to `high` that holds 68%. */
export interface Band {
  readonly median: number;
  readonly low: number;
  readonly high: number;
}

/** How well a cheap run foretells the full run's dispersion, as a share of it. */
const TUNING_ERROR = 0.05;

/** The error with which a run's dispersion is held against its draw, as a share. */
export const dispersionSlack = (observedError: number, effectiveParticles: number): number =>
  Math.hypot(observedError, TUNING_ERROR, 1 / Math.sqrt(2 * effectiveParticles));

/** They add up to 1, unless no run fits. */
export function weightsOf(runs: readonly FittedRun[], draws: readonly Draw[]): number[] {
  const fits = runs.flatMap(({ fit }) => fit ?? []);
  // Shot noise alone moves the χ² of n points by about √(2n) from run to run, and such differences must not count.
  const temperature = Math.min(
    ...fits.map((fit) => excessScatter(fit) * Math.max(1, Math.sqrt(fit.points / 2))),
  );
  const costs = runs.map(({ fit }, k) => {
    if (!fit) return Infinity;
    const misfit = fit.tooCold + draws[k].dispersion * fit.dispersionError;
    return (
      fit.cost / temperature + (misfit / dispersionSlack(fit.dispersionError, fit.effectiveParticles)) ** 2
    );
  });
  const weights = costs.map((cost) => Math.exp((Math.min(...costs) - cost) / 2) || 0);
  return weights.map((weight) => weight / sum(weights) || 0);
}

/** Kish's count. */
export const effectiveRunsOf = (weights: readonly number[]): number =>
  1 / sum(weights.map((weight) => weight ** 2));

/**
 * The median, and the band in which a further draw falls 68% of the time. From n runs, that band lies further out than
 * their own 16% and 84%: the k-th of n values has k / (n + 1) below it.
 */
export function bandOf(values: readonly number[], weights: readonly number[], effectiveRuns: number): Band {
  const order = [...values.keys()]
    .filter((i) => weights[i] > 0 && !Number.isNaN(values[i]))
    .sort((a, b) => values[a] - values[b] || 0);
  if (order.length < 2) return { median: values[order[0]] ?? NaN, low: NaN, high: NaN };
  const whole = sum(order.map((i) => weights[i]));
  let below = 0;
  const places = order.map((i) => ((below += weights[i]) - weights[i] / 2) / whole);
  const [median, low, high] = [0.5, 0.158655, 0.841345].map((share) => {
    const place = 0.5 + ((share - 0.5) * (effectiveRuns + 1)) / effectiveRuns,
      k = intervalOf(places, place);
    const part = Math.min(1, Math.max(0, (place - places[k]) / (places[k + 1] - places[k]) || 0));
    const [from, to] = [values[order[k]], values[order[k + 1]]];
    return part === 0 || from === to ? from : part === 1 ? to : (1 - part) * from + part * to;
  });
  return { median, low, high };
}

/** Of values that each run gives several of. Only the scatter between runs rests on few draws, so only that is widened. */
export function pooledBandOf(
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
  return bandOf(
    all.map(({ value }) => value),
    all.map(({ weight }) => weight),
    Math.min(1e9, (effectiveRuns * whole) / between || Infinity),
  );
}

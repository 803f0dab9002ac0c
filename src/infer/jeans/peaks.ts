// The distribution of one measured quantity among the members or the foreground, and a step of expectation maximisation for each.

import { gamma } from "simple-statistics";
import type { Measurements } from "../../files/observations/stars/catalogue.js";

/** Until there are stars to tell, so many imagined ones give the foreground its usual width. */
export const PRIOR_STARS: number = 2;

/** Of one measured quantity, in its unit. */
export interface Peak {
  readonly mean: number;
  readonly spread: number;
}

export interface Student extends Peak {
  readonly freedom: number;
}

export const gaussianDensities = ({ values, errors }: Measurements, { mean, spread }: Peak): Float64Array =>
  values.map((value, i) => {
    const variance = spread ** 2 + errors[i] ** 2;
    return Math.exp(-((value - mean) ** 2) / (2 * variance)) / Math.sqrt(2 * Math.PI * variance);
  });

export function studentDensities(
  { values, errors }: Measurements,
  { mean, spread, freedom }: Student,
): Float64Array {
  const peak = gamma((freedom + 1) / 2) / gamma(freedom / 2) / Math.sqrt(Math.PI * freedom);
  return values.map((value, i) => {
    const variance = spread ** 2 + errors[i] ** 2;
    return peak / Math.sqrt(variance * (1 + (value - mean) ** 2 / (freedom * variance)) ** (freedom + 1));
  });
}

/** Of several quantities at once. One that a star lacks counts as 1. */
export const jointly = (densities: readonly Float64Array[]): Float64Array =>
  densities[0].map((_, i) =>
    densities.reduce((product, each) => product * (Number.isNaN(each[i]) ? 1 : each[i]), 1),
  );

export const measuredOnes = ({ values }: Measurements): number[] =>
  [...values.keys()].filter((i) => !Number.isNaN(values[i]));

/** One step towards the most likely mean and intrinsic spread. */
export function nextPeak(measured: Measurements, { mean, spread }: Peak, weights: Float64Array): Peak {
  const { values, errors } = measured;
  let [precision, pull, stars, squares] = [0, 0, 0, 0];
  for (const i of measuredOnes(measured)) {
    const share = spread ** 2 / (spread ** 2 + errors[i] ** 2),
      offset = values[i] - mean;
    precision += weights[i] * share;
    pull += weights[i] * share * offset;
    stars += weights[i];
    squares += weights[i] * ((share * offset) ** 2 + share * errors[i] ** 2);
  }
  return precision > 0 && squares > 0
    ? { mean: mean + pull / precision, spread: Math.sqrt(squares / stars) }
    : { mean, spread };
}

/** The same for a part of the foreground. */
export function nextForeground(
  measured: Measurements,
  last: Student,
  weights: Float64Array,
  usual: Peak,
  least: number,
): Student {
  let [stars, pulls, total, squares] = [
    PRIOR_STARS,
    PRIOR_STARS,
    PRIOR_STARS * usual.mean,
    PRIOR_STARS * usual.spread ** 2,
  ];
  for (const i of measuredOnes(measured)) {
    const offset = measured.values[i] - last.mean,
      pull = (weights[i] * (last.freedom + 1)) / (last.freedom + (offset / last.spread) ** 2);
    stars += weights[i];
    pulls += pull;
    total += pull * measured.values[i];
    squares += pull * offset ** 2;
  }
  return { ...last, mean: total / pulls, spread: Math.max(least, Math.sqrt(squares / stars)) };
}

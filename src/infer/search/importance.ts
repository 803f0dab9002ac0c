// Adaptive multiple importance sampling (Cornuet et al. 2012). Each round draws from a Gaussian that is fitted to the
// weighted draws so far, and every draw is weighed against the mixture of all rounds. So aiming changes how well a
// density is sampled, and not the density.

import { Matrix, solve } from "ml-matrix";
import { dotProduct, extent, sum } from "../../base/numerics/grids.js";
import { gaussian, type Random } from "../../base/numerics/random.js";
import { findRoot } from "../../base/numerics/roots.js";
import { clamp } from "./unknowns.js";

/** The prior of the deviates is standard normal. `value` is one more unknown, which the data may tie closely to them. */
export interface Draw {
  readonly deviates: readonly number[];
  readonly value: number;
}

/** Independent Gaussians for the deviates, and one about a plane through them for the value. It is plain data. */
export interface Proposal {
  readonly means: readonly number[];
  readonly widths: readonly number[];
  readonly intercept: number;
  readonly slopes: readonly number[];
  /** 0 if the value is not drawn. */
  readonly scatter: number;
}

/** Weights are tempered until so many draws count, since a fit to fewer would close in on their chance. */
const FEWEST_FITTED = 16;
/** A proposal that is too wide wastes a few draws, but one that is too narrow misses part of the density. */
const [WIDENING, NARROWEST, LEAST_SCATTER] = [1.15, 0.35, 0.1];

/** The effective sample size of Kish 1965; 0 without any weight. */
export const effectiveCount = (weights: ArrayLike<number>): number =>
  sum(weights) ** 2 / dotProduct(weights, weights) || 0;

/** They add up to 1, or are all 0. */
export function fromLogWeights(logs: ArrayLike<number>, power: number = 1): Float64Array {
  const [, largest] = extent(logs),
    weights = new Float64Array(logs.length);
  for (let i = 0; i < logs.length; i++) weights[i] = Math.exp(power * (logs[i] - largest)) || 0;
  const whole = sum(weights) || 1;
  return weights.map((weight) => weight / whole);
}

/** Systematic resampling: `count` rows, each as often as its weight asks. `start` is from 0 to 1. */
export function resample(weights: ArrayLike<number>, count: number, start: number = 0.5): number[] {
  const rows: number[] = [],
    step = sum(weights) / count;
  for (let row = 0, passed = 0; row < weights.length && step > 0; row++)
    for (passed += weights[row]; rows.length < count && (rows.length + start) * step < passed;)
      rows.push(row);
  return rows;
}

export function priorProposal(dimensions: number, intercept: number, scatter: number): Proposal {
  const all = (value: number): number[] => new Array<number>(dimensions).fill(value);
  return { means: all(0), widths: all(1), slopes: all(0), intercept, scatter };
}

export function drawFrom({ means, widths, intercept, slopes, scatter }: Proposal, random: Random): Draw {
  const deviates = means.map((mean, k) => mean + widths[k] * gaussian(random));
  return { deviates, value: dotProduct(slopes, deviates, intercept) + scatter * gaussian(random) };
}

/** The proposal's density at a draw over the prior's, which is taken as flat in the value. */
export function densityOverPrior(
  { means, widths, intercept, slopes, scatter }: Proposal,
  { deviates, value }: Draw,
): number {
  const bell = (offset: number, width: number): number => Math.exp(-((offset / width) ** 2) / 2) / width;
  const ofValue = scatter > 0 ? bell(value - dotProduct(slopes, deviates, intercept), scatter) : 1;
  return deviates.reduce(
    (product, each, k) => (product * bell(each - means[k], widths[k])) / bell(each, 1),
    ofValue,
  );
}

/** The weights, raised to the largest power up to 1 at which enough draws count. */
export function tempered(logWeights: ArrayLike<number>): Float64Array {
  const wanted = Math.min(FEWEST_FITTED, 0.7 * effectiveCount(fromLogWeights(logWeights, 1e-9)));
  const excess = (power: number): number => effectiveCount(fromLogWeights(logWeights, power)) - wanted;
  return fromLogWeights(logWeights, excess(1) >= 0 ? 1 : findRoot(excess, 1e-9, 1));
}

/** `weights` add up to 1. What differs from the prior by no more than its noise is shrunk back to the prior. */
export function fitProposal(draws: readonly Draw[], weights: Float64Array, isValueDrawn: boolean): Proposal {
  const count = effectiveCount(weights),
    axes = [...draws[0].deviates.keys()];
  const mean = (part: (draw: Draw) => number): number => dotProduct(weights, draws.map(part));
  const shrunk = (change: number, noise: number): number =>
    change * Math.max(0, 1 - (2 * noise) / change ** 2) || 0;
  const centre = axes.map((k) => mean(({ deviates }) => deviates[k])),
    middle = mean(({ value }) => value);
  const covariance = axes.map((i) =>
    axes.map((j) => mean(({ deviates }) => (deviates[i] - centre[i]) * (deviates[j] - centre[j]))),
  );
  const ridge = Matrix.eye(axes.length).mul(2 / count),
    along = axes.map((k) => mean(({ deviates, value }) => (deviates[k] - centre[k]) * (value - middle)));
  const slopes = solve(ridge.add(covariance), Matrix.columnVector(along)).to1DArray(),
    intercept = middle - dotProduct(slopes, centre);
  const variance = mean(({ deviates, value }) => (value - dotProduct(slopes, deviates, intercept)) ** 2);
  return {
    means: centre.map((each) => shrunk(each, 1 / count)),
    widths: axes.map((k) =>
      clamp(Math.sqrt(1 + shrunk(WIDENING ** 2 * covariance[k][k] - 1, 2 / count)), NARROWEST, 1.1),
    ),
    intercept,
    slopes,
    scatter: isValueDrawn
      ? Math.max(LEAST_SCATTER, WIDENING * Math.sqrt(variance * (1 + axes.length / count)))
      : 0,
  };
}

// The slope and the curvature of half the cost about a point, by finite differences.

import { dotProduct } from "../../base/numerics/grids.js";
import type { Evaluation, LogDensity } from "./log-density.js";

export interface Slopes {
  /** Minus the gradient. It is 0 along a coordinate that is blocked both ways. */
  readonly downhill: readonly number[];
  readonly curvature: (i: number, j: number) => number;
  /** How far a coordinate can move by itself. */
  readonly width: (i: number) => number;
}

/** The longer step serves a cost that changes only in jumps. */
const RESIDUAL_STEPS = [1e-6, -1e-6, 1e-2, -1e-2];
/** Tried in turn, until one is well within the density's own width. */
const COST_STEPS = [1e-4, 1e-6, 1e-8, 1e-10];
/** One over the variance of a coordinate that is flat from 0 to 1. */
const PRIOR_PRECISION = 12;

/** Nothing if a bound is in the way, or the density is 0 there. */
function stepAlong(
  density: LogDensity,
  { point }: Evaluation,
  i: number,
  step: number,
): Evaluation | undefined {
  const near = density.evaluate(point.with(i, point[i] + step));
  return near && Math.abs(near.point[i] - point[i] - step) <= 1e-12 ? near : undefined;
}

/** Gauss and Newton's curvature, which takes one evaluation for each coordinate. */
function fromResiduals(density: LogDensity, at: Evaluation, residuals: Float64Array): Slopes {
  const slopes = density.free.map((_, i) => {
    const slope = new Float64Array(residuals.length);
    for (const step of RESIDUAL_STEPS) {
      const near = stepAlong(density, at, i, step);
      if (!near?.residuals || near.cost === at.cost) continue;
      for (let k = 0; k < slope.length; k++) slope[k] = (near.residuals[k] - residuals[k]) / step;
      break;
    }
    return slope;
  });
  return {
    downhill: slopes.map((slope) => -dotProduct(slope, residuals)),
    curvature: (i, j) => dotProduct(slopes[i], slopes[j]),
    width: (i) => 1 / Math.sqrt(dotProduct(slopes[i], slopes[i], PRIOR_PRECISION)),
  };
}

/** Through a neighbour on each side, or else through two on one side. `rise` is that of the first, at `step`. */
function parabolaAlong(
  density: LogDensity,
  at: Evaluation,
  i: number,
): Record<"step" | "rise" | "slope" | "bend", number> {
  const riseAt = (step: number): number => ((stepAlong(density, at, i, step)?.cost ?? NaN) - at.cost) / 2;
  let parabola = { step: 0, rise: 0, slope: 0, bend: 0 };
  for (const size of COST_STEPS) {
    const neighbours: { step: number; rise: number }[] = [];
    for (const step of [size, -size, 2 * size, -2 * size]) {
      const rise = neighbours.length < 2 ? riseAt(step) : NaN;
      if (!Number.isNaN(rise)) neighbours.push({ step, rise });
    }
    if (neighbours.length < 2) continue;
    const [a, b] = neighbours,
      bend = (2 * (a.rise / a.step - b.rise / b.step)) / (a.step - b.step);
    parabola = { ...a, bend, slope: a.rise / a.step - (bend * a.step) / 2 };
    if (Math.abs(bend) * size * size < 1e-3) break;
  }
  return parabola;
}

/** Newton's curvature, which takes two evaluations for each coordinate and one for each pair. */
function fromCosts(density: LogDensity, at: Evaluation): Slopes {
  const along = density.free.map((_, i) => parabolaAlong(density, at, i));
  return {
    downhill: along.map(({ slope }) => -slope),
    curvature(i, j) {
      if (i === j) return along[i].bend;
      const [a, b] = [along[i], along[j]];
      const corner = density.evaluate(at.point.with(i, at.point[i] + a.step).with(j, at.point[j] + b.step));
      return corner ? ((corner.cost - at.cost) / 2 - a.rise - b.rise) / (a.step * b.step) : 0;
    },
    // A peak on a bound, as of an upper limit, may have a slope and no curvature.
    width: (i) => 1 / Math.sqrt(PRIOR_PRECISION + Math.abs(along[i].bend) + along[i].slope ** 2),
  };
}

export const slopesAt = (density: LogDensity, at: Evaluation): Slopes =>
  at.residuals ? fromResiduals(density, at, at.residuals) : fromCosts(density, at);

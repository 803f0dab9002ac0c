// Levenberg–Marquardt steps down to the nearest minimum. A parameter that presses on a bound is held there, so
// that the others slide along it; libraries that merely clip a step stall at such a point.

import { CholeskyDecomposition, Matrix } from "ml-matrix";
import type { Evaluation, Likelihood } from "../fit/likelihood/likelihood.js";

/** The longer step serves a portion with an edge, which changes only as that passes a node. */
const DIFFERENCE_STEPS = [1e-6, 1e-2];
const SMALLEST_GAIN = 1e-5;

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The slope of the residuals along each coordinate, and which way is blocked by a bound or an invalid portion. */
export function slopesAt(likelihood: Likelihood, at: Evaluation): Float64Array[] {
  return likelihood.free.map((_, i) => {
    for (const step of DIFFERENCE_STEPS.flatMap((size) => [size, -size])) {
      const near = likelihood.evaluate(at.point.with(i, at.point[i] + step));
      if (!near || Math.abs(near.point[i] - at.point[i] - step) > 1e-12 || near.cost === at.cost) continue;
      const slope = near.residuals;
      for (let k = 0; k < slope.length; k++) slope[k] = (slope[k] - at.residuals[k]) / step;
      return slope;
    }
    return new Float64Array(at.residuals.length);
  });
}

/** Yields after each step, so that the caller may pause, or stop early. */
export function* descend(likelihood: Likelihood, from: Evaluation, mostSteps: number): Generator<Evaluation> {
  let at = from,
    damping = 1e-2;
  for (let steps = 0, calm = 0; steps < mostSteps && calm < 3; steps++) {
    const slopes = slopesAt(likelihood, at);
    const downhill = slopes.map((slope) => -dot(slope, at.residuals));
    const moving = likelihood.free.flatMap(({ name, min, max }, i) =>
      downhill[i] === 0 || at.values[name] === (downhill[i] > 0 ? max : min) ? [] : [i],
    );
    if (moving.length === 0) return;
    const curvature = moving.map((i) => moving.map((j) => dot(slopes[i], slopes[j])));
    let next: Evaluation | undefined;
    for (; !(next && next.cost < at.cost); damping *= 4) {
      if (damping > 1e8) return;
      // The constant keeps a coordinate that hardly matters here from leaping across its range.
      const damped = curvature.map((row, i) => row.with(i, row[i] + damping * (row[i] + 10)));
      const factors = new CholeskyDecomposition(damped);
      if (!factors.isPositiveDefinite()) continue;
      const step = factors.solve(Matrix.columnVector(moving.map((i) => downhill[i])));
      const point = at.point.slice();
      for (const [row, i] of moving.entries()) point[i] += step.get(row, 0);
      next = likelihood.evaluate(point);
    }
    damping = Math.max(1e-12, damping / 24);
    calm = at.cost - next.cost < SMALLEST_GAIN ? calm + 1 : 0;
    at = next;
    yield at;
  }
}

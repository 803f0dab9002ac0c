// Levenberg–Marquardt steps down to the nearest minimum. A parameter that presses on a bound is held there, so
// that the others slide along it; libraries that merely clip a step stall at such a point.

import { CholeskyDecomposition, Matrix } from "ml-matrix";
import type { Cost, Evaluation, LogDensity } from "./log-density.js";
import { slopesAt } from "./slopes.js";

const SMALLEST_GAIN = 1e-5;

/** Yields after each step, so that the caller may pause, or stop early. */
export function* descend<Found extends Cost>(
  density: LogDensity<Found>,
  from: Evaluation<Found>,
  mostSteps: number,
): Generator<Evaluation<Found>> {
  let at = from,
    damping = 1e-2;
  for (let steps = 0, calm = 0; steps < mostSteps && calm < 3; steps++) {
    const { downhill, curvature } = slopesAt(density, at);
    const moving = density.free.flatMap(({ name, min, max }, i) =>
      downhill[i] === 0 || at.values[name] === (downhill[i] > 0 ? max : min) ? [] : [i],
    );
    if (moving.length === 0) return;
    const lower = moving.map((i, row) => moving.slice(0, row + 1).map((j) => curvature(i, j)));
    const matrix = lower.map((_, i) => lower.map((_, j) => lower[i][j] ?? lower[j][i]));
    let next: Evaluation<Found> | undefined;
    for (; !(next && next.cost < at.cost); damping *= 4) {
      if (damping > 1e8) return;
      // The constant keeps a coordinate that hardly matters here from leaping across its range.
      const damped = matrix.map((row, i) => row.with(i, row[i] + damping * (Math.abs(row[i]) + 10)));
      const factors = new CholeskyDecomposition(damped);
      if (!factors.isPositiveDefinite()) continue;
      const step = factors.solve(Matrix.columnVector(moving.map((i) => downhill[i])));
      const point = at.point.slice();
      for (const [row, i] of moving.entries()) point[i] += step.get(row, 0);
      next = density.evaluate(point);
    }
    damping = Math.max(1e-12, damping / 24);
    calm = at.cost - next.cost < SMALLEST_GAIN ? calm + 1 : 0;
    at = next;
    yield at;
  }
}

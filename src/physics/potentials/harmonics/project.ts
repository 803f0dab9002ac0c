// Expands a function on a sphere in harmonics, by Gauss's rule in z and equal steps in azimuth.

import { inBatch } from "../../../base/batches.js";
import { remembered } from "../../../base/cache.js";
import { gaussLegendre } from "../../../base/numerics/quadrature.js";
import { Harmonics, indexOf, orderOf } from "./harmonics.js";
import { forceScales, HIGHEST_ORDER, type Shell, strengthOf } from "./term.js";

export type OfPosition = (x: number, y: number, z: number) => number;

/** Tried in turn. They are even, so that the plane z = 0, where a disc would be, is always sampled. */
export const ORDERS: readonly number[] = [8, 16, 32, 64];

interface SphereRule {
  /** Of each circle of latitude: z, the distance from the axis, and the weight of its Fourier term |m| in each Y_lm. */
  readonly rings: readonly { z: number; across: number; weights: Float64Array }[];
  readonly cosines: Float64Array;
  readonly sines: Float64Array;
}

const rules = new Map<number, SphereRule>();

function sphereRule(order: number): SphereRule {
  const { points, weights } = gaussLegendre(order + 1),
    steps = 2 * order + 4,
    harmonics = new Harmonics(order);
  const rings = Array.from(points, (point, k) => {
    const z = 2 * k === order ? 0 : 2 * point - 1,
      across = Math.sqrt(1 - z * z);
    const values = harmonics.at(across, 0, z);
    return { z, across, weights: values.map((y, i) => ((2 * orderOf(i) + 1) * y * weights[k]) / steps) };
  });
  const angles = new Float64Array(steps).map((_, j) => (2 * Math.PI * j) / steps);
  return { rings, cosines: angles.map(Math.cos), sines: angles.map(Math.sin) };
}

/** The f_lm of f = Σ f_lm Y_lm, by the harmonics' index. */
export function project(f: OfPosition, radius: number, order: number): Float64Array {
  const { rings, cosines, sines } = remembered(rules, order, () => sphereRule(order));
  const parts = new Float64Array((order + 1) ** 2),
    steps = cosines.length;
  const sampled = inBatch("coordinates", () =>
    rings.map(({ z, across }) =>
      cosines.map((cosine, j) => f(radius * across * cosine, radius * across * sines[j], radius * z)),
    ),
  );
  for (const [ring, { weights }] of rings.entries()) {
    const samples = sampled[ring];
    for (let m = 0; m <= order; m++) {
      let cosine = 0,
        sine = 0;
      for (let j = 0, phase = 0; j < steps; j++, phase += phase + m < steps ? m : m - steps) {
        cosine += samples[j] * cosines[phase];
        sine += samples[j] * sines[phase];
      }
      for (let l = m; l <= order; l++) {
        const weight = weights[indexOf(l, m)];
        parts[indexOf(l, m)] += weight * cosine;
        if (m > 0) parts[indexOf(l, -m)] += weight * sine;
      }
    }
  }
  return parts;
}

/** The root mean square on the sphere of the harmonics from the order `first` on, whose sizes are `size(index)`. */
export function tailOf(count: number, first: number, size: (index: number) => number): number {
  let total = 0;
  for (let index = first * first; index < count; index++)
    total += size(index) ** 2 / (2 * orderOf(index) + 1);
  return Math.sqrt(total);
}

/** An order is high enough once its top quarter has no more than this share of the force. */
export const CONVERGED: number = 2e-5;

/** The error gathers near a thin body's plane. For discs and bars, its peak is about this many times its mean. */
const PEAK_OVER_MEAN = 5;

/** The largest error from leaving out the orders above the highest, as a share of the `whole` force, and where it is. */
export function truncationError(
  shells: readonly Shell[],
  whole: readonly Shell[] = shells,
): { share: number; radius: number } {
  const scales = forceScales(whole);
  const shares = shells.map(
    (shell, k) => tailOf(shell.values.length, HIGHEST_ORDER + 1, (i) => strengthOf(shell, i)) / scales[k],
  );
  const worst = shares.indexOf(Math.max(...shares));
  return { share: PEAK_OVER_MEAN * shares[worst], radius: Math.exp(shells[worst].logRadius) };
}

// In a flat core the density hardly has a peak, and its noise would smear stars that are much smaller than the core.
// But the particles that were most bound stay in a small, cold cluster at the bottom of the well, and mark it better.

import { distance } from "../../base/numerics/vectors.js";
import type { PhasePoint, PhaseSpace, Vector } from "../../base/particles.js";

/** The remnant must hold so many times the cluster's particles, or the tide may be at work on the cluster itself. */
const LEAST_RATIO = 8;
/** The lower quartile of the separations, over the spread: 0.9 in one round clump, and far less in two, or with strays. */
const LEAST_EVENNESS = 0.65;
/** In spreads. A cluster that is further from the density peak, in position or in velocity, is another galaxy's. */
const FURTHEST = 2;
/** Standard errors by which the cluster must differ from the density peak to overrule it. In a cusp the two agree. */
const SIGNIFICANT = 3;

interface Cloud {
  readonly points: readonly Vector[];
  readonly mean: Vector;
  /** The root-mean-square distance from the mean. */
  readonly spread: number;
}

function cloudOf(points: readonly Vector[]): Cloud {
  const average = (value: (point: Vector) => number): number =>
    points.reduce((total, point) => total + value(point), 0) / points.length;
  const mean: Vector = [average(([x]) => x), average(([, y]) => y), average(([, , z]) => z)];
  return { points, mean, spread: Math.sqrt(average((point) => distance(point, mean) ** 2)) };
}

function isOneClump({ points, spread }: Cloud): boolean {
  let close = 0;
  for (let i = 0; i < points.length; i++)
    for (let j = 0; j < i; j++) if (distance(points[i], points[j]) < LEAST_EVENNESS * spread) close++;
  return close < (points.length * (points.length - 1)) / 8;
}

/**
 * The mean position and velocity of the particles `rows`, each only if it is measurably not that of `peak`.
 * `bound` counts the particles of the remnant's body.
 */
export function centreOfCluster(
  { x, y, z, vx, vy, vz }: PhaseSpace,
  rows: readonly number[],
  peak: PhasePoint,
  bound: number,
): PhasePoint {
  if (rows.length === 0 || bound < LEAST_RATIO * rows.length) return peak;
  const place = cloudOf(rows.map((i) => [x[i], y[i], z[i]])),
    motion = cloudOf(rows.map((i) => [vx[i], vy[i], vz[i]]));
  const offset = distance(place.mean, peak.position) / place.spread,
    drift = distance(motion.mean, peak.velocity) / motion.spread,
    least = SIGNIFICANT / Math.sqrt(rows.length);
  const largest = Math.max(offset, drift);
  if (!(largest > least && largest < FURTHEST && isOneClump(place))) return peak;
  return {
    position: offset > least ? place.mean : peak.position,
    velocity: drift > least ? motion.mean : peak.velocity,
  };
}

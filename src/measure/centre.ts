// Finds the density peak of a snapshot by shrinking spheres, and whether anything is still bound to it.

import type { PhasePoint, PhaseSpace, Vector } from "../basics/particles.js";
import { G } from "../units.js";
import { distanceIn } from "./shells.js";

const SHRINK = 0.85;
/** The most particles that enter a median, or the search for a bound remnant. */
const SAMPLE = 10_000;

export interface Centre extends PhasePoint {
  /** True if no self-bound remnant lies here: this is then only the densest spot of the debris. */
  readonly disrupted: boolean;
}

interface Particles {
  readonly phaseSpace: PhaseSpace;
  readonly mass: Float64Array;
}

function meanOf(columns: readonly ArrayLike<number>[], mass: Float64Array, members: Int32Array): Vector {
  const [x, y, z] = columns;
  let total = 0,
    sumX = 0,
    sumY = 0,
    sumZ = 0;
  for (let k = 0; k < members.length; k++) {
    // Massless tracers count only where there is nothing else.
    const i = members[k],
      weight = mass[i] || 1e-200;
    total += weight;
    sumX += weight * x[i];
    sumY += weight * y[i];
    sumZ += weight * z[i];
  }
  return [sumX / total, sumY / total, sumZ / total];
}

function within(
  { x, y, z }: PhaseSpace,
  members: Int32Array,
  [x0, y0, z0]: Vector,
  radius: number,
): Int32Array {
  const kept = new Int32Array(members.length);
  let count = 0;
  for (let k = 0; k < members.length; k++) {
    const i = members[k],
      dx = x[i] - x0,
      dy = y[i] - y0,
      dz = z[i] - z0;
    kept[count] = i;
    count += Number(dx * dx + dy * dy + dz * dz <= radius * radius);
  }
  return kept.subarray(0, count);
}

function evenlyChosen(count: number, wanted: number): Int32Array {
  const length = Math.min(count, wanted);
  const chosen = new Int32Array(length);
  for (let k = 0; k < length; k++) chosen[k] = Math.floor((k * count) / length);
  return chosen;
}

function quantile(members: Int32Array, valueOf: (particle: number) => number, share: number): number {
  return Float64Array.from(members, valueOf).sort()[Math.floor(share * (members.length - 1))];
}

/** Starts from the sphere about the median of `seeds` that holds nine tenths of them. */
function shrinkSpheres({ phaseSpace, mass }: Particles, seeds: Int32Array): PhasePoint & { density: number } {
  const { x, y, z, vx, vy, vz } = phaseSpace;
  const fewest = Math.min(1000, Math.max(100, mass.length / 100), mass.length / 2);
  const median = (values: ArrayLike<number>): number => quantile(seeds, (i) => values[i], 0.5);
  let position: Vector = [median(x), median(y), median(z)];
  let radius =
    1.001 * quantile(seeds, distanceIn({ phaseSpace, centre: { position, velocity: position } }), 0.9);
  let members = within(phaseSpace, evenlyChosen(mass.length, Infinity), position, radius);
  // The velocity comes from a wider sphere than the position: it varies little there, and is noisier.
  let moving = members;
  for (let round = 0; round < 500 && members.length > 0; round++) {
    position = meanOf([x, y, z], mass, members);
    if (members.length >= 4 * fewest) moving = members;
    const next = within(phaseSpace, members, position, SHRINK * radius);
    if (next.length < fewest) break;
    [members, radius] = [next, SHRINK * radius];
  }
  const density = members.reduce((total, i) => total + mass[i], 0) / radius ** 3;
  return {
    position,
    velocity: meanOf([vx, vy, vz], mass, moving),
    density: members.length >= fewest ? density : 0,
  };
}

/** Drops particles that are unbound in the spherical potential of the rest, until none is or too few remain. */
function hasBoundRemnant({ phaseSpace, mass }: Particles, centre: PhasePoint): boolean {
  const sample = evenlyChosen(mass.length, SAMPLE);
  const distance = distanceIn({ phaseSpace, centre });
  const [u, v, w] = centre.velocity;
  let bound = Array.from(sample, (i) => ({
    radius: distance(i) + 1e-12,
    pull: (G * mass[i] * mass.length) / sample.length,
    kinetic: ((phaseSpace.vx[i] - u) ** 2 + (phaseSpace.vy[i] - v) ** 2 + (phaseSpace.vz[i] - w) ** 2) / 2,
  })).sort((a, b) => a.radius - b.radius);
  while (bound.length >= Math.min(10, sample.length / 4)) {
    let inside = 0,
      outside = bound.reduce((total, { pull, radius }) => total + pull / radius, 0);
    const kept = bound.filter(({ radius, pull, kinetic }) => {
      inside += pull;
      outside -= pull / radius;
      return kinetic <= inside / radius + outside;
    });
    if (kept.length >= 0.99 * bound.length) return true;
    bound = kept;
  }
  return false;
}

/**
 * Spheres that start from all the particles can end on a clump in the tails. So a second search starts from
 * those that were most bound, by their initial `energy` if it is known, and the denser result wins.
 */
export function findCentre(phaseSpace: PhaseSpace, mass: Float64Array, energy?: Float64Array): Centre {
  const particles = { phaseSpace, mass };
  const sample = evenlyChosen(mass.length, SAMPLE);
  let best = shrinkSpheres(particles, sample);
  if (energy) {
    const threshold = quantile(sample, (i) => energy[i], 0.95);
    const fromCore = shrinkSpheres(
      particles,
      sample.filter((i) => energy[i] >= threshold),
    );
    if (fromCore.density > 2 * best.density) best = fromCore;
  }
  return { position: best.position, velocity: best.velocity, disrupted: !hasBoundRemnant(particles, best) };
}

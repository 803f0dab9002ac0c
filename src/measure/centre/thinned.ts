// Counts and means in spheres, taken from a small share of a snapshot's particles.

import { type PhaseSpace, phaseSpaceOf, type Vector } from "../../base/particles.js";
import { SHELL_COUNT, shellOf } from "./bound.js";

const SHRINK = 0.85;

/** A snapshot in fewer particles: all that lie near one point, and ever fewer further out. */
export interface Thinned {
  readonly phaseSpace: PhaseSpace<Float64Array>;
  /** Scaled so that each shell keeps its mass. */
  readonly mass: Float64Array;
  /** How many particles each stands for. */
  readonly count: Float64Array;
}

export interface Sphere {
  readonly position: Vector;
  readonly radius: number;
}

export interface Counted extends Sphere {
  readonly held: number;
}

export function thinAbout(phaseSpace: PhaseSpace, mass: Float64Array, [x0, y0, z0]: Vector): Thinned {
  const { x, y, z } = phaseSpace;
  const shells = new Uint8Array(mass.length);
  const [counts, masses, keptMasses] = [0, 1, 2].map(() => new Float64Array(SHELL_COUNT >> 3));
  for (let i = 0; i < mass.length; i++) {
    const shell = (shells[i] = shellOf((x[i] - x0) ** 2 + (y[i] - y0) ** 2 + (z[i] - z0) ** 2) >> 3);
    counts[shell]++;
    masses[shell] += mass[i];
  }
  // Each of these shells spans a factor of √2 in radius.
  const perShell = Math.max(800, mass.length / 200);
  const strides = Int32Array.from(counts, (count) => Math.ceil(count / perShell)),
    waits = new Int32Array(strides.length);
  const rows: number[] = [];
  for (let i = 0; i < mass.length; i++) {
    const shell = shells[i];
    if (waits[shell]-- > 0) continue;
    waits[shell] = strides[shell] - 1;
    keptMasses[shell] += mass[i];
    rows.push(i);
  }
  const thinned = {
    phaseSpace: phaseSpaceOf((name) => {
      const all = phaseSpace[name],
        kept = new Float64Array(rows.length);
      for (let k = 0; k < rows.length; k++) kept[k] = all[rows[k]];
      return kept;
    }),
    mass: new Float64Array(rows.length),
    count: new Float64Array(rows.length),
  };
  for (let k = 0; k < rows.length; k++) {
    const shell = shells[rows[k]];
    // Massless tracers count only where there is nothing else.
    thinned.mass[k] = (mass[rows[k]] * masses[shell]) / keptMasses[shell] || 1e-100;
    thinned.count[k] = strides[shell];
  }
  return thinned;
}

/** Those of `rows` that lie within `radius` of a point. */
export function within(
  { phaseSpace: { x, y, z } }: Thinned,
  rows: Int32Array,
  { position, radius }: Sphere,
): Int32Array {
  const [x0, y0, z0] = position,
    kept = new Int32Array(rows.length);
  let length = 0;
  for (let k = 0; k < rows.length; k++) {
    const i = (kept[length] = rows[k]);
    length += Number((x[i] - x0) ** 2 + (y[i] - y0) ** 2 + (z[i] - z0) ** 2 <= radius * radius);
  }
  return kept.subarray(0, length);
}

/** Ever wider spheres about a point, each with the number of particles that it holds. */
export function spheresAbout(
  { phaseSpace: { x, y, z }, count }: Thinned,
  rows: Int32Array,
  position: Vector,
): Counted[] {
  const [x0, y0, z0] = position,
    counts = new Float64Array(SHELL_COUNT),
    widest = new Float64Array(SHELL_COUNT);
  for (let k = 0; k < rows.length; k++) {
    const i = rows[k],
      square = (x[i] - x0) ** 2 + (y[i] - y0) ** 2 + (z[i] - z0) ** 2,
      shell = shellOf(square);
    counts[shell] += count[i];
    if (square > widest[shell]) widest[shell] = square;
  }
  const spheres: Counted[] = [];
  for (let shell = 0, held = 0; shell < SHELL_COUNT; shell++) {
    held += counts[shell];
    if (counts[shell] > 0) spheres.push({ position, radius: 1.000001 * Math.sqrt(widest[shell]), held });
  }
  return spheres;
}

export const holding = (spheres: readonly Counted[], wanted: number): Counted =>
  spheres.find(({ held }) => held >= wanted) ?? spheres[spheres.length - 1];

/** Light and heavy particles share the core's motion, and equal weights measure it with the least noise. */
export function meanVelocity({ phaseSpace: { vx, vy, vz } }: Thinned, rows: Int32Array): Vector {
  const mean = (column: Float64Array): number => rows.reduce((sum, i) => sum + column[i], 0) / rows.length;
  return [mean(vx), mean(vy), mean(vz)];
}

/** Moves a sphere to its centre of mass and shrinks it, until it would hold under `fewest` particles (Power et al. 2003). */
export function shrinkSpheres(thinned: Thinned, rows: Int32Array, start: Sphere, fewest: number): Sphere {
  const { phaseSpace, mass, count } = thinned;
  const { x, y, z } = phaseSpace;
  const members = rows.slice();
  const spheres: (Sphere & { density: number })[] = [];
  let { position } = start,
    length = members.length;
  for (let round = 0, radius = start.radius; round < 200; round++, radius *= SHRINK) {
    const [x0, y0, z0] = position;
    let [kept, held] = [0, 0];
    for (let k = 0; k < length; k++) {
      const i = members[k];
      if ((x[i] - x0) ** 2 + (y[i] - y0) ** 2 + (z[i] - z0) ** 2 > radius * radius) continue;
      members[kept++] = i;
      held += count[i];
    }
    if (kept === 0 || (round > 0 && held < fewest)) break;
    length = kept;
    position = centreOfMass(phaseSpace, mass, members.subarray(0, length));
    spheres.push({ position, radius, density: held / (radius * radius * radius) });
  }
  // Once inside a flat core the spheres only wander, so a far wider one that is nearly as dense as the last is better.
  const last = spheres.at(-1);
  if (!last) return start;
  return (
    spheres.find(({ radius, density }) => radius > 1.8 * last.radius && 1.4 * density > last.density) ?? last
  );
}

/** No particle keeps much over 1% of the weight, or the spheres would close in on a heavy one that passes by. */
function centreOfMass({ x, y, z }: PhaseSpace, mass: Float64Array, rows: Int32Array): Vector {
  for (let limit = Infinity; ;) {
    let [total, heaviest, sumX, sumY, sumZ] = [0, 0, 0, 0, 0];
    for (let k = 0; k < rows.length; k++) {
      const i = rows[k],
        weight = mass[i] < limit ? mass[i] : limit;
      if (weight > heaviest) heaviest = weight;
      total += weight;
      sumX += weight * x[i];
      sumY += weight * y[i];
      sumZ += weight * z[i];
    }
    limit = total / Math.min(100, rows.length / 2);
    if (!(heaviest > 2 * limit)) return [sumX / total, sumY / total, sumZ / total];
  }
}

export function depthOf(
  { phaseSpace: { x, y, z }, mass }: Thinned,
  rows: Int32Array,
  { position, radius }: Sphere,
): number {
  const [x0, y0, z0] = position;
  let depth = 0;
  for (let k = 0; k < rows.length; k++) {
    const i = rows[k];
    depth += mass[i] / Math.sqrt((x[i] - x0) ** 2 + (y[i] - y0) ** 2 + (z[i] - z0) ** 2 + radius * radius);
  }
  return depth;
}

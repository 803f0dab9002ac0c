// Just after a pericentre, a remnant with a core may hold little or nothing by its own gravity, and yet be a galaxy to
// any observer, as Sagittarius is. Its density is too flat to have a sharp peak, so its middle is a mean: that of the
// particles which were most bound, as its stars were.

import type { PhasePoint, PhaseSpace } from "../../base/particles.js";
import { boundParticles } from "./bound.js";
import { mostBound } from "./centre-guesses.js";
import type { Thinned } from "./thinned.js";

/** A clump is a galaxy while so many times its gravity would bind it. */
const LOOSENESS = 3;
/** Fewer particles can seem loosely bound by chance. */
const FEWEST = 100;
/** Debris also crowds at an apocentre, but without this share of the particles that were most bound of all. */
const LEAST_INNER_SHARE = 0.25;
/** Of the clump, for its mean. More would reach into the tails. */
const MARKING_SHARE = 0.3;
const ROUNDS = 8;

/** Whether under a third of the loosely bound particles are truly bound. */
export function isBarelyBound({ phaseSpace, mass, count }: Thinned, centre: PhasePoint): boolean {
  const held = (masses: Float64Array): number =>
    boundParticles(phaseSpace, masses, centre).reduce((total, i) => total + count[i], 0);
  return 3 * held(mass) < held(mass.map((own) => LOOSENESS * own));
}

export interface LooseClump extends PhasePoint {
  /** The root-mean-square radius of the particles that mark the middle, in kpc. */
  readonly spread: number;
}

/**
 * The middle of the loosely bound clump about `start`, if there is one. Each mean changes who
 * belongs, and so climbs to where phase space is densest.
 */
export function looseClump(
  phaseSpace: PhaseSpace,
  mass: Float64Array,
  energy: Float64Array | undefined,
  start: PhasePoint,
): LooseClump | undefined {
  const { x, y, z, vx, vy, vz } = phaseSpace,
    heavier = mass.map((own) => LOOSENESS * own);
  let clump = { ...start, spread: 0 },
    rows: Int32Array = new Int32Array(0);
  for (let round = 0; round < ROUNDS; round++) {
    rows = boundParticles(phaseSpace, heavier, clump);
    if (rows.length < FEWEST) return undefined;
    const marking = energy
      ? rows.toSorted((a, b) => energy[b] - energy[a]).subarray(0, Math.ceil(MARKING_SHARE * rows.length))
      : rows;
    const mean = (value: (i: number) => number): number =>
      marking.reduce((sum, i) => sum + value(i), 0) / marking.length;
    const [x0, y0, z0, u, v, w] = [x, y, z, vx, vy, vz].map((column) => mean((i) => column[i]));
    const spread = Math.sqrt(mean((i) => (x[i] - x0) ** 2 + (y[i] - y0) ** 2 + (z[i] - z0) ** 2));
    clump = { position: [x0, y0, z0], velocity: [u, v, w], spread };
  }
  const inner = energy ? mostBound(energy) : [];
  return inner.filter((i) => rows.includes(i)).length >= LEAST_INNER_SHARE * inner.length ? clump : undefined;
}

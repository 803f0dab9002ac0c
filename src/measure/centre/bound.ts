// Which particles of a snapshot hold each other together.

import type { PhasePoint, PhaseSpace } from "../../base/particles.js";
import { G } from "../../base/units.js";

/** Fewer particles than this can seem bound by chance. */
const FEWEST_BOUND = 10;
/** kpc²; it keeps 1/r finite for a particle on the centre. */
const LEAST_SQUARE = 1e-24;
/** Eight shells for each doubling of r², over all that single precision can hold. */
export const SHELL_COUNT: number = 2048;
const single = new Float32Array(1),
  bits = new Int32Array(single.buffer);

/** A logarithm of r², read from its leading bits: quick, and the same in every JavaScript engine. */
export function shellOf(squaredRadius: number): number {
  single[0] = squaredRadius;
  return (bits[0] >>> 20) & (SHELL_COUNT - 1);
}

/**
 * The rows of the largest set of particles that are all bound in the spherical potential of that set, without
 * softening or host. It is found by dropping the unbound until none is left, and is empty if too few remain.
 */
export function boundParticles(
  { x, y, z, vx, vy, vz }: PhaseSpace,
  mass: Float64Array,
  { position: [x0, y0, z0], velocity: [u, v, w] }: PhasePoint,
): Int32Array {
  const rows = new Int32Array(mass.length),
    shells = new Uint16Array(mass.length),
    inverseRadius = new Float32Array(mass.length),
    kinetic = new Float32Array(mass.length);
  // Σ m and Σ m/r in each shell; then Σ m inside it and Σ m/r outside it.
  const [shellMass, shellDepth, inside, outside] = [0, 1, 2, 3].map(() => new Float64Array(SHELL_COUNT));
  let count = 0;
  for (let i = 0; i < mass.length; i++) {
    const square = (x[i] - x0) ** 2 + (y[i] - y0) ** 2 + (z[i] - z0) ** 2 + LEAST_SQUARE;
    // A particle that has vanished from another code's run has no place.
    if (!(square < Infinity)) continue;
    const shell = (shells[i] = shellOf(square));
    inverseRadius[i] = 1 / Math.sqrt(square);
    kinetic[i] = ((vx[i] - u) ** 2 + (vy[i] - v) ** 2 + (vz[i] - w) ** 2) / (2 * G);
    shellMass[shell] += mass[i];
    shellDepth[shell] += mass[i] * inverseRadius[i];
    rows[count++] = i;
  }

  while (count >= Math.max(1, Math.min(FEWEST_BOUND, mass.length / 4))) {
    for (let shell = 1; shell < SHELL_COUNT; shell++)
      inside[shell] = inside[shell - 1] + shellMass[shell - 1];
    for (let shell = SHELL_COUNT - 1; shell > 0; shell--)
      outside[shell - 1] = outside[shell] + shellDepth[shell];
    const ownShell = shellDepth.slice();
    let kept = 0;
    for (let k = 0; k < count; k++) {
      const i = rows[k],
        shell = shells[i],
        own = mass[i] * inverseRadius[i];
      if (kinetic[i] < inside[shell] * inverseRadius[i] + (ownShell[shell] - own) + outside[shell])
        rows[kept++] = i;
      else {
        shellMass[shell] -= mass[i];
        shellDepth[shell] -= own;
      }
    }
    if (kept === count) return rows.subarray(0, count);
    count = kept;
  }
  return new Int32Array(0);
}

// The passage of a radial orbit through a cusp. The force jumps or diverges there, so no step is short enough. But the
// orbit is a straight line, and its energy gives the speed on the other side.

import { cross, dot, norm } from "../../base/numerics/vectors.js";
import type { Vector } from "../../base/particles.js";
import { GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import type { HostField } from "./host-field.js";

/** The line begins at this share of the orbit's size. The time on it is then right to 10⁻⁹ of a period. */
const NEAR = 1e-8;
/** An orbit that would miss the centre by less than this share of its size is radial but for rounding. */
const RADIAL = 1e-12;
/** kpc; stands for the size of an orbit that starts in the centre. */
const LEAST_SIZE = 1e-4;

export interface Crossing {
  /** x, y, z, vx, vy, vz. The velocity is NaN if the orbit cannot climb out of the centre. */
  readonly next: readonly number[];
  /** Gyr, with the sign of the step. */
  readonly step: number;
  /** The part of the step after which the centre is reached, if it is. */
  readonly toCentre?: number;
}

/** A point mass is no cusp: a fall into it has no continuation. */
export const hasPointMass = (host: HostField): boolean => host.potential([0, 0, 0], 0) === -Infinity;

export const hasCusp = (host: HostField): boolean =>
  !hasPointMass(host) && host.density([0, 0, 0], 0) === Infinity;

/** A step of at most `gyr`, or nothing unless the orbit is radial and near the centre. `furthest` is its size so far. */
export function crossCusp(
  potential: (position: Vector) => number,
  [x, y, z, vx, vy, vz]: readonly number[],
  gyr: number,
  furthest: number,
): Crossing | undefined {
  const size = Math.max(furthest, LEAST_SIZE);
  if (Math.hypot(x, y, z) >= NEAR * size) return undefined;
  const position: Vector = [x, y, z],
    velocity: Vector = [vx, vy, vz];
  const speed = norm(velocity);
  if (!(norm(cross(position, velocity)) < RADIAL * size * speed)) return undefined;

  // Distances are along the velocity, so they fall when time runs backwards.
  const along = (length: number): number[] => velocity.map((part) => (length * part) / speed);
  const gyrPerKpc = GYR_PER_KPC_PER_KMS / speed;
  const start = dot(position, velocity) / speed;
  const toExit = (2 * Math.sign(gyr) * NEAR * size - start) * gyrPerKpc;
  const step = Math.abs(toExit) < Math.abs(gyr) ? toExit : gyr;
  const end = start + step / gyrPerKpc;
  const [x1, y1, z1] = along(end);
  const climb = potential([x1, y1, z1]) - potential(position);
  return {
    next: [x1, y1, z1, ...along(Math.sqrt(speed ** 2 - 2 * climb))],
    step,
    toCentre: start !== 0 && start * end <= 0 ? -start * gyrPerKpc : undefined,
  };
}

// A trial's orbit, and the tides along it. It is a point mass's, followed back from today, and so needs no landing.

import { remembered } from "../../base/cache.js";
import { column, extent } from "../../base/numerics/grids.js";
import { findRoot } from "../../base/numerics/roots.js";
import { norm, plus, times } from "../../base/numerics/vectors.js";
import type { PhasePoint, Vector } from "../../base/particles.js";
import { G, GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import type { MassProfile } from "../../physics/models/spheres/mass-profile.js";
import {
  type Drag,
  type DraggedBody,
  dragOf,
  USUAL_FRICTION,
  withDebris,
} from "../../physics/potentials/drag.js";
import type { HostField } from "../../physics/potentials/host-field.js";

/** Gyr. Within these, a step is `STEP_SHARE` of r/v at the pericentre. */
const [SHORTEST_STEP, LONGEST_STEP] = [0.0005, 0.008];
const STEP_SHARE = 0.06;
/** Gyr between evaluations of the friction, which changes slowly and costs most. */
const DRAG_EVERY = 0.03;

/** The halo that friction acts on, in M☉ and kpc. */
export interface DraggedHalo {
  readonly profile: MassProfile;
  readonly mass: number;
  readonly scaleRadius: number;
}

export interface TrialOrbit {
  /** Gyr between the points, which run from the infall to today. */
  readonly step: number;
  readonly points: readonly PhasePoint[];
}

const drags = new WeakMap<HostField, Drag>();

/** By leapfrog. `extraAt` gives any pull beside the host's, for the step that goes back from a point, k steps before today. */
export function followBack(
  host: HostField,
  today: PhasePoint,
  lookbackTime: number,
  longestStep: number,
  extraAt?: (point: PhasePoint, k: number, step: number) => Vector,
): TrialOrbit {
  const steps = Math.ceil(lookbackTime / longestStep),
    step = lookbackTime / steps,
    back = -step / GYR_PER_KPC_PER_KMS;
  const points = [today];
  let { position, velocity } = today,
    pull = host.acceleration(position, 0);
  for (let k = 0; k < steps; k++) {
    const extra = extraAt?.(points[k], k, step) ?? [0, 0, 0];
    velocity = plus(velocity, times(back / 2, plus(pull, extra)));
    position = plus(position, times(back, velocity));
    pull = host.acceleration(position, -(k + 1) * step);
    velocity = plus(velocity, times(back / 2, plus(pull, extra)));
    points.push({ position, velocity });
  }
  return { step, points: points.reverse() };
}

/** With friction. `bodyAt` takes the Gyr since the infall. */
function dragBack(
  host: HostField,
  today: PhasePoint,
  lookbackTime: number,
  longestStep: number,
  bodyAt: (time: number) => DraggedBody,
): TrialOrbit {
  const law = remembered(drags, host, () => dragOf(USUAL_FRICTION, host.central));
  let drag: Vector;
  return followBack(host, today, lookbackTime, longestStep, (point, k, step) =>
    k % Math.ceil(DRAG_EVERY / step) === 0
      ? (drag = law(point, -k * step, bodyAt(lookbackTime - k * step)))
      : drag,
  );
}

/**
 * What is left of the halo along an orbit: the part inside the smallest tidal radius so far. In a flat rotation curve,
 * G m / r³ is 2 g / R there (King 1962), for the host's pull g at the distance R.
 */
function strippedAlong(
  host: HostField,
  { step, points }: TrialOrbit,
  halo: DraggedHalo,
): (time: number) => DraggedBody {
  const { profile, mass, scaleRadius } = halo,
    unit = (G * mass) / scaleRadius ** 3;
  let strongest = 0;
  const tides = points.map(({ position }, k) => {
    const tide = (2 * norm(host.acceleration(position, (k + 1 - points.length) * step))) / norm(position);
    return (strongest = Math.max(strongest, tide));
  });
  const bodies = new Map<number, DraggedBody>();
  const left = tides.map((tide) =>
    remembered(bodies, tide, () => {
      const edge = findRoot((s) => unit * profile.enclosedMass(s) * Math.exp(-3 * s) - tide, -8, 4),
        share = profile.enclosedMass(edge);
      return { mass: share * mass, halfMassRadius: scaleRadius * Math.exp(profile.holding(share / 2)) };
    }),
  );
  const wakeMaker = withDebris(mass),
    dragged = left.map((body, k) => wakeMaker(body, points[k], step));
  return (time) => dragged[Math.round(time / step)];
}

/** Friction needs the mass, and the mass needs the orbit, so each is found from the other's last guess. */
export function trialOrbit(
  host: HostField,
  today: PhasePoint,
  lookbackTime: number,
  halo?: DraggedHalo,
): TrialOrbit {
  let orbit = followBack(host, today, lookbackTime, LONGEST_STEP);
  const [passage] = extent(orbit.points.map(({ position, velocity }) => norm(position) / norm(velocity)));
  const step = Math.max(SHORTEST_STEP, Math.min(LONGEST_STEP, STEP_SHARE * GYR_PER_KPC_PER_KMS * passage));
  if (!halo) return followBack(host, today, lookbackTime, step);
  orbit = dragBack(host, today, lookbackTime, LONGEST_STEP, strippedAlong(host, orbit, halo));
  return dragBack(host, today, lookbackTime, step, strippedAlong(host, orbit, halo));
}

export const distancesAlong = ({ points }: TrialOrbit): Float64Array =>
  column(points.length, (k) => norm(points[k].position));

/** The axes of xx, yy, zz, xy, xz and yz. */
const PAIRS = [0, 1, 2, 0, 0, 1].map((axis, k) => [axis, [0, 1, 2, 1, 2, 2][k]]);

/**
 * ∂a/∂x at each point, over the square of a `frequency` in km/s/kpc. The differences span a step's length, so that a
 * disc which is crossed between two points still gives its whole shock.
 */
export function tidalTensors(host: HostField, { step, points }: TrialOrbit, frequency: number): Float64Array {
  const tensors = new Float64Array(6 * points.length);
  const [probes, pulls] = [new Float64Array(24), new Float64Array(24)];
  for (const [k, { position, velocity }] of points.entries()) {
    const reach = Math.max(0.01, (0.5 * norm(velocity) * step) / GYR_PER_KPC_PER_KMS);
    for (let probe = 0; probe < 6; probe++) {
      probes.set(position, 4 * probe);
      probes[4 * probe + (probe >> 1)] += probe % 2 ? -reach : reach;
    }
    host.addAccelerations(probes, pulls.fill(0), (k + 1 - points.length) * step);
    const change = (along: number, axis: number): number =>
      pulls[8 * along + axis] - pulls[8 * along + 4 + axis];
    for (const [at, [i, j]] of PAIRS.entries())
      tensors[6 * k + at] = (change(i, j) + change(j, i)) / (4 * reach * frequency ** 2);
  }
  return tensors;
}

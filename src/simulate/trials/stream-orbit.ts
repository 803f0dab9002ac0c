// The orbit to which a stream's trial is held. It starts at an apocentre: from a fixed time, a slightly heavier host
// could add a whole pericentre, and the stream would change in a jump.

import { nearestIndex } from "../../base/numerics/grids.js";
import { intervalOf } from "../../base/numerics/spline.js";
import { cross, dot, norm, unit } from "../../base/numerics/vectors.js";
import type { PhasePoint, Vector } from "../../base/particles.js";
import { GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import type { HostField } from "../../physics/potentials/host-field.js";
import { combine } from "../../physics/sky/frame.js";
import { followBack } from "./orbit.js";

/** An apocentre is sought within this factor of the time that was asked for. */
const LEEWAY = 1.5;

/** What one trial hands on to the next. */
export interface Course {
  /** Gyr before today, rising. */
  readonly apocentres: readonly number[];
  /** The index of the one at which it started, or −1 if there is none near the time that was asked for. */
  readonly start: number;
  /** Radians round the host before today, rising from 0. By these, a pull stays at its pericentre when another host moves that in time. */
  readonly angles: readonly number[];
  /** Between two angles: the remnant's acceleration beside the host's gravity, along `axesAt`, in (km/s)²/kpc. */
  readonly pulls: readonly Vector[];
}

export interface OrbitOrder {
  readonly today: PhasePoint;
  readonly lookbackTime: number;
  readonly course?: Course;
  /** As in a course. Default: the apocentre nearest to `lookbackTime`. */
  readonly start?: number;
}

/**
 * As in a course. The `last` choice stands while it is just before or just after `lookbackTime`, so that a search does not
 * swing between two. Otherwise it is the nearest, since another orbit has another number of passages in that time.
 */
export function startAmong(apocentres: readonly number[], lookbackTime: number, last: number = -1): number {
  const later = apocentres.filter((time) => time < lookbackTime).length;
  if (last in apocentres && (last === later - 1 || last === later)) return last;
  const nearest = nearestIndex(apocentres, lookbackTime);
  return apocentres[nearest] > lookbackTime / LEEWAY ? nearest : -1;
}

/** Outwards, forwards and along the orbit's pole. */
export function axesAt({ position, velocity }: PhasePoint): Vector[] {
  const outwards = unit(position),
    pole = unit(cross(position, velocity));
  return [outwards, cross(pole, outwards), pole];
}

/**
 * From the start to today, in whole steps of `timeStep` Gyr with `substeps` points each. `angles` are those of the points,
 * and `pulls` act between them.
 */
export function streamOrbit(
  host: HostField,
  order: OrbitOrder,
  timeStep: number,
  substeps: number,
): Course & { points: PhasePoint[] } {
  const { today, lookbackTime, course } = order,
    most = Math.floor(-host.limit(-LEEWAY * lookbackTime).time / timeStep);
  const angles = [0],
    pulls: Vector[] = [],
    span = most * timeStep;
  const back = followBack(host, today, span, span / (substeps * most - 0.5), (point, k, step) => {
    const { position, velocity } = point,
      turn = (norm(cross(position, velocity)) * step) / dot(position, position) / GYR_PER_KPC_PER_KMS,
      middle = angles[k] + turn / 2;
    angles.push(angles[k] + turn);
    const isKnown = course && middle < course.angles[course.angles.length - 1];
    pulls.push(isKnown ? course.pulls[intervalOf(course.angles, middle)] : [0, 0, 0]);
    return combine(axesAt(point), pulls[k]);
  }).points.toReversed();

  const isFalling = back.map(({ position, velocity }) => dot(position, velocity) < 0),
    apocentres = [...back.keys()]
      .filter((k) => isFalling[k - 1] && !isFalling[k])
      .map((k) => (k * timeStep) / substeps);
  const start = order.start ?? startAmong(apocentres, lookbackTime),
    gyr = start < 0 ? lookbackTime : (apocentres[start] ?? span);
  const count = substeps * Math.max(1, Math.min(most, Math.round(gyr / timeStep)));
  return {
    points: back.slice(0, count + 1).reverse(),
    angles: angles.slice(0, count + 1).reverse(),
    pulls: pulls.slice(0, count).reverse(),
    apocentres,
    start,
  };
}

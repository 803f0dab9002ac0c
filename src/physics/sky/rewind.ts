// Starting a satellite in the past, so that it arrives where a real galaxy is today.

import type * as z from "zod";
import { checkedLater, checkOptions, show, valueWhere, vector } from "../../base/options.js";
import { lastIfOmitted } from "../../base/released-forms.js";
import { type SnapshotTime, TIME, timeInGyr } from "../../base/snapshot-time.js";
import type { PhasePoint } from "../../base/particles.js";
import { cross, dot, minus, norm } from "../../base/numerics/vectors.js";
import { RADIANS_PER_DEGREE } from "../../base/units.js";
import { type BodyFrictionOptions, checkBodyFriction } from "../potentials/friction.js";
import { followOrbit, LOOKBACK_TIME, rewound } from "../potentials/orbit.js";
import { POTENTIAL, type Potential } from "../potentials/potential.js";
import { checkPoint } from "./coordinates.js";
import { compassAt, solarFrame, type SunOptions } from "./frame.js";

export interface RewindOptions {
  /** The potential in which the point has moved. */
  host: Potential;
  /** Today, in kpc. */
  position: readonly number[];
  /** Today, in km/s. */
  velocity: readonly number[];
  /** How far to go back, in Gyr, from 0 to 1000. */
  time: number;
  /** The host's drag on a body that keeps its mass. Default: none. */
  friction?: BodyFrictionOptions;
}

/** Where a run starts. Spread it into the options of `Satellite` or `orbit`. */
export interface Start extends PhasePoint {
  /** How long before today that is, in Gyr. It is given only in a host that changes. */
  readonly lookbackTime?: number;
}

/** How close a run must come to its aim. */
export interface Tolerance {
  /** kpc. Default 1. */
  readonly distance: number;
  /** km/s. Default 3. */
  readonly speed: number;
}

/** @internal */
export const USUAL_TOLERANCE: Tolerance = { distance: 1, speed: 3 };

/**
 * Where a run is meant to be, the run's own time at which it is today, and how close is close enough.
 * @internal
 */
export interface Today extends PhasePoint {
  readonly time: number;
  readonly tolerance: Tolerance;
}

/** @internal */
export const TODAY: z.ZodType<Today> = valueWhere(
  (value) => "tolerance" in Object(value),
  "as rewind gave it",
);

/**
 * The `today` from which `rewind` made this position, if it did.
 * @internal
 */
export function rewoundFrom(position: unknown): Today | undefined {
  const aim = rewound.get(position as object);
  return aim && { ...aim, tolerance: USUAL_TOLERANCE };
}

/**
 * Where a point mass was `time` ago: the start of a Satellite. That will miss today's place, since its tails pull on it;
 * `land` corrects for this.
 * @example
 * const host = mwPotential2014();
 * const start = rewind({ host, position: [0, 0, 40], velocity: [120, 0, 0], time: 2 });
 * const satellite = new Satellite({ model, host, ...start, particles: 500 });
 */
export function rewind(options: RewindOptions): Start {
  const rules = {
    host: POTENTIAL,
    position: vector("kpc"),
    velocity: vector("km/s"),
    time: LOOKBACK_TIME,
    friction: checkedLater().optional(),
  };
  const { host, time, friction, ...today } = checkOptions("rewind", rules, options);
  host.field.checkSpan("rewind", [-time], "Keep time within host.span.");
  const { end } = followOrbit({
    host,
    ...today,
    until: -time,
    friction: checkBodyFriction("rewind", friction),
  });
  rewound.set(end.position, { ...today, time });
  return host.field.isStatic ? end : { ...end, lookbackTime: time };
}

export interface ArrivalOptions {
  /** The snapshot that stands for today, in Gyr, or "first" or "last". It may be left out if there is only one. */
  time?: SnapshotTime;
  /** Where the Sun is and how it moves. Default: as in astropy. */
  sun?: SunOptions;
}

/** How far a simulated centre is from its aim. */
export interface ArrivalOffset {
  /** kpc */
  readonly distance: number;
  /** The size of the difference in velocity, in km/s. */
  readonly speed: number;
  /** On the sky, in degrees. */
  readonly angle: number;
}

/**
 * How far from `today` a satellite ends. It is no point mass: its own tails pull it off the rewound orbit.
 * @example
 * const { end } = orbit({ host: johnston95(), ...satellite.centre({ time: "first" }), until: 0.2 });
 * const { distance, speed, angle } = arrivalOffset(satellite, end, { time: "last" });
 */
export function arrivalOffset(
  satellite: { readonly times: readonly number[]; centre(time: number): PhasePoint },
  today: { readonly position: readonly number[]; readonly velocity: readonly number[] },
  options?: ArrivalOptions,
): ArrivalOffset {
  if (typeof satellite?.centre !== "function")
    throw new TypeError(`arrivalOffset takes a Satellite first, but got ${show(satellite)}.`);
  const aim = checkPoint("arrivalOffset: today's ", today as PhasePoint);
  const rules = { time: TIME, sun: checkedLater<SunOptions>().optional() };
  const { time, sun } = checkOptions("arrivalOffset", rules, options);
  // A bare time, since any object of the declared type may stand for the satellite.
  const centre = satellite.centre(timeInGyr("arrivalOffset", satellite.times, lastIfOmitted(time)));
  return offsetBetween(centre, aim, sun);
}

/** @internal */
export function offsetBetween(centre: PhasePoint, aim: PhasePoint, sun?: SunOptions): ArrivalOffset {
  const [found, wanted] = [centre, aim].map(({ position }) => compassAt(solarFrame(sun), position).away);
  return {
    distance: norm(minus(centre.position, aim.position)),
    speed: norm(minus(centre.velocity, aim.velocity)),
    angle: Math.atan2(norm(cross(found, wanted)), dot(found, wanted)) / RADIANS_PER_DEGREE,
  };
}

// Starting a satellite in the past, so that it arrives where a real galaxy is today.

import { cross, dot, minus, norm } from "../../base/numerics/vectors.js";
import { between, checkedLater, checkOptions, measuredIn, show, vector } from "../../base/options.js";
import type { PhasePoint } from "../../base/particles.js";
import { fromTimeAsLookback, lastIfOmitted } from "../../base/released-forms.js";
import { type SnapshotTime, TIME, timeInGyr } from "../../base/snapshot-time.js";
import { RADIANS_PER_DEGREE } from "../../base/units.js";
import { warn } from "../../base/warnings.js";
import { warnOfEarlierPassage } from "../potentials/earlier-passage.js";
import { type BodyFrictionOptions, checkBodyFriction } from "../potentials/friction.js";
import { followOrbit } from "../potentials/orbit.js";
import { rememberStart } from "../potentials/picked-starts.js";
import {
  CARRIED_RULES,
  describeMoment,
  isSameMoment,
  standingAim,
  timedPoint,
  type TimedPoint,
  type Tolerance,
} from "../potentials/points.js";
import { POTENTIAL, type Potential } from "../potentials/potential.js";
import { checkPoint } from "./coordinates.js";
import { compassAt, solarFrame, type SunOptions } from "./frame.js";

export interface RewindOptions {
  /** The potential in which the point has moved. */
  host: Potential;
  /** In kpc. It is today's, unless a point that brings its own time is spread here. */
  position: readonly number[];
  /** In km/s, at the same time. */
  velocity: readonly number[];
  /** How long before today to go back to, in Gyr, from 0 to 1000. Write it after a point that you spread. */
  lookbackTime?: number;
  /**
   * The older name of `lookbackTime`.
   * @deprecated Write `lookbackTime`.
   */
  time?: number;
  /** The host's drag on a body that keeps its mass. Default: none. */
  friction?: BodyFrictionOptions;
}

/** Where a run starts. Spread it into the options of `Satellite` or `orbit`. */
export type Start = TimedPoint;

export const USUAL_TOLERANCE: Tolerance = { distance: 1, speed: 3 };

const RULES = {
  host: POTENTIAL,
  position: vector("kpc"),
  velocity: vector("km/s"),
  ...CARRIED_RULES,
  lookbackTime: measuredIn("Gyr", between(0, 1000)),
  friction: checkedLater().optional(),
};

/**
 * Where a point mass was `lookbackTime` ago: the start of a Satellite. That will miss today's place, since its tails pull on it;
 * `land` corrects for this.
 * @example
 * const host = mwPotential2014();
 * const start = rewind({ host, position: [0, 0, 40], velocity: [120, 0, 0], lookbackTime: 2 });
 * const satellite = new Satellite({ model, host, ...start, particles: 500 });
 */
export function rewind(options: RewindOptions): Start {
  const given = Object(options) as Start & RewindOptions,
    { hostTime, time } = given;
  // In a static host, only its aim tells a start's time.
  const aim =
    hostTime !== undefined || given.host?.field?.isStatic ? standingAim(given, undefined) : undefined;
  const pointsOwn = hostTime === undefined ? aim?.time : -hostTime;
  // A spread point brings a lookbackTime too, which says where the rewinding begins.
  const asksNone = pointsOwn !== undefined && options.lookbackTime === pointsOwn;
  const asked = asksNone && time !== undefined ? { ...options, lookbackTime: undefined } : options;
  const checked = checkOptions("rewind", RULES, fromTimeAsLookback("rewind", RULES.lookbackTime, asked)),
    { host, position, velocity, lookbackTime, sun } = checked;
  host.doubtDistance("rewind: position", position);
  const from = pointsOwn ?? 0,
    // The older `time` counts from the point.
    [to, length] =
      time === undefined ? [lookbackTime, lookbackTime - from] : [from + lookbackTime, lookbackTime];
  if (length < 0 || (asksNone && time === undefined))
    throw new RangeError(
      `rewind: this point is that of ${describeMoment(from)} already. Write a larger lookbackTime after the point, or go forwards with orbit.`,
    );
  host.field.checkSpan("rewind", [-from, -to], "Keep lookbackTime within host.span.");
  warnOfEarlierPassage("rewind", host, to);
  const friction = checkBodyFriction("rewind", checked.friction);
  const { end } = followOrbit({ host, position, velocity, lookbackTime: from, until: -length, friction });
  const target = from === 0 ? { position, velocity } : aim;
  const today =
    target && ({ ...target, time: to, tolerance: USUAL_TOLERANCE, aimedBy: "rewind", start: end } as const);
  const start = structuredClone({ ...timedPoint(end, host.field, to, sun), ...(today && { today }) });
  rememberStart(start, host);
  return start;
}

export interface ArrivalOptions {
  /** The snapshot that stands for today, in Gyr, or "first" or "last". It may be left out if there is only one. */
  time?: SnapshotTime;
  /** Where the Sun is and how it moves. Default: the run's own, or else as in astropy. */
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
  const centre: TimedPoint = satellite.centre(
    timeInGyr("arrivalOffset", satellite.times, lastIfOmitted(time)),
  );
  const [reached, wanted] = [centre.lookbackTime, (today as TimedPoint).lookbackTime];
  if (reached !== undefined && wanted !== undefined && !isSameMoment(reached, wanted))
    warn(
      "notToday",
      `arrivalOffset: the snapshot is that of ${describeMoment(reached)}, but the point is that of ${describeMoment(wanted)}. Choose the time at which they agree.`,
    );
  return offsetBetween(centre, aim, sun ?? centre.sun ?? (today as TimedPoint).sun);
}

export function offsetBetween(centre: PhasePoint, aim: PhasePoint, sun?: SunOptions): ArrivalOffset {
  const [found, wanted] = [centre, aim].map(({ position }) => compassAt(solarFrame(sun), position).away);
  return {
    distance: norm(minus(centre.position, aim.position)),
    speed: norm(minus(centre.velocity, aim.velocity)),
    angle: Math.atan2(norm(cross(found, wanted)), dot(found, wanted)) / RADIANS_PER_DEGREE,
  };
}

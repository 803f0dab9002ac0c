// What a point carries beside its position and velocity, so that spreading it into the next call is right. It is all plain data.

import * as z from "zod";
import { isSame } from "../../base/numerics/same.js";
import { between, brief, checkedLater, finite, valueWhere } from "../../base/options.js";
import type { PhasePoint } from "../../base/particles.js";
import { warnOnce } from "../../base/warnings.js";
import type { HostField } from "./host-field.js";

/** The defaults are those of astropy since version 4.0. */
export interface SunOptions {
  /** From the Galactic centre, in kpc. Default 8.122. */
  distance?: number;
  /** Above the plane of the disc, in kpc. Default 0.0208. */
  height?: number;
  /** In the Galactocentric frame, in km/s. Default [12.9, 245.6, 7.78]. */
  velocity?: readonly number[];
  /** Of the Galactic centre, in degrees. Default 266.4051. */
  centreRa?: number;
  /** Degrees. Default −28.936175. */
  centreDec?: number;
}

/** A position in kpc and a velocity in km/s, with their time. A point that has no time is taken as today's. */
export interface TimedPoint extends PhasePoint {
  /** How long before today that is, in Gyr, and negative in the future. It is given only in a host that changes. */
  readonly lookbackTime?: number;
  /** The same moment on the host's clock, in Gyr: −`lookbackTime`. It stays when a call's own `lookbackTime` is written over the point's. */
  readonly hostTime?: number;
  /** Where the Sun is, if the point comes from a dwarf or a run that has its own. */
  readonly sun?: SunOptions;
  /** @internal */
  readonly today?: Today;
}

/** How close a run must come to its aim. */
export interface Tolerance {
  /** kpc. Default 1, or in `land` less for a galaxy within 115 kpc. */
  readonly distance: number;
  /** km/s. Default 3. */
  readonly speed: number;
}

/** Where a run is meant to be, the run's own time at which it is today, and how close is close enough. */
export interface Today extends PhasePoint {
  readonly time: number;
  readonly tolerance: Tolerance;
  /** What found the start. The folders of the first releases do not say. */
  readonly aimedBy?: "rewind" | "land";
  /** In a point from `rewind`: that point, since a program may write another position over it. */
  readonly start?: PhasePoint;
}

const vector = z.tuple([z.number(), z.number(), z.number()]).readonly();

export const POINT = z.object({ position: vector, velocity: vector });

export const TODAY: z.ZodType<Today> = POINT.extend({
  time: z.number(),
  tolerance: z.object({ distance: z.number(), speed: z.number() }),
  aimedBy: z.enum(["rewind", "land"]).optional(),
});

export const LOOKBACK_TIME: z.ZodType<number> = between(-1000, 1000);

/** For every function into whose options a point may be spread. */
export const CARRIED_RULES = {
  lookbackTime: LOOKBACK_TIME.optional(),
  hostTime: finite("Gyr").optional(),
  sun: checkedLater<SunOptions>().optional(),
  today: valueWhere<Today>(
    (value) => TODAY.safeParse(value).success,
    "left out, unless a start from rewind brings it. A run that must end at a galaxy is made by land({ today, … })",
  ).optional(),
};

/** Gyr. Times that are added up may miss by this much. */
const ROUND_OFF = 1e-9;

export const isSameMoment = (a: number, b: number): boolean => Math.abs(a - b) < ROUND_OFF;

/** A point as users are given it: a copy, since hosts share their fields. A static host has no clock. */
export function timedPoint(
  { position, velocity }: PhasePoint,
  field: HostField | undefined,
  lookbackTime: number,
  sun?: SunOptions,
): TimedPoint {
  const ago = isSameMoment(lookbackTime, 0) ? 0 : lookbackTime;
  const time = field?.isStatic === false && { lookbackTime: ago, hostTime: 0 - ago };
  return { position: [...position], velocity: [...velocity], ...time, ...(sun && { sun }) };
}

/** A start's aim, unless the start has been moved since, or has no time in a host that changes. */
export function standingAim(point: TimedPoint, field: HostField | undefined): Today | undefined {
  if (!point.today || (field?.isStatic === false && point.lookbackTime === undefined)) return undefined;
  const { start = point, ...aim } = point.today;
  return isSame([start.position, start.velocity], [point.position, point.velocity]) ? aim : undefined;
}

export const describeMoment = (lookbackTime: number): string =>
  lookbackTime === 0
    ? "today"
    : `${brief(Math.abs(lookbackTime))} Gyr ${lookbackTime > 0 ? "ago" : "from now"}`;

/** For a function that takes today's point. */
export function warnUnlessToday(
  caller: string,
  point: Partial<TimedPoint>,
  cure: string,
  onceFor: object = {},
): void {
  const ago = point.lookbackTime;
  if (!ago) return;
  const message = (): string =>
    `${caller}: this point is that of ${describeMoment(ago)}, but it is taken as today's. ${cure}`;
  warnOnce(onceFor, "notToday", message, { aside: "This may be said only once." });
}

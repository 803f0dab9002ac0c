// Between what a catalogue lists and the Galactocentric frame.

import { doubtSize, doubtUnit, FASTEST, HUBBLE, IN_PC } from "../../base/likely-units.js";
import { dot, norm, plus } from "../../base/numerics/vectors.js";
import {
  between,
  brief,
  checkOptions,
  checkValue,
  finite,
  ofAnySize,
  positive,
  vector,
} from "../../base/options.js";
import type { PhasePoint, Vector } from "../../base/particles.js";
import { RADIANS_PER_DEGREE } from "../../base/units.js";
import { type TimedPoint, warnUnlessToday } from "../potentials/points.js";
import { combine, compassOf, solarFrame, type SolarFrame, type SunOptions } from "./frame.js";

/** A position and a motion as seen from the Sun, in the ICRS. */
export interface SkyCoordinates {
  /** Degrees. */
  ra: number;
  /** Degrees. */
  dec: number;
  /** kpc */
  distance: number;
  /** mas/yr, with the factor cos δ included, as Gaia gives it. */
  pmRa: number;
  /** mas/yr */
  pmDec: number;
  /** Heliocentric, in km/s. */
  radialVelocity: number;
}

/** 1 mas/yr at 1 kpc is 1 au a Julian year. */
export const KMS_PER_MAS_KPC: number = 149_597_870.7 / (365.25 * 86_400);

export const SKY_RULES = {
  ra: between(-360, 360),
  dec: between(-90, 90),
  distance: ofAnySize(positive("kpc")),
  pmRa: finite("mas/yr"),
  pmDec: finite("mas/yr"),
  radialVelocity: ofAnySize(finite("km/s")),
};

/** Judges a distance and a motion by each other, since a galaxy cluster may be very far and recede very fast. */
export function doubtSky(caller: string, sky: Partial<SkyCoordinates> & { distance: number }): void {
  const { distance, pmRa = 0, pmDec = 0, radialVelocity = 0 } = sky;
  const across = KMS_PER_MAS_KPC * distance * Math.hypot(pmRa, pmDec),
    flow = HUBBLE * distance;
  const length = { name: `${caller}: distance`, value: distance, unit: "kpc", likely: IN_PC };
  const tooFast = `gives a speed of ${brief(across, 2)} km/s across the sky`;
  // Proper motions are measured only within the Local Group.
  if (across > FASTEST && distance > 1000) doubtUnit({ ...length, why: tooFast });
  else if (across > FASTEST) {
    const likely = { "µas/yr": 1e-3 };
    doubtUnit({
      name: `${caller}: [pmRa, pmDec]`,
      value: [pmRa, pmDec],
      unit: "mas/yr",
      why: tooFast,
      likely,
    });
  } else if (flow > 1500 + 2 * Math.abs(radialVelocity))
    doubtUnit({ ...length, why: `is so far that the galaxy would recede at ${brief(flow, 2)} km/s` });
  if (Math.abs(radialVelocity) > 2 * flow) doubtSize(`${caller}: radialVelocity`, radialVelocity, "km/s");
}

/** Relative to the Sun, in ICRS components and km/s. */
export function spaceVelocity({ ra, dec, distance, pmRa, pmDec, radialVelocity }: SkyCoordinates): Vector {
  const { east, north, away } = compassOf(ra, dec);
  const speed = KMS_PER_MAS_KPC * distance;
  return combine([east, north, away], [speed * pmRa, speed * pmDec, radialVelocity]);
}

/**
 * The Galactocentric position in kpc and velocity in km/s of a point on the sky.
 * @example
 * const sculptor = {
 *   ra: 15.02,
 *   dec: -33.72,
 *   distance: 84,
 *   pmRa: 0.1,
 *   pmDec: -0.158,
 *   radialVelocity: 111.4,
 * };
 * const { position, velocity } = fromSky(sculptor);
 */
export function fromSky(coordinates: SkyCoordinates, sun?: SunOptions): PhasePoint {
  const checked = checkOptions("fromSky", SKY_RULES, coordinates);
  doubtSky("fromSky", checked);
  const frame = solarFrame(sun);
  const [x, y, z] = frame.axes;
  const turned = (icrs: Vector): Vector => [dot(x, icrs), dot(y, icrs), dot(z, icrs)];
  const offset = combine([compassOf(checked.ra, checked.dec).away], [checked.distance]);
  return {
    position: plus(frame.sun.position, turned(offset)),
    velocity: plus(frame.sun.velocity, turned(spaceVelocity(checked))),
  };
}

export function skyCoordinatesIn({ sun, axes }: SolarFrame, point: PhasePoint): SkyCoordinates {
  const offset = combine(axes, combine([point.position, sun.position], [1, -1]));
  const motion = combine(axes, combine([point.velocity, sun.velocity], [1, -1]));
  const distance = norm(offset);
  if (!(distance > 0)) throw new RangeError("toSky: the Sun's own position has no place on the sky.");
  const ra = (Math.atan2(offset[1], offset[0]) / RADIANS_PER_DEGREE + 360) % 360;
  const dec = Math.atan2(offset[2], Math.hypot(offset[0], offset[1])) / RADIANS_PER_DEGREE;
  const { east, north, away } = compassOf(ra, dec);
  const speed = KMS_PER_MAS_KPC * distance;
  return {
    ra,
    dec,
    distance,
    pmRa: dot(east, motion) / speed,
    pmDec: dot(north, motion) / speed,
    radialVelocity: dot(away, motion),
  };
}

export function checkPoint(name: string, point: Partial<PhasePoint> | undefined): PhasePoint {
  const position = checkValue(`${name}position`, vector("kpc"), point?.position),
    velocity = checkValue(`${name}velocity`, vector("km/s"), point?.velocity);
  // What fromSky gives for a distant galaxy cluster is no slip.
  if (norm(velocity) < (HUBBLE * norm(position)) / 2 || norm(velocity) > 2 * HUBBLE * norm(position)) {
    doubtSize(`${name}position`, position, "kpc");
    doubtSize(`${name}velocity`, velocity, "km/s");
  }
  return { position, velocity };
}

/**
 * The inverse of `fromSky`: how a Galactocentric position in kpc and velocity in km/s look from the Sun.
 * The default `sun` is the point's own, or else astropy's. The Sun is where it is today, whatever the point's time.
 * @example
 * const { ra, dec, distance } = toSky(satellite.centre({ time: "last" }));
 */
export function toSky(
  point: { readonly position: readonly number[]; readonly velocity: readonly number[] },
  sun?: SunOptions,
): SkyCoordinates {
  const given = point as TimedPoint,
    checked = checkPoint("toSky: ", given);
  warnUnlessToday("toSky", given, "The result is how today's Sun would see that place.", toSky);
  return skyCoordinatesIn(solarFrame(sun ?? given.sun), checked);
}

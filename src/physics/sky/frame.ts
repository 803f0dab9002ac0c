// The Galactocentric frame as astropy defines it: right-handed, with the Sun at −x and the disc turning towards +y there.

import { doubtLength } from "../../base/likely-units.js";
import { cross, dot, norm, unit } from "../../base/numerics/vectors.js";
import { between, type Checked, checkOptions, finite, positive, vector } from "../../base/options.js";
import type { PhasePoint, Vector } from "../../base/particles.js";
import { RADIANS_PER_DEGREE } from "../../base/units.js";
import type { SunOptions } from "../potentials/points.js";
import { USUAL_SUN } from "./sun.js";

export type { SunOptions };

export interface SolarFrame {
  readonly sun: PhasePoint;
  /** The Galactocentric x, y and z axes, in ICRS components. */
  readonly axes: readonly [Vector, Vector, Vector];
}

/** Unit vectors at a point of the sky. */
export interface Compass {
  readonly east: Vector;
  readonly north: Vector;
  readonly away: Vector;
}

/** The turn about the line to the centre that brings north on the sky to the Galaxy's pole. */
const ROLL = 58.5986320306 * RADIANS_PER_DEGREE;

const RULES = {
  distance: positive("kpc").default(USUAL_SUN.distance),
  height: finite("kpc").default(USUAL_SUN.height),
  velocity: vector("km/s").default([12.9, 245.6, 7.78]),
  centreRa: between(0, 360).default(266.4051),
  centreDec: between(-90, 90).default(-28.936175),
};

/** In ICRS components, at a position in degrees. */
export function compassOf(ra: number, dec: number): Compass {
  const [sinRa, cosRa, sinDec, cosDec] = [ra, dec].flatMap((angle) => [
    Math.sin(angle * RADIANS_PER_DEGREE),
    Math.cos(angle * RADIANS_PER_DEGREE),
  ]);
  return {
    east: [-sinRa, cosRa, 0],
    north: [-sinDec * cosRa, -sinDec * sinRa, cosDec],
    away: [cosDec * cosRa, cosDec * sinRa, sinDec],
  };
}

/** The sum of the vectors, each times its factor. */
export function combine(vectors: readonly Vector[], factors: readonly number[]): Vector {
  const part = (axis: number): number => vectors.reduce((total, v, i) => total + factors[i] * v[axis], 0);
  return [part(0), part(1), part(2)];
}

/** Turns the pair by `angle`, from the first towards the second. */
function turn(pair: readonly [Vector, Vector], angle: number): [Vector, Vector] {
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  return [combine(pair, [cos, sin]), combine(pair, [-sin, cos])];
}

/** As plain data, with every default. */
export function checkSun(options?: SunOptions): Checked<typeof RULES> {
  const sun = checkOptions("The Sun", RULES, options),
    { distance, height } = sun;
  if (Math.abs(height) >= distance) {
    throw new RangeError(
      `The Sun: height must be less than distance, but got ${height} and ${distance}. Both are in kpc.`,
    );
  }
  doubtLength("The Sun: distance", distance, 100, "is outside the Galaxy");
  return sun;
}

export function solarFrame(options?: SunOptions): SolarFrame {
  const { distance, height, velocity, centreRa, centreDec } = checkSun(options);
  const { east, north, away } = compassOf(centreRa, centreDec);
  const [y, pole] = turn([east, north], ROLL);
  const tilt = Math.asin(height / distance);
  const [x, z] = turn([away, pole], tilt);
  return { sun: { position: [-distance * Math.cos(tilt), 0, height], velocity }, axes: [x, y, z] };
}

/** In Galactocentric components, towards a position in kpc. */
export function compassAt({ sun, axes }: SolarFrame, position: Vector): Compass & { distance: number } {
  const offset = combine([position, sun.position], [1, -1]);
  const distance = norm(offset);
  if (!(distance > 0))
    throw new RangeError("The Sun's own position has no place on the sky. Choose another.");
  const away = unit(offset);
  const across = cross([axes[0][2], axes[1][2], axes[2][2]], away);
  // At a celestial pole any direction may be called east.
  const east: Vector = dot(across, across) > 1e-24 ? unit(across) : [axes[0][1], axes[1][1], axes[2][1]];
  return { east, north: cross(away, east), away, distance };
}

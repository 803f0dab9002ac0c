// A great circle on the sky, with the longitude φ1 along it and the latitude φ2 across it.

import { cross, dot, minus, norm, times, unit } from "../../base/numerics/vectors.js";
import { checkOptions, checkValue, flag, show } from "../../base/options.js";
import type { PhasePoint, Vector } from "../../base/particles.js";
import { RADIANS_PER_DEGREE } from "../../base/units.js";
import { checkPoint, SKY_RULES } from "../../physics/sky/coordinates.js";
import { combine, compassAt, compassOf, type SolarFrame } from "../../physics/sky/frame.js";
import { publishedFrame } from "./published-frames.js";

/** In the ICRS, in degrees. */
export interface SkyPosition {
  ra: number;
  dec: number;
}

/** φ2 is 90° at `pole`, and φ1 is 0 on the meridian of `origin`. */
export interface StreamFrame {
  pole: SkyPosition;
  origin: SkyPosition;
  /** Whether φ1 runs clockwise about the pole, as in some published frames. Default false: right-handed, as the ICRS is. */
  leftHanded?: boolean;
}

/** A pole and an origin, or a Galactocentric point, as `fromSky` gives, for the great circle along its motion. */
export type FrameChoice = StreamFrame | PhasePoint;

/** Unit vectors towards (φ1, φ2) = (0, 0), (90°, 0) and the pole. */
export type Axes = readonly [Vector, Vector, Vector];

/** Below this, in km/s, a motion across the sky has no direction. */
const AT_REST = 1e-6;

export function skyPositionOf([x, y, z]: Vector): SkyPosition {
  return {
    ra: (Math.atan2(y, x) / RADIANS_PER_DEGREE + 360) % 360,
    dec: Math.atan2(z, Math.hypot(x, y)) / RADIANS_PER_DEGREE,
  };
}

/** The Galactocentric velocity is free of the Sun's reflex. φ1 of a point that does not cross the sky runs east. */
export function frameAlong(solar: SolarFrame, { position, velocity }: PhasePoint): StreamFrame {
  const { away, north } = compassAt(solar, position);
  const spin = cross(away, velocity);
  const [pole, origin] = [norm(spin) > AT_REST ? spin : north, away].map((direction) =>
    skyPositionOf(combine(solar.axes, direction)),
  );
  return { pole, origin };
}

export function checkFrame(caller: string, solar: SolarFrame, choice: unknown): StreamFrame {
  if (typeof choice === "string") return publishedFrame(caller, choice);
  const given = (choice ?? {}) as Partial<StreamFrame & PhasePoint>;
  if (given.position) return frameAlong(solar, checkPoint(`${caller}: the frame's `, given));
  if (!given.pole || !given.origin) {
    throw new TypeError(
      `${caller}: the frame must be a stream's name, { pole: { ra, dec }, origin: { ra, dec } }, or { position, velocity } as fromSky gives, but got ${show(choice)}.`,
    );
  }
  const rules = { ra: SKY_RULES.ra, dec: SKY_RULES.dec };
  const [pole, origin] = (["pole", "origin"] as const).map((name) =>
    checkOptions(`${caller}: the frame's ${name}`, rules, { ra: given[name]?.ra, dec: given[name]?.dec }),
  );
  if (norm(cross(towards(pole), towards(origin))) < 1e-6)
    throw new RangeError(`${caller}: the frame's origin is at a pole. Choose a point on the stream.`);
  const leftHanded = checkValue(`${caller}: the frame's leftHanded`, flag().optional(), given.leftHanded);
  return { pole, origin, ...(leftHanded && { leftHanded }) };
}

const towards = ({ ra, dec }: SkyPosition): Vector => compassOf(ra, dec).away;

/** In ICRS components. */
export function axesOf({ pole, origin, leftHanded }: StreamFrame): Axes {
  const z = towards(pole),
    y = unit(cross(z, towards(origin)));
  return [cross(y, z), times(leftHanded ? -1 : 1, y), z];
}

/** In Galactocentric components. */
export function galacticAxesOf(solar: SolarFrame, frame: StreamFrame): Axes {
  const [x, y, z] = axesOf(frame).map((axis) => along(solar.axes, axis));
  return [x, y, z];
}

const along = ([x, y, z]: Axes, vector: Vector): Vector => [dot(x, vector), dot(y, vector), dot(z, vector)];

/** The angles in degrees; and the motion towards rising φ1, rising φ2 and away, in the unit in which it was given. */
export interface Sighting {
  readonly phi1: number;
  readonly phi2: number;
  readonly distance: number;
  readonly motion: Vector;
}

/** `offset` is from the Sun. Both vectors are in the components that `axes` are in. */
export function sight(axes: Axes, offset: Vector, motion: Vector): Sighting {
  const [x, y, z] = along(axes, offset),
    [u, v, w] = along(axes, motion);
  const level = Math.sqrt(x * x + y * y),
    distance = Math.sqrt(level * level + z * z);
  const cos = level > 0 ? x / level : 1,
    sin = level > 0 ? y / level : 0,
    outwards = cos * u + sin * v;
  return {
    phi1: Math.atan2(y, x) / RADIANS_PER_DEGREE,
    phi2: Math.atan2(z, level) / RADIANS_PER_DEGREE,
    distance,
    motion: [cos * v - sin * u, (level * w - z * outwards) / distance, (level * outwards + z * w) / distance],
  };
}

/** With the motion that an observer at rest in the Galaxy would see from the Sun's place. */
export const sightAtRest = (solar: SolarFrame, axes: Axes, point: PhasePoint): Sighting =>
  sight(axes, minus(point.position, solar.sun.position), point.velocity);

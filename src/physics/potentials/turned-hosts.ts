// Hosts that are tilted, or that rotate.

import { norm, unit } from "../../base/numerics/vectors.js";
import { between, checkOptions, checkValue, measuredIn, vector } from "../../base/options.js";
import type { Vector } from "../../base/particles.js";
import { POTENTIAL, Potential } from "./potential.js";
import { isCentred } from "./terms.js";

export interface RotatingOptions {
  /**
   * In km/s/kpc, and anticlockwise about the z axis, seen from above, when positive. In the Galactocentric frame the
   * Milky Way turns clockwise, so its bar has about −40.
   */
  patternSpeed: number;
  /** How far the potential's own x axis has turned today, anticlockwise from the host's, in degrees. Default 0. */
  angle?: number;
}

export interface TiltedOptions {
  /** In degrees, anticlockwise when seen from the tip of `axis`. */
  angle: number;
  /** The direction about which it is turned. Default [1, 0, 0], the x axis. */
  axis?: readonly number[];
}

const ANGLE = measuredIn("degrees", between(-360, 360));

function turned(
  caller: string,
  given: Potential,
  axis: Vector,
  angle: number,
  patternSpeed: number,
): Potential {
  const { terms } = checkValue(`${caller}: the first argument`, POTENTIAL, given);
  if (!terms.every(isCentred))
    throw new RangeError(
      `${caller}: this potential has a companion. Turn the host's own parts, and add companions last.`,
    );
  return new Potential([{ kind: "turned", terms, axis, angle, patternSpeed }]);
}

/**
 * A potential that rotates steadily about the z axis, such as a bar. It changes with time, on a clock that has 0 today.
 * @example
 * const shape = potentialFromDensity({
 *   density: (x, y, z) => Math.exp(-((x / 2) ** 2) - y * y - z * z),
 *   mass: 1e10,
 * });
 * const host = mwPotential2014().plus(rotating(shape, { patternSpeed: -40, angle: -27 }));
 */
export function rotating(potential: Potential, options: RotatingOptions): Potential {
  const rules = { patternSpeed: measuredIn("km/s/kpc", between(-1e4, 1e4)), angle: ANGLE.default(0) };
  const { patternSpeed, angle } = checkOptions("rotating", rules, options);
  return turned("rotating", potential, [0, 0, 1], angle, patternSpeed);
}

/**
 * A potential that is turned about an axis through its centre. For Euler's angles, tilt it three times.
 * @example
 * const halo = nfwPotential({ characteristicMass: 6e11, scaleRadius: 16, axisRatio: 0.8 });
 * const leaning = tilted(halo, { angle: 25, axis: [0, 1, 0] });
 */
export function tilted(potential: Potential, options: TiltedOptions): Potential {
  const { angle, axis } = checkOptions(
    "tilted",
    { angle: ANGLE, axis: vector().default([1, 0, 0]) },
    options,
  );
  if (norm(axis) === 0)
    throw new RangeError("tilted: axis has no length. Give a direction, such as [0, 1, 0].");
  return turned("tilted", potential, unit(axis), angle, 0);
}

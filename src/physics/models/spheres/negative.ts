// What to do about a distribution function that an inversion finds negative.

import { Spline } from "../../../base/numerics/spline.js";
import { brief } from "../../../base/options.js";
import type { Anisotropy } from "./anisotropy.js";
import { endSlopes, LOG_SPACING } from "./density-table.js";
import type { Inversion } from "./eddington.js";

/** Up to this share of the mass may be set right, with a warning. */
export const NEGLIGIBLE: number = 1e-3;
/** Below this share it is round-off. */
export const ROUND_OFF: number = 1e-7;

/** Some of a model's orbits: the share of the mass on them, and the radii in kpc that they reach. */
export interface Affected {
  readonly share: number;
  readonly from: number;
  readonly to: number;
}

/**
 * `masses` are the affected share at each knot, where they are positive. The radii end where the masses
 * change sign, or else between two knots, and leave out what is only round-off beside the rest.
 */
export function affected(knots: Float64Array, masses: Float64Array, scaleRadius: number): Affected {
  const share = masses.reduce((total, mass) => total + Math.max(0, mass), 0);
  const counts = (mass: number): boolean => mass > 1e-7 * share;
  const first = masses.findIndex(counts),
    last = masses.findLastIndex(counts);
  const edge = (knot: number, side: 1 | -1): number => {
    const beyond = masses[knot + side];
    const part = beyond < 0 ? masses[knot] / (masses[knot] - beyond) : 0.5;
    return scaleRadius * Math.exp(knots[knot] + side * part * LOG_SPACING);
  };
  const inner = edge(first, -1),
    outer = edge(last, 1);
  return {
    share,
    from: masses[0] > 0 || (inner < outer / 20 && inner < scaleRadius / 100) ? 0 : inner,
    to: outer,
  };
}

export function describeOrbits({ share, from, to }: Affected): string {
  const where =
    from === 0 ? `stay within ${brief(to, 2)} kpc` : `reach ${brief(from, 2)} to ${brief(to, 2)} kpc`;
  return `on orbits that ${where}, with ${share < 0.01 ? share.toExponential(1) : brief(share, 2)} of the mass`;
}

/** Where an inversion is negative, and what to change about that. */
export interface Negative extends Affected {
  readonly advice: string;
}

/** `logDensity` is the table of the density that was inverted. */
export function negativePart(
  { knots, masses }: Inversion,
  scaleRadius: number,
  anisotropy: Anisotropy | undefined,
  logDensity: ArrayLike<number>,
): Negative {
  const missing = masses.map((mass) => -mass),
    orbits = affected(knots, missing, scaleRadius);
  return { ...orbits, advice: adviceFor(anisotropy, endSlopes(logDensity).inner, orbits) };
}

/** What to change, for a density whose `innerSlope` is d ln ρ / d ln r in the centre. */
function adviceFor(anisotropy: Anisotropy | undefined, innerSlope: number, { from }: Affected): string {
  const reshape = from === 0 ? "make the centre steeper" : "make the density fall more smoothly there";
  if (anisotropy?.kind === "osipkovMerritt") return `Raise the radius of osipkovMerritt, or ${reshape}.`;
  const largest = Math.max(0, -innerSlope / 2);
  if (anisotropy?.kind === "constantAnisotropy" && anisotropy.beta > 0) {
    return anisotropy.beta > largest
      ? `Lower beta: a centre that goes as r^${brief(Math.round(100 * innerSlope) / 100)} allows ${brief(Math.round(100 * largest) / 100)} at most.`
      : "Lower beta, or make the centre steeper.";
  }
  return from === 0
    ? "Make the centre steeper, or the orbits more circular, as with anisotropy: constantAnisotropy({ beta: -0.5 })."
    : "Make the density fall more smoothly there, or the orbits more circular with constantAnisotropy.";
}

/** ln g. Where g is not positive it falls away by a factor e a knot, which a spline follows without ringing. */
export function clippedLogarithm({ knots, values }: Inversion): Spline {
  const logs = values.map((value) => (value > 0 ? Math.log(value) : -Infinity));
  const fill = (i: number, neighbour: number): void => {
    if (!(values[i] > 0)) logs[i] = Math.max(logs[i], logs[neighbour] - 1);
  };
  for (let i = 1; i < logs.length; i++) fill(i, i - 1);
  for (let i = logs.length - 2; i >= 0; i--) fill(i, i + 1);
  return new Spline(knots, logs);
}

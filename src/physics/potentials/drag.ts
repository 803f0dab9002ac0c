// Dynamical friction on a mass m (Chandrasekhar 1943), with X = v / (√2 σ):
//   a = −4π G² m ρ lnΛ [erf X − 2X exp(−X²) / √π] v / v³.
// The usual law sums over the parts δm of the body, at distances d from its centre, which is r from the host's:
//   m lnΛ = Σ δm ½ ln[1 + (REACH r / max(d, G m / v²))²] + WHOLE_HOST m′ / [1 + √(m′ / M)],  m′ = Σ δm exp(−d² / r²).
// The first term is the wake close behind the body. The second is the response of the host's whole mass M within r. That
// cannot tell a compact body from a wide one, or from its fresh debris, and saturates as m′ nears M.

import { remembered } from "../../base/cache.js";
import { type Curve, splineOf } from "../../base/numerics/curve.js";
import { lowerGamma, SATURATED } from "../../base/numerics/gamma.js";
import { linearGrid } from "../../base/numerics/grids.js";
import { runningIntegrals } from "../../base/numerics/quadrature.js";
import { Spline } from "../../base/numerics/spline.js";
import { dot, norm, times } from "../../base/numerics/vectors.js";
import type { PhasePoint, Vector } from "../../base/particles.js";
import { G, GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import { bodiesOf, type Body, densityOf, pullOf, spanOf } from "./bodies.js";
import type { FrictionLaw } from "./terms.js";

/** ln(r / kpc), over which the law's functions of radius are tabulated. They are constant beyond. */
export const LOG_RADII: readonly [number, number] = [Math.log(1e-3), Math.log(1e4)];
/** Gyr between the solutions of the Jeans equation in a host that grows. */
const JEANS_EVERY = 0.1;

/** Fitted to the live hosts of validation/friction.js. */
const [REACH, WHOLE_HOST] = [0.06, 1.75];

/** What `friction: true` means. */
export const USUAL_FRICTION: FrictionLaw = { calibrated: true };

/** The bracket above is γ(3/2, X²) / Γ(3/2), which keeps its digits at small X. */
const slowerShare = lowerGamma(1.5);

const logRadius = (radius: number): number =>
  Math.min(LOG_RADII[1], Math.max(LOG_RADII[0], Math.log(radius)));

function byRadius(given: number | Curve): (radius: number) => number {
  if (typeof given === "number") return () => given;
  const spline = splineOf(given);
  return (radius) => Math.max(0, spline.at(logRadius(radius)));
}

/** ln σ by ln r, from ρ σ² = ∫ ρ g dr outwards. A flattened host is taken at a latitude of 45°, as in galpy. */
function solveJeans(background: readonly Body[], host: readonly Body[], time: number): Spline {
  const pointAt = (s: number): Vector => [Math.exp(s) * Math.SQRT1_2, 0, Math.exp(s) * Math.SQRT1_2];
  const density = (s: number): number => densityOf(background, pointAt(s), time);
  const squaredSpeed = (s: number): number => -dot(pullOf(host, pointAt(s), time), pointAt(s));
  const knots = linearGrid(LOG_RADII[0], LOG_RADII[1] + 6, 150);
  const { above } = runningIntegrals((s) => density(s) * squaredSpeed(s), knots);
  const inner = knots.filter((s) => s < LOG_RADII[1] + 1);
  let last = 0;
  // Past the edge of a truncated halo nothing drags, and any value will do.
  const logs = inner.map((s, i) => {
    const value = Math.log(above[i] / density(s)) / 2;
    return Number.isFinite(value) ? (last = value) : last;
  });
  return new Spline(inner, logs);
}

function jeansDispersion(
  background: readonly Body[],
  host: readonly Body[],
): (radius: number, time: number) => number {
  const solutions = new Map<number, Spline>();
  const [first, last] = spanOf([...background, ...host]);
  const logAt = (index: number, radius: number): number => {
    const time = Math.min(last, Math.max(first, index * JEANS_EVERY));
    return remembered(solutions, index, () => solveJeans(background, host, time)).at(logRadius(radius));
  };
  if (last === Infinity) return (radius) => Math.exp(logAt(0, radius));
  return (radius, time) => {
    const index = Math.floor(time / JEANS_EVERY),
      part = time / JEANS_EVERY - index;
    return Math.exp((1 - part) * logAt(index, radius) + part * logAt(index + 1, radius));
  };
}

/** M☉ at a distance in kpc from a body's centre. */
export interface Shell {
  readonly mass: number;
  readonly radius: number;
}

/** In M☉ and kpc. */
export interface DraggedBody {
  readonly mass: number;
  readonly halfMassRadius: number;
  /** All that raises the wake, with the body's debris. Default: its mass, at its half-mass radius. */
  readonly shells?: readonly Shell[];
}

/** In (km/s)²/kpc. */
export type Drag = (point: PhasePoint, time: number, body: DraggedBody) => Vector;

/** `closest` is G m / v², the impact parameter that turns a particle through a right angle. `hostMass` is within `radius`. */
type Logarithm = (radius: number, closest: number, body: DraggedBody, hostMass: () => number) => number;

const galpyLogarithm: Logarithm = (radius, closest, { halfMassRadius }) =>
  Math.log1p((radius / Math.max(halfMassRadius, closest)) ** 2) / 2;

const calibratedLogarithm: Logarithm = (radius, closest, body, hostMass) => {
  let [wake, near] = [0, 0];
  for (const { mass, radius: size } of body.shells ?? [{ mass: body.mass, radius: body.halfMassRadius }]) {
    wake += (mass * Math.log1p(((REACH * radius) / Math.max(size, closest)) ** 2)) / 2;
    near += mass * Math.exp(-((size / radius) ** 2));
  }
  return (wake + ((WHOLE_HOST * near) / (1 + Math.sqrt(near / hostMass())) || 0)) / body.mass;
};

function logarithmBy({ calibrated, coulombLogarithm: given }: FrictionLaw): Logarithm {
  if (given === undefined) return calibrated ? calibratedLogarithm : galpyLogarithm;
  return given === "galpy" ? galpyLogarithm : byRadius(given);
}

/** `host` holds the bodies on the host's centre. A companion does not drag. */
export function dragOf(law: FrictionLaw, host: readonly Body[]): Drag {
  const background = law.background ? bodiesOf(law.background) : host;
  const dispersion: (radius: number, time: number) => number =
    law.dispersion === undefined ? jeansDispersion(background, host) : byRadius(law.dispersion);
  const logarithmOf = logarithmBy(law);
  return ({ position, velocity }, time, body) => {
    const { mass } = body,
      radius = norm(position),
      squared = dot(velocity, velocity);
    if (squared === 0 || radius === 0 || mass === 0) return [0, 0, 0];
    const hostMass = (): number => (norm(pullOf(host, position, time)) * radius ** 2) / G,
      logarithm = logarithmOf(radius, (G * mass) / squared, body, hostMass);
    const share = slowerShare(squared / (2 * dispersion(radius, time) ** 2)) / slowerShare(SATURATED);
    const rate =
      (-4 * Math.PI * G * G * mass * densityOf(background, position, time) * logarithm * share) /
      squared ** 1.5;
    return times(rate, velocity);
  };
}

/** Debris drifts out of the wake's reach in so many times r/v. With this, a trial loses about the energy that a full run does. */
const LINGERING = 2;

/**
 * For orbits that have no particles. Call the result at each point in turn, with what the tides have left of the body and
 * the Gyr since the last point. It adds the mass that was lost of late.
 */
export function withDebris(
  firstMass: number,
): (left: DraggedBody, point: PhasePoint, gyr: number) => DraggedBody {
  let [debris, before] = [0, firstMass];
  return (left, { position, velocity }, gyr) => {
    const { mass, halfMassRadius } = left,
      radius = norm(position);
    const fading = (gyr * norm(velocity)) / (LINGERING * GYR_PER_KPC_PER_KMS * radius) || 0;
    debris = debris * Math.exp(-fading) + Math.max(0, before - mass);
    before = mass;
    const shells = [
      { mass, radius: halfMassRadius },
      { mass: debris, radius: radius / 2 },
    ];
    return { ...left, shells };
  };
}

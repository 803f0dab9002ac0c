// What users may say of dynamical friction, and whether an orbit needs it.

import type * as z from "zod";
import { doubtBody } from "../../base/likely-units.js";
import { type Curve, tabulate } from "../../base/numerics/curve.js";
import { findRoot } from "../../base/numerics/roots.js";
import { coordinates, norm, pointFrom } from "../../base/numerics/vectors.js";
import { brief, checkOptions, nonNegative, positive, show, valueWhere } from "../../base/options.js";
import type { PhasePoint } from "../../base/particles.js";
import { isMapping, without } from "../../base/records.js";
import { G, GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import { pullOf } from "./bodies.js";
import { dragOf, LOG_RADII, USUAL_FRICTION, withDebris } from "./drag.js";
import { POTENTIAL, type Potential } from "./potential.js";
import { type Motion, rungeKutta } from "./runge-kutta.js";
import { type BodyFriction, type FrictionLaw, isCentred } from "./terms.js";

/** How the host drags, by Chandrasekhar's formula. */
export interface FrictionOptions {
  /**
   * lnΛ, or a function that gives it at a `radius` (kpc) from the host's centre.
   * Default: a law that is fitted to live hosts, and given in docs/hosts.md. "galpy" gives galpy's default, which is also
   * that of a companion: ½ ln(1 + Λ²), with Λ = r / max(the body's half-mass radius, G m / v²).
   */
  coulombLogarithm?: number | ((radius: number) => number) | "galpy";
  /**
   * The one-dimensional velocity dispersion of the background in km/s, or a function of the distance in kpc that gives it.
   * Default: the solution of the isotropic Jeans equation.
   */
  dispersion?: number | ((radius: number) => number);
  /** The potential whose density drags. Default: the whole host, without its companions. */
  background?: Potential;
}

/** Friction on a body that keeps its mass. */
export interface BodyFrictionOptions extends FrictionOptions {
  /** M☉ */
  mass: number;
  /** kpc. It enters only the default `coulombLogarithm`. Default 0, for a point mass. */
  halfMassRadius?: number;
}

type ByRadius = FrictionOptions["dispersion"];

const numberOrFunction = (
  test: (value: number) => boolean,
  wanted: string,
  names: unknown[] = [],
): z.ZodType<ByRadius> =>
  valueWhere<ByRadius>(
    // A run's description holds a function as the curve that `storable` made of it.
    (value) =>
      typeof value === "number"
        ? test(value) && value < Infinity
        : names.includes(value) || typeof value === "function" || "knots" in Object(value),
    `${wanted}, or a function of the radius`,
  ).optional();

const LAW_RULES = {
  coulombLogarithm: numberOrFunction((value) => value >= 0, '"galpy", a finite number, 0 or more', [
    "galpy",
  ]) as z.ZodType<FrictionOptions["coulombLogarithm"]>,
  dispersion: numberOrFunction((value) => value > 0, "a finite number above 0, in km/s"),
  background: POTENTIAL.optional(),
};

function storable<Plain extends number | string>(
  name: string,
  given: Plain | ((radius: number) => number),
): Plain | Curve {
  if (typeof given !== "function") return given;
  const checked = (logRadius: number): number => {
    const value = given(Math.exp(logRadius));
    if (value >= 0 && value < Infinity) return value;
    throw new RangeError(
      `${name} must give a finite number, 0 or more, at every radius, but gave ${show(value)} at ${brief(Math.exp(logRadius))} kpc. Limit it with Math.max(0, …).`,
    );
  };
  const curve = tabulate(checked, ...LOG_RADII);
  if (!curve) throw new RangeError(`${name} varies too quickly with the radius to be tabulated. Smooth it.`);
  return curve;
}

function lawFrom(caller: string, { coulombLogarithm, dispersion, background }: FrictionOptions): FrictionLaw {
  const terms = background?.terms;
  if (terms && !terms.every(isCentred))
    throw new RangeError(
      `${caller}: background has a companion, but only what rests on the host's centre can drag. Give the host without it.`,
    );
  return {
    ...(coulombLogarithm !== undefined && {
      coulombLogarithm: storable(`${caller}: coulombLogarithm`, coulombLogarithm),
    }),
    ...(dispersion !== undefined && { dispersion: storable(`${caller}: dispersion`, dispersion) }),
    ...(terms && { background: terms }),
  };
}

export function checkBodyFriction(
  caller: string,
  options: unknown,
  usual = USUAL_FRICTION,
): BodyFriction | undefined {
  if (options === undefined || options === false) return undefined;
  const rules = { mass: positive("M☉"), halfMassRadius: nonNegative("kpc").default(0), ...LAW_RULES };
  const { mass, halfMassRadius, ...law } = checkOptions(`${caller}: friction`, rules, options);
  doubtBody(`${caller}: friction`, { mass }, { halfMassRadius });
  return { mass, halfMassRadius, ...usual, ...lawFrom(`${caller}: friction`, law) };
}

export function checkFrictionLaw(caller: string, options: unknown): FrictionLaw | undefined {
  if (options === undefined || options === false) return undefined;
  if (typeof options === "object" && options !== null && ("mass" in options || "halfMassRadius" in options))
    throw new RangeError(
      `${caller}: friction takes no mass or size, since those of the bound remnant are measured as it goes. Give friction: true, or only coulombLogarithm, dispersion and background.`,
    );
  // A run's description has the mark of the law already.
  const given = isMapping(options) ? without(options, "calibrated") : options,
    law = checkOptions(`${caller}: friction`, LAW_RULES, given === true ? {} : given);
  return { ...USUAL_FRICTION, ...lawFrom(`${caller}: friction`, law) };
}

/** A satellite on its orbit. The times are on the host's clock, in Gyr, and may run backwards. */
export interface Journey extends PhasePoint {
  readonly host: Potential;
  /** Before any stripping, in M☉ and kpc. A `Model` will do. */
  readonly body: { readonly mass: number; readonly halfMassRadius: number };
  /** When the satellite is at `position`. */
  readonly from: number;
  readonly to: number;
}

/** An orbit that shrinks by this share has a period that is as much shorter, and tides that are stronger by twice that. */
const NOTABLE_DECAY = 0.05;
/** Of the time in which the distance changes by its own size. */
const STEP_SHARE = 0.1;
const MOST_STEPS = 5000;

/** The orbit without friction, from the earlier time to the later. `gyr` is the time that a point stands for. */
function roughPath({
  host: { field },
  from,
  to,
  ...start
}: Journey): (PhasePoint & { time: number; gyr: number })[] {
  const motion: Motion = ([x, y, z, ...velocity], time) => [
    ...velocity,
    ...field.acceleration([x, y, z], time),
  ];
  const path = [],
    direction = Math.sign(to - from);
  let state: readonly number[] = coordinates(start);
  for (let time = from; direction * (to - time) > 1e-9 && path.length < MOST_STEPS;) {
    const point = pointFrom(state),
      radius = Math.max(norm(point.position), start.body.halfMassRadius / 10);
    const speed = Math.sqrt(
      norm(point.velocity) ** 2 + radius * norm(field.acceleration(point.position, time)),
    );
    const gyr = Math.min(Math.abs(to - time), (STEP_SHARE * GYR_PER_KPC_PER_KMS * radius) / speed);
    path.push({ ...point, time, gyr });
    state = rungeKutta(motion, state, time, direction * gyr);
    time += direction * gyr;
  }
  return direction < 0 ? path.reverse() : path;
}

/**
 * Roughly the share by which friction would shrink a satellite's orbit: d ln r = dE / v_c², at the furthest point. The
 * satellite is a Hernquist sphere that keeps the mass within the least Jacobi radius that it has had.
 */
export function orbitalDecay(journey: Journey): number {
  const { central } = journey.host.field,
    { mass, halfMassRadius } = journey.body;
  const drag = dragOf(USUAL_FRICTION, central),
    wakeMaker = withDebris(mass),
    scale = halfMassRadius / (1 + Math.SQRT2);
  let lost = 0,
    tide = 0,
    furthest = { radius: 0, pull: 0 };
  for (const { time, gyr, ...point } of roughPath(journey)) {
    // In units of the scale radius, the Jacobi radius x has 1 / [x (1 + x)²] = tide.
    const x = findRoot((x) => tide * x * (1 + x) ** 2 - 1, 0, 1e3),
      root = x / (1 + x);
    const left = { mass: mass * root ** 2, halfMassRadius: (scale * root) / (Math.SQRT2 - root) };
    lost +=
      (gyr / GYR_PER_KPC_PER_KMS) *
      norm(drag(point, time, wakeMaker(left, point, gyr))) *
      norm(point.velocity);
    const radius = norm(point.position),
      pull = norm(pullOf(central, point.position, time));
    tide = Math.max(tide, (2 * pull * scale ** 3) / (radius * G * mass) || 0);
    if (radius > furthest.radius) furthest = { radius, pull };
  }
  return -Math.expm1(-lost / (furthest.radius * furthest.pull)) || 0;
}

/** Whether a run without friction would have the wrong orbit. */
export const frictionMatters = (journey: Journey): boolean => orbitalDecay(journey) > NOTABLE_DECAY;

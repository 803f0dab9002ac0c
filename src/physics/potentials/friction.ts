// What users may say of dynamical friction.

import type * as z from "zod";
import { type Curve, tabulate } from "../../base/numerics/curve.js";
import { brief, checkOptions, nonNegative, positive, show, valueWhere } from "../../base/options.js";
import { LOG_RADII } from "./drag.js";
import { POTENTIAL, type Potential } from "./potential.js";
import { type BodyFriction, type FrictionLaw, isCentred } from "./terms.js";

/** How the host drags, by Chandrasekhar's formula. The defaults are galpy's. */
export interface FrictionOptions {
  /**
   * lnΛ, or a function of the distance from the host's centre in kpc that gives it.
   * Default: ½ ln(1 + Λ²), with Λ = r / max(the body's half-mass radius, G m / v²).
   */
  coulombLogarithm?: number | ((radius: number) => number);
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

const numberOrFunction = (test: (value: number) => boolean, wanted: string): z.ZodType<ByRadius> =>
  valueWhere<ByRadius>(
    // A run's description holds a function as the curve that `storable` made of it.
    (value) =>
      typeof value === "number"
        ? test(value) && value < Infinity
        : typeof value === "function" || "knots" in Object(value),
    `${wanted}, or a function of the radius`,
  ).optional();

const LAW_RULES = {
  coulombLogarithm: numberOrFunction((value) => value >= 0, "a finite number, 0 or more"),
  dispersion: numberOrFunction((value) => value > 0, "a finite number above 0, in km/s"),
  background: POTENTIAL.optional(),
};

function storable(name: string, given: NonNullable<ByRadius>): number | Curve {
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

export function checkBodyFriction(caller: string, options: unknown): BodyFriction | undefined {
  if (options === undefined || options === false) return undefined;
  const rules = { mass: positive("M☉"), halfMassRadius: nonNegative("kpc").default(0), ...LAW_RULES };
  const { mass, halfMassRadius, ...law } = checkOptions(`${caller}: friction`, rules, options);
  return { mass, halfMassRadius, ...lawFrom(`${caller}: friction`, law) };
}

export function checkFrictionLaw(caller: string, options: unknown): FrictionLaw | undefined {
  if (options === undefined || options === false) return undefined;
  if (typeof options === "object" && options !== null && ("mass" in options || "halfMassRadius" in options))
    throw new RangeError(
      `${caller}: friction takes no mass or size, since those of the bound remnant are measured as it goes. Give friction: true, or only coulombLogarithm, dispersion and background.`,
    );
  return lawFrom(
    `${caller}: friction`,
    checkOptions(`${caller}: friction`, LAW_RULES, options === true ? {} : options),
  );
}

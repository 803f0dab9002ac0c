// From the stellar density that is wanted to the portion that gives it.

import { LRUCache } from "lru-cache";
import { remembered } from "../../../base/cache.js";
import { UnphysicalError } from "../../../base/errors.js";
import { doubtLength } from "../../../base/likely-units.js";
import { between, checkOptions, nonNegative, positive, valueWhere } from "../../../base/options.js";
import { warn } from "../../../base/warnings.js";
import { AmplitudeError } from "../../portions/limits.js";
import { type Family, memberOf, type Portion, type Values } from "../../portions/portion.js";
import { Model } from "../model.js";
import { ANISOTROPY, type Anisotropy } from "../spheres/anisotropy.js";
import { describeOrbits, NEGLIGIBLE, ROUND_OFF } from "../spheres/negative.js";
import { SphericalModel } from "../spheres/spherical-model.js";
import { StarsInSphere } from "./stars-in-sphere.js";
import {
  exponentialShape,
  interpolatedSersicShape,
  plummerShape,
  sersicShape,
  type Shape,
} from "./stellar-profiles.js";

export interface FromDensityOptions {
  /** The spherical model of the total mass, in whose potential the stars live. */
  model: Model;
  /**
   * "exponential": ρ ∝ exp(−r/size). "plummer": ρ ∝ (1 + r²/size²)^(−5/2). "sersic": a Sérsic profile on the sky,
   * whose effective radius is `size`. Or a function that gives ρ, with any normalisation, from r/size.
   */
  profile: "exponential" | "plummer" | "sersic" | ((radius: number) => number);
  /** Of the stars, in M☉. */
  mass: number;
  /** kpc. A named profile needs it; for a function the default is 1, so that the function gets kpc. */
  size?: number;
  /** Sérsic's n, from 0.5 to 8. Default 1, an exponential on the sky. */
  index?: number;
  /** Of the stars. Default: that of the model. */
  anisotropy?: Anisotropy;
}

const INDEX = between(0.5, 8);
const NAMED = new Map<unknown, (index: number) => Shape>([
  ["exponential", () => exponentialShape],
  ["plummer", () => plummerShape],
  ["sersic", sersicShape],
]);

function checkFromDensity(options: FromDensityOptions): FromDensityOptions & { size: number } {
  const rules = {
    model: valueWhere<Model>(
      (value) => value instanceof Model && value.equilibrium instanceof SphericalModel,
      "a spherical model, such as hernquist({ … }) or satellite.model",
    ),
    profile: valueWhere<FromDensityOptions["profile"]>(
      (value) => NAMED.has(value) || typeof value === "function",
      '"exponential", "plummer", "sersic" or a function of the radius',
    ),
    mass: positive("M☉"),
    size: typeof options?.profile === "function" ? positive("kpc").default(1) : positive("kpc"),
    index:
      options?.profile === "sersic"
        ? INDEX.default(1)
        : valueWhere<undefined>(() => false, 'left out unless the profile is "sersic"').optional(),
    anisotropy: ANISOTROPY.optional(),
  };
  return checkOptions("portionFromDensity", rules, options);
}

/** Stars that are defined by their density and anisotropy, and so can be put in any sphere. */
export interface Tracer extends Pick<Family, "label" | "ranges" | "rules"> {
  /** The name of its profile, if a run's record can name it. */
  readonly kind?: string;
  /** Default: that of the model. */
  readonly anisotropy?: Anisotropy;
  /** The density against r / `values.size`. */
  shape(values: Values): Shape;
  /** Stands in for a shape that is slow to make. */
  quickShape?(values: Values): Shape;
}

const recipes = new WeakMap<Family, { tracer: Tracer; model: SphericalModel }>();

/** What a portion was made from, if that was a density. */
export function recipeOf({ family }: Portion): { tracer: Tracer; model: SphericalModel } | undefined {
  return recipes.get(family);
}

/**
 * The portion P = f★/f whose stars have the given density. Its parameters are `mass`, `size` and, for a Sérsic
 * profile, `index`. It belongs to this model, and is refused by any other.
 * @remarks
 * Up to 0.1% of the stars may be impossible, with a warning. Orbits with f★ < 0 then get no stars. Where f★ > f, as far
 * outside a truncation, P is capped at its peak elsewhere or at 0.1. The warning returns only when the affected share
 * has doubled.
 * @example
 * const exponential = portionFromDensity({ model, profile: "exponential", mass: 1e6, size: 0.3 });
 * console.log(satellite.component(exponential).mass);
 */
export function portionFromDensity(options: FromDensityOptions): Portion {
  const { profile, mass, size, index, anisotropy, model } = checkFromDensity(options);
  doubtLength("portionFromDensity: size", size, 10 * model.halfMassRadius, "is larger than the whole model");
  const tracer: Tracer = {
    label: typeof profile === "string" ? `${profile} stars` : "stars from a density",
    kind: typeof profile === "string" ? profile : undefined,
    anisotropy,
    ranges: {
      size: { min: size / 5, max: 5 * size, scale: "log", label: "Size (kpc)" },
      ...(index && { index: { min: 0.5, max: 6, scale: "log", label: "Sérsic n" } }),
    },
    rules: { size: positive("kpc"), ...(index && { index: INDEX }) },
    shape: (values) => NAMED.get(profile)?.(values.index) ?? (profile as Shape),
    ...(index && { quickShape: (values) => interpolatedSersicShape(values.index) }),
  };
  const given = { mass, size, ...(index && { index }) };
  const portion = portionOfTracer(tracer, model.equilibrium as SphericalModel, given);
  portion.family.check?.(portion.values);
  return portion;
}

/**
 * `given` has the stars' `mass` beside the tracer's parameters. A fit has judged the distribution function on a
 * coarser grid and reports what is clipped, so its portion has a margin and does not warn of that again.
 */
export function portionOfTracer(
  tracer: Tracer,
  model: SphericalModel,
  given: Values,
  isFitted: boolean = false,
): Portion {
  const { label, kind, anisotropy } = tracer,
    { mass } = given;
  const names = Object.keys(tracer.rules);
  // The mass only scales the portion, so a slider for it needs no new inversion.
  const inverted = new LRUCache<string, StarsInSphere>({ max: 32 });
  const starsAt = (values: Values): StarsInSphere => {
    const stars = remembered(inverted, names.map((name) => values[name]).join(" "), () => {
      const shape = tracer.shape(values);
      return new StarsInSphere(model, (r) => shape(r / values.size), anisotropy ?? model.anisotropy);
    });
    if (stars.negative.share <= (isFitted ? 2 : 1) * NEGLIGIBLE) return stars;
    throw new UnphysicalError(
      `${label}: they have no equilibrium in this model: their distribution function is negative ` +
        `${describeOrbits(stars.negative)}. ${stars.negative.advice} A smaller size may do too.`,
    );
  };

  // A slider would repeat a warning at every move, so it comes again only when it has become twice as grave.
  let warnedOf = isFitted ? 4 * NEGLIGIBLE : ROUND_OFF;
  const warnOfClipping = (stars: StarsInSphere, share: number): void => {
    const excess = stars.excess(share),
      { negative } = stars;
    if (share > stars.largestShare || excess.share + negative.share <= warnedOf) return;
    warnedOf = 2 * (excess.share + negative.share);
    const findings = [
      negative.share > ROUND_OFF / 2 &&
        `Their distribution function is negative ${describeOrbits(negative)}. Those orbits get no stars, so the density is higher there than asked. ${negative.advice}`,
      excess.share > ROUND_OFF / 2 &&
        `They would rival or outweigh the total ${describeOrbits(excess)}. Their share is capped there, so the density is lower than asked.`,
    ];
    warn("negativeDistribution", `${label}: ${findings.filter(Boolean).join(" ")}`);
  };

  const family: Family = {
    label,
    model: model.description,
    description: kind === undefined ? undefined : { kind, ...(anisotropy && { anisotropy }) },
    amplitude: "mass",
    formula: "P = f★ / f, the stars' share of the distribution function",
    effects: {
      mass: "Of all the stars, as far as P ≤ 1 allows",
      size: "The scale length of their density at the start",
      index: "Higher gives a sharper centre and a wider skirt",
    },
    ranges: {
      mass: { min: mass / 100, max: Math.min(model.mass, 100 * mass), scale: "log", label: "Mass (M☉)" },
      ...tracer.ranges,
    },
    rules: { mass: nonNegative("M☉"), ...tracer.rules },
    check(values) {
      const stars = starsAt(values),
        share = values.mass / model.mass;
      if (share <= stars.largestShare) return;
      const cause = `they outweigh the total ${describeOrbits(stars.excess(share))}`;
      if (stars.largestShare > 1e-12)
        throw new AmplitudeError({ label, values }, "mass", share / stars.largestShare, cause);
      throw new UnphysicalError(
        `${label}: ${cause}. The model has next to no such orbits, so no mass fits. Make the stars smaller, or give them the model's anisotropy.`,
      );
    },
    bind(values) {
      const stars = starsAt(values),
        share = values.mass / model.mass;
      warnOfClipping(stars, share);
      return stars.portion(share);
    },
  };
  recipes.set(family, { tracer, model });
  return memberOf(family, given);
}

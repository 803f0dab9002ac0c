// A halo and stars in equilibrium that have a dwarf's size and dispersion.

import { UnphysicalError } from "../../base/errors.js";
import { HUBBLE } from "../../base/likely-units.js";
import { integrate } from "../../base/numerics/quadrature.js";
import { findRoot } from "../../base/numerics/roots.js";
import { brief, roundTo } from "../../base/options.js";
import { G } from "../../base/units.js";
import { nfw, sphere } from "../models/spheres/spheres.js";
import type { SphericalModel } from "../models/spheres/spherical-model.js";
import { portionFromDensity } from "../models/stars/from-density.js";
import { AmplitudeError } from "../portions/limits.js";
import type { Portion } from "../portions/portion.js";

/** The result of a dwarf's `suggest`. */
export interface DwarfModel {
  /** The total mass: dark matter and stars. */
  readonly model: SphericalModel;
  /** The stars' portion of that model. */
  readonly stars: Portion;
}

/** In kpc, km/s and M☉. */
export interface HaloFigures {
  readonly scaleRadius: number;
  readonly dispersion: number;
  readonly halfLightRadius: number;
  readonly stellarMass: number;
  /** Default 0, a cusp. */
  readonly coreRadius?: number;
  /** Default: ten scale radii. */
  readonly truncationRadius?: number;
}

/** Of ρ ∝ exp(−r/size), on the sky and in sizes: the root of x² K₂(x) = 1. */
const HALF_LIGHT_RADIUS = 2.026_996;
/** In scale radii. */
const TRUNCATION = 10;
/** M☉. Lighter halos are not thought to form stars, and heavier ones hold galaxies brighter than the dwarf spheroidals. */
const VIRIAL_MASSES = [1e7, 1e10];

/** ∫ f(r) dr, for a smooth f that matters between 10⁻⁴ and 50 times `scale`. */
const overRadii = (f: (radius: number) => number, scale: number): number =>
  integrate((s) => Math.exp(s) * f(Math.exp(s)), Math.log(1e-4 * scale), Math.log(50 * scale), 20);

/** By the virial theorem, σ² along the line of sight is a third of the stars' mean GM(r)/r, whatever their anisotropy. */
function dispersionIn(enclosedMass: (radius: number) => number, halfLightRadius: number): number {
  const size = halfLightRadius / HALF_LIGHT_RADIUS;
  const sum = overRadii((r) => r * Math.exp(-r / size) * enclosedMass(r), size);
  return Math.sqrt((G * sum) / (6 * size ** 3));
}

/** The median halo of Dutton & Macciò 2014 at z = 0, whose relation is extrapolated below 10¹⁰ M☉. */
function medianHalo(virialMass: number): { scaleRadius: number; enclosedMass(radius: number): number } {
  const concentration = 10 ** 0.905 * ((virialMass * 10 * HUBBLE) / 1e12) ** -0.101;
  const scaleRadius = Math.cbrt((G * virialMass) / (100 * HUBBLE ** 2)) / concentration;
  const within = (x: number): number => Math.log1p(x) - x / (1 + x);
  return { scaleRadius, enclosedMass: (r) => (virialMass * within(r / scaleRadius)) / within(concentration) };
}

/**
 * The scale radius, in kpc, of the halo on the mass–concentration relation that gives the stars their dispersion.
 * Where that halo is absurd, it is the nearest sensible radius, and `doubt` says why.
 */
export function cosmologicalScaleRadius({
  dispersion,
  halfLightRadius,
}: Pick<HaloFigures, "dispersion" | "halfLightRadius">): { scaleRadius: number; doubt?: string } {
  const excess = (logMass: number): number =>
    dispersionIn(medianHalo(10 ** logMass).enclosedMass, halfLightRadius) - dispersion;
  const virialMass = 10 ** (excess(2) > 0 ? 2 : findRoot(excess, 2, 16));
  const found = medianHalo(virialMass).scaleRadius;
  const [smallest, largest] = VIRIAL_MASSES.map((mass) => medianHalo(mass).scaleRadius);
  const scaleRadius = roundTo(Math.max(halfLightRadius, smallest, Math.min(found, largest)), 3);
  if (scaleRadius === roundTo(found, 3)) return { scaleRadius };
  const doubt =
    found < scaleRadius
      ? `its stars are too cold for their size to lie deep in a usual halo, which would have only ${virialMass.toExponential(0)} M☉ and a scale radius of ${brief(found, 2)} kpc. ` +
        "Tides may have stripped it, and this model is the dwarf as it is today, not as it fell in."
      : `it is denser than a usual halo of up to ${VIRIAL_MASSES[1].toExponential(0)} M☉. Its halo may be unusually concentrated, or its dispersion overestimated.`;
  return { scaleRadius, doubt };
}

/**
 * A truncated NFW halo, perhaps with a core, in which isotropic exponential stars have the given figures.
 * Throws an UnphysicalError if the stars would outweigh it.
 */
export function haloAndStars(figures: HaloFigures): DwarfModel {
  const { scaleRadius, dispersion, halfLightRadius, stellarMass, coreRadius = 0 } = figures;
  const { truncationRadius = roundTo(TRUNCATION * scaleRadius, 10) } = figures;
  const density = (r: number): number =>
    Math.exp(-((r / truncationRadius) ** 2)) / ((r + coreRadius) * (r + scaleRadius) ** 2);
  const within = (radius: number): number => overRadii((r) => r * r * density(r), radius / 50);
  const whole = integrate(
    (s) => Math.exp(3 * s) * density(Math.exp(s)),
    Math.log(1e-5 * Math.min(scaleRadius, truncationRadius)),
    Math.log(7 * truncationRadius),
    40,
  );
  const ofUnitMass = dispersionIn((r) => within(r) / whole, halfLightRadius);
  // Rounded, so that a run folder is known again wherever the quadrature's last digits differ.
  const mass = roundTo((dispersion / ofUnitMass) ** 2, 5);
  const size = roundTo(halfLightRadius / HALF_LIGHT_RADIUS, 5);
  const model =
    coreRadius > 0 ? sphere({ density, mass, scaleRadius }) : nfw({ mass, scaleRadius, truncationRadius });
  try {
    return { model, stars: portionFromDensity({ model, profile: "exponential", mass: stellarMass, size }) };
  } catch (error) {
    if (!(error instanceof AmplitudeError)) throw error;
    throw new UnphysicalError(
      `Stars of ${stellarMass.toExponential(1)} M☉ would outweigh, on some orbits, the total mass that a dispersion of ${brief(dispersion)} km/s allows in this halo. ` +
        `At most ${error.largestAmplitude.toExponential(1)} M☉ fit. Give ${coreRadius > 0 ? "a smaller coreRadius, " : ""}another scaleRadius, a lower stellarMass or, if the galaxy rotates, a dispersion that includes the rotation.`,
      { cause: error },
    );
  }
}

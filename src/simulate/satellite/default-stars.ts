// The stars that an explorer, a page or a fit starts from when it is given none.

import { UnphysicalError } from "../../base/errors.js";
import { brief, roundTo } from "../../base/options.js";
import { inEquilibrium } from "../../measure/equilibrium/equilibrium.js";
import { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import { portionFromDensity } from "../../physics/models/stars/from-density.js";
import { declarePortion } from "../../physics/portions/declare.js";
import { AmplitudeError } from "../../physics/portions/limits.js";
import type { Portion } from "../../physics/portions/portion.js";
import { compactStars } from "../../physics/portions/schechter.js";
import type { Satellite } from "./satellite.js";

/** The half-mass radius of ρ ∝ exp(−r). */
const EXPONENTIAL_HALF_MASS = 2.674;
/** Of the total mass within the resolved radius. It only sets where the slider starts. */
const STELLAR_SHARE = 0.02;

export interface DefaultStars {
  readonly portion: Portion;
  /** For the reader, if the stars are our choice although the run was made for others. */
  readonly remark?: string;
}

/** Stars on the orbits that stay within about `reach`. Unlike those of a given density, they exist in every model. */
function starsWithin(model: SphericalModel, reach: number): Portion {
  const { deepestEnergy } = model;
  const value = roundTo((1 - model.potential(reach) / model.potential(0)) * deepestEnergy, 2);
  return declarePortion({
    label: "deep stars",
    amplitude: "amplitude",
    formula: "P(E) = A exp[(E − Ψ(0)) / ΔE]",
    parameters: {
      amplitude: {
        value: STELLAR_SHARE,
        min: 1e-4,
        max: 1,
        scale: "log",
        label: "A",
        effect: "Sets the stars' mass",
      },
      depth: {
        value,
        min: value / 5,
        max: 5 * value,
        scale: "log",
        label: "ΔE (GM/a)",
        effect: "Higher spreads the stars further out",
      },
    },
    share: ({ energy }, { amplitude, depth }) =>
      amplitude * Math.exp(Math.min(0, energy - deepestEnergy) / depth),
  });
}

/** Their half-mass radius is nearly in proportion to their reach, so one correction is enough. */
function deepStars(model: SphericalModel, radius: number): Portion {
  const found = inEquilibrium(model, starsWithin(model, radius)).halfMassRadius();
  return starsWithin(model, radius ** 2 / found);
}

function starsOfRadius(model: SphericalModel, radius: number): Portion {
  // Stars with a core have no equilibrium on radial orbits, and outweigh the centre of a halo with a core.
  const hasCusp = model.density(radius / 1000) > 2 * model.density(radius / 100);
  if (model.anisotropy || !hasCusp) return deepStars(model, radius);
  const size = roundTo(radius / EXPONENTIAL_HALF_MASS, 3),
    mass = roundTo(STELLAR_SHARE * model.enclosedMass(radius), 1);
  try {
    return portionFromDensity({ model, profile: "exponential", mass, size });
  } catch (error) {
    if (error instanceof UnphysicalError) return deepStars(model, radius);
    throw error;
  }
}

/** Model C may be too bright for another model, which is no fault of the user's. */
function modelC(satellite: Satellite): Portion {
  try {
    return satellite.response().component(compactStars).portion;
  } catch (error) {
    if (error instanceof AmplitudeError) return compactStars.with({ amplitude: error.largestAmplitude });
    throw error;
  }
}

/** The stars that a run resolves, or if it knows only their radius, some of that size. Nothing without `resolve`. */
export function resolvedStars(satellite: Satellite | undefined): Portion | undefined {
  const radius = satellite?.history.resolvedRadius;
  if (radius === undefined || !(satellite?.model instanceof SphericalModel)) return undefined;
  return satellite.resolvedPortion ?? starsOfRadius(satellite.model, radius);
}

export function defaultStars(satellite: Satellite): DefaultStars {
  const portion = resolvedStars(satellite);
  if (!portion) return { portion: modelC(satellite) };
  if (satellite.resolvedPortion) return { portion };
  const radius = brief(satellite.history.resolvedRadius as number);
  return {
    portion,
    remark: `The run resolves ${radius} kpc but holds no portion, so these are ${portion.label} of about that size.`,
  };
}

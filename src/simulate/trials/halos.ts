// The shapes of halo and stars that trials start from, in units where G = M = a = 1.

import { cachedByContent } from "../../base/cache.js";
import { linearGrid } from "../../base/numerics/grids.js";
import { findRoot } from "../../base/numerics/roots.js";
import { G } from "../../base/units.js";
import { nfw, sphere } from "../../physics/models/spheres/spheres.js";
import { NEGLIGIBLE } from "../../physics/models/spheres/negative.js";
import type { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import { StarsInSphere } from "../../physics/models/stars/stars-in-sphere.js";
import { sersicShape } from "../../physics/models/stars/stellar-profiles.js";

/** In scale radii: about the virial radius at infall. */
const TRUNCATION = 10;

/** Of ln(r/a), for the radius r at which an orbit's energy is the potential. Stars' shares are tabulated on it. */
export const REACHES: Float64Array = linearGrid(-9, 4.5, 271);

/** ρ ∝ exp[−(r/10a)²] / [(r + r_c)(r + a)²], with `core` = r_c / a. It is an NFW halo if that is 0. */
export function haloModel(core: number, mass: number, scaleRadius: number): SphericalModel {
  if (core === 0) return nfw({ mass, scaleRadius, truncationRadius: TRUNCATION * scaleRadius });
  const shape = (x: number): number => Math.exp(-((x / TRUNCATION) ** 2)) / ((x + core) * (x + 1) ** 2);
  return sphere({ density: (radius) => shape(radius / scaleRadius), mass, scaleRadius });
}

export interface UnitHalo {
  readonly model: SphericalModel;
  /** V_max and r_max. */
  readonly peak: { readonly speed: number; readonly radius: number };
}

function peakOf({ profile }: SphericalModel): UnitHalo["peak"] {
  const top = findRoot(
    (s) => profile.circularSpeedSquared(s + 1e-3) - profile.circularSpeedSquared(s - 1e-3),
    -1,
    3,
  );
  return { speed: Math.sqrt(profile.circularSpeedSquared(top)), radius: Math.exp(top) };
}

/** V_max in km/s. */
export const peakSpeed = (model: SphericalModel): number =>
  peakOf(model).speed * Math.sqrt((G * model.mass) / model.scaleRadius);

export const unitHalo: (core: number) => UnitHalo = cachedByContent(16, (core: number) => {
  const model = haloModel(core, 1, 1);
  return { model, peak: peakOf(model) };
});

export interface UnitStars {
  /** P at each of `REACHES`, up to a factor. */
  readonly shares: Float64Array;
  /** The most that they can weigh beside the halo's mass, or 0 if they have no equilibrium in it. */
  readonly largestShare: number;
}

/** Isotropic Sérsic stars, whose half-light radius is `size`. */
export const unitStars: (core: number, size: number, index: number) => UnitStars = cachedByContent(
  1024,
  (core: number, size: number, index: number) => {
    const { model } = unitHalo(core),
      shape = sersicShape(index);
    const stars = new StarsInSphere(model, (radius) => shape(radius / size), undefined),
      largestShare = stars.negative.share <= NEGLIGIBLE ? stars.largestShare : 0;
    // So light that no orbit's share is capped.
    const portion = stars.portion(1e-3 * largestShare);
    const shares = REACHES.map((reach) => {
      const energy = model.profile.potential(reach);
      return portion({ energy, angularMomentum: 0, angularMomentumZ: 0, [model.mix.integral]: energy });
    });
    return { shares, largestShare };
  },
);

// What the option `resolve` asks for: the radius to resolve, and the particles that this takes.

import type * as z from "zod";
import { brief, roundTo, valueWhere } from "../../base/options.js";
import type { ParticleSet } from "../../base/particles.js";
import { G, GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import { warn } from "../../base/warnings.js";
import { finishAtOnce } from "../../base/work.js";
import { directSums, oneBin } from "../../measure/binning.js";
import { inEquilibrium } from "../../measure/equilibrium/equilibrium.js";
import { effectiveCount } from "../../measure/statistics.js";
import type { Model } from "../../physics/models/model.js";
import { sampleMultiMass } from "../../physics/models/spheres/multi-mass.js";
import { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import { evaluate } from "../../physics/portions/evaluate.js";
import { asPortion, type Portion, type PortionFunction } from "../../physics/portions/portion.js";

/** Gyr for which the default particles last. */
const LIFETIME = 10;
/** Effective particles within the radius, for each radian of a circular orbit there. docs/validation.md has the calibration. */
const PARTICLES_PER_RADIAN = 20;
/** With fewer, the inner mass of a stripped dwarf differs by more than 5% between seeds. */
const FEWEST_PARTICLES = 300_000;
/** Forty snapshots of so many fill 1 GB. */
const MOST_PARTICLES = 1_000_000;
const TRIAL_PARTICLES = 10_000;
/** Of the model's half-mass radius. Further in, its tables end and float32 snapshots blur the stars. */
const SMALLEST_RADIUS = 1e-4;
/** Fewer effective particles give masses and sizes to no better than 10%. */
const FEWEST_IN_STARS = 100;

export interface Resolution {
  /** kpc */
  readonly radius: number;
  /** Missing if a radius was given, or the run was opened from a folder. */
  readonly portion?: Portion;
}

export const RESOLVE: z.ZodType<PortionFunction | number> = valueWhere(
  (value) => typeof value === "function" || (typeof value === "number" && value > 0 && value < Infinity),
  "the portion of the stars, or their half-mass radius in kpc",
);

export function resolutionOf(model: Model, asked: PortionFunction | number): Resolution {
  if (!(model instanceof SphericalModel)) {
    throw new RangeError(
      "Satellite: resolve needs a spherical model, such as nfw({ … }); it cannot yet draw unequal masses from a flattened model, " +
        "a standard model or given particles. Leave resolve out, and raise particles.",
    );
  }
  const portion = typeof asked === "number" ? undefined : asPortion(asked);
  // Rounded, so that a run folder is known again wherever the quadrature's last digits differ.
  const radius = portion ? roundTo(inEquilibrium(model, portion).halfMassRadius(), 3) : (asked as number);
  if (Number.isNaN(radius))
    throw new RangeError(
      "Satellite: the portion to resolve has no mass in this model. Give it some, or give a radius in kpc.",
    );
  if (radius < SMALLEST_RADIUS * model.halfMassRadius || radius > 10 * model.halfMassRadius) {
    throw new RangeError(
      `Satellite: resolve must lie between ${brief(SMALLEST_RADIUS * model.halfMassRadius, 2)} and ${brief(10 * model.halfMassRadius, 2)} kpc ` +
        `in this model, but got ${radius} kpc. Check that the stars' size is in kpc.`,
    );
  }
  return { radius, portion };
}

/** Shot noise heats the stars in proportion to the orbits that they make, over the particles that they orbit. */
export function particlesToResolve(model: Model, radius: number): number {
  const sphere = model as SphericalModel;
  const { phaseSpace, mass } = finishAtOnce(sampleMultiMass(sphere, radius, TRIAL_PARTICLES, 0));
  let inside = 0,
    squared = 0;
  for (let i = 0; i < mass.length; i++) {
    if (Math.hypot(phaseSpace.x[i], phaseSpace.y[i], phaseSpace.z[i]) > radius) continue;
    inside += mass[i];
    squared += mass[i] ** 2;
  }
  const enclosed = sphere.enclosedMass(radius);
  const radians = (LIFETIME / GYR_PER_KPC_PER_KMS) * Math.sqrt((G * enclosed) / radius ** 3);
  const needed = (PARTICLES_PER_RADIAN * radians * TRIAL_PARTICLES * squared) / inside / enclosed;
  return Math.min(MOST_PARTICLES, Math.max(FEWEST_PARTICLES, roundTo(needed || Infinity, 2)));
}

/** In a flat core so few orbits are cold that small stars may get almost none of the particles. A run that is merely small is not to blame. */
export function warnOfFewStars(portion: Portion, { mass, integrals }: ParticleSet): void {
  const shares = evaluate(portion, integrals, mass.length);
  const effective = effectiveCount(directSums(oneBin(mass.length), shares, mass), 0);
  if (effective >= Math.min(FEWEST_IN_STARS, mass.length / 1000)) return;
  warn(
    "fewParticles",
    `evolve: the stars to resolve are unresolved, as they rest on only ${Math.round(effective)} effective particles of ${mass.length.toLocaleString("en")}. ` +
      "This model has few orbits so cold. Give it a denser centre, make the stars larger, or raise particles.",
  );
}

// An NFW halo as cosmology describes it: by a virial mass and a concentration.

import { integrate } from "../../../base/numerics/quadrature.js";
import { between, checkOptions, positive, roundTo } from "../../../base/options.js";
import type { Mapping } from "../../../base/records.js";
import { G } from "../../../base/units.js";
import { ANISOTROPY, type Anisotropy } from "./anisotropy.js";

/** An NFW halo, given by its virial mass and concentration. */
export interface VirialNfwOptions {
  /** The mass within the virial radius before the truncation, in M☉. The model's own `mass` is what the truncation leaves. */
  virialMass: number;
  /** The virial radius over the scale radius, from 1 to 1000. */
  concentration: number;
  /** The mean density within the virial radius, over the critical density 3H²/8πG. Default 200. */
  overdensity?: number;
  /** H, in km/s/Mpc. For a halo at redshift z, give H(z). Default 70. */
  hubbleConstant?: number;
  /** r_t, in kpc: the density is multiplied by exp[−(r/r_t)²]. Default: the virial radius. */
  truncationRadius?: number;
  /** From `osipkovMerritt` or `constantAnisotropy`. Default: isotropic. */
  anisotropy?: Anisotropy;
}

const RULES = {
  virialMass: positive("M☉"),
  concentration: between(1, 1000),
  overdensity: positive("critical densities").default(200),
  // The lower end refuses h = 0.7.
  hubbleConstant: between(10, 1e6).default(70),
  truncationRadius: positive("kpc").optional(),
  anisotropy: ANISOTROPY.optional(),
};

export const isVirial = (options: object | undefined): options is VirialNfwOptions =>
  ["virialMass", "concentration"].some((name) => (options as Record<string, unknown>)?.[name] !== undefined);

/** So that a run folder is known again wherever the last digits of a logarithm differ. */
const rounded = (value: number): number => roundTo(value, 10);

/** The options of the truncated halo that has the same scale radius and the same density in its cusp. */
export function fromVirial(options: VirialNfwOptions): Mapping {
  const stray = ["mass", "scaleRadius"].find((name) => name in options);
  if (stray) {
    throw new RangeError(
      `nfw: give either virialMass and concentration, or mass and scaleRadius, but not ${stray} with the first pair.`,
    );
  }
  const checked = checkOptions("nfw", RULES, options);
  const { virialMass, concentration, overdensity, hubbleConstant, ...rest } = checked;
  const virialRadius = Math.cbrt((2 * G * virialMass) / (overdensity * (hubbleConstant / 1000) ** 2));
  const scaleRadius = rounded(virialRadius / concentration),
    truncationRadius = rest.truncationRadius ?? rounded(virialRadius);
  const cut = truncationRadius / scaleRadius;
  const perLogRadius = (logX: number): number =>
    Math.exp(-((Math.exp(logX) / cut) ** 2)) / (1 + Math.exp(-logX)) ** 2;
  const kept = integrate(perLogRadius, Math.log(1e-7 * Math.min(1, cut)), Math.log(7 * cut), 100);
  const virial = Math.log1p(concentration) - concentration / (1 + concentration);
  return { ...rest, mass: rounded((virialMass * kept) / virial), scaleRadius, truncationRadius };
}

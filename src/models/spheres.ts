// The spherical models that users ask for.

import { callback, checkOptions, positive } from "../basics/options.js";
import { tabulateDensity } from "./density-table.js";
import { MassProfile } from "./mass-profile.js";
import { SphericalModel } from "./spherical-model.js";

export interface HernquistOptions {
  /** The total mass, after any truncation, in M☉. */
  mass: number;
  /** a, in kpc. */
  scaleRadius: number;
  /** r_t, in kpc: the density is multiplied by exp[−(r/r_t)²]. Default: no truncation. */
  truncationRadius?: number;
}

/** A sphere with ρ ∝ 1 / [(r/a)(1 + r/a)³] (Hernquist 1990). */
export function hernquist(options: HernquistOptions): SphericalModel {
  const rules = {
    mass: positive("M☉"),
    scaleRadius: positive("kpc"),
    truncationRadius: positive("kpc").optional(),
  };
  const checked = checkOptions("hernquist", rules, options);
  const { mass, scaleRadius, truncationRadius = Infinity } = checked;
  const density = (radius: number): number => {
    const x = radius / scaleRadius;
    return Math.exp(-((radius / truncationRadius) ** 2)) / (x * (1 + x) ** 3);
  };
  const profile = new MassProfile(tabulateDensity(density, scaleRadius));
  return new SphericalModel({ kind: "hernquist", ...checked }, profile, mass, scaleRadius);
}

export interface SphereOptions {
  /** The density in M☉/kpc³ at a radius in kpc: positive and smooth, with a finite mass. */
  density: (radius: number) => number;
  /** M☉; the density is scaled to it. Default: the mass that the density has. */
  mass?: number;
  /** The a of the integrals' units, in kpc. Default: the half-mass radius / (1 + √2), as in a Hernquist sphere. */
  scaleRadius?: number;
}

/** A sphere of any density. */
export function sphere(options: SphereOptions): SphericalModel {
  const rules = {
    density: callback<(radius: number) => number>("a function from the radius in kpc to the density"),
    mass: positive("M☉").optional(),
    scaleRadius: positive("kpc").optional(),
  };
  const { density, ...given } = checkOptions("sphere", rules, options);
  const scaleRadius =
    given.scaleRadius ??
    Math.exp(new MassProfile(tabulateDensity(density, 1)).holding(0.5)) / (1 + Math.SQRT2);
  const logDensity = tabulateDensity(density, scaleRadius);
  const mass = given.mass ?? new MassProfile(logDensity).tableMass * scaleRadius ** 3;
  return tabulatedSphere({ mass, scaleRadius, logDensity });
}

export interface SphereTable {
  mass: number;
  scaleRadius: number;
  logDensity: number[];
}

/** The form in which a user's density is stored. */
export function tabulatedSphere(table: SphereTable): SphericalModel {
  return new SphericalModel(
    { kind: "sphere", ...table },
    new MassProfile(table.logDensity),
    table.mass,
    table.scaleRadius,
  );
}

// The spherical models that users ask for.

import { doubtBody, doubtLength } from "../../../base/likely-units.js";
import { between, brief, callback, checkOptions, finite, positive } from "../../../base/options.js";
import { ANISOTROPY, type Anisotropy } from "./anisotropy.js";
import { tabulateDensity } from "./density-table.js";
import { MassProfile } from "./mass-profile.js";
import { SphericalModel } from "./spherical-model.js";
import { fromVirial, isVirial, type VirialNfwOptions } from "./virial.js";

export interface HernquistOptions {
  /** The total mass, after any truncation, in M☉. */
  mass: number;
  /** a, in kpc. */
  scaleRadius: number;
  /** r_t, in kpc: the density is multiplied by exp[−(r/r_t)²]. Default: no truncation. */
  truncationRadius?: number;
  /** From `osipkovMerritt` or `constantAnisotropy`. Default: isotropic. */
  anisotropy?: Anisotropy;
}

/** The options of `plummer`. */
export type PlummerOptions = HernquistOptions;

/** An NFW halo, given by its mass and radii. */
export interface NfwOptions extends HernquistOptions {
  /** r_t, in kpc: the density is multiplied by exp[−(r/r_t)²]. Without it the mass would be infinite. */
  truncationRadius: number;
}

export interface DoublePowerLawOptions extends HernquistOptions {
  /** γ, from 0 (a core) to below 3: ρ ∝ r^−γ in the centre. */
  innerSlope: number;
  /** δ: ρ ∝ r^−δ far out. Up to 3 it needs a truncation. */
  outerSlope: number;
  /** α, from 0.2 to 10: the larger, the sharper the bend at the scale radius. Default 1. */
  sharpness?: number;
}

const COMMON = {
  mass: positive("M☉"),
  scaleRadius: positive("kpc"),
  truncationRadius: positive("kpc").optional(),
  anisotropy: ANISOTROPY.optional(),
};

/** `shape` is the density against r/a, before the truncation. */
function truncatedSphere(
  kind: string,
  options: HernquistOptions,
  shape: (x: number) => number,
): SphericalModel {
  const { mass, scaleRadius, truncationRadius = Infinity, anisotropy } = options;
  const beside = (name: string, radius: number): string =>
    `is far more than the ${name} of ${brief(radius)} kpc`;
  doubtLength(
    `${kind}: scaleRadius`,
    scaleRadius,
    10 * truncationRadius,
    beside("truncationRadius", truncationRadius),
  );
  doubtBody(kind, { mass }, scaleRadius < truncationRadius ? { scaleRadius } : { truncationRadius });
  const large = beside("scaleRadius", scaleRadius);
  doubtLength(`${kind}: truncationRadius`, truncationRadius, 2000 * scaleRadius, large);
  if (anisotropy?.kind === "osipkovMerritt")
    doubtLength(`${kind}: the anisotropy's radius`, anisotropy.radius, 300 * scaleRadius, large);
  const density = (radius: number): number =>
    Math.exp(-((radius / truncationRadius) ** 2)) * shape(radius / scaleRadius);
  return new SphericalModel({ kind, ...options }, new MassProfile(tabulateDensity(density, scaleRadius)));
}

/**
 * A sphere with ρ ∝ 1 / [(r/a)(1 + r/a)³] (Hernquist 1990).
 * @example
 * const dwarf = hernquist({ mass: 4.5e7, scaleRadius: 0.9, truncationRadius: 17 });
 * console.log(dwarf.halfMassRadius, dwarf.dynamicalTime);
 */
export function hernquist(options: HernquistOptions): SphericalModel {
  const checked = checkOptions("hernquist", COMMON, options);
  return truncatedSphere("hernquist", checked, (x) => 1 / (x * (1 + x) ** 3));
}

/**
 * A sphere with ρ ∝ (1 + r²/a²)^(−5/2).
 * @example
 * const cluster = plummer({ mass: 1e5, scaleRadius: 0.01 });
 */
export function plummer(options: PlummerOptions): SphericalModel {
  return truncatedSphere("plummer", checkOptions("plummer", COMMON, options), (x) => (1 + x * x) ** -2.5);
}

/**
 * A truncated Navarro–Frenk–White halo: ρ ∝ exp[−(r/r_t)²] / [(r/a)(1 + r/a)²].
 * Give its mass and radii, or its virial mass and concentration.
 * @example
 * const halo = nfw({ virialMass: 3e9, concentration: 15 });
 */
export function nfw(options: NfwOptions | VirialNfwOptions): SphericalModel {
  const checked = checkOptions("nfw", COMMON, isVirial(options) ? fromVirial(options) : options);
  if (checked.truncationRadius === undefined)
    throw new RangeError("nfw: the mass is infinite without a truncation. Give a truncationRadius, in kpc.");
  return truncatedSphere("nfw", checked, (x) => 1 / (x * (1 + x) ** 2));
}

/**
 * A sphere with ρ ∝ (r/a)^−γ [1 + (r/a)^α]^((γ − δ)/α), for cusps and cores.
 * @example
 * const cored = doublePowerLaw({ mass: 1e8, scaleRadius: 1, innerSlope: 0, outerSlope: 5, sharpness: 2 });
 */
export function doublePowerLaw(options: DoublePowerLawOptions): SphericalModel {
  const slopes = { innerSlope: finite(), outerSlope: between(0, 30), sharpness: between(0.2, 10).default(1) };
  const checked = checkOptions("doublePowerLaw", { ...COMMON, ...slopes }, options);
  const { innerSlope, outerSlope, sharpness } = checked;
  return truncatedSphere(
    "doublePowerLaw",
    checked,
    (x) => x ** -innerSlope * (1 + x ** sharpness) ** ((innerSlope - outerSlope) / sharpness),
  );
}

export interface SphereOptions {
  /** The density in M☉/kpc³ at a radius in kpc: positive and smooth, with a finite mass. It may end by falling to 0. */
  density: (radius: number) => number;
  /** M☉; the density is scaled to it. Default: the mass that the density has. */
  mass?: number;
  /** The a of the integrals' units, in kpc. Default: the half-mass radius / (1 + √2), as in a Hernquist sphere. */
  scaleRadius?: number;
  /** From `osipkovMerritt` or `constantAnisotropy`. Default: isotropic. */
  anisotropy?: Anisotropy;
}

/**
 * A sphere of any density.
 * @remarks
 * The density is tabulated from 10⁻⁸ scale radii outwards, in steps of 0.02 in ln r. A run folder stores the table, so
 * the run opens without your function. If the density falls to 0 at an edge, the edge is blurred by 3% in radius.
 *
 * In every sphere, orbits on which the distribution function f would be negative stay empty. This draws a warning if
 * they hold over 10⁻⁷ of the mass, and is an error above 10⁻³. It is also an error if the mass is infinite, or if f
 * misses the mass by over 0.2%, as it does for too sharp an edge or a slope near r⁻³. Samples are not recentred, since
 * that would change their integrals.
 * @example
 * const einasto = sphere({ density: (r) => Math.exp(-4 * Math.cbrt(r)), mass: 1e8 });
 */
export function sphere(options: SphereOptions): SphericalModel {
  const rules = {
    density: callback<(radius: number) => number>("a function from the radius in kpc to the density"),
    mass: positive("M☉").optional(),
    scaleRadius: positive("kpc").optional(),
    anisotropy: ANISOTROPY.optional(),
  };
  const { density, anisotropy, ...given } = checkOptions("sphere", rules, options);
  const scaleRadius =
    given.scaleRadius ??
    Math.exp(new MassProfile(tabulateDensity(density, 1)).holding(0.5)) / (1 + Math.SQRT2);
  const logDensity = tabulateDensity(density, scaleRadius);
  const mass = given.mass ?? new MassProfile(logDensity).tableMass * scaleRadius ** 3;
  if (given.mass && given.scaleRadius) doubtBody("sphere", { mass }, { scaleRadius });
  return tabulatedSphere({ mass, scaleRadius, anisotropy, logDensity });
}

type SphereTable = Pick<HernquistOptions, "mass" | "scaleRadius" | "anisotropy"> & { logDensity: number[] };

/** The form in which a user's density is stored. */
export function tabulatedSphere(table: SphereTable): SphericalModel {
  return new SphericalModel({ kind: "sphere", ...table }, new MassProfile(table.logDensity));
}

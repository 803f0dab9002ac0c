// A real dwarf galaxy: what is known of it, the orbits that this allows, and a model that looks like it.

import { advisingError, AS_OPTIONS } from "../../base/advice.js";
import { doubtLength } from "../../base/likely-units.js";
import { gaussian, LARGEST_SEED, seededRandom } from "../../base/numerics/random.js";
import { checkOptions, nonNegative, positive, show, wholeNumber } from "../../base/options.js";
import type { Vector } from "../../base/particles.js";
import { warn } from "../../base/warnings.js";
import type { TimedPoint } from "../potentials/points.js";
import { fromSky, type SkyCoordinates } from "../sky/coordinates.js";
import { checkSun, type SunOptions } from "../sky/frame.js";
import {
  describeDwarf,
  type DwarfDescription,
  type DwarfOptions,
  errorPair,
  type SkewedFigure,
} from "./figures.js";
import { cosmologicalScaleRadius, type DwarfModel, haloAndStars } from "./halo.js";
import { entryNamed } from "./names.js";

export interface DrawOrbitsOptions {
  /** From 1 to 1,000,000. Default 100. */
  count?: number;
  /** The same seed gives the same points, and a larger count adds to them. Default 1. */
  seed?: number;
}

export interface SuggestOptions {
  /** The halo's a, in kpc. Default: from the cosmological mass–concentration relation, with a warning where that fails. */
  scaleRadius?: number;
  /** r_c, in kpc: ρ ∝ 1 / [(r + r_c)(r + a)²]. Default 0, the cusp of an NFW halo. */
  coreRadius?: number;
  /** r_t, in kpc: the density is multiplied by exp[−(r/r_t)²]. Default: ten scale radii. */
  truncationRadius?: number;
}

/** The 1σ errors of a dwarf's `sky`, in its units. Those of the proper motion include the systematic error. */
export type SkyErrors = Readonly<Omit<SkyCoordinates, "ra" | "dec">>;

/**
 * What `dwarf` gives. Errors are 1σ, and a figure that has not been measured is undefined. Those that end in `Low` and
 * `High` hold below and above their figure, and equal the plain error unless they were published apart.
 * @example
 * const { name, halfLightRadius, dispersion } = dwarf("Fornax");
 */
export class Dwarf {
  readonly name: string;
  /** Of the distance in `sky`, in kpc. */
  readonly distanceErrorLow: number;
  /** kpc */
  readonly distanceErrorHigh: number;
  /** On the sky and circularised, in kpc. */
  readonly halfLightRadius: number;
  readonly halfLightRadiusError: number;
  readonly halfLightRadiusErrorLow: number;
  readonly halfLightRadiusErrorHigh: number;
  /** 1 − b/a on the sky. */
  readonly ellipticity: number | undefined;
  readonly ellipticityError: number | undefined;
  readonly ellipticityErrorLow: number | undefined;
  readonly ellipticityErrorHigh: number | undefined;
  /** Of the major axis, in degrees east of north. The table's run from 0 to 180. */
  readonly positionAngle: number | undefined;
  readonly positionAngleError: number | undefined;
  readonly positionAngleErrorLow: number | undefined;
  readonly positionAngleErrorHigh: number | undefined;
  /** Along the line of sight, in km/s. */
  readonly dispersion: number | undefined;
  readonly dispersionError: number | undefined;
  readonly dispersionErrorLow: number | undefined;
  readonly dispersionErrorHigh: number | undefined;
  /** In km/s, where no dispersion has been resolved. Most are at 95% confidence. */
  readonly dispersionUpperLimit: number | undefined;
  /** In the V band, in L☉. */
  readonly luminosity: number;
  readonly luminosityError: number;
  readonly luminosityErrorLow: number;
  readonly luminosityErrorHigh: number;
  /** The stars' mean [Fe/H], in dex. */
  readonly metallicity: number | undefined;
  /** Of that mean; 0 where none is published. */
  readonly metallicityError: number | undefined;
  readonly metallicityErrorLow: number | undefined;
  readonly metallicityErrorHigh: number | undefined;
  /** Of the stars, in M☉/L☉. It is assumed, not measured. */
  readonly massToLight: number;
  /** `massToLight` × `luminosity`, in M☉. */
  readonly stellarMass: number;
  /** From the luminosity's error alone. */
  readonly stellarMassError: number;
  /** The frame of `today`, where it is not the default. */
  readonly sun: SunOptions | undefined;

  /** @internal */
  constructor(
    /** @internal */
    readonly description: DwarfDescription,
  ) {
    const { ellipticity, ellipticityError = 0, dispersion, dispersionError = 0 } = description;
    this.name = description.name;
    this.halfLightRadius = description.halfLightRadius;
    this.halfLightRadiusError = description.halfLightRadiusError ?? 0;
    this.ellipticity = ellipticity;
    this.ellipticityError = ellipticity === undefined ? undefined : ellipticityError;
    this.dispersion = dispersion;
    this.dispersionError = dispersion === undefined ? undefined : dispersionError;
    this.dispersionUpperLimit = description.dispersionUpperLimit;
    this.luminosity = description.luminosity;
    this.luminosityError = description.luminosityError ?? 0;
    this.massToLight = description.massToLight;
    this.stellarMass = this.massToLight * this.luminosity;
    this.stellarMassError = this.massToLight * this.luminosityError;
    this.sun = description.sun;
    const { positionAngle, positionAngleError = 0, metallicity, metallicityError = 0 } = description;
    this.positionAngle = positionAngle;
    this.positionAngleError = positionAngle === undefined ? undefined : positionAngleError;
    this.metallicity = metallicity;
    this.metallicityError = metallicity === undefined ? undefined : metallicityError;
    const pair = (name: SkewedFigure): (number | undefined)[] =>
      description[name] === undefined ? [] : errorPair(description, name);
    [this.distanceErrorLow, this.distanceErrorHigh] = errorPair(description, "distance");
    [this.halfLightRadiusErrorLow, this.halfLightRadiusErrorHigh] = errorPair(description, "halfLightRadius");
    [this.luminosityErrorLow, this.luminosityErrorHigh] = errorPair(description, "luminosity");
    [this.ellipticityErrorLow, this.ellipticityErrorHigh] = pair("ellipticity");
    [this.positionAngleErrorLow, this.positionAngleErrorHigh] = pair("positionAngle");
    [this.dispersionErrorLow, this.dispersionErrorHigh] = pair("dispersion");
    [this.metallicityErrorLow, this.metallicityErrorHigh] = pair("metallicity");
  }

  /** As seen from the Sun. Asking for it is an error if part of the motion has not been measured. */
  get sky(): SkyCoordinates {
    const { ra, dec, distance, pmRa, pmDec, radialVelocity } = this.description;
    if (pmRa !== undefined && pmDec !== undefined && radialVelocity !== undefined)
      return { ra, dec, distance, pmRa, pmDec, radialVelocity };
    const missing = (["pmRa", "pmDec", "radialVelocity"] as const).filter(
      (name) => this.description[name] === undefined,
    );
    throw new RangeError(
      `${this.name} has no measured ${missing.join(", ")}, so its orbit is unknown. To assume values, give them to dwarf: { ${missing.join(", ")} }.`,
    );
  }

  get skyErrors(): SkyErrors {
    // Without a motion, errors of 0 would pass for a perfect measurement.
    void this.sky;
    const { distanceError = 0, pmRaError = 0, pmDecError = 0 } = this.description;
    const { pmSystematicError = 0, radialVelocityError = 0 } = this.description;
    return {
      distance: distanceError,
      pmRa: Math.hypot(pmRaError, pmSystematicError),
      pmDec: Math.hypot(pmDecError, pmSystematicError),
      radialVelocity: radialVelocityError,
    };
  }

  /** The Galactocentric position in kpc and velocity in km/s, and the dwarf's `sun` if it has its own. */
  get today(): TimedPoint {
    return this.pointAt(this.sky);
  }

  /** Galactocentric, in kpc. It is known even where the motion is not. */
  get position(): Vector {
    const { ra, dec, distance, radialVelocity = 0 } = this.description;
    return fromSky({ ra, dec, distance, pmRa: 0, pmDec: 0, radialVelocity }, this.sun).position;
  }

  /** Galactocentric, in km/s. */
  get velocity(): Vector {
    return this.today.velocity;
  }

  /**
   * Positions and velocities that the dwarf may have today, drawn within the errors of its distance and motion.
   * @remarks
   * The distance, the proper motion and the radial velocity are drawn independently, and the Sun is held fixed. Gaia's
   * errors are correlated over a small patch of sky, which leaves a floor of about 0.025 mas/yr for a star cluster
   * (Vasiliev & Baumgardt 2021). So `pmSystematicError` adds 0.02 mas/yr in quadrature. At Sculptor that is 8 km/s, ten
   * times the listed error.
   * @example
   * const draws = dwarf("Sculptor").drawOrbits({ count: 20 });
   * const paths = draws.map((today) => orbit({ host: mwPotential2014(), ...today, until: -3 }));
   */
  drawOrbits(options?: DrawOrbitsOptions): TimedPoint[] {
    const rules = { count: wholeNumber(1, 1e6).default(100), seed: wholeNumber(0, LARGEST_SEED).default(1) };
    const { count, seed } = checkOptions("drawOrbits", rules, options);
    const random = seededRandom(seed);
    return Array.from({ length: count }, () =>
      this.todayAt(Array.from({ length: 6 }, () => gaussian(random))),
    );
  }

  /**
   * Today's point at six standard normal deviates: of ra, dec, distance, pmRa, pmDec and radialVelocity. The first two
   * change nothing, as the place on the sky is taken as exact. The distance is log-normal, as its modulus is what is measured.
   * @internal
   */
  todayAt(deviates: ArrayLike<number>): TimedPoint {
    const { sky, skyErrors } = this;
    const drawn = {
      ...sky,
      distance: sky.distance * Math.exp((deviates[2] * skyErrors.distance) / sky.distance),
      pmRa: sky.pmRa + deviates[3] * skyErrors.pmRa,
      pmDec: sky.pmDec + deviates[4] * skyErrors.pmDec,
      radialVelocity: sky.radialVelocity + deviates[5] * skyErrors.radialVelocity,
    };
    return this.pointAt(drawn);
  }

  private pointAt(sky: SkyCoordinates): TimedPoint {
    return { ...fromSky(sky, this.sun), ...(this.sun && { sun: checkSun(this.sun) }) };
  }

  /**
   * A truncated NFW halo and exponential stars that have, in equilibrium, the dwarf's stellar mass, half-light radius
   * and dispersion. They match the dwarf as it is today, so a run that strips them ends with less.
   * @remarks
   * The match is within 0.1% for every dwarf with a measured dispersion. The LMC is refused, because rotation supports
   * it. The dispersion is that of all the stars, though spectra favour the inner ones.
   *
   * The default scale radius follows the mass–concentration relation of Dutton & Macciò 2014, extrapolated to these
   * masses. It is held between 0.17 and 3.35 kpc (halos of 10⁷ and 10¹⁰ M☉) and above the half-light radius, with a
   * warning. Crater II, Antlia II and Sagittarius are too cold for the relation, and Segue 1 and Willman 1 are too
   * dense.
   * @example
   * const sculptor = dwarf("Sculptor").suggest();
   * console.log(sculptor.model.mass, inEquilibrium(sculptor.model, sculptor.stars).halfMassRadius());
   */
  suggest(options?: SuggestOptions): DwarfModel {
    const rules = {
      scaleRadius: positive("kpc").optional(),
      coreRadius: nonNegative("kpc").default(0),
      truncationRadius: positive("kpc").optional(),
    };
    const { scaleRadius: given, ...shape } = checkOptions("suggest", rules, options);
    const { name, halfLightRadius, stellarMass } = this;
    // The Milky Way's own halo has a scale radius of about 20 kpc, and ends at about 300.
    const why = "is too much for a dwarf's halo";
    doubtLength("suggest: scaleRadius", given, 50, why);
    doubtLength("suggest: coreRadius", shape.coreRadius, 30, why);
    doubtLength("suggest: truncationRadius", shape.truncationRadius, 500, why);
    const figures = { dispersion: this.measuredDispersion("suggest"), halfLightRadius, stellarMass };
    const { scaleRadius, doubt } = given
      ? { scaleRadius: given, doubt: undefined }
      : cosmologicalScaleRadius(figures);
    const suggestion = haloAndStars({ ...figures, ...shape, scaleRadius });
    if (doubt)
      warn(
        "assumed",
        `${name}: ${doubt} The scale radius is set to ${scaleRadius} kpc; give scaleRadius to choose it.`,
      );
    return suggestion;
  }

  /**
   * In km/s, for a caller that cannot do without it.
   * @internal
   */
  measuredDispersion(caller: string): number {
    const { name, dispersion, dispersionUpperLimit } = this;
    if (dispersion !== undefined) return dispersion;
    const known = dispersionUpperLimit ? `, only an upper limit of ${dispersionUpperLimit} km/s` : "";
    throw advisingError(RangeError, AS_OPTIONS, (spelling) => {
      const cure =
        spelling === AS_OPTIONS
          ? `write dwarf("${name}", { dispersion })`
          : `add ${spelling.option("set")} dispersion=VALUE`;
      return `${caller}: ${name} has no measured dispersion${known}. To assume one, ${cure}, in km/s.`;
    });
  }
}

/**
 * One of the Milky Way's dwarfs, with the published figures that the Local Volume Database (Pace 2025) has gathered.
 * Options replace those figures. Options with no name before them describe a dwarf of your own.
 * @remarks
 * Names are forgiving: "Crater II", "crater 2" and "Crt II" are one dwarf. Where the published upper and lower errors
 * differ, the plain error is their mean. A dwarf whose ellipticity has only an upper limit is taken as round. Whatever needs a
 * figure that has not been measured throws an error that names it. `node scripts/dwarf-table.js dwarf_mw.csv DATE`
 * renews the table from the database.
 * @example
 * const sculptor = dwarf("Sculptor");
 * const start = rewind({ host: mwPotential2014(), ...sculptor.today, lookbackTime: 5 });
 * const colder = dwarf("Tuc III", { dispersion: 0.9 });
 */
export function dwarf(name: string, options?: DwarfOptions): Dwarf;
export function dwarf(figures: DwarfOptions): Dwarf;
export function dwarf(first: string | DwarfOptions, options?: DwarfOptions): Dwarf {
  if (typeof first === "string") return new Dwarf(describeDwarf(entryNamed(first), options));
  if (typeof first !== "object" || first instanceof Dwarf || options !== undefined)
    throw new TypeError(
      `dwarf takes a name such as "Sculptor" first, or else only figures, but got ${show(first)}.`,
    );
  return new Dwarf(describeDwarf(undefined, first));
}

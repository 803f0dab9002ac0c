// A dwarf's figures as plain data: the catalogue's, the user's, or the first changed by the second.

import { doubtLength, doubtUnit, IN_PC } from "../../base/likely-units.js";
import {
  between,
  brief,
  checkedLater,
  checkOptions,
  nonNegative,
  numberWhere,
  positive,
  text,
} from "../../base/options.js";
import { doubtSky, SKY_RULES, type SkyCoordinates } from "../sky/coordinates.js";
import { solarFrame, type SunOptions } from "../sky/frame.js";
import type { Entry, Skewed } from "./entry.js";

/**
 * Each figure replaces the table's, and keeps the table's error unless you give that too. Errors are 1σ; with no table they default to 0.
 * @remarks
 * An error such as `dispersionError` holds on both sides, unless `dispersionErrorLow` and `dispersionErrorHigh` say
 * otherwise. Giving a figure or its plain error drops the table's pair. Giving only the pair makes the plain error their mean.
 */
export interface DwarfOptions extends Partial<SkyCoordinates> {
  /** For titles and messages. Default: the table's, or "Unnamed dwarf". */
  name?: string;
  /** kpc. The table's size and luminosity are scaled to this distance. */
  distance?: number;
  /** kpc */
  distanceError?: number;
  /** The error below `distance`, in kpc. Default: `distanceError`. */
  distanceErrorLow?: number;
  /** The error above `distance`, in kpc. Default: `distanceError`. */
  distanceErrorHigh?: number;
  /** mas/yr */
  pmRaError?: number;
  /** mas/yr */
  pmDecError?: number;
  /**
   * In mas/yr, added in quadrature to both errors of the proper motion when orbits are drawn. Default 0.02 where the
   * table's motion is from Gaia, whose errors are correlated over a dwarf and do not average away; otherwise 0.
   */
  pmSystematicError?: number;
  /** km/s */
  radialVelocityError?: number;
  /** On the sky, in kpc, and circularised: the half-light ellipse's semi-major axis times √(1 − ellipticity). */
  halfLightRadius?: number;
  /** kpc */
  halfLightRadiusError?: number;
  /** The error below `halfLightRadius`, in kpc. Default: `halfLightRadiusError`. */
  halfLightRadiusErrorLow?: number;
  /** The error above `halfLightRadius`, in kpc. Default: `halfLightRadiusError`. */
  halfLightRadiusErrorHigh?: number;
  /** 1 − b/a on the sky. The table's `halfLightRadius` is circularised anew with it. */
  ellipticity?: number;
  /** The 1σ error of `ellipticity`. */
  ellipticityError?: number;
  /** The error below `ellipticity`. Default: `ellipticityError`. */
  ellipticityErrorLow?: number;
  /** The error above `ellipticity`. Default: `ellipticityError`. */
  ellipticityErrorHigh?: number;
  /** Of the major axis, in degrees east of north. */
  positionAngle?: number;
  /** Degrees. */
  positionAngleError?: number;
  /** The error below `positionAngle`, in degrees. Default: `positionAngleError`. */
  positionAngleErrorLow?: number;
  /** The error above `positionAngle`, in degrees. Default: `positionAngleError`. */
  positionAngleErrorHigh?: number;
  /** Of all the stars along the line of sight, in km/s. */
  dispersion?: number;
  /** km/s */
  dispersionError?: number;
  /** The error below `dispersion`, in km/s. Default: `dispersionError`. */
  dispersionErrorLow?: number;
  /** The error above `dispersion`, in km/s. Default: `dispersionError`. */
  dispersionErrorHigh?: number;
  /** km/s, in place of a `dispersion`. */
  dispersionUpperLimit?: number;
  /** In the V band, in L☉. */
  luminosity?: number;
  /** L☉ */
  luminosityError?: number;
  /** The error below `luminosity`, in L☉. Default: `luminosityError`. */
  luminosityErrorLow?: number;
  /** The error above `luminosity`, in L☉. Default: `luminosityError`. */
  luminosityErrorHigh?: number;
  /** The stars' mean [Fe/H], in dex. */
  metallicity?: number;
  /** Of that mean, in dex. It is not the stars' spread. */
  metallicityError?: number;
  /** The error below `metallicity`, in dex. Default: `metallicityError`. */
  metallicityErrorLow?: number;
  /** The error above `metallicity`, in dex. Default: `metallicityError`. */
  metallicityErrorHigh?: number;
  /** Of the stars, in M☉/L☉ in the V band. Default 2. */
  massToLight?: number;
  /** M☉. Default: `massToLight` × `luminosity`. */
  stellarMass?: number;
  /** The Sun's place and motion, as in `fromSky`. */
  sun?: SunOptions;
}

type Always = "name" | "ra" | "dec" | "distance" | "halfLightRadius" | "luminosity" | "massToLight";

/** Plain data from which `dwarf(description)` makes the same dwarf, whatever the catalogue then holds. */
export type DwarfDescription = Readonly<
  Omit<DwarfOptions, "stellarMass"> & Required<Pick<DwarfOptions, Always>>
>;

/** mas/yr. Vasiliev & Baumgardt 2021 find 0.025 for a star cluster; a dwarf covers more sky, which averages a little of it away. */
const GAIA_SYSTEMATIC_ERROR = 0.02;
const MASS_TO_LIGHT = 2;

/** The figures whose errors may differ below and above. */
const SKEWED = [
  ...["distance", "halfLightRadius", "ellipticity", "positionAngle"],
  ...["dispersion", "luminosity", "metallicity"],
] as const;
export type SkewedFigure = (typeof SKEWED)[number];

const RULES = {
  name: text(),
  ...SKY_RULES,
  distanceError: nonNegative("kpc"),
  pmRaError: nonNegative("mas/yr"),
  pmDecError: nonNegative("mas/yr"),
  pmSystematicError: nonNegative("mas/yr"),
  radialVelocityError: nonNegative("km/s"),
  halfLightRadius: positive("kpc"),
  halfLightRadiusError: nonNegative("kpc"),
  ellipticity: numberWhere((value) => value >= 0 && value < 1, "a number from 0 to below 1"),
  ellipticityError: between(0, 1),
  positionAngle: between(-360, 360),
  positionAngleError: nonNegative("degrees"),
  dispersion: positive("km/s"),
  dispersionError: nonNegative("km/s"),
  dispersionUpperLimit: positive("km/s"),
  luminosity: positive("L☉"),
  luminosityError: nonNegative("L☉"),
  metallicity: between(-6, 2),
  metallicityError: nonNegative("dex"),
  massToLight: positive("M☉/L☉"),
  stellarMass: positive("M☉"),
  sun: checkedLater<SunOptions>(),
};
const PAIRS = SKEWED.flatMap((name) =>
  ["Low", "High"].map((side) => [`${name}Error${side}`, RULES[`${name}Error`]] as const),
);
const OPTIONAL = Object.fromEntries(
  [...Object.entries(RULES), ...PAIRS].map(([name, rule]) => [name, rule.optional()]),
);

const withoutGaps = (figures: DwarfOptions): DwarfOptions =>
  Object.fromEntries(Object.entries(figures).filter(([, value]) => value !== undefined));

/** The errors below and above a figure, each of which defaults to its plain error. */
export const errorPair = (figures: DwarfOptions, name: SkewedFigure): [low: number, high: number] => [
  figures[`${name}ErrorLow`] ?? figures[`${name}Error`] ?? 0,
  figures[`${name}ErrorHigh`] ?? figures[`${name}Error`] ?? 0,
];

/** Has every key, in the order of the columns of `dwarfTable`. */
export function published(entry: Entry, given: DwarfOptions): DwarfOptions {
  const [name, , ra, dec, distance, motion, isFromGaia, velocity, radius, ellipticity, ...rest] = entry,
    [dispersion, light, positionAngle, metallicity] = rest;
  // What was observed is an angle and a flux.
  const further = (given.distance ?? distance[0]) / distance[0];
  const flattening = ellipticity?.[0] ?? 0;
  const larger = further * Math.sqrt((1 - (given.ellipticity ?? flattening)) / (1 - flattening));
  const measured = typeof dispersion === "number" || given.dispersionUpperLimit ? null : dispersion;
  const figure = (key: SkewedFigure, values: Skewed | null, scale = 1): DwarfOptions => {
    const [value, error, low, high] = (values ?? []).map((each) =>
      typeof each === "number" ? scale * each : undefined,
    );
    const keepsPair = given[key] === undefined && given[`${key}Error`] === undefined;
    return {
      [key]: value,
      [`${key}Error`]: error,
      [`${key}ErrorLow`]: keepsPair ? low : undefined,
      [`${key}ErrorHigh`]: keepsPair ? high : undefined,
    };
  };
  return {
    name,
    ra,
    dec,
    ...figure("distance", distance),
    pmRa: motion?.[0],
    pmRaError: motion?.[1],
    pmDec: motion?.[2],
    pmDecError: motion?.[3],
    pmSystematicError: isFromGaia ? GAIA_SYSTEMATIC_ERROR : undefined,
    radialVelocity: velocity?.[0],
    radialVelocityError: velocity?.[1],
    ...figure("halfLightRadius", radius, larger),
    ...figure("ellipticity", ellipticity),
    ...figure("positionAngle", positionAngle),
    ...figure("dispersion", measured),
    dispersionUpperLimit: typeof dispersion === "number" && !given.dispersion ? dispersion : undefined,
    ...figure("luminosity", light, further ** 2),
    ...figure("metallicity", metallicity),
  };
}

/** Where a side's error is given without the plain one, that becomes the mean of the two sides. */
function averagePairs(figures: DwarfOptions, given: DwarfOptions): void {
  for (const name of SKEWED) {
    const [plain, ...sides] = [`${name}Error`, `${name}ErrorLow`, `${name}ErrorHigh`] as const;
    if (given[plain] !== undefined || sides.every((side) => given[side] === undefined)) continue;
    const missing = sides.find((side) => (figures[side] ?? figures[plain]) === undefined);
    if (missing) throw new RangeError(`dwarf: ${missing} is missing. Give both sides, or only ${plain}.`);
    const [low, high] = errorPair(figures, name);
    Object.assign(figures, { [plain]: (low + high) / 2, [sides[0]]: low, [sides[1]]: high });
  }
}

const THOUSANDTHS = [
  [["distance", "distanceError", "halfLightRadius", "halfLightRadiusError"], "kpc", IN_PC],
  [["pmRaError", "pmDecError", "pmSystematicError"], "mas/yr", { "µas/yr": 1e-3 }],
  [["dispersion", "dispersionError", "dispersionUpperLimit", "radialVelocityError"], "km/s", { "m/s": 1e-3 }],
] as const;

/** Usual figures of a faint dwarf, which stand in where the table has none. */
const USUAL: DwarfOptions = {
  pmRaError: 0.03,
  pmDecError: 0.03,
  pmSystematicError: 0.03,
  dispersion: 3,
  dispersionUpperLimit: 3,
  dispersionError: 1,
  radialVelocityError: 3,
};

/** No new measurement is 200 times the old. */
function doubtFigures(given: DwarfOptions, table: DwarfOptions): void {
  for (const [names, unit, likely] of THOUSANDTHS)
    for (const name of names) {
      const value = given[name] ?? 0,
        known = table[name];
      const why = known ? `is ${brief(value / known, 2)} times the table's` : "is too much for a dwarf";
      if (value > 200 * (known || USUAL[name] || Infinity))
        doubtUnit({ name: `dwarf: ${name}`, value, unit, why, likely });
    }
}

export function describeDwarf(entry: Entry | undefined, options: DwarfOptions | undefined): DwarfDescription {
  const { stellarMass, ...given } = withoutGaps(checkOptions("dwarf", OPTIONAL, options));
  solarFrame(given.sun);
  if (given.dispersion && given.dispersionUpperLimit)
    throw new RangeError("dwarf: give either dispersion or dispersionUpperLimit, but not both.");
  const figures = { name: "Unnamed dwarf", ...withoutGaps(entry ? published(entry, given) : {}), ...given };
  averagePairs(figures, given);
  if (stellarMass && figures.luminosity && given.massToLight)
    throw new RangeError("dwarf: the luminosity is known, so give either stellarMass or massToLight.");
  figures.massToLight ??=
    stellarMass && figures.luminosity ? stellarMass / figures.luminosity : MASS_TO_LIGHT;
  figures.luminosity ??= stellarMass && stellarMass / figures.massToLight;

  const needed = ["ra", "dec", "distance", "halfLightRadius", "luminosity"] as const;
  const missing = needed.filter((name) => figures[name] === undefined);
  if (missing.length > 0) {
    throw new RangeError(
      `dwarf: a dwarf of your own needs ${missing.join(", ").replace("luminosity", "luminosity or stellarMass")}. ` +
        'To start from the table, put the name first: dwarf("Sculptor", { … }).',
    );
  }
  const { halfLightRadius, distance } = figures as DwarfDescription;
  if (halfLightRadius >= distance) {
    throw new RangeError(
      `dwarf: halfLightRadius must be less than distance, but got ${halfLightRadius} and ${distance}. Both are in kpc.`,
    );
  }
  doubtFigures(given, entry ? published(entry, {}) : {});
  doubtSky("dwarf", figures as DwarfDescription);
  doubtLength("dwarf: halfLightRadius", halfLightRadius, 15, "is too much for a dwarf");
  return Object.freeze(structuredClone(figures)) as DwarfDescription;
}

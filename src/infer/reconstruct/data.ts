// The data of a reconstruction, as the figures that `observe` gives. A profile is first reduced to two such figures.

import { column, logGrid, sum } from "../../base/numerics/grids.js";
import { brief, checkOptions, finite, nonNegative, between, positive } from "../../base/options.js";
import { RADIANS_PER_DEGREE } from "../../base/units.js";
import { warn } from "../../base/warnings.js";
import type { Observations } from "../../files/observations/profiles.js";
import type { Dwarf } from "../../physics/dwarfs/dwarf.js";
import type { Figure } from "../../simulate/trials/summary.js";
import { sumOfTerms } from "../fit/likelihood/likelihood.js";
import type { ProfileTerm } from "../fit/likelihood/profile-term.js";
import { coveredRange, observedTerms, profileTerms } from "../fit/likelihood/terms.js";
import type { Profiles } from "../fit/predictions/profiles.js";
import { descend } from "../search/descend.js";
import { clamp, type Values } from "../search/unknowns.js";
import { SERSIC_INDEX } from "./priors.js";

/** What is known of the tails, on both sides together. Give each figure with its 1σ error. */
export interface ObservedTails {
  /** Where the measured stretch begins, in degrees from the dwarf's centre. Default: three half-light radii. */
  from?: number;
  /** Where it ends, in degrees. Default: ten half-light radii, or twice `from` if that is more. */
  to?: number;
  /** About the velocity gradient, in km/s. */
  dispersion?: number;
  /** km/s */
  dispersionError?: number;
  /** Of the heliocentric velocity, in km/s per degree. Its sign is ignored. */
  velocityGradient?: number;
  /** km/s per degree */
  velocityGradientError?: number;
  /** In kpc per degree. Its sign is ignored. */
  distanceGradient?: number;
  /** kpc per degree */
  distanceGradientError?: number;
  /** The stretch's stars over all the stars within `to`, from 0 to 1. */
  share?: number;
  /** Of that share. */
  shareError?: number;
}

/** A value with its 1σ errors below and above. */
export interface Datum {
  readonly figure: Figure;
  readonly value: number;
  readonly errors: readonly [below: number, above: number];
}

export interface Data {
  /** The half-light radius comes first. */
  readonly figures: readonly Datum[];
  /** In half-light radii. */
  readonly aperture: number;
  readonly tails: readonly [from: number, to: number];
  /** Of the Sérsic profile against the density profile, if there is one. */
  readonly profileFit?: { readonly chiSquared: number; readonly points: number };
}

export const FIGURE_WORDS: Record<Figure, readonly [name: string, unit: string]> = {
  halfLightRadius: ["half-light radius", " kpc"],
  index: ["Sérsic index", ""],
  light: ["stellar mass", " M☉"],
  dispersion: ["dispersion", " km/s"],
  dispersionRatio: ["ratio of outer to inner dispersion", ""],
  tailDispersion: ["tails' dispersion", " km/s"],
  tailVelocityGradient: ["tails' velocity gradient", " km/s/deg"],
  tailDistanceGradient: ["tails' distance gradient", " kpc/deg"],
  tailShare: ["tails' share of the stars", ""],
};

export function describeDatum({ figure, value, errors }: Datum): string {
  const [name, unit] = FIGURE_WORDS[figure];
  return value > 0
    ? `${name} of ${brief(value, 3)}${unit}`
    : `${name} below ${brief(LIMIT * errors[1], 2)}${unit}`;
}

/** An upper limit is at 95%, so it is taken as a measurement of 0 with this many errors to the limit. */
const LIMIT = 1.96;
/** In half-light radii. The aperture's default is that of `observe`. */
const [APERTURE, NARROWEST_APERTURE, TAILS_END] = [3, 1.5, 10];
/** In half-light radii. Further in, a fitted background would take up debris that the models count as the dwarf's. */
const BACKGROUND_FROM = 4;
/** Degrees. Further out a real stream bends, which the trials' linear tides leave out. */
export const FURTHEST: number = 15;

const datum = (figure: Figure, value: number, below: number, above = below): Datum => ({
  figure,
  value,
  errors: [below, above],
});

/** On the sky, per kpc², for a total near 1. */
function sersicSurface(radius: number, { size, index }: Values): number {
  // Ciotti & Bertin 1999
  const b = 2 * index - 1 / 3 + 4 / (405 * index) + 46 / (25515 * index ** 2);
  return Math.exp(-b * ((radius / size) ** (1 / index) - 1)) / (12 * size ** 2);
}

/** The best Sérsic profile, and the errors of its size and index by how χ² rises with each. */
function fitSersic(term: ProfileTerm, guess: number): { figures: Datum[]; chiSquared: number; best: Values } {
  const profilesFor = (values: Values): Profiles => {
    const density: Profiles["density"] = (logRadii) => ({
      values: logRadii.map((s) => sersicSurface(Math.exp(s), values)),
    });
    return { mass: 1, density, dispersion: density };
  };
  const bounds = { size: [guess / 30, 30 * guess], index: [0.3, 4] };
  let hasBackground = true;
  function fitWith(start: Values, held?: string): { cost: number; values: Values } {
    const own = Object.entries(bounds).map(([name, [min, max]]) => ({
      ...{ name, label: name, value: start[name], min, max, scale: "log" as const, isFree: name !== held },
    }));
    const others = term
      .unknowns("reconstruct")
      .map((each) =>
        hasBackground || each.name !== "background" ? each : { ...each, value: 0, isFree: false },
      );
    const likelihood = sumOfTerms([term], [...own, ...others], profilesFor);
    let best = likelihood.evaluate(likelihood.start);
    if (!best)
      throw new RangeError(
        "reconstruct: no Sérsic profile fits the density. Check its columns and their units.",
      );
    for (best of descend(likelihood, best, 100));
    return best;
  }
  const free = fitWith({ size: guess, index: SERSIC_INDEX.median });
  hasBackground = coveredRange([term])[1] >= BACKGROUND_FROM * free.values.size;
  const { cost, values: best } = hasBackground ? free : fitWith(free.values);
  if (cost - free.cost > 3 ** 2)
    warn(
      "assumed",
      `reconstruct: the density flattens outwards, but ends too soon to tell a background from the dwarf's own debris, so all of it counts as the dwarf's. Subtract any background, or give a profile that reaches ${BACKGROUND_FROM} half-light radii.`,
    );
  const STEP = 0.05,
    excess = Math.max(1, cost / Math.max(1, term.points - 4));
  const figures = (["size", "index"] as const).map((name) => {
    const rises = [-STEP, STEP].map(
      (step) => fitWith({ ...best, [name]: best[name] * Math.exp(step) }, name).cost - cost,
    );
    const error = Math.min(1, STEP * Math.sqrt((2 * excess) / Math.max(0, sum(rises))));
    return datum(name === "size" ? "halfLightRadius" : "index", best[name], error * best[name]);
  });
  if (figures[0].errors[0] >= 0.5 * best.size)
    throw new RangeError(
      "reconstruct: the density profile does not tell the dwarf's size. Give one that reaches past the half-light radius, or leave it out.",
    );
  return { figures, chiSquared: cost, best };
}

/** The dispersion of all the light in the aperture, and how it changes outwards. Each radius takes the nearest row's value. */
function reduceDispersions({ radius, value, error }: ProfileTerm, stars: Values, aperture: number): Datum[] {
  function between(from: number, to: number): { mean: number; error: number; rows: number[] } {
    const light = new Float64Array(radius.length);
    for (const place of logGrid(from * stars.size, to * stars.size, 200)) {
      const gaps = radius.map((each) => Math.abs(each - place));
      light[gaps.indexOf(Math.min(...gaps))] += place ** 2 * sersicSurface(place, stars);
    }
    const parts = column(light.length, (row) => (light[row] * value[row]) / sum(light)),
      mean = Math.sqrt(sum(parts.map((part, row) => part * value[row])));
    const rows = [...light.keys()].filter((row) => light[row] > 0);
    return { mean, error: Math.hypot(...parts.map((part, row) => part * error[row])) / mean, rows };
  }
  const [all, inner, outer] = [between(0.01, aperture), between(0.01, 1), between(1, aperture)];
  const ratio = outer.mean / inner.mean,
    isResolved = inner.rows.length > 1 && outer.rows.length > 1;
  return [
    datum("dispersion", all.mean, all.error),
    ...(isResolved
      ? [
          datum(
            "dispersionRatio",
            ratio,
            ratio * Math.hypot(inner.error / inner.mean, outer.error / outer.mean),
          ),
        ]
      : []),
  ];
}

function ownDispersion(dwarf: Dwarf): Datum {
  if (dwarf.dispersion === undefined && dwarf.dispersionUpperLimit)
    return datum("dispersion", 0, dwarf.dispersionUpperLimit / LIMIT);
  const value = dwarf.measuredDispersion("reconstruct");
  return datum("dispersion", value, dwarf.dispersionErrorLow ?? 0, dwarf.dispersionErrorHigh ?? 0);
}

const TAIL_FIGURES = {
  dispersion: ["tailDispersion", positive("km/s"), "km/s"],
  velocityGradient: ["tailVelocityGradient", finite("km/s per degree"), "km/s per degree"],
  distanceGradient: ["tailDistanceGradient", finite("kpc per degree"), "kpc per degree"],
  share: ["tailShare", between(0, 1), ""],
} as const;

/** `size` is the half-light radius in degrees. */
function checkTails(given: unknown, size: number): { figures: Datum[]; tails: [number, number] } {
  const rules = Object.fromEntries(
    Object.entries(TAIL_FIGURES).flatMap(([name, [, rule, unit]]) => [
      [name, rule.optional()],
      [`${name}Error`, positive(unit).optional()],
    ]),
  );
  const places = { from: nonNegative("degrees").optional(), to: positive("degrees").optional() };
  const checked = checkOptions("reconstruct: tails", { ...places, ...rules }, given) as Partial<Values>;
  const { from = APERTURE * size, to = Math.max(TAILS_END * size, 2 * from) } = checked;
  if (!(from < to) || (checked.to ?? checked.from ?? 0) > FURTHEST)
    throw new RangeError(
      `reconstruct: the tails' stretch runs from ${brief(from, 3)}° to ${brief(to, 3)}° from the centre. Give a from below to, both in degrees and within ${FURTHEST}°.`,
    );
  const figures = Object.entries(TAIL_FIGURES).flatMap(([name, [figure]]) => {
    const [value, error] = [checked[name], checked[`${name}Error`]];
    if (value !== undefined && error !== undefined) return datum(figure, Math.abs(value), error);
    if ((value ?? error) === undefined) return [];
    throw new RangeError(`reconstruct: tails needs both ${name} and ${name}Error, or neither.`);
  });
  return { figures, tails: [checked.from === undefined ? APERTURE : from / size, to / size] };
}

export function observedData(
  dwarf: Dwarf,
  given: Observations & { tails?: unknown; aperture?: number },
): Data {
  const terms = profileTerms(observedTerms(given)),
    [density, dispersion] = [false, true].map((hasSpeeds) =>
      terms.find((term) => term.hasSpeeds === hasSpeeds),
    );
  const fitted = density && fitSersic(density, dwarf.halfLightRadius),
    stars = fitted?.best ?? { size: dwarf.halfLightRadius, index: SERSIC_INDEX.median };
  const degrees = stars.size / dwarf.sky.distance / RADIANS_PER_DEGREE,
    reach = density ? clamp(coveredRange([density])[1] / stars.size, NARROWEST_APERTURE, APERTURE) : APERTURE,
    aperture = given.aperture === undefined ? reach : given.aperture / degrees;
  if (aperture < NARROWEST_APERTURE || aperture > TAILS_END)
    throw new RangeError(
      `reconstruct: aperture must be from ${brief(NARROWEST_APERTURE * degrees, 2)}° to ${brief(TAILS_END * degrees, 2)}°, which is ${NARROWEST_APERTURE} to ${TAILS_END} half-light radii, but got ${given.aperture}.`,
    );
  const { figures: ofTails, tails } = checkTails(given.tails, degrees);
  const size = fitted?.figures ?? [
      datum("halfLightRadius", stars.size, dwarf.halfLightRadiusErrorLow, dwarf.halfLightRadiusErrorHigh),
    ],
    speeds = dispersion ? reduceDispersions(dispersion, stars, aperture) : [ownDispersion(dwarf)];
  const profileFit = fitted && { chiSquared: fitted.chiSquared, points: density.points };
  return { figures: [...size, ...speeds, ...ofTails], aperture, tails, profileFit };
}

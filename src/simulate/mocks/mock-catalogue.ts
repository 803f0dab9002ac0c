// Stars drawn from a component, as a survey would list them.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../../base/column-units.js";
import { sum } from "../../base/numerics/grids.js";
import { gaussian, type Random, seededRandom, seedStream } from "../../base/numerics/random.js";
import { dot, minus, unit } from "../../base/numerics/vectors.js";
import { checkedLater, checkOptions, numberWhere, positive, show, wholeNumber } from "../../base/options.js";
import type { Vector } from "../../base/particles.js";
import { mapValues } from "../../base/records.js";
import { lastIfOmitted } from "../../base/released-forms.js";
import { TIME, type TimeOptions } from "../../base/snapshot-time.js";
import { RADIANS_PER_DEGREE } from "../../base/units.js";
import { warn } from "../../base/warnings.js";
import { MAX_ROWS } from "../../files/observations/reading.js";
import { matchTime } from "../../measure/timeline.js";
import { checkArrival } from "../../measure/trust/arrival.js";
import { evaluate } from "../../physics/portions/evaluate.js";
import type { Property } from "../../physics/portions/populations.js";
import { skyCoordinatesIn } from "../../physics/sky/coordinates.js";
import { solarFrame, type SunOptions } from "../../physics/sky/frame.js";
import { SEED } from "../runs/options.js";
import { Component } from "../satellite/component.js";
import { Populations } from "../satellite/populations.js";
import { foregroundStars, type MockStar } from "./foreground.js";

/** Above this share of repeats, a catalogue is plainly noisier than its size suggests. */
const MOST_REPEATS = 0.1;

/**
 * The Gaussian error of each star. One that is left out is zero, and has no column. With [least, most], it differs from
 * star to star, evenly in the logarithm, and a star with one large error has all of them large, as a faint star does.
 */
export interface MockErrors {
  /** km/s */
  radialVelocity?: number | readonly number[];
  /** Of each component, in mas/yr. */
  properMotion?: number | readonly number[];
  /** kpc */
  distance?: number | readonly number[];
  /** Only for populations that have a `metallicity`, and in its unit. */
  metallicity?: number | readonly number[];
}

export interface MockCatalogueOptions extends TimeOptions {
  /** How many of the galaxy's own, up to a million. */
  stars: number;
  /** Default: none. */
  errors?: MockErrors;
  /** The radius of the field about the centre, in degrees. Default: the whole sky. */
  aperture?: number;
  /** How many stars of the Milky Way to add, evenly over the `aperture`. The column `member` then tells them apart. Default 0. */
  foreground?: number;
  /** A whole number from 0 to 2³² − 1. Default 1. */
  seed?: number;
  /** Where the Sun is and how it moves. Default: the run's own, or else as in astropy. */
  sun?: SunOptions;
}

const ANY = checkedLater<object>().optional();
const RULES = {
  stars: wholeNumber(1, MAX_ROWS),
  time: TIME,
  errors: ANY,
  aperture: numberWhere(
    (angle) => angle > 0 && angle <= 90,
    "an angle above 0 and up to 90 degrees",
  ).optional(),
  foreground: wholeNumber(0, MAX_ROWS).default(0),
  seed: SEED,
  sun: ANY,
};
const ERROR_UNITS = { radialVelocity: "km/s", properMotion: "mas/yr", distance: "kpc", metallicity: "" };
const COLUMNS = ["ra", "dec", "distance", "pmRa", "pmDec", "radialVelocity"] as const;

/** Each error, against a star's faintness from 0 to 1. */
function checkErrors(given: unknown): Partial<Record<keyof MockStar, (faintness: number) => number>> {
  const caller = "mockCatalogue: errors",
    listed = checkOptions(
      caller,
      mapValues(ERROR_UNITS, () => checkedLater().optional()),
      given,
    );
  const { properMotion, ...others } = mapValues(ERROR_UNITS, (unit, name) => {
    const value = listed[name],
      ends = Array.isArray(value) && value.length === 2 ? value : [value];
    const [least, most = least] = ends.map(
      (end) => checkOptions(caller, { [name]: positive(unit).optional() }, { [name]: end })[name],
    );
    return least === undefined || most === undefined
      ? undefined
      : (faintness: number): number => least * (most / least) ** faintness;
  });
  return { ...others, pmRa: properMotion, pmDec: properMotion };
}

function shuffle(items: Int32Array, random: Random): Int32Array {
  for (let i = items.length - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [items[i], items[j]] = [items[j], items[i]];
  }
  return items;
}

/** Even steps through the shuffled weights give each particle its due chance, and repeat it only if that is above 1. */
function drawByWeight(weights: Float64Array, count: number, random: Random): Int32Array {
  const order = shuffle(
    Int32Array.from(weights.keys()).filter((i) => weights[i] > 0),
    random,
  );
  const stride = sum(weights) / count,
    offset = random();
  const drawn = new Int32Array(count);
  for (let star = 0, at = 0, passed = weights[order[0]]; star < count; star++) {
    while (passed <= (star + offset) * stride && at < order.length - 1) passed += weights[order[++at]];
    drawn[star] = order[at];
  }
  return shuffle(drawn, random);
}

/** For each drawn particle: the population that its star belongs to, and the star's metallicity if they have one. */
function fromPopulations(
  populations: Populations,
  drawn: Int32Array,
  random: Random,
): Pick<MockStar, "population" | "metallicity">[] {
  const { names, components, declaration, stars } = populations,
    { integrals, mass } = stars.run.particles;
  const property = (name: string, key: string): Float64Array | undefined => {
    const value = declaration[name].properties[key] as Property | undefined;
    return value === undefined
      ? undefined
      : evaluate(typeof value === "number" ? (): number => value : value, integrals, mass.length);
  };
  const [means, spreads] = ["metallicity", "metallicitySpread"].map((key) =>
    names.map((name) => property(name, key)),
  );
  if (means.some(Boolean) && !means.every(Boolean))
    throw new RangeError(
      `mockCatalogue: the population "${names[means.indexOf(undefined)]}" has no metallicity. Give one to every population, or to none.`,
    );
  const [whole, ...shares] = [stars, ...names.map((name) => components[name])].map(({ weights }) => weights);
  return Array.from(drawn, (i) => {
    let left = random() * whole[i];
    const k = Math.max(
      0,
      shares.findIndex((share) => (left -= share[i]) < 0),
    );
    return {
      population: names[k],
      metallicity: means[k] && means[k][i] + (spreads[k]?.[i] ?? 0) * gaussian(random),
    };
  });
}

/**
 * The table `id ra dec distance pmRa pmDec radialVelocity`, with a column such as `radialVelocityError` for each
 * error. `id` is the particle's. The rows are in random order, so the first n are a fair sample too.
 * @remarks
 * A star is a particle, drawn with a chance in proportion to P m. A particle repeats only if it is due more than one
 * star.
 *
 * From `satellite.populations`, each star also has its `population`. If they have the property `metallicity`, it is a
 * column too, scattered by any property `metallicitySpread`.
 *
 * The foreground is a rough one, for testing a fit: half of it is a thick disc, and half a halo. Its `id` is −1.
 * @example
 * const catalogue = mockCatalogue(stars, { stars: 50, time: "last", errors: { radialVelocity: 2 } });
 */
export function mockCatalogue(
  component: Component | Populations,
  options: MockCatalogueOptions,
): ColumnTable {
  const source = component instanceof Populations ? component.stars : component;
  if (!(source instanceof Component))
    throw new TypeError(
      `mockCatalogue takes a component, such as satellite.component(portion), but got ${show(component)}.`,
    );
  const { stars, seed, aperture, foreground, ...given } = checkOptions("mockCatalogue", RULES, options);
  const errors = checkErrors(given.errors);
  if (foreground > 0 && aperture === undefined)
    throw new TypeError("mockCatalogue: a foreground needs a field to fill. Give aperture, in degrees.");
  const timeline = source.run,
    frame = solarFrame(given.sun ?? timeline.sun);
  const time = matchTime("mockCatalogue", timeline.times, lastIfOmitted(given.time));
  checkArrival("mockCatalogue", timeline, time);
  source.trust.check("mockCatalogue", time);
  const { x, y, z, vx, vy, vz } = timeline.phaseSpace(time),
    { id, mass } = timeline.particles;
  const fromSun = (position: Vector): Vector => unit(minus(position, frame.sun.position)),
    field =
      aperture === undefined
        ? undefined
        : {
            middle: fromSun(timeline.centre(time).position),
            cosine: Math.cos(aperture * RADIANS_PER_DEGREE),
          };
  // Another code's snapshot may have lost particles, which are then NaN.
  const isSeen = (i: number): boolean =>
    field ? dot(fromSun([x[i], y[i], z[i]]), field.middle) >= field.cosine : !Number.isNaN(x[i]);
  const weights = source.weights.map((share, i) => (isSeen(i) ? share * mass[i] : 0));
  if (!(sum(weights) > 0))
    throw new RangeError(
      `mockCatalogue: this component has no mass to draw from. Check its portion${field ? ", and the aperture" : ""}.`,
    );

  // What is optional has a stream of its own, so that it changes none of the stars.
  const [random, extra] = [seededRandom(seed), seededRandom(seedStream(seed)())];
  const drawn = drawByWeight(weights, stars, random);
  const repeats = stars - new Set(drawn).size;
  if (repeats > MOST_REPEATS * stars) {
    warn(
      "fewParticles",
      `mockCatalogue: ${repeats} of the ${stars} stars repeat a particle, so the catalogue is noisier than its size suggests. Draw fewer stars, or use more particles.`,
    );
  }
  const labels = component instanceof Populations ? fromPopulations(component, drawn, extra) : undefined,
    hasMetals = labels?.[0].metallicity !== undefined;
  if (errors.metallicity && !hasMetals)
    throw new TypeError(
      "mockCatalogue: errors.metallicity needs satellite.populations, each with the property metallicity.",
    );
  const members = Array.from(drawn, (i, star): MockStar => ({
    id: id[i],
    ...skyCoordinatesIn(frame, { position: [x[i], y[i], z[i]], velocity: [vx[i], vy[i], vz[i]] }),
    ...labels?.[star],
  }));
  const all =
      field && foreground > 0 ? [...members, ...foregroundStars(frame, field, foreground, extra)] : members,
    exact =
      all === members ? all : Array.from(shuffle(Int32Array.from(all.keys()), extra), (star) => all[star]);

  const faintness = exact.map(() => extra()),
    columns: Record<string, ArrayLike<unknown>> = { id: exact.map((star) => star.id) };
  for (const name of hasMetals ? ([...COLUMNS, "metallicity"] as const) : COLUMNS) {
    const error = errors[name] && Float64Array.from(faintness, errors[name]);
    columns[name] = Float64Array.from(
      exact,
      (star, i) => (star[name] as number) + (error ? error[i] * gaussian(random) : 0),
    );
    if (error) columns[`${name}Error`] = error;
  }
  if (labels) columns.population = exact.map((star) => star.population);
  if (foreground > 0) columns.member = exact.map((star) => star.id >= 0);
  return tableWithUnits(columns);
}

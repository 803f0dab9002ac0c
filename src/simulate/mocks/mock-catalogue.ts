// Stars drawn from a component, as a survey would list them.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../../base/column-units.js";
import { sum } from "../../base/numerics/grids.js";
import { gaussian, type Random, seededRandom } from "../../base/numerics/random.js";
import { checkedLater, checkOptions, positive, show, wholeNumber } from "../../base/options.js";
import { lastIfOmitted } from "../../base/released-forms.js";
import { TIME, type TimeOptions } from "../../base/snapshot-time.js";
import { warn } from "../../base/warnings.js";
import { MAX_ROWS } from "../../files/observations/reading.js";
import { matchTime } from "../../measure/timeline.js";
import { checkArrival } from "../../measure/trust/arrival.js";
import { type SkyCoordinates, skyCoordinatesIn } from "../../physics/sky/coordinates.js";
import { solarFrame, type SunOptions } from "../../physics/sky/frame.js";
import { SEED } from "../runs/options.js";
import { Component } from "../satellite/component.js";

/** Above this share of repeats, a catalogue is plainly noisier than its size suggests. */
const MOST_REPEATS = 0.1;

/** The Gaussian error of each star. One that is left out is zero, and has no column. */
export interface MockErrors {
  /** km/s */
  radialVelocity?: number;
  /** Of each component, in mas/yr. */
  properMotion?: number;
  /** kpc */
  distance?: number;
}

export interface MockCatalogueOptions extends TimeOptions {
  /** How many, up to a million. */
  stars: number;
  /** Default: none. */
  errors?: MockErrors;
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
  seed: SEED,
  sun: ANY,
};
const ERROR_RULES = {
  radialVelocity: positive("km/s").optional(),
  properMotion: positive("mas/yr").optional(),
  distance: positive("kpc").optional(),
};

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

/**
 * The table `id ra dec distance pmRa pmDec radialVelocity`, with a column such as `radialVelocityError` for each
 * error. `id` is the particle's. The rows are in random order, so the first n are a fair sample too.
 * @remarks
 * A star is a particle, drawn with a chance in proportion to P m. A particle repeats only if it is due more than one
 * star.
 * @example
 * const catalogue = mockCatalogue(stars, { stars: 50, time: "last", errors: { radialVelocity: 2 } });
 */
export function mockCatalogue(component: Component, options: MockCatalogueOptions): ColumnTable {
  if (!(component instanceof Component))
    throw new TypeError(
      `mockCatalogue takes a component, such as satellite.component(portion), but got ${show(component)}.`,
    );
  const { stars, seed, ...given } = checkOptions("mockCatalogue", RULES, options);
  const { properMotion, ...others } = checkOptions("mockCatalogue: errors", ERROR_RULES, given.errors);
  const errors: Partial<SkyCoordinates> = { ...others, pmRa: properMotion, pmDec: properMotion };
  const timeline = component.run,
    frame = solarFrame(given.sun ?? timeline.sun);
  const time = matchTime("mockCatalogue", timeline.times, lastIfOmitted(given.time));
  checkArrival("mockCatalogue", timeline, time);
  component.trust.check("mockCatalogue", time);
  const { x, y, z, vx, vy, vz } = timeline.phaseSpace(time),
    { id, mass } = timeline.particles;
  // Another code's snapshot may have lost particles, which are then NaN.
  const weights = component.weights.map((share, i) => (Number.isNaN(x[i]) ? 0 : share * mass[i]));
  if (!(sum(weights) > 0))
    throw new RangeError("mockCatalogue: this component has no mass to draw from. Check its portion.");

  const random = seededRandom(seed);
  const drawn = drawByWeight(weights, stars, random);
  const repeats = stars - new Set(drawn).size;
  if (repeats > MOST_REPEATS * stars) {
    warn(
      "fewParticles",
      `mockCatalogue: ${repeats} of the ${stars} stars repeat a particle, so the catalogue is noisier than its size suggests. Draw fewer stars, or use more particles.`,
    );
  }
  const exact = Array.from(drawn, (i) =>
    skyCoordinatesIn(frame, { position: [x[i], y[i], z[i]], velocity: [vx[i], vy[i], vz[i]] }),
  );
  const columns: Record<string, ArrayLike<unknown>> = { id: Array.from(drawn, (i) => id[i]) };
  for (const name of ["ra", "dec", "distance", "pmRa", "pmDec", "radialVelocity"] as const) {
    const error = errors[name];
    columns[name] = Float64Array.from(exact, (star) => star[name] + (error ? error * gaussian(random) : 0));
    if (error) columns[`${name}Error`] = new Float64Array(stars).fill(error);
  }
  return tableWithUnits(columns);
}

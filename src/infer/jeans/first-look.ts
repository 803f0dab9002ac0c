// A first division of the stars into members and foreground, by expectation maximisation (Walker et al. 2009).
// It starts the chains, and sets the shape of the foreground, which the fit then holds.

import { column, sum } from "../../base/numerics/grids.js";
import type { Catalogue, Measurements } from "../../files/observations/stars/catalogue.js";
import { findOutliers } from "../../files/observations/stars/outliers.js";

const ROUNDS = 60;
/** The foreground mixes disc and halo, so it has the long wings of Student's t with three degrees of freedom. */
const STUDENT = { freedom: 3, peak: 2 / (Math.PI * Math.sqrt(3)) };
/** The foreground is at least so many times wider than the galaxy, so that it cannot take the galaxy's place. */
const LEAST_CONTRAST = 3;
/** Until there are stars to tell, so many imagined ones give the foreground its usual width. */
const PRIOR_STARS = 2;
/** In km/s and mas/yr: about the spreads of the Milky Way's stars at the magnitudes of a dwarf's giants. */
const USUAL_WIDTHS = { velocity: 80, properMotion: 5 };

/** Of one measured quantity, in its unit. */
export interface Peak {
  readonly mean: number;
  readonly spread: number;
}

export interface FirstLook {
  /** Each star's probability. */
  readonly membership: Float64Array;
  /** Of the members: the velocity, and then any two proper motions. */
  readonly peaks: readonly Peak[];
  readonly metallicity?: Peak;
  /** The density of each star's measurements if it is of the foreground, in the units of the catalogue. */
  readonly foreground: Float64Array;
}

const gaussianAt = ({ values, errors }: Measurements, { mean, spread }: Peak, i: number): number => {
  const variance = spread ** 2 + errors[i] ** 2;
  return Math.exp(-((values[i] - mean) ** 2) / (2 * variance)) / Math.sqrt(2 * Math.PI * variance);
};

const studentAt = ({ values, errors }: Measurements, { mean, spread }: Peak, i: number): number => {
  const variance = spread ** 2 + errors[i] ** 2;
  return (
    STUDENT.peak / Math.sqrt(variance) / (1 + (values[i] - mean) ** 2 / (STUDENT.freedom * variance)) ** 2
  );
};

const measuredOnes = ({ values }: Measurements): number[] =>
  [...values.keys()].filter((i) => !Number.isNaN(values[i]));

/** One step towards the most likely mean and intrinsic spread. */
function nextPeak(measured: Measurements, { mean, spread }: Peak, weights: Float64Array): Peak {
  const { values, errors } = measured;
  let [precision, pull, stars, squares] = [0, 0, 0, 0];
  for (const i of measuredOnes(measured)) {
    const share = spread ** 2 / (spread ** 2 + errors[i] ** 2),
      offset = values[i] - mean;
    precision += weights[i] * share;
    pull += weights[i] * share * offset;
    stars += weights[i];
    squares += weights[i] * ((share * offset) ** 2 + share * errors[i] ** 2);
  }
  return precision > 0 && squares > 0
    ? { mean: mean + pull / precision, spread: Math.sqrt(squares / stars) }
    : { mean, spread };
}

/** The same for the foreground, whose `weights` are those of the members. */
function nextForeground(
  measured: Measurements,
  last: Peak,
  weights: Float64Array,
  usual: Peak,
  least: number,
): Peak {
  let [stars, pulls, total, squares] = [
    PRIOR_STARS,
    PRIOR_STARS,
    PRIOR_STARS * usual.mean,
    PRIOR_STARS * usual.spread ** 2,
  ];
  for (const i of measuredOnes(measured)) {
    const offset = measured.values[i] - last.mean,
      pull = ((1 - weights[i]) * (STUDENT.freedom + 1)) / (STUDENT.freedom + (offset / last.spread) ** 2);
    stars += 1 - weights[i];
    pulls += pull;
    total += pull * measured.values[i];
    squares += pull * offset ** 2;
  }
  return { mean: total / pulls, spread: Math.max(least, Math.sqrt(squares / stars)) };
}

/** Members are commonest near the centre, so the peak is sought in the inner half of the stars. */
function innerPeak(measured: Measurements, known: number | undefined): Peak {
  const all = measuredOnes(measured),
    inner = all.slice(0, Math.max(30, all.length >> 1));
  const [values, errors] = [measured.values, measured.errors].map((each) =>
    Float64Array.from(inner, (i) => each[i]),
  );
  const { centre, spread } = findOutliers(values, errors);
  // The widest dwarfs have about 20 km/s. A wider peak, or one elsewhere, is the foreground's.
  return known === undefined || Math.abs(known - centre) < spread / 2
    ? { mean: centre, spread }
    : { mean: known, spread: Math.min(spread, 10) };
}

/** `systemic` has the galaxy's velocity and proper motions, where they are known. `speed` is 1 mas/yr in km/s. */
export function firstLook(
  { stars, velocity, properMotion = [], metallicity }: Catalogue,
  systemic: readonly (number | undefined)[],
  speed: number,
): FirstLook {
  const count = stars.length,
    motions = [velocity, ...properMotion];
  const densities = (
    at: typeof gaussianAt,
    all: readonly Measurements[],
    shapes: readonly Peak[],
  ): Float64Array =>
    column(count, (i) =>
      shapes.reduce(
        (product, shape, k) => product * (Number.isNaN(all[k].values[i]) ? 1 : at(all[k], shape, i)),
        1,
      ),
    );
  const usual = motions.map((_, k) => ({
    mean: 0,
    spread: USUAL_WIDTHS[k === 0 ? "velocity" : "properMotion"],
  }));

  let peaks = [innerPeak(velocity, systemic[0])],
    fields: Peak[] = [usual[0]],
    membership: Float64Array = new Float64Array(count).fill(0.5);
  for (let round = 0; round < ROUNDS; round++) {
    // The velocities alone first pick out the stars whose proper motions start those peaks.
    if (round === ROUNDS / 3) {
      fields = usual.with(0, fields[0]);
      for (const [k, measured] of properMotion.entries()) {
        const likely = measuredOnes(measured).filter((i) => membership[i] > 0.5),
          middle = likely.map((i) => measured.values[i]).sort((a, b) => a - b)[likely.length >> 1];
        peaks.push({ mean: middle ?? systemic[k + 1] ?? 0, spread: peaks[0].spread / speed });
      }
    }
    const share = (sum(membership) + 0.5) / (count + 1),
      [own, other] = [densities(gaussianAt, motions, peaks), densities(studentAt, motions, fields)];
    const weights = own.map((density, i) => (share * density) / (share * density + (1 - share) * other[i]));
    membership = weights;
    peaks = peaks.map((peak, k) => nextPeak(motions[k], peak, weights));
    fields = fields.map((field, k) =>
      nextForeground(motions[k], field, weights, usual[k], LEAST_CONTRAST * peaks[k].spread),
    );
  }
  if (!metallicity) return { membership, peaks, foreground: densities(studentAt, motions, fields) };

  const known = measuredOnes(metallicity).map((i) => metallicity.values[i]),
    mean = sum(known) / known.length,
    whole = { mean, spread: Math.sqrt(sum(known.map((value) => (value - mean) ** 2)) / known.length) };
  let [metals, field]: Peak[] = [whole, whole];
  for (let round = 0; round < ROUNDS; round++) {
    metals = nextPeak(metallicity, metals, membership);
    field = nextForeground(metallicity, field, membership, whole, whole.spread / 2);
  }
  return {
    membership,
    peaks,
    metallicity: metals,
    foreground: densities(studentAt, [...motions, metallicity], [...fields, field]),
  };
}

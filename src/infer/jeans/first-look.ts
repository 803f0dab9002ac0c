// A first division of the stars into members and foreground, by expectation maximisation (Walker et al. 2009).
// It starts the chains, and sets the shape of the foreground, which the fit then holds.

import { cumulative, sum } from "../../base/numerics/grids.js";
import { weightedQuantiles } from "../../base/numerics/quantiles.js";
import type { Catalogue, Measurements } from "../../files/observations/stars/catalogue.js";
import { findOutliers } from "../../files/observations/stars/outliers.js";
import {
  gaussianDensities,
  jointly,
  measuredOnes,
  nextForeground,
  nextPeak,
  type Peak,
  PRIOR_STARS,
  type Student,
  studentDensities,
} from "./peaks.js";

const ROUNDS = 60;
/**
 * Each part of the foreground follows Student's t, with so many degrees of freedom. Its velocities are nearly Gaussian,
 * but its stars lie at all distances, which gives their proper motions long wings.
 */
const FREEDOM = { velocity: 11, others: 3 };
/** The foreground is at least so many times wider than the galaxy, so that it cannot take the galaxy's place. */
const LEAST_CONTRAST = 3;
/**
 * The Milky Way's disc and halo, with about their widths at the magnitudes of a dwarf's giants, in km/s and mas/yr.
 * The Sun's motion sets their velocities apart, so that one peak would miss most of the halo's stars at a dwarf's velocity.
 */
const PARTS = [
  { velocity: 50, properMotion: 5, leastVelocity: 0 },
  { velocity: 100, properMotion: 3, leastVelocity: 60 },
];
/** In km/s. The Milky Way's dwarfs are all narrower, and its own stars are wider. */
export const WIDEST_DWARF: number = 30;
const USUAL_DWARF = 10;
const FEWEST_INNER = 10;
/** In ln L. A narrow peak must fit so much better than a wide one, which chance seldom lets it. */
const LEAST_GAIN = 8;
/** Kolmogorov's √n D exceeds this once in 300 times. */
const UNEVEN = 1.8;
/** A true foreground has at least so many stars, and this share of them, so many deviations from the galaxy's velocity. */
const DISTANT = { stars: 5, share: 0.15, deviations: 5 };

export interface FirstLook {
  /** Each star's probability. */
  readonly membership: Float64Array;
  /** Of the members: the velocity, and then any two proper motions. */
  readonly peaks: readonly Peak[];
  readonly metallicity?: Peak;
  /** The density of each star's measurements if it is of the foreground, in the units of the catalogue. */
  readonly foreground: Float64Array;
}

/**
 * Members are commonest near the centre, so the peak is sought in the inner half of the stars. One wider than a dwarf's
 * may be the foreground's, so a second is then sought further in.
 */
function innerPeaks(measured: Measurements, known: number | undefined): Peak[] {
  const all = measuredOnes(measured);
  const among = (count: number): Peak => {
    const [values, errors] = [measured.values, measured.errors].map((each) =>
      Float64Array.from(all.slice(0, count), (i) => each[i]),
    );
    const { centre, spread } = findOutliers(values, errors);
    return known === undefined || Math.abs(known - centre) < spread / 2
      ? { mean: centre, spread }
      : { mean: known, spread: Math.min(spread, USUAL_DWARF) };
  };
  let count = Math.max(30, all.length >> 1);
  const first = among(count);
  if (first.spread < WIDEST_DWARF) return [first];
  while (count > FEWEST_INNER) {
    const next = among((count = Math.floor(count / 1.5)));
    if (next.spread < WIDEST_DWARF) return [first, next];
  }
  return [first, { mean: known ?? among(count).mean, spread: USUAL_DWARF }];
}

/** The members' share at each star's radius: the nearest to `membership` that never rises outwards. Only stars with a velocity count. */
function fallingShares(membership: Float64Array, { values }: Measurements): Float64Array {
  const runs: { first: number; members: number; stars: number }[] = [];
  for (const [i, chance] of membership.entries()) {
    if (Number.isNaN(values[i])) continue;
    const run = { first: runs.length && i, members: chance, stars: 1 };
    for (let last; (last = runs.at(-1)) && last.members * run.stars <= run.members * last.stars; runs.pop())
      Object.assign(run, {
        first: last.first,
        members: last.members + run.members,
        stars: last.stars + run.stars,
      });
    runs.push(run);
  }
  const shares = new Float64Array(membership.length),
    margin = 0.5 / (shares.length + 1);
  for (const [k, { first, members, stars }] of runs.entries())
    shares.fill(margin + ((1 - 2 * margin) * members) / stars, first, runs.at(k + 1)?.first);
  return shares;
}

/** By the motions alone, from one `start` for the members' velocities. */
function divide(
  { stars, velocity, properMotion = [] }: Catalogue,
  start: Peak,
  systemic: readonly (number | undefined)[],
  speed: number,
): FirstLook & { logLikelihood: number } {
  const count = stars.length,
    motions = [velocity, ...properMotion];
  const usual = PARTS.map((part) =>
    motions.map((_, k) =>
      k === 0
        ? { mean: 0, spread: part.velocity, freedom: FREEDOM.velocity }
        : { mean: 0, spread: part.properMotion, freedom: FREEDOM.others },
    ),
  );
  const ofParts = (): Float64Array[] =>
    fields.map((field, p) =>
      jointly(field.map((shape, k) => studentDensities(motions[k], shape))).map(
        (density) => amounts[p] * density,
      ),
    );

  let peaks = [start],
    logLikelihood = 0,
    fields: Student[][] = usual.map((field) => field.slice(0, 1)),
    amounts = PARTS.map(() => 1 / PARTS.length),
    membership: Float64Array = new Float64Array(count).fill(0.5);
  for (let round = 0; round < ROUNDS; round++) {
    // The velocities alone first pick out the stars whose proper motions start those peaks.
    if (round === ROUNDS / 3) {
      fields = usual.map((field, p) => field.with(0, fields[p][0]));
      for (const [k, measured] of properMotion.entries()) {
        const likely = measuredOnes(measured).filter((i) => membership[i] > 0.5),
          middle = likely.map((i) => measured.values[i]).sort((a, b) => a - b)[likely.length >> 1];
        peaks.push({ mean: middle ?? systemic[k + 1] ?? 0, spread: peaks[0].spread / speed });
      }
    }
    const [shares, own, parts] = [
      fallingShares(membership, velocity),
      jointly(peaks.map((peak, k) => gaussianDensities(motions[k], peak))),
      ofParts(),
    ];
    const totals = shares.map((share, i) => share * own[i] + (1 - share) * (parts[0][i] + parts[1][i])),
      weights = parts.map((part) => part.map((density, i) => ((1 - shares[i]) * density) / totals[i]));
    logLikelihood = sum(totals.map(Math.log));
    membership = own.map((density, i) => (shares[i] * density) / totals[i]);
    peaks = peaks.map((peak, k) => nextPeak(motions[k], peak, membership));
    // Until the foreground has found its place, the galaxy would spread to take it.
    if (round < ROUNDS / 4) peaks[0] = { ...peaks[0], spread: start.spread };
    fields = fields.map((field, p) =>
      field.map((last, k) => {
        const least = Math.max(LEAST_CONTRAST * peaks[k].spread, k === 0 ? PARTS[p].leastVelocity : 0);
        return nextForeground(motions[k], last, weights[p], usual[p][k], least);
      }),
    );
    const counts = weights.map((each) => sum(each) + PRIOR_STARS);
    amounts = counts.map((each) => each / sum(counts));
  }
  const [disc, halo] = ofParts();
  return { membership, peaks, foreground: disc.map((density, i) => density + halo[i]), logLikelihood };
}

/** `systemic` has the galaxy's velocity and proper motions, where they are known. `speed` is 1 mas/yr in km/s. */
export function firstLook(
  catalogue: Catalogue,
  systemic: readonly (number | undefined)[],
  speed: number,
): FirstLook {
  const { velocity, metallicity } = catalogue;
  const { membership, peaks, foreground } = innerPeaks(velocity, systemic[0])
    .map((start) => divide(catalogue, start, systemic, speed))
    .reduce((wide, narrow) => (narrow.logLikelihood > wide.logLikelihood + LEAST_GAIN ? narrow : wide));
  if (!metallicity) return { membership, peaks, foreground };

  const known = measuredOnes(metallicity).map((i) => metallicity.values[i]),
    mean = sum(known) / known.length,
    whole = { mean, spread: Math.sqrt(sum(known.map((value) => (value - mean) ** 2)) / known.length) };
  let [metals, field]: [Peak, Student] = [whole, { ...whole, freedom: FREEDOM.others }];
  const others = membership.map((chance) => 1 - chance);
  for (let round = 0; round < ROUNDS; round++) {
    metals = nextPeak(metallicity, metals, membership);
    field = nextForeground(metallicity, field, others, whole, whole.spread / 2);
  }
  return {
    membership,
    peaks,
    metallicity: metals,
    foreground: jointly([foreground, studentDensities(metallicity, field)]),
  };
}

/**
 * The foreground's surface density over its mean, against the radius, if it is not even. Observers crowd their fields
 * about the centre, and the stars that an even foreground left over there would pass for fast members.
 */
export function unevenForeground(
  radius: Float64Array,
  { values, errors }: Measurements,
  { membership, peaks: [{ mean, spread }] }: FirstLook,
): ((radius: number) => number) | undefined {
  const others = membership.map((chance) => 1 - chance),
    passed = cumulative(others);
  const [count, outermost] = [passed[passed.length - 1], radius[radius.length - 1]];
  const gap = passed.reduce(
    (most, each, i) => Math.max(most, Math.abs(each / count - (radius[i] / outermost) ** 2)),
    0,
  );
  // Radial orbits give a galaxy long wings, which the first look takes for a foreground that crowds about the centre.
  const distant = values.filter(
    (value, i) => Math.abs(value - mean) > DISTANT.deviations * Math.hypot(spread, errors[i]),
  );
  if (gap * Math.sqrt(count) < UNEVEN || distant.length < Math.max(DISTANT.stars, DISTANT.share * count))
    return undefined;
  const rings = Math.ceil(Math.sqrt(count) / 2),
    shares = Array.from({ length: rings - 1 }, (_, k) => (k + 1) / rings);
  const edges = [0, ...weightedQuantiles([...radius.keys()], radius, others, shares), outermost];
  return (at) => {
    const k = Math.min(
      rings - 1,
      edges.findLastIndex((edge) => edge <= at),
    );
    return outermost ** 2 / (rings * (edges[k + 1] ** 2 - edges[k] ** 2));
  };
}

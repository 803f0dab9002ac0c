// Where to cut probabilities of membership. Many catalogues lower them with a star's distance from the galaxy's velocity
// or centre, so that a strict cut takes the wings off the very distribution that is to be measured.

import { errorFunction, median } from "simple-statistics";
import { extent, sum } from "../../../base/numerics/grids.js";
import { brief } from "../../../base/options.js";
import { Reading } from "../reading.js";
import { overallDispersion, systemicVelocity } from "./intrinsic-dispersion.js";
import { findOutliers } from "./outliers.js";
import { findMembers, type MemberStar, type StarSettings } from "./star-list.js";
import { readVelocities, type Velocities, type VelocityRules } from "./star-velocities.js";

/** At even odds, about as many members are lost as other stars get in. */
const CUTS = { strict: 0.9, even: 0.5 };
/** A smaller change of the width is let pass. */
const TOLERANCE = 1.05;
/** A larger change is worth a warning even where the stars are too few to prove its cause. */
const GLARING = 1.25;
/** In standard deviations. Chance exceeds it in 0.6% of catalogues. */
const SIGNIFICANCE = 2.5;
/** A Gaussian that is cut at so many of its remaining deviations has narrowed by the tolerance. */
const NEAREST_EDGE = 2.6;
/** Chance leaves out so many expected stars in 0.7% of catalogues. */
const MISSING_STARS = 5;

/** Stars by which a cut is judged. */
interface Sample {
  readonly members: readonly MemberStar[];
  /** How far each is from the middle of the distribution. */
  readonly offsets: ArrayLike<number>;
  /** Whether it is known to hold no stars that are plainly foreign. */
  readonly isClean: boolean;
  readonly quantity: string;
  readonly unit: string;
  width(stars: readonly number[]): number;
}

export type Sampler = (reading: Reading, members: readonly MemberStar[]) => Sample;

export const byRadius: Sampler = (_, members) => ({
  members,
  offsets: members.map(({ radius }) => radius),
  isClean: false,
  quantity: "median radius",
  unit: "kpc",
  width: (stars) => median(stars.map((star) => members[star].radius)),
});

/** In units of each star's expected scatter. */
function scaledOffsets(velocities: Float64Array, errors: Float64Array): Float64Array {
  const mean = systemicVelocity(velocities, errors),
    dispersion = overallDispersion(velocities, errors);
  return velocities.map((v, i) => Math.abs(v - mean) / Math.hypot(dispersion, errors[i]));
}

export const byVelocity =
  (rules: VelocityRules): Sampler =>
  (reading, listed) => {
    const all = readVelocities(reading, listed, { ...rules, skipMissing: true });
    const { isOutlier, count } = findOutliers(all.velocities, all.errors);
    const isKept = (_: unknown, star: number): boolean => !isOutlier[star];
    const [velocities, errors] = [all.velocities.filter(isKept), all.errors.filter(isKept)];
    const pick = (values: Float64Array, stars: readonly number[]): Float64Array =>
      Float64Array.from(stars, (star) => values[star]);
    return {
      members: all.members.filter(isKept),
      offsets: velocities.length > 1 ? scaledOffsets(velocities, errors) : velocities,
      isClean: count === 0,
      quantity: "dispersion",
      unit: "km/s",
      width: (stars) => overallDispersion(pick(velocities, stars), pick(errors, stars)),
    };
  };

/** By how many standard deviations the stars that pass lie nearer the middle than the rest (Mann & Whitney 1947). */
function nearness(offsets: ArrayLike<number>, passes: (star: number) => boolean): number {
  const order = Array.from(offsets, (_, star) => star).sort((a, b) => offsets[a] - offsets[b]);
  const ranks = order.flatMap((star, rank) => (passes(star) ? [rank] : []));
  const [all, passed] = [order.length, ranks.length];
  return ((passed * (all - 1)) / 2 - sum(ranks)) / Math.sqrt((passed * (all - passed) * (all + 1)) / 12);
}

/** The cut that the user has chosen, with a warning if it biases the result; or else the stricter of two that does not. */
export function settleCut(reading: Reading, settings: StarSettings, sampler: Sampler): number {
  const { minimumMembership: chosen } = settings,
    { option } = reading;
  const cut = chosen ?? CUTS.strict;
  const [loose, strict] = [Math.min(cut, CUTS.even), Math.max(cut, CUTS.even)];
  if (loose === strict) return cut;
  // On a reading of its own, so that the stars which stay out raise no questions.
  const trial = new Reading(reading.caller, reading.table);
  const { outerRadius = Infinity } = settings;
  const passes = ({ chance = 1 }: MemberStar): boolean => chance >= strict - 1e-7;
  let sample: Sample;
  try {
    const listed = findMembers(trial, {
      ...settings,
      outerRadius,
      minimumMembership: loose,
      skipMissing: true,
    });
    if (listed.every(passes)) return cut;
    sample = sampler(trial, listed);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    reading.doubt(`The cut of the membership at ${cut} could not be checked for bias. ${error.message}`);
    return cut;
  }
  const { members, offsets, isClean, quantity, unit } = sample;
  const all = [...members.keys()],
    sure = all.filter((star) => passes(members[star]));
  if (sure.length === all.length) return cut;
  if (sure.length < 3) return chosen ?? CUTS.even;

  const [narrow, wide] = [sample.width(sure), sample.width(all)];
  const isNarrowed = wide > TOLERANCE * narrow;
  const isProven = isNarrowed && nearness(offsets, (star) => passes(members[star])) > SIGNIFICANCE;
  const finding = `The ${quantity} is ${brief(narrow, 3)} ${unit} for stars with a probability of at least ${strict}, but ${brief(wide, 3)} ${unit} from ${loose} up`;
  if (chosen !== undefined) {
    const cause = chosen === strict ? "removes the members in the wings" : "lets in other stars";
    if (isProven || wide > GLARING * narrow)
      reading.doubt(
        `${finding}, so ${option("minimumMembership", chosen)} probably ${cause}. Leave that option out.`,
      );
    return chosen;
  }
  // Few stars prove nothing, but then the looser cut is the safer, unless it lets in outliers.
  if (!isProven && !(isClean && (isNarrowed || 2 * sure.length < all.length))) return cut;
  reading.note(`${finding}. The looser cut is taken, since it keeps the members in the wings.`);
  return CUTS.even;
}

/** A cut in the probabilities can leave a sharp edge in the velocities, even at even odds. */
export function checkWings({ column, members, velocities, errors }: Velocities, cut: number): void {
  const { reading } = column;
  if (members[0].chance === undefined || !reading.hasLeftOut("not members")) return;
  const edge = extent(scaledOffsets(velocities, errors))[1];
  const expected = members.length * (1 - errorFunction(edge / Math.SQRT2));
  // Errors that are overstated leave no wings either, and no dispersion.
  if (edge < NEAREST_EDGE && expected > MISSING_STARS && overallDispersion(velocities, errors) > 0)
    reading.doubt(
      `No member lies over ${brief(edge, 2)} standard deviations from the mean velocity, where about ${Math.round(expected)} would. The cut of the membership at ${cut} has probably removed them, so the dispersion is too low. Lower ${reading.option("minimumMembership")}, or select the members by other means than their velocities.`,
    );
}

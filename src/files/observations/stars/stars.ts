// Profiles from single stars.

import type { ColumnTable } from "arquero";
import { brief, checkOptions, oneOf, positive, text, wholeNumber } from "../../../base/options.js";
import { A_COLUMN } from "../options.js";
import { checkDensities, checkDispersions } from "../plausibility.js";
import { type Caller, functionCalled, MAX_ROWS, type Reading, startReading } from "../reading.js";
import { areaOf, middleOf } from "../rings.js";
import { binDispersions, equalBins } from "./dispersion-bins.js";
import { systemicVelocity } from "./intrinsic-dispersion.js";
import { byRadius, byVelocity, checkWings, settleCut } from "./membership-cut.js";
import { findMembers, STAR_RULES, type StarOptions } from "./star-list.js";
import { checkVariables, readVelocities, settleOutliers } from "./star-velocities.js";

const FEWEST_STARS = 3;
const RINGS_PER_DECADE = 12;

export interface DispersionFromStarsOptions extends StarOptions {
  /** The name of the column of line-of-sight velocities. Default: found by its name. */
  velocity?: string;
  /** The name of the column of their errors. Default: found by its name. */
  error?: string;
  /** Of those two. Default: the file's, or else km/s. */
  unit?: string;
  /** The error of a star that has none, in km/s. Default: such a star is refused. */
  defaultError?: number;
  /** What to do with velocities over five spreads from the median. Default: an error if they would dominate a bin, and else "keep". */
  outliers?: "keep" | "drop";
  /** Stars further out, in kpc, are left out. Default: none are. */
  outerRadius?: number;
  /** Default: twice the square root of the number of members. */
  starsPerBin?: number;
}

export interface DensityFromStarsOptions extends StarOptions {
  /** Up to where the catalogue covers whole rings about the centre, in kpc. */
  outerRadius: number;
  /** Rings are merged until they hold so many. Default 25. */
  starsPerBin?: number;
}

const DISPERSION_RULES = {
  ...STAR_RULES,
  velocity: A_COLUMN,
  error: A_COLUMN,
  unit: text("a unit").optional(),
  defaultError: positive("km/s").optional(),
  outliers: oneOf("keep", "drop").optional(),
  outerRadius: positive("kpc").optional(),
  starsPerBin: wholeNumber(FEWEST_STARS, MAX_ROWS).optional(),
};
const DENSITY_RULES = {
  ...STAR_RULES,
  outerRadius: positive("kpc"),
  starsPerBin: wholeNumber(1, MAX_ROWS).default(25),
};

function checkEnough(reading: Reading, members: number): void {
  if (members >= FEWEST_STARS) return;
  const options = (["centre", "outerRadius", "membership", "minimumMembership"] as const).map((name) =>
    reading.option(name),
  );
  reading.fail(
    `only ${members} of the ${reading.table.numRows()} stars are members that can be used, and a profile needs ${FEWEST_STARS}. Check ${options.join(", ")}.`,
  );
}

export function binVelocities(caller: Caller, stars: ColumnTable, options: unknown): ColumnTable {
  const reading = startReading(caller, stars, MAX_ROWS);
  const settings = checkOptions(caller.name, DISPERSION_RULES, options),
    { starsPerBin } = settings;
  const minimumMembership = settleCut(reading, settings, byVelocity(settings));
  const all = readVelocities(reading, findMembers(reading, { ...settings, minimumMembership }), settings);
  checkEnough(reading, all.members.length);
  const kept = settleOutliers(all, equalBins(all.members.length, starsPerBin), settings.outliers);
  const { members, velocities, errors } = kept;
  checkEnough(reading, members.length);
  checkWings(kept, minimumMembership);
  checkVariables(kept);
  const mean = systemicVelocity(velocities, errors);

  const profile = binDispersions(
    Float64Array.from(members, (member) => member.radius),
    velocities.map((v) => v - mean),
    errors,
    equalBins(members.length, starsPerBin),
  );
  reading.note(`The dispersions are about the mean velocity, ${brief(mean)} km/s.`);
  checkDispersions(
    reading,
    profile.dispersion,
    profile.dispersionError,
    `the column ${all.column.quoted}, ${reading.option("unit")} and ${reading.option("membership")}`,
  );
  return reading.finish(profile, members.length);
}

/**
 * The table `radius dispersion dispersionError stars innerRadius outerRadius`, in kpc and km/s, with the velocities'
 * errors taken out. If `centre` has the galaxy's proper motion, the gradient that perspective makes of it is removed first.
 * @remarks
 * Each bin's σ is the most likely value for Gaussian velocities of variance σ² + e² about the galaxy's mean, and is 0
 * if the errors e explain all the scatter. Its error is scaled to the mean σ of the bin and two neighbours on each
 * side, so that bins that are low by chance do not weigh more in a fit.
 *
 * Probabilities of membership often fall with the distance from the mean velocity, and a strict cut then removes the
 * wings. So the default cut is lowered from 0.9 to 0.5 if that raises the dispersion by over 5%, or doubles the number of
 * stars. Where that lets in outliers, a rank test must also show that the added stars lie in the wings. A chosen cut
 * draws a warning if it changes the dispersion from that at 0.5 by over 25%, or by over 5% with that test's proof.
 *
 * An outlier lies over five spreads from the median velocity. The spread is 1.48 median absolute deviations, at least 2
 * km/s, with the star's error added in quadrature; the cut is wider for few stars. A narrow peak among a broad
 * foreground sets the median and the spread. Dropping outliers leaves the foreground stars within the cut, so there is
 * a warning if over a tenth of the stars go.
 *
 * The table may have a million rows. Without `outerRadius`, a member over 10° from the centre is an error.
 * @example
 * const catalogue = mockCatalogue(stars, { stars: 200, time: "first", errors: { radialVelocity: 1 } });
 * const centre = toSky(satellite.centre({ time: "first" }));
 * const dispersion = dispersionFromStars(catalogue, { centre, outerRadius: 3 });
 */
export function dispersionFromStars(stars: ColumnTable, options?: DispersionFromStarsOptions): ColumnTable {
  return binVelocities(functionCalled("dispersionFromStars"), stars, options);
}

/**
 * The table `radius surfaceDensity surfaceDensityError stars innerRadius outerRadius`, in kpc and stars per kpc², by
 * counting in rings.
 * @remarks
 * The rings are circular, twelve to a decade before they are merged. The catalogue must cover the whole circle evenly,
 * and may have a million rows.
 * @example
 * const catalogue = mockCatalogue(stars, { stars: 200, time: "first" });
 * const centre = toSky(satellite.centre({ time: "first" }));
 * const density = densityFromStars(catalogue, { centre, outerRadius: 3 });
 */
export function densityFromStars(stars: ColumnTable, options: DensityFromStarsOptions): ColumnTable {
  const caller = "densityFromStars";
  const reading = startReading(functionCalled(caller), stars, MAX_ROWS);
  const settings = checkOptions(caller, DENSITY_RULES, options),
    { starsPerBin } = settings;
  const minimumMembership = settleCut(reading, settings, byRadius);
  const radii = findMembers(reading, { ...settings, minimumMembership }).map(({ radius }) => radius);
  checkEnough(reading, radii.length);
  // From the outside in, so that the stars left over go to the central disc.
  const rings: { inner: number; outer: number; stars: number }[] = [];
  for (let outer = settings.outerRadius, inner = outer, left = radii.length, next = left; left > 0;) {
    inner /= 10 ** (1 / RINGS_PER_DECADE);
    while (next > 0 && radii[next - 1] >= inner) next--;
    if (next < starsPerBin || inner < 1e-9 * settings.outerRadius) [inner, next] = [0, 0];
    if (left - next < starsPerBin && next > 0) continue;
    rings.unshift({ inner, outer, stars: left - next });
    [outer, left] = [inner, next];
  }
  const perRing = (valueOf: (ring: (typeof rings)[number]) => number): Float64Array =>
    Float64Array.from(rings, valueOf);
  const radius = perRing(({ inner, outer }) => middleOf(inner, outer));
  const surfaceDensity = perRing(({ inner, outer, stars: count }) => count / areaOf(inner, outer));
  const surfaceDensityError = perRing(
    ({ inner, outer, stars: count }) => Math.sqrt(count) / areaOf(inner, outer),
  );
  checkDensities(reading, radius, surfaceDensity, surfaceDensityError, reading.option("centre"));
  const profile = {
    radius,
    surfaceDensity,
    surfaceDensityError,
    stars: perRing((ring) => ring.stars),
    innerRadius: perRing(({ inner }) => inner),
    outerRadius: perRing(({ outer }) => outer),
  };
  return reading.finish(profile, radii.length);
}

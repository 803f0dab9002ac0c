// A stream's track, width, motion and brightness, in bins of φ1.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../../base/column-units.js";
import { column, sum } from "../../base/numerics/grids.js";
import { weightedQuantiles } from "../../base/numerics/quantiles.js";
import { brief, checkOptions, flag, isNumberList, roundTo, valueWhere } from "../../base/options.js";
import { isTable } from "../../base/tables.js";
import { RADIANS_PER_DEGREE } from "../../base/units.js";
import { warn } from "../../base/warnings.js";
import { binOf, MAX_BINS } from "../../measure/shells.js";
import { binNoise } from "../../measure/sparse-bins.js";
import { spreadOver } from "../../measure/statistics.js";
import type { Component } from "../../simulate/satellite/component.js";
import { type Branch, branchesOf, MOST_OVERLAP } from "./branches.js";
import { fluxOf, magnitudesOf, MASS_TO_LIGHT } from "./brightness.js";
import { COORDINATE_UNITS, COORDINATES, debrisOf, STREAM_RULES, type StreamOptions } from "./debris.js";
import { fitRidge } from "./line-fit.js";
import { observedCoordinates, type Points } from "./observed.js";
import { withoutPlaceholders } from "./placeholders.js";
import { roundStep } from "./ranges.js";
import { unwrap } from "./wraps.js";

export interface StreamTrackOptions extends StreamOptions {
  /** Of the bins of φ1, in degrees, rising. They may go beyond ±180°. Default: up to about 40 equal bins over the middle 98% of the mass. */
  edges?: ArrayLike<number>;
  /** Whether the particles that are bound to the remnant count too. Default false. */
  includeBound?: boolean;
  /** In the V band, in M☉/L☉. Default 2. */
  massToLight?: number;
}

const CALLER = "streamTrack";
/** Default bins hold at least so many effective particles, on average. */
const PER_BIN = 30;
export const EDGES = valueWhere<ArrayLike<number>>(
  (edges) =>
    isNumberList(edges) &&
    edges.length >= 2 &&
    edges.length <= MAX_BINS + 1 &&
    Array.from(edges).every((edge, i) => i === 0 || edge > edges[i - 1]),
  `a list of 2 to ${MAX_BINS + 1} rising angles, in degrees`,
);
const RULES = {
  ...STREAM_RULES,
  edges: EDGES.optional(),
  includeBound: flag().default(false),
  massToLight: MASS_TO_LIGHT,
};
const UNITS = { ...COORDINATE_UNITS, width: "deg", surfaceBrightness: "mag/arcsec2" };
/** The coordinates whose scatter is a column, and its name. */
const SCATTERS: Record<string, string> = { phi2: "width", radialVelocity: "dispersion" };

const totalOf = (members: readonly number[], weights: Float64Array, power: number = 1): number =>
  members.reduce((total, i) => total + weights[i] ** power, 0);

function defaultEdges(members: readonly number[], phi1: Float64Array, weights: Float64Array): number[] {
  if (members.length === 0) return [-1, 0, 1];
  const [low, high] = weightedQuantiles(members, phi1, weights, [0.01, 0.99]);
  const count = totalOf(members, weights) ** 2 / totalOf(members, weights, 2);
  const step = roundStep((high - low || 1) / Math.max(8, Math.min(40, count / PER_BIN))),
    first = Math.floor(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 2 }, (_, k) =>
    roundTo((first + k) * step, 12),
  );
}

function sortIntoBins(members: readonly number[], phi1: Float64Array, edges: readonly number[]): number[][] {
  const bins = edges.slice(1).map((): number[] => []);
  for (const i of members) bins[binOf(edges, phi1[i])]?.push(i);
  return bins;
}

/** The values come first and their errors after them, as in the other tables. `ridges` are the bins without the outliers in φ2. */
function trackColumns(
  points: Points,
  weights: Float64Array,
  edges: readonly number[],
  bins: readonly number[][],
): { columns: Record<string, Float64Array>; ridges: (readonly number[])[] } {
  const perBin = (valueAt: (bin: number) => number): Float64Array => column(bins.length, valueAt);
  const [mass, squared] = [1, 2].map((power) => perBin((bin) => totalOf(bins[bin], weights, power)));
  const noise = binNoise({ mass, squared }),
    phi1 = perBin((bin) => (edges[bin] + edges[bin + 1]) / 2);
  const values: Record<string, Float64Array> = { phi1 },
    errors: Record<string, Float64Array> = {};
  let ridges: (readonly number[])[] = [];
  for (const name of COORDINATES.slice(1)) {
    const ys = points[name];
    if (!ys) continue;
    const fits = bins.map((members, bin) => fitRidge(members, weights, points.phi1, phi1[bin], ys));
    if (name === "phi2") ridges = fits.map(({ members }) => members);
    const [value, scatter, valueNoise, scatterNoise] = (
      ["value", "scatter", "valueNoise", "scatterNoise"] as const
    ).map((part) => perBin((bin) => fits[bin][part]));
    values[name] = value;
    errors[`${name}Error`] = noise.velocityError(scatter, valueNoise);
    if (!SCATTERS[name]) continue;
    values[SCATTERS[name]] = scatter;
    errors[`${SCATTERS[name]}Error`] = noise.velocityError(scatter, scatterNoise);
  }
  const perDegree = (amounts: Float64Array): Float64Array =>
    perBin((bin) => spreadOver(amounts[bin], edges[bin + 1] - edges[bin]));
  const columns = {
    ...values,
    linearDensity: perDegree(mass),
    ...errors,
    linearDensityError: perDegree(noise.massError),
    effectiveParticles: noise.effectiveParticles,
    outlierShare: perBin((bin) => 1 - totalOf(ridges[bin], weights) / mass[bin]),
  };
  return { columns, ridges };
}

/** On the ridge of a stream whose profile across is a Gaussian of the measured width. */
function brightnessColumns(
  { phi2, width, widthError }: Record<string, Float64Array>,
  flux: Float64Array,
  edges: readonly number[],
  ridges: readonly (readonly number[])[],
): Record<string, Float64Array> {
  const [light, squared] = [1, 2].map((power) =>
    column(ridges.length, (bin) => totalOf(ridges[bin], flux, power)),
  );
  const { massError: lightError } = binNoise({ mass: light, squared });
  const area = (bin: number): number =>
    (edges[bin + 1] - edges[bin]) *
    Math.cos(phi2[bin] * RADIANS_PER_DEGREE) *
    Math.sqrt(2 * Math.PI) *
    width[bin];
  return {
    surfaceBrightness: light.map((each, bin) => magnitudesOf(each / area(bin))),
    surfaceBrightnessError: light.map(
      (each, bin) => (2.5 / Math.LN10) * Math.hypot(lightError[bin] / each, widthError[bin] / width[bin]),
    ),
  };
}

function warnOfOverlap(
  { phi1, effectiveParticles }: Record<string, Float64Array>,
  branches?: readonly Branch[],
): void {
  if (!branches) {
    warn(
      "doubtfulTails",
      `${CALLER}: the debris moves too far between snapshots to count its turns round the host, so wraps that overlap on the sky are averaged together, and overlap is NaN. Evolve with a smaller snapshotEvery.`,
    );
    return;
  }
  const crossed = phi1.filter(
    (_, bin) => branches[bin].overlap > MOST_OVERLAP && effectiveParticles[bin] >= 5,
  );
  if (crossed.length === 0) return;
  warn(
    "doubtfulTails",
    `${CALLER}: the stream folds back over itself in ${crossed.length} of ${phi1.length} bins, between φ1 = ${brief(crossed[0])}° and ${brief(crossed[crossed.length - 1])}°. Those rows describe the heavier part, and the column overlap gives the share that was left out.`,
  );
}

/**
 * The table `phi1 phi2 width distance pmPhi1 pmPhi2 radialVelocity dispersion linearDensity surfaceBrightness`, each
 * with its shot noise, and `effectiveParticles outlierShare overlap boundShare`. φ1 runs on beyond ±180°, so each wrap has its own rows.
 *
 * A table of stars, as for `streamCoordinates`, gives the columns that it has the data for. Placeholders, such as radial velocities of 0 or 999, are left out with a warning.
 * It needs no `frame` if it has `phi1` and `phi2`.
 * @remarks
 * - `phi2`, `distance`, `pmPhi1`, `pmPhi2` and `radialVelocity` are the values of a weighted straight line at the
 *   middle of the bin. Each line leaves out the points more than 3σ from it, if ten effective particles remain.
 * - `width` (degrees) and `dispersion` (km/s) are the standard deviations of φ2 and of the radial velocity about those
 *   lines, without those outliers. `outlierShare` is the share of the bin's mass that is an outlier in φ2.
 * - `linearDensity` is in M☉ per degree, or stars per degree for a table, and counts the outliers too.
 *   `surfaceBrightness` is that on the ridge of a Gaussian profile without them, in mag/arcsec².
 * - `overlap` is the share of the bin's unbound mass that was left out because it belongs to another part of the
 *   stream. `boundShare` is the share of all the mass at these angles that is bound.
 *
 * Wraps are separated by following each particle from snapshot to snapshot. If the snapshots are too far apart for
 * that, there is a warning and `overlap` is NaN. For a table of stars, wraps are not separated and the remnant is not
 * left out.
 * @example
 * const track = streamTrack(stars, { time: "last", edges: [-6, -3, 0, 3, 6] });
 */
export function streamTrack(subject: Component | ColumnTable, options?: StreamTrackOptions): ColumnTable {
  const { edges: given, includeBound, massToLight, ...settings } = checkOptions(CALLER, RULES, options);
  const edgesFor = (members: number[], phi1: Float64Array, weights: Float64Array): number[] =>
    given ? Array.from(given) : defaultEdges(members, phi1, weights);
  if (isTable(subject)) {
    const stars = withoutPlaceholders(CALLER, observedCoordinates(CALLER, subject, settings), {
        isLenient: true,
      }),
      ones = stars.phi1.map(() => 1);
    const members = Array.from(ones.keys()).filter((i) => !Number.isNaN(stars.phi1[i])),
      edges = edgesFor(members, stars.phi1, ones);
    const { columns } = trackColumns(stars, ones, edges, sortIntoBins(members, stars.phi1, edges));
    return tableWithUnits(columns, { ...UNITS, linearDensity: "1/deg" });
  }
  const debris = debrisOf(CALLER, subject, settings),
    { mass, bound, distance } = debris;
  const unwrapped = unwrap(debris),
    phi1 = unwrapped?.phi1 ?? debris.phi1;
  const all = Array.from(mass.keys()).filter((i) => mass[i] > 0),
    counts = (i: number): boolean => includeBound || !bound[i];
  if (!all.some(counts))
    warn(
      "doubtfulTails",
      `${CALLER}: all of the component is bound, so there is no stream to measure. Evolve further, or set includeBound.`,
    );
  const edges = edgesFor(all.filter(counts), phi1, mass),
    whole = sortIntoBins(all, phi1, edges),
    counted = whole.map((members) => members.filter(counts));
  const branches = unwrapped && branchesOf(debris, unwrapped, counted),
    bins = branches?.map(({ members }) => members) ?? counted;
  const { columns, ridges } = trackColumns({ ...debris, phi1 }, mass, edges, bins),
    flux = mass.map((each, i) => fluxOf(each, distance[i], massToLight));
  warnOfOverlap(columns, branches);
  return tableWithUnits(
    {
      ...columns,
      ...brightnessColumns(columns, flux, edges, ridges),
      overlap: column(bins.length, (bin) => branches?.[bin].overlap ?? NaN),
      boundShare: Float64Array.from(
        whole,
        (members) => sum(members.map((i) => bound[i] * mass[i])) / totalOf(members, mass),
      ),
    },
    { ...UNITS, linearDensity: "Msun/deg" },
  );
}

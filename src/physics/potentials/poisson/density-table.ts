// A density as plain data. Its nodes in ln r and in latitude come in panels of five, evenly spaced, that share their ends.

import { intervalOf } from "../../../base/numerics/spline.js";
import { cellPoints, cellWeights } from "./monopole.js";

export interface DensityTable {
  /** The edges of the radial panels, as ln(r / kpc). */
  readonly logRadii: readonly number[];
  /** The edges of the panels in latitude, from 0 in the plane to 1 on the axis. A sphere has only the 0. */
  readonly latitudes: readonly number[];
  /** M☉/kpc³. For each node in latitude, the values at the radial nodes. */
  readonly densities: readonly (readonly number[])[];
}

/** A density at a radius in kpc and a latitude from 0 to 1. */
export type PolarDensity = (radius: number, latitude: number) => number;

export const RIGHT_ANGLE: number = Math.PI / 2;

export const latitudeOf = (fromAxis: number, height: number): number =>
  Math.atan2(Math.abs(height), fromAxis) / RIGHT_ANGLE;

/** From a function of the distance from the axis and the height. On the axis, that distance is exactly 0. */
export const inPolar =
  (density: (fromAxis: number, height: number) => number): PolarDensity =>
  (radius, latitude) =>
    density(radius * Math.sin(RIGHT_ANGLE * (1 - latitude)), radius * Math.sin(RIGHT_ANGLE * latitude));

/** The edges, and those between them that cut each panel into `parts(width)`. */
export function subdivide(edges: ArrayLike<number>, parts: (width: number) => number): Float64Array {
  const all = [edges[0]];
  for (let i = 1; i < edges.length; i++) {
    const width = edges[i] - edges[i - 1],
      count = parts(width);
    for (let part = count - 1; part >= 0; part--) all.push(edges[i] - (width * part) / count);
  }
  return Float64Array.from(all);
}

export const nodesOf = (edges: ArrayLike<number>): Float64Array => subdivide(edges, () => 4);

/** The quartic through five values at t = 0, ¼, … 1. */
export function quartic(values: ArrayLike<number>, first: number, t: number): number {
  const a = 4 * t,
    b = a - 1,
    c = a - 2,
    d = a - 3,
    e = a - 4;
  return (
    (c * d * e * (b * values[first] - 4 * a * values[first + 1]) +
      6 * a * b * d * e * values[first + 2] +
      a * b * c * (d * values[first + 4] - 4 * e * values[first + 3])) /
    24
  );
}

/** Within a panel. Power laws and exponentials call for logarithms, which an empty node rules out. */
export function interpolate(
  values: ArrayLike<number>,
  logs: ArrayLike<number>,
  first: number,
  t: number,
): number {
  const log = quartic(logs, first, t);
  const value = Number.isFinite(log) ? Math.exp(log) : Math.max(0, quartic(values, first, t));
  // Beside a jump, the logarithm overshoots without limit.
  const highest = Math.max(
    values[first],
    values[first + 1],
    values[first + 2],
    values[first + 3],
    values[first + 4],
  );
  return Math.min(value, 2 * highest);
}

/** Below this slope, which rounding alone can give, the centre is a core. */
const FLAT = 1e-4;

/** The density that a table stands for. Past the table's ends it goes on as a power of r. */
export function densityOf({ logRadii, latitudes, densities }: DensityTable): PolarDensity {
  const logs = densities.map((line) => line.map(Math.log));
  const first = logRadii[0],
    last = logRadii[logRadii.length - 1];
  const across = new Float64Array(5),
    logsAcross = new Float64Array(5);
  const within = (s: number, latitude: number): number => {
    const panel = intervalOf(logRadii, s),
      t = (s - logRadii[panel]) / (logRadii[panel + 1] - logRadii[panel]);
    if (latitudes.length === 1) return interpolate(densities[0], logs[0], 4 * panel, t);
    const band = intervalOf(latitudes, latitude);
    for (let i = 0; i < 5; i++) {
      across[i] = interpolate(densities[4 * band + i], logs[4 * band + i], 4 * panel, t);
      logsAcross[i] = Math.log(across[i]);
    }
    return interpolate(
      across,
      logsAcross,
      0,
      (latitude - latitudes[band]) / (latitudes[band + 1] - latitudes[band]),
    );
  };
  return (radius, latitude) => {
    const s = Math.log(radius);
    if (s >= first && s <= last) return within(s, latitude);
    const [end, inwards] = s < first ? [first, 0.5] : [last, -0.5];
    const here = within(end, latitude),
      slope = Math.log(here / within(end + inwards, latitude)) / inwards;
    if (!Number.isFinite(slope)) return 0;
    return Math.abs(slope) < FLAT ? here : here * Math.exp(-slope * (s - end));
  };
}

export const rises = (edges: unknown): edges is number[] =>
  Array.isArray(edges) && edges.every((edge, i) => Number.isFinite(edge) && (i === 0 || edge > edges[i - 1]));

/** Whether a table that was read from a file has all of its numbers. */
export function isWhole({ logRadii, latitudes, densities }: DensityTable): boolean {
  return (
    rises(logRadii) &&
    rises(latitudes) &&
    logRadii[0] > -50 &&
    logRadii[logRadii.length - 1] < 50 &&
    logRadii.length > 1 &&
    latitudes[0] === 0 &&
    (latitudes.length === 1 || latitudes[latitudes.length - 1] === 1) &&
    Array.isArray(densities) &&
    densities.length === 4 * latitudes.length - 3 &&
    densities.every(
      (line) =>
        Array.isArray(line) &&
        line.length === 4 * logRadii.length - 3 &&
        line.every((value) => Number.isFinite(value) && value >= 0),
    )
  );
}

/** The share of a sphere's area that each of `cellPoints(latitudes)` stands for. */
export function areaWeights(latitudes: ArrayLike<number>): Float64Array {
  const points = cellPoints(latitudes);
  return cellWeights(latitudes).map((weight, i) => weight * RIGHT_ANGLE * Math.cos(RIGHT_ANGLE * points[i]));
}

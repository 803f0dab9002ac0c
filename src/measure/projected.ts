// Profiles in rings on the plane of the sky: of the whole satellite, and of each tail.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../base/column-units.js";
import { column } from "../base/numerics/grids.js";
import { type Binning, emptyBinning, type Frame, keyOf, type Measurement, type Sums } from "./binning.js";
import type { Projection } from "./projection.js";
import { binOf, middles } from "./shells.js";
import { binNoise } from "./sparse-bins.js";
import { spreadOver, velocityColumns } from "./statistics.js";

/** With a `normal`, the side that it points to gets the first set of rings, and the other a second. */
function classify(
  frame: Frame,
  projection: Projection,
  edges: readonly number[],
  normal?: readonly [number, number],
): Binning {
  const rings = edges.length - 1;
  const { binCount, bins } = emptyBinning(frame, normal ? 2 * rings : rings, 0);
  const { horizontal, vertical, velocity } = projection.project(frame.phaseSpace, frame.centre);
  const [a, b] = normal ?? [0, 0];
  for (let i = 0; i < bins.length; i++) {
    const ring = binOf(edges, Math.sqrt(horizontal[i] * horizontal[i] + vertical[i] * vertical[i]));
    bins[i] = normal && ring >= 0 && a * horizontal[i] + b * vertical[i] <= 0 ? ring + rings : ring;
  }
  return { binCount, bins, values: [velocity, column(bins.length, (i) => velocity[i] * velocity[i])] };
}

/** Each ring covers `angle` radians. */
function ringTable(sums: Sums, edges: readonly number[], angle: number): ColumnTable {
  const area = column(edges.length - 1, (ring) => (angle / 2) * (edges[ring + 1] ** 2 - edges[ring] ** 2));
  const { massError, velocityError, effectiveParticles } = binNoise(sums);
  return tableWithUnits({
    radius: middles(edges),
    surfaceDensity: area.map((size, ring) => spreadOver(sums.mass[ring], size)),
    surfaceDensityError: area.map((size, ring) => massError[ring] / size),
    ...velocityColumns(sums, velocityError),
    effectiveParticles,
  });
}

/** The bare sums in rings, without those that only the errors of velocities need. */
export function ringSums(projection: Projection, edges: readonly number[]): Measurement<Sums> {
  return {
    key: keyOf("plainRings", projection.key, edges),
    classify: (frame) => classify(frame, projection, edges),
    finish: (sums) => sums,
  };
}

export function projectedProfile(projection: Projection, edges: readonly number[]): Measurement<ColumnTable> {
  return {
    key: keyOf("rings", projection.key, edges),
    classify: (frame) => ({ ...classify(frame, projection, edges), needsSquaredMoments: true }),
    finish: (sums) => ringTable(sums, edges, 2 * Math.PI),
  };
}

/** The measurements of one tidal tail. */
export interface Tail {
  /** σ_tail in km/s: the root mean square of the profile's dispersions, weighted by surface density. NaN if it has none. */
  readonly dispersion: number;
  readonly dispersionError: number;
  /** The columns of `projectedProfile`, in this tail's half of each ring. */
  readonly profile: ColumnTable;
}

/** The result of a component's `tails`. */
export interface Tails {
  readonly leading: Tail;
  readonly trailing: Tail;
}

/** σ_tail² = Σ σ_j² Σ_j / Σ Σ_j (Nipoti et al. 2021). */
function summariseTail(profile: ColumnTable): Tail {
  const [density, densityError, sigma, sigmaError] = [
    "surfaceDensity",
    "surfaceDensityError",
    "dispersion",
    "dispersionError",
  ].map((name) => profile.column(name) as Float64Array);
  const total = (term: (ring: number) => number): number =>
    sigma.reduce((left, value, ring) => (Number.isNaN(value) ? left : left + term(ring)), 0);
  const weight = total((j) => density[j]);
  const squared = total((j) => sigma[j] ** 2 * density[j]) / weight;
  const noise = total(
    (j) =>
      (2 * sigma[j] * sigmaError[j] * density[j]) ** 2 + ((sigma[j] ** 2 - squared) * densityError[j]) ** 2,
  );
  return {
    dispersion: Math.sqrt(squared),
    dispersionError: Math.sqrt(noise / squared) / (2 * weight),
    profile,
  };
}

/** `normal` points to the leading side on the sky. If it is zero, no particle is in either tail. */
export function tails(
  projection: Projection,
  edges: readonly number[],
  normal: readonly [number, number],
): Measurement<Tails> {
  const rings = edges.length - 1;
  const tail = ({ mass, squared, moments }: Sums, firstBin: number): Tail => {
    const own = (all: Float64Array): Float64Array => all.subarray(firstBin, firstBin + rings);
    const sums = { mass: own(mass), squared: own(squared), moments: moments.map(own) };
    return summariseTail(ringTable(sums, edges, Math.PI));
  };
  return {
    key: keyOf("tails", projection.key, edges, normal),
    classify: (frame) =>
      normal[0] || normal[1] ? classify(frame, projection, edges, normal) : emptyBinning(frame, 2 * rings, 2),
    finish: (sums) => ({ leading: tail(sums, 0), trailing: tail(sums, rings) }),
  };
}

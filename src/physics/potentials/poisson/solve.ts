// The field of a density that has no formula for its potential. The density is symmetric about the z axis and the plane z = 0.

import type { Field } from "../field.js";
import {
  areaWeights,
  densityOf,
  type DensityTable,
  latitudeOf,
  type PolarDensity,
  subdivide,
} from "./density-table.js";
import { Flattening } from "./flattening.js";
import { cellPoints, Monopole } from "./monopole.js";

/** In ln r, and in latitude from 0 to 1. */
const WIDEST_CELL = 0.25;
const WIDEST_BAND = 1 / 16;

/** The average over a sphere, by the points and weights of `latitudes`, and the values that it is the average of. */
function ringsOf(
  density: PolarDensity,
  latitudes: Float64Array,
): (radius: number) => { mean: number; values: Float64Array } {
  const isSpherical = latitudes.length === 1;
  const angles = isSpherical ? latitudes : cellPoints(latitudes),
    areas = isSpherical ? [1] : areaWeights(latitudes);
  return (radius) => {
    const values = new Float64Array(angles.length);
    let mean = 0;
    for (let j = 0; j < angles.length; j++) mean += areas[j] * (values[j] = density(radius, angles[j]));
    return { mean, values };
  };
}

export interface SolvedField extends Field {
  /** The field of the density's average over spheres. */
  readonly monopole: Monopole;
  /** The rest, unless the density is spherical. */
  readonly flattening: Flattening | undefined;
}

/** The density must be smooth within each cell of the knots. With a single latitude it is taken as spherical. */
export function solve(density: PolarDensity, logRadii: Float64Array, latitudes: Float64Array): SolvedField {
  const ringAt = ringsOf(density, latitudes);
  const rings = Array.from(cellPoints(logRadii), (s) => ringAt(Math.exp(s)));
  const monopole = new Monopole(
    logRadii,
    rings.map(({ mean }) => mean),
    (radius) => ringAt(radius).mean,
  );
  // Φ goes as r²ρ, unless the quadrupole of the rest, r² inwards or r⁻³ outwards, is the stronger.
  const { centre, tail } = monopole;
  const flattening =
    latitudes.length === 1
      ? undefined
      : new Flattening(
          logRadii,
          latitudes,
          rings.map(({ mean, values }) => values.map((value) => value - mean)),
          [Math.min(2, 2 - centre.slope), Math.max(-3, 2 - tail.slope)],
        );
  return {
    monopole,
    flattening,
    potential: (x, y, z) => monopole.potential(x, y, z) + (flattening?.potential(x, y, z) ?? 0),
    density: (x, y, z) => density(Math.hypot(x, y, z), latitudeOf(Math.hypot(x, y), z)),
    addAccelerations(points, totals) {
      monopole.addAccelerations(points, totals);
      flattening?.addAccelerations(points, totals);
    },
  };
}

export function solveTable(table: DensityTable): SolvedField {
  return solve(
    densityOf(table),
    subdivide(table.logRadii, (width) => Math.max(4, Math.ceil(width / WIDEST_CELL))),
    subdivide(table.latitudes, (width) => Math.max(4, Math.ceil(width / WIDEST_BAND))),
  );
}

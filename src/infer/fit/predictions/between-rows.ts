// Projection is costly, so it is done at radii in a constant ratio, the rows, and interpolated between them.

import { remembered } from "../../../base/cache.js";
import { extent } from "../../../base/numerics/grids.js";
import type { Profiles } from "./profiles.js";

/** At each of `logRadii` less `shift`, the cubic through the values of the four nearest rows. None is negative. */
export function interpolate(
  logRadii: Float64Array,
  shift: number,
  spacing: number,
  valueAt: (row: number) => number,
): Float64Array {
  const values = new Float64Array(logRadii.length);
  if (values.length === 0) return values;
  const [low, high] = extent(logRadii).map((end) => Math.floor((end - shift) / spacing));
  const rows = new Float64Array(high - low + 4).fill(-1);
  // Neighbouring radii mostly share their rows, and so the cubic's coefficients.
  let last = NaN,
    a = 0,
    b = 0,
    c = 0,
    d = 0;
  for (let i = 0; i < values.length; i++) {
    const place = (logRadii[i] - shift) / spacing,
      row = Math.floor(place),
      t = place - row;
    if (row !== last) {
      const at = (last = row) - low;
      for (let near = at; near < at + 4; near++) if (rows[near] < 0) rows[near] = valueAt(low - 1 + near);
      a = rows[at + 1];
      c = (rows[at] + rows[at + 2]) / 2 - a;
      d = (rows[at + 3] - rows[at]) / 6 + (a - rows[at + 2]) / 2;
      b = rows[at + 2] - a - c - d;
    }
    const value = a + t * (b + t * (c + t * d));
    values[i] = value > 0 ? value : 0;
  }
  return values;
}

/** Projected profiles at R = `length` × exp(row × `spacing`). */
export interface Rows {
  /** kpc */
  readonly length: number;
  readonly spacing: number;
  /** Per length², as a share of the component's mass. */
  surface(row: number): number;
  /** σ², in (km/s)². */
  variance(row: number, surface: number): number;
}

/** Profiles at any radii, from the rows that those need. */
export function betweenRows(rows: Rows): Omit<Profiles, "mass"> {
  const shift = Math.log(rows.length);
  const surfaces = new Map<number, number>();
  const surface = (row: number): number => remembered(surfaces, row, () => Math.max(0, rows.surface(row)));
  return {
    density(logRadii) {
      // The fourth root is nearly as straight as the logarithm, and can reach zero.
      const values = interpolate(logRadii, shift, rows.spacing, (row) =>
        Math.sqrt(Math.sqrt(surface(row)) / rows.length),
      );
      for (let i = 0; i < values.length; i++) values[i] *= values[i] * values[i] * values[i];
      return { values };
    },
    dispersion: (logRadii) => ({
      values: interpolate(logRadii, shift, rows.spacing, (row) => {
        const variance = rows.variance(row, surface(row));
        return variance > 0 && variance < Infinity ? Math.sqrt(variance) : 0;
      }),
    }),
  };
}

// Counting a snapshot's particles gives only part of the scatter between seeds. The gravity that holds the stars has shot
// noise too, so one seed's galaxy is denser than another's, and tides widen that difference. validation/seeds.js tests this.

import { growthAt, type HeatingTable, lumpiness, valueAt } from "./heating.js";

/** δ ln f = 3 |ln f| / √N for the share f that is left. Single snapshots of validation/seeds.js give factors from 1.4 to 4.6. */
const STRIPPING = 3;

/** Standard deviations between seeds, as shares of the values. */
export interface Scatter {
  /** Of the mass that tides have left. */
  readonly mass: number;
  readonly speed: number;
  readonly size: number;
}

export const NO_SCATTER: Scatter = { mass: 0, speed: 0, size: 0 };

/** For a component of initial half-mass radius `size`, of which the share `kept` is left after `elapsed` Gyr. */
export function seedScatter(table: HeatingTable, size: number, elapsed: number, kept: number): Scatter {
  // The stars take part of an orbit to feel the noise.
  const settled = Math.min(1, valueAt(table, table.frequency, size) * elapsed),
    noise = settled / Math.sqrt(Math.max(1, valueAt(table, table.particles, size)));
  const mass = kept > 0 ? STRIPPING * noise * Math.abs(Math.log(kept)) : 0;
  return {
    mass,
    // At the density that the tide sets, speeds go as the cube root of the mass.
    speed: Math.hypot(noise, mass / 3),
    size: Math.hypot(noise, lumpiness(table, size) * growthAt(table, size, elapsed).relaxation),
  };
}

/** Adds a share of each named value to its error, in quadrature. */
export function widened<Name extends string, Row extends Record<Name | `${Name}Error`, number>>(
  row: Row,
  shares: Record<Name, number>,
): Row {
  const errors = (Object.keys(shares) as Name[]).map((name) => [
    `${name}Error`,
    Math.hypot(row[`${name}Error`], shares[name] * row[name]),
  ]);
  return { ...row, ...Object.fromEntries(errors) };
}

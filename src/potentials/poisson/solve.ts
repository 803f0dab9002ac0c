// The field of a density that has no formula for its potential.

import { densityOf, type DensityTable, subdivide } from "./density-table.js";
import { Monopole } from "./monopole.js";

/** In ln r. */
const WIDEST_CELL = 0.25;

export function solveTable(table: DensityTable): Monopole {
  const density = densityOf(table);
  const knots = subdivide(table.logRadii, (width) => Math.max(4, Math.ceil(width / WIDEST_CELL)));
  return new Monopole(knots, (radius) => density(radius, 0));
}

// Near its centre a satellite is round, and the terms with l > 0 are only shot noise, which would heat the stars.
// So they are faded out inside the radius where the quadrupole first stands above that noise (after Weinberg 1996).

import type { PoissonSolver } from "./poisson.js";
import { cellEdge } from "./radial-grid.js";
import type { ExpansionSettings } from "./settings.js";
import { harmonicsUpTo, recordLength, SQUARED_MASS } from "./tables.js";

/** χ² of the quadrupole's five terms. Noise alone passes it once in 7000 times. */
const SIGNIFICANT = 25;
/** Of the radius where the signal is found. The taper leaves 94% of the sources there. */
const TAPER_SHARE = 0.5;
/** In softenings. Outside, the terms count even if they are noise, so that a control run is heated as a stripped one is. */
export const WIDEST_TAPER: number = 48;
/** In softenings. The mass inside has no dipole, which ties the cusp to the expansion's centre. */
const NARROWEST_DIPOLE_TAPER = 12;

const QUADRUPOLE = harmonicsUpTo(2).filter(({ l }) => l === 2);

/** The smallest radius, in softenings, within which the mass is measurably not round. */
function roundRadius(tables: readonly Float64Array[], { order, cells }: ExpansionSettings): number {
  const record = recordLength(order);
  const sums = [0, 0, 0, 0, 0];
  let variance = 0,
    before = 0;
  for (let cell = 0; cell < cells && TAPER_SHARE * cellEdge(cell) < WIDEST_TAPER; cell++) {
    let power = 0;
    for (const table of tables) variance += table[cell * record + SQUARED_MASS];
    for (let k = 0; k < sums.length; k++) {
      for (const table of tables) sums[k] += table[cell * record + QUADRUPOLE[k].start];
      power += (sums[k] * sums[k]) / QUADRUPOLE[k].meanSquare;
    }
    const chiSquared = power / variance || 0;
    if (chiSquared > SIGNIFICANT) {
      const share = (SIGNIFICANT - before) / (chiSquared - before);
      return cellEdge(cell) + share * (cellEdge(cell + 1) - cellEdge(cell));
    }
    before = chiSquared;
  }
  return Infinity;
}

/** Sets the solver's tapers from `tables`, which together hold the sources of all particles. */
export function taperShotNoise(
  solver: PoissonSolver,
  tables: readonly Float64Array[],
  settings: ExpansionSettings,
): void {
  const radius = Math.min(WIDEST_TAPER, TAPER_SHARE * roundRadius(tables, settings));
  for (let l = 1; l <= settings.order; l++)
    solver.taper(l, l === 1 ? Math.max(NARROWEST_DIPOLE_TAPER, radius) : radius);
}

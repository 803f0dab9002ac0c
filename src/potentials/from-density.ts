// A host from a density that the user gives as a function.

import { brief, callback, checkOptions, positive, show } from "../basics/options.js";
import { warn } from "../basics/warnings.js";
import type { PolarDensity } from "./poisson/density-table.js";
import { solveTable } from "./poisson/solve.js";
import { residualOf, rounded, tabulate } from "./poisson/tabulate.js";
import { Potential } from "./potential.js";

export interface PotentialFromDensityOptions {
  /** In M☉/kpc³, as a function of the radius in kpc. */
  density: (radius: number) => number;
  /** The total mass in M☉, to which the density is scaled. By default the density is taken as it is. */
  mass?: number;
}

/** The share of the enclosed mass that the table may misplace without a warning. */
const TOLERATED = 1e-3;

/**
 * The potential of a density of your own. The function is tabulated, so a run folder does not need it again.
 * @example
 * const halo = potentialFromDensity({
 *   density: (r) => Math.exp(-((r / 100) ** 2)) / (r * (1 + r / 10) ** 2),
 *   mass: 1.5e11,
 * });
 */
export function potentialFromDensity(options: PotentialFromDensityOptions): Potential {
  const rules = {
    density: callback<(radius: number) => number>("a function of the radius"),
    mass: positive("M☉").optional(),
  };
  const { density, mass } = checkOptions("potentialFromDensity", rules, options);
  const polar: PolarDensity = (radius) => {
    const value = density(radius);
    if (Number.isFinite(value) && value >= 0) return value;
    throw new RangeError(
      `potentialFromDensity: the density must be a finite number, 0 or more, but is ${show(value)} at ${brief(radius)} kpc.`,
    );
  };
  const table = tabulate(polar, true);
  const total = solveTable(table).mass;
  if (mass !== undefined && !(total > 0 && total < Infinity))
    throw new RangeError(
      "potentialFromDensity: this density has no finite total mass. Truncate it, or leave mass out.",
    );
  const { share, radius } = residualOf(table, polar);
  if (share > TOLERATED)
    warn(
      `potentialFromDensity: the table misplaces ${brief(100 * share, 2)}% of the mass within ${brief(radius, 2)} kpc.`,
    );
  const factor = mass === undefined ? 1 : mass / total;
  const densities = table.densities.map((line) => line.map((value) => rounded(factor * value)));
  return new Potential([{ kind: "tabulated", ...table, densities }]);
}

// The shapes of a reconstruction's results.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../../base/column-units.js";
import { type Band, bandColumns } from "../../base/numerics/quantiles.js";
import { mapValues } from "../../base/records.js";

/** A dwarf's past under one set of assumptions. Each band is a median and a range that holds 68%. */
export interface Posterior {
  /**
   * The table `time stellarMass stellarFraction boundMass boundFraction` of what is bound, in M☉ and as shares of the
   * initial amount. Each is a median, beside columns such as `stellarMassLow` and `stellarMassHigh`. `time` is in Gyr, with 0 today.
   */
  readonly history: ColumnTable;
  /** The share of the initial stars that is no longer bound today. */
  readonly stellarLoss: Band;
  /** The same for the total mass. Most of it is the outer halo, which is assumed. */
  readonly totalLoss: Band;
  /**
   * At the infall: the stars' mass in M☉, half-light radius in kpc and Sérsic index, and the halo's mass, its scale
   * radius and its `maxCircularSpeed`, V_max in km/s.
   */
  readonly initial: Readonly<
    Record<
      "stellarMass" | "halfLightRadius" | "index" | "haloMass" | "scaleRadius" | "maxCircularSpeed",
      Band
    >
  >;
  /** The closest approach to the host's centre, in kpc. */
  readonly pericentre: Band;
  /**
   * The probability that the halo had a core, and the Bayes factor: how many times likelier the data are with a core than
   * with a cusp. Both are NaN if `coreRadius` was given.
   */
  readonly core: { readonly probability: number; readonly bayesFactor: number };
  /** How many trials of equal weight the posterior is worth. */
  readonly effectiveRuns: number;
  /** Whether too few trials carry the weight for the bands to be trusted. */
  readonly isThin: boolean;
}

/** After its first column come each quantity's median and the ends of its band, in its unit. */
export function bandTable(
  [axis, axisUnit, places]: [name: string, unit: string, places: readonly number[]],
  quantities: Record<string, [unit: string, bandAt: (row: number) => Band]>,
): ColumnTable {
  const columns: Record<string, Float64Array> = { [axis]: Float64Array.from(places) },
    units = { [axis]: axisUnit };
  for (const [name, [unit, bandAt]] of Object.entries(quantities)) {
    const { median, low, high } = bandColumns(places.map((_, row) => bandAt(row)));
    for (const [ending, values] of Object.entries({ "": median, Low: low, High: high }))
      [columns[name + ending], units[name + ending]] = [values, unit];
  }
  return tableWithUnits(columns, units);
}

/** A table with a row for each item, from each column's unit and value. */
export function tableOfRows<Row>(
  rows: readonly Row[],
  columns: Record<string, [unit: string, value: (row: Row, k: number) => number | string | undefined]>,
): ColumnTable {
  const values = mapValues(columns, ([, value]) => {
    const cells = rows.map((row, k) => value(row, k) ?? NaN);
    return typeof cells[0] === "string" ? cells : Float64Array.from(cells as number[]);
  });
  return tableWithUnits(
    values,
    mapValues(columns, ([unit]) => unit),
  );
}

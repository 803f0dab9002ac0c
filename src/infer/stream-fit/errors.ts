// The errors of the data less the model: those of the data, the runs' shot noise, and whatever misfit is left over.

import { Matrix } from "ml-matrix";
import { dotProduct, sum } from "../../base/numerics/grids.js";
import { findRoot } from "../../base/numerics/roots.js";
import type { Datum } from "./bins.js";

/** Of the misfit in neighbouring bins. Nearer 1, a misfit could not be told from a change of the parameters. */
const MOST_CORRELATED = 0.9;

export interface Misfit {
  /** The places among the data that have this quantity. */
  readonly places: number[];
  /** Before any scatter is added. */
  readonly chiSquared: number;
  /** What must be added to each error in quadrature for χ² to match the degrees of freedom. */
  readonly scatter: number;
  readonly correlation: number;
}

/** For each quantity. `share` of the residuals' freedom is left after the fit. */
export function misfits(
  data: readonly Datum[],
  residuals: readonly number[],
  modelVariances: readonly number[],
  share: number,
): Map<Datum["quantity"], Misfit> {
  const quantities = [...new Set(data.map(({ quantity }) => quantity))];
  return new Map(
    quantities.map((quantity) => {
      const places = [...data.keys()].filter((k) => data[k].quantity === quantity),
        own = places.map((k) => residuals[k]),
        freedom = share * places.length;
      const scaled = (scatter: number): number[] =>
        places.map((k) => residuals[k] / Math.sqrt(data[k].error ** 2 + modelVariances[k] + scatter ** 2));
      const chiSquaredWith = (scatter: number): number => sum(scaled(scatter).map((value) => value * value));
      const chiSquared = chiSquaredWith(0),
        scatter =
          chiSquared > freedom
            ? findRoot(
                (s) => chiSquaredWith(s) - freedom,
                0,
                1.01 * Math.sqrt(dotProduct(own, own) / freedom),
              )
            : 0;
      const left = scaled(scatter),
        correlation = dotProduct(left.slice(1), left) / dotProduct(left, left) || 0;
      return [
        quantity,
        { places, chiSquared, scatter, correlation: Math.min(MOST_CORRELATED, Math.max(0, correlation)) },
      ];
    }),
  );
}

/** The same stars give all the quantities of a bin, and a misfit in one bin goes on into the next. */
export function covarianceOf(
  data: readonly Datum[],
  residuals: readonly number[],
  modelVariances: readonly number[],
  share: number,
): Matrix {
  const found = misfits(data, residuals, modelVariances, share);
  return new Matrix(
    data.map((a, j) =>
      data.map((b, k) => {
        const { scatter, correlation } = found.get(a.quantity) as Misfit;
        const misfit = a.quantity === b.quantity ? scatter ** 2 * correlation ** Math.abs(a.bin - b.bin) : 0;
        if (j === k) return misfit + a.error ** 2 + modelVariances[j];
        return (
          misfit +
          (a.bin === b.bin && a.parts && b.parts ? a.error * b.error * dotProduct(a.parts, b.parts) : 0)
        );
      }),
    ),
  );
}

// The mass-weighted mean of a property of the stars, such as their metallicity, in shells or rings.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../base/column-units.js";
import { column } from "../base/numerics/grids.js";
import { emptyBinning, keyOf, type Measurement, type Sums } from "./binning.js";
import { ringSums } from "./projected.js";
import type { Projection } from "./projection.js";
import { binOf, distanceIn, middles } from "./shells.js";
import { effectiveCount } from "./statistics.js";

/** The bare sums in spherical shells, or in rings if there is a projection. */
export function sumsByRadius(edges: readonly number[], projection?: Projection): Measurement<Sums> {
  if (projection) return ringSums(projection, edges);
  return {
    key: keyOf("plainShells", edges),
    classify(frame) {
      const binning = emptyBinning(frame, edges.length - 1, 0);
      const distance = distanceIn(frame);
      for (let i = 0; i < binning.bins.length; i++) binning.bins[i] = binOf(edges, distance(i));
      return binning;
    },
    finish: (sums) => sums,
  };
}

/**
 * The property is scaled to z in [0, 1] over `range`, so that Σ P_k z_k is a portion too. `sumsWith(scale)` gives
 * the sums of the portion Σ P_k scale(z_k). One particle carries every population, so their noise is shared:
 * the variance of the mean is Σ m² (Σ P_k (z_k − z̄))² / (Σ m P)², whose cross term the third sum gives.
 */
export function propertyTable(
  name: string,
  edges: readonly number[],
  [lowest, highest]: readonly [number, number],
  sumsWith: (scale: (z: number) => number) => Sums,
): ColumnTable {
  const stars = sumsWith(() => 1),
    marked = sumsWith((z) => z),
    halfway = sumsWith((z) => (1 + z) / 2);
  const rows = edges.length - 1;
  const mean = column(rows, (bin) => (stars.mass[bin] > 0 ? marked.mass[bin] / stars.mass[bin] : NaN));
  const error = column(rows, (bin) => {
    const cross = 2 * halfway.squared[bin] - (stars.squared[bin] + marked.squared[bin]) / 2;
    const variance = marked.squared[bin] - 2 * mean[bin] * cross + mean[bin] ** 2 * stars.squared[bin];
    return effectiveCount(stars, bin) >= 1.5 ? Math.sqrt(Math.max(0, variance)) / stars.mass[bin] : NaN;
  });
  return tableWithUnits(
    {
      radius: middles(edges),
      [name]: mean.map((z) => lowest + z * (highest - lowest)),
      [`${name}Error`]: error.map((spread) => spread * (highest - lowest)),
    },
    { [name]: "" },
  );
}

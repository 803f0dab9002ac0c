// A dispersion profile from stars that are sorted from the centre outwards.

import { column, dotProduct, sum } from "../../../base/numerics/grids.js";
import { intrinsicDispersion } from "./intrinsic-dispersion.js";

/** On each side. */
const NEIGHBOURS = 2;
const COLUMNS = ["radius", "dispersion", "stars", "innerRadius", "outerRadius"] as const;

/** The first star of each bin, and the one after its last. */
export function equalBins(stars: number, starsPerBin: number = 2 * Math.sqrt(stars)): [number, number][] {
  const count = Math.max(1, Math.floor(stars / starsPerBin));
  return Array.from({ length: count }, (_, bin) => [
    Math.round((bin * stars) / count),
    Math.round(((bin + 1) * stars) / count),
  ]);
}

/** `offsets` are from the mean velocity. `weights` are probabilities of membership. */
export function binDispersions(
  radii: Float64Array,
  offsets: Float64Array,
  errors: Float64Array,
  ranges: readonly (readonly [number, number])[],
  weights: Float64Array = radii.map(() => 1),
): Record<(typeof COLUMNS)[number] | "dispersionError", Float64Array> {
  const edgeBefore = (star: number): number =>
    (radii[Math.max(0, star - 1)] + radii[Math.min(star, radii.length - 1)]) / 2;
  const bins = ranges.map(([from, to]) => {
    const [own, chances] = [errors.subarray(from, to), weights.subarray(from, to)],
      stars = sum(chances);
    return {
      radius: dotProduct(chances, radii.subarray(from, to)) / stars,
      stars,
      innerRadius: edgeBefore(from),
      outerRadius: edgeBefore(to),
      blur: Math.sqrt(
        dotProduct(
          chances,
          own.map((each) => each * each),
        ) / stars,
      ),
      ...intrinsicDispersion(offsets.subarray(from, to), own, chances),
    };
  });
  const [radius, dispersion, stars, innerRadius, outerRadius] = COLUMNS.map((name) =>
    column(bins.length, (bin) => bins[bin][name]),
  );
  // A bin that is low by chance would get a small error too, and drag a fit down. So its neighbours set the scale.
  const dispersionError = Float64Array.from(bins, ({ error, blur }, bin) => {
    const near = dispersion.subarray(Math.max(0, bin - NEIGHBOURS), bin + NEIGHBOURS + 1);
    return (error * Math.hypot(sum(near) / near.length, blur)) / Math.hypot(dispersion[bin], blur);
  });
  return { radius, dispersion, dispersionError, stars, innerRadius, outerRadius };
}

// The arithmetic of default bins and fields.

import { sum } from "../../base/numerics/grids.js";

/** For each share, the value below which that share of the members' weight lies. */
export function weightedQuantiles(
  members: readonly number[],
  values: Float64Array,
  weights: Float64Array,
  shares: readonly number[],
): number[] {
  const sorted = members.toSorted((a, b) => values[a] - values[b]),
    whole = sum(members.map((i) => weights[i]));
  return shares.map((share) => {
    let left = share * whole;
    return values[sorted.find((i) => (left -= weights[i]) <= 0) ?? sorted[sorted.length - 1]];
  });
}

/** The least of 1, 2 and 5 times a power of ten that is at least `size`. */
export function roundStep(size: number): number {
  const power = Math.floor(Math.log10(size));
  return Math.min(
    ...[1, 2, 5, 10].map((digit) => Number(`${digit}e${power}`)).filter((step) => step >= size),
  );
}

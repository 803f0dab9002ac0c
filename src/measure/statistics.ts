// Estimates from a bin's sums, with their shot noise. What a bin cannot tell is NaN.

import type { Sums } from "./binning.js";

/** Below this many effective particles, one of them rules the bin, and it has no spread. */
const FEWEST_FOR_SPREAD = 1.5;

/** (Σ w)² / Σ w² */
export function effectiveCount({ mass, squared }: Sums, bin: number): number {
  return squared[bin] > 0 ? mass[bin] ** 2 / squared[bin] : 0;
}

export function mean(sums: Sums, moment: number, bin: number): number {
  return sums.mass[bin] > 0 ? sums.moments[moment][bin] / sums.mass[bin] : NaN;
}

/** ⟨v²⟩ − Σ ⟨v_k⟩², from the moment that holds v² and those that hold its parts. */
export function variance(sums: Sums, square: number, parts: readonly number[], bin: number): number {
  if (effectiveCount(sums, bin) < FEWEST_FOR_SPREAD) return NaN;
  return Math.max(
    0,
    parts.reduce((left, part) => left - mean(sums, part, bin) ** 2, mean(sums, square, bin)),
  );
}

/** The relative error of a dispersion of Gaussian velocities: 1 / √(2 (n − 1)). */
export function dispersionNoise(sums: Sums, bin: number): number {
  return 1 / Math.sqrt(2 * (effectiveCount(sums, bin) - 1));
}

/** A mass or its error, spread over a volume or an area. */
export function spreadOver(amount: number, size: number): number {
  return amount > 0 ? amount / size : NaN;
}

export function column(rows: number, valueAt: (row: number) => number): Float64Array {
  const values = new Float64Array(rows);
  for (let row = 0; row < rows; row++) values[row] = valueAt(row);
  return values;
}

// What models made of several sets of particles share.

import { sum } from "../../../base/numerics/grids.js";

/** Divides `count` in proportion to `masses`, with at least one for each. */
export function apportion(count: number, masses: readonly number[]): number[] {
  const counts = masses.map((mass) => Math.max(1, Math.round((count * mass) / sum(masses))));
  const largest = counts.indexOf(Math.max(...counts));
  counts[largest] = Math.max(1, counts[largest] + count - sum(counts));
  return counts;
}

export function joined(columns: readonly Float64Array[]): Float64Array {
  const whole = new Float64Array(sum(columns.map(({ length }) => length)));
  let first = 0;
  for (const column of columns) {
    whole.set(column, first);
    first += column.length;
  }
  return whole;
}

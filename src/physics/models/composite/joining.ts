// What models made of several sets of particles share.

import { sum } from "../../../base/numerics/grids.js";
import { phaseSpaceOf } from "../../../base/particles.js";
import type { Sample } from "../model.js";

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

/** One after another. */
export function joinSamples(samples: readonly Sample[]): Sample {
  const names = [...new Set(samples.flatMap(({ integrals }) => Object.keys(integrals)))];
  // Q is the energy where r_a is infinite. Any other column that a sample lacks has no meaning for it.
  const integral = ({ integrals, mass }: Sample, name: string): Float64Array =>
    integrals[name] ?? (name === "osipkovMerrittEnergy" ? integrals.energy : mass.map(() => NaN));
  const columns = names.map((name) => [name, joined(samples.map((sample) => integral(sample, name)))]);
  return {
    phaseSpace: phaseSpaceOf((name) => joined(samples.map(({ phaseSpace }) => phaseSpace[name]))),
    mass: joined(samples.map(({ mass }) => mass)),
    integrals: Object.fromEntries(columns),
  };
}

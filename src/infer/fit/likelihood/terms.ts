// The kinds of data that users can give, and what a list of terms covers.

import type { ColumnTable } from "arquero";
import { remembered } from "../../../base/cache.js";
import { extent } from "../../../base/numerics/grids.js";
import {
  type Observations,
  observedDensity,
  observedDispersion,
} from "../../../files/observations/profiles.js";
import { DensityTerm } from "./density-term.js";
import { DispersionTerm } from "./dispersion-term.js";
import { joined, type Term } from "./likelihood.js";
import { ProfileTerm } from "./profile-term.js";

export type DataName = keyof Observations;

const KINDS: Record<DataName, (given: ColumnTable) => Term> = {
  density: (given) => new DensityTerm(observedDensity(given)),
  dispersion: (given) => new DispersionTerm(observedDispersion(given)),
};

export const DATA_NAMES = Object.keys(KINDS) as DataName[];

export const byData = <T>(make: (name: DataName) => T): Record<DataName, T> =>
  Object.fromEntries(DATA_NAMES.map((name) => [name, make(name)])) as Record<DataName, T>;

/** A live χ² asks for the same tables at every move of a slider. */
const made = byData(() => new WeakMap<ColumnTable, Term>());

/** A term for each kind of data that is given. */
export function observedTerms(observations: Observations): Term[] {
  return DATA_NAMES.flatMap((name) => {
    const given = observations[name];
    return given === undefined ? [] : remembered(made[name], given, () => KINDS[name](given));
  });
}

export function requireTerms(caller: string, terms: readonly Term[]): void {
  if (terms.length === 0)
    throw new TypeError(`${caller} needs observations: give density, dispersion or both, each a table.`);
}

export const profileTerms = (terms: readonly Term[]): ProfileTerm[] =>
  terms.filter((term) => term instanceof ProfileTerm);

/** Of all the observed radii, in kpc. */
export const radiusRange = (terms: readonly Term[]): [number, number] =>
  extent(joined(terms.map(({ radius }) => radius)));

/** Of the observed radii and their rings, in kpc. The inner quarter of a disc's radius holds too little to count. */
export function coveredRange(terms: readonly Term[]): [number, number] {
  const edges = profileTerms(terms).flatMap(({ innerRadius, outerRadius }) =>
    innerRadius && outerRadius
      ? [innerRadius.map((edge, row) => Math.max(edge, outerRadius[row] / 4)), outerRadius]
      : [],
  );
  return extent(joined([radiusRange(terms), ...edges]));
}

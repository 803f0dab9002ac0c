// −2 ln L of the observations: a sum of terms, one for each kind of data.

import { sum } from "../../../base/numerics/grids.js";
import { type Cost, type Evaluation, LogDensity } from "../../search/log-density.js";
import type { Unknown, Values } from "../../search/unknowns.js";
import type { Profiles } from "../predictions/profiles.js";

/** A term's part of −2 ln L is `chiSquared` + `rest`. */
export interface Score {
  /** What judges the goodness of fit against the term's `points`; 0 if nothing does. */
  readonly chiSquared: number;
  readonly rest: number;
  /** If their squares add up to both. */
  readonly residuals?: Float64Array;
}

/** One kind of data, or a prior. */
export interface Term<Given extends Profiles = Profiles> {
  /** Its key in the results. */
  readonly name: string;
  /** How many measurements it holds. */
  readonly points: number;
  /** Where on the sky it needs the model, in kpc. */
  readonly radius: Float64Array;
  /** Whether it has velocities, which alone can tell a mass or an anisotropy. */
  readonly hasSpeeds: boolean;
  /** The parameters that it brings, such as a background. */
  unknowns(caller: string): Unknown[];
  /** `suited` gives the best values of any relative unknowns that it can tell. They are set before any `score`. */
  match(profiles: Given, values: Values): { suited?: Values; score(): Score };
}

export interface Matched<Given extends Profiles = Profiles> extends Cost {
  readonly profiles: Given;
  /** Of each term. */
  readonly chiSquared: readonly number[];
}

export type Likelihood = LogDensity<Matched>;
export type Match = Evaluation<Matched>;

export function joined(parts: readonly ArrayLike<number>[]): Float64Array {
  const all = new Float64Array(sum(parts.map(({ length }) => length)));
  for (let k = 0, start = 0; k < parts.length; start += parts[k++].length) all.set(parts[k], start);
  return all;
}

/** `profilesFor` gives nothing for values that no stars have. */
export function sumOfTerms<Given extends Profiles = Profiles>(
  terms: readonly Term<Given>[],
  unknowns: readonly Unknown[],
  profilesFor: (values: Values) => Given | undefined,
): LogDensity<Matched<Given>> {
  return new LogDensity(unknowns, (values, anchor) => {
    const profiles = profilesFor(values);
    if (!profiles) return undefined;
    const matches = terms.map((term) => term.match(profiles, values));
    anchor(Object.assign({}, ...matches.map(({ suited }) => suited)) as Values);
    const scores = matches.map((match) => match.score()),
      { penalty = 0 } = profiles;
    const chiSquared = scores.map((score) => score.chiSquared),
      parts = [...scores.map(({ residuals }) => residuals), [penalty]];
    return {
      cost: sum([...chiSquared, ...scores.map(({ rest }) => rest), penalty ** 2]),
      residuals: parts.every((part) => part !== undefined) ? joined(parts) : undefined,
      recorded: { chiSquared: sum(chiSquared) },
      profiles,
      chiSquared,
    };
  });
}

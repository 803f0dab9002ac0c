// How well a component, as it stands, matches observations.

import type { ColumnTable } from "arquero";
import { ownTable } from "../../base/column-facts.js";
import { sum } from "../../base/numerics/grids.js";
import { checkedLater, checkOptions, finite, positive, show } from "../../base/options.js";
import { lastIfOmitted } from "../../base/released-forms.js";
import { TIME, type TimeOptions } from "../../base/snapshot-time.js";
import type { ObservationChoices } from "../../files/observations/choices.js";
import type { Observations } from "../../files/observations/profiles.js";
import { EquilibriumComponent } from "../../measure/equilibrium/equilibrium.js";
import { LINE_OF_SIGHT, type LineOfSight, type Projection } from "../../measure/projection.js";
import { matchTime } from "../../measure/timeline.js";
import { checkArrival } from "../../measure/trust/arrival.js";
import { Component } from "../../simulate/satellite/component.js";
import { descend } from "../search/descend.js";
import { joined, type Match, sumOfTerms, type Term } from "./likelihood/likelihood.js";
import type { ProfileTerm } from "./likelihood/profile-term.js";
import { byData, coveredRange, observedTerms, profileTerms, requireTerms } from "./likelihood/terms.js";
import { componentProfiles } from "./predictions/equilibrium-target.js";
import type { Prediction, Profiles } from "./predictions/profiles.js";
import { ringProfiles, ringsFor } from "./predictions/snapshot-target.js";

/** 0 for what was not observed. */
export interface ByDataSet {
  readonly density: number;
  readonly dispersion: number;
  readonly total: number;
}

/** The result of `compareWithObservations`. */
export interface Comparison {
  /** Against a snapshot, it allows for the run's shot noise. */
  readonly chiSquared: ByDataSet;
  /** How many measurements there are. */
  readonly points: ByDataSet;
  /** The component's whole amount, in what the density counts: its number of stars, say. NaN without a density. */
  readonly normalisation: number;
  /** Per kpc². NaN without a density. */
  readonly background: number;
  /**
   * The table `data radius observed error model modelError residual`, a row for each measurement. `data` is "density"
   * or "dispersion", `modelError` the run's shot noise, and `residual` is observed − model over both errors together.
   * If a profile has its rings' edges, `model` is the mean over each ring, and `innerRadius outerRadius` follow.
   */
  readonly residuals: ColumnTable;
  /** The table `data radius model`: smooth curves over the observed radii. */
  readonly curves: ColumnTable;
  /** The columns, units and cuts with which each table was read. */
  readonly choices: { readonly density?: ObservationChoices; readonly dispersion?: ObservationChoices };
}

export interface CompareOptions extends TimeOptions {
  /** Default "y". */
  lineOfSight?: LineOfSight;
  /** Holds the density's `normalisation`, or its `background` per kpc², as in `fit`. Default: both are adjusted. */
  fixed?: Readonly<{ normalisation?: number; background?: number }>;
}

export function comparisonAt(terms: readonly Term[], { profiles, values, chiSquared }: Match): Comparison {
  const byTerm = (numbers: readonly number[]): ByDataSet => ({
    ...byData(() => 0),
    ...Object.fromEntries(terms.map(({ name }, k) => [name, numbers[k]])),
    total: sum(numbers),
  });
  const binned = profileTerms(terms),
    seen = binned.map((term) => term.observe(profiles, values));
  const stacked = (rows: (term: ProfileTerm, k: number) => Float64Array): Float64Array =>
    joined(binned.map(rows));
  const placed = (key: "radius" | "curveRadius"): object => ({
    data: binned.flatMap((term) => new Array<string>(term[key].length).fill(term.name)),
    radius: stacked((term) => term[key]),
  });
  const [observed, error] = [stacked((term) => term.value), stacked((term) => term.error)];
  const [model, modelError] = [stacked((_, k) => seen[k].model), stacked((_, k) => seen[k].noise)];
  const residual = observed.map((value, i) => (value - model[i]) / Math.hypot(error[i], modelError[i]));
  const edges = (["innerRadius", "outerRadius"] as const)
    .filter((edge) => binned.some((term) => term[edge]))
    .map((edge) => [edge, stacked((term) => term[edge] ?? term.radius.map(() => NaN))] as const);
  return {
    chiSquared: byTerm(chiSquared),
    points: byTerm(terms.map(({ points }) => points)),
    choices: byData((name) => binned.find((term) => term.name === name)?.choices),
    normalisation: values.normalisation ?? NaN,
    background: values.background ?? NaN,
    residuals: ownTable({
      ...placed("radius"),
      observed,
      error,
      model,
      modelError,
      residual,
      ...Object.fromEntries(edges),
    }),
    curves: ownTable({ ...placed("curveRadius"), model: stacked((term) => term.curve(profiles, values)) }),
  };
}

/** How each table was read, as a paragraph that follows a blank line. */
export const choicesText = ({ choices }: Comparison): string[] =>
  Object.entries(choices).flatMap(([name, read]) =>
    read ? ["", `The ${name} is from ${read.summary}`] : [],
  );

export const OBSERVATION_RULES = byData(() => checkedLater<ColumnTable>().optional());

/** A component without mass is seen nowhere. */
const nowhere = (logRadii: Float64Array): Prediction => ({ values: new Float64Array(logRadii.length) });
const NOTHING: Profiles = { mass: 0, density: nowhere, dispersion: nowhere };

export const TOO_LARGE = "χ² is too large to hold. Check the units of the observations' errors.";

const RULES = { time: TIME, lineOfSight: LINE_OF_SIGHT, fixed: checkedLater().optional() };
const FIXED_RULES = { normalisation: positive().optional(), background: finite().optional() };

export function snapshotProfiles(
  stars: Component,
  terms: readonly Term[],
  time: number,
  view: Projection,
): Profiles | undefined {
  const rings = ringsFor(stars.run, time, view, coveredRange(terms));
  return ringProfiles(rings, stars.sums(rings.measurement, time));
}

/** Adjusts the terms' own parameters, but for the `fixed` ones. Nothing if χ² is not finite. */
export function matchProfiles(
  caller: string,
  terms: readonly Term[],
  profiles: Profiles = NOTHING,
  fixed: Record<string, number | undefined> = {},
): Match | undefined {
  const unknowns = terms
    .flatMap((term) => term.unknowns(caller))
    .map((unknown) => {
      const value = fixed[unknown.name];
      return value === undefined ? unknown : { ...unknown, value, isFree: false };
    });
  const likelihood = sumOfTerms(terms, unknowns, () => profiles);
  let best = likelihood.evaluate(likelihood.start);
  if (best) for (best of descend(likelihood, best, 30));
  return best;
}

/**
 * χ², residuals and curves of one component against observations. Only the density's normalisation and background
 * are adjusted, unless they are `fixed`. With a component of `satellite.response()`, it is quick enough to follow a slider.
 * @example
 * const density = table({
 *   radius: [0.1, 0.2, 0.4, 0.8, 1.6],
 *   density: [98, 62, 27, 7, 1],
 *   error: [9, 6, 3, 1, 0.2],
 * });
 * console.log(compareWithObservations(stars, { density }, { time: "last" }).chiSquared.total);
 */
export function compareWithObservations(
  component: Component | EquilibriumComponent,
  observations: Observations,
  options?: CompareOptions,
): Comparison {
  const caller = "compareWithObservations";
  const terms = observedTerms(checkOptions(caller, OBSERVATION_RULES, observations));
  requireTerms(caller, terms);
  const given = checkOptions(caller, RULES, options),
    fixed = checkOptions(`${caller}: fixed`, FIXED_RULES, given.fixed);
  let profiles: Profiles | undefined;
  if (component instanceof EquilibriumComponent) profiles = componentProfiles(component);
  else if (component instanceof Component) {
    const time = matchTime(caller, component.run.times, lastIfOmitted(given.time));
    component.trust.check(caller, time);
    checkArrival(caller, component.run, time);
    profiles = snapshotProfiles(component, terms, time, given.lineOfSight);
  } else
    throw new TypeError(
      `${caller} takes a component, such as satellite.component(portion), but got ${show(component)}.`,
    );
  const best = matchProfiles(caller, terms, profiles, fixed);
  if (!best) throw new RangeError(`${caller}: ${TOO_LARGE}`);
  return comparisonAt(terms, best);
}

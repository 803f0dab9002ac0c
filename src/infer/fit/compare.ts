// How well a component, as it stands, matches observations.

import { type ColumnTable, table } from "arquero";
import { type Checked, checkedLater, checkOptions, finite, positive, show } from "../../base/options.js";
import { lastIfOmitted } from "../../base/released-forms.js";
import { TIME, type TimeOptions } from "../../base/snapshot-time.js";
import { EquilibriumComponent } from "../../measure/equilibrium/equilibrium.js";
import { LINE_OF_SIGHT, type LineOfSight } from "../../measure/projection.js";
import { checkArrival } from "../../measure/trust/arrival.js";
import { matchTime } from "../../measure/timeline.js";
import { extent, logGrid } from "../../base/numerics/grids.js";
import { Component } from "../../simulate/satellite/component.js";
import {
  byData,
  coveredRange,
  type Data,
  DATA_NAMES,
  type DataName,
  dataOf,
} from "./likelihood/data-sets.js";
import { descend } from "../search/descend.js";
import { componentProfiles } from "./predictions/equilibrium-target.js";
import { type Evaluation, Likelihood, type Values } from "./likelihood/likelihood.js";
import type { ObservationChoices } from "../../files/observations/choices.js";
import type { Observations } from "../../files/observations/profiles.js";
import type { Profiles } from "./predictions/profiles.js";
import { predict, type RingNodes, ringNodes } from "./likelihood/ring-average.js";
import { ringProfiles, ringsFor } from "./predictions/snapshot-target.js";
import { densityUnknowns } from "./likelihood/unknowns.js";

const CURVE_POINTS = 80;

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

const withTotal = ({ density, dispersion }: Record<DataName, number>): ByDataSet => ({
  density,
  dispersion,
  total: density + dispersion,
});

/** @internal */
export const joined = (parts: Record<DataName, Float64Array>): Float64Array => {
  const both = new Float64Array(parts.density.length + parts.dispersion.length);
  both.set(parts.density);
  both.set(parts.dispersion, parts.density.length);
  return both;
};

const labelsFor = (radii: Record<DataName, Float64Array>): string[] =>
  DATA_NAMES.flatMap((name) => new Array<string>(radii[name].length).fill(name));

/** @internal */
export function curveRadii(data: Data): Record<DataName, Float64Array> {
  return byData((name) =>
    data[name].radius.length > 0 ? logGrid(...extent(data[name].radius), CURVE_POINTS) : data[name].radius,
  );
}

/**
 * The model and its shot noise, as they would be observed in these rows: the densities, then the dispersions.
 * @internal
 */
export function observe(
  likelihood: Likelihood,
  profiles: Profiles,
  values: Values,
  nodes: Record<DataName, RingNodes>,
): { model: Float64Array; noise: Float64Array } {
  const scalings = likelihood.scalings(values);
  const predicted = byData((name) => predict(profiles, name, nodes[name]));
  return {
    model: joined(
      byData((name) => predicted[name].values.map((value) => scalings[name][0] * value + scalings[name][1])),
    ),
    noise: joined(
      byData((name) =>
        predicted[name].values.map((_, i) => scalings[name][0] * (predicted[name].noise?.sizes[i] ?? 0)),
      ),
    ),
  };
}

/** @internal */
export function comparisonAt(
  likelihood: Likelihood,
  { profiles, values, chiSquared }: Evaluation,
): Comparison {
  const { data } = likelihood;
  const radii = byData((name) => data[name].radius),
    smooth = curveRadii(data);
  const { model, noise } = observe(
    likelihood,
    profiles,
    values,
    byData((name) => data[name].nodes),
  );
  const [observed, error] = (["value", "error"] as const).map((part) =>
    joined(byData((name) => data[name][part])),
  );
  const edges = (["innerRadius", "outerRadius"] as const)
    .filter((edge) => data.density[edge] ?? data.dispersion[edge])
    .map((edge) => [edge, joined(byData((name) => data[name][edge] ?? radii[name].map(() => NaN)))]);
  return {
    chiSquared: withTotal(chiSquared),
    points: withTotal(byData((name) => radii[name].length)),
    choices: byData((name) => data[name].choices),
    normalisation: values.normalisation ?? NaN,
    background: values.background ?? NaN,
    residuals: table({
      data: labelsFor(radii),
      radius: joined(radii),
      observed,
      error,
      model,
      modelError: noise,
      residual: observed.map((value, i) => (value - model[i]) / Math.hypot(error[i], noise[i])),
      ...Object.fromEntries(edges),
    }),
    curves: table({
      data: labelsFor(smooth),
      radius: joined(smooth),
      model: observe(
        likelihood,
        profiles,
        values,
        byData((name) => ringNodes(smooth[name])),
      ).model,
    }),
  };
}

/**
 * How each table was read, as a paragraph that follows a blank line.
 * @internal
 */
export const choicesText = ({ choices }: Comparison): string[] =>
  DATA_NAMES.flatMap((name) => (choices[name] ? ["", `The ${name} is from ${choices[name].summary}`] : []));

/** @internal */
export const OBSERVATION_RULES = byData(() => checkedLater<ColumnTable>().optional());

/** A component without mass is seen nowhere. */
const NOTHING: Profiles = {
  mass: 0,
  ...byData(() => (logRadii: Float64Array) => ({ values: new Float64Array(logRadii.length) })),
};

const RULES = { time: TIME, lineOfSight: LINE_OF_SIGHT, fixed: checkedLater().optional() };
const FIXED_RULES = { normalisation: positive().optional(), background: finite().optional() };

function profilesOf(
  component: Component | EquilibriumComponent,
  data: Data,
  given: Checked<typeof RULES>,
): Profiles | undefined {
  const caller = "compareWithObservations";
  if (component instanceof EquilibriumComponent) return componentProfiles(component);
  if (!(component instanceof Component))
    throw new TypeError(
      `${caller} takes a component, such as satellite.component(portion), but got ${show(component)}.`,
    );
  const time = matchTime(caller, component.run.times, lastIfOmitted(given.time));
  component.trust.check(caller, time);
  checkArrival(caller, component.run, time);
  const rings = ringsFor(component.run, time, given.lineOfSight, coveredRange(data));
  return ringProfiles(rings, component.sums(rings.measurement, time));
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
  const data = dataOf(caller, checkOptions(caller, OBSERVATION_RULES, observations));
  const given = checkOptions(caller, RULES, options);
  const fixed: Record<string, number | undefined> = checkOptions(
    `${caller}: fixed`,
    FIXED_RULES,
    given.fixed,
  );
  const profiles = profilesOf(component, data, given) ?? NOTHING;
  const unknowns = densityUnknowns(caller, data).map((unknown) => {
    const value = fixed[unknown.name];
    return value === undefined ? unknown : { ...unknown, value, isFree: false };
  });
  const likelihood = new Likelihood(data, unknowns, () => profiles);
  let best = likelihood.evaluate(likelihood.start);
  if (!best)
    throw new RangeError(`${caller}: χ² is too large to hold. Check the units of the observations' errors.`);
  for (best of descend(likelihood, best, 30));
  return comparisonAt(likelihood, best);
}

// What a stream's fit gives.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../../base/column-units.js";
import { formatNumber } from "../../base/format-number.js";
import { column, dotProduct } from "../../base/numerics/grids.js";
import { brief, roundTo } from "../../base/options.js";
import type { PhasePoint } from "../../base/particles.js";
import type { Diagnostic } from "../../base/warnings.js";
import type { Portion } from "../../physics/portions/portion.js";
import type { Potential } from "../../physics/potentials/potential.js";
import { variedHost } from "../../simulate/trials/hosts.js";
import type { NoisyFit } from "../search/noisy-descent.js";
import { COORDINATE_UNITS } from "../streams/debris.js";
import type { StreamFrame } from "../streams/frame.js";
import { misfits } from "./errors.js";
import { flagsOf } from "./flags.js";
import { massProfile } from "./mass-profile.js";
import { type Parameter, valueAt, valuesAt } from "./parameters.js";
import { hostOf, portionAt, type Scene, type StreamRuns, todayAt } from "./runs.js";

/** The result of `fitStream`. */
export interface StreamFit {
  /** The best value of each free parameter. */
  readonly best: Readonly<Record<string, number>>;
  /**
   * The table `name best error low high shotNoise prior priorError`. `error` is one standard deviation, and 68% lies from
   * `low` to `high`. `shotNoise` is the part of `error` that comes from the runs' particles.
   */
  readonly parameters: ColumnTable;
  /** Between the rows of `parameters`. */
  readonly correlations: readonly (readonly number[])[];
  /** The best progenitor, host and stars, as `land` takes them. */
  readonly today: PhasePoint;
  readonly host: Potential;
  readonly portion: Portion;
  /** Of the apocentre at which the last runs started, in Gyr. */
  readonly lookbackTime: number;
  /** The frame of `observed` and `track`. */
  readonly frame: StreamFrame;
  /** The data in their bins: `phi1`, and each fitted quantity with its error. */
  readonly observed: ColumnTable;
  /** The best model in the same bins, with its shot noise. */
  readonly track: ColumnTable;
  /**
   * The table `quantity bins rms chiSquared scatter`: the root mean square of the data less the model, its χ², and the
   * scatter that was added to the errors to account for it, in each quantity's unit.
   */
  readonly misfit: ColumnTable;
  /** The table `radius enclosedMass enclosedMassError` of the host today, without its companions. The radii run from 10 to 200 kpc; beyond the stream's reach, the masses rest on the form of the host. */
  readonly massProfile: ColumnTable;
  /** Each reason to doubt the fit. They are also printed as warnings. */
  readonly flags: readonly Diagnostic[];
  /** How many simulations it took. */
  readonly runs: number;
  /** The parameters, the misfit and the flags, as lines of text. */
  readonly summary: string;
}

const UNITS: Record<string, string> = {
  ...COORDINATE_UNITS,
  width: "deg",
  distance: "kpc",
  radialVelocity: "km/s",
};

export function resultOf(
  scene: Scene,
  parameters: readonly Parameter[],
  fit: NoisyFit,
  frame: StreamFrame,
  { count: runs, lookbackTime }: StreamRuns,
): StreamFit {
  const { point, covariance, noise, rows, model } = fit,
    { data, middles } = scene.bins,
    best = valuesAt(parameters, point);
  const deviations = covariance.diag().map(Math.sqrt);
  const table = parameters.map((parameter, i) => {
    const { name, value, width, isLog } = parameter,
      unit = width * (isLog ? best[name] : 1),
      [low, high] = [-1, 1].map((side) => valueAt(parameter, point[i] + side * deviations[i]));
    const errors = { error: unit * deviations[i], low, high, shotNoise: unit * Math.sqrt(noise.get(i, i)) };
    return { name, best: best[name], ...errors, prior: value, priorError: width * (isLog ? value : 1) };
  });
  const residuals = rows.map((row, k) => data[row].value - model.values[k]),
    found = misfits(
      rows.map((row) => data[row]),
      residuals,
      model.variances,
      1 - point.length / rows.length,
    );
  const misfit = [...found].map(([quantity, { places, chiSquared, scatter }]) => {
    const own = places.map((k) => residuals[k]);
    return {
      quantity,
      bins: places.length,
      rms: Math.sqrt(dotProduct(own, own) / own.length),
      chiSquared,
      scatter,
    };
  });
  const inBins = (figures: (row: number) => number[]): ColumnTable => {
    const bins = [...new Set(data.map(({ bin }) => bin))].sort((a, b) => a - b),
      columns: Record<string, Float64Array> = { phi1: Float64Array.from(bins, (bin) => middles[bin]) };
    for (const [row, { quantity, bin }] of data.entries())
      for (const [k, name] of [quantity, `${quantity}Error`].entries())
        (columns[name] ??= column(bins.length, () => NaN))[bins.indexOf(bin)] = figures(row)[k];
    return tableWithUnits(columns, UNITS);
  };
  const hostFor = (at: readonly number[]): Potential => {
    const { host, masses } = hostOf(scene, valuesAt(parameters, at));
    return variedHost(host, masses, scene.setup.sun);
  };
  const flags = flagsOf(scene, parameters, fit, found),
    host = hostFor(point);
  return {
    ...{ best, frame, host, flags, runs },
    parameters: tableOfRows(table),
    correlations: covariance
      .to2DArray()
      .map((row, i) => row.map((value, j) => value / deviations[i] / deviations[j])),
    today: { ...todayAt(scene, best), ...(scene.setup.sun && { sun: scene.setup.sun }) },
    lookbackTime: roundTo(lookbackTime, 3),
    portion: portionAt(scene, best),
    observed: inBins((row) => [data[row].value, data[row].error || NaN]),
    track: inBins((row) => [
      model.values[rows.indexOf(row)] ?? NaN,
      Math.sqrt(model.variances[rows.indexOf(row)]),
    ]),
    misfit: tableOfRows(misfit),
    massProfile: massProfile(hostFor, parameters, fit),
    summary: [
      ...table.map(
        ({ name, best: value, error, shotNoise }) =>
          `${name} = ${formatNumber(value, 4)} ± ${formatNumber(error, 2)}, of which shot noise is ${formatNumber(shotNoise, 2)}`,
      ),
      ...misfit.map(
        ({ quantity, bins, rms }) =>
          `Misfit in ${quantity}: ${brief(rms, 2)} ${UNITS[quantity]} rms, in ${bins} bins`,
      ),
      ...flags.map(({ message }) => `Flag: ${message}`),
    ].join("\n"),
  };
}

const tableOfRows = <Row extends object>(rows: readonly Row[]): ColumnTable =>
  tableWithUnits(
    Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name as keyof Row])])),
  );

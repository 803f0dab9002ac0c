// What a fit gives.

import type { ColumnTable } from "arquero";
import type { Band } from "../../base/numerics/quantiles.js";
import type { Model } from "../../physics/models/model.js";
import type { Portion } from "../../physics/portions/portion.js";
import type { Convergence } from "../search/convergence.js";
import { choicesText, type Comparison } from "./compare.js";
import type { FitFlag } from "./fit-flag.js";

/** The result of `fit`. */
export interface FitResult extends Comparison {
  /** The best fit, with its amplitude set. */
  readonly portion: Portion;
  /** With the best mass and scale radius, if they were free. */
  readonly model: Model;
  /** The best value of each row of `parameters`. */
  readonly best: Readonly<Record<string, number>>;
  /** Of `portion` in `model`, in M☉. It is set, not fitted. */
  readonly stellarMass: number;
  /** Measurements less free parameters. */
  readonly degreesOfFreedom: number;
  /**
   * The table `name best median low high min max prior status rHat effectiveSamples`. 68% of the posterior lies from
   * `low` to `high`. `prior` is "log", "linear" or "inverse", flat from `min` to `max`. `status` is "free", "on lower bound",
   * "on upper bound", "fixed" or "derived". The derived rows are the stars' three-dimensional `halfMassRadius` in kpc,
   * and in equilibrium the total `massWithin300pc` and `massWithinHalfMassRadius` in M☉.
   */
  readonly parameters: ColumnTable;
  /** A row for each sample: `chain`, the free and derived parameters, and `chiSquared`. */
  readonly posterior: ColumnTable;
  /** The table `data radius model low high`: the best curves, and the band that holds 68% of the posterior's. */
  readonly curves: ColumnTable;
  /**
   * The table `radius enclosedMass median low high`, in kpc and M☉: the total mass within each radius in the best fit,
   * and its median and 68% interval in the posterior. Default: 40 radii over those of the dispersions.
   */
  readonly massProfile: (options?: { radii?: ArrayLike<number> }) => ColumnTable;
  /** What the fit took the mass and the stars to be, as sentences. The errors do not allow for these being wrong. */
  readonly assumptions: readonly string[];
  /** Whether the chains have converged; false if there are none. */
  readonly converged: boolean;
  /** Each reason to doubt the fit. Read them. */
  readonly flags: readonly FitFlag[];
  /** Of the likelihood. */
  readonly evaluations: number;
  /** χ², the parameters, the flags and how the data were read, as lines of text. */
  readonly summary: string;
  /**
   * For the axes of charts, by name.
   * @internal
   */
  readonly labels: Readonly<Record<string, string>>;
}

export interface ParameterRow extends Band, Convergence {
  name: string;
  best: number;
  min: number;
  max: number;
  prior: string | null;
  status: string;
}

export function figure(value: number): string {
  const rounded = Number(value.toPrecision(4)),
    size = Math.abs(rounded);
  return size >= 1e5 || (size > 0 && size < 1e-3)
    ? rounded.toExponential().replace("+", "")
    : String(rounded);
}

export function alignedLines(cells: readonly (readonly string[])[]): string[] {
  const widths = cells[0].map((_, i) => Math.max(...cells.map((row) => row[i].length)));
  return cells.map((row) =>
    row
      .map((cell, i) => cell.padEnd(widths[i]))
      .join("  ")
      .trimEnd(),
  );
}

/** `ownerOf` says what a parameter describes, since the stars' slope and size would pass for the halo's. */
export function summarise(result: Omit<FitResult, "summary">, ownerOf: (name: string) => string): string {
  const { chiSquared, points, parameters, flags, posterior } = result;
  const parts = (Object.keys(points) as (keyof typeof points)[])
    .filter((name) => name !== "total" && points[name] > 0)
    .map((name) => `${chiSquared[name].toFixed(1)} (${points[name]} ${name} points)`);
  const rows = (parameters.objects() as ParameterRow[]).map(
    ({ name, best, low, high, min, max, prior, status }) => [
      name,
      ownerOf(name),
      figure(best),
      Number.isNaN(low) ? "" : `${figure(low)} to ${figure(high)}`,
      prior ? `${prior}, ${figure(min)} to ${figure(max)}` : "",
      status,
    ],
  );
  const cells = [["Parameter", "Of the", "Best", "68% interval", "Flat prior", "Status"], ...rows];
  const sampled = posterior.numRows();
  return [
    `χ² = ${parts.join(" + ")} = ${chiSquared.total.toFixed(1)}, for ${result.degreesOfFreedom} degrees of freedom`,
    "",
    ...alignedLines(cells),
    "",
    ...result.assumptions,
    `Stellar mass, set and not fitted: ${figure(result.stellarMass)} M☉`,
    sampled > 0
      ? `Posterior: ${sampled} samples, ${result.converged ? "converged" : "NOT CONVERGED"}`
      : "Posterior: not sampled",
    ...flags.map(({ message }) => `Flag: ${message}`),
    ...choicesText(result),
  ].join("\n");
}

// The reasons to doubt a stream's fit.

import { brief, listed } from "../../base/options.js";
import type { Diagnostic } from "../../base/warnings.js";
import type { NoisyFit } from "../search/noisy-descent.js";
import type { misfits } from "./errors.js";
import { coordinateOf, type Parameter } from "./parameters.js";
import type { Scene } from "./runs.js";

export function flagsOf(
  { bins, settings }: Scene,
  parameters: readonly Parameter[],
  fit: NoisyFit,
  found: ReturnType<typeof misfits>,
): Diagnostic[] {
  const { point, covariance, noise, rows } = fit,
    flags: Diagnostic[] = [];
  const flag = (code: Diagnostic["code"], names: string[], message: (list: string) => string): void =>
    void (names.length > 0 && flags.push({ code, message: message(listed(names, 8, String)) }));
  const where = (test: (parameter: Parameter, i: number) => boolean): string[] =>
    parameters.filter(test).map(({ name }) => name);
  if (!fit.converged)
    flags.push({
      code: "notConverged",
      message:
        "The search had not settled, so the errors are only guesses. Start again from this result's values, or free fewer parameters. A bar can make a stream too erratic to fit.",
    });
  const isOnBound = (parameter: Parameter, i: number): boolean =>
    [parameter.min, parameter.max].some(
      (bound) =>
        Math.abs(coordinateOf(parameter, bound as number) - point[i]) <
        (1.001 * parameter.reach) / parameter.width,
    );
  flag(
    "onBound",
    where(isOnBound),
    (list) => `The best ${list} lies at the end of its range, so it is only a limit.`,
  );
  flag(
    "tension",
    where((_, i) => Math.abs(point[i]) > 3),
    (list) => `The best ${list} lies over 3σ from its prior.`,
  );
  flag(
    "assumed",
    where(({ name }, i) => covariance.get(i, i) > 0.5 && !settings.priors[name]?.error),
    (list) =>
      `The stream says little of ${list}, so the default prior sets much of the result. Give your own in priors.`,
  );
  flag(
    "fewParticles",
    where((_, i) => noise.get(i, i) > covariance.get(i, i) / 2),
    (list) => `Shot noise makes most of the error of ${list}. Raise particles.`,
  );
  const hasErrors = (places: number[]): boolean => places.some((k) => bins.data[rows[k]].error > 0),
    quantities = (test: (places: number[], chiSquared: number) => boolean): string[] =>
      [...found].filter(([, { places, chiSquared }]) => test(places, chiSquared)).map(([name]) => name);
  flag(
    "assumed",
    quantities((places) => !hasErrors(places)),
    (list) =>
      `The track has no errors in ${list}, so its scatter about the model stands in for them. An error that all its points share is not allowed for.`,
  );
  flag(
    "poorFit",
    // Wilson & Hilferty's (1931) form of χ², at a chance of 0.1%.
    quantities(
      (places, chiSquared) =>
        hasErrors(places) &&
        Math.cbrt(chiSquared / places.length) >
          1 - 2 / (9 * places.length) + 3.09 * Math.sqrt(2 / (9 * places.length)),
    ),
    (list) =>
      `The model misses the data in ${list}. The errors have been widened by that misfit, but the best values may be biased by more. Try other starting values, another lookbackTime or another progenitor.`,
  );
  const missed = new Set(
    bins.data.filter((_, row) => !rows.includes(row)).map(({ bin }) => brief(bins.middles[bin], 3)),
  );
  flag(
    "fewParticles",
    [...missed].map((phi1) => `${phi1}°`),
    (list) =>
      `The runs have too few stars at φ1 = ${list}, so the data there were not fitted. Raise particles, or lookbackTime if the model's stream is too short.`,
  );
  return flags;
}

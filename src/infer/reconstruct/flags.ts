// The reasons to doubt a reconstruction.

import { sum } from "../../base/numerics/grids.js";
import type { Band } from "../../base/numerics/quantiles.js";
import { brief } from "../../base/options.js";
import { type Flag, raiseFlag } from "../../base/warnings.js";
import { dispersionSlack, effectiveRunCount } from "./bands.js";
import type { FittedRun, NumericalDrift } from "./fitted-run.js";
import { SIZES } from "./initial-stars.js";
import type { Settings } from "./options.js";
import { percent } from "./percent.js";

/** One reason to doubt a reconstruction. */
export type ReconstructionFlag = Flag<
  "thinEnsemble" | "noRemnant" | "notLanded" | "unresolved" | "numericalLoss" | "poorFit" | "lowerLimit"
>;

/** With fewer, the edges of a 68% band rest on the one or two most extreme runs. */
const FEWEST_RUNS = 8;
/** A doubt counts if the runs that raise it have this much of the weight. */
const TELLING_WEIGHT = 0.25;
/** Of the loss, and of all the stars. */
const [NUMERICAL_SHARE, NEGLIGIBLE_LOSS] = [0.25, 0.005];

/** The most that the option `runs` takes. */
const MOST_RUNS = 1000;

/** A folder keeps to the options that it began with. The words suit both the function's options and the command's. */
const tryAgain = (change: string): string => `Try again in another folder, with ${change}.`;

export function reconstructionFlags(
  settings: Settings,
  runs: readonly FittedRun[],
  weights: readonly number[],
  loss: Band,
  control: NumericalDrift,
): ReconstructionFlag[] {
  const { dwarf, tolerance } = settings;
  const flags: ReconstructionFlag[] = [];
  const weightOf = (test: (run: FittedRun) => unknown): number =>
    sum(runs.map((run, k) => (test(run) ? weights[k] : 0)));
  const flag = (code: ReconstructionFlag["kind"], message: string): unknown =>
    flags.push(raiseFlag(code, message));
  const effective = effectiveRunCount(weights),
    likeliest = runs[weights.indexOf(Math.max(...weights))].fit as NonNullable<FittedRun["fit"]>;

  if (effective < FEWEST_RUNS - 1e-9) {
    const needed = Math.ceil((1.25 * FEWEST_RUNS * runs.length) / effective);
    const cure =
      needed <= MOST_RUNS
        ? `Raise runs to about ${needed}; the folder's runs are kept.`
        : tryAgain("scale radii close to those of the runs that have most weight");
    flag(
      "thinEnsemble",
      `The ensemble is too thin for its bands: its ${runs.length} runs count as ${brief(effective, 2)}, and the bands need ${FEWEST_RUNS}. ${cure}`,
    );
  }
  const lost = runs.filter(({ fit }) => !fit).length;
  if (lost > 0)
    flag(
      "noRemnant",
      `In ${lost} of the ${runs.length} runs no stars fit: too little stays bound, or the stars would outweigh the halo. They are left out, so the heaviest losses may be missing. ${tryAgain("more particles")}`,
    );
  const isFar = ({ miss }: FittedRun): boolean =>
    miss.distance > 2 * tolerance.distance || miss.speed > 2 * tolerance.speed;
  if (weightOf(isFar) > TELLING_WEIGHT)
    flag(
      "notLanded",
      `${runs.filter(isFar).length} of the ${runs.length} runs end more than ${2 * tolerance.distance} kpc or ${2 * tolerance.speed} km/s from where they were aimed; see the table of runs. ${tryAgain("more particles or a shorter lookback time")}`,
    );
  if (weightOf(({ fit }) => fit?.unresolved) > TELLING_WEIGHT)
    flag(
      "unresolved",
      `The runs' own errors swell the stars. In one of them: ${runs.find(({ fit }) => fit?.unresolved)?.fit?.unresolved} ${tryAgain("more particles")}`,
    );
  if (control.loss > Math.max(NEGLIGIBLE_LOSS, NUMERICAL_SHARE * loss.median))
    flag(
      "numericalLoss",
      `With no host, ${percent(control.loss)} of the stars drift out all the same, beside a loss of ${percent(loss.median)}. So much of it is numerical, and it is an upper limit. ${tryAgain("more particles")}`,
    );
  if (Number.isNaN(control.loss))
    flag(
      "numericalLoss",
      `No stars fit the runs that have controls, so how much of the loss is numerical is not known. ${tryAgain("more particles or another seed")}`,
    );
  const { chiSquared, points, halfLightRadius, dispersion } = likeliest;
  // χ² has the mean n and the variance 2n, so this is 4σ.
  if (chiSquared > points + 4 * Math.sqrt(2 * points))
    flag(
      "poorFit",
      settings.density || settings.dispersion
        ? `The likeliest run has χ² = ${brief(chiSquared, 3)} for ${points} points: the errors are too small, or these stars and halos do not suit the data. The errors were scaled up to match.`
        : `No run has the dwarf's size: the likeliest ends with a half-light radius of ${brief(halfLightRadius, 2)} kpc, not ${brief(dwarf.halfLightRadius, 2)}. These halos and orbits do not explain it. ${tryAgain("a core radius or a shorter lookback time")}`,
    );
  const missesSpeed = ({ fit }: FittedRun): boolean =>
    fit !== undefined &&
    Math.abs(fit.logDispersionRatio) > 2.5 * dispersionSlack(fit.dispersionError, fit.effectiveParticles);
  if (weightOf(missesSpeed) > 2 * TELLING_WEIGHT)
    flag(
      "poorFit",
      `The halos could not be tuned to the observed dispersion: the likeliest run has ${brief(dispersion, 2)} km/s, which is ${brief(Math.exp(-likeliest.logDispersionRatio), 2)} times it. ${tryAgain("more particles or another scale radius")}`,
    );
  const isLarge = ({ fit }: FittedRun): boolean =>
    fit !== undefined && fit.best.size > 0.7 * SIZES[1] * dwarf.halfLightRadius;
  if (weightOf(isLarge) > TELLING_WEIGHT)
    flag(
      "lowerLimit",
      `The tides set the dwarf's size, and have erased the initial one, which reaches the largest that is tried: ${SIZES[1]} times today's. Larger stars would lose more, so the loss is a lower limit.`,
    );
  return flags;
}

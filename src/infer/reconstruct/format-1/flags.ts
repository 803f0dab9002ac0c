// The reasons to doubt a reconstruction of format 1. One cure serves them all: today's method.

import { sum } from "../../../base/numerics/grids.js";
import { brief } from "../../../base/options.js";
import { raiseFlag } from "../../../base/warnings.js";
import type { Posterior } from "../bands.js";
import {
  isPoorFit,
  NEGLIGIBLE_LOSS,
  NUMERICAL_SHARE,
  type ReconstructionFlag,
  TELLING_WEIGHT,
} from "../flags.js";
import { dispersionSlack } from "./bands.js";
import type { Fit, FittedRun } from "./fitted-run.js";
import { SIZES } from "./initial-stars.js";
import type { Settings } from "./record.js";

export const FEWEST_RUNS: number = 8;

export function format1Flags(
  { dwarf, tolerance }: Settings,
  runs: readonly FittedRun[],
  weights: readonly number[],
  { isThin, effectiveRuns, stellarLoss }: Posterior,
  numericalLoss: number,
): ReconstructionFlag[] {
  const isTelling = (test: (fit: Fit, run: FittedRun) => unknown, least = TELLING_WEIGHT): boolean =>
    sum(runs.map((run, k) => (run.fit && test(run.fit, run) ? weights[k] : 0))) > least;
  const missesSpeed = (fit: Fit): boolean =>
    Math.abs(fit.logDispersionRatio) > 2.5 * dispersionSlack(fit.dispersionError, fit.effectiveParticles);
  const doubts: [ReconstructionFlag["kind"], boolean, string][] = [
    [
      "thinEnsemble",
      isThin,
      `The ensemble is too thin for its bands: its ${runs.length} runs count as ${brief(effectiveRuns, 2)}.`,
    ],
    [
      "noRemnant",
      runs.some(({ fit }) => !fit),
      "In some runs no stars fit, so the heaviest losses may be missing.",
    ],
    [
      "notLanded",
      isTelling((_, { miss }) => miss.distance > 2 * tolerance.distance || miss.speed > 2 * tolerance.speed),
      "Some runs end far from where they were aimed.",
    ],
    ["unresolved", isTelling(({ unresolved }) => unresolved), "The runs' own errors swell the stars."],
    [
      "numericalLoss",
      !(numericalLoss <= Math.max(NEGLIGIBLE_LOSS, NUMERICAL_SHARE * stellarLoss.median)),
      "Much of the stellar loss may be numerical.",
    ],
    [
      "poorFit",
      isPoorFit(runs[weights.indexOf(Math.max(...weights))].fit as Fit) ||
        isTelling(missesSpeed, 2 * TELLING_WEIGHT),
      "No run matches the data.",
    ],
    [
      "lowerLimit",
      isTelling(({ best }) => best.size > 0.7 * SIZES[1] * dwarf.halfLightRadius),
      "The tides have erased the initial size, so the loss is a lower limit.",
    ],
    [
      "olderMethod",
      true,
      "An earlier release stored this folder, and these are its bands. It fitted the bound stars alone, with no priors, and its runs cannot be added to. For a posterior to publish, give another folder.",
    ],
  ];
  return doubts.flatMap(([code, isRaised, message]) => (isRaised ? raiseFlag(code, message) : []));
}

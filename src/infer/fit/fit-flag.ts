import type { Flag } from "../../base/warnings.js";

type FitCode =
  | "onBound"
  | "notConverged"
  | "poorFit"
  | "wideRings"
  | "fewParticles"
  | "unresolved"
  | "sharpPortion"
  | "stellarMass"
  | "massNotFitted"
  | "negativeDistribution"
  | "haloShape"
  | "noPortion";

/**
 * One reason to doubt a fit. The last six codes are also printed as warnings.
 *
 * - `onBound`: the best value lies on a bound, so it is only a limit.
 * - `poorFit`: so large a χ² has a chance below 0.1%, and the intervals are too narrow.
 * - `massNotFitted`: without dispersions, the default model's mass is arbitrary.
 * - `haloShape`: a core fits within 4 in χ² of the default cusp, with a mass outside the 68% interval.
 * - `negativeDistribution`: the best fit lies where the stars' distribution function turns negative.
 * - `wideRings`: a profile has no ring edges, and averaging would change χ² by over 1. Above 4 it is also a warning.
 * - `noPortion`: the fitted stars are not a portion of the fitted model, though the values and masses still hold.
 * - `notConverged`: a parameter has R̂ above 1.05, or under 400 effective samples.
 * - `unresolved`: the run's own errors have swollen the fitted stars by over 10%.
 * - `fewParticles`: under 500 effective particles lie within the observed radii.
 * - `sharpPortion`: the portion is so sharp that the predicted surface density is off by over 2%.
 * - `stellarMass`: that mass would need P above 1, so the largest possible mass is used.
 */
export interface FitFlag extends Omit<Flag<FitCode>, "code"> {
  /** The same as `kind`. A fit always gives it; only a flag that a program made itself may lack it. */
  readonly code?: FitCode;
  /** The parameter that it concerns, if it is one. */
  readonly parameter?: string;
}

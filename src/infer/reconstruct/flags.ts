// The reasons to doubt a reconstruction.

import { sum } from "../../base/numerics/grids.js";
import { brief, roundTo } from "../../base/options.js";
import { type Flag, raiseFlag } from "../../base/warnings.js";
import type { Heating } from "./controls.js";
import type { Debris } from "./debris.js";
import type { FullRun } from "./full-runs.js";
import { MOST_TRIALS } from "./options.js";
import { percent } from "./percent.js";
import { assumptionsIn, FEWEST_RUNS, PooledPosterior } from "./posterior.js";
import { effectiveParticles, type Progenitor } from "./progenitors.js";
import { tensionIn } from "./tension.js";

/** One reason to doubt a reconstruction. */
export type ReconstructionFlag = Flag<
  | "thinEnsemble"
  | "noRemnant"
  | "notLanded"
  | "unresolved"
  | "numericalLoss"
  | "poorFit"
  | "lowerLimit"
  | "tension"
  | "trialsDisagree"
  | "linearTides"
  | "olderMethod"
>;

/** A doubt counts if the progenitors that raise it have this much of the weight. */
export const TELLING_WEIGHT: number = 0.25;
/** Of the loss, and of all the stars. */
export const [NUMERICAL_SHARE, NEGLIGIBLE_LOSS] = [0.25, 0.005];
/** As for any run's measurements: a size that has grown by this share, or that rests on fewer effective particles. */
const [MOST_SWELLING, FEWEST_PARTICLES] = [0.1, 100];
/** In errors, and in half-widths of a band. */
const MOST_DISAGREEMENT = 2;

/** Of the scale radius over the pericentre. The halo reaches ten scale radii, so a larger one passes over the Galaxy's centre. */
const LARGEST_HALO = 0.1;
/** Of the stars. A smaller shift of the mean loss does not matter, however sure it is. */
const LEAST_SHIFT = 0.05;

/** A folder keeps to the options that it began with. The words suit both the function's options and the command's. */
const tryAgain = (change: string): string => `Try again in another folder, with ${change}.`;

/** χ² has the mean n and the variance 2n, so this is 4σ. */
export const isPoorFit = ({ chiSquared, points }: { chiSquared: number; points: number }): boolean =>
  chiSquared > points + 4 * Math.sqrt(2 * points);

/** What the full runs find on average, where that differs from their trials by enough to move the posterior. */
function disagreements(posterior: PooledPosterior, runs: readonly FullRun[]): string[] {
  const { figures } = posterior.pool.settings.data,
    mean = (value: (run: FullRun) => number): number => sum(runs.map(value)) / runs.length;
  const observed = (["halfLightRadius", "dispersion"] as const).flatMap((name) => {
    const error = Math.max(...(figures.find(({ figure }) => figure === name)?.errors ?? []));
    const [found, expected] = [
        mean((run) => run.found[name][0]),
        mean((run) => run.member.expected[name][0]),
      ],
      noise = Math.sqrt(mean((run) => run.found[name][1] ** 2 + run.member.expected[name][1] ** 2));
    if (Math.abs(found - expected) <= MOST_DISAGREEMENT * Math.hypot(error, noise)) return [];
    const [words, unit] = name === "dispersion" ? ["dispersion", "km/s"] : ["half-light radius", "kpc"];
    return Number.isNaN(found)
      ? `some leave no ${words} to measure`
      : `a ${words} of ${brief(found, 3)} ${unit} against ${brief(expected, 3)}`;
  });
  const lost = (["stellarLoss", "totalLoss"] as const).flatMap((name) => {
    const { low, high } = posterior[name],
      [found, expected] = [mean((run) => run.found[name]), mean((run) => run.member.expected[name])];
    if (!(Math.abs(found - expected) > MOST_DISAGREEMENT * Math.max(NEGLIGIBLE_LOSS, (high - low) / 2)))
      return [];
    return `${percent(found)} of the ${name === "totalLoss" ? "mass" : "stars"} lost against ${percent(expected)}`;
  });
  return [...observed, ...lost];
}

/** What the finer trials and the halo's size can tell, in the place of full runs. */
function withoutFullRuns(posterior: PooledPosterior, debris: readonly Debris[]): ReconstructionFlag[] {
  const flags: ReconstructionFlag[] = [],
    reach = posterior.band(({ scaleRadius, trial }) => scaleRadius / trial.summary.pericentre).median;
  const [found, expected] = (["stellarLoss", "trialStellarLoss"] as const).map(
    (name) => sum(debris.map((each) => each[name])) / debris.length,
  );
  const shifts = debris.map(({ stellarLoss, trialStellarLoss }) => stellarLoss - trialStellarLoss),
    error = Math.hypot(...shifts.map((shift) => shift - (found - expected))) / shifts.length;
  if (Math.abs(found - expected) > Math.max(LEAST_SHIFT, MOST_DISAGREEMENT * error))
    flags.push(
      raiseFlag(
        "trialsDisagree",
        `With more particles, ${debris.length} draws lose ${percent(found)} of their stars on average, against ${percent(expected)} in the trials. So the stellar loss is probably too ${found < expected ? "high" : "low"}. The tails come from the finer trials.`,
      ),
    );
  if (reach > LARGEST_HALO)
    flags.push(
      raiseFlag(
        "linearTides",
        `The initial halo's scale radius is ${percent(reach)} of the pericentre, so the trials' linear tides and their friction are only rough, and the bands may be too narrow. Check them with full runs.`,
      ),
    );
  return flags;
}

export function reconstructionFlags(
  posterior: PooledPosterior,
  runs: readonly FullRun[],
  heating: Heating,
  debris: readonly Debris[] = [],
): ReconstructionFlag[] {
  const { pool, samples, effectiveRuns, stellarLoss } = posterior,
    { settings, grid, trials } = pool;
  const flags: ReconstructionFlag[] = [];
  const flag = (code: ReconstructionFlag["kind"], message: string): unknown =>
    flags.push(raiseFlag(code, message));
  const isTelling = (test: (each: Progenitor) => boolean): boolean =>
    samples.filter(test).length > TELLING_WEIGHT * samples.length;

  if (posterior.isThin) {
    const needed = Math.min(MOST_TRIALS, roundTo((1.5 * FEWEST_RUNS * trials.length) / effectiveRuns, 2));
    flag(
      "thinEnsemble",
      `The ensemble is too thin for its bands: its ${trials.length} trials count as ${brief(effectiveRuns, 2)}, and the bands need ${FEWEST_RUNS}. ` +
        (needed > trials.length
          ? `Raise trials to about ${needed}; the folder's trials are kept.`
          : tryAgain("narrower ranges, about the trials that have most weight")),
    );
  }
  const tension = tensionIn(posterior),
    assumed = assumptionsIn(settings);
  if (tension)
    flag(
      tension.hasPrior ? "tension" : "poorFit",
      `${tension.message.replace("the", "The")} The result is a compromise, which may suit neither.`,
    );
  else if (assumed.coreProbability !== undefined) {
    const ofCusps = tensionIn(new PooledPosterior(pool, { ...assumed, coreProbability: 0 }));
    if (ofCusps) flag("tension", `With a cusp, ${ofCusps.message} A core fits better.`);
  }
  const { profileFit } = settings.data;
  if (profileFit && isPoorFit(profileFit))
    flag(
      "poorFit",
      `The best Sérsic profile has χ² = ${brief(profileFit.chiSquared, 3)} for the density's ${profileFit.points} points: the errors are too small, or the stars have another shape. The errors were scaled up to match.`,
    );
  if (isTelling(({ place: [size] }) => size > grid.sizes.length - 1.5))
    flag(
      "lowerLimit",
      "The initial stars reach the largest size that is tried beside their halo, as they do when tides have erased that size. Larger stars would lose more, so the loss is a lower limit.",
    );
  if (isTelling(({ place: [size] }) => size < 0.5))
    flag(
      "unresolved",
      `The stars reach the smallest size that is tried beside their halo, so larger halos are missing. ${tryAgain("a range of scale radii")}`,
    );
  if (isTelling((each) => effectiveParticles(each, grid) < FEWEST_PARTICLES))
    flag(
      "noRemnant",
      `The remnants that fit have fewer than ${FEWEST_PARTICLES} effective particles. Their noise is allowed for, but still smaller ones are missing, and with them the heaviest losses.`,
    );
  if (!(heating.swelling < MOST_SWELLING))
    flag(
      "unresolved",
      Number.isNaN(heating.swelling)
        ? "The controls, which have no tides, are too coarse to observe, so how much the trials' own noise swells the stars is not known. Leave particles out."
        : `With no tides, the trials' own noise swells the stars by ${percent(heating.swelling)}, so their initial size comes out too small.`,
    );
  if (heating.loss > Math.max(NEGLIGIBLE_LOSS, NUMERICAL_SHARE * stellarLoss.median))
    flag(
      "numericalLoss",
      `The trials' own noise may cost ${percent(heating.loss)} of the stars, beside a loss of ${percent(stellarLoss.median)}. So that loss is an upper limit.`,
    );

  const { tolerance } = settings,
    far = runs.filter(
      ({ miss }) => miss.distance > 2 * tolerance.distance || miss.speed > 2 * tolerance.speed,
    );
  if (far.length > 0)
    flag(
      "notLanded",
      `${far.length} of the ${runs.length} full runs end more than ${2 * tolerance.distance} kpc or ${2 * tolerance.speed} km/s from where they were aimed, so their tails are not quite today's; see the table of runs. The bands do not rest on them.`,
    );
  if (runs.length === 0) return [...flags, ...withoutFullRuns(posterior, debris)];
  const found = disagreements(posterior, runs);
  if (found.length > 0)
    flag(
      "trialsDisagree",
      `The full runs disagree with the trials that they repeat: ${found.join("; ")}. Either the full runs need more particles, or this dwarf is too large or heavy for the trials' linear tides, and the bands are too narrow.`,
    );
  return flags;
}

// What `fitStars` gives.

import type { ColumnTable } from "arquero";
import type { Band } from "../../base/numerics/quantiles.js";
import type { Flag } from "../../base/warnings.js";
import type { ObservationChoices } from "../../files/observations/choices.js";
import type { FactorOptions } from "../../measure/j-factor.js";
import type { Model } from "../../physics/models/model.js";
import type { Portion } from "../../physics/portions/portion.js";

/**
 * One reason to doubt a result of `fitStars`. Each is also printed as a warning.
 *
 * - `foreground`: the dispersion is above 30 km/s, so the fit may have taken the Milky Way's stars for the galaxy.
 * - `upperLimit`: the dispersion cannot be told from zero. Masses, densities and J are 95% upper limits, with a median of NaN.
 * - `fewStars`: with under 100 members, the slope has no median. With under 10, nor have masses, densities and J, and `low` and `high` are 95% limits.
 * - `selectedStars`: the light was taken from positions that do not look like a fair sample.
 * - `tides`: the stars show a sign of tides, or of rotation, which a sphere in equilibrium lacks.
 * - `flattened`: the stars are flatter than b/a = 0.6, though the model is round.
 * - `onePopulation`: the stars give no clear sign of two populations.
 * - `poorFit`: the density, or the members' binned dispersion, has a χ² whose chance is below 0.1%.
 * - `onBound`: the posterior presses on a bound that nature does not set.
 * - `notConverged`: a parameter has R̂ above 1.05, or under 400 effective samples.
 * - `noPortion`: the result has no `model` and `portions`. Its other values hold.
 * - `stellarMass`: that mass would need P above 1, so the largest possible mass is used.
 */
export type FitStarsFlag = Flag<
  | "foreground"
  | "upperLimit"
  | "fewStars"
  | "selectedStars"
  | "tides"
  | "flattened"
  | "onePopulation"
  | "poorFit"
  | "onBound"
  | "notConverged"
  | "noPortion"
  | "stellarMass"
>;

/** For the profiles and factors of a result of `fitStars`. */
export interface IntervalOptions {
  /** The share of the posterior between the low and the high value, from 0.5 to 0.99. Default 0.683. */
  level?: number;
}

/** The result of `fitStars`. */
export interface FitStarsResult {
  /**
   * The table `radius enclosedMass median low high`, in kpc and M☉: the total mass within each radius in the best sample,
   * and its median and interval in the posterior. Default: 40 radii over those of the members.
   */
  readonly massProfile: (options?: IntervalOptions & { radii?: ArrayLike<number> }) => ColumnTable;
  /** The table `radius density densityLow densityHigh slope slopeLow slopeHigh`: medians and intervals of the total ρ in M☉/kpc³, and of d ln ρ / d ln r. */
  readonly densityProfile: (options?: IntervalOptions & { radii?: ArrayLike<number> }) => ColumnTable;
  /** The table `population radius anisotropy anisotropyLow anisotropyHigh`, of β = 1 − σ_t²/σ_r². */
  readonly anisotropyProfile: (options?: IntervalOptions & { radii?: ArrayLike<number> }) => ColumnTable;
  /** ∫∫ ρ² dl dΩ, in GeV² cm⁻⁵. Its interval leaves out the error of the distance. */
  readonly jFactor: (options?: FactorOptions & IntervalOptions) => Band;
  /** ∫∫ ρ dl dΩ, in GeV cm⁻². */
  readonly dFactor: (options?: FactorOptions & IntervalOptions) => Band;
  /**
   * A core is a slope shallower than −0.5 at `radius`, in kpc, which is half the half-light radius. The Bayes factor says
   * how many times likelier the data are with a core than without. It stops where the odds are 400 to 1, and is NaN if `fixed` or `bounds` leave only one case.
   * Where the slope has no median, the probability and the Bayes factor are both NaN.
   */
  readonly core: { readonly probability: number; readonly bayesFactor: number; readonly radius: number };
  /**
   * The table `radius velocity probability`, with a row for each of the catalogue's, in its order, and NaN for a star that
   * was left out. `velocity` is about the fitted mean, in km/s. With two populations, `metalRich` is the probability of that one.
   */
  readonly membership: ColumnTable;
  /** The members' binned dispersion, as `dispersionFromStars` gives it, but with each star weighted by its probability. It is not what was fitted. */
  readonly dispersion: ColumnTable;
  /** The profile that was given, as `observedDensity` read it. Missing if the light was taken from the positions. */
  readonly density: ColumnTable | undefined;
  /** The table `data radius model low high`: the median curves of "density" and "dispersion", and their 68% bands. */
  readonly curves: ColumnTable;
  /** A halo from the posterior, ready to simulate. If it is missing, the flag `noPortion` says why. */
  readonly model: Model | undefined;
  /** Of `model`: "stars", or else "metalRich" and "metalPoor". Their anisotropy is constant, or Osipkov–Merritt. */
  readonly portions: Readonly<Record<string, Portion>> | undefined;
  /** The best sample's value of each row of `parameters`. The data leave many of them loose, so quote the medians. */
  readonly best: Readonly<Record<string, number>>;
  /**
   * As in `fit`. The derived rows are the members' `dispersion` in km/s and `halfLightRadius` in kpc, the total
   * `massWithinHalfLightRadius` in M☉ and the `slopeAtHalfLightRadius`. Each of two populations adds its own
   * `dispersion`, `halfLightRadius`, `share` of the members and `metallicity`, as in "metalRich.dispersion".
   */
  readonly parameters: ColumnTable;
  /** A row for each sample: `chain`, and the free and derived parameters. */
  readonly posterior: ColumnTable;
  /** What the fit took for granted, as sentences. The errors do not allow for these being wrong. */
  readonly assumptions: readonly string[];
  /** Whether the chains have converged. */
  readonly converged: boolean;
  /** Each reason to doubt the fit. Read them. */
  readonly flags: readonly FitStarsFlag[];
  /** The columns, units and cuts with which each table was read. */
  readonly choices: { readonly stars: ObservationChoices; readonly density?: ObservationChoices };
  /** Of the likelihood. */
  readonly evaluations: number;
  /** The findings, the flags and how the data were read, as lines of text. */
  readonly summary: string;
  /**
   * For the axes of charts, by name.
   * @internal
   */
  readonly labels: Readonly<Record<string, string>>;
  /**
   * The given profile less its background, or else the members' counts: `radius surfaceDensity surfaceDensityError`.
   * @internal
   */
  readonly light: ColumnTable;
}

export const isFitStarsResult = (value: unknown): value is FitStarsResult =>
  typeof (value as Partial<FitStarsResult> | null)?.jFactor === "function" &&
  "membership" in (value as object);

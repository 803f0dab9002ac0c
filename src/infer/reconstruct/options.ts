// What users may say to `reconstruct`.

import { probit } from "simple-statistics";
import type * as z from "zod";
import { norm } from "../../base/numerics/vectors.js";
import {
  between,
  type Checked,
  checkedLater,
  checkOptions,
  checkValue,
  flag,
  isNumberList,
  positive,
  roundTo,
  valueWhere,
  wholeNumber,
} from "../../base/options.js";
import type { JobOptions } from "../../base/progress.js";
import { isMapping } from "../../base/records.js";
import { fromTimeAsLookback } from "../../base/released-forms.js";
import { type Observations, observedDensity, observedDispersion } from "../../files/observations/profiles.js";
import { Dwarf, dwarf as dwarfNamed } from "../../physics/dwarfs/dwarf.js";
import { fileNameOf } from "../../physics/dwarfs/names.js";
import { MAX_PARTICLES } from "../../physics/gravity/settings.js";
import type { Tolerance } from "../../physics/potentials/points.js";
import { warnOfEarlierPassage } from "../../physics/potentials/earlier-passage.js";
import { POTENTIAL, type Potential } from "../../physics/potentials/potential.js";
import { isCompanion } from "../../physics/potentials/terms.js";
import { milkyWayWithLmc } from "../../physics/sky/lmc.js";
import { USUAL_TOLERANCE } from "../../physics/sky/rewind.js";
import { checkSlurmOptions, type SlurmOptions } from "../../simulate/executor/slurm-script.js";
import { checkTolerance } from "../../simulate/landing/land.js";
import { CIRCUMSTANCE_RULES, SEED } from "../../simulate/runs/options.js";
import { hasDarkHalo, isLmc } from "../../simulate/trials/hosts.js";
import { OBSERVATION_RULES } from "../fit/compare.js";
import { type FitStarsResult, isFitStarsResult } from "../jeans/result.js";
import { type Data, observedData, type ObservedTails } from "./data.js";
import { checkErrorBars } from "./error-bars.js";
import { checkPriors, type Priors, type PriorsOptions, USUAL_PRIORS } from "./priors.js";

/** A mass that is held at one value, flat in its logarithm over [min, max], or log-normal with a `scatter` in dex. */
export type MassPrior = number | readonly number[] | { readonly median: number; readonly scatter: number };

export interface ReconstructOptions extends Observations, JobOptions {
  /** From `dwarf`, or its name. Its size stands in for a missing `density`, and its dispersion, or the limit on that, for a missing `dispersion`. */
  dwarf: Dwarf | string;
  /** A result of `fitStars`. Its members' dispersion profile, and any `density` that it was given, are then the data. Default: none. */
  stars?: FitStarsResult;
  /** What has been measured of the tails, and where. Default: nothing. */
  tails?: ObservedTails;
  /** Within which the size and the dispersion were measured, in degrees. Default: three half-light radii, or less if `density` ends sooner. */
  aperture?: number;
  /** Changes to the priors, or `false` for none. Default: all are used. */
  priors?: PriorsOptions | boolean;
  /** A host that you give is held fixed, unless you also give `hostMass` or `lmcMass`. Default `milkyWayWithLmc()`. */
  host?: Potential;
  /** The factor on the mass of the host's dark halo. Default `{ median: 1, scatter: 0.1 }`, or 1 for your own `host`. */
  hostMass?: MassPrior;
  /** Of the LMC, in M☉. Default `{ median: 1.5e11, scatter: 0.1 }`; your own `host` keeps the LMC that it has, or none. */
  lmcMass?: MassPrior;
  /** When the dwarf fell in, in Gyr before today: one value, or [min, max] for a flat range. Default [6, 11]. */
  lookbackTime?: number | readonly number[];
  /**
   * The older name of `lookbackTime`.
   * @deprecated Write `lookbackTime`.
   */
  time?: number;
  /** Whether the host drags on the dwarf. The drag grows with the mass, so light dwarfs feel next to none. Default true. */
  friction?: boolean;
  /** The initial halo's V_max in km/s: one value, or [min, max] for a range that is flat in the logarithm. Default: the prior `stellarMass`, which this replaces. */
  maxCircularSpeed?: number | readonly number[];
  /** The initial halo's a in kpc: one value, or [min, max] for a range that is flat in the logarithm. Default: the prior `concentration`, which this replaces. */
  scaleRadius?: number | readonly number[];
  /**
   * r_c in ρ ∝ 1 / [(r + r_c)(r + a)²], in kpc: one value, or [min, max] for a flat range. 0 is a cusp.
   * Default: even odds of a cusp and of a core, which is from an eighth of a to the whole of it.
   */
  coreRadius?: number | readonly number[];
  /** [min, max] of the initial stellar mass in M☉, which is flat in its logarithm between them. Default [1, 1e12]. */
  initialStellarMass?: readonly number[];
  /**
   * How many quick trials to make, from 16 to 20,000. Raising it later adds to the folder's trials.
   * Default: until they are worth 100 of equal weight, but at most 1200, or 32 for each of the `runs` if you give those.
   */
  trials?: number;
  /** Ends the trials once they are worth so many of equal weight, from 20 to 5000; `trials` is then the most. Default 100, unless you give `trials`. */
  effectiveRuns?: number;
  /**
   * How many draws from the posterior to repeat as full, landed runs, from 2 to 1000. Raising it later adds to the folder's runs.
   * With 0, which is far quicker for an ultra-faint dwarf, finer trials draw the tails, and no full run checks the trials. Default 3.
   */
  runs?: number;
  /** Of each full run, or of each finer trial in their place; a trial never has more. Default: a third of what `resolve` would choose, which is 100,000 for a classical dwarf. */
  particles?: number;
  /** How close each full run must land, in kpc and km/s. Default: 3% of the dwarf's distance and of the circular speed there, about the errors of its orbit. */
  tolerance?: Partial<Tolerance>;
  /** A whole number from 0 to 2³² − 1; the same seed gives the same result. Default 1. */
  seed?: number;
  /** Where the trials and runs are stored, and resumed from. Default: the dwarf's name, under runs/. */
  folder?: string;
  /** The most worker threads to use here. They never change the result. Default: one for each core. */
  threads?: number;
  /** Sends the trials and runs to Slurm with these options, and waits for them. Default: they run here. */
  slurm?: SlurmOptions;
}

export type Range = readonly [number, number];

export interface Settings extends Omit<Checked<typeof RULES>, "hostMass" | "lmcMass" | "stars"> {
  dwarf: Dwarf;
  host: Potential;
  data: Data;
  priors: Priors;
  lookbackTime: Range;
  /** Equally likely values. Each needs a host of its own, so there are few. */
  hostMass: readonly number[];
  lmcMass: readonly number[] | undefined;
  tolerance: Tolerance;
  folder: string;
  /** The names of the options that the user gave, but for the usual masses, which the command gives itself. */
  given: readonly string[];
}

const LANDING_SHARE = 0.03;
export const MOST_TRIALS: number = 20_000;
/** 0.1 dex is the error of Vasiliev, Belokurov & Erkal 2021 on the LMC's mass, and about the spread of recent masses of the Milky Way. */
export const USUAL_MASSES = {
  hostMass: { median: 1, scatter: 0.1 },
  lmcMass: { median: 1.5e11, scatter: 0.1 },
} as const;

export const range = (least: number, most: number, wanted: string): z.ZodType<Range> =>
  valueWhere<number | number[]>((value) => {
    const ends = typeof value === "number" ? [value, value] : value;
    return (
      isNumberList(ends) && ends.length === 2 && least <= ends[0] && ends[0] <= ends[1] && ends[1] <= most
    );
  }, `${wanted}, or [min, max]`).transform((value): Range =>
    typeof value === "number" ? [value, value] : [value[0], value[1]],
  );

export const RANGES = {
  lookbackTime: range(0.01, 13.8, "a time from 0.01 to 13.8 Gyr"),
  hostMass: range(0.1, 10, "a factor from 0.1 to 10 on the mass of the host's halo"),
  lmcMass: range(1e9, 5e11, "a mass from 1e9 to 5e11 M☉"),
};

const RULES = {
  dwarf: valueWhere<Dwarf | string>(
    (value) => value instanceof Dwarf || typeof value === "string",
    'a dwarf, such as dwarf("Sculptor"), or its name',
  ),
  ...OBSERVATION_RULES,
  stars: valueWhere<FitStarsResult>(isFitStarsResult, "a result of await fitStars(…)").optional(),
  tails: checkedLater<object>().optional(),
  aperture: positive("degrees").optional(),
  priors: checkedLater().optional(),
  host: POTENTIAL.optional(),
  hostMass: checkedLater().optional(),
  lmcMass: checkedLater().optional(),
  lookbackTime: RANGES.lookbackTime.default([6, 11]),
  friction: flag().default(true),
  maxCircularSpeed: range(1, 200, "a speed from 1 to 200 km/s").optional(),
  scaleRadius: range(1e-3, 100, "a radius in kpc, from 0.001 to 100").optional(),
  coreRadius: range(0, 100, "a radius in kpc, from 0 to 100").optional(),
  initialStellarMass: valueWhere<Range>(
    (value) => isNumberList(value) && value.length === 2 && value[0] > 0 && value[0] < value[1],
    "[min, max], in M☉",
  ).default([1, 1e12]),
  trials: wholeNumber(16, MOST_TRIALS).optional(),
  effectiveRuns: wholeNumber(20, 5000).optional(),
  runs: valueWhere<number>(
    (value) => value === 0 || wholeNumber(2, 1000).safeParse(value).success,
    "a whole number from 2 to 1,000, or 0",
  ).default(3),
  particles: wholeNumber(1000, MAX_PARTICLES).optional(),
  tolerance: checkedLater<object>().optional(),
  seed: SEED,
  slurm: checkedLater<SlurmOptions>().optional(),
  ...CIRCUMSTANCE_RULES,
};

/** `count` equally likely values, which have the prior's mean and, for a log-normal, its scatter. */
function levelsOf(name: "hostMass" | "lmcMass", given: unknown, count: number): number[] {
  const middles = Array.from({ length: count }, (_, k) => (k + 0.5) / count),
    checked = (value: unknown): Range => checkValue(`reconstruct: ${name}`, RANGES[name], value);
  if (!isMapping(given)) {
    const [min, max] = checked(given);
    return min === max ? [min] : middles.map((share) => roundTo(min * (max / min) ** share, 4));
  }
  const rules = { median: positive(), scatter: between(0.001, 0.5) },
    { median, scatter } = checkOptions(`reconstruct: ${name}`, rules, given);
  const deviates = middles.map((share) => probit(share)),
    spread = Math.hypot(...deviates) / Math.sqrt(count);
  return deviates.map((deviate) => checked(roundTo(median * 10 ** ((scatter * deviate) / spread), 4))[0]);
}

function checkHost(
  given: Omit<Checked<typeof RULES>, "stars">,
  dwarf: Dwarf,
): Pick<Settings, "host" | "hostMass" | "lmcMass"> {
  const host = given.host ?? milkyWayWithLmc({ sun: dwarf.sun }),
    usual = given.host ? { hostMass: 1, lmcMass: undefined } : USUAL_MASSES;
  host.field.checkSpan("reconstruct", [-given.lookbackTime[1]], "Keep lookbackTime within host.span.");
  warnOfEarlierPassage("reconstruct", host, given.lookbackTime[1]);
  if (given.hostMass !== undefined && !hasDarkHalo(host.terms))
    throw new RangeError(
      "reconstruct: hostMass scales an NFW or a logarithmic halo, and this host has neither. Leave hostMass out.",
    );
  const lmcMass = given.lmcMass ?? usual.lmcMass;
  if (lmcMass !== undefined && host.terms.some((term) => isCompanion(term) && !isLmc(term)))
    throw new RangeError(
      "reconstruct: lmcMass would add an LMC beside this host's own companion. Leave lmcMass out.",
    );
  return {
    host,
    hostMass: levelsOf("hostMass", given.hostMass ?? usual.hostMass, 5),
    lmcMass: lmcMass === undefined ? undefined : levelsOf("lmcMass", lmcMass, 3),
  };
}

function profilesOf({ dispersion, density, flags }: FitStarsResult, given: Observations): Observations {
  if (given.dispersion || (given.density && density))
    throw new TypeError(
      `reconstruct: stars has its own ${given.dispersion ? "dispersion" : "density"}. Leave one of the two out.`,
    );
  const limit = flags.find(({ code }) => code === "upperLimit");
  if (limit)
    throw new RangeError(
      `reconstruct: stars has no dispersion profile. ${limit.message} Leave stars out, and give dwarf that dispersionUpperLimit.`,
    );
  return { dispersion, density: density ?? given.density };
}

export function checkReconstructOptions(options: ReconstructOptions): Settings {
  const asked = fromTimeAsLookback("reconstruct", between(0.01, 13.8), options);
  const { stars, ...checked } = checkOptions("reconstruct", RULES, asked),
    given = stars ? { ...checked, ...profilesOf(stars, checked) } : checked;
  const dwarf = typeof given.dwarf === "string" ? dwarfNamed(given.dwarf) : given.dwarf;
  const distance = norm(dwarf.today.position);
  const profiles = {
    density: given.density && observedDensity(given.density),
    dispersion: given.dispersion && observedDispersion(given.dispersion),
  };
  checkErrorBars({ dwarf, ...profiles });
  const data = observedData(dwarf, { ...given, ...profiles });
  // Stars that outweigh the mass which their dispersion allows today fit in no run, and are refused here at once.
  if (!given.dispersion && dwarf.dispersion) dwarf.suggest({ scaleRadius: 3 * dwarf.halfLightRadius });
  if (given.initialStellarMass[1] < dwarf.stellarMass - 4 * dwarf.stellarMassError)
    throw new RangeError(
      `reconstruct: initialStellarMass ends below the ${dwarf.stellarMass.toExponential(1)} M☉ that ${dwarf.name} has today. Raise it, in M☉.`,
    );
  const hosts = checkHost(given, dwarf);
  const near = (scale: number, least: number): number =>
    Math.max(least, Number((LANDING_SHARE * scale).toFixed(1)) || 0);
  const usual = {
    distance: near(distance, USUAL_TOLERANCE.distance),
    speed: near(hosts.host.circularSpeed(distance), USUAL_TOLERANCE.speed),
  };
  const priors = checkPriors("reconstruct", given.priors, {
    ...USUAL_PRIORS,
    ...(given.maxCircularSpeed && { stellarMass: false }),
    ...(given.scaleRadius && { concentration: false }),
  });
  return {
    ...{ ...given, ...profiles, ...hosts, dwarf, data },
    priors: dwarf.metallicity === undefined ? { ...priors, metallicity: false } : priors,
    tolerance: checkTolerance("reconstruct", given.tolerance, usual),
    folder: given.folder ?? `runs/${fileNameOf(dwarf.name)}`,
    slurm: given.slurm && checkSlurmOptions("reconstruct: slurm", given.slurm),
    given: Object.entries(asked as object).flatMap(([name, value]) =>
      value === undefined || Object.values<unknown>(USUAL_MASSES).includes(value) ? [] : name,
    ),
  };
}

// The posterior of a pool of trials under some assumptions. Changing them only reweights the progenitors.

import type { ColumnTable } from "arquero";
import { sum } from "../../base/numerics/grids.js";
import { type Band, sampleBand } from "../../base/numerics/quantiles.js";
import { between, checkedLater, checkOptions } from "../../base/options.js";
import { effectiveCount, fromLogWeights, resample } from "../search/importance.js";
import { bandTable, type Posterior } from "./bands.js";
import { type Range, RANGES, type Settings } from "./options.js";
import type { Pool, PooledTrial } from "./pool.js";
import { checkPriors, type Priors, type PriorsOptions } from "./priors.js";
import { logPosterior, type Progenitor, type WeighedProgenitor } from "./progenitors.js";

/** With fewer, the ends of a 68% band move by over a third of its half-width from seed to seed. */
export const FEWEST_RUNS: number = 20;
/** So many progenitors of equal weight stand for the posterior. */
const SAMPLES = 1500;
export const INITIAL = [
  "stellarMass",
  "halfLightRadius",
  "index",
  "haloMass",
  "scaleRadius",
  "maxCircularSpeed",
] as const;

/** Changes to what a reconstruction assumed. What is left out stays as it was. */
export interface ReweightOptions {
  /** [min, max] of the infall, in Gyr before today, within the range that was sampled. */
  lookbackTime?: readonly number[];
  /** [min, max] of the factor on the mass of the host's halo. */
  hostMass?: readonly number[];
  /** [min, max] of the LMC's mass, in M☉. */
  lmcMass?: readonly number[];
  /** The prior probability of a core, from 0 for only cusps to 1 for only cores. Default 0.5. */
  coreProbability?: number;
  /** As in `reconstruct`. */
  priors?: PriorsOptions | boolean;
}

/** A range of one value was held fixed. */
export interface Assumptions {
  readonly lookbackTime: Range;
  readonly hostMass: Range;
  readonly lmcMass?: Range;
  /** Missing if `coreRadius` was given. */
  readonly coreProbability?: number;
  readonly priors: Priors;
}

/** The options under which trials were drawn. */
export type Sampled = Pick<Settings, "lookbackTime" | "hostMass" | "lmcMass" | "coreRadius" | "priors"> & {
  readonly dwarf: Pick<Settings["dwarf"], "metallicity" | "metallicityError">;
};

export type WeighedTrial<Each> = Pick<
  PooledTrial,
  "lookbackTime" | "hostMass" | "lmcMass" | "core" | "logWeight"
> & { readonly progenitors: readonly Each[] };

/** What reweighting needs of a pool. The atlas keeps no more than this. */
export interface Ensemble<Each extends WeighedProgenitor> {
  readonly settings: Sampled;
  readonly grid: { readonly times: readonly number[] };
  readonly trials: readonly WeighedTrial<Each>[];
  /** The bound share of its stars at one of the times. */
  starsKept(progenitor: Each, step: number): number;
}

/** Each of the few masses that were tried stands for those nearer to it than to the next, in the logarithm. */
function cellsAround(levels: readonly number[]): number[] {
  if (levels.length === 1) return [levels[0], levels[0]];
  const inner = levels.slice(1).map((level, k) => Math.sqrt(level * levels[k]));
  return [levels[0] ** 2 / inner[0], ...inner, levels[levels.length - 1] ** 2 / inner[inner.length - 1]];
}

export function assumptionsIn({ lookbackTime, hostMass, lmcMass, coreRadius, priors }: Sampled): Assumptions {
  const span = (levels: readonly number[]): Range => [
    cellsAround(levels)[0],
    cellsAround(levels)[levels.length],
  ];
  return {
    lookbackTime,
    hostMass: span(hostMass),
    lmcMass: lmcMass && span(lmcMass),
    coreProbability: coreRadius ? undefined : 0.5,
    priors,
  };
}

export function checkReweightOptions(settings: Sampled, options: unknown): Assumptions {
  const usual = assumptionsIn(settings);
  const rules = {
    lookbackTime: RANGES.lookbackTime.default(usual.lookbackTime),
    hostMass: RANGES.hostMass.default(usual.hostMass),
    lmcMass: RANGES.lmcMass.optional(),
    coreProbability: between(0, 1).optional(),
    priors: checkedLater().optional(),
  };
  const given = checkOptions("reweight", rules, options),
    priors = checkPriors("reweight", given.priors, usual.priors);
  const refuse = (name: string): never => {
    throw new RangeError(
      `reweight: the trials do not vary ${name}, so it cannot be changed now. Call reconstruct with another folder.`,
    );
  };
  if (given.lmcMass && !usual.lmcMass) refuse("lmcMass");
  if (given.coreProbability !== undefined && usual.coreProbability === undefined) refuse("the core");
  if (priors.metallicity && settings.dwarf.metallicity === undefined)
    refuse("the metallicity, which is not known");
  const [first, last] = usual.lookbackTime;
  if (given.lookbackTime[0] < first - 1e-9 || given.lookbackTime[1] > last + 1e-9)
    throw new RangeError(
      `reweight: the trials fell in ${first} to ${last} Gyr ago. Keep lookbackTime within that, or call reconstruct with another folder.`,
    );
  return {
    ...given,
    lmcMass: given.lmcMass ?? usual.lmcMass,
    coreProbability: given.coreProbability ?? usual.coreProbability,
    priors,
  };
}

/** The part of a level's cell that lies in `range`. A range of one value picks its cell. */
function overlap(
  levels: readonly number[] | undefined,
  level: number | undefined,
  range: Range | undefined,
): number {
  if (!levels || !range) return 1;
  const [from, to] = cellsAround(levels).slice(levels.indexOf(level as number));
  if (from === to || range[0] === range[1]) return Number(range[0] <= to && range[1] >= from);
  return Math.max(0, Math.log(Math.min(to, range[1]) / Math.max(from, range[0])) / Math.log(to / from));
}

export class EnsemblePosterior<
  Each extends WeighedProgenitor,
  Of extends Ensemble<Each>,
> implements Posterior {
  readonly stellarLoss: Band;
  readonly totalLoss: Band;
  readonly initial: Posterior["initial"];
  readonly pericentre: Band;
  readonly core: Posterior["core"];
  readonly effectiveRuns: number;
  readonly isThin: boolean;
  /** Of equal weight, and in the order of the trials. */
  readonly samples: readonly Each[];
  /** Of each trial. */
  readonly weights: Float64Array;
  private table: ColumnTable | undefined;

  constructor(
    readonly pool: Of,
    { lookbackTime, hostMass, lmcMass, coreProbability, priors }: Assumptions,
  ) {
    const { settings, grid, trials } = pool,
      metallicityError = settings.dwarf.metallicityError ?? 0;
    const allowed = (trial: WeighedTrial<Each>): number =>
      Number(trial.lookbackTime >= lookbackTime[0] - 1e-9 && trial.lookbackTime <= lookbackTime[1] + 1e-9) *
      overlap(settings.hostMass, trial.hostMass, hostMass) *
      overlap(settings.lmcMass, trial.lmcMass, lmcMass);
    const all = trials.flatMap(({ progenitors }) => progenitors),
      logs = new Float64Array(all.length),
      owners = new Int32Array(all.length);
    let row = 0;
    for (const [k, trial] of trials.entries()) {
      const log = trial.logWeight + Math.log(allowed(trial));
      for (const each of trial.progenitors)
        [logs[row], owners[row++]] = [log + logPosterior(each, priors, metallicityError), k];
    }
    const even = fromLogWeights(logs),
      isCored = (at: number): boolean => trials[owners[at]].core > 0;
    const [ofCusps, ofCores] = [false, true].map((kind) => sum(even.filter((_, at) => isCored(at) === kind)));
    const odds = coreProbability ?? 0.5,
      weights = fromLogWeights(logs.map((log, at) => log + Math.log(isCored(at) ? odds : 1 - odds)));
    const bayesFactor = coreProbability === undefined ? NaN : ofCores / ofCusps;
    this.weights = new Float64Array(trials.length);
    for (const [at, weight] of weights.entries()) this.weights[owners[at]] += weight;
    this.effectiveRuns = effectiveCount(this.weights);
    const probability = sum(this.weights.filter((_, k) => trials[k].core > 0));
    this.core = {
      probability: Number.isNaN(bayesFactor) || !this.effectiveRuns ? NaN : Math.min(1, probability),
      bayesFactor,
    };
    this.isThin = this.effectiveRuns < FEWEST_RUNS;
    this.samples = resample(weights, SAMPLES).map((at) => all[at]);

    this.stellarLoss = this.band((each) => 1 - pool.starsKept(each, grid.times.length - 1));
    this.totalLoss = this.band(({ trial }) => 1 - trial.summary.totalKept[grid.times.length - 1]);
    this.pericentre = this.band(({ trial }) => trial.summary.pericentre);
    this.initial = Object.fromEntries(
      INITIAL.map((name) => [name, this.band((each) => each[name])]),
    ) as Posterior["initial"];
  }

  get history(): ColumnTable {
    const { pool } = this,
      kept = ({ trial }: Each, step: number): number => trial.summary.totalKept[step];
    return (this.table ??= bandTable(["time", "Gyr", pool.grid.times], {
      stellarMass: ["Msun", (step) => this.band((each) => each.stellarMass * pool.starsKept(each, step))],
      stellarFraction: ["", (step) => this.band((each) => pool.starsKept(each, step))],
      boundMass: ["Msun", (step) => this.band((each) => each.haloMass * kept(each, step))],
      boundFraction: ["", (step) => this.band((each) => kept(each, step))],
    }));
  }

  /** Few trials cover less than the whole posterior, so their band is widened. */
  band(value: (progenitor: Each) => number): Band {
    // A slider waits for this, and a typed array's own `from` and `filter` are several times slower.
    const values = this.samples.map((each) => value(each)).filter((each) => !Number.isNaN(each));
    return sampleBand(values, this.effectiveRuns);
  }
}

export class PooledPosterior extends EnsemblePosterior<Progenitor, Pool> {}

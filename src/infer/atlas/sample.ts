// A few hundred of a pool's progenitors, weighed so that they stand for all of them under any of the explorer's priors.

import { sum } from "../../base/numerics/grids.js";
import { mapValues, pick } from "../../base/records.js";
import { fromDepletion, toDepletion } from "../../simulate/trials/summary.js";
import type { Pool } from "../reconstruct/pool.js";
import { type Ensemble, INITIAL, type Sampled } from "../reconstruct/posterior.js";
import { PRIOR_NAMES, type PriorName, type Priors, WIDENING } from "../reconstruct/priors.js";
import { logPosterior, type Progenitor, type WeighedProgenitor } from "../reconstruct/progenitors.js";
import { fromLogWeights, resample } from "../search/importance.js";
import { type PackedRows, packRows, unpackRows } from "./packing.js";

const DRAWS = 1000;
/** Of logarithms: the progenitors' figures, and the depletion at each time. */
const [FINE, COARSE] = [0.005, 0.02];

export interface StoredSample {
  readonly settings: Sampled;
  readonly times: readonly number[];
  /** `lookbackTime`, `hostMass`, `lmcMass`, `core` and `pericentre` of each trial, and how many of the progenitors are its own. */
  readonly trials: readonly (readonly number[])[];
  readonly totalDepletion: PackedRows;
  readonly stellarDepletion: PackedRows;
  /** A row for each of: ln of the weight, ln of the `INITIAL` figures, and the offsets from the priors. */
  readonly progenitors: PackedRows;
}

export interface SampledProgenitor extends WeighedProgenitor {
  readonly starsKept: readonly number[];
}

const scaled = (priors: Priors, names: readonly PriorName[], factor: number): Priors =>
  mapValues(priors, (prior, name) =>
    prior && names.includes(name as PriorName) ? { ...prior, scatter: factor * prior.scatter } : prior,
  ) as Priors;

/** Each progenitor's chance in a mixture of the posterior, those of cusps and cores alone, and those at the sliders' ends. */
function chancesIn({ trials, settings: { priors, dwarf } }: Pool): Float64Array {
  const under = (changed: Priors, isAllowed: (core: number) => boolean = () => true): Float64Array =>
    fromLogWeights(
      trials.flatMap(({ progenitors, logWeight, core }) =>
        progenitors.map(
          (each) =>
            logWeight +
            Math.log(Number(isAllowed(core))) +
            logPosterior(each, changed, dwarf.metallicityError ?? 0),
        ),
      ),
    );
  const usual = under(priors);
  const others = [
    ...PRIOR_NAMES.flatMap((name) => [WIDENING, 1 / WIDENING].map((by) => under(scaled(priors, [name], by)))),
    under(scaled(priors, PRIOR_NAMES, WIDENING)),
    under(priors, (core) => core > 0),
    under(priors, (core) => core === 0),
  ];
  const chances = usual.map(
      (chance, at) => chance / 3 + sum(others.map((other) => other[at])) / others.length,
    ),
    whole = sum(chances);
  return chances.map((chance) => chance / whole);
}

export function sampleOf(pool: Pool): StoredSample {
  const { settings, grid } = pool,
    all = pool.trials.flatMap(({ progenitors }) => progenitors),
    chances = chancesIn(pool);
  // One that is drawn twice is kept once, with twice the weight.
  const shares = new Map<Progenitor, number>();
  for (const at of resample(chances, DRAWS))
    shares.set(all[at], (shares.get(all[at]) ?? 0) + 1 / chances[at]);
  const kept = pool.trials
      .map((trial) => ({ trial, own: trial.progenitors.filter((each) => shares.has(each)) }))
      .filter(({ own }) => own.length > 0),
    progenitors = [...shares.keys()];
  const logDepletion = (share: number): number => Math.log(toDepletion(share));
  const figures = [
    kept.flatMap(({ trial, own }) =>
      own.map((each) => trial.logWeight + each.logWeight + Math.log(shares.get(each) as number)),
    ),
    ...INITIAL.map((name) => progenitors.map((each) => Math.log(each[name]))),
    ...PRIOR_NAMES.map((name) => progenitors.map(({ offsets }) => offsets[name] || 0)),
  ];
  return {
    settings: {
      ...pick(settings, "lookbackTime", "hostMass", "lmcMass", "coreRadius", "priors"),
      dwarf: pick(settings.dwarf, "metallicity", "metallicityError"),
    },
    times: grid.times,
    trials: kept.map(({ trial: { lookbackTime, hostMass, lmcMass = NaN, core, summary }, own }) => [
      ...[lookbackTime, hostMass, lmcMass, core, summary.pericentre, own.length],
    ]),
    totalDepletion: packRows(
      kept.map(({ trial }) => trial.summary.totalKept.map(logDepletion)),
      FINE,
    ),
    stellarDepletion: packRows(
      progenitors.map((each) => grid.times.map((_, step) => logDepletion(pool.starsKept(each, step)))),
      COARSE,
    ),
    progenitors: packRows(figures, FINE),
  };
}

export function ensembleIn(sample: StoredSample): Ensemble<SampledProgenitor> {
  const [totalKept, starsKept] = [sample.totalDepletion, sample.stellarDepletion].map((packed) =>
      unpackRows(packed).map((row) => row.map((log) => fromDepletion(Math.exp(log)))),
    ),
    [logWeights, ...figures] = unpackRows(sample.progenitors);
  let next = 0;
  const trials = sample.trials.map(([lookbackTime, hostMass, lmcMass, core, pericentre, count], k) => {
    const trial = { summary: { pericentre, totalKept: totalKept[k] } };
    const progenitors = Array.from({ length: count }, () => next++).map((at) => ({
      ...Object.fromEntries(INITIAL.map((name, row) => [name, Math.exp(figures[row][at])])),
      ...{ trial, logWeight: logWeights[at], starsKept: starsKept[at] },
      offsets: Object.fromEntries(PRIOR_NAMES.map((name, row) => [name, figures[INITIAL.length + row][at]])),
    })) as unknown as SampledProgenitor[];
    return { lookbackTime, hostMass, lmcMass, core, logWeight: 0, progenitors };
  });
  return {
    ...{ trials, settings: sample.settings, grid: { times: sample.times } },
    starsKept: (each, step) => each.starsKept[step],
  };
}

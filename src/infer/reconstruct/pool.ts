// All the trials so far, weighed against the rounds that drew them, and where the next round should aim.

import { dotProduct, extent, sum } from "../../base/numerics/grids.js";
import { seededRandom, seedStream } from "../../base/numerics/random.js";
import type { Trial, TrialSettings, TrialSummary } from "../../simulate/trials/summary.js";
import {
  densityOverPrior,
  type Draw,
  drawFrom,
  effectiveCount,
  fitProposal,
  fromLogWeights,
  tempered,
} from "../search/importance.js";
import { clamp } from "../search/unknowns.js";
import { type Aim, firstAims, trialFor } from "./design.js";
import type { Settings } from "./options.js";
import {
  type FinishedTrial,
  logPosterior,
  predicted,
  type Progenitor,
  progenitorsIn,
  starsKept,
} from "./progenitors.js";

/** Cusps and cores each get at least this share of a round, so that the evidence for either is known. */
const LEAST_SHARE = 0.25;
/** If fewer trials of a kind leave any remnant, there is nothing to fit, and its halos are made denser by this step in ln(V_max / r_max). */
const [FEWEST_SURVIVORS, DENSER] = [4, 0.5];

export interface DrawnTrial extends Trial {
  /** Which of the round's aims drew it. */
  readonly kind: number;
  readonly draw: Draw;
}

/** It is plain data. */
export interface Round {
  readonly aims: readonly Aim[];
  readonly trials: readonly DrawnTrial[];
}

export interface PooledTrial extends DrawnTrial, FinishedTrial {
  readonly progenitors: readonly Progenitor[];
  /** ln of the sum over its progenitors, with the priors of the options. */
  readonly logEvidence: number;
  /** ln of the prior over the density from which all the trials were drawn. */
  logWeight: number;
}

/** Its trials depend on nothing but the summaries and the options. */
export class Pool {
  readonly trials: PooledTrial[] = [];
  private readonly rounds: Round[] = [];

  constructor(
    readonly settings: Settings,
    readonly grid: TrialSettings,
  ) {}

  /** There may be fewer summaries than the round has trials. */
  add(round: Round, summaries: readonly TrialSummary[]): void {
    const { settings, grid, rounds, trials } = this,
      { priors, dwarf } = settings;
    rounds.push({ ...round, trials: round.trials.slice(0, summaries.length) });
    for (const [k, summary] of summaries.entries()) {
      const trial = { ...round.trials[k], summary } as PooledTrial,
        progenitors = progenitorsIn(trial, grid, settings, round.aims[trial.kind].cores[0]);
      const logs = progenitors.map((each) => logPosterior(each, priors, dwarf.metallicityError ?? 0)),
        [, best] = extent(logs);
      trials.push(
        Object.assign(trial, {
          progenitors,
          logEvidence: best + Math.log(sum(logs.map((log) => Math.exp(log - best)))),
        }),
      );
    }
    for (const trial of trials) {
      const drawn = rounds.map(
        ({ aims, trials: own }) =>
          own.length * aims[trial.kind].share * densityOverPrior(aims[trial.kind], trial.draw),
      );
      trial.logWeight = -Math.log(sum(drawn));
    }
  }

  starsKept(progenitor: Progenitor, step: number): number {
    return starsKept(progenitor, this.grid, step);
  }

  /** Of each trial. They add up to 1, unless none fits. */
  get weights(): Float64Array {
    return fromLogWeights(this.trials.map(({ logWeight, logEvidence }) => logWeight + logEvidence));
  }

  get effectiveRuns(): number {
    return effectiveCount(this.weights);
  }

  nextRound(count: number): Round {
    const { settings, rounds } = this,
      seeds = seedStream(settings.seed);
    for (let k = 0; k < rounds.length; k++) seeds();
    const random = seededRandom(seeds()),
      aims = rounds.length > 0 ? this.nextAims(rounds[rounds.length - 1].aims) : firstAims(settings);
    const trials = Array.from({ length: count }, (_, k) => {
      // The kinds take turns, so that any part of a round has their shares.
      const kind = Math.floor((k + 1) * aims[0].share) > Math.floor(k * aims[0].share) ? 0 : 1,
        draw = drawFrom(aims[kind], random);
      return { ...trialFor(settings, aims[kind], draw, Math.floor(random() * 2 ** 31)), kind, draw };
    });
    return { aims, trials };
  }

  private nextAims(last: readonly Aim[]): Aim[] {
    const { grid, settings, weights: all } = this;
    const ofFirst = clamp(
      sum(this.trials.map(({ kind }, k) => (kind === 0 ? all[k] : 0))),
      LEAST_SHARE,
      1 - LEAST_SHARE,
    );
    return last.map((aim, kind) => {
      const share = last.length === 1 ? 1 : [ofFirst, 1 - ofFirst][kind],
        trials = this.trials.filter((trial) => trial.kind === kind && trial.logEvidence > -Infinity);
      if (trials.length < FEWEST_SURVIVORS) return { ...aim, share, intercept: aim.intercept + DENSER };
      const weights = tempered(trials.map(({ logWeight, logEvidence }) => logWeight + logEvidence));
      const typical = (value: (progenitor: Progenitor) => number): number => {
        const means = trials.map(({ progenitors }) => {
          const logs = progenitors.map((each) =>
            logPosterior(each, settings.priors, settings.dwarf.metallicityError ?? 0),
          );
          return dotProduct(
            fromLogWeights(logs),
            progenitors.map((each) => Math.log(value(each))),
          );
        });
        return Math.exp(dotProduct(weights, means));
      };
      return {
        ...fitProposal(
          trials.map(({ draw }) => draw),
          weights,
          aim.scatter > 0,
        ),
        cores: aim.cores,
        share,
        speed: typical(({ maxCircularSpeed }) => maxCircularSpeed),
        size: typical(
          (each) =>
            Math.min(each.halfLightRadius, predicted(each, grid, "halfLightRadius")[0]) / each.scaleRadius,
        ),
      };
    });
  }
}

// Reconstructs mock dwarfs that share an orbit from one set of trials, and finds where the truth lies in each posterior.

import { mkdirSync } from "node:fs";
import * as t from "../../dist/index.js";
import { linearGrid } from "../../dist/base/numerics/grids.js";
import { seededRandom } from "../../dist/base/numerics/random.js";
import { RUNG, trialSettings } from "../../dist/infer/reconstruct/design.js";
import { checkReconstructOptions } from "../../dist/infer/reconstruct/options.js";
import { Pool } from "../../dist/infer/reconstruct/pool.js";
import { assumptionsIn, PooledPosterior } from "../../dist/infer/reconstruct/posterior.js";
import { starsKept } from "../../dist/infer/reconstruct/progenitors.js";
import { runMissing } from "../../dist/simulate/executor/batch.js";
import { storedSummaries, trialBatch } from "../../dist/simulate/trials/batch.js";
import { STELLAR_MASSES } from "./mocks.js";

/** A mock's few particles cannot tell smaller losses apart, so these tie, and a tie gets a random rank. */
const LEAST_LOSS = 0.002;
/** A dwarf in the middle of the priors, at which the shared trials are aimed. */
const TYPICAL = { luminosity: 7e5, halfLightRadius: 0.33, dispersion: 7 };

export const QUANTITIES = {
  stellarLoss: (each, grid) => 1 - starsKept(each, grid),
  totalLoss: ({ trial }) => 1 - trial.summary.totalKept.at(-1),
  maxCircularSpeed: (each) => each.maxCircularSpeed,
};

function settingsFor(site, figures, { lookbackTime, isHostKnown }) {
  const options = {
    lookbackTime,
    initialStellarMass: STELLAR_MASSES,
    host: isHostKnown ? t.mwPotential2014() : undefined,
  };
  return t.collectWarnings(() => checkReconstructOptions({ dwarf: t.dwarf(site, figures), ...options }))
    .result;
}

/** Drawn from the priors alone, with stars of every size that a mock may have. They are kept in `folder`. */
export async function sharedTrials(site, count, folder, setup) {
  const settings = settingsFor(site, TYPICAL, setup),
    grid = { ...trialSettings(settings), sizes: Array.from(linearGrid(-12, 3, 16), (rung) => RUNG ** rung) };
  const round = new Pool(settings, grid).nextRound(count),
    list = { name: site.replace(" ", "-"), settings: grid, trials: round.trials };
  mkdirSync(folder, { recursive: true });
  await runMissing(trialBatch(folder, list), { threads: setup.threads });
  return { grid, round, summaries: storedSummaries(folder, list) };
}

/** For each quantity, the share of the posterior that lies below the truth, and the posterior's band. */
export function rankMock({ site, seed, figures, truth }, { grid, round, summaries }, setup) {
  const settings = settingsFor(site, figures, setup),
    pool = new Pool(settings, grid);
  pool.add(round, summaries);
  const posterior = new PooledPosterior(pool, assumptionsIn(settings)),
    { samples, effectiveRuns, core } = posterior,
    random = seededRandom(seed);
  const found = Object.entries(QUANTITIES).map(([name, valueOf]) => {
    const [exact, ...values] = [truth[name], ...samples.map((each) => valueOf(each, grid))].map((value) =>
      Math.max(LEAST_LOSS, value),
    );
    const below =
      values.filter((value) => value < exact).length +
      random() * values.filter((value) => value === exact).length;
    // The inverse of the widening that a band gets for resting on few trials.
    const rank = 0.5 + ((below / values.length - 0.5) * effectiveRuns) / (effectiveRuns + 1);
    return [name, { rank, ...posterior.band((each) => valueOf(each, grid)) }];
  });
  return { ...Object.fromEntries(found), effectiveRuns, coreProbability: core.probability };
}

/** The share of the ranks within the central `level`. A mock that no trial fits counts as a miss. */
export const coverage = (ranks, level) =>
  ranks.filter((rank) => Math.abs(rank - 0.5) <= level / 2).length / ranks.length;

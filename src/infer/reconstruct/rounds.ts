// Makes rounds of trials, here or through Slurm, until the posterior is well sampled.

import { complete } from "../../simulate/executor/batch.js";
import { type Executor, stage } from "../../simulate/executor/executor.js";
import { storedSummaries, trialBatch, type TrialList, TRIALS_PER_TASK } from "../../simulate/trials/batch.js";
import type { TrialSummary } from "../../simulate/trials/summary.js";
import { trialSettings } from "./design.js";
import type { ReconstructionFolder } from "./folder.js";
import type { Settings } from "./options.js";
import { Pool } from "./pool.js";

/** By default the trials end once they are worth so many, or at the latest after so many. */
const [ENOUGH_RUNS, USUAL_MOST] = [100, 1200];
/** A program that asks for few runs wants a quick look. */
const TRIALS_PER_RUN = 32;

/** Early rounds are short, since each one improves the aim. The length must not depend on the threads, or the result would. */
const roundLength = (done: number): number => 2 * TRIALS_PER_TASK * Math.max(3, Math.floor(done / 64));

/** Runs those that the folder lacks. */
export async function summariesOf(
  list: TrialList,
  folder: ReconstructionFolder,
  { slurm }: Settings,
  executor: Executor,
): Promise<TrialSummary[]> {
  await complete("reconstruct", trialBatch(folder.trials, list), executor, slurm);
  return storedSummaries(folder.trials, list);
}

export async function poolTrials(
  settings: Settings,
  folder: ReconstructionFolder,
  executor: Executor,
): Promise<Pool> {
  const pool = new Pool(settings, trialSettings(settings));
  const asked =
      settings.trials ??
      Math.min(USUAL_MOST, (settings.given.includes("runs") && TRIALS_PER_RUN * settings.runs) || Infinity),
    most = TRIALS_PER_TASK * Math.ceil(asked / TRIALS_PER_TASK);
  const enough = settings.effectiveRuns ?? (settings.trials ? Infinity : ENOUGH_RUNS);
  for (
    let count = 1, done = 0, shown = 0;
    done < most && pool.effectiveRuns < enough;
    count++, done = pool.trials.length
  ) {
    const name = `round-${count}`,
      round = await folder.round(name, () => pool.nextRound(roundLength(done))),
      trials = round.trials.slice(0, most - done);
    // The bar's end is where the trials would be enough, at the rate so far.
    const end = Math.max(
        done + trials.length,
        Math.min(most, (enough * done) / pool.effectiveRuns || 4 * enough),
      ),
      reached = shown + ((1 - shown) * trials.length) / (end - done);
    const own = stage(executor, shown, reached, `${done} trials, worth ${Math.round(pool.effectiveRuns)}`);
    pool.add(round, await summariesOf({ name, settings: pool.grid, trials }, folder, settings, own));
    shown = reached;
  }
  return pool;
}

// Does a survey's runs on this machine, one after another.

import { observeJobs } from "../../base/progress.js";
import type { EvolveOptions } from "../runs/options.js";
import { type BuiltRun, RunBuilder } from "./build-run.js";
import { clearFailure, noteFailure } from "./failure.js";
import { describeChoices, mayHoldAnother, type Plan, type PlannedRun, storePlan } from "./plan.js";
import { refuseChangedFiles } from "./start-file.js";

export type HereOptions = Pick<EvolveOptions, "threads" | "signal" | "onProgress"> & {
  onStart?: (run: PlannedRun) => void;
};

/** Builds every run, so that a mistake in any is found before one is begun. */
export async function buildAll(
  plan: Plan,
  runs: readonly PlannedRun[] = plan.runs,
): Promise<Map<PlannedRun, BuiltRun>> {
  await refuseChangedFiles(plan, runs);
  const builder = new RunBuilder(plan.source);
  const built = new Map<PlannedRun, BuiltRun>();
  for (const run of runs) {
    try {
      built.set(run, await builder.build(run.description));
    } catch (cause) {
      const which = plan.hasLists ? ` (In the run with ${describeChoices(run)}.)` : "";
      throw new RangeError(`${(cause as Error).message}${which}`, { cause });
    }
  }
  return built;
}

/** Puts the description in the folder, unless that would relabel another run. */
export async function keepPlan(plan: Plan): Promise<void> {
  if (!mayHoldAnother(plan.runs[0])) await storePlan(plan);
}

/** A run that fails does not hold up the others; one that is interrupted ends them all. */
export async function runHere(
  plan: Plan,
  built: ReadonlyMap<PlannedRun, BuiltRun>,
  runs: readonly PlannedRun[],
  options: HereOptions,
): Promise<void> {
  const { threads, signal, onProgress, onStart } = options;
  const failures: { run: PlannedRun; error: Error }[] = [];
  let wasAborted = false;
  const stopWatching = observeJobs(() => ({
    update() {},
    finish: (outcome) => void (wasAborted ||= outcome === "aborted"),
  }));
  try {
    for (const run of runs) {
      onStart?.(run);
      try {
        await (built.get(run) as BuiltRun).complete({ folder: run.folder, threads, signal, onProgress });
        clearFailure(run);
        if (mayHoldAnother(run)) await storePlan(plan);
      } catch (error) {
        if (wasAborted || signal?.aborted) throw error;
        if (!mayHoldAnother(run)) await noteFailure(run, error as Error);
        failures.push({ run, error: error as Error });
      }
    }
  } finally {
    stopWatching();
  }
  if (failures.length === 0) return;
  const [{ run, error }] = failures;
  throw runs.length === 1
    ? error
    : new Error(
        `${failures.length} of ${runs.length} runs failed. The first was ${run.name} (${describeChoices(run)}): ${error.message}`,
        { cause: error },
      );
}

// A survey's runs as tasks for the executor.

import type { Progress } from "../../base/progress.js";
import type { Batch, NamedTask } from "../executor/batch.js";
import { defaultSnapshotEvery } from "../stepping/defaults.js";
import { type BuiltRun, RunBuilder } from "./build-run.js";
import { clearFailure, noteFailure } from "./failure.js";
import { describeChoices, mayHoldAnother, type Plan, type PlannedRun, storePlan } from "./plan.js";
import { refuseChangedFiles } from "./start-file.js";
import { statusOf } from "./status.js";

export interface RunListeners {
  onStart?(run: PlannedRun): void;
  onProgress?(progress: Progress & { run: string; time: number }): void;
}

/** Builds every run, so that a mistake in any is found before one is begun. */
export async function buildAll(plan: Plan): Promise<Map<PlannedRun, BuiltRun>> {
  await refuseChangedFiles(plan);
  const builder = new RunBuilder(plan.source);
  const built = new Map<PlannedRun, BuiltRun>();
  for (const run of plan.runs) {
    try {
      built.set(run, await builder.build(run.description));
    } catch (cause) {
      const which = plan.hasLists ? ` (In the run with ${describeChoices(run)}.)` : "";
      throw new RangeError(`${(cause as Error).message}${which}`, { cause });
    }
  }
  return built;
}

function runTask(plan: Plan, run: PlannedRun, built: BuiltRun, listeners: RunListeners): NamedTask {
  const { model, particles } = built.setup,
    { today, until, snapshotEvery } = run.description;
  return {
    name: run.name,
    detail: describeChoices(run),
    particles,
    // A landing holds its best trial and its latest. Other runs hold their snapshots on disk.
    snapshots: today ? 2 * (until / (snapshotEvery ?? defaultSnapshotEvery(model, until)) + 2) : 0,
    async run(executor) {
      listeners.onStart?.(run);
      const onProgress = (progress: Progress & { time: number }): void => {
        executor.onProgress(progress);
        listeners.onProgress?.({ ...progress, run: run.name });
      };
      try {
        await built.complete({ ...executor, folder: run.folder, onProgress });
        clearFailure(run);
        if (mayHoldAnother(run)) await storePlan(plan);
      } catch (error) {
        if (!executor.signal.aborted && !mayHoldAnother(run)) await noteFailure(run, error as Error);
        throw error;
      }
    },
  };
}

export async function surveyBatch(plan: Plan, listeners: RunListeners = {}): Promise<Batch> {
  return {
    folder: plan.folder,
    command: "survey",
    tasks: Array.from(await buildAll(plan), ([run, built]) => runTask(plan, run, built, listeners)),
    status: () => statusOf(plan),
    // The folder's own description must not relabel another run.
    async describe(copy) {
      if (copy || !mayHoldAnother(plan.runs[0])) await storePlan(plan, copy);
    },
  };
}

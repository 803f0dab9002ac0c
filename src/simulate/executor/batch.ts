// Tasks that keep their results in a folder, so that whatever is missing can be done here or by Slurm, at any time.

import { disk } from "../../base/files.js";
import { type JobOptions, runJob } from "../../base/progress.js";
import { delay } from "../../base/work.js";
import { Lock } from "../../files/storage/lock.js";
import { execute, type Executor, type Task } from "./executor.js";
import type { SlurmOptions } from "./slurm-script.js";
import { type SlurmBatch, slurmFolder, type Submission, submitTasks } from "./slurm.js";

const POLL_MILLISECONDS = 3000;

export interface TaskStatus {
  readonly state: "new" | "queued" | "running" | "stopped" | "failed" | "done";
  readonly note: string;
}

export interface NamedTask extends Task {
  readonly name: string;
  /** What sets it apart from the others, for messages. */
  readonly detail: string;
}

export interface Batch extends SlurmBatch {
  readonly tasks: readonly NamedTask[];
  /** In the order of `tasks`. */
  status(): Promise<readonly TaskStatus[]>;
}

type HereOptions = JobOptions & Pick<Executor, "threads">;

const isUnderWay = ({ state }: TaskStatus): boolean => state === "queued" || state === "running";

async function missingTasks(batch: Batch): Promise<NamedTask[]> {
  const status = await batch.status();
  return batch.tasks.filter((_, k) => status[k].state !== "done" && !isUnderWay(status[k]));
}

/** Does these tasks as one job, with one progress bar. */
export function runHere(tasks: readonly NamedTask[], options: HereOptions): Promise<void> {
  const isAlone = tasks.length === 1;
  const label = isAlone ? `${tasks[0].particles.toLocaleString("en")} particles` : `${tasks.length} runs`;
  return runJob(`Evolving ${label}`, options, async (signal, onProgress) => {
    const failures = await execute(tasks, { threads: options.threads, signal, onProgress });
    if (failures.length === 0) return;
    const [{ task, error }] = failures;
    if (isAlone) throw error;
    throw new Error(
      `${failures.length} of ${tasks.length} runs failed. The first was ${task.name} (${task.detail}): ${error.message}`,
      { cause: error },
    );
  });
}

export async function runMissing(batch: Batch, options: HereOptions): Promise<void> {
  const tasks = await missingTasks(batch);
  if (tasks.length === 0) return;
  await batch.describe();
  await runHere(tasks, options);
}

export async function submitMissing(
  batch: Batch,
  options: SlurmOptions,
  isDryRun = false,
): Promise<Submission[]> {
  await batch.describe();
  disk().makeFolder(slurmFolder(batch.folder));
  // Two submissions at once would both find the same tasks missing.
  const lock = new Lock(slurmFolder(batch.folder));
  try {
    const names = (await missingTasks(batch)).map(({ name }) => name);
    return await submitTasks(batch, names, options, isDryRun);
  } finally {
    lock.release();
  }
}

/** Does what is missing, here or through `slurm`, and waits for the tasks that are under way elsewhere. */
export async function complete(
  caller: string,
  batch: Batch,
  executor: Executor,
  slurm?: SlurmOptions,
): Promise<void> {
  await (slurm ? submitMissing(batch, slurm) : runMissing(batch, executor));
  for (const { tasks } = batch; ; await pause(POLL_MILLISECONDS, executor.signal)) {
    const status = await batch.status(),
      left = status.filter(({ state }) => state !== "done");
    if (left.length === 0) return;
    if (!left.some(isUnderWay)) {
      const [{ state, note }] = left;
      throw new Error(
        `${caller}: ${left.length} of the ${tasks.length} runs did not finish. The first, ${tasks[status.indexOf(left[0])].name}, is ${state}${note && `: ${note}`}. Call again to go on.`,
      );
    }
    executor.onProgress({
      fraction: 1 - left.length / tasks.length,
      detail: `waiting for ${left.length} runs`,
    });
  }
}

/** Looks at the signal four times a second. */
async function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  for (let left = milliseconds; left > 0; left -= 250) {
    await delay(250);
    signal.throwIfAborted();
  }
}

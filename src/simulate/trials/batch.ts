// A list of trials as tasks for the executor. Their summaries go in NAME-1.json, NAME-2.json and so on.

import { fromBase64, toBase64 } from "../../base/bytes.js";
import { exists, paths } from "../../base/files.js";
import { readChecked, writeChecked } from "../../files/storage/checksum.js";
import type { Batch, TaskStatus } from "../executor/batch.js";
import { slurmTasks } from "../executor/slurm.js";
import { runInWorker } from "./in-worker.js";
import type { Trial, TrialSettings, TrialSummary } from "./summary.js";

/** So many trials make a task of a few seconds, which is all that a kill can lose. */
export const TRIALS_PER_TASK: number = 8;

export interface TrialList {
  readonly name: string;
  readonly settings: TrialSettings;
  readonly trials: readonly Trial[];
}

type Stored = { summaries: (Omit<TrialSummary, "stars"> & { stars: string })[] };

const taskNames = ({ name, trials }: TrialList): string[] =>
  Array.from({ length: Math.ceil(trials.length / TRIALS_PER_TASK) }, (_, k) => `${name}-${k + 1}`);

const fileOf = (folder: string, name: string): string => paths.join(folder, `${name}.json`);

/** In the order of the trials. All must be done. */
export const storedSummaries = (folder: string, list: TrialList): TrialSummary[] =>
  taskNames(list).flatMap((name) =>
    (readChecked(fileOf(folder, name)) as Stored).summaries.map(({ stars, ...rest }) => ({
      ...rest,
      stars: new Float32Array(fromBase64(stars).buffer),
    })),
  );

export function trialBatch(folder: string, list: TrialList): Batch {
  const names = taskNames(list),
    { settings } = list;
  // A damaged file counts as missing, since its trials can be repeated.
  const isDone = (name: string): boolean => readChecked(fileOf(folder, name)) !== undefined;
  return {
    folder,
    command: "trials",
    tasks: names.map((name, k) => ({
      name,
      detail: `${TRIALS_PER_TASK} trials`,
      particles: settings.particles,
      async run(executor) {
        const trials = list.trials.slice(k * TRIALS_PER_TASK, (k + 1) * TRIALS_PER_TASK);
        const orders = trials.map((trial) => ({ trial, settings }));
        const summaries = (await runInWorker<TrialSummary>(orders, executor)).map(({ stars, ...rest }) => ({
          ...rest,
          stars: toBase64(new Uint8Array(stars.buffer)),
        }));
        await writeChecked(fileOf(folder, name), { summaries });
      },
    })),
    async status() {
      const missing = names.filter((name) => !isDone(name)),
        sent = await slurmTasks(folder, missing);
      return names.map((name): TaskStatus => {
        const task = sent.get(name);
        // A task may have finished, and left the queue, meanwhile.
        if (!missing.includes(name) || isDone(name)) return { state: "done", note: "" };
        if (!task) return { state: "new", note: "" };
        return { state: task.state ?? "stopped", note: exists(task.log) ? `see ${task.log}` : "" };
      });
    },
    async describe(copy) {
      if (copy) await writeChecked(copy, { folder: paths.relative(paths.dirname(copy), folder), list });
    },
  };
}

/** From the copy that a batch gave to Slurm. */
export function openTrialBatch(path: string): Batch {
  const copy = readChecked(path) as { folder: string; list: TrialList } | undefined;
  if (!copy) throw new Error(`${path} is no list of trials, or is damaged. Call reconstruct again.`);
  return trialBatch(paths.resolve(paths.dirname(path), copy.folder), copy.list);
}

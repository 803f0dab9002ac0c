// Sends tasks to Slurm, and asks what has become of them. Each submission leaves its files in the folder slurm/.

import { fromUtf8, randomTag } from "../../base/bytes.js";
import { disk, exists, paths } from "../../base/files.js";
import { saveFile } from "../../files/storage/save-file.js";
import { arrayLimit, type Job, queuedStates, sbatch, seemsConfigured } from "./slurm-commands.js";
import { batchScript, sbatchFlags, type SlurmOptions } from "./slurm-script.js";

/** Slurm's default MaxArraySize is 1001. */
const LARGEST_ARRAY = 1000;
/** Lists a job's runs. Its name has the job's number, and its cluster if Slurm named one. */
const JOB_FILE = /^job-(\d+)(?:@([\w.-]+))?\.json$/;
/** A task in one of these states will not do its run. COMPLETING is not one: a requeued task passes through it. */
const ENDED = /^(COMPLETED|CANCELLED|FAILED|TIMEOUT|NODE_FAIL|PREEMPTED|OUT_OF_MEMORY|BOOT_FAIL|DEADLINE)/;

/** One job array. */
export interface Submission {
  /** Slurm's job ID; nothing after a dry run. */
  readonly job: string | undefined;
  /** The path of the batch script. */
  readonly script: string;
  /** Task i does run i of these. */
  readonly runs: readonly string[];
}

/** A node does one task of a batch as `tidelab COMMAND DESCRIPTION --only NAME`. */
export interface SlurmBatch {
  readonly folder: string;
  readonly command: string;
  /** Writes the description that the command reads: the folder's own, or a `copy` at that path. */
  describe(copy?: string): Promise<void>;
}

export interface SlurmTask {
  /** As Slurm writes it, such as 1234_0. */
  readonly id: string;
  readonly log: string;
  /** Nothing once it has left the queue. */
  readonly state?: "queued" | "running";
}

export const slurmFolder = (folder: string): string => paths.join(folder, "slurm");

/** Oldest first. Job numbers do not tell the order, since they wrap round and differ between clusters. */
function submittedJobs(folder: string): (Job & { runs: string[] })[] {
  const jobs = (exists(folder) ? disk().list(folder) : []).flatMap((file) => {
    const [, id, cluster] = JOB_FILE.exec(file) ?? [];
    if (!id) return [];
    const path = paths.join(folder, file);
    try {
      const runs = (JSON.parse(fromUtf8(disk().read(path))) as unknown[]).map(String);
      return { id, cluster, runs, written: disk().status(path)?.modified ?? 0 };
    } catch (cause) {
      throw new Error(`${path} is damaged. Delete it, once job ${id} has left Slurm's queue.`, { cause });
    }
  });
  return jobs.sort((a, b) => a.written - b.written || Number(a.id) - Number(b.id));
}

/**
 * For each of the named runs that was ever submitted, its task in the queue, or else its latest. Slurm is asked only
 * if there is one.
 */
export async function slurmTasks(
  batchFolder: string,
  names: readonly string[],
): Promise<Map<string, SlurmTask>> {
  const folder = slurmFolder(batchFolder),
    wanted = new Set(names);
  const jobs = submittedJobs(folder).filter(({ runs }) => runs.some((name) => wanted.has(name)));
  const queues = new Map<string | undefined, Map<string, string>>();
  for (const cluster of new Set(jobs.map((job) => job.cluster))) {
    const ids = jobs.filter((job) => job.cluster === cluster).map(({ id }) => id);
    queues.set(cluster, await queuedStates(ids, cluster));
  }
  const tasks = new Map<string, SlurmTask>();
  for (const job of jobs) {
    const queue = queues.get(job.cluster) as Map<string, string>;
    for (const [index, name] of job.runs.entries()) {
      if (!wanted.has(name) || tasks.get(name)?.state) continue;
      // On a cluster without arrays, a task is a plain job.
      const id = job.runs.length === 1 && queue.has(job.id) ? job.id : `${job.id}_${index}`;
      const listed = queue.get(id) ?? "COMPLETED";
      const isRunning = listed === "RUNNING" || listed === "COMPLETING";
      const state = ENDED.test(listed) ? undefined : isRunning ? "running" : "queued";
      tasks.set(name, { id, log: paths.join(folder, `${job.id}_${index}.log`), state });
    }
  }
  return tasks;
}

async function submitJob(
  batch: SlurmBatch,
  runs: readonly string[],
  flags: readonly string[],
  { cpus = 1 }: SlurmOptions,
  isDryRun: boolean,
): Promise<Submission> {
  const folder = slurmFolder(batch.folder);
  const stem = paths.join(folder, `array-${randomTag()}`);
  const [script, description] = [`${stem}.sh`, `${stem}.json`];
  // Tasks read a copy, so that editing the run file does not change those in the queue.
  await batch.describe(description);
  await saveFile(script, batchScript(flags, [batch.command, description], runs, cpus));
  if (isDryRun) return { job: undefined, script, runs };
  try {
    const { id, cluster } = await sbatch(paths.basename(script), flags, folder);
    const jobFile = paths.join(folder, `job-${id}${cluster ? `@${cluster}` : ""}.json`);
    await saveFile(jobFile, JSON.stringify(runs), { overwrite: true });
    return { job: id, script, runs };
  } catch (error) {
    // If Slurm took the job all the same, its tasks now end at once, and so no run is done twice.
    for (const file of [script, description]) disk().remove(file);
    throw error;
  }
}

export async function submitTasks(
  batch: SlurmBatch,
  names: readonly string[],
  options: SlurmOptions,
  isDryRun: boolean,
): Promise<Submission[]> {
  const submissions: Submission[] = [],
    title = paths.basename(batch.folder);
  const canAsk = names.length > 0 && (!isDryRun || seemsConfigured());
  let limit = Math.min(LARGEST_ARRAY, canAsk ? await arrayLimit() : Infinity);
  for (let first = 0; first < names.length;) {
    const size = Math.max(1, limit),
      runs = names.slice(first, first + size);
    // Slurm holds each array to `parallel` by itself, so further arrays have to wait their turn.
    const after = options.parallel
      ? submissions.at(-Math.max(1, Math.floor(options.parallel / size)))?.job
      : undefined;
    const flags = sbatchFlags(title, limit > 0 ? runs.length : undefined, options, after);
    try {
      submissions.push(await submitJob(batch, runs, flags, options, isDryRun));
      first += runs.length;
    } catch (cause) {
      const { message } = cause as Error;
      // The controller did not tell its limit.
      if (limit > 0 && /Invalid job array specification/.test(message)) limit = runs.length >> 1;
      else if (first === 0) throw cause;
      else {
        throw new Error(
          `${message} The first ${first} of the ${names.length} runs were submitted; submit again later for the rest.`,
          { cause },
        );
      }
    }
  }
  return submissions;
}

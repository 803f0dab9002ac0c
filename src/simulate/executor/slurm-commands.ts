// Slurm's commands, run so that the variables of the user's shell change neither what is asked nor what is seen.

import { codeOf, exists } from "../../base/files.js";
import { processes } from "../../base/machine.js";

/** A job's number is unique only on its cluster, which Slurm names if it may be another than this one. */
export interface Job {
  readonly id: string;
  readonly cluster?: string;
}

/** With these, sbatch would not return until the job's end, or would make an array of a plain job. */
const HIDDEN_FROM_SBATCH = /^SBATCH_(WAIT|ARRAY_INX)$/;
/** These filter a listing, or send the question to another cluster. */
const HIDDEN_FROM_QUESTIONS = /^(SQUEUE_|SCONTROL_|SLURM_CLUSTERS$)/;
const CONFIGURATION_FILES = ["/etc/slurm/slurm.conf", "/run/slurm/conf/slurm.conf"];

async function slurm(command: string, args: string[], hidden: RegExp, cwd?: string): Promise<string> {
  const env = Object.fromEntries(
    Object.entries(processes().environment).filter(([name]) => !hidden.test(name)),
  );
  try {
    return await processes().run(command, args, { cwd, env });
  } catch (cause) {
    const reason =
      codeOf(cause) === "ENOENT"
        ? "was not found. Give this command on the cluster's login node, or do the runs here, without Slurm"
        : `failed: ${(cause as { stderr?: string }).stderr?.trim() || (cause as Error).message}`;
    throw new Error(`Slurm's ${command} ${reason}.`, { cause });
  }
}

/** Where this is false, Slurm's commands may search the network for a controller, which takes long. */
export const seemsConfigured = (): boolean =>
  Boolean(processes().environment.SLURM_CONF) || CONFIGURATION_FILES.some((file) => exists(file));

/** The controller's settings, or none if it does not tell. */
async function controllerSettings(cluster?: string): Promise<Map<string, string>> {
  const args = [...(cluster ? [`--clusters=${cluster}`] : []), "show", "config"];
  const listing = await slurm("scontrol", args, HIDDEN_FROM_QUESTIONS).catch(() => "");
  return new Map([...listing.matchAll(/^(\w+) *= *(.*)$/gm)].map(([, name, value]) => [name, value.trim()]));
}

/** The most tasks in one array, as far as the controller tells; 0 if it takes no arrays. */
export async function arrayLimit(): Promise<number> {
  const { SBATCH_CLUSTERS, SLURM_CLUSTERS } = processes().environment;
  const settings = await controllerSettings(SBATCH_CLUSTERS ?? SLURM_CLUSTERS);
  const [, tasks] = /max_array_tasks=(\d+)/i.exec(settings.get("SchedulerParameters") ?? "") ?? [];
  return Math.min(...[settings.get("MaxArraySize"), tasks].map((text) => Number(text ?? Infinity)));
}

/** Flags beat SBATCH_* variables, which in turn beat the script's #SBATCH lines. */
export async function sbatch(script: string, flags: readonly string[], folder: string): Promise<Job> {
  const answer = await slurm("sbatch", ["--parsable", ...flags, script], HIDDEN_FROM_SBATCH, folder);
  // A site's own sbatch may print notices too, or answer in the long form.
  const lines = answer.matchAll(/^(?:Submitted batch job )?(\d+)(?:(?:;| on cluster )([\w.-]+))?\s*$/gm);
  const [, id, cluster] = [...lines].at(-1) ?? [];
  if (id) return { id, cluster };
  throw new Error(
    `Slurm's sbatch gave no job number, but ${JSON.stringify(answer.trim())}. Look at squeue before you submit again.`,
  );
}

/** --clusters needs Slurm's database, and a site that has none has only one cluster. */
async function isElsewhere(cluster: string): Promise<boolean> {
  const settings = await controllerSettings();
  const hasDatabase = !/none|null/.test(settings.get("AccountingStorageType") ?? "");
  return hasDatabase && settings.get("ClusterName") !== cluster;
}

/** The state of each task of these jobs that Slurm lists. A machine without Slurm has no queue. */
export async function queuedStates(ids: readonly string[], cluster?: string): Promise<Map<string, string>> {
  const args = ["--noheader", "--array", "--all", `--jobs=${ids.join(",")}`, "--format=%i %T"];
  if (cluster && (await isElsewhere(cluster))) args.push(`--clusters=${cluster}`);
  const listing = await slurm("squeue", args, HIDDEN_FROM_QUESTIONS).catch((error: Error) => {
    // Slurm forgets a job some minutes after its end.
    if (codeOf(error.cause) === "ENOENT" || /Invalid job id/.test(error.message)) return "";
    throw error;
  });
  return new Map(listing.split("\n").map((line) => line.trim().split(" ") as [string, string]));
}

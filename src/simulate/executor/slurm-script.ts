// The batch script of a Slurm job array, and what users may ask of Slurm.

import type * as z from "zod";
import { processes } from "../../base/machine.js";
import { checkOptions, valueWhere, wholeNumber } from "../../base/options.js";
import { shellQuoted } from "../../base/shell.js";
import { MAX_THREADS } from "../../physics/gravity/settings.js";

/** What each run asks of Slurm. Whatever is left out is the cluster's default. */
export interface SlurmOptions {
  /** The queue to submit to. Default: the cluster's. */
  partition?: string;
  /** The time limit of one run, as Slurm takes it: minutes, "hours:minutes:seconds" or "days-hours". */
  time?: string | number;
  /** CPUs, and so threads, for each run. Default 1. */
  cpus?: number;
  /** For each run, such as "4G"; a plain number is in megabytes. */
  memory?: string | number;
  /** The account to charge. Default: the cluster's. */
  account?: string;
  /** The most runs of one submission that go at once. Default: no limit. */
  parallel?: number;
}

/** These go in #SBATCH lines, which know no quoting that could make any text safe. */
const word = <T>(pattern: RegExp, wanted: string): z.ZodType<T | undefined> =>
  valueWhere<T>(
    (value) => (typeof value === "string" || typeof value === "number") && pattern.test(String(value)),
    wanted,
  ).optional();

export function checkSlurmOptions(caller: string, options: unknown): SlurmOptions {
  const rules = {
    partition: word<string>(/^\w[\w.,+-]*$/, "a partition's name, of letters, digits and _ . + -"),
    time: word<string | number>(
      /^(\d+-)?\d+(:\d\d?){0,2}$/,
      'a time limit such as 90 (minutes), "2:00:00" or "1-12"',
    ),
    cpus: wholeNumber(1, MAX_THREADS).optional(),
    memory: word<string | number>(/^\d+([KMGT]B?)?$/i, 'a size such as "4G"'),
    account: word<string>(/^\w[\w.@+-]*$/, "an account's name, of letters, digits and _ . @ + -"),
    parallel: wholeNumber(1, 1e6).optional(),
  };
  return Object.fromEntries(
    Object.entries(checkOptions(caller, rules, options)).filter(([, value]) => value !== undefined),
  );
}

/** What is asked of Slurm for an array of so many `tasks`, or for a plain job, to start `after` another job. */
export function sbatchFlags(
  title: string,
  tasks: number | undefined,
  options: SlurmOptions,
  after?: string,
): string[] {
  const { partition, time, cpus = 1, memory, account, parallel } = options;
  const log = tasks ? "%A_%a.log" : "%j_0.log";
  const values = {
    "job-name": `tidelab-${title.replace(/[^\w.-]+/g, "_").slice(0, 40)}`,
    array: tasks && `0-${tasks - 1}${parallel ? `%${parallel}` : ""}`,
    dependency: after && `afterany:${after}`,
    nodes: 1,
    ntasks: 1,
    "cpus-per-task": cpus,
    partition,
    time,
    mem: memory,
    account,
    output: log,
    error: log,
    // A requeued task would otherwise wipe the log of its first attempt.
    "open-mode": "append",
  };
  return Object.entries(values).flatMap(([name, value]) => (value === undefined ? [] : `--${name}=${value}`));
}

/** Task i gives tidelab the `words`, for the run `names[i]`. The script repeats the flags, for use by hand. */
export function batchScript(
  flags: readonly string[],
  words: readonly string[],
  names: readonly string[],
  threads: number,
): string {
  const command = [...processes().ownCommand(), ...words].map(shellQuoted);
  const index = names.length > 1 ? "$SLURM_ARRAY_TASK_ID" : "0";
  return [
    "#!/bin/bash",
    ...flags.map((flag) => `#SBATCH ${flag}`),
    "",
    `runs=(\n${names.map((name) => `  ${shellQuoted(name)}\n`).join("")})`,
    `exec ${command.join(" ")} --only "\${runs[${index}]}" --threads ${threads}`,
    "",
  ].join("\n");
}

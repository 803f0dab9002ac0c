// The batch script of a Slurm job array, and what users may ask of Slurm.

import { fileURLToPath } from "node:url";
import type * as z from "zod";
import { builtFile } from "../basics/built.js";
import { checkOptions, valueWhere, wholeNumber } from "../basics/options.js";
import { MAX_THREADS } from "../gravity/settings.js";

/** What each run asks of Slurm. Whatever is left out is the cluster's default. */
export interface SlurmOptions {
  partition?: string;
  /** The time limit of one run, as Slurm takes it: minutes, "hours:minutes:seconds" or "days-hours". */
  time?: string | number;
  /** CPUs, and so threads, for each run. Default 1. */
  cpus?: number;
  /** For each run, such as "4G"; a plain number is in megabytes. */
  memory?: string | number;
  account?: string;
  /** The most runs of an array that go at once. Default: no limit. */
  parallel?: number;
}

/** These go in #SBATCH lines, which know no quoting that could make any text safe. */
const word = <T>(pattern: RegExp, wanted: string): z.ZodType<T | undefined> =>
  valueWhere<T>(
    (value) => (typeof value === "string" || typeof value === "number") && pattern.test(String(value)),
    wanted,
  ).optional();

/** @internal */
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

/** Between single quotes the shell expands nothing. */
const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/**
 * Task i does the run `names[i]` of the survey in `planFile`.
 * @internal
 */
export function batchScript(
  title: string,
  planFile: string,
  names: readonly string[],
  options: SlurmOptions,
): string {
  const { partition, time, cpus = 1, memory, account, parallel } = options;
  const directives = {
    "job-name": `tidelab-${title.replace(/[^\w.-]+/g, "_").slice(0, 40)}`,
    array: `0-${names.length - 1}${parallel ? `%${parallel}` : ""}`,
    nodes: 1,
    ntasks: 1,
    "cpus-per-task": cpus,
    partition,
    time,
    mem: memory,
    account,
    output: "%A_%a.log",
  };
  const command = [process.execPath, fileURLToPath(builtFile("cli/main.js")), "survey", planFile].map(quoted);
  return [
    "#!/bin/bash",
    ...Object.entries(directives).flatMap(([name, value]) =>
      value === undefined ? [] : `#SBATCH --${name}=${value}`,
    ),
    "",
    `runs=(\n${names.map((name) => `  ${quoted(name)}\n`).join("")})`,
    `exec ${command.join(" ")} --only "\${runs[$SLURM_ARRAY_TASK_ID]}" --threads ${cpus}`,
    "",
  ].join("\n");
}

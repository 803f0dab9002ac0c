// The flags that send runs to Slurm.

import type { Command } from "commander";
import type { SlurmOptions } from "../simulate/executor/slurm-script.js";
import { numeric } from "./values.js";

export function addSlurmFlags(command: Command): Command {
  return command
    .option("--slurm", "submit the runs as a Slurm job array")
    .option("--partition <name>", "Slurm's partition")
    .option("--time <limit>", "the time limit of each run, such as 2:00:00")
    .option("--cpus <count>", "CPUs for each run (default: 1)", numeric)
    .option("--memory <size>", "memory for each run, such as 4G")
    .option("--account <name>", "the account to charge")
    .option("--parallel <count>", "the most runs at once", numeric);
}

/** Nothing without --slurm. */
export function takeSlurmFlags(
  flags: SlurmOptions & { slurm?: boolean; dryRun?: boolean },
): SlurmOptions | undefined {
  const { slurm, partition, time, cpus, memory, account, parallel, dryRun } = flags;
  const options = { partition, time, cpus, memory, account, parallel };
  if (slurm) return options;
  if (!dryRun && Object.values(options).every((value) => value === undefined)) return undefined;
  throw new Error("Partition, time, CPUs and the like are for Slurm. Add --slurm, or leave them out.");
}

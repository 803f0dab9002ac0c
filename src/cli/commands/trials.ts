// tidelab trials, with which a node of a cluster does its part of a reconstruction.

import type { Command } from "commander";
import { runHere } from "../../simulate/executor/batch.js";
import { openTrialBatch } from "../../simulate/trials/batch.js";

export function register(program: Command): void {
  program
    .command("trials <file>", { hidden: true })
    .requiredOption("--only <task>", "the task to do")
    .option("--threads <count>", "a task uses one thread, however many it is given")
    .action((file: string, { only }: { only: string }) => {
      const tasks = openTrialBatch(file).tasks.filter(({ name }) => name === only);
      if (tasks.length === 0) throw new Error(`${file} has no task named ${only}.`);
      return runHere(tasks, { threads: 1 });
    });
}

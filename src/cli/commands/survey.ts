// tidelab run, tidelab survey and tidelab status.

import { type Command, Option } from "commander";
import { brief, checkValue, wholeNumber } from "../../base/options.js";
import { outwaitDeadWriter } from "../../files/storage/lock.js";
import { MAX_THREADS } from "../../physics/gravity/settings.js";
import { runHere, runMissing } from "../../simulate/executor/batch.js";
import { surveyBatch } from "../../simulate/surveys/batch.js";
import { describeChoices, type Plan, type PlannedRun } from "../../simulate/surveys/plan.js";
import { statusOf } from "../../simulate/surveys/status.js";
import { type SubmitOptions, Survey } from "../../simulate/surveys/survey.js";
import { addSlurmFlags, takeSlurmFlags } from "../slurm-flags.js";
import { formatRows } from "../terminal.js";
import { numeric } from "../values.js";

interface Flags extends SubmitOptions {
  folder?: string;
  threads?: number;
  slurm?: boolean;
  only?: string;
}

const checkThreads = (threads: unknown): number | undefined =>
  checkValue("--threads", wholeNumber(1, MAX_THREADS).optional(), threads);

function cellOf(value: number | string | undefined): string {
  if (typeof value === "number")
    return Math.abs(value) >= 1e6 ? value.toExponential().replace("+", "") : String(value);
  return (value ?? "").replace(/\p{Cc}+/gu, " ");
}

async function printStatus(plan: Plan): Promise<void> {
  const all = await statusOf(plan);
  const lists = [...new Set(plan.runs.flatMap(({ choices }) => Object.keys(choices)))];
  const rows = all.map(({ run, state, time, note }) => [
    run.name,
    ...lists.map((name) => cellOf(run.choices[name])),
    state,
    `${brief(time)} of ${String(run.description.until)}`,
    cellOf(note),
  ]);
  const counts = [...new Set(all.map(({ state }) => state))].map(
    (name) => `${all.filter(({ state }) => state === name).length} ${name}`,
  );
  console.log(
    `${formatRows([["Run", ...lists, "State", "Gyr", "Note"], ...rows])}\n\n${counts.join(", ")}, in ${plan.folder}`,
  );
}

async function runOne(file: string, { folder, threads }: Flags): Promise<void> {
  const { plan } = await Survey.open(file, { folder });
  if (plan.hasLists) {
    throw new Error(
      `${file} has lists of values (${Object.keys(plan.runs[0].choices).join(", ")}), so it describes a survey. Use tidelab survey, or give one value for each.`,
    );
  }
  const options = { threads: checkThreads(threads) },
    batch = await surveyBatch(plan);
  await batch.describe();
  await runHere(batch.tasks, options);
  console.log(`The run has reached ${String(plan.runs[0].description.until)} Gyr, and is in ${plan.folder}`);
}

async function runSurvey(file: string, flags: Flags): Promise<void> {
  const { folder, only, dryRun } = flags;
  const threads = checkThreads(flags.threads),
    slurm = takeSlurmFlags(flags);
  const survey = await Survey.open(file, { folder });
  const { plan } = survey;
  const onStart = (run: PlannedRun): void => {
    // These lines are for logs. On a terminal they would break up the progress bar.
    if (process.stdout.isTTY) return;
    console.log(
      `Run ${plan.runs.indexOf(run) + 1} of ${plan.runs.length}, ${run.name}: ${describeChoices(run)}`,
    );
  };
  if (only !== undefined) {
    const runs = plan.runs.filter(({ name }) => name === only);
    if (runs.length === 0)
      throw new Error(`${file} has no run named ${only}. See tidelab status for the names.`);
    const { tasks } = await surveyBatch({ ...plan, runs }, { onStart });
    // A requeued task may find the lock that it left on another node.
    await outwaitDeadWriter(runs[0].folder);
    return runHere(tasks, { threads });
  }
  if (slurm) {
    const submissions = await survey.submit({ ...slurm, dryRun });
    for (const { job, script, runs } of submissions) {
      console.log(
        job
          ? `Submitted ${runs.length} of ${plan.runs.length} runs as Slurm job ${job}.`
          : `Nothing was submitted. The script for ${runs.length} runs is ${script}`,
      );
    }
    if (submissions.length === 0) console.log("Nothing to submit: every run is done, queued or running.");
  } else await runMissing(await surveyBatch(plan, { onStart }), { threads });
  await printStatus(plan);
}

export function register(program: Command): void {
  const folder = [
    "--folder <folder>",
    "where the runs go (default: the file's folder key, or runs/NAME beside the file)",
  ] as const;
  const threads = (): Option =>
    new Option("--threads <count>", "the most threads to use (default: one for each core)").argParser(
      numeric,
    );
  program
    .command("run <file>")
    .description("run the simulation that a YAML or JSON file describes, or finish it")
    .option(...folder)
    .addOption(threads())
    .action(runOne);
  const survey = program
    .command("survey <file>")
    .description(
      "make a run for each combination of the values that a run file lists, and do those that are missing",
    )
    .option(...folder)
    .addOption(threads().conflicts("slurm"))
    .addOption(
      new Option("--only <run>", "do just the run of this name, as a task of a job array does").conflicts(
        "slurm",
      ),
    );
  addSlurmFlags(survey).option("--dry-run", "write the batch script, and submit nothing").action(runSurvey);
  program
    .command("status [file]")
    .description("show where each run of a run file, or of a survey's folder, stands (default: this folder)")
    .option(...folder)
    .action(async (file: string | undefined, flags: Flags) =>
      printStatus((await Survey.open(file ?? ".", flags)).plan),
    );
}

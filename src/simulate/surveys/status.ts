// Where each run of a survey stands, from its folder and from Slurm's queue.

import { exists } from "../../base/files.js";
import { liveWriter } from "../../files/storage/lock.js";
import { openFolder } from "../../files/storage/run-folder.js";
import { isSameTime } from "../../measure/timeline.js";
import { type TimedPoint } from "../../physics/potentials/points.js";
import { checkSun } from "../../physics/sky/frame.js";
import type { TaskStatus } from "../executor/batch.js";
import { slurmTasks } from "../executor/slurm.js";
import { openRun } from "../runs/open-run.js";
import { Satellite } from "../satellite/satellite.js";
import { readFailure } from "./failure.js";
import { mayHoldAnother, type Plan, type PlannedRun } from "./plan.js";
import { checkStartFiles } from "./start-file.js";

export interface RunStatus extends TaskStatus {
  readonly run: PlannedRun;
  /** Of the latest snapshot, in Gyr. */
  readonly time: number;
}

export const anotherRun = ({ folder }: PlannedRun): string =>
  `${folder} holds another run, or one that was described otherwise. Use another folder, or run this description to find out.`;

/** A Sun moves no particle, so the same run serves whichever one the survey names. */
export async function openPlanned({ folder, description }: PlannedRun): Promise<Satellite> {
  const run = await openRun(folder),
    sun = description.sun ?? (description.orbit as TimedPoint | undefined)?.sun;
  if (sun) run.setup = { ...run.setup, sun: checkSun(sun) };
  return new Satellite(run);
}

/** What the folder alone tells. */
export function storedStatus(run: PlannedRun): RunStatus {
  let time = 0;
  try {
    if (mayHoldAnother(run)) return { run, time, state: "failed", note: anotherRun(run) };
    const folder = openFolder(run.folder),
      times = folder?.record.times ?? [];
    time = times.at(-1) ?? 0;
    const isDone =
      folder?.isStarted &&
      !folder.hasJournal &&
      times.some((stored) => isSameTime(stored, run.description.until)) &&
      times.every((stored) => folder.holds(stored));
    if (isDone) return { run, time, state: "done", note: "" };
    const writer = exists(run.folder) && liveWriter(run.folder);
    if (writer) return { run, time, state: "running", note: writer.host ? `on ${writer.host}` : "" };
    const failure = readFailure(run);
    if (failure !== undefined) return { run, time, state: "failed", note: failure };
    return { run, time, state: folder ? "stopped" : "new", note: "" };
  } catch (error) {
    return { run, time, state: "failed", note: (error as Error).message };
  }
}

export async function statusOf(plan: Plan): Promise<RunStatus[]> {
  const unfinished = plan.runs.filter((run) => storedStatus(run).state !== "done").map(({ name }) => name);
  const tasks = await slurmTasks(plan.folder, unfinished);
  const doubts = await checkStartFiles(plan);
  // The folders are read again, since a task may have finished and left the queue meanwhile.
  return plan.runs.map(storedStatus).map((status) => {
    const task = tasks.get(status.run.name),
      doubt = doubts.get(status.run);
    if (doubt?.hasChanged) return { ...status, state: "failed", note: doubt.note };
    if (doubt && status.state === "done") return { ...status, note: doubt.note };
    if (!task || status.state === "done") return status;
    if (task.state) return { ...status, state: task.state, note: `Slurm task ${task.id}` };
    if (status.state === "running" || status.state === "failed") return status;
    const log = exists(task.log) ? `: see ${task.log}` : "";
    return { ...status, state: "stopped", note: `Slurm task ${task.id} has ended${log}` };
  });
}

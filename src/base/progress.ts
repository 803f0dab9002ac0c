// Long jobs publish their progress here, without knowing whether a terminal, a notebook or nobody shows it.

import { abortSignal, callback } from "./options.js";
import { heardByCaller } from "./warnings.js";

/** How far a long job has come, as `onProgress` hears it. */
export interface Progress {
  /** Share of the work that is done, from 0 to 1. */
  readonly fraction: number;
  readonly elapsedSeconds: number;
  /** Estimated from the pace so far; NaN until there is one. */
  readonly remainingSeconds: number;
  /** A few words on where the job stands. */
  readonly detail: string;
}

/** What every long job accepts. */
export interface JobOptions<Extra = unknown> {
  /** Stops the job; its promise then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called several times a second, and at the end. */
  onProgress?: (progress: Progress & Extra) => void;
}

export const JOB_RULES = {
  signal: abortSignal(),
  onProgress: callback<(progress: Progress) => void>().optional(),
};

export interface Job {
  readonly label: string;
  abort(reason?: unknown): void;
}

export interface JobView {
  update(progress: Progress): void;
  finish(outcome: "done" | "aborted" | "failed"): void;
}

export type Report<Extra> = (state: Pick<Progress, "fraction" | "detail"> & Extra) => void;

const observers = new Set<(job: Job) => JobView>();
const jobSignals = new WeakSet<AbortSignal>();

/** Calls `observer` as each job starts. Returns the function that ends this. */
export function observeJobs(observer: (job: Job) => JobView): () => void {
  observers.add(observer);
  return () => observers.delete(observer);
}

/** Runs `work` as a job that observers can watch and abort. One that is given another job's signal is a part of that job, and is not shown. */
export async function runJob<Result, Extra = unknown>(
  label: string,
  options: JobOptions<Extra>,
  work: (signal: AbortSignal, report: Report<Extra>) => Promise<Result>,
): Promise<Result> {
  options.signal?.throwIfAborted();
  const controller = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, controller.signal]) : controller.signal;
  const isPart = options.signal !== undefined && jobSignals.has(options.signal);
  jobSignals.add(signal);
  const views = [...(isPart ? [] : observers)].map((observer) =>
    observer({ label, abort: (reason) => controller.abort(reason) }),
  );
  const start = performance.now(),
    onProgress = options.onProgress && heardByCaller(options.onProgress);
  const report: Report<Extra> = (state) => {
    const elapsedSeconds = (performance.now() - start) / 1000;
    const remainingSeconds = state.fraction > 0 ? elapsedSeconds * (1 / state.fraction - 1) : NaN;
    const progress = { ...state, elapsedSeconds, remainingSeconds };
    for (const view of views) view.update(progress);
    onProgress?.(progress);
  };
  try {
    const result = await work(signal, report);
    for (const view of views) view.finish("done");
    return result;
  } catch (error) {
    for (const view of views) view.finish(signal.aborted ? "aborted" : "failed");
    throw error;
  }
}

/** A time left, such as "2 min 05 s". */
export function formatDuration(seconds: number): string {
  const whole = Math.round(seconds);
  const padded = (value: number): string => String(Math.floor(value)).padStart(2, "0");
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${padded(whole % 60)} s`;
  return `${Math.floor(whole / 3600)} h ${padded((whole % 3600) / 60)} min`;
}

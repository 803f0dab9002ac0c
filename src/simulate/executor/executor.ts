// Shares a job's threads among its tasks: small runs go side by side, one to a thread, and a large run has them all.
//
// A task is a function in the calling thread, whose particles the warm workers move. So its warnings and errors reach
// the caller as any others do. It hands on only the threads that it was given, so no task waits for another job's.

import { platform } from "#platform";
import { spareMemory, usableThreads } from "../../base/machine.js";
import type { Progress } from "../../base/progress.js";

/**
 * Two runs of the expansion are about twice as fast side by side as in turn at 10⁴ particles, but only 1.2 to 1.3 times
 * from 10⁵ on; the tree gains less. So a larger run might as well end sooner. `npm run bench -- survey` repeats this.
 */
const LARGE_RUN = 200_000;
/** The tree's peak in `npm run bench -- memory`, and a snapshot's six columns of float32. */
const [WORKING_BYTES, SNAPSHOT_BYTES] = [570, 24];

/** What a job, or a part of one, may use. These are also options of `evolve` and `land`. */
export interface Executor {
  /** Default: one for each core. */
  readonly threads?: number;
  /** The job's own signal, from `runJob`, so that its runs show no progress bars of their own. */
  readonly signal: AbortSignal;
  readonly onProgress: (progress: Pick<Progress, "fraction" | "detail">) => void;
}

export interface Task {
  /** Of its largest run. */
  readonly particles: number;
  /** How many it holds in memory at once. Default 0. */
  readonly snapshots?: number;
  run(executor: Executor): Promise<unknown>;
}

/** For the part of a job between two shares of its progress. A `name` replaces that part's own details. */
export const stage = (executor: Executor, from: number, to: number, name?: string): Executor => ({
  ...executor,
  onProgress: ({ fraction, detail }) =>
    executor.onProgress({ fraction: from + (to - from) * fraction, detail: name ?? detail }),
});

/** A task takes the same share of the threads as of the memory, so whatever runs at once fits. */
function threadsNeeded({ particles, snapshots = 0 }: Task, threads: number): number {
  // Under ulimit -v there may be addresses for one run only, however small.
  if (platform.addressLimit?.()) return threads;
  const share = (particles * (WORKING_BYTES + SNAPSHOT_BYTES * snapshots)) / spareMemory();
  return particles >= LARGE_RUN ? threads : Math.min(threads, Math.ceil(share * threads) || 1);
}

/**
 * Begins the tasks in their order, and gives those that failed, in that order too. A failure does not hold up the
 * others. An interrupt ends them all, and is thrown once each has stopped and released its folder.
 */
export async function execute<T extends Task>(
  tasks: readonly T[],
  executor: Executor,
  doneAs: string = "runs done",
): Promise<{ task: T; error: Error }[]> {
  const { signal } = executor,
    count = tasks.length,
    all = usableThreads(executor.threads);
  const running = new Set<Promise<unknown>>(),
    errors = new Map<T, Error>();
  let [free, done, progress] = [all, 0, 0];

  async function begin(task: T, threads: number): Promise<void> {
    let latest = { fraction: 0, detail: "" };
    const onProgress = (own: typeof latest): void => {
      progress += own.fraction - latest.fraction;
      latest = own;
      const detail = count > 1 ? `${done} of ${count} ${doneAs}` : own.detail;
      executor.onProgress({ fraction: Math.min(1, progress / count), detail });
    };
    free -= threads;
    try {
      await task.run({ threads, signal, onProgress });
      done++;
      onProgress({ ...latest, fraction: 1 });
    } catch (error) {
      errors.set(task, error as Error);
    }
    free += threads;
  }

  // The tasks that do not fill a round share all the threads, and go first, so that no core is idle at the end.
  const odd = count % all;
  for (const [index, task] of tasks.entries()) {
    const threads = Math.max(threadsNeeded(task, all), index < odd ? Math.floor(all / odd) : 1);
    while (free < threads) await Promise.race(running);
    if (signal.aborted) break;
    const ended: Promise<unknown> = begin(task, threads).then(() => running.delete(ended));
    running.add(ended);
  }
  await Promise.all(running);
  signal.throwIfAborted();
  return tasks.flatMap((task) => (errors.has(task) ? { task, error: errors.get(task) as Error } : []));
}

// Warm workers. Starting one, and warming up its code, costs far more than a small run does, so a worker that has
// finished its job waits a while for the next. A waiting worker does not keep the process alive.

import { platform } from "#platform";
import type { Worker, WorkerScript } from "../platform/contract.js";

const IDLE_MILLISECONDS = 20_000;

/**
 * Shared memory is freed only once every thread that held it has collected its garbage, which a worker seldom does.
 * Stopping the worker frees it at once, so a worker is stopped when its jobs have used this many bytes in all.
 */
const MOST_BYTES = 2 ** 28;

/** A worker that one caller has to itself, until it calls `giveBack` or `stop`. */
export interface BorrowedWorker extends Worker {
  /** The worker must have no job left to do. `bytes` is the shared memory that it was given. */
  giveBack(bytes?: number): Promise<unknown>;
}

class WarmWorker {
  readonly worker: Worker;
  bytes = 0;
  onDeath: (cause: string) => void = () => {};
  cancelRetirement = (): void => {};

  constructor(readonly script: WorkerScript) {
    this.worker = platform.threads.start(script, (cause) => this.onDeath(cause));
  }
}

/** The last to come back goes out first, so that workers which are not needed reach their retirement. */
const idle: WarmWorker[] = [];

function leaveIdle(warm: WarmWorker): WarmWorker {
  idle.splice(idle.indexOf(warm), 1);
  warm.cancelRetirement();
  warm.onDeath = () => {};
  return warm;
}

const retire = (warm: WarmWorker): Promise<unknown> => leaveIdle(warm).worker.stop();

/** Frees all the memory that idle workers may still hold. */
export const retireIdleWorkers = (): Promise<unknown> => Promise.all([...idle].map(retire));

/** Calls `allocate`, and again if it fails, once the idle workers have freed what earlier runs left in them. */
export async function withRoom<T>(allocate: () => T): Promise<T> {
  try {
    return allocate();
  } catch {
    await retireIdleWorkers();
    return allocate();
  }
}

export function borrowWorker(script: WorkerScript, onDeath: (cause: string) => void): BorrowedWorker {
  const waiting = idle.findLast((warm) => warm.script === script);
  const warm = waiting ? leaveIdle(waiting) : new WarmWorker(script),
    { worker } = warm;
  warm.onDeath = onDeath;
  return {
    ...worker,
    giveBack(bytes = 0) {
      if ((warm.bytes += bytes) > MOST_BYTES) return worker.stop();
      worker.listen(() => {});
      worker.keepAlive(false);
      warm.onDeath = () => void retire(warm);
      warm.cancelRetirement = platform.threads.later(() => void retire(warm), IDLE_MILLISECONDS);
      idle.push(warm);
      return Promise.resolve();
    },
  };
}

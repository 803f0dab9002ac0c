// What this machine has to spare, and its processes.

import { platform } from "#platform";
import type { Processes } from "./platform/contract.js";

/** Bytes that particles may take, which leaves room for everything else. */
export const spareMemory = (): number => 0.7 * platform.memoryLimit();

/** The threads to start: those asked for, but no more than can run at once. */
export const usableThreads = (asked: number = Infinity): number => Math.min(asked, platform.threads.cores());

export function processes(): Processes {
  if (platform.processes) return platform.processes;
  throw new Error(
    "This needs other programs, which a browser cannot start. Run it in Node or in a Jupyter with a server.",
  );
}

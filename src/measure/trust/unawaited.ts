// The warning that a run is measured while it still grows, because `evolve` was called without `await`.

import { brief } from "../../base/options.js";
import { Scoped } from "../../base/scoped.js";
import { warn } from "../../base/warnings.js";

interface Growing {
  readonly times: readonly number[];
  hasJustWarned?: boolean;
}

const unawaited = new Set<Growing>();
const isWatching = new Scoped(false);

/** Within `measure`, a growing run draws no warning: the caller knows that it grows. */
export const whileWatching = <T>(measure: () => T): T => isWatching.within(true, measure);

/** Calls `evolve`. Code that awaits it cannot measure meanwhile, except in `onProgress`, which knows that the run grows. */
export function watchForAwait<Options extends { onProgress?: (progress: never) => void }, Result>(
  run: Growing,
  options: Options,
  evolve: (options: Options) => Promise<Result>,
): Promise<Result> {
  const listener = options?.onProgress;
  const onProgress = (progress: never): void => whileWatching(() => listener?.(progress));
  const entry = {
    get times() {
      return run.times;
    },
  };
  const evolving = evolve(typeof listener === "function" ? { ...options, onProgress } : options);
  unawaited.add(entry);
  return evolving.finally(() => unawaited.delete(entry));
}

/** A run is known by its list of `times`, which its components and a merger's members share. */
export function warnIfUnawaited(caller: string, times: readonly number[]): void {
  if (unawaited.size === 0 || isWatching.value) return;
  const entry = [...unawaited].find((run) => run.times === times);
  if (!entry || entry.hasJustWarned) return;
  // A loop of measurements draws one warning, and the next cell draws another.
  entry.hasJustWarned = true;
  queueMicrotask(() => (entry.hasJustWarned = false));
  warn(
    `${caller}: evolve is still running, so this sees the run only up to ${brief(times[times.length - 1])} Gyr. ` +
      "Write await in front of satellite.evolve(…), and of any function that calls it.",
  );
}

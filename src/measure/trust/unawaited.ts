// The warning that a run is measured while it still grows, because `evolve` was called without `await`.

import { brief } from "../../base/options.js";
import { warnOnce } from "../../base/warnings.js";

interface Growth {
  readonly run: { readonly times: readonly number[] };
  /** Code that awaits `evolve` can measure only in `onProgress`, which knows that the run grows. */
  isReporting?: boolean;
  /** Stands for the code that is running now, so that a loop draws one warning, and the next cell another. */
  turn?: object;
}

const growing = new Set<Growth>();

export function watchForAwait<Options extends { onProgress?: (progress: never) => void }, Result>(
  run: Growth["run"],
  options: Options,
  evolve: (options: Options) => Promise<Result>,
): Promise<Result> {
  const listener = options?.onProgress,
    growth: Growth = { run };
  const onProgress = (progress: never): void => {
    growth.isReporting = true;
    listener?.(progress);
    growth.isReporting = false;
  };
  const evolving = evolve(typeof listener === "function" ? { ...options, onProgress } : options);
  growing.add(growth);
  return evolving.finally(() => growing.delete(growth));
}

/** A run is known by its list of `times`, which its components and a merger's members share. */
export function warnIfUnawaited(caller: string, times: readonly number[]): void {
  const growth = growing.size > 0 && [...growing].find(({ run }) => run.times === times);
  if (!growth || growth.isReporting) return;
  if (!growth.turn) queueMicrotask(() => (growth.turn = undefined));
  const message = (): string =>
    `${caller}: evolve is still running, so this sees the run only up to ${brief(times[times.length - 1])} Gyr. ` +
    "Write await in front of satellite.evolve(…), and of any function that calls it.";
  warnOnce((growth.turn ??= {}), "notAwaited", message);
}

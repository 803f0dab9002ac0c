// Long work that yields now and then, so that one piece of code serves callers that wait and callers that must not block.

import { platform } from "#platform";

export type Work<Result> = Generator<void, Result, void>;

const MILLISECONDS_BETWEEN_PAUSES = 12;

export const delay = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

export function finishAtOnce<Result>(work: Work<Result>): Result {
  for (let step = work.next(); ; step = work.next()) if (step.done) return step.value;
}

/** Lets a page draw, and a kernel answer, in between. */
export async function finishWithPauses<Result>(work: Work<Result>, signal?: AbortSignal): Promise<Result> {
  for (let paused = performance.now(); ;) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() - paused < MILLISECONDS_BETWEEN_PAUSES) continue;
    await platform.threads.letEventsRun();
    signal?.throwIfAborted();
    paused = performance.now();
  }
}

// Has one warm worker run trials, one after another.

import { borrowWorker } from "../../base/threads/pool.js";
import type { Executor } from "../executor/executor.js";
import type { StreamTrial } from "./stream.js";
import type { Trial, TrialSettings } from "./summary.js";

export type Order = { trial: Trial; settings: TrialSettings } | { stream: StreamTrial };

/** `bytes` is the shared memory that the orders use up in the worker. */
export async function runInWorker<Answer>(
  orders: readonly Order[],
  { signal, onProgress }: Executor,
  bytes?: number,
): Promise<Answer[]> {
  let fail: (reason: unknown) => void = () => {};
  const worker = borrowWorker("simulate/trials/worker.js", (cause) =>
    fail(new Error(`A worker thread died (${cause}). Call again: trials in a folder are kept.`)),
  );
  const onAbort = (): void => fail(signal.reason),
    answers: Answer[] = [];
  signal.addEventListener("abort", onAbort);
  worker.keepAlive(true);
  try {
    for (const order of orders) {
      signal.throwIfAborted();
      const answer = await new Promise((resolve, reject) => {
        fail = reject;
        worker.listen(resolve);
        worker.send(order);
      });
      onProgress({ fraction: answers.push(answer as Answer) / orders.length, detail: "" });
    }
  } finally {
    signal.removeEventListener("abort", onAbort);
    await (answers.length === orders.length ? worker.giveBack(bytes) : worker.stop());
  }
  return answers;
}

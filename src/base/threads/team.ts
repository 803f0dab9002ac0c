// The calling thread's handle on a team of workers: one leader, which takes orders, and its helpers.
//
// The calling thread makes the team's memory, and reads and writes it directly. Where memory cannot be shared, the
// team is one worker, which makes the memory itself, and what is read or written travels in messages.

import { platform } from "#platform";
import { usableThreads } from "../machine.js";
import type { Worker, WorkerScript } from "../platform/contract.js";
import type { SharedData } from "./shared-memory.js";
import { createQueueMemory } from "./task-queue.js";

export type Request<Options, Setup, Input, Order> =
  | { join: { setup: Setup; queue: SharedArrayBuffer; rank: number } }
  | { workAlone: Options }
  | { write: Input }
  | { read: true }
  | { order: Order };

export type Answer<Result> = { progress: number } | { result: Result };

export interface OrderOptions {
  /** Ends the whole team at once. */
  signal?: AbortSignal;
  onProgress?: (progress: number) => void;
}

export class Team<Options extends { readonly threads: number }, Input, Output, Order, Result> {
  private readonly workers: Worker[];
  private readonly data: SharedData<unknown, Input, Output> | undefined;
  private readonly ended = new AbortController();

  /** `script` must call `serve` from ./member.js with the same `share`. An idle team does not keep the process alive. */
  constructor(
    script: WorkerScript,
    share: (options: Options) => SharedData<unknown, Input, Output>,
    options: Options,
  ) {
    const onDeath = (cause: string): void =>
      void this.close(
        new Error(`A worker thread died (${cause}). Finished snapshots are kept: call again to go on.`),
      );
    this.data = platform.threads.canShareMemory ? share(options) : undefined;
    const size = this.data ? options.threads : 1;
    this.workers = Array.from({ length: size }, () => platform.threads.start(script, onDeath));
    if (this.data) {
      const queue = createQueueMemory(usableThreads(size) === size);
      for (const rank of this.workers.keys())
        this.send({ join: { setup: this.data.setup, queue, rank } }, rank);
    } else this.send({ workAlone: options });
  }

  write(input: Input): void {
    if (this.data) this.data.write(input);
    else this.send({ write: input });
  }

  async read(): Promise<Output> {
    return this.data ? this.data.read() : this.ask({ read: true });
  }

  /** Has the leader carry out one order. Any failure, here or in a worker, ends the team. */
  order(order: Order, options?: OrderOptions): Promise<Result> {
    return this.ask({ order }, options);
  }

  async close(reason: unknown = new Error("The worker threads were stopped.")): Promise<void> {
    this.ended.abort(reason);
    await Promise.all(this.workers.map((worker) => worker.stop()));
  }

  private send(request: Request<Options, unknown, Input, Order>, rank: number = 0): void {
    this.workers[rank].send(request);
  }

  private async ask<T>(
    request: Request<Options, unknown, Input, Order>,
    { signal, onProgress }: OrderOptions = {},
  ): Promise<T> {
    const [leader] = this.workers;
    const stop = AbortSignal.any(signal ? [signal, this.ended.signal] : [this.ended.signal]);
    let onStop = (): void => {};
    try {
      return await new Promise<T>((resolve, reject: (reason: unknown) => void) => {
        stop.throwIfAborted();
        onStop = () => reject(stop.reason);
        stop.addEventListener("abort", onStop);
        leader.listen((message) => {
          const answer = message as Answer<T>;
          try {
            if ("result" in answer) resolve(answer.result);
            else onProgress?.(answer.progress);
          } catch (error) {
            reject(error);
          }
        });
        leader.keepAlive(true);
        this.send(request);
      });
    } catch (error) {
      await this.close(error);
      throw error;
    } finally {
      stop.removeEventListener("abort", onStop);
      leader.listen(() => {});
      leader.keepAlive(false);
    }
  }
}

// The calling thread's handle on a team of borrowed workers: one leader, which takes orders, and its helpers.
//
// The calling thread makes the team's memory, and reads and writes it directly. Where memory cannot be shared, the
// team is one worker, which makes the memory itself, and what is read or written travels in messages.

import { platform } from "#platform";
import { usableThreads } from "../machine.js";
import type { WorkerScript } from "../platform/contract.js";
import { type BorrowedWorker, borrowWorker } from "./pool.js";
import type { SharedData } from "./shared-memory.js";
import { createQueueMemory, TaskQueue } from "./task-queue.js";

export type Request<Options, Setup, Input, Order> =
  | { join: { setup: Setup; queue: SharedArrayBuffer; rank: number } }
  | { workAlone: Options }
  | { write: Input }
  | { read: true }
  | { order: Order }
  | { leave: true };

export type Answer<Result> = { progress: number } | { result: Result } | { bytes: number };

export interface OrderOptions {
  /** Ends the whole team at once. */
  signal?: AbortSignal;
  onProgress?: (progress: number) => void;
}

export class Team<Options extends { readonly threads: number }, Input, Output, Order, Result> {
  private readonly workers: BorrowedWorker[];
  private readonly data: SharedData<unknown, Input, Output> | undefined;
  private readonly queue: TaskQueue | undefined;
  private readonly ended = new AbortController();
  private bytes = 0;
  private isBusy = false;
  private closing: Promise<unknown> | undefined;

  /** `script` must call `serve` from ./member.js with the same `share`. An idle team does not keep the process alive. */
  constructor(
    script: WorkerScript,
    share: (options: Options) => SharedData<unknown, Input, Output>,
    options: Options,
  ) {
    const onDeath = (cause: string): void =>
      void this.stop(
        new Error(`A worker thread died (${cause}). Finished snapshots are kept: call again to go on.`),
      );
    this.data = platform.threads.canShareMemory ? share(options) : undefined;
    const size = this.data ? options.threads : 1;
    this.workers = Array.from({ length: size }, () => borrowWorker(script, onDeath));
    if (this.data) {
      const queue = createQueueMemory(usableThreads(size) === size);
      this.queue = new TaskQueue(queue);
      this.bytes = this.data.bytes;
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

  /** Gives the workers back, or stops them if they are still at work. */
  async close(): Promise<void> {
    const reason = new Error("The worker threads were stopped.");
    await (this.isBusy ? this.stop(reason) : (this.closing ??= this.dismiss(reason)));
  }

  private dismiss(reason: unknown): Promise<unknown> {
    for (const rank of this.workers.keys()) this.send({ leave: true }, rank);
    this.queue?.dismiss();
    this.ended.abort(reason);
    return Promise.all(this.workers.splice(0).map((worker) => worker.giveBack(this.bytes)));
  }

  private stop(reason: unknown): Promise<unknown> {
    this.ended.abort(reason);
    return (this.closing ??= Promise.all(this.workers.splice(0).map((worker) => worker.stop())));
  }

  private send(request: Request<Options, unknown, Input, Order>, rank: number = 0): void {
    this.ended.signal.throwIfAborted();
    this.workers[rank].send(request);
  }

  private async ask<T>(
    request: Request<Options, unknown, Input, Order>,
    { signal, onProgress }: OrderOptions = {},
  ): Promise<T> {
    this.ended.signal.throwIfAborted();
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
            else if ("bytes" in answer) this.bytes = answer.bytes;
            else onProgress?.(answer.progress);
          } catch (error) {
            reject(error);
          }
        });
        this.isBusy = true;
        leader.keepAlive(true);
        this.send(request);
      });
    } catch (error) {
      await this.stop(error);
      throw error;
    } finally {
      stop.removeEventListener("abort", onStop);
      this.isBusy = false;
      leader.listen(() => {});
      leader.keepAlive(false);
    }
  }
}

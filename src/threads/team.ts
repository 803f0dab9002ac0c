// The calling thread's handle on a team of workers: one leader, which takes orders, and its helpers.

import { Worker } from "node:worker_threads";
import { usableThreads } from "./cores.js";
import { createBoardMemory } from "./task-board.js";

export interface MemberData<Setup> {
  readonly setup: Setup;
  readonly board: SharedArrayBuffer;
  /** 0 for the leader. */
  readonly rank: number;
}

export type LeaderMessage<Result> = { progress: number } | { result: Result };

export interface OrderOptions {
  /** Ends the whole team at once. */
  signal?: AbortSignal;
  onProgress?: (progress: number) => void;
}

export class Team<Setup, Order, Result> {
  private readonly workers: Worker[];
  private readonly ended = new AbortController();

  /** `script` must call `serve` from ./member.js. An idle team does not keep the process alive. */
  constructor(script: URL, size: number, setup: Setup) {
    const board = createBoardMemory(usableThreads(size) === size);
    this.workers = Array.from({ length: size }, (_, rank) => {
      const workerData: MemberData<Setup> = { setup, board, rank };
      // The parent's flags, such as --input-type or a loader, can stop a worker from starting.
      const worker = new Worker(script, { workerData, execArgv: [] });
      const fail = (cause: string): void =>
        void this.close(
          new Error(`A worker thread died (${cause}). Finished snapshots are kept: call again to go on.`),
        );
      worker.on("error", (error) => fail(error.message));
      worker.on("exit", (code) => fail(`exit code ${code}`));
      worker.unref();
      return worker;
    });
  }

  /** Has the leader carry out one order. Any failure, here or in a worker, ends the team. */
  async order(order: Order, { signal, onProgress }: OrderOptions = {}): Promise<Result> {
    const [leader] = this.workers;
    const stop = AbortSignal.any(signal ? [signal, this.ended.signal] : [this.ended.signal]);
    let onStop = (): void => {};
    try {
      return await new Promise<Result>((resolve, reject: (reason: unknown) => void) => {
        stop.throwIfAborted();
        onStop = () => reject(stop.reason);
        stop.addEventListener("abort", onStop);
        leader.on("message", (message: LeaderMessage<Result>) => {
          try {
            if ("result" in message) resolve(message.result);
            else onProgress?.(message.progress);
          } catch (error) {
            reject(error);
          }
        });
        leader.ref();
        leader.postMessage(order);
      });
    } catch (error) {
      await this.close(error);
      throw error;
    } finally {
      stop.removeEventListener("abort", onStop);
      leader.removeAllListeners("message").unref();
    }
  }

  async close(reason: unknown = new Error("The worker threads were stopped.")): Promise<void> {
    this.ended.abort(reason);
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }
}

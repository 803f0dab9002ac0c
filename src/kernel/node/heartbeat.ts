// Echoes Jupyter's heartbeat from a thread of its own, so that it goes on while a cell computes.

import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { Reply } from "zeromq";

const CLOSING_MS = 2000;

export function startHeartbeat(address: string, onError: (error: unknown) => void): void {
  const closed = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL(import.meta.url), { workerData: { address, closed } }).on(
    "error",
    onError,
  );
  // ZeroMQ aborts the process if a thread is ended while it waits on a socket.
  process.on("exit", () => {
    worker.postMessage("close");
    Atomics.wait(closed, 0, 0, CLOSING_MS);
  });
}

if (!isMainThread) {
  const { address, closed } = workerData as { address: string; closed: Int32Array };
  process.on("exit", () => {
    Atomics.store(closed, 0, 1);
    Atomics.notify(closed, 0);
  });
  const socket = new Reply({ linger: 0 });
  await socket.bind(address);
  parentPort?.once("message", () => socket.close());
  for await (const frames of socket) await socket.send(frames);
}

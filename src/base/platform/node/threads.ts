import { AsyncResource } from "node:async_hooks";
import { setImmediate } from "node:timers/promises";
import { parentPort, Worker } from "node:worker_threads";
import type { Port, Threads } from "../contract.js";
import { builtPath } from "./built.js";
import { cores } from "./cores.js";

function portTo(other: Worker | NonNullable<typeof parentPort>): Port {
  let heard: (message: unknown) => void = () => {};
  other.on("message", (message) => heard(message));
  return {
    send: (message) => other.postMessage(message),
    // A warm worker serves many calls, and each must hear it within its own scope of warnings and output.
    listen: (listener) => void (heard = AsyncResource.bind(listener)),
  };
}

export const threads: Threads = {
  cores,
  canShareMemory: true,
  parent: () => portTo(parentPort as NonNullable<typeof parentPort>),
  letEventsRun: () => setImmediate(),

  start(script, onDeath) {
    // The parent's flags, such as --input-type or a loader, can stop a worker from starting.
    const worker = new Worker(builtPath(script), { execArgv: [] });
    worker.on("error", (error) => onDeath(error.message));
    worker.on("exit", (code) => onDeath(`exit code ${code}`));
    const port = portTo(worker);
    worker.unref();
    return {
      ...port,
      keepAlive: (isNeeded) => (isNeeded ? worker.ref() : worker.unref()),
      stop: () => worker.terminate(),
    };
  },

  later(task, milliseconds) {
    const timer = setTimeout(task, milliseconds).unref();
    return () => clearTimeout(timer);
  },
};

import type { Port, Threads } from "../contract.js";
import { WORKERS } from "./embedded-workers.js";

const addresses = new Map<string, string>();

/** A worker made from a Blob starts on any page, even one opened from disk. */
function addressOf(script: string): string {
  if (!(script in WORKERS))
    throw new Error(
      "This needs trial runs, which a browser cannot start. Run it in Node or in a Jupyter with a server.",
    );
  const address =
    addresses.get(script) ?? URL.createObjectURL(new Blob([WORKERS[script]], { type: "text/javascript" }));
  addresses.set(script, address);
  return address;
}

function portTo(other: Pick<Worker, "postMessage" | "onmessage">): Port {
  return {
    send: (message) => other.postMessage(message),
    listen: (listener) => void (other.onmessage = ({ data }) => listener(data)),
  };
}

const canShareMemory = globalThis.crossOriginIsolated === true;

export const threads: Threads = {
  canShareMemory,
  cores: () => (canShareMemory ? navigator.hardwareConcurrency || 1 : 1),
  parent: () => portTo(globalThis as unknown as Worker),

  start(script, onDeath) {
    const worker = new Worker(addressOf(script));
    worker.onerror = (event) => {
      event.preventDefault();
      onDeath(event.message ?? "the page's Content-Security-Policy may forbid workers from blob: addresses");
    };
    return { ...portTo(worker), keepAlive() {}, stop: () => Promise.resolve(worker.terminate()) };
  },

  // A message, since a hidden tab's timers fire only once a second.
  letEventsRun: () =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resolve(port1.close());
      port2.postMessage(null);
    }),

  later(task, milliseconds) {
    const timer = setTimeout(task, milliseconds);
    return () => clearTimeout(timer);
  },
};

// The kernel's five sockets.

import { readFileSync, writeSync } from "node:fs";
import { Publisher, Router } from "zeromq";
import type { Transport } from "../core/contract.js";
import { type Outgoing, replyTo } from "../core/messages.js";
import { startHeartbeat } from "./heartbeat.js";
import { type Routed, Wire } from "./wire.js";

type Channel = "shell" | "control" | "stdin" | "iopub" | "hb";

type ConnectionFile = Record<`${Channel}_port`, number> & {
  transport: "tcp" | "ipc";
  ip: string;
  key: string;
  signature_scheme?: string;
};

/** Writes to the Jupyter server's log; the kernel's own standard error leads to the notebook. */
function log(text: string): void {
  writeSync(2, `tidelab kernel: ${text}\n`);
}

// With no timeout and no limit, a send joins ZeroMQ's own queue at once. So nothing is dropped or reordered,
// and output leaves even while a cell keeps the event loop busy.
const QUEUED = { sendTimeout: 0, sendHighWaterMark: 0, linger: 1000 };

export async function openSockets(connectionFile: string): Promise<Transport & { close(): void }> {
  const connection = JSON.parse(readFileSync(connectionFile, "utf8")) as ConnectionFile;
  const { transport, ip, key, signature_scheme: scheme } = connection;
  const wire = new Wire(key, scheme);
  const sockets = {
    iopub: new Publisher(QUEUED),
    stdin: new Router(QUEUED),
    control: new Router(QUEUED),
    shell: new Router(QUEUED),
  };
  const addressOf = (channel: Channel): string =>
    `${transport}://${ip}${transport === "tcp" ? ":" : "-"}${connection[`${channel}_port`]}`;
  for (const [channel, socket] of Object.entries(sockets)) await socket.bind(addressOf(channel as Channel));
  const logFailure = (error: unknown): void => log(String(error));
  const send = (socket: Publisher | Router, route: readonly Buffer[], message: Outgoing): void => {
    if (!socket.closed) socket.send(wire.encode(route, message)).catch(logFailure);
  };
  startHeartbeat(addressOf("hb"), logFailure);

  return {
    log,
    publish: (message) => send(sockets.iopub, [Buffer.from(message.type)], message),
    listen(handle) {
      const serve = async (socket: Router): Promise<void> => {
        for await (const frames of socket) {
          let request: Routed;
          try {
            request = wire.decode(frames);
          } catch (error) {
            log(`dropped a message: ${(error as Error).message}`);
            continue;
          }
          handle(request, (content) => send(socket, request.route, replyTo(request, content)));
        }
      };
      for (const socket of [sockets.shell, sockets.control]) serve(socket).catch(logFailure);
    },
    close: () => Object.values(sockets).forEach((socket) => socket.close()),
  };
}

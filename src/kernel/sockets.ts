// The kernel's five sockets.

import { readFileSync, writeSync } from "node:fs";
import { Publisher, Reply, Router } from "zeromq";
import { type Outgoing, type Request, Wire } from "./wire.js";

type Channel = "shell" | "control" | "stdin" | "iopub" | "hb";

type ConnectionFile = Record<`${Channel}_port`, number> & {
  transport: "tcp" | "ipc";
  ip: string;
  key: string;
  signature_scheme?: string;
};

export type Publish = (message: Outgoing) => void;
export type Respond = (content: object) => void;

export interface Sockets {
  readonly publish: Publish;
  /** Hands on each request as it comes, without waiting for the last to be answered. */
  listen(handle: (request: Request, respond: Respond) => void): void;
  close(): void;
}

/** Writes to the Jupyter server's log; the kernel's own standard error leads to the notebook. */
export function log(text: string): void {
  writeSync(2, `tidelab kernel: ${text}\n`);
}

// With no timeout and no limit, a send joins ZeroMQ's own queue at once. So nothing is dropped or reordered,
// and output leaves even while a cell keeps the event loop busy.
const QUEUED = { sendTimeout: 0, sendHighWaterMark: 0, linger: 1000 };

export async function openSockets(connectionFile: string): Promise<Sockets> {
  const connection = JSON.parse(readFileSync(connectionFile, "utf8")) as ConnectionFile;
  const { transport, ip, key, signature_scheme: scheme } = connection;
  const wire = new Wire(key, scheme);
  const sockets = {
    iopub: new Publisher(QUEUED),
    hb: new Reply(),
    stdin: new Router(QUEUED),
    control: new Router(QUEUED),
    shell: new Router(QUEUED),
  };
  for (const [channel, socket] of Object.entries(sockets)) {
    const port = connection[`${channel as Channel}_port`];
    await socket.bind(`${transport}://${ip}${transport === "tcp" ? ":" : "-"}${port}`);
  }
  const logFailure = (error: unknown): void => log(String(error));
  const send = (socket: Publisher | Router, route: readonly Buffer[], message: Outgoing): void => {
    if (!socket.closed) socket.send(wire.encode(route, message)).catch(logFailure);
  };
  const echo = async (): Promise<void> => {
    for await (const frames of sockets.hb) await sockets.hb.send(frames);
  };
  echo().catch(logFailure);

  return {
    publish: (message) => send(sockets.iopub, [Buffer.from(message.type)], message),
    listen(handle) {
      const serve = async (socket: Router): Promise<void> => {
        for await (const frames of socket) {
          let request: Request;
          try {
            request = wire.decode(frames);
          } catch (error) {
            log(`dropped a message: ${(error as Error).message}`);
            continue;
          }
          const { route, header } = request;
          const type = header.msg_type.replace(/_request$/, "_reply");
          handle(request, (content) => send(socket, route, { type, content, parent: header }));
        }
      };
      for (const socket of [sockets.shell, sockets.control]) serve(socket).catch(logFailure);
    },
    close: () => Object.values(sockets).forEach((socket) => socket.close()),
  };
}

// The kernel's worker.

import { setNotebook } from "../../src/show/notebook.js";
import type { Transport } from "../../src/kernel/core/contract.js";
import { type Outgoing, replyTo } from "../../src/kernel/core/messages.js";
import { serve } from "../../src/kernel/core/requests.js";
import { Session } from "../../src/kernel/core/session.js";
import { captureConsole } from "./console.js";
import { listenToPage, tellPage } from "./page.js";
import type { ToWorker } from "./protocol.js";
import { workerRuntime } from "./runtime.js";

// Deep enough to reach the user's cell from inside the library.
Object.assign(Error, { stackTraceLimit: 30 });

/** Through JSON, as on a wire: a widget's state may hold a `toJSON`, and a chart's spec a function. */
function send({ content, buffers, ...rest }: Outgoing, channel: string): void {
  // A view would take the whole of its buffer along.
  const copies = buffers?.map((buffer) => buffer.slice());
  tellPage({ message: { ...rest, content: JSON.parse(JSON.stringify(content)), buffers: copies }, channel });
}

/** Messages wait here while the kernel starts. */
const early: ToWorker[] = [];
let receive = (message: ToWorker): void => void early.push(message);
listenToPage((message) => {
  if ("interrupt" in message) tellPage({ heardInterrupt: true });
  receive(message);
});

async function start(): Promise<void> {
  const publish = (message: Outgoing): void => send(message, "iopub");
  const session = new Session(publish, await workerRuntime());
  setNotebook(session);
  // Rich display finds the notebook as it loads.
  const library = import("../../src/index.js");
  session.language.warmUp();
  await library;

  const transport: Transport = {
    publish,
    log: console.error.bind(console),
    listen(handle) {
      receive = (message) => {
        if ("interrupt" in message) void session.interrupt();
        if (!("request" in message)) return;
        const { request, channel } = message;
        handle(request, (content) => send(replyTo(request, content), channel));
      };
    },
  };
  captureConsole(() => session.cell());
  for (const type of ["error", "unhandledrejection"] as const)
    addEventListener(type, (event) => {
      event.preventDefault();
      session.report("reason" in event ? event.reason : event.error);
    });
  // JupyterLite ends the worker itself.
  serve(transport, session, () => {});
  early.splice(0).forEach(receive);
}

start().catch(reportError);

// The kernel's process. Jupyter starts it with the path of a connection file.

import { setTimeout as delay } from "node:timers/promises";
import { setNotebook } from "../show/notebook.js";
import { serve } from "./core/requests.js";
import { Session } from "./core/session.js";
import { nodeRuntime } from "./node/runtime.js";
import { catchInterrupts } from "./node/signals.js";
import { openSockets } from "./node/sockets.js";
import { captureStreams } from "./node/streams.js";

const PARENT_CHECK_MS = 2000;
/** Long enough for the last messages to leave. */
const FAREWELL_MS = 100;

// Jupyter may interrupt a kernel that is still starting, and that must not end it.
catchInterrupts();
// Deep enough to reach the user's cell from inside the library.
Error.stackTraceLimit = 30;

const sockets = await openSockets(process.argv[2]);
const session = new Session(sockets.publish, nodeRuntime());
setNotebook(session);
// Rich display finds the notebook as it loads.
await import("../show/display/attach.js");

async function shutDown(): Promise<void> {
  // Jobs end first, so that a run folder is left unlocked.
  await Promise.all([session.interrupt(), delay(FAREWELL_MS)]);
  sockets.close();
  process.exit(0);
}

captureStreams(() => session.cell());
process.on("SIGINT", () => void session.interrupt());
process.on("SIGTERM", () => void shutDown());
process.on("uncaughtException", (error) => session.report(error));
process.on("unhandledRejection", (error) => session.report(error));
if (process.env.JPY_PARENT_PID) {
  // A server that was killed cannot end its kernels.
  const parent = process.ppid;
  setInterval(() => process.ppid !== parent && void shutDown(), PARENT_CHECK_MS);
}
session.language.warmUp();
serve(sockets, session, () => void shutDown());

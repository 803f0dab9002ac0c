// The process that Python starts. It answers each request by calling the library, and knows none of its functions.
// Its arguments are the path of the generated description of the library, and "notebook", "terminal" or "quiet".

import { AsyncLocalStorage } from "node:async_hooks";
import { readFileSync } from "node:fs";
import { inspect } from "node:util";
import { formatDuration, type Job, type JobView, observeJobs } from "../../base/progress.js";
import type { Mapping } from "../../base/records.js";
import { hearWarnings } from "../../base/warnings.js";
import { setNotebook } from "../../show/notebook.js";
import type { Outgoing } from "../core/messages.js";
import { captureStreams } from "../node/streams.js";
import { type Frame, listen, send } from "./channel.js";
import { type Description, pythonFunction } from "./functions.js";
import { PythonNotebook } from "./notebook.js";
import { classesOf, heldCount, pack, release, unpack } from "./values.js";
import { inPython, withFlagsInPython } from "./wording.js";

interface Message {
  readonly kind: "request" | "answer" | "release" | "interrupt" | "end";
  readonly id: number;
  /** Of a request: an operation and its arguments, and how many times to do it if an argument is an array. */
  readonly operation: string;
  readonly value: unknown;
  readonly rows?: number;
  readonly cwd: string;
  readonly cell?: [number, string | null];
  /** The call of a Python function from within which the request comes. */
  readonly within?: number;
  /** Of an answer: the message of the exception that the function raised. */
  readonly error?: string;
}

/** Memory that Python has dropped goes back to the system after so long without another such release. */
const COLLECT_MS = 1000;
const REDRAW_MS = 200;

const [apiPath, place] = process.argv.slice(2);
const known = new Set(Object.keys((JSON.parse(readFileSync(apiPath, "utf8")) as { names: object }).names));
const requests = new Set<AbortController>(),
  requestInHand = new AsyncLocalStorage<AbortController>();
const awaited = new Map<number, (frame: Frame<Message>) => void>();
let lastCall = 0;

function tell(kind: string, id: number | undefined, value: unknown): void {
  const parts: Uint8Array[] = [];
  send({ kind, id, value: pack(value, parts) }, parts);
}

function describe(thrown: unknown): object {
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  const causes: Mapping[] = [];
  for (let cause: unknown = error; cause instanceof Error; cause = cause.cause) causes.push({ ...cause });
  const { code, raisedIn } = Object.assign({}, ...causes) as Mapping;
  const figures = Object.fromEntries(Object.entries(error).filter(([, value]) => typeof value === "number"));
  return { classes: classesOf(error), message: inPython(error.message, known), code, raisedIn, figures };
}

const report = (error: unknown): void => tell("report", undefined, describe(error));
const publish = ({ type, content, buffers }: Outgoing): void => send({ kind: type, value: content }, buffers);
const notebook = new PythonNotebook(publish, report);

const dropped = new FinalizationRegistry<number>((id) => send({ kind: "release", id }));

function unpacked({ message, parts }: Frame<Message>, row?: number): unknown {
  const functionOf = (description: Mapping): object => {
    const made = pythonFunction(description as unknown as Description, { call, callLater });
    dropped.register(made, description.id as number);
    return made;
  };
  if (message.error === undefined) return unpack(message.value, { parts, row, pythonFunction: functionOf });
  throw Object.assign(new Error(message.error), { raisedIn: message.id });
}

function callLater(id: number, given: unknown[]): Promise<unknown> {
  tell("call", ++lastCall, [id, false, given]);
  return new Promise<Frame<Message>>((resolve) => awaited.set(lastCall, resolve)).then(unpacked);
}

/** Other requests that come meanwhile wait their turn, unless the function itself makes them. */
function call(id: number, given: unknown[]): unknown {
  requestInHand.getStore()?.signal.throwIfAborted();
  const own = ++lastCall;
  tell("call", own, [id, true, given]);
  for (;;) {
    const frame = nextFrame(),
      { kind, id: answered, within } = frame.message;
    if (kind === "answer" && answered === own) return unpacked(frame);
    if (kind === "request" && within !== own) setImmediate(handle, frame);
    else handle(frame);
    if (kind === "interrupt" || kind === "end") throw new Error("Interrupted.");
  }
}

const member = (target: unknown, name: string): unknown => ((target ?? library) as Mapping)[name];
type Callable = (...given: unknown[]) => unknown;

const OPERATIONS: Record<string, (...given: never[]) => unknown> = {
  get: member,
  set: (target: object, name: string, value: unknown) => void Object.assign(target, { [name]: value }),
  call: (target: unknown, name: string | null, given: unknown[]) =>
    ((name === null ? target : member(target, name)) as Callable).apply(target, given),
  new: (name: string, given: unknown[]) => Reflect.construct(member(null, name) as Callable, given),
  text: (value: unknown) => inPython(summaryOf(value)?.words?.text ?? inspect(value), known),
  present: (value: object) => notebook.present(value),
  receive: (comm_id: string, data: unknown) => notebook.comms.received({ comm_id, data }),
  closed: (comm_id: string) => notebook.comms.closed({ comm_id }),
  state: (id: string) => notebook.widgets.get(id)?.state(),
  finish: () => Promise.all([...notebook.finishers].map((finish) => finish())),
  held: heldCount,
};

function serve(frame: Frame<Message>): void {
  const { id, operation, rows, cwd, cell, within } = frame.message;
  const controller = new AbortController();
  const once = (row?: number): unknown => OPERATIONS[operation](...(unpacked(frame, row) as never[]));
  const end = (kind: string, value: unknown): void => {
    requests.delete(controller);
    const reply = (): void => {
      try {
        tell(kind, id, withFlagsInPython(value, known));
      } catch (error) {
        tell("failure", id, describe(error));
      }
    };
    // A cell's outputs come before the reply, unless this thread is blocked and cannot wait for them.
    const drained = notebook.cell().drain();
    if (within) reply();
    else void drained.then(reply);
  };
  const fail = (error: unknown): void => end("failure", describe(error));
  const work = (): void => {
    if (cwd !== process.cwd()) process.chdir(cwd);
    if (cell) notebook.enter(...cell);
    const result = rows === undefined ? once() : Array.from({ length: rows }, (_, row) => once(row));
    if (result instanceof Promise) result.then((value) => end("reply", value), fail);
    else end("reply", result);
  };
  requests.add(controller);
  try {
    hearWarnings(
      ({ code, message }) => tell("warning", undefined, { code, message: inPython(message, known) }),
      () => requestInHand.run(controller, work),
    );
  } catch (error) {
    fail(error);
  }
}

const collection = setTimeout(() => globalThis.gc?.(), COLLECT_MS);

function handle(frame: Frame<Message>): void {
  const { kind, id } = frame.message;
  if (kind === "request") return serve(frame);
  if (kind === "release") return void (release(id) && collection.refresh());
  if (kind === "answer") return void (awaited.get(id)?.(frame), awaited.delete(id));
  for (const request of requests) request.abort(new Error("Interrupted."));
  // Jobs end first, so that a run folder is left unlocked.
  if (kind === "end") setInterval(() => requests.size === 0 && process.exit(0), 10);
}

/** Lets Ctrl-C stop the job, and draws its bar in a terminal. In a notebook the library draws its own. */
function watch(job: Job): JobView {
  const signal = requestInHand.getStore()?.signal;
  if (signal?.aborted) job.abort(signal.reason);
  signal?.addEventListener("abort", () => job.abort(signal.reason));
  const start = performance.now();
  let drawn = 0;
  const draw = (text: string): void => {
    if (place === "terminal") process.stderr.write(`\r${job.label} ${text}\u001b[K`);
    drawn = performance.now();
  };
  return {
    update({ fraction, remainingSeconds: left }) {
      const bar = "█".repeat(20 * fraction).padEnd(20, "░");
      if (performance.now() - drawn > REDRAW_MS)
        draw(`${bar} ${Math.floor(100 * fraction)}%${left >= 0.5 ? `, ${formatDuration(left)} left` : ""}`);
    },
    finish: (outcome) =>
      draw(`${outcome} after ${formatDuration((performance.now() - start) / 1000)}\u001b[K\n`),
  };
}

if (place === "notebook") setNotebook(notebook);
// Rich display finds the notebook as the library loads. The library's entry lies above all wings, hence the address.
const library = (await import(new URL("../../index.js", import.meta.url).href)) as Mapping;
const { summaryOf } = await import("../../show/display/summaries.js");
const nextFrame = listen(handle);
captureStreams(() => notebook.cell());
observeJobs(watch);
process.on("uncaughtException", report);
process.on("unhandledRejection", report);

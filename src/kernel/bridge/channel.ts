// Messages to and from Python. A frame is a count of parts, their lengths, and the parts: JSON, and then any binary data.
//
// A worker reads them. The main thread can so wait for an answer in the middle of a calculation, and the process ends
// with Python however busy it is.

import { writeSync } from "node:fs";
import { Socket } from "node:net";
import * as threads from "node:worker_threads";
import { fromUtf8, joinBytes } from "../../base/bytes.js";
import { codeOf } from "../../base/files.js";

/** Long enough for a job to stop and unlock its folder. */
const FAREWELL_MS = 2000;

export interface Frame<Message> {
  readonly message: Message;
  readonly parts: readonly Uint8Array[];
}

interface Shared {
  readonly port: threads.MessagePort;
  /** Counts the frames. */
  readonly bell: Int32Array;
}

function readFrames({ port, bell }: Shared): void {
  const post = (parts: Uint8Array[]): void => {
    port.postMessage(parts);
    Atomics.add(bell, 0, 1);
    Atomics.notify(bell, 0);
  };
  /** Yields the number of bytes that it needs next. */
  function* parse(): Generator<number, never, Uint8Array> {
    for (;;) {
      const [count] = new Uint32Array((yield 4).buffer);
      const parts = [];
      for (const length of new Uint32Array((yield 4 * count).buffer)) parts.push(yield length);
      post(parts);
    }
  }
  const parser = parse();
  let piece = new Uint8Array(parser.next().value),
    filled = 0;
  const input = new Socket({ fd: 0, readable: true, writable: false });
  input.on("data", (chunk: Buffer) => {
    for (let used = 0; used < chunk.length;) {
      const copied = chunk.copy(piece, filled, used);
      used += copied;
      for (filled += copied; filled === piece.length; filled = 0)
        piece = new Uint8Array(parser.next(piece).value);
    }
  });
  input.on("error", () => {});
  input.on("close", () => {
    post([Buffer.from('{"kind":"end"}')]);
    setTimeout(() => process.kill(process.pid, "SIGKILL"), FAREWELL_MS);
  });
}

function writeAll(bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(1, bytes, written);
    } catch (error) {
      // Python has gone, which the reader is about to tell.
      if (codeOf(error) !== "EAGAIN") return;
    }
  }
}

export function send(message: object, parts: readonly Uint8Array[] = []): void {
  const json = Buffer.from(JSON.stringify(message));
  const lengths = Uint32Array.of(1 + parts.length, json.length, ...parts.map(({ length }) => length));
  writeAll(joinBytes([new Uint8Array(lengths.buffer), json]));
  parts.forEach(writeAll);
}

/** Hands each frame to `handle`. Returns the function that blocks until the next one has come, and gives that instead. */
export function listen<Message>(handle: (frame: Frame<Message>) => void): () => Frame<Message> {
  (process.stdout as { _handle?: { setBlocking?(isOn: boolean): void } })._handle?.setBlocking?.(true);
  const { port1: here, port2: port } = new threads.MessageChannel();
  const bell = new Int32Array(new SharedArrayBuffer(4));
  new threads.Worker(new URL(import.meta.url), {
    workerData: { port, bell },
    transferList: [port],
    execArgv: [],
  });
  const frameOf = ([json, ...parts]: Uint8Array[]): Frame<Message> => ({
    message: JSON.parse(fromUtf8(json)) as Message,
    parts,
  });
  here.on("message", (parts: Uint8Array[]) => handle(frameOf(parts)));
  return () => {
    for (;;) {
      const rung = Atomics.load(bell, 0),
        received = threads.receiveMessageOnPort(here);
      if (received) return frameOf(received.message as Uint8Array[]);
      Atomics.wait(bell, 0, rung);
    }
  };
}

if (!threads.isMainThread) readFrames(threads.workerData as Shared);

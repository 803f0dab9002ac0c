// A small Jupyter client, which shares no code with the kernel.

import { spawn } from "node:child_process";
import { createHmac, randomUUID } from "node:crypto";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { stripVTControlCharacters } from "node:util";
import { Dealer, Subscriber } from "zeromq";

const KERNEL = [
  process.execPath,
  fileURLToPath(new URL("../../dist/kernel/main.js", import.meta.url)),
  "{connection_file}",
];
export const WIDGET_VIEW = "application/vnd.jupyter.widget-view+json";

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

function outcomeOf(messages) {
  const ofType = (...types) => messages.filter(({ type }) => types.includes(type));
  const printed = (name) =>
    ofType("stream")
      .map(({ content }) => (content.name === name ? content.text : ""))
      .join("");
  const reply = messages.find(({ type }) => type.endsWith("_reply"))?.content;
  return {
    messages,
    reply,
    stdout: printed("stdout"),
    stderr: stripVTControlCharacters(printed("stderr")),
    result: ofType("execute_result")[0]?.content.data,
    displays: ofType("display_data", "update_display_data").map(({ content }) => content.data),
    traceback: stripVTControlCharacters(reply?.traceback?.join("\n") ?? ""),
  };
}

/** Starts a kernel in `folder`, with the `argv` of a kernel spec. */
export async function startKernel(folder, argv = KERNEL) {
  const [shell_port, control_port, iopub_port, stdin_port, hb_port] = await freePorts(5);
  const key = randomUUID(),
    file = join(folder, `connection-${key}.json`);
  const ports = { shell_port, control_port, iopub_port, stdin_port, hb_port };
  writeFileSync(
    file,
    JSON.stringify({ ...ports, key, ip: "127.0.0.1", transport: "tcp", signature_scheme: "hmac-sha256" }),
  );
  const [program, ...args] = argv.map((part) => part.replace("{connection_file}", file));
  const child = spawn(program, args, { cwd: folder, stdio: ["ignore", "ignore", "pipe"] });
  const ended = once(child, "exit");
  const options = { linger: 0, sendTimeout: 0 };
  const sockets = {
    shell: new Dealer(options),
    control: new Dealer(options),
    iopub: new Subscriber({ linger: 0 }),
  };
  sockets.iopub.subscribe();
  const kernel = { child, ended, log: "", messages: [], sockets };
  child.stderr.on("data", (text) => (kernel.log += text));

  const waiting = new Set();
  for (const [name, socket] of Object.entries(sockets)) {
    socket.connect(`tcp://127.0.0.1:${ports[`${name}_port`]}`);
    (async () => {
      for await (const frames of socket) {
        const parts = frames.slice(frames.findIndex((frame) => String(frame) === "<IDS|MSG>") + 2);
        const [header, parent, metadata, content] = parts.slice(0, 4).map((part) => JSON.parse(part));
        const message = {
          type: header.msg_type,
          parent: parent.msg_id,
          metadata,
          content,
          buffers: parts.slice(4),
        };
        kernel.messages.push(message);
        for (const listener of waiting) listener(message);
      }
    })();
  }

  /** Settles with the next message that passes `test`. */
  kernel.next = (test) =>
    new Promise((resolve) => {
      const listener = (message) => test(message) && waiting.delete(listener) && resolve(message);
      waiting.add(listener);
    });

  /** Sends a message, and waits for no answer. */
  kernel.post = (type, content = {}, options = {}) => {
    const { channel = "shell", metadata = {}, buffers = [], signWith = key } = options;
    const { id = randomUUID(), session = "test" } = options;
    const parts = [{ msg_id: id, msg_type: type, session, version: "5.3" }, {}, metadata, content].map(
      (part) => JSON.stringify(part),
    );
    const signature = createHmac("sha256", signWith).update(parts.join("")).digest("hex");
    return sockets[channel].send(["<IDS|MSG>", signature, ...parts, ...buffers]);
  };

  /** Settles when the kernel is idle again, with all that it said in answer. */
  kernel.send = async (type, content, options = {}) => {
    const { signWith = key } = options;
    const id = randomUUID(),
      from = kernel.messages.length;
    const answered = Promise.all([
      kernel.next((message) => message.parent === id && message.content.execution_state === "idle"),
      type.endsWith("_request") &&
        kernel.next((message) => message.parent === id && message.type.endsWith("_reply")),
    ]);
    await kernel.post(type, content, { ...options, id });
    await Promise.race([
      answered,
      ended
        .then(() => delay(500))
        .then(
          () => signWith === key && isReady && Promise.reject(new Error(`The kernel ended:\n${kernel.log}`)),
        ),
    ]);
    return outcomeOf(kernel.messages.slice(from).filter(({ parent }) => parent === id));
  };
  kernel.execute = (code, settings) => kernel.send("execute_request", { code }, settings);
  /** As `execute`, for a cell that must succeed. */
  kernel.run = async (code, settings) => {
    const outcome = await kernel.execute(code, settings);
    if (outcome.reply.status !== "ok") throw new Error(outcome.traceback);
    return outcome;
  };
  kernel.value = async (code) =>
    JSON.parse((await kernel.run(`console.log(JSON.stringify(${code}))`)).stdout);
  kernel.stop = async () => {
    child.kill();
    await ended;
    for (const socket of Object.values(sockets)) socket.close();
  };

  // What is published before the subscription has arrived is lost, so this asks until it hears an answer.
  let isReady = false;
  while (!isReady) {
    if (child.exitCode !== null) throw new Error(`The kernel ended:\n${kernel.log}`);
    await Promise.race([kernel.send("kernel_info_request").then(() => (isReady = true)), delay(300)]);
  }
  return kernel;
}

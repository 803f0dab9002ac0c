// Puts our solver and its peers on the same particles, in turns, so that a busy machine slows all alike.

import { spawn } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { G, selfGravity } from "../../dist/index.js";
import { directSum } from "../../test/support/direct-sum.js";
import { median, OUT, percentile, pythonWith } from "../support.js";

const SOFTENING = 0.02;
const FILE = join(OUT, "particles.bin");

let peers;
export const peerVersions = new Set();

async function askPeer(request) {
  if (!peers) {
    const python = pythonWith(["tambora==0.1.0a1", "pytreegrav==1.5.0", "rebound==5.2.5"]);
    const child = spawn(python, [fileURLToPath(new URL("peers.py", import.meta.url))], {
      stdio: ["pipe", "pipe", "inherit"],
    });
    peers = { child, lines: createInterface(child.stdout)[Symbol.asyncIterator]() };
  }
  peers.child.stdin.write(`${JSON.stringify(request)}\n`);
  const { value, done } = await peers.lines.next();
  if (done) throw new Error(`${request.peer} failed; its message is above.`);
  return JSON.parse(value);
}

export function dismissPeers() {
  peers?.child.stdin.end();
  rmSync(FILE, { force: true });
}

async function solve(particles, rows, { peer, theta, ...options }) {
  if (peer) return askPeer({ peer, theta, rows, file: FILE, softening: SOFTENING });
  // The first call starts the threads and warms the code, as a run's first step does.
  await selfGravity(particles, { softening: SOFTENING, ...options, accuracy: 0.02 });
  await selfGravity(particles, { softening: SOFTENING, ...options, accuracy: 0.02 });
  const start = performance.now();
  const { ax, ay, az } = (await selfGravity(particles, { softening: SOFTENING, ...options })).data();
  return {
    milliseconds: performance.now() - start,
    sample: rows.map((i) => [ax[i] / G, ay[i] / G, az[i] / G]),
  };
}

/** An entrant is `{ peer, theta }`, or options of `selfGravity`. Each gets its median time, and its errors in percent. */
export async function contest(particles, entrants, rounds) {
  const columns = particles.data(),
    count = particles.numRows();
  const interleaved = new Float64Array(4 * count).map(
    (_, at) => columns[["x", "y", "z", "mass"][at % 4]][at >> 2],
  );
  writeFileSync(FILE, interleaved);
  const rows = Array.from({ length: 2000 }, (_, k) => Math.floor((k * count) / 2000));
  const direct = rows.map((i) => directSum(columns, i, SOFTENING).slice(0, 3));
  const answers = entrants.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, entrant] of entrants.entries()) answers[i].push(await solve(particles, rows, entrant));
  }
  return answers.map((all, i) => {
    const [{ sample, exact = direct, version }] = all;
    if (version) peerVersions.add(version);
    const errors = sample.map(
      (got, k) =>
        (100 * Math.hypot(...got.map((part, axis) => part - exact[k][axis]))) / Math.hypot(...exact[k]),
    );
    const milliseconds = median(all.map((answer) => answer.milliseconds));
    return { ...entrants[i], milliseconds, median: median(errors), worst: percentile(errors, 0.99) };
  });
}

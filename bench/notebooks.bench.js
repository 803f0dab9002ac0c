// Each notebook as Binder runs it: on one CPU. Linux only.
// Solutions count. The memory is the sum of the peaks of the server and every process under it.

import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { jupyterEnvironment } from "../scripts/jupyter-env.js";
import { faultsIn, NOTEBOOKS, startServer } from "../test/notebooks/runner.js";
import { printTable, printTargets } from "./support.js";

const SAMPLE_MS = 100;

const statusOf = (pid, field) =>
  RegExp(`^${field}:\\s*(\\d+)`, "m").exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1];

function peakBytesUnder(pid) {
  try {
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (thread) => readFileSync(`/proc/${pid}/task/${thread}/children`, "utf8").match(/\d+/g) ?? [],
    );
    return children.reduce((total, child) => total + peakBytesUnder(child), 1024 * statusOf(pid, "VmHWM"));
  } catch {
    // It has just ended.
    return 0;
  }
}

async function measure(name) {
  const root = mkdtempSync(join(tmpdir(), "tidelab-"));
  mkdirSync(join(root, "notebooks"));
  const oneCpu = ["taskset", "--cpu-list", statusOf("self", "Cpus_allowed_list")];
  const server = await startServer(jupyterEnvironment(), root, oneCpu);
  const alone = peakBytesUnder(server.pid);
  let peak = 0;
  const sampler = setInterval(() => (peak = Math.max(peak, peakBytesUnder(server.pid))), SAMPLE_MS);
  try {
    const report = await server.run(name);
    const [fault] = faultsIn(report);
    if (fault) throw new Error(`${name}: ${fault}`);
    if (peak < 1.5 * alone)
      throw new Error("The kernel's memory was not seen: this system does not list a process's children.");
    return [name, report.seconds, peak / 1e9];
  } finally {
    clearInterval(sampler);
    await server.stop();
    rmSync(root, { recursive: true });
  }
}

const rows = [];
// `node bench/notebooks.bench.js 03 04` runs only those.
const asked = process.argv.slice(2);
for (const name of NOTEBOOKS)
  if (asked.length === 0 || asked.some((start) => name.startsWith(start))) rows.push(await measure(name));
printTable([["On one CPU", "Time (s)", "Kernel and server (GB)"], ...rows]);
printTargets([
  ["Slowest notebook (s)", Math.max(...rows.map((row) => row[1])), "≤", 180],
  ["Most memory (GB)", Math.max(...rows.map((row) => row[2])), "≤", 1.5],
]);

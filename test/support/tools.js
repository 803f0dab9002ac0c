import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(ROOT, "dist/cli/main.js");
export const LIBRARY = new URL("../../dist/index.js", import.meta.url).href;

/** The README and the manual's pages, from the root. */
export const MANUAL = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

/** An empty folder that goes when the test ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "tidelab-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Skips the test if something that it needs is missing, or in CI, fails it. */
export function need(context, isThere, what) {
  if (isThere) return;
  if (process.env.CI) throw new Error(`This test needs ${what}.`);
  context.skip(`needs ${what}`);
}

export const hasCommand = (name) => spawnSync(name, ["--version"]).error === undefined;

/** The path of a file of real data, from the folder that TIDELAB_TEST_DATA names. */
export function dataFile(context, ...parts) {
  need(context, process.env.TIDELAB_TEST_DATA, "TIDELAB_TEST_DATA, the folder of real data");
  return join(process.env.TIDELAB_TEST_DATA, ...parts);
}

/** Starts a program. The promise gives how it ended and what it wrote; its `child` is the process. */
export function run(command, args, options = {}) {
  const child = spawn(command, args, { stdio: ["ignore", "pipe", "pipe"], ...options });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const ended = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status, signal) => resolve({ status, signal, ...output }));
  });
  return Object.assign(ended, { child });
}

/** A scratch folder in which tidelab and Arquero can be imported by name. */
export function userFolder() {
  const folder = scratch();
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/tidelab"), "junction");
  symlinkSync(join(ROOT, "node_modules/arquero"), join(folder, "node_modules/arquero"), "junction");
  return folder;
}

/** Runs a user's script in a folder of its own. */
export function runExample(script, folder = userFolder()) {
  writeFileSync(join(folder, "example.mjs"), script);
  return run(process.execPath, ["example.mjs"], { cwd: folder });
}

/** What TypeScript has against a user's script, or "". */
export async function typeCheck(script) {
  const folder = userFolder();
  writeFileSync(join(folder, "example.mts"), script);
  const flags = "--noEmit --strict --skipLibCheck --module nodenext --target es2022 example.mts".split(" ");
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const { stdout, stderr } = await run(process.execPath, [tsc, ...flags], { cwd: folder });
  return stdout + stderr;
}

export const tidelab = (args, options) => run(process.execPath, [CLI, ...args], options);

/** The arguments with which Node runs `code`, with the built library as `t`. */
export const scriptArguments = (code) => [
  "--input-type=module",
  "-e",
  `import * as t from ${JSON.stringify(LIBRARY)};\n${code}`,
];

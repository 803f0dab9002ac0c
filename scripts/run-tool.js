import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";

/** Runs a dependency's script with this Node, which needs no shell on any system. Exits if it fails. */
export function runTool(script, args, { quietly = false } = {}) {
  const path = createRequire(import.meta.url).resolve(script);
  const stdio = quietly ? "pipe" : ["ignore", 2, 2];
  const { status, stdout, stderr } = spawnSync(process.execPath, [path, ...args], { stdio });
  if (status !== 0 && quietly) console.error(`${stdout}${stderr}`);
  if (status !== 0) process.exit(status ?? 1);
}

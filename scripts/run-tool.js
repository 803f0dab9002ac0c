import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";

/** Runs a dependency's script with this Node, which needs no shell on any system. Exits if it fails. */
export function runTool(script, args) {
  const path = createRequire(import.meta.url).resolve(script);
  const { status } = spawnSync(process.execPath, [path, ...args], { stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

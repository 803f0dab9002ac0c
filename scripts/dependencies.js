// Installs the dependencies if they are missing or out of date.

import "../bin/check-node.js";
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const stamp = "node_modules/.tidelab-lock";
const fingerprint = createHash("sha256").update(readFileSync("package-lock.json")).digest("hex");
if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== fingerprint) {
  console.error("Installing the dependencies");
  // On Windows npm is a script that only a shell can start.
  const verb = existsSync(stamp) ? "install --no-save" : "ci";
  const command = `npm ${verb} --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error`;
  rmSync(stamp, { force: true });
  const { status } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(stamp, fingerprint);
}

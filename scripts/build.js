// Builds what is out of date. Each file in scripts/targets/ describes one product:
// `inputs` (files and folders), `output` (a file that it leaves) and `build()`.

import "../bin/check-node.js";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

/** Each may use what those before it have made. */
const TARGETS = ["library.js", "types.js", "solver.js", "browser.js", "page.js", "extension.js", "python.js"];

function addToHash(hash, path) {
  hash.update(path);
  if (!existsSync(path)) return;
  if (statSync(path).isFile()) hash.update(readFileSync(path));
  else for (const name of readdirSync(path).sort()) addToHash(hash, join(path, name));
}

mkdirSync("dist/.stamps", { recursive: true });
for (const file of TARGETS) {
  const { inputs, output, build } = await import(`./targets/${file}`);
  const hash = createHash("sha256");
  for (const path of [`scripts/targets/${file}`, "package-lock.json", ...inputs]) addToHash(hash, path);
  const fingerprint = hash.digest("hex");
  const stamp = `dist/.stamps/${file}.txt`;
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, "utf8") === fingerprint) continue;
  console.error(`Building ${output}`);
  await build();
  writeFileSync(stamp, fingerprint);
}

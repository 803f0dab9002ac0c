import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** Each run's record, and a digest of each of its other files. */
export function digestsOf(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((path) => /^run-\w+[/\\]/.test(path));
  const digest = (path, bytes) =>
    path.endsWith(".json") ? JSON.parse(bytes) : createHash("sha256").update(bytes).digest("hex");
  return Object.fromEntries(files.map((path) => [path, digest(path, readFileSync(join(folder, path)))]));
}

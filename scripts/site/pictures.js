// Renews docs/pictures/ by running the examples of the pages, so that each picture is what its page's code makes.
// node scripts/site/pictures.js [docs/trust.md …]

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { examplesOf } from "./examples.js";

process.chdir(fileURLToPath(new URL("../..", import.meta.url)));

const all = readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []));
// Inside the package, a script can import "tidelab" by name.
const cwd = "out/examples";
for (const page of process.argv.length > 2 ? process.argv.slice(2) : all) {
  const { script, pictures } = examplesOf(page);
  if (!script) continue;
  console.log(`\n${page}`);
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd, { recursive: true });
  writeFileSync(join(cwd, "example.mjs"), script);
  execFileSync(process.execPath, ["example.mjs"], { cwd, stdio: "inherit" });
  for (const name of pictures) copyFileSync(join(cwd, name), join("docs/pictures", name));
}

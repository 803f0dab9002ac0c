// Runs the benchmarks that are named, or all of them: `npm run bench -- solver response`.
// Each *.bench.js is a script of its own, so none inherits another's heap or warmed-up code.

import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { fileURLToPath } from "node:url";

const known = readdirSync(new URL(".", import.meta.url)).flatMap(
  (file) => /^(.+)\.bench\.js$/.exec(file)?.[1] ?? [],
);
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". The choices are: ${known.join(", ")}.`);
  process.exit(1);
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
for (const name of asked.length > 0 ? asked : known.sort((a, b) => (b === "solver") - (a === "solver"))) {
  console.log(`\n## ${name}\n`);
  const script = fileURLToPath(new URL(`${name}.bench.js`, import.meta.url));
  if (spawnSync(process.execPath, ["--expose-gc", script], { stdio: "inherit" }).status !== 0)
    process.exitCode = 1;
}

// Runs the benchmarks that are named, or all of them: `npm run bench -- solver response`.
// Each *.bench.js is a script of its own, so none inherits another's heap or warmed-up code.
// A missed target is reported at the end, since timings vary. Only a benchmark that breaks makes this fail.

import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { dirname } from "node:path";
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

const notes = fileURLToPath(new URL(`../out/bench/misses-${process.pid}.txt`, import.meta.url));
mkdirSync(dirname(notes), { recursive: true });
const [missed, broken] = [[], []];

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
for (const name of asked.length > 0 ? asked : known.sort((a, b) => (b === "solver") - (a === "solver"))) {
  console.log(`\n## ${name}\n`);
  const script = fileURLToPath(new URL(`${name}.bench.js`, import.meta.url));
  writeFileSync(notes, "");
  const env = { ...process.env, TIDELAB_MISSES: notes };
  if (spawnSync(process.execPath, ["--expose-gc", script], { stdio: "inherit", env }).status !== 0)
    broken.push(name);
  for (const line of readFileSync(notes, "utf8").split("\n")) if (line) missed.push(`- ${name}. ${line}`);
}
rmSync(notes);

console.log(
  missed.length > 0
    ? `\n## Missed targets\n\n${missed.join("\n")}\n\nEach script's header explains those that are known.`
    : "\nNo target was missed.",
);
if (broken.length > 0) {
  console.error(`These benchmarks broke off, so their targets were not checked: ${broken.join(", ")}.`);
  process.exitCode = 1;
}

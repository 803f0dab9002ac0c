// What the benchmarks share: timing, targets and the stored full run.

import { appendFileSync, mkdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { brief } from "../dist/base/options.js";
import { formatRows, showJobs } from "../dist/cli/terminal.js";
import { referenceExperiment, Satellite } from "../dist/index.js";
import { runFolder } from "../dist/show/reference/stored.js";

export { pythonWith } from "../scripts/python-with.js";

export const OUT = fileURLToPath(new URL("../out/bench/", import.meta.url));
mkdirSync(OUT, { recursive: true });

export const percentile = (numbers, share) =>
  Float64Array.from(numbers).sort()[Math.min(numbers.length - 1, Math.floor(share * numbers.length))];
export const mean = (numbers) => numbers.reduce((a, b) => a + b) / numbers.length;
export const median = (numbers) => percentile(numbers, 0.5);

/** The milliseconds of each of `repeats` calls. */
export async function timings(repeats, work) {
  const times = [];
  for (let i = 0; i < repeats; i++) {
    const start = performance.now();
    await work(i);
    times.push(performance.now() - start);
  }
  return times;
}

export const figure = (value) => brief(value, 3);

export const printTable = (rows) =>
  console.log(
    `${formatRows(rows.map((row) => row.map((cell) => (typeof cell === "number" ? figure(cell) : cell))))}\n`,
  );

/** Prints rows of [what, measured, "≤" or "≥", target], and notes those that are missed for run.js. */
export function printTargets(targets) {
  const rows = targets.map(([what, measured, sign, target]) => {
    const isMet = sign === "≤" ? measured <= target : measured >= target;
    if (!isMet && process.env.TIDELAB_MISSES)
      appendFileSync(
        process.env.TIDELAB_MISSES,
        `${what}: ${figure(measured)}, for a target of ${sign} ${target}\n`,
      );
    return [what, measured, `${sign} ${target}`, isMet ? "met" : "MISSED"];
  });
  printTable([["", "Measured", "Target", ""], ...rows]);
}

/** The full reference run, from where `npm run reproduce -- --full` keeps it; computed if it is not there. */
export async function fullRun() {
  const { satellite, evolve } = referenceExperiment("full");
  showJobs();
  return new Satellite(satellite).evolve({
    ...evolve,
    folder: fileURLToPath(new URL(`../${runFolder("full")}`, import.meta.url)),
  });
}

// What a reconstruction costs with its defaults on two threads, beside one resolved run of 300,000 particles.
//
// On a 2 GHz Xeon, that run takes 83 s of processor time, and Crater II misses its target. For Sculptor, landing the
// three full runs takes longer than all the trials.

import { mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { collectWarnings, dwarf, milkyWayWithLmc, reconstruct, rewind, Satellite } from "../dist/index.js";
import { OUT, printTable, printTargets, timings } from "./support.js";

const threads = 2;

async function timed(name) {
  const folder = mkdtempSync(join(OUT, "reconstruct-"));
  let past;
  const [milliseconds] = await timings(1, async () => {
    past = (await collectWarnings(() => reconstruct({ dwarf: name, folder, threads }))).result;
  });
  rmSync(folder, { recursive: true });
  return { name, seconds: milliseconds / 1000, trials: past.trials.numRows(), worth: past.effectiveRuns };
}

const [quiet, ...hard] = [await timed("Sculptor"), await timed("Crater II"), await timed("Antlia II")];
// Read before the large run, since a process's peak cannot be reset.
const gigabytes = process.resourceUsage().maxRSS / 1e6;

const sculptor = dwarf("Sculptor"),
  host = milkyWayWithLmc(),
  { model, stars } = sculptor.suggest();
const start = rewind({ host, ...sculptor.today, lookbackTime: 8 });
const [milliseconds] = await timings(1, () =>
  new Satellite({ model, resolve: stars, host, ...start, particles: 300_000 }).evolve({ until: 8, threads }),
);
const inRuns = ({ seconds }) => (1000 * seconds) / milliseconds;

printTable([
  ["", "Seconds", "In runs", "Trials", "Effective runs"],
  ...[quiet, ...hard].map((each) => [each.name, each.seconds, inRuns(each), each.trials, each.worth]),
]);
printTargets([
  ["Sculptor: cost, in runs", inRuns(quiet), "≤", 8],
  ["Sculptor: effective runs", quiet.worth, "≥", 100],
  ...hard.flatMap(({ name, seconds, worth }) => [
    [`${name}: seconds`, seconds, "≤", 300],
    [`${name}: effective runs`, worth, "≥", 25],
  ]),
  ["Peak memory, GB", gigabytes, "≤", 1],
]);

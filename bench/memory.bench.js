// Peak memory of a few steps, up to the largest run that is allowed. Each size runs in a process of its own.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { MAX_PARTICLES } from "../dist/gravity/settings.js";
import { referenceExperiment, Satellite } from "../dist/index.js";
import { printTable, printTargets } from "./support.js";

const STEPS = 4;
/** The start and the end, in float32. */
const SNAPSHOT_BYTES = 2 * 24;

if (process.argv[2]) {
  const satellite = new Satellite({ ...referenceExperiment().satellite, particles: Number(process.argv[2]) });
  let seconds;
  await satellite.evolve({
    until: STEPS * 0.001,
    timeStep: 0.001,
    onProgress: ({ elapsedSeconds }) => (seconds = elapsedSeconds),
  });
  console.log(JSON.stringify({ bytes: 1024 * process.resourceUsage().maxRSS, seconds }));
} else {
  const measure = (count) => ({
    count,
    ...JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), String(count)])),
  });
  const [empty, ...runs] = [100, 1e6, 1e7, MAX_PARTICLES].map(measure);
  const working = ({ count, bytes }) => (bytes - empty.bytes) / count - SNAPSHOT_BYTES;
  printTable([
    ["Particles", "Peak (GB)", "Working bytes a particle", `${STEPS} steps, start and snapshot (s)`],
    ...runs.map((run) => [run.count.toExponential(), run.bytes / 1e9, working(run), run.seconds]),
  ]);
  printTargets([["Working bytes a particle", Math.max(...runs.map(working)), "≤", 400]]);
}

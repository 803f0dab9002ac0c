// Peak memory and time of a short run with each solver, up to the largest that is allowed. Each runs in a process of its own.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { MAX_PARTICLES } from "../dist/physics/gravity/settings.js";
import { referenceExperiment, Satellite } from "../dist/index.js";
import { printTable, printTargets } from "./support.js";

const LEGS = 3;
const STEPS_IN_A_LEG = { tree: 1, expansion: 20 };
/** In float32. */
const SNAPSHOT_BYTES = 24 * (1 + LEGS);
const timeStep = 0.001;

if (process.argv[2]) {
  const gravity = process.argv[2],
    snapshotEvery = STEPS_IN_A_LEG[gravity] * timeStep;
  const satellite = new Satellite({ ...referenceExperiment().satellite, particles: Number(process.argv[3]) });
  let seconds;
  await satellite.evolve({
    until: LEGS * snapshotEvery,
    gravity,
    softening: 0.02,
    snapshotEvery,
    timeStep,
    onProgress: ({ elapsedSeconds }) => (seconds = elapsedSeconds),
  });
  console.log(JSON.stringify({ bytes: 1024 * process.resourceUsage().maxRSS, seconds }));
} else {
  const measure = (gravity, count) => ({
    count,
    ...JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), gravity, String(count)])),
  });
  const [tree, expansion] = ["tree", "expansion"].map((gravity) => {
    const [empty, ...runs] = [100, 1e6, 1e7, MAX_PARTICLES].map((count) => measure(gravity, count));
    return runs.map(({ count, bytes, seconds }) => ({
      gravity,
      count: count.toExponential(),
      peak: bytes / 1e9,
      working: (bytes - empty.bytes) / count - SNAPSHOT_BYTES,
      nanoseconds: (1e9 * (seconds - empty.seconds)) / (count * LEGS * STEPS_IN_A_LEG[gravity]),
    }));
  });
  printTable([
    [
      "Solver",
      "Particles",
      "Peak (GB)",
      "Working bytes a particle",
      "A particle's step, with snapshots (ns)",
    ],
    ...[...tree, ...expansion].map(Object.values),
  ]);
  const most = (runs) => Math.max(...runs.map(({ working }) => working));
  printTargets([
    ["The tree's working bytes a particle", most(tree), "≤", 400],
    ["The expansion's, from 10⁷ particles", most(expansion.slice(1)), "≤", 120],
    [
      "The expansion's time a particle, at 10⁷ over 10⁶",
      expansion[1].nanoseconds / expansion[0].nanoseconds,
      "≤",
      1.2,
    ],
  ]);
}

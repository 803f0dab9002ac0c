// The expansion beside the tree: one step, the full reference experiment, and two real dwarfs with their defaults.
// If TIDELAB_AGAMA_PYTHON names a Python that can import agama, AGAMA's Multipole takes a turn too.
//
// In the single steps, every particle takes every step, host included. AGAMA only builds its potential and finds the
// forces. Two threads gain less than a factor of two, because one waits while the other solves for the potential.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { referenceExperiment, Satellite } from "../dist/index.js";
import { Integrator } from "../dist/simulate/stepping/integrator.js";
import { integratorOptions } from "../dist/simulate/stepping/settings.js";
import { dwarf } from "./dwarf-cases.js";
import { median, OUT, printTable, printTargets, timings } from "./support.js";

const experiment = referenceExperiment("full");
const { softening, timeStep } = experiment.evolve;
const STEPS = { tree: 2, expansion: 64 };

async function secondsOf(options, settings) {
  let satellite;
  const [time] = await timings(1, async () => (satellite = await new Satellite(options).evolve(settings)));
  return { satellite, seconds: time / 1000 };
}

/** For each solver and thread count, the nanoseconds of a particle's step in each round. They take turns. */
async function stepTimes(satellite, time) {
  const particles = satellite.snapshot(time);
  const contestants = [
    ["tree", 1],
    ["expansion", 1],
    ["expansion", 2],
  ].map(([gravity, threads]) => {
    // Every particle takes every step, as with the tree.
    const settings = { gravity, softening, timeStep, accuracy: satellite.settings.accuracy };
    const solver = integratorOptions(experiment.satellite, settings, threads, satellite.centre(time));
    return {
      steps: STEPS[gravity],
      integrator: new Integrator({ phaseSpace: particles.data() }, particles.column("mass"), solver),
      times: [],
    };
  });
  for (let round = 0; round < 15; round++) {
    for (const { integrator, steps, times } of contestants)
      times.push((1e9 * (await integrator.advance({ steps, timeStep })).total) / steps / particles.numRows());
  }
  await Promise.all(contestants.map(({ integrator }) => integrator.close()));
  return contestants.map(({ times }) => times);
}

/** Nanoseconds a particle to build the potential and find the forces, with no host and no step. */
function agamaTime(satellite, time) {
  const python = process.env.TIDELAB_AGAMA_PYTHON;
  if (!python) return "not run";
  const { x, y, z, mass } = satellite.snapshot(time).data(),
    [x0, y0, z0] = satellite.centre(time).position;
  const file = join(OUT, "about-centre.bin");
  writeFileSync(
    file,
    Float64Array.from(Array.from(x, (_, i) => [x[i] - x0, y[i] - y0, z[i] - z0, mass[i]]).flat()),
  );
  const script = fileURLToPath(new URL("solver/multipole.py", import.meta.url));
  return Number(execFileSync(python, [script, file], { env: { ...process.env, OMP_NUM_THREADS: "1" } }));
}

const tree = await secondsOf(experiment.satellite, experiment.evolve);
const expansion = await secondsOf(experiment.satellite, { ...experiment.evolve, gravity: "expansion" });

const rows = [],
  targets = [];
for (const time of [0, 12]) {
  const [byTree, one, two] = await stepTimes(tree.satellite, time);
  // A ratio within each round is little touched by a machine whose speed drifts.
  const over = (slow, fast) => median(slow.map((value, round) => value / fast[round]));
  rows.push([`${time} Gyr`, ...[byTree, one, two].map(median), agamaTime(tree.satellite, time)]);
  targets.push(
    [`${time} Gyr: a step against the tree's, on one thread`, over(byTree, one), "≥", 10],
    [`${time} Gyr: two threads against one`, over(one, two), "≥", 1.7],
  );
}
printTable([["10⁵ particles, ns each", "Tree", "Expansion", "On two threads", "AGAMA"], ...rows]);

const runs = [
  ["Reference, tree", 1e5, tree.seconds],
  ["Reference, expansion", 1e5, expansion.seconds],
];
targets.push(["The reference experiment against the tree's", tree.seconds / expansion.seconds, "≥", 15]);
for (const [name, limit] of [
  ["classical", 1 / 6],
  ["ultra-faint", 1.5],
]) {
  const { options, until } = dwarf(name);
  const { satellite, seconds } = await secondsOf(options, { until });
  runs.push([`The ${name} dwarf`, satellite.particles, seconds]);
  targets.push([
    `The ${name} dwarf over the tree's reference run`,
    seconds / tree.seconds,
    "≤",
    Number(limit.toFixed(3)),
  ]);
}
printTable([["A whole run", "Particles", "Seconds"], ...runs]);
printTargets(targets);

// What a whole step costs beside its gravity, how it spreads over threads, and where its time goes.
//
// Under 1% of a step is serial, and the tasks' times predict a gain of 5 to 6 on eight cores.

import { selfGravity } from "../dist/index.js";
import { createWorkspace } from "../dist/physics/gravity/kernel.js";
import { DEFAULT_ACCURACY } from "../dist/physics/gravity/settings.js";
import { Integrator } from "../dist/simulate/stepping/integrator.js";
import { leapfrog } from "../dist/simulate/stepping/leapfrog.js";
import { netForceLength } from "../dist/simulate/stepping/tree/net-force.js";
import { defineStepper } from "../dist/simulate/stepping/tree/stepper.js";
import { fullRun, median, printTable, printTargets, timings } from "./support.js";

const full = await fullRun();
const options = { gravity: "tree", host: full.host.terms, softening: 0.02, accuracy: DEFAULT_ACCURACY };
const timeStep = 0.0035;
/** Each stretch ends with a half kick of its own. A run takes about 70 steps at once, so it pays less for that. */
const STEPS = 10;

/** The median milliseconds of a step and its parts, for each thread count, taken in turns. */
async function stepTimes(particles, threadCounts) {
  const integrators = threadCounts.map(
    (threads) =>
      new Integrator({ phaseSpace: particles.data() }, particles.column("mass"), { ...options, threads }),
  );
  const rounds = threadCounts.map(() => []);
  for (let round = 0; round < 21; round++) {
    for (const [i, integrator] of integrators.entries())
      rounds[i].push(await integrator.advance({ steps: STEPS, timeStep }));
  }
  await Promise.all(integrators.map((integrator) => integrator.close()));
  const middle = (times, part) => (1000 * median(times.map((time) => time[part]))) / STEPS;
  // A ratio within each round is little touched by a machine whose speed drifts.
  const over = (times, base) => median(times.map((time, round) => time.total / base[round].total));
  return rounds.map((times, i) => ({
    overPrevious: over(times, rounds[Math.max(0, i - 1)]),
    overGravity: median(times.map(({ total, tree, forces }) => total / (tree + forces))),
    total: middle(times, "total"),
    tree: middle(times, "tree"),
    forces: middle(times, "forces"),
  }));
}

/** Times every task of some steps on this thread, and deals them out to eight as the task queue would. */
function parallelism(particles) {
  const count = particles.numRows(),
    { x, y, z, mass } = particles.data();
  const workspace = createWorkspace(count, 1);
  for (let i = 0; i < count; i++) workspace.bodies.set([x[i], y[i], z[i], mass[i]], 4 * i);
  let shared = 0,
    onEight = 0;
  const define = (task) => (first, end) => {
    const threads = Array(8).fill(0);
    for (let index = first; index < end; index++) {
      const start = performance.now();
      task(index);
      threads[threads.indexOf(Math.min(...threads))] += performance.now() - start;
    }
    if (end - first === 1) return;
    shared += threads.reduce((a, b) => a + b);
    onEight += Math.max(...threads);
  };
  const settings = { ...options, totalMass: full.model.mass };
  const setup = {
    workspace,
    settings,
    host: options.host,
    velocities: new Float64Array(3 * count),
    timing: new Float64Array(3),
    hasForces: new Float64Array(1),
    netForce: new Float64Array(netForceLength(count)),
  };
  const advance = leapfrog(defineStepper(setup, { define }, 0));
  advance({ steps: 10, timeStep: 1e-9 }, () => {});
  shared = onEight = 0;
  const total = 1000 * advance({ steps: 20, timeStep: 1e-9 }, () => {}).total;
  return { serial: 1 - shared / total, speedUp: total / (total - shared + onEight) };
}

const rows = [],
  targets = [];
for (const time of [0, 12]) {
  const particles = full.snapshot(time);
  const [one, two, eight] = await stepTimes(particles, [1, 2, 8]);
  const [, smallTwo] = await stepTimes(
    particles
      .slice(0, 1e4)
      .derive({ mass: (row) => 10 * row.mass })
      .reify(),
    [1, 2],
  );
  const { serial, speedUp } = parallelism(particles);
  rows.push([`${time} Gyr`, one.total, one.tree, one.forces, one.total - one.tree - one.forces, speedUp]);
  targets.push(
    [`${time} Gyr: a whole step over its self-gravity`, two.overGravity, "≤", 1.15],
    [`${time} Gyr: two threads against one, 10⁴ particles`, 1 / smallTwo.overPrevious, "≥", 1.5],
    [`${time} Gyr: the serial share of a step`, serial, "≤", 0.1],
    [`${time} Gyr: eight threads forced on these cores, over two`, eight.overPrevious, "≤", 1.2],
  );
}
printTable([
  [
    "10⁵ particles, one thread",
    "Step (ms)",
    "Tree",
    "Forces",
    "Kick, drift, host",
    "Gain expected on 8 cores",
  ],
  ...rows,
]);

// At its finest accuracy the solver sums nearly every pair of so few particles.
const few = full.snapshot(0).slice(0, 20_000);
const pairRate =
  20_000 ** 2 /
  median(await timings(7, () => selfGravity(few, { softening: 0.02, accuracy: 1e-6, threads: 1 })));
printTable([
  ["Pairs a second on one thread", "A step at 0 Gyr, in pairs for each particle"],
  [(1000 * pairRate).toExponential(2), (rows[0][1] * pairRate) / 1e5],
]);
printTargets(targets);

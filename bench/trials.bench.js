// A trial run: its step beside the expansion's, and the whole of it for Sculptor, in CPU time.
// If TIDELAB_AGAMA_PYTHON names a Python that can import agama, AGAMA's restricted N-body method takes a turn too.
//
// A particle's step costs 0.3 of the expansion's. Beside the published run of Sculptor, the trial's V_max ends 0.4% too
// high, and AGAMA's 4% too low.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { phaseSpaceOf } from "../dist/base/particles.js";
import { G, GYR_PER_KPC_PER_KMS } from "../dist/base/units.js";
import { ShellField } from "../dist/physics/gravity/shells/field.js";
import { shellKernel } from "../dist/physics/gravity/shells/kernel.js";
import { Integrator } from "../dist/simulate/stepping/integrator.js";
import { integratorOptions } from "../dist/simulate/stepping/settings.js";
import { followRemnant } from "../dist/simulate/trials/remnant.js";
import { measureRemnant, sculptor, starMasses, trialOptions, trialRatios } from "../test/support/remnants.js";
import { mean, median, OUT, printTable, printTargets } from "./support.js";

const PUBLISHED = { speed: 0.695, bound: 0.089, size: 1.118, dispersion: 0.898 };
const STEPS = 200;

const dwarf = sculptor(),
  options = trialOptions(dwarf),
  { model, stars, position, velocity } = dwarf,
  count = options.particles;
const speedUnit = Math.sqrt((G * model.mass) / model.scaleRadius),
  unit = (column) => (column < 3 ? model.scaleRadius : speedUnit);

async function cpuSeconds(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** A trial's particles as it starts. They also stay in the kernel. */
function firstParticles() {
  let found;
  followRemnant(
    { ...options, seed: 1, times: [1e-6] },
    (_, phaseSpace, particles) => (found = { phaseSpace, ...particles }),
  );
  return found;
}

/** Nanoseconds a particle, in each round: the trial's full step, its substep, and the expansion's step. */
async function stepTimes() {
  const { phaseSpace, mass } = firstParticles(),
    kernel = shellKernel(count),
    field = new ShellField(kernel, (r) => model.profile.enclosedMass(Math.log(r)), options.resolve / 10);
  const centre = [...position, ...velocity],
    settings = { gravity: "expansion", softening: 0.02, timeStep: 1e-4, accuracy: 1e3 };
  const integrator = new Integrator(
    { phaseSpace: phaseSpaceOf((name, k) => phaseSpace[name].map((value) => centre[k] + value * unit(k))) },
    mass.map((share) => share * model.mass),
    integratorOptions(dwarf, settings, 1, { position, velocity }),
  );
  const tide = new Float64Array(6),
    contestants = [
      () => {
        for (let n = 0; n < STEPS; n++) {
          kernel.orbit(0, count, 0.01, 1);
          kernel.deposit(count);
          field.solve(1);
          field.tabulate(0.01, tide);
          kernel.kick(0, count, 0.01, 0);
        }
      },
      () => kernel.orbit(0, count, 0.01, STEPS),
      () => integrator.advance({ steps: STEPS, timeStep: settings.timeStep }),
    ];
  const times = contestants.map(() => []);
  for (let round = 0; round < 9; round++)
    for (const [k, work] of contestants.entries())
      times[k].push((1e9 * (await cpuSeconds(work))) / STEPS / count);
  await integrator.close();
  return times;
}

/** From the trial's own particles. The potential is rebuilt `updates` times. */
function restrictedRun(python, updates) {
  const { phaseSpace, mass, energy } = firstParticles(),
    starMass = starMasses(stars, mass, energy),
    file = join(OUT, "restricted.bin");
  const rows = Array.from(mass, (share, i) => [
    ...Object.values(phaseSpace).map((column, k) => column[i] * unit(k)),
    share * model.mass,
  ]);
  writeFileSync(file, Float64Array.from(rows.flat()));
  // The example's tolerance of 10⁻⁸ is far more than this needs.
  const setup = {
    centre: [...position, ...velocity],
    until: dwarf.until / GYR_PER_KPC_PER_KMS,
    updates,
    accuracy: 1e-5,
  };
  const script = fileURLToPath(new URL("solver/restricted.py", import.meta.url));
  const seconds = Number(
    execFileSync(python, [script, file, JSON.stringify(setup)], {
      env: { ...process.env, OMP_NUM_THREADS: "1" },
    }),
  );
  const ends = new Float64Array(Uint8Array.from(readFileSync(file)).buffer);
  const [start, end] = [
    phaseSpace,
    phaseSpaceOf((_, k) => mass.map((_, i) => ends[7 * i + k] / unit(k))),
  ].map((each) => measureRemnant(each, mass, starMass));
  return [
    `AGAMA, ${updates} updates`,
    ...Object.keys(PUBLISHED).map((name) => end[name] / start[name]),
    seconds,
  ];
}

const [full, sub, expansion] = await stepTimes();
printTable([
  [`${count} particles, ns each`, "A trial's step", "Its substep", "The expansion's step"],
  ["", ...[full, sub, expansion].map(median)],
]);
const targets = [
  [
    "A trial's step over the expansion's",
    median(full.map((time, round) => time / expansion[round])),
    "≤",
    0.4,
  ],
];

const seeds = [1, 2, 3, 4, 5],
  ratios = seeds.map((seed) => trialRatios(stars, { ...options, seed })),
  times = [];
for (const seed of seeds) times.push(await cpuSeconds(() => followRemnant({ ...options, seed }, () => {})));
const runs = [
  ["Gadget-4, published", ...Object.values(PUBLISHED), ""],
  ["A trial", ...Object.keys(PUBLISHED).map((name) => mean(ratios.map((each) => each[name]))), median(times)],
];
const python = process.env.TIDELAB_AGAMA_PYTHON;
if (python) {
  // The example's interval is 0.25 Gyr.
  runs.push(restrictedRun(python, 38));
  targets.push(["AGAMA's run over a trial", runs.at(-1).at(-1) / median(times), "≥", 20]);
}
printTable([
  ["Sculptor, over its start", "V_max", "Bound mass", "Stars' size", "Their σ", "CPU seconds"],
  ...runs,
]);
printTargets(targets);

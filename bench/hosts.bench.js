// What each kind of host adds to a step of each solver, in CPU time.
// If TIDELAB_AGAMA_PYTHON names a Python that can import agama, a multipole's forces are timed beside AGAMA's.
//
// responsiveMilkyWay misses the target, with the tree too (2.4). On AGAMA's own files to l = 6 and l = 4, a force takes
// the expansion 30 and 56 ns in float32, orbits and the tree 350 and 470 ns in float64, and AGAMA 510 and 980 ns.

import { execFileSync } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as t from "../dist/index.js";
import { Potential } from "../dist/physics/potentials/potential.js";
import { Integrator } from "../dist/simulate/stepping/integrator.js";
import { integratorOptions } from "../dist/simulate/stepping/settings.js";
import { kernelKicks } from "../test/support/hosts.js";
import { median, printTable, printTargets } from "./support.js";

const model = t.hernquist({ mass: 4.5e7, scaleRadius: 0.9 }),
  particles = 50_000,
  timeStep = 1e-4;
const start = { position: [30, 0, 20], velocity: [0, 110, 40] };
const satellite = new t.Satellite({ model, host: t.mcMillan17(), ...start, particles });
// Long tails spread the particles over the host's table.
await satellite.evolve({
  until: 3,
  gravity: "expansion",
  snapshotEvery: 3,
  timeStep: 0.004,
  shortestStep: 0.004,
});
const snapshot = satellite.snapshot({ time: 3 });

/** The median for each of the jobs, which take turns, in ns for each particle. */
async function timeInTurns(jobs, rounds) {
  const times = jobs.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [k, job] of jobs.entries()) {
      const before = process.cpuUsage();
      await job();
      const { user, system } = process.cpuUsage(before);
      times[k].push((1e3 * (user + system)) / particles);
    }
  }
  return times.map(median);
}

const disc = t.miyamotoNagaiPotential({ mass: 7e10, scaleLength: 3, scaleHeight: 0.3 });
const twisted = t.potentialFromDensity({
  density(x, y, z) {
    const angle = 0.5 / (1 + Math.hypot(x, y, z) / 50),
      m = Math.hypot(
        x * Math.cos(angle) + y * Math.sin(angle),
        (y * Math.cos(angle) - x * Math.sin(angle)) / 0.85,
        z / 0.7,
      );
    return 1.6e8 / (m * (1 + m / 16) ** 2);
  },
});
const bar = t.potentialFromDensity({
  density: (x, y, z) => Math.exp(-((x / 2) ** 2) - (y / 0.8) ** 2 - (z / 0.6) ** 2),
  mass: 1e10,
});
const hosts = {
  mcMillan17: t.mcMillan17(),
  mwPotential2014: t.mwPotential2014(),
  milkyWayWithLmc: t.milkyWayWithLmc(),
  "A disc in a twisted triaxial halo": disc.plus(twisted),
  "mwPotential2014 with a rotating bar": t.mwPotential2014().plus(t.rotating(bar, { patternSpeed: -40 })),
  responsiveMilkyWay: await t.responsiveMilkyWay({ particles: 20_000 }),
};

const stepTimes = {};
for (const [gravity, steps, rounds] of [
  ["expansion", 16, 25],
  ["tree", 1, 5],
]) {
  const settings = { gravity, softening: 0.03, timeStep, accuracy: satellite.settings.accuracy };
  const integrators = Object.values(hosts).map(
    (host) =>
      new Integrator(
        { phaseSpace: snapshot.data() },
        snapshot.column("mass"),
        integratorOptions({ model, host }, settings, 1, satellite.centre({ time: 3 })),
      ),
  );
  const jobs = integrators.map((integrator) => () => integrator.advance({ start: -0.2, steps, timeStep }));
  stepTimes[gravity] = (await timeInTurns(jobs, rounds)).map((time) => time / steps);
  await Promise.all(integrators.map((integrator) => integrator.close()));
}
const { expansion, tree } = stepTimes;
printTable([
  ["Host", "Expansion, ns a particle", "Over mcMillan17", "Tree, over mcMillan17"],
  ...Object.keys(hosts).map((name, k) => [
    name,
    expansion[k],
    expansion[k] / expansion[0],
    tree[k] / tree[0],
  ]),
]);
const targets = [
  ["An expansion step with the LMC, over one without", expansion[2] / expansion[1], "≤", 1.5],
  ...Object.keys(hosts)
    .map((name, k) => [`${name}, over mcMillan17`, expansion[k] / expansion[0], "≤", 2])
    .slice(3),
];

if (process.env.TIDELAB_AGAMA_PYTHON) {
  const folder = mkdtempSync(join(tmpdir(), "tidelab-")),
    points = snapshot.objects().map(({ x, y, z }) => [x, y, z]);
  const script = fileURLToPath(new URL("solver/host_forces.py", import.meta.url)),
    options = { input: JSON.stringify(points), env: { ...process.env, OMP_NUM_THREADS: "1" } };
  const theirs = JSON.parse(execFileSync(process.env.TIDELAB_AGAMA_PYTHON, [script, folder], options));
  const rows = [];
  for (const [name, agama] of Object.entries(theirs)) {
    const host = await t.readPotential(join(folder, `${name}.ini`)),
      packed = Float64Array.from(points.flatMap((point) => [...point, 0]));
    // The kernel's kick has no entry of its own, so a step without a host is taken off.
    const [whole, rest, exact] = await timeInTurns(
      [
        kernelKicks(host, points),
        kernelKicks(new Potential([]), points),
        () => host.field.addAccelerations(packed, packed.slice(), 0),
      ],
      21,
    );
    rows.push([name, agama, whole - rest, exact]);
    targets.push([`AGAMA's force over the expansion's, ${name}`, agama / (whole - rest), "≥", 5]);
  }
  printTable([
    ["A multipole's force, ns", "AGAMA", "Expansion (float32)", "Orbits and the tree (float64)"],
    ...rows,
  ]);
}
printTargets(targets);

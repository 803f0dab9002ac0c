// What the LMC, or a host with no formula for its potential, adds to a step of each solver.

import { hernquist, mcMillan17, milkyWayWithLmc, mwPotential2014, Satellite } from "../dist/index.js";
import { Integrator } from "../dist/simulate/stepping/integrator.js";
import { integratorOptions } from "../dist/simulate/stepping/settings.js";
import { median, printTable, printTargets } from "./support.js";

const model = hernquist({ mass: 4.5e7, scaleRadius: 0.9 }),
  particles = 50_000,
  timeStep = 1e-4;
const start = { position: [30, 0, 20], velocity: [0, 110, 40] };
const satellite = new Satellite({ model, host: mcMillan17(), ...start, particles });
// Long tails spread the particles over the host's table.
await satellite.evolve({
  until: 3,
  gravity: "expansion",
  snapshotEvery: 3,
  timeStep: 0.004,
  shortestStep: 0.004,
});
const snapshot = satellite.snapshot({ time: 3 });

const rows = [
  ["Solver", "mwPotential2014, ns a particle", "mcMillan17, times that", "With the LMC, times that"],
];
for (const [gravity, steps] of Object.entries({ expansion: 32, tree: 1 })) {
  const settings = { gravity, softening: 0.03, timeStep, accuracy: satellite.settings.accuracy };
  const contestants = [mwPotential2014(), mcMillan17(), milkyWayWithLmc()].map((host) => {
    const solver = integratorOptions({ model, host }, settings, 1, satellite.centre({ time: 3 }));
    return {
      integrator: new Integrator({ phaseSpace: snapshot.data() }, snapshot.column("mass"), solver),
      times: [],
    };
  });
  for (let round = 0; round < 15; round++) {
    for (const { integrator, times } of contestants)
      times.push(
        (1e9 * (await integrator.advance({ start: -1, steps, timeStep })).total) / steps / particles,
      );
  }
  await Promise.all(contestants.map(({ integrator }) => integrator.close()));
  const [plain, solved, moving] = contestants.map(({ times }) => median(times));
  rows.push([gravity, plain, solved / plain, moving / plain]);
}
printTable(rows);
printTargets([["An expansion step with the LMC, over one without", rows[1][3], "≤", 1.5]]);

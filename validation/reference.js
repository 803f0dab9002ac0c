// The full reference run, and the same galaxy left alone, against their accepted ranges. Both are kept in out/.
//
// Left alone for 12 Gyr, the radii that hold 10% and 90% of the mass change by at most 2.9% and 0.5%. We accept 4% and
// 2% for those, 2% for the half-mass radius, and 0.2% for the energy.

import { fileURLToPath } from "node:url";
import { fullRun, printTable, printTargets } from "../bench/support.js";
import { referenceComparison, referenceExperiment, Satellite, selfGravity } from "../dist/index.js";
import { outputFolder } from "../dist/show/reference/stored.js";

const comparison = referenceComparison(await fullRun()).objects();
printTable([
  ["After 12 Gyr", "Published", "Ours", "Low", "High"],
  ...comparison.map((row) => [row.quantity, row.published, row.ours, row.low, row.high]),
]);
printTargets([
  ["Values outside their range", comparison.filter((row) => !row.accepted).length, "≤", 0],
  ["Peak memory so far (GB)", (1024 * process.resourceUsage().maxRSS) / 1e9, "≤", 1],
]);

const {
  satellite: { model, particles, seed },
  evolve,
} = referenceExperiment("full");
const folder = fileURLToPath(new URL(`../${outputFolder("full")}/run-isolated`, import.meta.url));
const alone = await new Satellite({ model, particles, seed }).evolve({ ...evolve, snapshotEvery: 1, folder });

async function energyAt(time) {
  const snapshot = alone.snapshot(time);
  const { potential } = (await selfGravity(snapshot, { softening: evolve.softening, accuracy: 3e-4 })).data();
  const { vx, vy, vz, mass } = snapshot.data();
  return mass.reduce(
    (total, m, i) => total + (m * (vx[i] ** 2 + vy[i] ** 2 + vz[i] ** 2 + potential[i])) / 2,
    0,
  );
}

const largestChange = (values) => 100 * Math.max(...values.map((value) => Math.abs(value / values[0] - 1)));
const radiusChange = (share) => largestChange(alone.times.map((time) => alone.total.massRadius(share, time)));
const energies = [];
for (const time of alone.times) energies.push(await energyAt(time));
printTargets([
  ["Alone: largest change of the 10% radius (%)", radiusChange(0.1), "≤", 4],
  ["Alone: of the 50% radius (%)", radiusChange(0.5), "≤", 2],
  ["Alone: of the 90% radius (%)", radiusChange(0.9), "≤", 2],
  ["Alone: of the energy (%)", largestChange(energies), "≤", 0.2],
]);

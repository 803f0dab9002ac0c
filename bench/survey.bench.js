// What a second thread gains a survey of small runs, and up to what size runs gain by going side by side.
//
// It misses its target. The likely cause is that one thread samples, centres and stores all the runs, which is about a
// third of the work.

import { mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { hernquist, johnston95, Satellite, Survey } from "../dist/index.js";
import { median, OUT, printTable, printTargets, timings } from "./support.js";

const ROUNDS = 3;
const GRID = {
  model: { kind: "hernquist", mass: [5e7, 2e8], scaleRadius: 0.9, truncationRadius: 17 },
  host: "johnston95",
  orbit: { position: [0, 0, 80], velocity: [110, 0, 0] },
  seed: [1, 2, 3, 4],
  until: 2,
  snapshotEvery: 1,
};
const CASES = {
  "The tree, 1000 particles": { gravity: "tree", particles: 1000 },
  "The expansion, 10,000 particles": { gravity: "expansion", particles: 10_000 },
};

async function seconds(settings, threads) {
  const folder = mkdtempSync(join(OUT, "survey-"));
  const [milliseconds] = await timings(1, () =>
    new Survey({ ...GRID, ...settings, folder }).run({ threads }),
  );
  rmSync(folder, { recursive: true });
  return milliseconds / 1000;
}

const rows = [["Eight runs", "One thread, s", "Two, s"]],
  targets = [];
for (const [name, settings] of Object.entries(CASES)) {
  // This warms both workers.
  await seconds(settings, 2);
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++)
    rounds.push([await seconds(settings, 1), await seconds(settings, 2)]);
  rows.push([name, ...[0, 1].map((k) => median(rounds.map((round) => round[k])))]);
  targets.push([`${name}: two threads against one`, median(rounds.map(([one, two]) => one / two)), "≥", 1.7]);
}
printTable(rows);

const system = {
  model: hernquist({ mass: 2e8, scaleRadius: 0.9, truncationRadius: 17 }),
  host: johnston95(),
  ...GRID.orbit,
};
const gains = [["Two runs", "Particles", "Side by side against in turn"]];
for (const [gravity, until] of [
  ["expansion", 1],
  ["tree", 0.05],
]) {
  for (const particles of [1e4, 1e5, 3e5]) {
    const run = (threads) =>
      new Satellite({ ...system, particles }).evolve({ until, snapshotEvery: 0.25, gravity, threads });
    const [inTurn] = await timings(1, () => run(2).then(() => run(2)));
    const [sideBySide] = await timings(1, () => Promise.all([run(1), run(1)]));
    gains.push([gravity, particles, inTurn / sideBySide]);
  }
}
printTable(gains);
printTargets(targets);

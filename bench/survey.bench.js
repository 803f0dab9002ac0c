// What a second thread gains a survey of small runs, which then go side by side.

import { mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Survey } from "../dist/index.js";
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
printTargets(targets);

// What Python adds: to a small call, to a snapshot of a million particles, to a portion, and to a slider's move.

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { referenceExperiment, Satellite } from "../dist/index.js";
import { astronomyEnvironment } from "../scripts/astronomy-env.js";
import { runCell, sliderIn, startJupyter, writeNotebook } from "../test/support/lab.js";
import { PYTHON_KERNEL, startPythonLab } from "../test/support/python-lab.js";
import { timeMoves } from "./frames.js";
import { median, printTable, printTargets } from "./support.js";

const ROUNDS = 4;
const MOVES_IN_ROUND = 40;

const CALLS = `
import json, statistics, timeit, astropy.units as u, numpy as np, tidelab as tl
median = lambda work, count: 1000 * statistics.median(timeit.repeat(work, number=1, repeat=count))
model = tl.hernquist(mass=4.5e7, scale_radius=0.9, truncation_radius=17)
large = tl.Satellite(model=model, particles=1_000_000)
radius = 900 * u.pc
share = lambda energy: 1.35 * (energy / 0.8) ** 3 * np.exp(-energy / 0.8)
print(json.dumps([
    median(lambda: model.enclosed_mass(radius), 2000),
    median(large.snapshot, 7),
    median(lambda: large.component(share).mass, 3),
    median(lambda: large.component(tl.compact_stars).mass, 3),
]))`;

async function sliderMoves() {
  const folder = mkdtempSync(join(tmpdir(), "tidelab-"));
  const run = JSON.stringify(join(folder, "run"));
  await new Satellite(referenceExperiment().satellite).evolve({
    until: 12,
    gravity: "expansion",
    folder: JSON.parse(run),
  });
  const [own, python] = ["own", "python"].map((name) => mkdtempSync(join(folder, name)));
  writeNotebook(join(own, "bench.ipynb"), [
    `import * as t from "tidelab"; t.explore(await t.Satellite.open(${run}), { portion: t.extendedStars });`,
  ]);
  writeNotebook(
    join(python, "bench.ipynb"),
    [`import tidelab as tl; tl.explore(tl.Satellite.open(${run}), portion=tl.extended_stars)`],
    PYTHON_KERNEL,
  );
  const servers = [await startJupyter("lab", own), await startPythonLab(python)];
  try {
    const tracks = [];
    for (const server of servers) {
      const cell = await runCell(await server.open("bench.ipynb"), 0);
      await cell.locator("canvas").nth(3).waitFor();
      await cell.locator(".tidelab-explorer").evaluate((element) => element.scrollIntoView());
      tracks.push(sliderIn(cell, "E₀").locator(".noUi-target"));
    }
    // The two take turns, and the first round only warms them up.
    const times = [[], []];
    for (let round = 0; round <= ROUNDS; round++)
      for (const [side, track] of tracks.entries()) {
        const moves = await track.evaluate(timeMoves, {
          first: round * MOVES_IN_ROUND,
          count: MOVES_IN_ROUND,
        });
        if (round > 0) times[side].push(...moves);
      }
    return times.map(median);
  } finally {
    for (const server of servers) await server.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}

const { python, env } = astronomyEnvironment();
const [call, snapshot, numpy, builtIn] = JSON.parse(
  execFileSync(python, ["-c", CALLS], { env, encoding: "utf8" }),
);
const [own, throughPython] = await sliderMoves();
printTable([
  ["Median, ms", "TypeScript", "Python"],
  ["A portion on 10⁶ particles", builtIn, numpy],
  ["Slider to painted frame", own, throughPython],
]);
printTargets([
  ["A small call with a Quantity, ms", call, "≤", 2],
  ["A snapshot of 10⁶ particles, ms", snapshot, "≤", 500],
  ["What Python adds to a slider's move, ms", throughPython - own, "≤", 10],
]);

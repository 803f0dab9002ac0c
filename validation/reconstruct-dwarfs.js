// Reconstructs real dwarfs: Sculptor from its observed profiles, with and without the LMC, and Crater II from its
// size and dispersion. The profiles are in the folder that TIDELAB_TEST_DATA names. The runs are kept, so it resumes.
//
//   node validation/reconstruct-dwarfs.js [sculptor | sculptor-no-lmc | crater-ii] [threads]

import { join } from "node:path";
import * as t from "../dist/index.js";

const [only, threads] = [process.argv[2], process.argv[3] && Number(process.argv[3])];

async function sculptor() {
  const folder = process.env.TIDELAB_TEST_DATA;
  if (!folder)
    throw new Error("Set TIDELAB_TEST_DATA to the folder that holds profiles/sculptor_surfden.txt.");
  const read = (name) => t.readTable(join(folder, "profiles", `sculptor_${name}.txt`));
  return { dwarf: "Sculptor", density: await read("surfden"), dispersion: await read("sigp") };
}

const CASES = {
  sculptor,
  "sculptor-no-lmc": async () => ({
    ...(await sculptor()),
    host: t.mwPotential2014(),
    runs: 12,
    particles: 50_000,
  }),
  "crater-ii": () => ({ dwarf: "Crater II", runs: 12, particles: 50_000 }),
};

/** Of the total mass within a radius, in per cent, for each run. */
async function lossWithin({ survey, runs }, radius) {
  const losses = [];
  for (let row = 0; row < runs.numRows(); row++)
    losses.push(1 - (await survey.satellite(row)).total.massHistory({ radius }).array("fraction").at(-1));
  return losses.sort((a, b) => a - b).map((loss) => Math.round(100 * loss));
}

const rounded = (row) =>
  Object.fromEntries(
    Object.entries(row).map(([key, value]) => [key, value.toPrecision ? +value.toPrecision(3) : value]),
  );

for (const [name, options] of Object.entries(CASES)) {
  if (only && name !== only) continue;
  const start = performance.now(),
    before = process.cpuUsage();
  const result = await t.reconstruct({ ...(await options()), threads, folder: `runs/${name}` });
  const minutes = [(performance.now() - start) / 6e4, process.cpuUsage(before).user / 6e7];
  console.log(`\n${result.summary}\n`);
  console.table(result.runs.objects().map(rounded));
  console.log(`Total mass lost within 2 kpc, by run, in %: ${(await lossWithin(result, 2)).join(" ")}`);
  console.log(`It took ${minutes[0].toFixed(1)} min, and ${minutes[1].toFixed(1)} min of processor time.`);
  await t.saveChart(t.reconstructionChart(result), `out/${name}.png`);
}

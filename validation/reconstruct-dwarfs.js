// Reconstructs real dwarfs with the defaults. Crater II is done twice: first to predict its tails, and then with the
// measured ones among its data. Sculptor's profiles are in the folder that TIDELAB_TEST_DATA names. It resumes.
//
//   node validation/reconstruct-dwarfs.js [sculptor | sculptor-profiles | antlia-ii | crater-ii | crater-ii-tails] [threads]

import { join } from "node:path";
import { printTable } from "../bench/support.js";
import * as t from "../dist/index.js";

const [only, threads] = [process.argv[2], process.argv[3] && Number(process.argv[3])];

/** The dispersion is from arXiv:2512.02177, and the gradient from arXiv:2512.05535. */
const CRATER_TAILS = {
  dispersion: 5.74,
  dispersionError: 0.9,
  distanceGradient: 3.7,
  distanceGradientError: 0.21,
};

async function sculptorProfiles() {
  const folder = process.env.TIDELAB_TEST_DATA;
  if (!folder)
    throw new Error("Set TIDELAB_TEST_DATA to the folder that holds profiles/sculptor_surfden.txt.");
  const read = (name) => t.readTable(join(folder, "profiles", `sculptor_${name}.txt`));
  return { dwarf: "Sculptor", density: await read("surfden"), dispersion: await read("sigp") };
}

const CASES = {
  sculptor: () => ({ dwarf: "Sculptor" }),
  "sculptor-profiles": sculptorProfiles,
  "antlia-ii": () => ({ dwarf: "Antlia II" }),
  "crater-ii": () => ({ dwarf: "Crater II" }),
  "crater-ii-tails": () => ({ dwarf: "Crater II", tails: CRATER_TAILS }),
};

for (const [name, options] of Object.entries(CASES)) {
  if (only && name !== only) continue;
  const given = { ...(await options()), threads, folder: `runs/${name}` },
    { result } = await t.collectWarnings(() => t.reconstruct(given));
  console.log(`\n${result.summary}\n`);
  const { tails, ...body } = result.predicted,
    rowsOf = (bands, part) =>
      Object.entries(bands).map(([figure, { median, low, high }]) => [
        `${part} ${figure}`,
        median,
        low,
        high,
      ]);
  printTable([["Predicted", "Median", "Low", "High"], ...rowsOf(body, "body"), ...rowsOf(tails, "tails")]);
  printTable(
    result.runs
      .columnNames()
      .slice(2)
      .map((column) => [column, ...result.runs.array(column)]),
  );
  await t.saveChart(t.reconstructionChart(result), `out/${name}.png`, { overwrite: true });
}

// Reconstructs real dwarfs with the defaults. Crater II is done twice: first to predict its tails, and then with the
// measured ones among its data. Sculptor's profiles are in the folder that TIDELAB_TEST_DATA names. It resumes.
//
//   node validation/reconstruct-dwarfs.js [sculptor | sculptor-profiles | antlia-ii | crater-ii | crater-ii-tails] [threads]
//
// Sculptor's full runs match their trials within 6% in size, 3% in dispersion and 0.04 in the share of the mass lost.
// Crater II's V_max is 21 to 40 km/s, its Bayes factor for a core is over 100, and its tails are predicted from 1.6° to
// 5.2°. Weighed with the measured tails, the same trials are worth 40, and give a stellar loss of 37% (12 to 69%) and
// no tension. The full run that disagrees has 6.5·10⁹ M☉ and a core of 2.7 kpc, and loses 85% of its mass where its
// trial loses 99.6%.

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

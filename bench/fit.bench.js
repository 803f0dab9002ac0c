// The likelihood's rate beside the plain ways to get the same profiles, and the time of whole fits.
// With TIDELAB_TEST_DATA set it fits Sculptor's real profiles; otherwise mock ones of the same size.

import { join } from "node:path";
import { table } from "arquero";
import { checkFitOptions } from "../dist/infer/fit/options.js";
import { Problem } from "../dist/infer/fit/problem.js";
import * as t from "../dist/index.js";
import { logGrid } from "../dist/base/numerics/grids.js";
import { seededRandom } from "../dist/base/numerics/random.js";
import { median, printTable, printTargets, timings } from "./support.js";

const model = t.hernquist({ mass: 9e8, scaleRadius: 2.1 });
const portion = t.schechter({ alpha: 9, beta: 60, amplitude: 1, energyScale: 0.93 });
const random = seededRandom(1);

function mockProfile(name, points, relativeError) {
  const radius = logGrid(0.014, 2, points);
  const exact = t.inEquilibrium(model, portion).projectedProfile({ radii: radius }).column(name);
  const value = exact.map((each) => each * (1 + relativeError * 2 * (random() + random() + random() - 1.5)));
  return table({ radius, value, error: exact.map((each) => relativeError * each) });
}

const folder = process.env.TIDELAB_TEST_DATA;
const real = (kind) => t.readTable(join(folder, `profiles/sculptor_${kind}.txt`));
const galaxy = folder ? "Sculptor" : "A mock Sculptor";
const data = folder
  ? { density: await real("surfden"), dispersion: await real("sigp") }
  : { density: mockProfile("surfaceDensity", 250, 0.25), dispersion: mockProfile("dispersion", 84, 0.15) };

const seconds = async (work) => (await timings(1, work))[0] / 1000;
// First, so that it pays for its matrices and for cold code as a user's first fit does.
const bestFit = await seconds(() => t.fit({ ...data, samples: 0 }));
let result;
const posterior = await seconds(async () => (result = await t.fit(data)));

/** Evaluations a second, each of another portion. */
async function likelihoodRate(options) {
  const { likelihood } = new Problem(checkFitOptions({ ...data, portion, ...options }));
  const batch = () => {
    for (let i = 0; i < 500; i++)
      likelihood.evaluate(likelihood.start.map((value) => value + 0.01 * random()));
  };
  return 500_000 / median(await timings(7, batch));
}

const plainRate = async (measure) =>
  1000 / median(await timings(5, (i) => measure(portion.with({ alpha: 9 + i / 10 }))));
const rows = [
  [
    "In equilibrium",
    await likelihoodRate({}),
    await plainRate((each) => t.inEquilibrium(model, each).projectedProfile()),
  ],
];
for (const particles of [1e4, 1e5, 1e6]) {
  const satellite = new t.Satellite({ model, particles });
  const direct = await plainRate((each) => satellite.component(each).projectedProfile({ time: 0 }));
  rows.push([`Snapshot of ${particles.toLocaleString("en")}`, await likelihoodRate({ satellite }), direct]);
}
printTable([["Evaluations a second", "Likelihood", "Quadrature or direct sum"], ...rows]);
printTargets([
  ["Slowest likelihood (evaluations/s)", Math.min(...rows.map((row) => row[1])), "≥", 3000],
  [`${galaxy}: best fit (s)`, bestFit, "≤", 5],
  [`${galaxy}: converged posterior (s)`, result.converged ? posterior : Infinity, "≤", 5],
]);

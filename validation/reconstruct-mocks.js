// Do the bands of `reconstruct` mean what they say? Draws mock dwarfs from its priors, evolves each in an ordinary run,
// observes it with errors, and finds where the truth lies in its posterior. Mocks and trials are kept, so it resumes.
//
//   node validation/reconstruct-mocks.js [threads]
//
// It takes about an hour on one core. The mocks have 2·10⁵ to 10⁷ M☉ of stars and 40,000 particles, and those on one
// orbit share their trials. They lose up to 83% of their stars and 99.8% of their mass. Losses under 0.2% tie, and get
// random ranks. Each mock has one run, and 15 of those miss their aim by over 30 kpc. We accept 58 to 78% in the 68%
// band, 88% or more in the 95% band, and a band that is narrower than the prior's, which is the spread of the true
// values on that orbit.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { formatRows, showJobs } from "../dist/cli/terminal.js";
import * as t from "../dist/index.js";
import { sampleBand } from "../dist/base/numerics/quantiles.js";
import { isListed, makeMock } from "./calibration/mocks.js";
import { coverage, QUANTITIES, rankMock, sharedTrials } from "./calibration/ranks.js";

const FOLDER = "runs/calibration";
const SETUP = {
  particles: 40_000,
  lookbackTime: [6, 11],
  isHostKnown: false,
  threads: process.argv[2] && Number(process.argv[2]),
};
/** The first seed, the number of mocks and the number of trials, on the orbit of a quiet dwarf and of a stripped one. */
const SITES = { Sculptor: [1000, 40, 320], "Crater II": [2000, 80, 800] };
const TITLES = { stellarLoss: "Stars lost", totalLoss: "Total mass lost", maxCircularSpeed: "Initial V_max" };

async function storedMock(site, seed) {
  const path = `${FOLDER}/mock-${seed}.json`;
  if (!existsSync(path))
    writeFileSync(path, JSON.stringify((await t.collectWarnings(() => makeMock(site, seed, SETUP))).result));
  return JSON.parse(readFileSync(path, "utf8"));
}

function histogram(name, ranks) {
  const BINS = 10,
    expected = ranks.length / BINS,
    noise = Math.sqrt(expected * (1 - 1 / BINS));
  const values = Array.from({ length: BINS }, (_, k) => ({
    from: k / BINS,
    to: (k + 1) / BINS,
    mocks: ranks.filter((rank) => Math.floor(rank * BINS) === k).length,
  }));
  const y = { type: "quantitative", title: "Mocks", scale: { domain: [0, 2.5 * expected] } };
  const percents = [0.6827, 0.9545].map((level) => Math.round(100 * coverage(ranks, level)));
  return {
    title: {
      text: TITLES[name],
      subtitle: `${percents[0]}% in the 68% band, ${percents[1]}% in the 95% band`,
    },
    width: 240,
    height: 170,
    layer: [
      {
        data: { values: [{ low: expected - 2 * noise, high: expected + 2 * noise }] },
        mark: { type: "rect", color: "#e4e4e4" },
        encoding: { y: { ...y, field: "low" }, y2: { field: "high" } },
      },
      {
        data: { values },
        mark: { type: "bar", opacity: 0.8, color: "#0072b2" },
        encoding: {
          x: {
            field: "from",
            type: "quantitative",
            bin: "binned",
            title: "Share of the posterior below the truth",
          },
          x2: { field: "to" },
          y: { ...y, field: "mocks" },
        },
      },
    ],
  };
}

showJobs();
mkdirSync(FOLDER, { recursive: true });
const results = [];
let dissolved = 0;
for (const [site, [firstSeed, count, trials]] of Object.entries(SITES)) {
  const mocks = [];
  for (let k = 0; k < count; k++) mocks.push(await storedMock(site, firstSeed + k));
  const shared = await sharedTrials(site, trials, FOLDER, SETUP),
    listed = mocks.filter(isListed);
  dissolved += mocks.length - listed.length;
  for (const mock of listed) results.push({ ...mock, ...rankMock(mock, shared, SETUP) });
}

const width = ({ low, high }) => high - low,
  median = (values) => sampleBand(values.filter(Number.isFinite)).median;
const rows = Object.keys(QUANTITIES).map((name) => {
  const ranks = results.map((result) => result[name].rank);
  // The mocks on an orbit are draws from the priors there.
  const ofPriors = (site) =>
    width(sampleBand(results.filter((each) => each.site === site).map(({ truth }) => truth[name])));
  const narrowing = results.map((result) => width(result[name]) / ofPriors(result.site));
  return [
    TITLES[name],
    ...[coverage(ranks, 0.6827), coverage(ranks, 0.9545), median(narrowing)].map((value) => value.toFixed(2)),
  ];
});
console.log(
  formatRows([["", "In the 68% band", "In the 95% band", "Its median width over the prior's"], ...rows]),
);
const count = (test) => results.filter(test).length;
console.log(
  `\n${results.length} mocks, without ${dissolved} that dissolved. ${count(({ truth }) => truth.core > 0)} have cores. ` +
    `${count(({ truth }) => truth.stellarLoss < 0.002)} have lost under 0.2% of their stars, and ${count(({ truth }) => truth.stellarLoss > 0.5)} over half. ` +
    `The median posterior is worth ${Math.round(median(results.map(({ effectiveRuns }) => effectiveRuns)))} trials.`,
);
writeFileSync(`${FOLDER}/results.json`, JSON.stringify(results));
const charts = Object.keys(QUANTITIES).map((name) =>
  histogram(
    name,
    results.map((result) => result[name].rank),
  ),
);
await t.saveChart(t.chartGrid(charts), "out/ranks.png", { overwrite: true });

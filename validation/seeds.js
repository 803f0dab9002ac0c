// The quoted errors of the histories against their scatter between seeds, and the most that stars grow with no warning.
// node validation/seeds.js [folder]   With a folder, the runs are kept there.
//
// Before the first warning, the stars of Segue 1 grow by at most 11% in any seed, and those of Willman 1 by at most 9%.

import { join } from "node:path";
import { mean } from "../bench/support.js";
import * as t from "../dist/index.js";

const [folder] = process.argv.slice(2);
const quietly = async (work) => (await t.collectWarnings(async () => work())).result;
const host = t.mwPotential2014(),
  expansion = { gravity: "expansion" };

const suggested = (name) =>
  quietly(() => {
    const { model, stars } = t.dwarf(name).suggest();
    return { model, resolve: stars };
  });
const crater = {
  ...(await suggested("Crater II")),
  host,
  ...t.rewind({ host, ...t.dwarf("Crater II").today, lookbackTime: 4 }),
};
const { model, host: johnston, position, velocity } = t.referenceExperiment().satellite;
const halo = t.nfw({ mass: 2.765e8, scaleRadius: 1.017, truncationRadius: 10.17 });

/** By name: the options of the Satellite, those of evolve, and the number of seeds. A "check" set no constant. */
const CASES = {
  "Crater II": [{ ...crater, particles: 10_000 }, { until: 4, snapshotEvery: 0.5 }, 8],
  Hernquist: [
    { model, host: johnston, position, velocity, particles: 3000 },
    { until: 9.4, snapshotEvery: 2.35, ...expansion },
    12,
  ],
  NFW: [
    {
      model: halo,
      resolve: t.portionFromDensity({ model: halo, profile: "exponential", mass: 1e5, size: 0.2 }),
      host: t.logarithmicPotential({ circularSpeed: 220, coreRadius: 0.001 }),
      ...{ position: [100, 0, 0], velocity: [0, 80.57, 0], particles: 4000 },
    },
    { until: 3.69, snapshotEvery: 1.23 },
    12,
  ],
  "check, tree": [
    {
      model: t.plummer({ mass: 1e8, scaleRadius: 0.8, truncationRadius: 6 }),
      ...{ host, position: [60, 0, 0], velocity: [0, 80, 80], particles: 1500 },
    },
    { until: 2.4, snapshotEvery: 1.2 },
    10,
  ],
  "Segue 1 alone": [
    { ...(await suggested("Segue 1")), particles: 20_000 },
    { until: 0.8, snapshotEvery: 0.1 },
    10,
  ],
  "check, Willman 1 alone": [
    { ...(await suggested("Willman 1")), particles: 20_000 },
    { until: 0.4, snapshotEvery: 0.1 },
    8,
  ],
};

/** The standard deviation over the mean error, as a root mean square over the snapshots after the first. */
function scatterOverError(histories, name) {
  const ratios = [];
  for (let row = 1; row < histories[0].numRows(); row++) {
    const [values, errors] = [name, `${name}Error`].map((column) =>
      histories.map((each) => each.get(column, row)),
    );
    const variance = (mean(values.map((x) => (x - mean(values)) ** 2)) * values.length) / (values.length - 1);
    if (mean(errors) > 0) ratios.push(variance / mean(errors) ** 2);
  }
  return Math.sqrt(mean(ratios)).toFixed(1);
}

function largestTrustedGrowth(history) {
  const { trustedUntil = Infinity } = history.params(),
    rows = history.objects().filter(({ time }) => time <= trustedUntil);
  return Math.max(...rows.map(({ halfMassRadius }) => halfMassRadius / rows[0].halfMassRadius - 1));
}

for (const [name, [options, settings, seeds]] of Object.entries(CASES)) {
  const [bound, remnant] = [[], []];
  for (let seed = 1; seed <= seeds; seed++)
    await quietly(async () => {
      const place = folder && join(folder, `${name.replace(/\W+/g, "-")}-${seed}`);
      const satellite = await new t.Satellite({ ...options, seed }).evolve({
        ...settings,
        threads: 1,
        folder: place,
      });
      bound.push((options.resolve ? satellite.component(options.resolve) : satellite.total).boundHistory());
      remnant.push(satellite.remnantHistory());
    });
  const ratios = (histories, names) =>
    names.map((column) => `${column} ${scatterOverError(histories, column)}`);
  const findings = options.host
    ? [
        ...ratios(bound, ["fraction", "halfMassRadius", "dispersion"]),
        ...ratios(remnant, ["boundMass", "maxCircularSpeed", "radiusOfMax", "tidalRadius"]),
      ]
    : [
        ...ratios(bound, ["halfMassRadius", "dispersion"]),
        `largest growth with no warning ${(100 * Math.max(...bound.map(largestTrustedGrowth))).toFixed(0)}%`,
      ];
  const { fraction, fractionError } = bound[0].objects().at(-1);
  console.log(
    `${name}: ${findings.join(", ")}. Seed 1 keeps ${fraction.toFixed(3)} ± ${fractionError.toFixed(3)}.`,
  );
}

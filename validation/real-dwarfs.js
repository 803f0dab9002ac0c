// Real dwarfs and the expansion, over three seeds. Name the parts to run, or none for all:
//   node validation/real-dwarfs.js alone stripped solvers reference self-force

import { mean, printTable, printTargets } from "../bench/support.js";
import {
  fromSky,
  mwPotential2014,
  nfw,
  referenceComparison,
  referenceExperiment,
  rewind,
  Satellite,
} from "../dist/index.js";
import { dwarf, SCULPTOR } from "../bench/dwarf-cases.js";

const SEEDS = [1, 2, 3];
/** Of the stripped dwarf at 6 Gyr, from an independent expansion code with 2·10⁵ particles and one seed. */
const INDEPENDENT = { centre: [-78.9, 26.4, -4.6], values: [0.04, 0.56, 1.7e7, 0.54, 4.2e6] };
const MASSES = ["Kept in 3 kpc", "Of the stars", "Bound mass", "Bound stars", "M(< 0.3 kpc)"];

const distance = (a, b) => Math.hypot(...a.map((part, k) => part - b[k]));
const last = (table, name) => table.array(name).at(-1);

async function strippedRow(changes, settings) {
  const { options, stars, until } = dwarf("stripped", changes);
  const satellite = await new Satellite(options).evolve({ until, ...settings });
  const component = satellite.component(stars);
  return [
    distance(satellite.centre(until).position, INDEPENDENT.centre),
    last(satellite.total.massHistory({ radius: 3 }), "fraction"),
    last(component.massHistory({ radius: 3 }), "fraction"),
    last(satellite.remnantHistory(), "boundMass"),
    last(component.boundHistory(), "fraction"),
    last(satellite.total.massHistory({ radius: 0.3 }), "mass"),
  ];
}

const parts = {
  async alone() {
    const targets = [];
    for (const [name, limit] of [
      ["classical", 3],
      ["ultra-faint", 10],
    ]) {
      for (const seed of SEEDS) {
        const { options, stars, until } = dwarf(name, { seed });
        const satellite = await new Satellite(options).evolve({ until });
        const radii = satellite.times.map((time) => satellite.component(stars).halfMassRadius(time));
        const change = Math.max(...radii.map((radius) => Math.abs(radius / radii[0] - 1)));
        targets.push([
          `${name}, seed ${seed}: largest change of the half-mass radius (%)`,
          100 * change,
          "≤",
          limit,
        ]);
      }
    }
    printTargets(targets);
  },

  async stripped() {
    const rows = [];
    for (const seed of SEEDS) rows.push(await strippedRow({ seed }));
    const means = rows[0].map((_, column) => mean(rows.map((row) => row[column])));
    printTable([
      ["Stripped, at 6 Gyr", "Centre off (kpc)", ...MASSES],
      ["Independent", "", ...INDEPENDENT.values],
      ...rows.map((row, k) => [`Seed ${SEEDS[k]}`, ...row]),
      ["Mean", ...means],
    ]);
    printTargets([
      ["The furthest centre (kpc)", Math.max(...rows.map(([off]) => off)), "≤", 3],
      ...MASSES.map((name, k) => [
        `${name}: the mean's difference (%)`,
        100 * Math.abs(means[k + 1] / INDEPENDENT.values[k] - 1),
        "≤",
        10,
      ]),
    ]);
  },

  async solvers() {
    const rows = [];
    for (const particles of [15_000, 50_000, 150_000]) {
      for (const settings of [
        { gravity: "tree" },
        { gravity: "expansion" },
        { gravity: "expansion", order: 4 },
      ])
        rows.push([
          particles,
          Object.values(settings).join(", order "),
          ...(await strippedRow({ particles }, settings)),
        ]);
    }
    printTable([["Particles", "Solver", "Centre off (kpc)", ...MASSES], ...rows]);
  },

  async reference() {
    const runs = [...SEEDS.map((seed) => ({ seed, order: 2 })), { seed: 1, order: 4 }];
    const columns = [];
    for (const { seed, order } of runs) {
      const { satellite, evolve } = referenceExperiment("full", seed);
      const run = await new Satellite(satellite).evolve({ ...evolve, gravity: "expansion", order });
      columns.push(referenceComparison(run).objects());
    }
    const cell = ({ ours, accepted }) => `${ours.toFixed(3)}${accepted ? "" : " OUTSIDE"}`;
    printTable([
      ["After 12 Gyr", ...runs.map(({ seed, order }) => `Seed ${seed}, order ${order}`)],
      ...columns[0].map(({ quantity }, row) => [quantity, ...columns.map((column) => cell(column[row]))]),
    ]);
  },

  /** Softenings that differ by 0.2% change no physics, so the scatter over them is that of chaos. */
  async "self-force"() {
    const host = mwPotential2014();
    const today = fromSky(SCULPTOR);
    const model = nfw({ mass: 3e9, scaleRadius: 2, truncationRadius: 20 });
    const options = {
      model,
      host,
      ...rewind({ host, ...today, lookbackTime: 8.5 }),
      particles: 2000,
      seed: 2,
    };
    const rows = [];
    for (const accuracy of [0.003, 1e-5]) {
      const misses = [];
      for (let k = 0; k < 8; k++) {
        const settings = {
          until: 8.5,
          snapshotEvery: 8.5,
          timeStep: 0.008,
          softening: 0.37 * (1 + 0.002 * k),
          accuracy,
        };
        misses.push(
          distance((await new Satellite(options).evolve(settings)).centre(8.5).position, today.position),
        );
      }
      const average = mean(misses);
      rows.push([accuracy, average, Math.sqrt((8 / 7) * mean(misses.map((miss) => (miss - average) ** 2)))]);
    }
    printTable([["Accuracy", "From the point mass (kpc)", "Scatter"], ...rows]);
  },
};

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) {
  if (!Object.hasOwn(parts, name))
    throw new Error(`There is no part "${name}". The choices are: ${Object.keys(parts).join(", ")}.`);
  await parts[name]();
}

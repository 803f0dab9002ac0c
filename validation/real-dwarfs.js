// Real dwarfs and the expansion. Name the parts to run, or none for all:
//   node validation/real-dwarfs.js sculptor alone stripped solvers reference self-force
//
// sculptor: an NFW halo with V_max = 31 km/s at 3.2 kpc, and exponential stars of half-light radius 0.169 kpc, for 9.17
// Gyr in the Milky Way of Errani & Peñarrubia 2020. One seed. Both codes lose under 10⁻⁵ of the stars.
// alone: half-mass radii of 0.361 and 0.0455 kpc, for which we accept changes of 3% and 10%.
// stripped: by 6 Gyr, three seeds keep 1.68 to 1.76·10⁷ M☉ and 54 to 56% of the stars.
// solvers: both get the same particles. The tree's two-body heating unbinds stars, less so with more particles.
// self-force: tails, not force errors, move a satellite off its orbit. After 8.5 Gyr, a halo of 3·10⁹ M☉ ends 34.9 kpc
// from a point mass with the default tree, and as far with an accuracy of 1e-5. Single runs scatter by 6.3 and 2.4 kpc.

import { mean, printTable, printTargets } from "../bench/support.js";
import {
  fromSky,
  G,
  hernquistPotential,
  miyamotoNagaiPotential,
  mwPotential2014,
  nfw,
  nfwPotential,
  portionFromDensity,
  referenceComparison,
  referenceExperiment,
  rewind,
  Satellite,
  sphere,
} from "../dist/index.js";
import { dwarf, SCULPTOR } from "../bench/dwarf-cases.js";

const SEEDS = [1, 2, 3];
const MASSES = ["Kept in 3 kpc", "Of the stars", "Bound mass", "Bound stars", "M(< 0.3 kpc)"];

const distance = (a, b) => Math.hypot(...a.map((part, k) => part - b[k]));
const last = (table, name) => table.array(name).at(-1);

async function strippedRow(changes, settings) {
  const { options, stars, until } = dwarf("stripped", changes);
  const satellite = await new Satellite(options).evolve({ until, ...settings });
  const component = satellite.component(stars);
  return [
    last(satellite.total.massHistory({ radius: 3 }), "fraction"),
    last(component.massHistory({ radius: 3 }), "fraction"),
    last(satellite.remnantHistory(), "boundMass"),
    last(component.boundHistory(), "fraction"),
    last(satellite.total.massHistory({ radius: 0.3 }), "mass"),
  ];
}

/** An NFW halo of this V_max (km/s) and r_max (kpc), before any truncation. */
function nfwFromPeak(speed, radius) {
  const peak = 2.16258;
  const characteristicMass = (speed ** 2 * radius) / G / (Math.log1p(peak) - peak / (1 + peak));
  return { characteristicMass, scaleRadius: radius / peak };
}

const parts = {
  /**
   * The "smallperi" Gadget-4 run of D. Boyea's MSc thesis (University of Victoria, 2025), from github.com/aeyobd/dwarfs:
   * thesis/methods.md and results.md. The host is that of Errani & Peñarrubia 2020, as the run's agama_potential.ini has it;
   * the thesis prints another mass for the thin disc. The last time and position are from the run's orbital_properties.toml.
   */
  async sculptor() {
    const host = hernquistPotential({ mass: 2.1e10, scaleRadius: 1.3 }).plus(
      miyamotoNagaiPotential({ mass: 5.9e10, scaleLength: 3.944, scaleHeight: 0.311 }),
      miyamotoNagaiPotential({ mass: 2e10, scaleLength: 4.4, scaleHeight: 0.92 }),
      nfwPotential({ characteristicMass: 7.95e11, scaleRadius: 20.2 }),
    );
    const { characteristicMass, scaleRadius } = nfwFromPeak(31, 3.2);
    const shape = (x) => Math.exp(-((x / 20) ** 3)) / (x * (1 + x) ** 2);
    const model = sphere({
      density: (r) => (characteristicMass / (4 * Math.PI * scaleRadius ** 3)) * shape(r / scaleRadius),
      scaleRadius,
    });
    // The published stars are massless tracers, and no ratio below depends on their mass.
    const stars = portionFromDensity({ model, profile: "sersic", index: 1, mass: 1e5, size: 0.169 });
    const start = { position: [-2.49, -42.78, 86.1], velocity: [-20.56, -114.83, -57.29] };
    const until = 9.17;
    // The published host is a rigid potential, and exerts no friction.
    const satellite = new Satellite({
      model,
      resolve: stars,
      host,
      ...start,
      friction: false,
      particles: 200_000,
    });
    await satellite.evolve({ until, snapshotEvery: until / 10 });

    // The thesis takes the size in projection, and σ within 1 kpc. Its files give 1.120 for the size in three dimensions, as here.
    const [remnant, bound] = [satellite.remnantHistory(), satellite.component(stars).boundHistory()];
    const row = (name, published, table, column) => {
      const ratio = last(table, column) / table.get(column, 0);
      const error = last(table, `${column}Error`) / table.get(column, 0);
      return [name, String(published), ratio.toFixed(4), error.toFixed(4), 100 * (ratio / published - 1)];
    };
    printTable([
      [`At ${until} Gyr, over the initial value`, "Published", "Ours", "Its error", "Difference (%)"],
      row("V_max", 0.695, remnant, "maxCircularSpeed"),
      row("r_max", 0.406, remnant, "radiusOfMax"),
      row("Bound mass", 0.0893, remnant, "boundMass"),
      row("Stars' size", 1.118, bound, "halfMassRadius"),
      row("Stars' dispersion", 0.898, bound, "dispersion"),
    ]);
    const published = fromSky({ ...SCULPTOR, ra: 16.396, dec: -35.084, distance: 81.578 });
    printTable([
      ["Centre, from the published (kpc)", distance(satellite.centre(until).position, published.position)],
      ["Share of the stars lost (published: 2.1e-6)", 1 - last(bound, "fraction")],
    ]);
  },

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
    printTable([["Stripped, at 6 Gyr", ...MASSES], ...rows.map((row, k) => [`Seed ${SEEDS[k]}`, ...row])]);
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
    printTable([["Particles", "Solver", ...MASSES], ...rows]);
  },

  async reference() {
    const runs = [4, 2].flatMap((order) => SEEDS.map((seed) => ({ seed, order })));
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

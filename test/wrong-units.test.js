// A value in the wrong unit draws one warning, which names the likely unit. Real systems of any size draw none.

import { beforeAll, describe, expect, test } from "vitest";
import * as t from "../src/index.js";
import { scratch } from "./support/tools.js";

const DWARF = { mass: 4.5e7, scaleRadius: 0.9, truncationRadius: 17 };
const model = t.hernquist(DWARF),
  host = t.mwPotential2014();
const start = { host, position: [0, 0, 90], velocity: [110, 0, 0] };
const satellite = new t.Satellite({ model, ...start, particles: 1000 }),
  stars = satellite.component(t.extendedStars);
const cluster = t.plummer({ mass: 1e5, scaleRadius: 0.004 }),
  alone = new t.Satellite({ model: cluster, particles: 500 });
const sculptor = t.dwarf("Sculptor");
const IN_PC = [10, 30, 100, 300, 1000];

async function doubts(work) {
  // Some slips go on to an error, which the warning explains.
  const { warnings } = await t.collectWarnings(async () => {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof t.UnphysicalError)) throw error;
    }
  });
  return warnings.filter(({ code }) => code === "doubtfulUnit").map(({ message }) => message);
}

const survey = async (described) =>
  new t.Survey({ folder: scratch(), model: described, particles: 100, until: 1e-4 }).run({ threads: 1 });

test.for([
  ["massHistory: radius", "pc, write 3.", () => stars.massHistory({ radius: 3000 })],
  ["massHistory: radius", "pc, write 0.5.", () => satellite.total.massHistory({ radius: 500 })],
  ["massHistory: radius", "pc, write 0.02.", () => alone.total.massHistory({ radius: 20 })],
  ["densityProfile: edges", "pc, write [0.01, 0.03,", () => stars.densityProfile({ edges: IN_PC })],
  ["kinematicProfile: edges", "pc", () => stars.kinematicProfile({ edges: [0, 100, 200, 300] })],
  ["projectedProfile: edges", "pc", () => alone.total.projectedProfile({ edges: [0, 1, 3, 10] })],
  ["densityProfile: edges", "pc", () => t.inEquilibrium(model).densityProfile({ edges: IN_PC })],
  ["projectedProfile: radii", "pc", () => t.inEquilibrium(model).projectedProfile({ radii: IN_PC })],
  ["shape: radius", "pc", () => stars.shape({ radius: 800 })],
  ["rotationCurve: length", "pc", () => stars.rotationCurve({ length: 2000 })],
  ["surfaceDensityMap: width", "pc", () => stars.surfaceDensityMap({ width: 5000, pixels: 4 })],
  ["tails: outerRadius", "pc", () => stars.tails({ innerRadius: 3000, outerRadius: 15000 })],
  ["explore: radius", "pc", () => t.explore(satellite, { radius: 3000, show: false }).close()],
  [
    "table: radius",
    "pc",
    async () => (await survey(model.description)).table(t.extendedStars, { radius: 3000 }),
  ],
  [
    "Satellite: velocity",
    "m/s, write [110, 0, 0].",
    () => new t.Satellite({ model, ...start, velocity: [110000, 0, 0] }),
  ],
  ["orbit: velocity", "cm/s, write [110,", () => t.orbit({ ...start, velocity: [1.1e7, 0, 0], until: 0.1 })],
  [
    "Satellite: position",
    "pc, write [0, 0, 90].",
    () => new t.Satellite({ model, ...start, position: [0, 0, 90000] }),
  ],
  ["orbit: position", "pc", () => t.orbit({ ...start, position: [8122, 0, 0], until: 1 })],
  ["rewind: position", "pc", () => t.rewind({ ...start, position: [0, 0, 90000], lookbackTime: 1 })],
  ["toSky: velocity", "m/s", () => t.toSky({ ...start, velocity: [110000, 0, 0] })],
  ["circularSpeed: the radius", "pc", () => [8122, 9000].map((radius) => host.circularSpeed(radius))],
  ["orbit: until", "Myr, write 0.5.", () => t.orbit({ ...start, position: [0, 0, 900], until: 500 })],
  [
    "evolve: softening",
    "pc",
    () => new t.Satellite({ model, particles: 50 }).evolve({ until: 0, softening: 20 }),
  ],
  ["hernquist: mass", "kg, write 4.526e7.", () => t.hernquist({ ...DWARF, mass: 9e37 })],
  ["hernquist: mass", "10¹⁰ M☉, write 4.5e7.", () => t.hernquist({ ...DWARF, mass: 0.0045 })],
  ["hernquist: scaleRadius", "pc, write 0.9.", () => t.hernquist({ ...DWARF, scaleRadius: 900 })],
  ["hernquist: truncationRadius", "pc, write 17.", () => t.hernquist({ ...DWARF, truncationRadius: 17000 })],
  ["nfw: scaleRadius", "pc", () => t.nfw({ ...DWARF, scaleRadius: 900, truncationRadius: 17000 })],
  ["plummer: scaleRadius", "pc", () => t.plummer({ mass: 1e5, scaleRadius: 4 })],
  ["hernquist: scaleRadius", "Mpc, write 400.", () => t.hernquist({ mass: 1e15, scaleRadius: 0.4 })],
  ["nfwPotential: scaleRadius", "pc", () => t.nfwPotential({ characteristicMass: 4e11, scaleRadius: 16000 })],
  [
    "miyamotoNagaiPotential: scaleHeight",
    "pc",
    () => t.miyamotoNagaiPotential({ mass: 1e11, scaleLength: 6.5, scaleHeight: 260 }),
  ],
  [
    "logarithmicPotential: circularSpeed",
    "m/s",
    () => t.logarithmicPotential({ circularSpeed: 2.2e5, coreRadius: 12 }),
  ],
  [
    "portionFromDensity: size",
    "pc",
    () => t.portionFromDensity({ model, profile: "plummer", mass: 1e5, size: 300 }),
  ],
  ["dwarf: distance", "pc, write 84.", () => t.dwarf("Sculptor", { distance: 84000 }).today],
  [
    "dwarf: [pmRa, pmDec]",
    "µas/yr, write [0.1, -0.158].",
    () => t.dwarf("Sculptor", { pmRa: 100, pmDec: -158 }),
  ],
  ["dwarf: pmRaError", "µas/yr", () => t.dwarf("Sculptor", { pmRaError: 2 })],
  ["dwarf: dispersion", "m/s", () => t.dwarf("Sculptor", { dispersion: 9200 })],
  ["dwarf: halfLightRadius", "pc", () => t.dwarf("Segue 1", { halfLightRadius: 20 })],
  [
    "dwarf: distance",
    "pc",
    () => t.dwarf({ ra: 15, dec: -33, distance: 84000, halfLightRadius: 0.3, luminosity: 2e6 }),
  ],
  ["fromSky: distance", "pc", () => t.fromSky({ ...sculptor.sky, distance: 84000 })],
  ["fromSky: radialVelocity", "m/s", () => t.fromSky({ ...sculptor.sky, radialVelocity: 111400 })],
  ["The Sun: distance", "pc", () => t.fromSky(sculptor.sky, { distance: 8122 })],
  ["suggest: scaleRadius", "pc, write 2.", () => sculptor.suggest({ scaleRadius: 2000 })],
])("%s, in %s", async ([name, advice, work]) => {
  const found = await doubts(work);
  expect(found).toEqual([expect.stringContaining(`${name} is `)]);
  expect(found[0]).toContain(advice);
});

test("a call that is made again warns again", async () => {
  const slip = () => t.hernquist({ ...DWARF, mass: 9e37 });
  expect(await doubts(() => [slip(), slip()])).toHaveLength(2);
});

describe("right units draw no warning", () => {
  const coma = t.nfw({ virialMass: 2e15, concentration: 4 });
  const stream = new t.Satellite({
    ...{ model: t.plummer({ mass: 2e3, scaleRadius: 0.02 }), host, particles: 200 },
    ...{ position: [8, 0, 0], velocity: [0, 150, 60] },
  });
  beforeAll(() => t.collectWarnings(() => stream.evolve({ until: 0.5, snapshotEvery: 0.5, threads: 1 })));

  test.for(
    Object.entries({
      "galaxy clusters": () => {
        const { total } = new t.Satellite({ model: coma, particles: 500 });
        total.massHistory({ radius: 3000 });
        total.densityProfile({ edges: [100, 1000, 10000] });
        total.surfaceDensityMap({ width: 20000, pixels: 4 });
        t.hernquist({ mass: 1e15, scaleRadius: 900, truncationRadius: 5000 });
        const bullet = { model: coma, position: [5000, 0, 0], velocity: [-4500, 0, 0], particles: 50 };
        new t.Merger({ members: { bullet, main: { ...bullet, position: [0, 0, 0], velocity: [0, 0, 0] } } });
        const well = t.nfwPotential({ characteristicMass: 1e15, scaleRadius: 500 });
        t.orbit({ host: well, position: [12000, 0, 0], velocity: [-900, 300, 0], until: 13 });
        for (const [distance, radialVelocity] of [
          [16500, 1100],
          [1e5, 6900],
          [3e5, 21000],
        ])
          t.toSky(t.fromSky({ ra: 195, dec: 28, distance, pmRa: 0, pmDec: 0, radialVelocity }));
      },
      "star clusters": async () => {
        for (const [mass, scaleRadius] of [
          [100, 0.003],
          [1e4, 0.025],
          [4e6, 0.005],
          [3e7, 0.0005],
        ])
          t.plummer({ mass, scaleRadius, truncationRadius: 0.2 });
        alone.total.massHistory({ radius: 0.5 });
        alone.total.densityProfile({ edges: [0.001, 0.01, 0.1, 3] });
        alone.total.tails();
        t.explore(alone, { show: false }).close();
        await (await survey(cluster.description)).table(() => 1);
        // M4, the nearest globular cluster.
        t.fromSky({ ra: 245.9, dec: -26.5, distance: 1.85, pmRa: -12.5, pmDec: -19, radialVelocity: 71 });
      },
      "the stream of a star cluster": () => {
        stream.total.densityProfile({ time: "last", edges: [0.5, 1, 2, 5] });
        stream.total.tails({ time: "last", innerRadius: 0.2, outerRadius: 20 });
        stream.total.surfaceDensityMap({ time: "first", about: "host", width: 40, pixels: 4 });
      },
      "every dwarf of the table": () => {
        for (const { name, pmRa, radialVelocity } of t.dwarfTable().objects()) {
          const known = t.dwarf(name);
          void t.dwarf(known.description).position;
          if (Number.isFinite(pmRa) && Number.isFinite(radialVelocity)) known.drawOrbits({ count: 20 });
        }
      },
      "the Local Group, a black hole, and a radius that stands for infinity": () => {
        t.orbit({ host, position: [2000, 0, 0], velocity: [-100, 0, 0], until: 13 });
        t.hernquistPotential({ mass: 4e6, scaleRadius: 1e-9 });
        stars.massHistory({ radius: 1e9 });
      },
    }),
  )("%s", async ([, work]) => expect(await doubts(work)).toEqual([]));
});

// Whole fits of stars that free runs made. validation/stream-mocks.js repeats the first on many hosts.

import { expect, test } from "vitest";
import { seededRandom } from "../../dist/base/numerics/random.js";
import * as t from "../../dist/index.js";
import { milkyWay, mockMembers } from "../support/mock-streams.js";

const model = t.nfw({ mass: 2e9, scaleRadius: 3, truncationRadius: 5 });
const portion = t.portionFromDensity({ model, profile: "exponential", mass: 1e8, size: 0.6 });
const quietly = async (work) => (await t.collectWarnings(work)).result;

function expectTruth(result, truth, largestShares) {
  for (const { name, best, error, shotNoise } of result.parameters.objects()) {
    expect(Math.abs(best - truth[name]), name).toBeLessThan(3 * error);
    expect(error / truth[name], name).toBeLessThan(largestShares[name]);
    expect(shotNoise, name).toBeLessThan(error);
  }
  expect(result.flags.filter(({ code }) => ["notConverged", "poorFit"].includes(code))).toEqual([]);
}

test("it weighs the host and the LMC with the stars of a heavy dwarf that friction drags", async () => {
  const truth = { hostMass: 1.25, axisRatio: 1, lmcMass: 1e11 },
    [host, lookbackTime] = [milkyWay(truth), 2.4];
  const friction = { mass: 2.5e9, halfMassRadius: 3 },
    { position, velocity } = t.rewind({ host, ...t.dwarf("Sagittarius").today, lookbackTime, friction });
  const start = { position: [...position], velocity: [...velocity], lookbackTime };
  const run = new t.Satellite({ model, host, ...start, friction: true, resolve: portion, particles: 25_000 });
  await run.evolve({ until: lookbackTime, snapshotEvery: 0.12 });
  const data = await quietly(async () =>
    mockMembers(run.component(portion), { count: 300, reach: 150, random: seededRandom(1) }),
  );
  const common = { model, portion, today: run.centre({ time: "last" }), lookbackTime, particles: 5000 };
  const result = await quietly(() =>
    t.fitStream({ ...data, ...common, host: t.milkyWayWithLmc(), free: ["hostMass", "lmcMass"] }),
  );
  expectTruth(result, truth, { hostMass: 0.04, lmcMass: 0.25 });

  const { enclosedMass, enclosedMassError } = result.massProfile
    .objects()
    .find(({ radius }) => radius === 100);
  expect(Math.abs(enclosedMass - (100 * host.circularSpeed(100) ** 2) / t.G)).toBeLessThan(
    3 * enclosedMassError,
  );
  expect(await t.chartToSvg(t.streamTrackChart(result.track, { observed: result.observed }))).toContain(
    "Black: observed",
  );
});

test("it fits a host of the user's own and the stars' size, to the same bits on any number of threads", async () => {
  const host = ({ speed }) => t.logarithmicPotential({ circularSpeed: speed, coreRadius: 1 }),
    truth = { speed: 210, size: 0.8 };
  const start = { position: [45, 0, 10], velocity: [0, 30, 85] };
  const run = new t.Satellite({
    model,
    host: host(truth),
    ...start,
    resolve: portion,
    friction: false,
    particles: 20_000,
  });
  await run.evolve({ until: 1.2, snapshotEvery: 0.04 });
  const stars = run.component(portion.with({ size: truth.size })),
    data = await quietly(async () => mockMembers(stars, { count: 300, reach: 120, random: seededRandom(2) }));
  const options = {
    ...{
      ...data,
      model,
      portion,
      host,
      today: run.centre({ time: "last" }),
      lookbackTime: 1.2,
      friction: false,
    },
    ...{ free: ["size", "speed"], priors: { speed: { value: 195, error: 30 } }, particles: 3000 },
  };
  const [one, two] = await Promise.all(
    [1, 2].map((threads) => quietly(() => t.fitStream({ ...options, threads }))),
  );
  expectTruth(one, truth, { speed: 0.03, size: 1 });
  expect(one.observed.columnNames()).toContain("width");
  expect(two.parameters.objects()).toEqual(one.parameters.objects());
});

test("Tucana III, as validation/real-streams.js fits it without velocities, has the observed gradient", async () => {
  const host = t.milkyWayWithLmc({ lmcMass: 8.2e10 }),
    today = t.fromSky({ ...t.dwarf("Tucana III").sky, distance: 24.88, pmRa: -0.071, pmDec: -1.601 });
  const [west, east] = await quietly(async () => {
    const start = t.rewind({ host, ...today, lookbackTime: 1.82 }),
      run = new t.Satellite({
        model: t.king({ mass: 2e4, halfMassRadius: 0.025 }),
        host,
        ...start,
        particles: 3000,
      });
    await run.evolve({ until: 1.82, snapshotEvery: 0.91, gravity: "expansion" });
    return t.streamTrack(run.total, { time: "last", frame: "Tucana III", edges: [-2, 0, 2] }).objects();
  });
  expect(Math.abs((west.radialVelocity - east.radialVelocity) / 2 / 8 - 1)).toBeLessThan(0.15);
});

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import * as t from "../../src/index.js";
import { totalGrowth, trustedRadiusIn, unluckyGrowth } from "../../src/measure/trust/heating.js";
import { CLASSICAL, dwarf } from "../support/dwarfs.js";
import { expectClose, smallSatellite } from "../support/physics.js";
import { takeWarnings } from "../support/warnings.js";

const { model, resolve: classical } = dwarf(CLASSICAL);
const tableOf = (satellite) => satellite.history.heating.galaxies[0].table;
const unresolved = (caller, cure) => [expect.stringMatching(new RegExp(`${caller}: .*unresolved.*${cure}`))];

describe("stars deep in a halo of equal particles, left alone", () => {
  const folder = mkdtempSync(join(tmpdir(), "tidelab-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  // A run warns once, so each test opens it anew.
  const open = () => t.Satellite.open(folder);
  beforeAll(() =>
    new t.Satellite({ model, particles: 3000 }).evolve({ until: 3, snapshotEvery: 1, folder, threads: 1 }),
  );

  test.for([
    ["halfMassRadius", (stars) => stars.halfMassRadius(3)],
    ["massHistory", (stars) => stars.massHistory({ radius: 0.7 })],
    ["boundHistory", (stars) => stars.boundHistory()],
    ["densityProfile", (stars) => stars.densityProfile({ time: 3 })],
    ["kinematicProfile", (stars) => stars.kinematicProfile({ time: 3 })],
    ["projectedProfile", (stars) => stars.projectedProfile({ time: 3 })],
    ["surfaceDensityMap", (stars) => stars.surfaceDensityMap({ time: 3 })],
  ])("%s warns once and names the cure, also through the response", async ([name, measure]) => {
    for (const through of [(satellite) => satellite, (satellite) => satellite.response()]) {
      const source = through(await open());
      measure(source.component(classical));
      measure(source.component(classical));
      expect(takeWarnings()).toEqual(unresolved(name, "resolve: 0\\.[34]"));
    }
  });

  test("the stars do swell, while the start and the halo as a whole draw no warning", async () => {
    const satellite = await open(),
      stars = satellite.component(classical);
    const size = stars.halfMassRadius(0);
    expectClose(satellite.total.halfMassRadius(3), satellite.total.halfMassRadius(0), 0.05);
    satellite.remnantHistory();
    expect(takeWarnings()).toEqual([]);
    expect(stars.halfMassRadius(3)).toBeGreaterThan(1.3 * size);
    expect(takeWarnings()).toHaveLength(1);
  });

  test("the halo's own centre is unresolved too", async () => {
    (await open()).total.massHistory({ radius: 0.3 });
    expect(takeWarnings()).toEqual(unresolved("massHistory", "particles: "));
  });

  test("the trusted radius starts at 0 and grows", async () => {
    const { total, times } = await open();
    const radii = times.map((time) => total.trustedRadius({ time }));
    expect(radii[0]).toBe(0);
    for (let k = 1; k < radii.length; k++) expect(radii[k]).toBeGreaterThan(radii[k - 1]);
    expect(total.trustedRadius({ time: "last" })).toBe(radii.at(-1));
    expect(() => total.trustedRadius({ time: 0.5 })).toThrow(/trustedRadius/);
  });

  test("stars grow by the tolerance at the trusted radius", async () => {
    const table = tableOf(await open());
    const property = (elapsed) =>
      expectClose(totalGrowth(table, trustedRadiusIn(table, 6, elapsed), elapsed), 0.1, 0.02);
    fc.assert(fc.property(fc.double({ min: 0.1, max: 14, noNaN: true }), property), { seed: 1 });
  });

  test("charts mark what is unresolved, and nothing else", async () => {
    const satellite = await open(),
      { total } = satellite;
    const marks = async (chart) => /unresolved<\/text>/.test(await t.chartToSvg(t.chartGrid([chart])));
    expect(await marks(t.densityChart({ total: total.densityProfile({ time: 3 }) }))).toBe(true);
    expect(await marks(t.densityChart({ total: total.densityProfile({ time: 0 }) }))).toBe(false);
    expect(await marks(t.massHistoryChart({ total: total.massHistory({ radius: 10 }) }))).toBe(false);
    const outskirts = { x: { domain: [10, 100] } };
    expect(await marks(t.densityChart({ total: total.densityProfile({ time: 3 }) }, outskirts))).toBe(false);
    const history = satellite.component(classical).massHistory({ radius: 1 });
    expect(await marks(t.massHistoryChart({ history }))).toBe(true);
    expect(takeWarnings()).toHaveLength(1);
  });

  test("fit flags it", async () => {
    const exact = t.inEquilibrium(model, classical).projectedProfile({ radii: [0.1, 0.2, 0.3, 0.5, 0.7, 1] });
    const density = exact
      .derive({ density: (row) => row.surfaceDensity, error: (row) => 0.05 * row.surfaceDensity })
      .select("radius", "density", "error");
    const satellite = await open();
    const { flags } = await t.fit({ satellite, portion: classical, density, samples: 0, starts: 1 });
    expect(flags.find(({ kind }) => kind === "unresolved").message).toMatch(/resolve: /);
    expect(
      takeWarnings()
        .join()
        .match(/is unresolved/g),
    ).toHaveLength(1);
  });
});

test("a run whose outer particles outweigh its centre is judged by an unlucky seed", async () => {
  const { model, stars } = t.collectWarnings(() => t.dwarf("Segue 1").suggest()).result;
  const satellite = new t.Satellite({ model, resolve: stars, particles: 3000 });
  await satellite.evolve({ until: 0.075, snapshotEvery: 0.075, threads: 1 });
  const [table, component] = [tableOf(satellite), satellite.component(stars)];
  const size = component.halfMassRadius({ time: 0 }),
    mean = totalGrowth(table, size, 0.075);
  expect(mean).toBeLessThan(0.1);
  expectClose(unluckyGrowth(table, size, 0.075), 2 * mean, 0.05);
  component.halfMassRadius({ time: "last" });
  expect(takeWarnings()).toEqual(unresolved("halfMassRadius", "particles: "));
});

test("a wide softening is named as the cause, and the softening that the warning offers cures it", async () => {
  const run = (softening) =>
    smallSatellite({ particles: 5000, host: undefined }).evolve({ until: 0.2, softening, threads: 1 });
  const swelling = async (softening) => {
    const stars = (await run(softening)).component(t.compactStars);
    return stars.halfMassRadius(0.2) / stars.halfMassRadius(0) - 1;
  };
  expect(await swelling(0.3)).toBeGreaterThan(0.1);
  const [warning] = takeWarnings();
  expect(warning).toMatch(/the softening swells/);
  expect(Math.abs(await swelling(Number(/softening: (0\.\d+)/.exec(warning)[1])))).toBeLessThan(0.1);
});

test("the cure for a long step holds to the end of the run, and is within the step's own limit", async () => {
  const warningsAt = async (timeStep, time) => {
    const satellite = smallSatellite({ particles: 2000, host: undefined });
    await satellite.evolve({ until: 0.75, snapshotEvery: 0.25, softening: 0.03, timeStep, threads: 1 });
    satellite.component(t.compactStars).halfMassRadius({ time });
    return takeWarnings();
  };
  const cureAt = async (time) => /Run again with (.*?)\. This/.exec((await warningsAt(0.05, time))[1])[1];
  const cure = await cureAt(0.25);
  expect(cure).toBe(await cureAt(0.75));
  expect(await warningsAt(Number(/timeStep: (0\.\d+)/.exec(cure)[1]), 0.75)).toEqual([]);
});

describe("a satellite that tides destroy", () => {
  const orbit = { host: t.johnston95(), position: [20, 0, 0], velocity: [0, 150, 100] };
  async function warningsOf(sphere, particles) {
    const satellite = new t.Satellite({ model: sphere, ...orbit, particles });
    await satellite.evolve({ until: 0.5, snapshotEvery: 0.25, threads: 1 });
    for (const time of satellite.times) satellite.centre(time);
    return takeWarnings();
  }

  test("is told that resolution may be the cause if it had a cusp", async () => {
    expect(await warningsOf(t.nfw({ mass: 5e6, scaleRadius: 1, truncationRadius: 4 }), 1000)).toEqual([
      expect.stringMatching(/fully disrupted.*Resolution may be the cause.*resolve: /),
    ]);
  });

  test("and is not if it had a core", async () => {
    expect(await warningsOf(t.plummer({ mass: 1e6, scaleRadius: 1 }), 4000)).toEqual([
      expect.stringMatching(/^(?!.*Resolution).*fully disrupted/),
    ]);
  });
});

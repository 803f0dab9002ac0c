// What is built on a resolved run: the explorer, the page, files, run files, mocks and fits.

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { summaryOf } from "../../../dist/show/display/summaries.js";
import { sceneOf } from "../../../dist/show/page/stored-run.js";
import { buildAll } from "../../../dist/simulate/surveys/batch.js";
import { contentsOf, expectLibraryValues, rowsOf } from "../../show/page/support.js";
import { dwarf, HALO, ULTRA_FAINT } from "../../support/dwarfs.js";
import { expectClose, values } from "../../support/physics.js";
import { scratch } from "../../support/tools.js";

const options = dwarf(ULTRA_FAINT);
const { model, resolve: portion } = options;
const size = t.inEquilibrium(model, portion).halfMassRadius();
const place = { ra: 15, dec: -33.7, distance: 100, pmRa: 0, pmDec: 0, radialVelocity: 0 };
const satellite = new t.Satellite({ ...options, ...t.fromSky(place), particles: 20_000 });
const explore = (of) => t.explore(of, { show: false });

describe("the explorer", () => {
  test("starts from the resolved stars, and from the same ones in a reopened folder", async () => {
    expect(explore(satellite).portion).toBe(portion);
    expect(String(explore(satellite))).toMatch(/Mass lost from 0.4 kpc/);
    const folder = scratch();
    await new t.Satellite({ ...options, particles: 2000 }).evolve({ until: 0, folder });
    const opened = await t.Satellite.open(folder);
    expect(explore(opened).portion.values).toEqual(portion.values);
    expect(summaryOf(opened).words.text).toMatch(/Resolves +0.0455 kpc, for exponential stars/);
    // The radius alone defines the run.
    await new t.Satellite({ model, resolve: 0.0455, particles: 2000 }).evolve({ until: 0, folder });
  });

  test.each([
    ["a cusp", model, 0.01],
    ["radial orbits", t.nfw({ ...HALO, anisotropy: t.constantAnisotropy({ beta: 0.3 }) }), 0.2],
    ["a core", t.plummer({ mass: 2e9, scaleRadius: 2 }), 0.2],
  ])("chooses stars of the size that was given as a radius, in %s", (_, sphere, tolerance) => {
    const explorer = explore(new t.Satellite({ model: sphere, resolve: 0.1, particles: 3000 }));
    expectClose(t.inEquilibrium(sphere, explorer.portion).halfMassRadius(), 0.1, tolerance);
    expect(explorer.notice).toBe("");
    expect(String(explorer.scene.status)).toMatch(/resolves 0.1 kpc but holds no portion/);
  });
});

test("a page starts from the resolved stars, and has the direct sums' values", async () => {
  const contents = contentsOf(await t.savePage(satellite, join(scratch(), "page.html")));
  const scene = sceneOf(contents);
  expect([scene.notice, scene.painted.stars.isRough]).toEqual(["", false]);
  expectLibraryValues(rowsOf(scene), satellite.component(portion), contents.overview, 0);
});

describe("files", () => {
  test.each(["hdf5", "gadget1", "gadget2", "arrow", "csv"])(
    "in %s keep each particle's mass",
    async (format) => {
      const small = new t.Satellite({ ...options, position: [100, 0, 0], particles: 2000 });
      const { path } = await t.writeSnapshot(join(scratch(), `start.${format}`), small, { boxSize: 0 });
      expectClose(
        values((await t.readSnapshot(path)).particles, "mass"),
        values(small.snapshot(0), "mass"),
        1e-6,
      );
      // An HDF5 file remembers what made it.
      const imported = await t.importSatellite(path, format === "hdf5" ? {} : { madeFrom: small });
      expect(explore(imported).portion.values).toEqual(portion.values);
      const [theirs, ours] = [imported, small].map((one) => one.component(portion).halfMassRadius());
      expectClose(theirs, ours, 0.05);
    },
  );

  test("are refused by a satellite that resolves another radius", async () => {
    const { path } = await t.writeSnapshot(join(scratch(), "start.gadget2"), satellite);
    const madeFrom = new t.Satellite({ model, resolve: 0.05, particles: satellite.particles });
    await expect(t.importSatellite(path, { madeFrom })).rejects.toThrow(/other masses.*another resolve/);
  });
});

describe("a run file", () => {
  const RUN = { model: { kind: "nfw", ...HALO }, particles: 2000, until: 0 };
  const surveyOf = (changes) => new t.Survey({ folder: join(scratch(), "runs"), ...RUN, ...changes });

  test("resolves a radius, or stars of a named kind, which its table then measures", async () => {
    const [byRadius] = (await buildAll(surveyOf({ resolve: 0.3 }).plan)).values();
    expect(byRadius.setup.resolve.radius).toBe(0.3);
    const survey = surveyOf({ resolve: { kind: "exponential", mass: 1e4, size: [0.017, 0.135] } });
    await survey.run({ threads: 1 });
    expectClose(values(await survey.table(), "halfMassRadius"), [0.0455, 0.361], 0.15);
  });

  test.each([
    ["stars", /resolve: it takes a radius in kpc, or stars such as/],
    [{ kind: "exponentail", mass: 1, size: 1 }, /resolve: .*Did you mean "exponential"/],
    [{ kind: "plummer", mass: 1e4 }, /resolve: .*size/],
    [-1, /resolve must be/],
  ])("with resolve: %j is refused", async (resolve, message) => {
    await expect(buildAll(surveyOf({ resolve }).plan)).rejects.toThrow(message);
  });
});

test("mock stars are drawn by weight, and a fit to them finds the true size", async () => {
  const catalogue = t.mockCatalogue(satellite.component(portion), { stars: 600 });
  const density = t.densityFromStars(catalogue, { centre: place, outerRadius: 5 * size });
  const other = new t.Satellite({ model, resolve: portion.with({ size: 0.03 }), particles: 20_000, seed: 2 });
  const result = await t.fit({ density, satellite: other, fixed: { background: 0 }, samples: 0, starts: 2 });
  expectClose(result.portion.values.size, 0.017, 0.1);
  expect(result.flags).toEqual([]);
});

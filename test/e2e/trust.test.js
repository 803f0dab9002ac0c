// Which full-sized runs are unresolved. The estimate needs only the start and the settings, so a few steps will do.

import { expect, test } from "vitest";
import * as t from "../../dist/index.js";
import { CLASSICAL, dwarf, ULTRA_FAINT } from "../support/dwarfs.js";

const begin = (options, settings) =>
  new t.Satellite(options).evolve({ ...settings, until: 0.05, snapshotEvery: 0.05, threads: 1 });

test.for([
  [10_000, 0.27],
  [50_000, 0.27],
  [50_000, 0.035],
])("%d equal particles do not resolve a half-light radius of %d kpc", async ([particles, halfLight]) => {
  const { model, resolve } = dwarf(
    { ...ULTRA_FAINT, size: halfLight / 2.027 },
    t.nfw({ virialMass: 3e9, concentration: 15 }),
  );
  const { trust } = (await begin({ model, particles })).component(resolve);
  expect(trust.finding(10).cure()).toMatch(/resolve: /);
});

test("the full reference run resolves what the paper measures", async () => {
  const { satellite: options, evolve } = t.referenceExperiment("full");
  const satellite = await begin(options, evolve);
  for (const portion of [t.compactStars, t.extendedStars, () => 1])
    expect(satellite.component(portion).trust.finding(12, { radius: 3, kept: 0.245 })).toBeUndefined();
});

test.for([
  ["classical", CLASSICAL],
  ["ultra-faint", ULTRA_FAINT],
])("resolve's defaults hold the %s dwarf for 10 Gyr, also once it is stripped", async ([, stars]) => {
  const options = dwarf(stars),
    satellite = await begin(options);
  expect(satellite.component(options.resolve).trust.finding(10, { kept: 0.4 })).toBeUndefined();
  expect(satellite.total.trust.finding(10, { radius: 0.3, kept: 0.005 })).toBeUndefined();
});

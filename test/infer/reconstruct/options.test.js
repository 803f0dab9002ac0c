import { existsSync } from "node:fs";
import { join } from "node:path";
import { table } from "arquero";
import { expect, test } from "vitest";
import * as t from "../../../src/index.js";
import { linearGrid } from "../../../src/base/numerics/grids.js";
import { checkReconstructOptions } from "../../../src/infer/reconstruct/options.js";
import { medianPeakRadius, medianSpeed } from "../../../src/infer/reconstruct/priors.js";
import { scratch } from "../../support/tools.js";

const host = t.mwPotential2014();
const figuresFor = (options) =>
  Object.fromEntries(
    checkReconstructOptions({ host, ...options }).data.figures.map((each) => [each.figure, each]),
  );

test("the priors have their published values", () => {
  // Fattahi et al. 2018 at ν = 1, and Ludlow et al. 2016 as D. Boyea's thesis evaluates it for Sculptor.
  expect(medianSpeed(3e8 / Math.E)).toBeCloseTo(50, 2);
  expect(Math.abs(medianPeakRadius(0)(31) - 6)).toBeLessThan(0.3);
  expect(medianPeakRadius(9)(31)).toBeLessThan(medianPeakRadius(6)(31));
  expect(medianPeakRadius(6)(31)).toBeLessThan(medianPeakRadius(0)(31));
  expect(medianPeakRadius(13.8)(31)).toBeGreaterThan(0);
});

test("an upper limit is a datum, of which 95% lies below the limit", () => {
  const { value, errors } = figuresFor({ dwarf: "Tucana III" }).dispersion;
  expect([value, 1.96 * errors[1]]).toEqual([
    0,
    expect.closeTo(t.dwarf("Tucana III").dispersionUpperLimit, 9),
  ]);
});

test("profiles come down to the size, index and dispersions that made them", () => {
  const radius = linearGrid(0.05, 2.5, 40),
    surface = radius.map((R) => 5000 * Math.exp((-1.678 * R) / 0.5) + 3);
  const found = figuresFor({
    dwarf: "Fornax",
    density: table({ radius, density: surface, error: surface.map((each) => 0.05 * each) }),
    dispersion: table({
      radius,
      dispersion: radius.map((R) => (R < 0.5 ? 10 : 12)),
      error: radius.map(() => 1),
    }),
  });
  expect(found.halfLightRadius.value).toBeCloseTo(0.5, 2);
  expect(found.index.value).toBeCloseTo(1, 2);
  expect(found.halfLightRadius.errors[0] / 0.5).toBeLessThan(0.02);
  // An exponential has 96.1% of its light within three half-light radii.
  expect(found.dispersion.value).toBeCloseTo(Math.sqrt((0.5 * 100 + 0.461 * 144) / 0.961), 0);
  expect(found.dispersionRatio.value).toBeCloseTo(1.2, 1);
});

test("by default the hosts' masses scatter by 0.1 dex; a given host, and a range, take the place of a prior", () => {
  const { hostMass, lmcMass, lookbackTime } = checkReconstructOptions({ dwarf: "Fornax" });
  expect(Math.hypot(...hostMass.map(Math.log10)) / Math.sqrt(hostMass.length)).toBeCloseTo(0.1, 3);
  expect([lmcMass[1], lookbackTime]).toEqual([1.5e11, [6, 11]]);
  expect(
    checkReconstructOptions({ dwarf: "Fornax", host, scaleRadius: 2, priors: { size: { scatter: 1 } } }),
  ).toMatchObject({
    hostMass: [1],
    lmcMass: undefined,
    priors: { concentration: false, size: { scatter: 1, offset: 0 }, stellarMass: { scatter: 0.15 } },
  });
});

test.for([
  [{ dwarf: "Sculpter" }, /Sculptor/],
  [{ runs: 1e6 }, /runs must be a whole number from 2 to 1,000/],
  [{ trials: 1e9 }, /trials must be a whole number from 16 to 20,000/],
  [{ scaleRadius: [3, 1] }, /\[min, max\]/],
  [{ lookbackTime: [6, 20] }, /lookbackTime must be a time from 0.01 to 13.8 Gyr/],
  [{ hostMass: 1e12 }, /hostMass must be a factor/],
  [{ hostMass: { median: 1, scatter: 5 } }, /scatter/],
  [{ host: t.hernquistPotential({ mass: 1e12, scaleRadius: 30 }), hostMass: 2 }, /has neither/],
  [{ lmcMass: 1.5 }, /lmcMass must be a mass/],
  [{ density: [1, 2] }, /table/],
  [{ priors: { concentraton: false } }, /Did you mean "concentration"/],
  [{ priors: { size: { scatter: 0 } } }, /priors.size: scatter/],
  [{ priors: { size: 0.3 } }, /takes false or \{ scatter, offset \}/],
  [{ tails: { dispersion: 5 } }, /both dispersion and dispersionError/],
  [{ tails: { share: 20, shareError: 5 } }, /share must be a number from 0 to 1/],
  [{ tails: { from: 4, to: 2 } }, /from below to/],
  [{ tails: { from: 60, to: 240 } }, /in degrees/],
  [{ aperture: 30 }, /aperture must be from/],
  [{ initialStellarMass: [1e3, 1e5] }, /ends below/],
])("reconstruct refuses %o before any run", async ([options, message]) => {
  const folder = join(scratch(), "past");
  await expect(t.reconstruct({ dwarf: "Fornax", host, folder, ...options })).rejects.toThrow(message);
  expect(existsSync(folder)).toBe(false);
});

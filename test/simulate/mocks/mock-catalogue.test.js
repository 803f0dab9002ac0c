import { standardDeviation } from "simple-statistics";
import { expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { expectClose, values } from "../../support/physics.js";
import { centre, plainFactor } from "../../support/star-catalogues.js";
import { takeWarnings } from "../../support/warnings.js";

const model = t.hernquist({ mass: 1e8, scaleRadius: 1 }),
  satellite = new t.Satellite({ model, ...t.fromSky(centre), particles: 40_000 });

test("errors differ by star, are what the columns say, and move no star", () => {
  const [exact, noisy] = [{}, { radialVelocity: [0.5, 8], properMotion: [0.02, 0.2] }].map((errors) =>
    t.mockCatalogue(satellite.total, { stars: 2000, errors }),
  );
  const [errors, truth] = [values(noisy, "radialVelocityError"), values(exact, "radialVelocity")];
  expect(values(noisy, "ra")).toEqual(values(exact, "ra"));
  expectClose([Math.min(...errors), Math.max(...errors)], [0.5, 8], 0.02);
  expectClose(
    values(noisy, "pmRaError"),
    errors.map((error) => 0.02 * 10 ** (Math.log(2 * error) / Math.log(16))),
    1e-9,
  );
  expectClose(
    standardDeviation(values(noisy, "radialVelocity").map((v, i) => (v - truth[i]) / errors[i])),
    1,
    0.05,
  );
});

test("a foreground fills the aperture evenly, and populations bring their metallicities", () => {
  const populations = satellite.populations({
    rich: { portion: () => 0.1, properties: { metallicity: -1.2, metallicitySpread: 0.2 } },
    poor: { portion: () => 0.3, properties: { metallicity: -2 } },
  });
  const rows = t
    .mockCatalogue(populations, { stars: 2000, foreground: 2000, aperture: 1, errors: { metallicity: 0.1 } })
    .objects();
  const angle = ({ ra, dec }) =>
      Math.hypot((ra - centre.ra) * Math.cos((dec * Math.PI) / 180), dec - centre.dec),
    [rich, poor, others] = ["rich", "poor", "foreground"].map((name) =>
      rows.filter(({ population }) => population === name),
    );
  expect(Math.max(...rows.map(angle))).toBeLessThan(1.01);
  expect(rows.filter(({ member }) => !member)).toEqual(others);
  expectClose([rich.length, others.filter((star) => angle(star) < 0.5).length], [500, 500], 0.12);
  expectClose(
    [rich, poor].map((stars) => standardDeviation(stars.map(({ metallicity }) => metallicity))),
    [Math.hypot(0.2, 0.1), 0.1],
    0.1,
  );
  expect(standardDeviation(others.map(({ radialVelocity }) => radialVelocity))).toBeGreaterThan(70);
  expect(rows.slice(0, 100).some(({ member }) => !member)).toBe(true);
});

test.for([
  [{ foreground: 10 }, /Give aperture/],
  [{ errors: { metallicity: 0.1 } }, /needs satellite.populations/],
  [{ errors: { radialVelocity: [1, -2] } }, /radialVelocity must be/],
])("%j is refused", ([options, message]) => {
  expect(() => t.mockCatalogue(satellite.total, { stars: 10, ...options })).toThrow(message);
});

test.for([
  ["a cusp", satellite],
  [
    "a core",
    new t.Satellite({
      model: t.plummer({ mass: 1e8, scaleRadius: 0.5 }),
      ...t.fromSky(centre),
      particles: 40_000,
    }),
  ],
])("a component's J and D are those of its model: %s", ([, run]) => {
  const { median, low, high } = run.total.jFactor({ angle: 1 }),
    density = (r) => run.model.density(r);
  expect(Math.abs(median - plainFactor(density, 2, 1))).toBeLessThan(high - low);
  expect(high / low).toBeLessThan(1.5);
  expectClose(run.total.dFactor().median, plainFactor(density, 1, 0.5), 0.03);
  expectClose(run.component(() => 0.5).jFactor({ angle: 1, distance: 80 }).median, median / 4, 1e-3);
});

test("J from an unresolved centre draws a warning, and a run with no place needs a distance", () => {
  satellite.total.jFactor({ angle: 0.02 });
  expect(takeWarnings()).toEqual([expect.stringMatching(/where the density is extrapolated/)]);
  expect(() => new t.Satellite({ model, particles: 1000 }).total.jFactor()).toThrow(/Give distance/);
});

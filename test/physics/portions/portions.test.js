import { expect, test } from "vitest";
import {
  compactStars,
  declarePortion,
  extendedStars,
  interpolatePortions,
  schechter,
} from "../../../src/index.js";
import { expectClose, smallSatellite } from "../../support/physics.js";

const satellite = smallSatellite();

test("schechter follows its formula, even where its factors overflow", () => {
  expectClose(compactStars({ energy: 0.4 }), 1.35 * 0.125 * Math.exp(-0.5), 1e-14);
  expect(schechter({ alpha: 400, beta: 300, amplitude: 1, energyScale: 0.05 })({ energy: 1 })).toBe(0);
  expect(compactStars({ energy: -0.1 })).toBe(0);
});

test("too large an amplitude is refused with the largest that fits the model", () => {
  const ratio = satellite.model.deepestEnergy / 0.8;
  expect(1 / (ratio ** 3 * Math.exp(-ratio))).toBeCloseTo(1.3979, 3);
  expect(() => satellite.component(compactStars.with({ amplitude: 1.4 }))).toThrow(
    /largest amplitude that fits is 1\.397; got 1\.4/,
  );
  expect(() => satellite.response().component(compactStars.with({ amplitude: 1.4 }).complement())).toThrow(
    /1\.397/,
  );
  expect(satellite.component(compactStars.with({ amplitude: 1.397 })).mass).toBeGreaterThan(0);
});

test("a peak inside the model's energies sets the limit", () => {
  const peak = (0.5 / 12) ** (0.5 / 12) * Math.exp(-0.5 / 12);
  const refusal = expect.objectContaining({ largestAmplitude: Math.floor(1000 / peak) / 1000 });
  expect(() => satellite.component(extendedStars.with({ amplitude: 2 }))).toThrow(refusal);
});

test.each([
  [({ energy }) => 2 * energy, /from 0 to 1, but gives 2\.\d+ at energy = 1\./],
  [() => -0.1, /gives -0.1/],
  [() => NaN, /gives NaN/],
  [({ energy }) => energy > 0.5, /gives (true|false)/],
  [({ Energy }) => Energy, /"Energy".*Did you mean "energy"/],
  [(energy) => energy / 2, /with the braces/],
  [0.5, /A portion is a function/],
])("a bad portion is refused (%#)", (portion, message) => {
  expect(() => satellite.component(portion)).toThrow(message);
  expect(() => satellite.response().component(portion)).toThrow(message);
});

test("a component and its complement make the whole", () => {
  const stars = satellite.component(({ energy, angularMomentum }) => energy / (2 + angularMomentum));
  expectClose(stars.mass + stars.complement().mass, 4.5e7, 1e-12);
  expectClose(stars.complement().complement().weights, stars.weights, 1e-12);
});

test("a declared portion has ranged parameters, and never changes", () => {
  const cut = declarePortion({
    parameters: { edge: { value: 0.5, min: 0, max: 1 } },
    share: ({ energy }, { edge }) => (energy > edge ? 1 : 0),
  });
  expect(cut.parameters.edge).toEqual({ value: 0.5, min: 0, max: 1, scale: "linear", label: "edge" });
  expect([cut.with({ edge: 0.7 })({ energy: 0.6 }), cut({ energy: 0.6 })]).toEqual([0, 1]);
  expect(() => cut.with({ edge: 2 })).toThrow(/edge must be a number from 0 to 1/);
  expect(() => cut.with({ egde: 1 })).toThrow(/unknown option "egde"/);
});

test("interpolation moves parameters within one kind, and shares between kinds", () => {
  expectClose(
    Object.values(interpolatePortions(compactStars, extendedStars, 0.5).values),
    [1.75, 6.5, 0.925, 0.75],
    1e-14,
  );
  expectClose(
    interpolatePortions(() => 0.2, compactStars, 0.25)({ energy: 0.4 }),
    0.15 + 0.25 * compactStars({ energy: 0.4 }),
    1e-14,
  );
  expectClose(interpolatePortions(compactStars, compactStars.complement(), 0.5)({ energy: 0.3 }), 0.5, 1e-14);
});

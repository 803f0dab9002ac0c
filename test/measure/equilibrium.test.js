import { expect, test } from "vitest";
import {
  compactStars,
  extendedStars,
  G,
  inEquilibrium,
  interpolatePortions,
  schechter,
} from "../../src/index.js";
import { findRoot } from "../../src/base/numerics/roots.js";
import { expectClose, reference, unitHernquist, values } from "../support/physics.js";

const { model } = reference;

test.each([
  ["total", undefined, [1, 0.6886, 1.7019, 7.555e7, 1.0977e6], [4.946, 5.01, 4.267, 3.026]],
  ["C", compactStars, [0.10943, 0.9853, 0.4512, 4.6256e7, 1.216e5], [4.236, 4.297, 3.611, 2.535]],
  ["E", extendedStars, [0.2682, 0.7721, 1.4312, 3.44e6, 4.071e5], [6.32, 5.505, 4.119, 2.922]],
])("%s has the independent values", (_, portion, expected, dispersions) => {
  const part = inEquilibrium(model, portion);
  expectClose(
    [
      part.mass / model.mass,
      part.enclosedMass(3) / part.mass,
      part.halfMassRadius(),
      part.density(0.1),
      part.density(1),
    ],
    expected,
    1e-3,
  );
  expectClose(values(part.projectedProfile({ radii: [0.1, 0.3, 1, 3] }), "dispersion"), dispersions, 1e-3);
});

test("in model C the stars outweigh the dark matter inside 0.1712 kpc", () => {
  const stars = inEquilibrium(model, compactStars),
    dark = stars.complement();
  expectClose(
    findRoot((r) => stars.density(r) - dark.density(r), 0.01, 1),
    0.1712,
    1e-3,
  );
});

test("the family has the independent half-mass radii", () => {
  const radii = [0.25, 0.5, 0.75].map((q) =>
    inEquilibrium(model, interpolatePortions(compactStars, extendedStars, q)).halfMassRadius(),
  );
  expectClose(radii, [0.6787, 0.8393, 1.0531], 1e-3);
});

test.each([
  [4, 0.01, -0.59],
  [4, 10, -5.56],
  [12, 0.001, 0],
  [1, 0.001, -1.01],
])("with β = %d the density's slope at %d a is %d", (beta, radius, slope) => {
  const stars = inEquilibrium(
    unitHernquist(),
    schechter({ alpha: 2, beta, amplitude: 0.3, energyScale: 0.7 }),
  );
  expect(
    Math.abs(
      Math.log(stars.density(1.01 * radius) / stars.density(radius / 1.01)) / (2 * Math.log(1.01)) - slope,
    ),
  ).toBeLessThan(0.006);
});

test("a whole Hernquist sphere has the closed-form dispersion and surface density", () => {
  const whole = inEquilibrium(unitHernquist()),
    radii = [0.01, 0.5, 5];
  const jeans = (r) =>
    (G / 12) *
    (12 * r * (1 + r) ** 3 * Math.log(1 + 1 / r) - (r / (1 + r)) * (25 + 52 * r + 42 * r * r + 12 * r ** 3));
  expectClose(
    values(whole.kinematicProfile({ radii }), "radialDispersion"),
    radii.map((r) => Math.sqrt(jeans(r))),
    1e-4,
  );
  expectClose(values(whole.projectedProfile({ radii: [1] }), "surfaceDensity"), [2 / (15 * Math.PI)], 1e-4);
});

test("where a component has no orbits, it has no density and no dispersion", () => {
  const core = inEquilibrium(unitHernquist(), ({ energy }) => (energy > 0.5 ? 1 : 0));
  expect(core.density(1.1)).toBe(0);
  expect(core.kinematicProfile({ radii: [1.1] }).get("radialDispersion", 0)).toBeNaN();
});

import { expect, test } from "vitest";
import { G, king, Satellite } from "../../../dist/index.js";
import { expectClose } from "../../support/physics.js";
import { scratch } from "../../support/tools.js";

// W₀, and King's (1966) concentration log₁₀(r_t / r₀).
test.each([
  [3, 0.672],
  [6, 1.255],
  [9, 2.119],
  [12, 2.739],
])("with W₀ = %d it has King's edge and distribution function", (centralDepth, concentration) => {
  const model = king({ mass: 1 / G, scaleRadius: 1, centralDepth }),
    edge = 10 ** concentration;
  const variance = (4 * Math.PI * G * model.density(1e-4)) / 9;
  // The edge lies W₀ σ² above the centre, and there the potential is that of a point mass.
  expectClose(1 / (model.deepestEnergy - centralDepth * variance), edge, 0.01);
  const f = (depth) => model.distributionFunction(model.deepestEnergy - (centralDepth - depth) * variance);
  for (const depth of [0.3, 0.6].map((share) => share * centralDepth))
    expectClose(f(depth) / f(0.9 * centralDepth), Math.expm1(depth) / Math.expm1(0.9 * centralDepth), 0.01);
});

test("it takes a half-mass radius, and comes back from a run folder", async () => {
  const model = king({ mass: 2e4, halfMassRadius: 0.02, centralDepth: 1 }),
    folder = scratch();
  expectClose(model.enclosedMass(0.02), 1e4, 1e-6);
  await new Satellite({ model, particles: 50 }).evolve({ until: 0, folder });
  expect((await Satellite.open(folder)).model.density(0.01)).toBe(model.density(0.01));
  expect(() => king({ mass: 2e4 })).toThrow(/either scaleRadius.*or halfMassRadius/);
});

// axisRatioError against the scatter between seeds. validation/axis-ratio.js does the same for real models.

import { expect, test } from "vitest";
import { directSums } from "../../dist/measure/binning.js";
import { findShape } from "../../dist/measure/shape.js";
import { randomDirection, seededRandom } from "../../dist/base/numerics/random.js";

const SEEDS = 100;
// Each gives the radius within which a share of the mass lies.
const plummer = (share) => 1 / Math.sqrt(share ** (-2 / 3) - 1);
const hernquist = (share) => 1 / (share ** -0.5 - 1);
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

function shapeOf({ radiusAt, flattening, count, radius, weightAt = () => 1 }, seed) {
  const random = seededRandom(seed);
  const [x, y, z, weights] = Array.from({ length: 4 }, () => new Float64Array(count));
  for (let i = 0; i < count; i++) {
    const r = radiusAt(random());
    [x[i], y[i], z[i]] = randomDirection(random).map((part) => part * r);
    z[i] *= flattening;
    weights[i] = weightAt(r, random);
  }
  const frame = { phaseSpace: { x, y, z }, centre: { position: [0, 0, 0] } };
  const shares = new Float64Array(count).fill(1);
  return findShape(radius, (measurement) => directSums(measurement.classify(frame), shares, weights));
}

/** Each seed's distance from the true ratio, in units of its own error. */
const pulls = (system) =>
  Array.from({ length: SEEDS }, (_, seed) => {
    const { axisRatio, axisRatioError } = shapeOf(system, seed + 1);
    return (axisRatio - system.flattening) / axisRatioError;
  });

test.each([
  ["a cusp of few particles", { radiusAt: hernquist, count: 150, radius: 2 }],
  ["a cusp of many", { radiusAt: hernquist, count: 2000, radius: 2 }],
  ["the core of a Plummer model", { radiusAt: (share) => plummer(share / 2), count: 2000, radius: 0.45 }],
  ["a whole system", { radiusAt: Math.sqrt, count: 200, radius: 3 }],
  [
    "weights that fall outwards",
    { radiusAt: hernquist, count: 800, radius: 1, weightAt: (r) => Math.exp(-r * r) },
  ],
  [
    "weights that scatter",
    { radiusAt: plummer, count: 800, radius: 1, weightAt: (_, random) => Math.exp(4 * random()) },
  ],
])("the error is the scatter of a flattened shape, for %s", (_, system) => {
  const found = pulls({ ...system, flattening: 0.5 });
  // 100 seeds know the spread to 7%.
  expect(Math.abs(Math.sqrt(mean(found.map((pull) => pull ** 2))) - 1)).toBeLessThan(0.2);
  expect(Math.abs(mean(found))).toBeLessThan(0.35);
});

test("a sphere looks flattened by about two errors, as the least eigenvalue of a random tensor does", () => {
  const found = pulls({ radiusAt: plummer, count: 1500, radius: 1.3, flattening: 1 });
  expect(mean(found)).toBeGreaterThan(-2.2);
  expect(mean(found)).toBeLessThan(-1.5);
});

test("an even density has a large error, and too few particles have none", () => {
  const even = { radiusAt: Math.cbrt, flattening: 1, count: 5000, radius: 0.4 };
  expect(shapeOf(even, 1).axisRatioError).toBeGreaterThan(0.2);
  expect(shapeOf({ ...even, count: 20 }, 1).axisRatioError).toBeNaN();
});

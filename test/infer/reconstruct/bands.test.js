import { expect, test } from "vitest";
import { gaussian, seededRandom } from "../../../src/base/numerics/random.js";
import { predictiveBand } from "../../../src/base/numerics/quantiles.js";
import { effectiveCount } from "../../../src/infer/search/importance.js";

test.each([8, 16, 100])("the band of %i runs holds a further draw 68 times in 100", (count) => {
  const random = seededRandom(count),
    weights = new Array(count).fill(1 / count);
  const held = Array.from({ length: 3000 }, () => {
    const { low, high } = predictiveBand(
      weights.map(() => Math.exp(gaussian(random))),
      weights,
      effectiveCount(weights),
    );
    const further = Math.exp(gaussian(random));
    return low < further && further < high;
  });
  expect(Math.abs(held.filter(Boolean).length / held.length - 0.683)).toBeLessThan(0.035);
});

test("weights turn even values into a Gaussian's band", () => {
  const values = Array.from({ length: 2001 }, (_, i) => i / 200 - 5);
  const { median, low, high } = predictiveBand(
    values,
    values.map((x) => Math.exp(-(x ** 2) / 2)),
    1e6,
  );
  for (const [found, exact] of [
    [median, 0],
    [low, -1],
    [high, 1],
  ])
    expect(found).toBeCloseTo(exact, 3);
});

import { expect, test } from "vitest";
import { reconstruct } from "../../../src/index.js";
import { gaussian, seededRandom } from "../../../src/base/numerics/random.js";
import { predictiveBand } from "../../../src/base/numerics/quantiles.js";
import { effectiveRunCount } from "../../../src/infer/reconstruct/bands.js";
import { drawRun } from "../../../src/infer/reconstruct/draws.js";

test.each([8, 16, 100])("the band of %i runs holds a further draw 68 times in 100", (count) => {
  const random = seededRandom(count),
    weights = new Array(count).fill(1 / count);
  const held = Array.from({ length: 3000 }, () => {
    const { low, high } = predictiveBand(
      weights.map(() => Math.exp(gaussian(random))),
      weights,
      effectiveRunCount(weights),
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

test("sixteen draws cover the halos' range and the proper motion's errors evenly", () => {
  for (const seed of [1, 2, 3]) {
    const draws = Array.from({ length: 16 }, (_, index) => drawRun(index, seed));
    expect(new Set(draws.map(({ scaleRadius }) => Math.floor(5 * scaleRadius))).size).toBe(5);
    expect(draws.filter(({ orbit }) => orbit[3] > 0)).toHaveLength(8);
    expect(new Set(draws.map((draw) => draw.seed)).size).toBe(16);
  }
});

test.each([
  [{ dwarf: "Sculpter" }, /Sculptor/],
  [{ dwarf: "Tucana III" }, /only an upper limit.*\{ dispersion \}/],
  [{ dwarf: "Fornax", runs: 1e6 }, /runs must be a whole number from 2 to 1,000/],
  [{ dwarf: "Fornax", scaleRadius: [3, 1] }, /\[min, max\]/],
  [{ dwarf: "Fornax", density: [1, 2] }, /table/],
])("reconstruct refuses %o before any run", async (options, message) => {
  await expect(reconstruct(options)).rejects.toThrow(message);
});

import { expect, test } from "vitest";
import { sum } from "../../../dist/base/numerics/grids.js";
import { sampleBand } from "../../../dist/base/numerics/quantiles.js";
import { hasConverged } from "../../../dist/infer/search/convergence.js";
import { explore } from "../../../dist/infer/search/explore.js";
import { LogDensity } from "../../../dist/infer/search/log-density.js";

const SHARES = { low: 0.158655, median: 0.5, high: 0.841345 };

/** `ranges` has [min, max, scale] by name, and `logDensity` gives ln p. */
function run(ranges, logDensity, samples = 2000) {
  const unknowns = Object.entries(ranges).map(([name, [min, max, scale = "linear"]]) => ({
    ...{ name, label: name, min, max, scale },
    value: (min + max) / 2,
    isFree: true,
  }));
  const density = new LogDensity(unknowns, (values) => ({ cost: -2 * logDensity(values) }));
  return explore(density, { starts: 8, samples, maxSteps: 200_000, seed: 1 }, () => undefined);
}

// Each has the mode, the mean, the standard deviation and the distribution function of x.
test.for([
  [
    "Gumbel's, which is skewed",
    { x: [-10, 40] },
    ({ x }) => -x - Math.exp(-x),
    [0, 0.577216, Math.PI / Math.sqrt(6), (x) => Math.exp(-Math.exp(-x))],
  ],
  [
    "a narrow exponential, which peaks on its bound as an upper limit does",
    { x: [0, 1e4] },
    ({ x }) => -x,
    [0, 1, 1, (x) => 1 - Math.exp(-x)],
  ],
  [
    "Laplace's, which has a kink",
    { x: [-30, 50] },
    ({ x }) => -Math.abs(x - 2),
    [2, 2, Math.SQRT2, (x) => 0.5 + (Math.sign(x - 2) * (1 - Math.exp(-Math.abs(x - 2)))) / 2],
  ],
  [
    "a gamma density, under a prior that is flat in the logarithm",
    { x: [1e-4, 100, "log"] },
    ({ x }) => 2 * Math.log(x) - x,
    [2, 2, Math.SQRT2, (x) => 1 - (1 + x) * Math.exp(-x)],
  ],
  [
    "a gamma density that is 0 in a part of its range, with a second parameter that follows it",
    { x: [-20, 30], y: [-40, 80] },
    ({ x, y }) => Math.log(x) - x - 2 * Math.log(Math.cosh(y - 2 * x)),
    [1, 2, Math.SQRT2, (x) => 1 - (1 + x) * Math.exp(-x)],
  ],
])("the mode, the mean and the quantiles come back: %s", async ([, ranges, logDensity, exact]) => {
  const [mode, mean, deviation, below] = exact;
  const { best, posterior } = await run(ranges, logDensity);
  expect(Math.abs(best.values.x - mode)).toBeLessThan(2e-3);
  expect(posterior.convergence.every(hasConverged)).toBe(true);
  // Each is held to 3σ of 400 effective samples.
  const samples = posterior.chains.flat().map(({ values }) => values.x);
  expect(Math.abs(sum(samples) / samples.length - mean)).toBeLessThan(0.15 * deviation);
  for (const [name, x] of Object.entries(sampleBand(samples)))
    expect(Math.abs(below(x) - SHARES[name])).toBeLessThan(
      0.15 * Math.sqrt(SHARES[name] * (1 - SHARES[name])),
    );
});

test("the search finds the higher of two peaks, and the sampler weighs both", async () => {
  const peak = (x, centre) => Math.cosh(x - centre) ** -2;
  const { best, posterior } = await run({ x: [-20, 30] }, ({ x }) => Math.log(3 * peak(x, -8) + peak(x, 6)));
  expect(best.values.x).toBeCloseTo(-8, 3);
  const samples = posterior.chains.flat();
  expect(Math.abs(samples.filter(({ values }) => values.x < -1).length / samples.length - 0.75)).toBeLessThan(
    0.065,
  );
});

test("the search follows a curved valley with heavy tails, and slides along a bound", async () => {
  const valley = ({ x, y }) => -Math.log1p((1 - x) ** 2 + 100 * (y - x * x) ** 2);
  for (const [most, x] of [
    [3, 1],
    [0.5, 0.5],
  ]) {
    const { values } = (await run({ x: [-3, most], y: [-2, 9] }, valley, 0)).best;
    expect(Math.hypot(values.x - x, values.y - x * x)).toBeLessThan(1e-3);
  }
});

test("a density that is 0 everywhere has no peak", async () => {
  expect(await run({ x: [0, 1] }, () => -Infinity)).toBeUndefined();
});

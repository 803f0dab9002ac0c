import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { gaussian, seededRandom } from "../../../dist/base/numerics/random.js";
import { descendThroughNoise } from "../../../dist/infer/search/noisy-descent.js";

const XS = Array.from({ length: 30 }, (_, k) => k / 29);
const ERROR = 0.05;
// The first two parameters nearly trade for each other, and the third changes nothing.
const curve = ([a, b]) => XS.map((x) => Math.exp(0.5 * a * x) + 0.5 * b * x * (1 - 0.3 * x));

/** Each run is as noisy as the data. A seed also shifts all its runs alike, in a way that the variances do not tell. */
async function fitted(seed, wildness = 0) {
  const random = seededRandom(seed),
    truth = [0, 1, 2].map(() => gaussian(random));
  const shifts = Array.from({ length: 6 }, () => ERROR * gaussian(random));
  const run = (point, own) => ({
    values: curve(point).map(
      (value, k) =>
        value + (k === 0 && wildness ? wildness : 1) * ERROR * gaussian(random) + shifts[own] * XS[k],
    ),
    variances: XS.map(() => ERROR ** 2),
  });
  const found = await descendThroughNoise({
    data: curve(truth).map((value) => value + ERROR * gaussian(random)),
    coordinates: truth.map(() => ({ min: -Infinity, max: Infinity, reach: 1 })),
    atCentre: async (point, seeds) => seeds.map((own) => run(point, own)),
    nearCentre: async (points, own) => points.map((point) => run(point, own)),
    covariance: (rows, residuals, variances) => Matrix.diag(variances.map((each) => each + ERROR ** 2)),
    onRound: () => {},
  });
  const errors = found.covariance.diag().map(Math.sqrt);
  return { ...found, errors, pulls: truth.map((value, i) => (found.point[i] - value) / errors[i]) };
}

test("its intervals hold the truth 68% of the time, and noise does not pass for information", async () => {
  const fits = [];
  for (let seed = 0; seed < 150; seed++) fits.push(await fitted(seed));
  const share = (isCounted) => fits.filter(isCounted).length / fits.length;
  // Chance alone moves a share of 150 by 0.04.
  for (const i of [0, 1, 2])
    expect(Math.abs(share(({ pulls }) => Math.abs(pulls[i]) < 1) - 0.68)).toBeLessThan(0.12);
  expect(share(({ converged }) => converged)).toBeGreaterThan(0.95);
  expect(share(({ errors }) => errors[0] < 0.7)).toBeGreaterThan(0.5);
  expect(share(({ errors }) => errors[2] > 0.9)).toBeGreaterThan(0.5);
});

test("a row that is far noisier than it says gives no false precision", async () => {
  const pulls = [];
  for (let seed = 0; seed < 30; seed++) pulls.push(...(await fitted(seed, 30)).pulls);
  expect(pulls.filter((pull) => Math.abs(pull) > 3).length / pulls.length).toBeLessThan(0.05);
});

/** The data are the first of `models` at 2, and the search starts with the second. */
async function chosen(models) {
  let choice = 1;
  const run = ([a]) => ({ values: XS.map((x) => models[choice](a, x)), variances: XS.map(() => 0) });
  const { point, covariance } = await descendThroughNoise({
    data: XS.map((x) => models[0](2, x)),
    coordinates: [{ min: -Infinity, max: Infinity, reach: 1 }],
    atCentre: async (at, seeds) => seeds.map(() => run(at)),
    nearCentre: async (points) => points.map(run),
    covariance: (rows) => Matrix.eye(rows.length).mul(ERROR ** 2),
    chooseRival() {
      choice = 0;
      return () => (choice = 1);
    },
    onRound: () => {},
  });
  return { choice, best: point[0], error: Math.sqrt(covariance.get(0, 0)) };
}

test("the right choice wins, though it fits worse at the other's best point and has other slopes", async () => {
  const { choice, best, error } = await chosen([(a, x) => a * x, (a, x) => 2 * x + 0.2 + a * (x - 0.5)]);
  expect(choice).toBe(0);
  expect(Math.abs(best - 2)).toBeLessThan(error);
  expect(error).toBeLessThan(0.03);
});

test("the errors span two choices that fit alike", async () => {
  const { best, error } = await chosen([(a, x) => a * x, (a, x) => (a + 0.5) * x]);
  expect(Math.abs(best - 2)).toBeLessThan(2 * error);
  expect(error).toBeGreaterThan(0.25);
});

test("a choice cannot win by reaching fewer of the data", async () => {
  const { choice } = await chosen([(a, x) => (x < 0.4 || a === 2 ? a * x : NaN), (a, x) => a * x + 0.06]);
  expect(choice).toBe(1);
});

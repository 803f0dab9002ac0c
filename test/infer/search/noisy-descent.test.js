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

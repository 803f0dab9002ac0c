import fc from "fast-check";
import { expect, test } from "vitest";
import { dotProduct, sum } from "../../../src/base/numerics/grids.js";
import { seededRandom } from "../../../src/base/numerics/random.js";
import {
  densityOverPrior,
  drawFrom,
  effectiveCount,
  fitProposal,
  fromLogWeights,
  priorProposal,
  resample,
  tempered,
} from "../../../src/infer/search/importance.js";

test("aimed rounds find a narrow ridge far from the prior, and give its exact moments", () => {
  // The first deviate is measured as 3 ± 0.5, so its posterior is 2.4 ± 0.447. The value follows the second within 0.15.
  const logLikelihood = ({ deviates: [a, b], value }) =>
    -(((a - 3) / 0.5) ** 2 + ((value - 1 - b / 2) / 0.15) ** 2) / 2;
  const random = seededRandom(1),
    proposals = [priorProposal(6, 0, 1)],
    draws = [];
  let logs;
  for (let round = 0; round < 10; round++) {
    if (logs) proposals.push(fitProposal(draws, tempered(logs), true));
    draws.push(...Array.from({ length: 100 }, () => drawFrom(proposals.at(-1), random)));
    logs = draws.map(
      (draw) => logLikelihood(draw) - Math.log(sum(proposals.map((each) => densityOverPrior(each, draw)))),
    );
  }
  const weights = fromLogWeights(logs),
    mean = (part) => dotProduct(weights, draws.map(part));
  // The prior's own thousand draws are worth about five.
  expect(effectiveCount(weights)).toBeGreaterThan(300);
  expect(mean(({ deviates }) => deviates[0])).toBeCloseTo(2.4, 1);
  expect(Math.sqrt(mean(({ deviates }) => (deviates[0] - 2.4) ** 2))).toBeCloseTo(0.447, 1);
  expect(Math.abs(mean(({ value }) => value) - 1)).toBeLessThan(0.08);
  expect(Math.abs(mean(({ deviates }) => deviates[4] ** 2) - 1)).toBeLessThan(0.2);
});

test("resampling takes each row as often as its weight asks, to within one", () => {
  const weightLists = fc.array(fc.nat(100), { minLength: 1, maxLength: 30 }).filter((list) => sum(list) > 0);
  fc.assert(
    fc.property(weightLists, (weights) => {
      const rows = resample(weights, 50);
      expect(rows).toHaveLength(50);
      for (const [row, weight] of weights.entries())
        expect(
          Math.abs(rows.filter((each) => each === row).length - (50 * weight) / sum(weights)),
        ).toBeLessThanOrEqual(1);
    }),
    { seed: 1, numRuns: 50 },
  );
});

test("without any weight there is no sample", () => {
  const none = fromLogWeights([-Infinity, -Infinity]);
  expect([effectiveCount(none), resample(none, 5)]).toEqual([0, []]);
});

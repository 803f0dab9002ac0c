// A small version of validation/reconstruct-mocks.js: short runs of few particles, in a known host.

import { expect, test } from "vitest";
import * as t from "../../dist/index.js";
import { isListed, makeMock } from "../../validation/calibration/mocks.js";
import { coverage, QUANTITIES, rankMock, sharedTrials } from "../../validation/calibration/ranks.js";
import { scratch } from "../support/tools.js";

const SETUP = { particles: 12_000, lookbackTime: [2, 3], isHostKnown: true };

test("the bands hold the truth of mock dwarfs as often as they claim", async () => {
  const mocks = [];
  for (let seed = 1; seed <= 16; seed++)
    mocks.push((await t.collectWarnings(() => makeMock("Crater II", seed, SETUP))).result);
  const shared = await sharedTrials("Crater II", 192, scratch(), SETUP);
  const results = mocks.filter(isListed).map((mock) => rankMock(mock, shared, SETUP));
  const ranks = results.flatMap((result) => Object.keys(QUANTITIES).map((name) => result[name].rank));
  expect(results.length).toBeGreaterThanOrEqual(12);
  // Some forty ranks, which are not quite independent, know these shares to about 0.09 and 0.04.
  expect(Math.abs(coverage(ranks, 0.68) - 0.68)).toBeLessThan(0.2);
  expect(coverage(ranks, 0.95)).toBeGreaterThan(0.85);
  // The priors alone leave V_max a band of a factor of 2.1.
  const factors = results.map(({ maxCircularSpeed: { low, high } }) => high / low).sort((a, b) => a - b);
  expect(factors[factors.length >> 1]).toBeLessThan(1.8);
});

// A seeded program gives the bits that release 4a5ab68 gave. Moving code must not change them.
// test/e2e/released-results.test.js does the same for a fit and a reconstruction.

import { expect, test } from "vitest";
import * as t from "../../src/index.js";
import { digestOf, END, RUNS } from "../fixtures/format-2/programs.js";
import { recorded } from "../support/format-2.js";

// Friction has been calibrated since. A run that the release began goes on with its law, which has no mark.
class Satellite extends t.Satellite {
  constructor(options) {
    super(options);
    delete this.history.setup.friction?.calibrated;
  }
}

test.for(Object.keys(recorded.fresh))("the run %s ends with the release's bits", async (name) => {
  expect(digestOf(await RUNS[name]({ ...t, Satellite }, { until: END }))).toBe(recorded.fresh[name]);
});

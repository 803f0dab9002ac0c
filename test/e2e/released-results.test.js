// The slower of the results that release 4a5ab68 recorded. The others are in test/released/.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { pick } from "../../src/base/records.js";
import * as t from "../../src/index.js";
import { arrowDigestOf, bandsOf, fit, posteriorOf, reconstruction } from "../fixtures/format-2/programs.js";
import { copyOf, expectRecorded, FIXTURES, recorded, writingTimes } from "../support/format-2.js";
import { expectClose } from "../support/physics.js";
import { takeWarnings } from "../support/warnings.js";

test("a seeded fit gives the release's best values, and its intervals within their sampling error", async () => {
  const { parameters, chiSquared } = posteriorOf(await fit(t));
  expectRecorded({ total: chiSquared.total }, { total: recorded.fit.chiSquared.total });
  for (const part of ["density", "dispersion"])
    expectClose(chiSquared[part], recorded.fit.chiSquared[part], 1e-8);
  expect(parameters).toHaveLength(recorded.fit.parameters.length);
  for (const [k, row] of recorded.fit.parameters.entries()) {
    expectRecorded(
      pick(parameters[k], "name", "min", "max", "prior", "status"),
      pick(row, "name", "min", "max", "prior", "status"),
    );
    expectClose(parameters[k].best, row.best, 1e-4);
    // Between two sets of 200 samples, the end of an interval scatters by 0.075 of its width.
    for (const end of row.status === "fixed" ? [] : ["median", "low", "high"])
      expect(Math.abs(parameters[k][end] - row[end])).toBeLessThan(0.225 * (row.high - row.low));
  }
});

test("a reconstruction opens with no new simulation, and gives the release's bands", async () => {
  // Its Arrow files are too large to keep. Once they are made again and match the release's digest, and its
  // JSON files are put back, the folder is byte for byte the one that the release wrote.
  const folder = copyOf("reconstruction");
  await (await t.Survey.open(folder)).run();
  expect(arrowDigestOf(folder)).toBe(recorded.reconstruction.arrowDigest);
  cpSync(join(FIXTURES, "reconstruction"), folder, { recursive: true });

  const before = writingTimes(folder);
  const past = await reconstruction(t, folder);
  expectRecorded(bandsOf(past), recorded.reconstruction.bands);
  expect(writingTimes(folder)).toEqual(before);
  expect(takeWarnings()).toEqual([
    expect.stringMatching(/too thin/),
    expect.stringMatching(/An earlier release/),
  ]);
  expect(await t.chartToSvg(t.reconstructionChart(past))).toMatch(/68% bands of \d+ runs/);
  expect(() => t.explore(past)).toThrow(/no trials to reweight. Call reconstruct with another folder/);
});

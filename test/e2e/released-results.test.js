// The slower of the results that release 4a5ab68 recorded. The others are in test/released/.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as t from "../../src/index.js";
import { arrowDigestOf, bandsOf, fit, posteriorOf, reconstruction } from "../fixtures/format-2/programs.js";
import { copyOf, expectRecorded, FIXTURES, recorded, writingTimes } from "../support/format-2.js";
import { takeWarnings } from "../support/warnings.js";

test("a seeded fit gives the release's posterior", async () => {
  expectRecorded(posteriorOf(await fit(t)), recorded.fit);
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

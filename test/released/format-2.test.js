// The promise that a stored run opens in every later release, for what release 4a5ab68 wrote.

import { rmSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import * as t from "../../src/index.js";
import { END, measuresOf, RUNS, STORED, survey } from "../fixtures/format-2/programs.js";
import { copyOf, expectRecorded, recorded, writingTimes } from "../support/format-2.js";
import { allowUnresolved } from "../support/warnings.js";

beforeEach(allowUnresolved);

test.for(STORED)("the run %s opens whole, and opening changes no file", async (name) => {
  const folder = copyOf(name),
    before = writingTimes(folder);
  expectRecorded(measuresOf(t, await t.Satellite.open(folder)), recorded.stored[name]);
  expect(writingTimes(folder)).toEqual(before);
});

test.for(STORED)("the run %s goes on from Satellite.open to the release's bits", async (name) => {
  const folder = copyOf(name),
    expected = recorded.continued[name];
  await (await t.Satellite.open(folder)).evolve({ until: expected.times.at(-1), threads: 1 });
  expectRecorded(measuresOf(t, await t.Satellite.open(folder)), expected);
});

test.for(STORED.filter((name) => name !== "land"))(
  "the run %s goes on from the program that made it to the release's bits",
  async (name) => {
    const satellite = await RUNS[name](t, { until: END, folder: copyOf(name) });
    expectRecorded(measuresOf(t, satellite), recorded.continued[name]);
  },
);

test("land finishes a folder that lacks its end, from the start that the release found", async () => {
  const folder = copyOf("land");
  for (const file of ["snapshot-0.3.arrow", "checkpoint-0.3.arrow"]) rmSync(join(folder, file));
  expectRecorded(measuresOf(t, await RUNS.land(t, { folder })), recorded.stored.land);
});

test.for([
  ["Survey.open", (folder) => t.Survey.open(folder)],
  ["the program that made it", (folder) => survey(t, folder)],
])("a survey in a changing host is found done by %s", async ([, begin]) => {
  const folder = copyOf("survey"),
    before = writingTimes(folder);
  const found = await begin(folder);
  expect(found.runs.array("run")).toEqual(Object.keys(recorded.survey));
  expect((await found.status()).array("state")).toEqual(["done", "done"]);
  await found.run();
  expect(writingTimes(folder)).toEqual(before);
  for (const [row, expected] of Object.values(recorded.survey).entries())
    expectRecorded(measuresOf(t, await found.satellite(row)), expected);
});

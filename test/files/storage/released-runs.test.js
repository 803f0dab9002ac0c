// The promise that a stored run opens in every later release. Release 54170cc wrote test/fixtures/format-1, and
// measured.json holds what it measured there. Never write these files again.

import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import {
  compactStars,
  hernquist,
  johnston95,
  Merger,
  particleModel,
  readSnapshot,
  Satellite,
  Survey,
} from "../../../src/index.js";
import { expectClose } from "../../support/physics.js";
import { ROOT, scratch } from "../../support/tools.js";
import { takeWarnings } from "../../support/warnings.js";

const FIXTURES = join(ROOT, "test/fixtures/format-1");
const measured = JSON.parse(readFileSync(join(FIXTURES, "measured.json"), "utf8"));

function copyOf(name) {
  const folder = join(scratch(), name);
  cpSync(join(FIXTURES, name), folder, { recursive: true });
  return folder;
}

/** So few particles resolve little, and nothing else deserves a warning. */
const expectNoOtherWarning = () =>
  expect(takeWarnings().filter((text) => !/unresolved/.test(text))).toEqual([]);

function expectMasses(component, radius, expected) {
  const masses = component.massHistory({ radius }).array("mass");
  expected.forEach((mass, row) => expect(masses[row] / mass).toBeCloseTo(1, 12));
}

const released = () =>
  new Satellite({
    model: hernquist({ mass: 4.5e7, scaleRadius: 0.9, truncationRadius: 17 }),
    host: johnston95(),
    position: [35.814, 0, 137.389],
    velocity: [-94.875, -77.81, 2.901],
    particles: 200,
  });

test("a satellite opens whole, and opening changes no file", async () => {
  const folder = copyOf("satellite");
  const satellite = await Satellite.open(folder);
  expect(satellite.times).toEqual(measured.satellite.times);
  expect(satellite.settings).toMatchObject(measured.satellite.settings);
  expect(satellite.centre(0.6)).toEqual(measured.satellite.centre);
  expectMasses(satellite.component(compactStars), 3, measured.satellite.mass);
  await satellite.evolve({ until: 0.6 });
  expect(readFileSync(join(folder, "run.json"))).toEqual(readFileSync(join(FIXTURES, "satellite/run.json")));
  expectNoOtherWarning();
});

test.for([
  ["Satellite.open", (folder) => Satellite.open(folder)],
  ["the program that made it", released],
])("a satellite goes on from %s, as a new run would have", async ([, begin]) => {
  const folder = copyOf("satellite");
  await (await begin(folder)).evolve({ until: 1, folder });
  const reopened = await Satellite.open(folder);
  expect(reopened.times).toEqual([0, 0.25, 0.5, 0.6, 0.75, 1]);
  expectMasses(reopened.component(compactStars), 3, measured.satellite.mass);
  const fresh = await released().evolve({ until: 1, snapshotEvery: 0.25 });
  const [went, would] = [reopened, fresh].map((run) => run.snapshot(1).array("x"));
  const gaps = Array.from(went, (x, i) => Math.abs(x - would[i])).sort((a, b) => a - b);
  expect(gaps[gaps.length >> 1]).toBeLessThan(0.02);
  expectNoOtherWarning();
});

test("a merger opens whole, and goes on", async () => {
  const folder = copyOf("merger");
  const merger = await Merger.open(folder);
  expect(merger.times).toEqual(measured.merger.times);
  expect(merger.settings).toMatchObject(measured.merger.settings);
  expect(merger.members.big.particles + merger.members.small.particles).toBe(210);
  // A member's centre is not stored, so it is held only to a small part of the member's size.
  const { position } = merger.members.small.centre(0.2);
  expect(Math.hypot(...position.map((x, k) => x - measured.merger.centre.position[k]))).toBeLessThan(0.25);
  await merger.evolve({ until: 0.3 });
  expect((await Merger.open(folder)).times).toEqual([0, 0.1, 0.2, 0.3]);
  expectNoOtherWarning();
});

test("a survey is found done, and goes on in the same folders", async () => {
  const folder = copyOf("survey");
  const survey = await Survey.open(folder);
  expect((await survey.status()).array("state")).toEqual(["done", "done"]);
  const description = JSON.parse(readFileSync(join(folder, "survey.json"), "utf8"));
  const longer = new Survey({ ...description, folder, until: 0.5 });
  expect(longer.runs.array("run")).toEqual(["run-5f8cc6566f", "run-dc8ee585c0"]);
  await longer.run();
  expect((await longer.satellite(1)).times).toEqual([0, 0.25, 0.5]);
  expectNoOtherWarning();
});

test("given particles go on about the centre that the release found, and no other run passes for them", async () => {
  const top = copyOf("snapshot-survey"),
    folder = join(top, "run-37b794a6a0");
  const stored = JSON.parse(readFileSync(join(folder, "run.json"), "utf8")).settings;
  const snapshot = await readSnapshot(join(top, "ics.gadget2")),
    model = particleModel(snapshot);
  expect(model.centre).not.toEqual(stored.model.centre);
  for (const [changes, message] of [
    [{ position: [1, 0, 0] }, /its position/],
    [{ model: particleModel(snapshot, { scaleRadius: 2 }) }, /its model/],
  ]) {
    const other = new Satellite({ model, ...model.centre, ...changes });
    await expect(other.evolve({ until: 0.04, folder })).rejects.toThrow(message);
  }
  rmSync(join(folder, "integrals.arrow"));
  const satellite = await new Satellite({ model, ...model.centre }).evolve({ until: 0.04, folder });
  expect([satellite.times, satellite.model.scaleRadius]).toEqual([[0, 0.02, 0.04], stored.model.scaleRadius]);
  const energies = async (path) => (await Satellite.open(path)).integrals.array("energy");
  expectClose(
    await energies(folder),
    await energies(join(FIXTURES, "snapshot-survey/run-37b794a6a0")),
    1e-12,
  );
  expectNoOtherWarning();
});

// The atlas that the repository keeps, and its parts. test/e2e/atlas.test.js computes an entry anew.

import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { seededRandom } from "../../../src/base/numerics/random.js";
import * as t from "../../../src/index.js";
import { entriesIn, makeAtlas, USUAL_TRIALS } from "../../../src/infer/atlas/atlas.js";
import { pastIn } from "../../../src/infer/atlas/entry.js";
import { packRows, unpackRows } from "../../../src/infer/atlas/packing.js";
import { atlasEcsv } from "../../../src/infer/atlas/table.js";
import { ridgeIn } from "../../../src/infer/atlas/tails.js";
import { debrisOrder, seenOnSky } from "../../../src/infer/reconstruct/debris.js";
import { trialSettings } from "../../../src/infer/reconstruct/design.js";
import { checkReconstructOptions } from "../../../src/infer/reconstruct/options.js";
import { runTrial } from "../../../src/simulate/trials/trial.js";
import { expectClose } from "../../support/physics.js";
import { ROOT, scratch } from "../../support/tools.js";

const ATLAS = join(ROOT, "atlas");
const entries = entriesIn(ATLAS),
  found = entries.filter(({ refusal }) => !refusal);
const RADIANS = Math.PI / 180;

test("it has every confirmed dwarf as the catalogue gives it, in 3 MB, and its table matches its entries", () => {
  const confirmed = t
    .dwarfTable()
    .objects()
    .filter((row) => row.confirmed);
  expect(entries.map(({ name }) => name)).toEqual(confirmed.map(({ name }) => name));
  for (const [k, { observed, options }] of entries.entries()) {
    expectClose(observed.halfLightRadius, confirmed[k].halfLightRadius, 1e-3);
    expectClose(observed.distance, confirmed[k].distance, 1e-3);
    expect(options).toMatchObject(USUAL_TRIALS);
  }
  const bytes = readdirSync(ATLAS).reduce((total, file) => total + statSync(join(ATLAS, file)).size, 0);
  expect(bytes).toBeLessThan(3e6);
  expect(readFileSync(join(ATLAS, "atlas.ecsv"), "utf8")).toBe(atlasEcsv(entries));
});

test("each stored sample gives its entry's own bands again", () => {
  for (const entry of found) {
    const again = pastIn(entry).reweight();
    for (const band of [
      (each) => each.pericentre,
      (each) => each.initial.maxCircularSpeed,
      (each) => each.stellarLoss,
    ]) {
      const { median, low, high } = band(entry);
      expect(Math.abs(band(again).median - median), entry.name).toBeLessThan(0.2 * (high - low) + 1e-4);
    }
    expectClose(again.effectiveRuns, entry.effectiveRuns, 0.15);
  }
});

test("the pointings lie on either side of the dwarf, at the position angle", () => {
  const pointed = found.filter(({ tails }) => tails.pointings);
  expect(pointed.length).toBeGreaterThan(3);
  for (const { observed, tails } of pointed)
    for (const [turn, at] of [tails.pointings.leading, tails.pointings.trailing].entries()) {
      const [from, to, east] = [observed.dec, at.dec, at.ra - observed.ra].map((angle) => angle * RADIANS);
      const north = Math.cos(from) * Math.sin(to) - Math.sin(from) * Math.cos(to) * Math.cos(east),
        across = Math.cos(to) * Math.sin(east);
      expect(
        Math.cos(Math.atan2(across, north) - (tails.positionAngle.median + 180 * turn) * RADIANS),
      ).toBeCloseTo(1, 4);
      expectClose(Math.asin(Math.hypot(north, across)) / RADIANS, 1.5 * tails.stretch[0], 0.005);
    }
});

test("packed rows come back within half a step", () => {
  const random = seededRandom(3),
    rows = Array.from({ length: 20 }, () => Array.from({ length: 7 }, () => 600 * (random() - 0.5)));
  const back = unpackRows(packRows(rows, 0.01));
  expect(back.map((row) => row.length)).toEqual(rows.map(() => 7));
  expect(Math.max(...back.flat().map((value, at) => Math.abs(value - rows.flat()[at])))).toBeLessThan(
    0.00501,
  );
});

test("a straight stream's brightness and position angle are found", () => {
  // In this frame φ1 runs east and φ2 north, so a stream that rises by 20° has the position angle 70°.
  const frame = { pole: { ra: 0, dec: 90 }, origin: { ra: 40, dec: 0 } },
    [columns, rows] = [180, 60];
  const surfaceBrightness = Float64Array.from({ length: columns * rows }, (_, at) => {
    const [x, y] = [((at % columns) - 89.5) / 10, (Math.floor(at / columns) - 29.5) / 10];
    return 33 + ((y * Math.cos(20 * RADIANS) - x * Math.sin(20 * RADIANS)) / 0.5) ** 2;
  });
  const ridge = ridgeIn({ frame, phi1: [-9, 9], phi2: [-3, 3], columns, rows, surfaceBrightness }, [2, 4]);
  expect(ridge.angle).toBeCloseTo(70, 6);
  expect(ridge.brightness).toBeCloseTo(33, 1);
});

test("with no tides, a trial's map has the dwarf's magnitude and size, and no lost stars", () => {
  const settings = checkReconstructOptions({ dwarf: "Fornax", particles: 4000 }),
    { dwarf } = settings;
  const stars = { today: dwarf.today, scaleRadius: 3, halfLightRadius: 0.7, index: 1, stellarMass: 4e7 },
    orbit = {
      lookbackTime: 0.3,
      hostMass: 1,
      core: 0,
      frequency: 30,
      resolve: 0.3,
      seed: 1,
      isControl: true,
    };
  const summary = runTrial(
      { ...stars, ...orbit, debris: debrisOrder(dwarf, stars) },
      { ...trialSettings(settings), times: [0] },
    ),
    { map, lost } = seenOnSky(dwarf, stars, summary);
  const { columns, rows, phi1 } = map,
    pixel = (phi1[1] - phi1[0]) / columns;
  const within = ({ surfaceBrightness }, degrees) =>
    surfaceBrightness.reduce((total, value, at) => {
      const radius =
        pixel * Math.hypot((at % columns) + 0.5 - columns / 2, Math.floor(at / columns) + 0.5 - rows / 2);
      return total + (radius < degrees ? 10 ** (-0.4 * value) * (3600 * pixel) ** 2 : 0);
    }, 0);
  const magnitude = 4.83 - 2.5 * Math.log10(4e7 / 2) + 5 * Math.log10(100 * dwarf.sky.distance);
  expectClose(within(map, 90), 10 ** (-0.4 * magnitude), 0.02);
  // The smoothing spreads the light a little.
  expectClose(within(map, 0.7 / dwarf.sky.distance / RADIANS) / within(map, 90), 0.5, 0.25);
  expect(within(lost, 90) / within(map, 90)).toBeLessThan(1e-4);
});

test("a dwarf that the method cannot handle says why, and other people's files are left alone", async () => {
  const out = scratch(),
    options = {
      ...USUAL_TRIALS,
      names: ["Large Magellanic Cloud", "lmc", "Carina IV"],
      folder: join(out, "runs"),
      out,
    };
  expect((await makeAtlas(options)).map(({ refusal }) => refusal)).toEqual([
    expect.stringMatching(/no measured radial velocity/),
    expect.stringMatching(/part of the host/),
  ]);
  const table = await t.readTable(join(out, "atlas.ecsv"));
  expect(table.objects()[1]).toMatchObject({
    name: "LMC",
    pericentre: NaN,
    refusal: expect.stringMatching(/host/),
  });

  const other = join(out, "mine");
  mkdirSync(other);
  writeFileSync(join(other, "atlas.ecsv"), "my own table");
  await expect(makeAtlas({ ...options, names: ["Draco"], out: other })).rejects.toThrow(
    /not part of an atlas.*another folder/,
  );
  expect(readdirSync(other)).toEqual(["atlas.ecsv"]);
  await expect(makeAtlas({ ...options, names: ["Sculpter"] })).rejects.toThrow(/Sculptor/);
  await expect(makeAtlas({ ...options, trials: 3 })).rejects.toThrow(/trials must be/);
});

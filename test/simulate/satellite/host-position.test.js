// Codes disagree by half a box on where the host is, so writing and importing must both say where they put it.

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  hernquist,
  importSatellite,
  johnston95,
  readSnapshot,
  Satellite,
  writeSnapshot,
} from "../../../dist/index.js";
import { gadgetFile, hdf5File, save } from "../../files/snapshots/snapshot-files.js";
import { scratch } from "../../support/tools.js";
import { takeWarnings } from "../../support/warnings.js";

const satellite = new Satellite({
  model: hernquist({ mass: 4.5e7, scaleRadius: 0.9, truncationRadius: 17 }),
  host: johnston95(),
  position: [30, 0, 20],
  velocity: [-90, 120, 0],
  particles: 300,
});
const CGS = { UnitLength_in_cm: 3.085678e21, UnitMass_in_g: 1.989e43, UnitVelocity_in_cm_per_s: 1e5 };
const expectWarning = (pattern) => expect(takeWarnings()).toEqual([expect.stringMatching(pattern)]);
const write = (options, name = "ics.hdf5") => writeSnapshot(join(scratch(), name), satellite, options);
const storedRows = async ({ path }) => (await readSnapshot(path, { units: "file" })).particles.objects();

/** Gadget-4's first snapshot of those initial conditions. It repeats its BoxSize even if it is built without a box. */
async function gadget4(ics, { Config = {}, BoxSize = 0, folder = scratch() } = {}) {
  const Parameters = { ...CGS, Hubble: 0, HubbleParam: 1, ComovingIntegrationOn: 0, InitCondFile: "./ics" };
  const groups = { Header: { BoxSize }, Parameters, Config: { SELFGRAVITY: "", ...Config } };
  return hdf5File(folder, "snapshot_000.hdf5", await storedRows(ics), { groups });
}

describe("writeSnapshot", () => {
  test("puts the host where the code has it, and says so if no code is named", async () => {
    const x = satellite.snapshot(0).get("x", 0);
    for (const [options, half] of [
      [{ code: "swift" }, 250],
      [{ code: "arepo" }, 250],
      [{ code: "none" }, 0],
      [{ code: "gadget4" }, 0],
      [{ code: "gadget4", boxSize: 800 }, 400],
    ]) {
      const ics = await write(options);
      expect(ics.hostPosition).toEqual([half, half, half]);
      expect((await storedRows(ics))[0].x).toBeCloseTo(x + half, 10);
    }
    await write({ weights: { all: satellite.total } });
    expectWarning(/added 250 kpc.*For analysis, code: "none"/);
    const unnamed = await write();
    expectWarning(/added 250 kpc.*code: "swift" or code: "gadget4"/);
    await writeSnapshot(join(scratch(), "again.hdf5"), await readSnapshot(unnamed.path), { code: "swift" });
    expectWarning(/lay in a box already/);
  });

  test("refuses what the code could not read", async () => {
    await expect(write({ code: "swift", boxSize: 0 })).rejects.toThrow(/needs a box/);
    await expect(write({ code: "swift" }, "ics.gadget2")).rejects.toThrow(/only HDF5/);
    await expect(write({ code: "gadget4" }, "ics.csv")).rejects.toThrow(/not to csv/);
  });
});

describe("importSatellite", () => {
  const expectInPlace = (imported) =>
    expect(Math.hypot(...imported.centre(0).position.map((part, k) => part - [30, 0, 20][k]))).toBeLessThan(
      1,
    );

  test("is quiet about a run that had the host where it was meant", async () => {
    for (const [boxSize, Config] of [
      [0, {}],
      [800, { PERIODIC: "" }],
    ]) {
      const ics = await write({ code: "gadget4", boxSize });
      const path = await gadget4(ics, { BoxSize: 800, Config: { ...Config, EXTERNALGRAVITY: "" } });
      const imported = await importSatellite(path, { madeFrom: ics.path });
      expect(imported.imported).toMatchObject({ origin: ics.hostPosition, originSource: "file" });
      expectInPlace(imported);
    }
  });

  test("warns if the initial conditions had a box and the snapshots have none", async () => {
    const ics = await write({ boxSize: 2000 });
    const LOST = /have a box of 2000 kpc.*has no box.*not the one that was meant.*code: "gadget4"/;
    for (const BoxSize of [0, 2000]) {
      await importSatellite(await gadget4(ics, { BoxSize }), { madeFrom: ics.path });
      expectWarning(LOST);
    }
    await importSatellite(await gadget4(ics, { folder: join(ics.path, "..") }));
    expectWarning(LOST);
    const binary = save(scratch(), "snap", gadgetFile(await storedRows(ics), { time: 0.001, float: "f8" }));
    await importSatellite([ics.path, binary], { units: "gadget" });
    expectWarning(LOST);

    const stated = await gadget4(ics, { Config: { EXTERNALGRAVITY: "" } });
    expect((await importSatellite(stated, { madeFrom: ics.path })).imported.origin).toEqual([0, 0, 0]);
    expectWarning(LOST);
    expectInPlace(await importSatellite(stated, { madeFrom: ics.path, origin: ics.hostPosition }));
  });

  test("sees the displacement without the initial conditions' file too", async () => {
    const path = await gadget4(await write({ boxSize: 2000 }));
    await importSatellite(path, { madeFrom: satellite });
    expectWarning(/but madeFrom starts at/);
    await importSatellite(path);
    expectWarning(/a box that the run did not have/);
  });

  test("warns of a box of another size", async () => {
    const ics = await write({ code: "gadget4", boxSize: 800 });
    const path = await gadget4(ics, { BoxSize: 1000, Config: { PERIODIC: "", EXTERNALGRAVITY: "" } });
    await importSatellite(path, { madeFrom: ics.path });
    expectWarning(/host at \(400, 400, 400\).*its host at \(500, 500, 500\)/);
  });
});

test("a series that was written with the default box keeps its orbit when that box changes size", async () => {
  const folder = scratch(),
    start = satellite.snapshot(0),
    shifts = [0, 100, -20];
  const sizes = new Set();
  for (const [time, shift] of shifts.entries()) {
    const moved = start.params({ shift }).derive({ x: "d.x + $.shift" });
    sizes.add((await writeSnapshot(join(folder, `${time}.hdf5`), moved, { time, code: "swift" })).boxSize);
  }
  expect(sizes.size).toBeGreaterThan(1);
  const imported = await importSatellite(join(folder, "*.hdf5"));
  for (const [time, shift] of shifts.entries()) {
    expect(imported.snapshot(time).get("x", 0)).toBeCloseTo(start.get("x", 0) + shift, 3);
    expect(imported.snapshot(time).get("z", 0)).toBeCloseTo(start.get("z", 0), 3);
  }
});

// Files written by other people's programs, against what an independent reader found in them.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import {
  compactStars,
  extendedStars,
  G,
  importSatellite,
  particleModel,
  readSnapshot,
  selfGravity,
} from "../../../dist/index.js";
import { dataFile } from "../../support/tools.js";
import { takeWarnings } from "../../support/warnings.js";

const total = (values) => values.reduce((sum, value) => sum + value, 0);

test("every snapshot matches expected.json", async (context) => {
  const all = Object.entries(JSON.parse(readFileSync(dataFile(context, "snapshots/expected.json"), "utf8")));
  expect(all.length).toBeGreaterThanOrEqual(12);
  for (const [name, expected] of all) {
    const { time, particles } = await readSnapshot(dataFile(context, "snapshots", name), { units: "file" });
    const mass = particles.array("mass"),
      type = particles.array("type");
    const near = (found, wanted, what) =>
      expect(Math.abs(found - wanted), `${name}: ${what}`).toBeLessThan(1e-9 * Math.max(1, Math.abs(wanted)));
    const weighted = (column, power) =>
      total(Float64Array.from(particles.array(column), (value, i) => mass[i] * value ** power));
    expect(particles.numRows(), name).toBe(expected.n);
    near(total(mass), expected.total_mass, "mass");
    if (expected.time !== undefined) expect(time, name).toBe(expected.time);
    for (const [k, axis] of ["x", "y", "z"].entries()) {
      expect([particles.get(axis, 0), particles.get(`v${axis}`, 0)], name).toEqual([
        expected.first_pos[k],
        expected.first_vel[k],
      ]);
      near(weighted(axis, 1) / total(mass), expected.com[k], "centre of mass");
      if (expected.com_vel) near(weighted(`v${axis}`, 1) / total(mass), expected.com_vel[k], "its velocity");
    }
    if (expected.kinetic !== undefined)
      near(
        total(["vx", "vy", "vz"].map((column) => weighted(column, 2))) / 2,
        expected.kinetic,
        "kinetic energy",
      );
    for (const [key, count] of Object.entries(expected.counts ?? {})) {
      expect(
        type.filter((value) => value === ({ gas: 0, dark: 1, star: 4 }[key] ?? Number(key))).length,
        name,
      ).toBe(count);
    }
  }
});

test("Gadget-4's first snapshot, in its own units, is the format 1 file in Gadget's", async (context) => {
  const binary = await readSnapshot(dataFile(context, "snapshots/gadget1/galaxy_littleendian.dat"), {
    types: ["disk"],
  });
  expect(takeWarnings()).toEqual([
    expect.stringMatching(/convention of Gadget.* 1 kpc, 1e10 M☉ and 1 km\/s/),
  ]);
  const hdf5 = await readSnapshot(dataFile(context, "snapshots/hdf5/gadget4_galaxy_000.hdf5"), {
    types: [2],
  });
  expect([binary.units.source, hdf5.units.source]).toEqual(["convention", "file"]);
  const [first, second] = [binary, hdf5].map(({ particles }) => particles.orderby("id").reify());
  expect(first.numRows()).toBe(20_000);
  for (const name of first.columnNames())
    expect(
      second.array(name).every((value, i) => value === first.get(name, i)),
      name,
    ).toBe(true);
  expect(first.get("mass", 0)).toBeCloseTo(2.3251971e6, 0);
});

test("a cosmological snapshot is read in physical units, but is no Satellite", async (context) => {
  const path = dataFile(context, "snapshots/gadget2/test_g2_snap.1");
  const snapshot = await readSnapshot(path, { units: "gadget" });
  const [a, h, matter] = [1 / 3.6, 0.71, 0.2669];
  expect(snapshot.cosmology.redshift).toBeCloseTo(2.6, 6);
  expect(snapshot.particles.get("x", 0)).toBeCloseTo((53.3189735 * a) / h, 4);
  expect(snapshot.particles.get("vx", 0)).toBeCloseTo(53.0091858 * Math.sqrt(a), 4);
  expect(total(snapshot.particles.array("mass")) / ((200.010839 * 1e10) / h)).toBeCloseTo(1, 7);
  // The age of a flat universe.
  expect(snapshot.time).toBeCloseTo(
    ((2 / 3) * 9.77792222 * Math.asinh(Math.sqrt(((1 - matter) / matter) * a ** 3))) /
      (h * Math.sqrt(1 - matter)),
    5,
  );
  await expect(importSatellite([path])).rejects.toThrow(/is cosmological \(z = 2.60\).*equilibrium/);
  expect(() => particleModel(snapshot)).toThrow(/cosmological/);
});

test("the two SWIFT snapshots alone give the shares and the centre of the true energies", async (context) => {
  const satellite = await importSatellite(dataFile(context, "snapshots/swift/snap_*.hdf5"), {
    scaleRadius: 0.9,
  });
  expect(satellite.times).toEqual([0, 2]);
  expect(
    Math.hypot(...satellite.centre(2).position.map((value, k) => value - [-33.78, -6.83, -97.75][k])),
  ).toBeLessThan(0.1);
  for (const [portion, ...shares] of [
    [() => 1, 0.685, 0.591],
    [compactStars, 0.985, 0.967],
    [extendedStars, 0.769, 0.673],
  ]) {
    for (const component of [satellite.component(portion), satellite.response().component(portion)]) {
      const masses = component.massHistory({ radius: 3 }).array("mass");
      shares.forEach((share, i) => expect(Math.abs(masses[i] / component.mass - share)).toBeLessThan(0.02));
    }
  }
});

test("the solver gives the NEMO file's potential energy to 0.1%", async (context) => {
  const { particles } = await readSnapshot(dataFile(context, "snapshots/nemo/plummer128.nemo"), {
    units: { length: 2, mass: 1e8 },
  });
  const potential = (await selfGravity(particles, { softening: 1e-6 })).array("potential");
  const energy = total(potential.map((value, i) => (value * particles.get("mass", i)) / 2));
  expect(Math.abs(energy / ((-0.4735030401 * G * 1e16) / 2) - 1)).toBeLessThan(1e-3);
});

test("the smooth potential of the Tipsy King model has the potential energy of its particles", async (context) => {
  const path = dataFile(context, "snapshots/tipsy/king_soft.bin");
  const satellite = await importSatellite(path, { units: { length: 1, mass: 1e8 }, scaleRadius: 1 });
  const energy = satellite.integrals.array("energy");
  const { particles } = await readSnapshot(path, { units: "file" });
  const exact =
    total((await selfGravity(particles, { softening: 0.01 })).array("potential")) / G / energy.length;
  // The mean energy is 2|W| − T for each unit of mass, in units of GM/a.
  const [mass, kinetic] = [25.054064, 32.6558];
  expect(total(energy) / energy.length / ((-exact - kinetic / mass) / mass)).toBeCloseTo(1, 2);
});

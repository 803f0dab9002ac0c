import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { G, GYR_PER_KPC_PER_KMS, readSnapshot } from "../../../dist/index.js";
import { scratch } from "../../support/tools.js";
import { takeWarnings } from "../../support/warnings.js";
import {
  countsOf,
  gadgetFile,
  hdf5File,
  nemoFile,
  pack,
  save,
  someParticles,
  tipsyFile,
} from "./snapshot-files.js";

const raw = (path, options) => readSnapshot(path, { units: "file", ...options });
const rowsOf = async (path, options) => (await raw(path, options)).particles.objects();
const numbered = (rows) => rows.map((row, id) => ({ ...row, id }));
const ROWS = someParticles([2, 5, 3]);
const DARK = someParticles([0, 6]);

describe("Gadget's binary formats", () => {
  test("any byte order, precision, ID width, labelling, header and place of the masses", async () => {
    const folder = scratch();
    const options = fc.record({
      little: fc.boolean(),
      labelled: fc.boolean(),
      newHeader: fc.boolean(),
      float: fc.constantFrom("f4", "f8"),
      id: fc.constantFrom("u4", "u8"),
      inHeader: fc.subarray([0, 1, 2]),
    });
    const counts = fc.tuple(fc.nat(4), fc.integer({ min: 1, max: 9 }), fc.nat(4));
    const readsBack = async (chosen, sizes) => {
      const rows = someParticles(sizes);
      const snapshot = await raw(save(folder, "misleading.csv", gadgetFile(rows, { ...chosen, time: 1.5 })));
      expect(snapshot).toMatchObject({ time: 1.5, format: chosen.labelled ? "gadget2" : "gadget1" });
      expect(snapshot.particles.objects()).toEqual(rows);
    };
    await fc.assert(fc.asyncProperty(options, counts, readsBack), { seed: 1, numRuns: 150 });
  });

  test("IDs keep all their digits", async () => {
    for (const first of [2n ** 40n, 2n ** 63n + 1n]) {
      const rows = DARK.map((row, i) => ({ ...row, id: first + BigInt(5 - i) }));
      const found = await rowsOf(save(scratch(), "snap", gadgetFile(rows, { id: "u8" })));
      expect(found.map(({ id }) => BigInt(id))).toEqual(rows.map(({ id }) => id));
    }
  });

  test("a split snapshot opens by any of its names, and a missing or foreign part is named", async () => {
    const folder = join(scratch(), "snapdir_003");
    mkdirSync(folder);
    const parts = [ROWS.filter((_, i) => i % 2 === 0), [], ROWS.filter((_, i) => i % 2 === 1)];
    const write = (part, more) =>
      save(
        folder,
        `snap_003.${part}`,
        gadgetFile(parts[part], { files: 3, totals: countsOf(ROWS), ...more }),
      );
    const paths = [0, 1, 2].map((part) => write(part));
    for (const name of [...paths, join(folder, "snap_003"), folder])
      expect((await rowsOf(name)).sort((a, b) => a.id - b.id)).toEqual(ROWS);
    await expect(raw(save(folder, "renamed", readFileSync(paths[0])))).rejects.toThrow(
      /one of 3 parts.*others are missing/,
    );
    write(2, { time: 7 });
    await expect(raw(paths[0])).rejects.toThrow(/snap_003.2 and .* are not parts of one snapshot/);
    rmSync(paths[2]);
    await expect(raw(paths[0])).rejects.toThrow(/snap_003.2 is missing.*split over 3 files/);
  });

  test("types are chosen by number or name", async () => {
    const path = save(scratch(), "snap", gadgetFile(ROWS));
    expect(await rowsOf(path, { types: ["gas", 2] })).toEqual(ROWS.filter(({ type }) => type !== 1));
    await expect(raw(path, { types: ["stars"] })).rejects.toThrow(
      /no particles of type stars. It has the types 0, 1, 2/,
    );
    await expect(raw(path, { types: "dark" })).rejects.toThrow(/types must be a list/);
  });
});

describe("HDF5", () => {
  const arepo = { UnitLength_in_cm: 3.085678e24, UnitMass_in_g: 1.989e43, UnitVelocity_in_cm_per_s: 1e5 };

  test("compressed, with Arepo's units in the header and masses in its table", async () => {
    const groups = {
      Header: { ...arepo, Time: 0.002, MassTable: Float64Array.of(0.25, 0.5, 0.75, 0, 0, 0) },
    };
    const path = await hdf5File(scratch(), "snap", ROWS, { groups, leaveOut: ["Masses"], compressed: true });
    expect(await rowsOf(path)).toEqual(ROWS);
    const { time, particles, units } = await readSnapshot(path);
    expect(units).toMatchObject({ length: 1000, mass: 1e10, velocity: 1, source: "file" });
    expect(time).toBeCloseTo(2 * GYR_PER_KPC_PER_KMS, 12);
    expect(particles.object(0)).toMatchObject({ x: -2500, vx: 10, mass: 2.5e9 });
    expect((await readSnapshot(path, { units: "gadget" })).particles.get("x", 0)).toBe(-2500);
    expect(takeWarnings()).toEqual([expect.stringMatching(/states its own units/)]);
  });

  test("a run with its own G has no units but the user's", async () => {
    const Parameters = {
      UnitLength_in_cm: 1,
      UnitMass_in_g: 1,
      UnitVelocity_in_cm_per_s: 1,
      GravityConstantInternal: 1,
    };
    const { units } = await readSnapshot(
      await hdf5File(scratch(), "snap.hdf5", ROWS, { groups: { Parameters } }),
      { units: { length: 2, mass: 1e9 } },
    );
    expect(units.source).toBe("user");
    expect(units.velocity).toBeCloseTo(Math.sqrt((G * 1e9) / 2), 10);
  });

  test("SWIFT's cosmological values are free of h, and its velocities peculiar", async () => {
    const groups = {
      Header: { ...arepo, Time: 0.005, "Scale-factor": 0.5 },
      Cosmology: { "Cosmological run": 1, h: 0.7 },
    };
    const { particles, cosmology, time } = await readSnapshot(
      await hdf5File(scratch(), "snap.hdf5", ROWS, { groups }),
    );
    expect(cosmology).toEqual({ scaleFactor: 0.5, redshift: 1 });
    expect(particles.object(0)).toMatchObject({ x: -1250, vx: 10, mass: 2.5e9 });
    expect(time).toBeCloseTo(5 * GYR_PER_KPC_PER_KMS, 12);
  });

  test("split files, also behind SWIFT's virtual one", async () => {
    const folder = scratch();
    const Header = { NumFilesPerSnapshot: 2, NumPart_Total: Uint32Array.from(countsOf(ROWS)) };
    const paths = [
      await hdf5File(folder, "snap.0.hdf5", ROWS.slice(0, 4), { groups: { Header } }),
      await hdf5File(folder, "snap.1.hdf5", ROWS.slice(4), { groups: { Header } }),
    ];
    expect(await rowsOf(join(folder, "snap"))).toEqual(ROWS);
    const virtual = await hdf5File(folder, "snap.hdf5", [], {
      groups: { Header: { ...Header, NumFilesPerSnapshot: 1, Virtual: 1 } },
    });
    expect(await rowsOf(virtual)).toEqual(ROWS);
    rmSync(paths[1]);
    for (const path of [paths[0], virtual]) await expect(raw(path)).rejects.toThrow(/snap.1.hdf5 is missing/);
  });
});

describe("Tipsy and NEMO", () => {
  const families = someParticles([2, 4, 0, 0, 3]);

  test.each([
    {},
    { little: true, padded: false },
    { position: "f8" },
    { little: true, position: "f8", velocity: "f8" },
  ])("Tipsy with %o", async (options) => {
    expect(await rowsOf(save(scratch(), "run.00010", tipsyFile(families, options)))).toEqual(
      numbered(families),
    );
  });

  test("Tipsy's IDs, units and cosmology come from the files beside it", async () => {
    const folder = scratch(),
      ids = [families.length, ...families.map(({ id }) => id)];
    const path = save(folder, "dwarf.00010", tipsyFile(families, { time: 0.5 }));
    expect(await rowsOf(path, { types: ["stars"] })).toEqual(numbered(families).slice(6));
    for (const contents of [`${ids.join("\n")}\n`, pack("u4", ids, false)]) {
      save(folder, "dwarf.00010.iord", contents);
      expect(await rowsOf(path)).toEqual(families);
    }
    save(folder, "another.param", "achOutName = other\ndKpcUnit = 7\ndMsolUnit = 7\n");
    save(folder, "run.param", "achOutName = dwarf\ndKpcUnit = 2 # kpc\ndMsolUnit = 1e9\n");
    const { units, cosmology } = await readSnapshot(path);
    expect([units.source, units.length, cosmology]).toEqual(["file", 2, undefined]);
    expect(units.velocity).toBeCloseTo(Math.sqrt((G * 1e9) / 2), 10);
    save(folder, "dwarf.param", "bComove = 1\n");
    expect((await raw(path)).cosmology.redshift).toBe(1);
  });

  test.each([{}, { little: false, float: "f4" }])(
    "NEMO with %o: several snapshots, and masses in the first alone",
    async (options) => {
      const later = DARK.map((row) => ({ ...row, x: row.x + 1 }));
      const snapshots = [
        { time: 0, rows: DARK, items: ["Mass", "PhaseSpace", "Key"] },
        { time: 0.25, rows: later, items: ["Position", "Velocity"] },
      ];
      const path = save(scratch(), "run.nemo", nemoFile(snapshots, options));
      expect(await rowsOf(path)).toEqual(DARK);
      expect(takeWarnings()).toEqual([expect.stringMatching(/holds 2 snapshots/)]);
      expect(await rowsOf(path, { index: -1 })).toEqual(later);
      expect((await readSnapshot(path, { index: 1 })).time).toBeCloseTo(0.25, 12);
      expect(takeWarnings()).toEqual([expect.stringMatching(/G = 1 in kpc and Gyr.*2.223e5 M☉/)]);
      await expect(readSnapshot(path, { index: 2 })).rejects.toThrow(/index must be below 2/);
      await expect(readSnapshot(path, { units: { length: 1 } })).rejects.toThrow(
        /two of its units fix the third/,
      );
    },
  );
});

describe("text", () => {
  const lines = (names, separator = " ") =>
    DARK.map((row) =>
      names
        .split(" ")
        .map((name) => row[name])
        .join(separator),
    ).join("\n");
  const text = (contents) => save(scratch(), "snapshot.txt", contents);

  test.each([
    ["", "id mass x y z vx vy vz", DARK],
    ["0\n6\n0.0\n", "id x y z vx vy vz mass", DARK],
    ["6\n", "mass x y z vx vy vz", numbered(DARK)],
    ["", "x y z vx vy vz mass", numbered(DARK)],
    ["# V_z V_y V_x Z Y X M ID\n", "vz vy vx z y x mass id", DARK],
  ])("%j above %s", async (top, names, rows) => {
    expect(await rowsOf(text(top + lines(names)))).toEqual(rows);
  });

  test("units and time come from the header", async () => {
    const header = "# time = 250 Myr\nx [pc],y [pc],z [pc],vx [km/s],vy [km/s],vz [km/s],mass [1e5 Msun]\n";
    const { time, particles } = await readSnapshot(text(header + lines("x y z vx vy vz mass", ",")));
    expect(time).toBe(0.25);
    expect(particles.object(0)).toMatchObject({ x: -0.0025, vx: 10, mass: 5e4 });
    await expect(
      raw(text(header.replace("z [pc]", "z [kpc]") + lines("x y z vx vy vz mass", ","))),
    ).rejects.toThrow(/different units/);
    await expect(
      raw(text(header.replaceAll("[pc]", "[deg]") + lines("x y z vx vy vz mass", ","))),
    ).rejects.toThrow(/length in "deg"/);
  });

  test("what the values cannot tell is asked for", async () => {
    const path = text(lines("x y z vx vy vz vx mass x"));
    await expect(raw(path)).rejects.toThrow(/9 columns without names.*columns:/);
    expect(await rowsOf(path, { columns: ["x", "y", "z", "vx", "vy", "vz", "", "mass", ""] })).toEqual(
      numbered(DARK),
    );
    const massless = text(lines("x y z vx vy vz"));
    await readSnapshot(massless, { units: "gadget" });
    expect(takeWarnings()).toEqual([expect.stringMatching(/no masses/)]);
    expect(
      (await readSnapshot(massless, { units: "gadget", particleMass: 30 })).particles.get("mass", 5),
    ).toBe(30);
  });

  test("a short file, a bad cell and missing velocities are named", async () => {
    const body = lines("id mass x y z vx vy vz");
    await expect(raw(text(`0\n9\n0.0\n${body}`))).rejects.toThrow(
      /truncated: its header counts 9 particles, but it has 6 rows/,
    );
    await expect(raw(text(body.replace("-0.5", "NaN")))).rejects.toThrow(/line \d: the column/);
    await expect(raw(text(`x y z mass\n${lines("x y z mass")}`))).rejects.toThrow(/has no velocities/);
    await expect(raw(text(lines("mass x y z")))).rejects.toThrow(/has no velocities/);
  });
});

describe("bad input", () => {
  test("a file that is cut short is never read as whole", async () => {
    const folder = scratch();
    const files = [
      gadgetFile(ROWS),
      gadgetFile(ROWS, { labelled: true, little: false }),
      tipsyFile(DARK),
      nemoFile([{ time: 0, rows: DARK }]),
      readFileSync(await hdf5File(folder, "whole", ROWS)),
    ];
    for (const bytes of files) {
      for (let length = 30; length < bytes.length; length += bytes.length > 1000 ? 1997 : 1) {
        await expect(
          raw(save(folder, "cut", bytes.subarray(0, length))),
          `${length} of ${bytes.length} bytes`,
        ).rejects.toThrow(/truncated/);
      }
    }
  });

  test("counts that cannot fit the file are refused without an allocation", async () => {
    const folder = scratch(),
      counts = [0, 2e9, 0, 0, 0, 0];
    const tipsy = tipsyFile(DARK);
    for (const at of [8, 20]) tipsy.writeUInt32BE(2e9, at);
    const forged = (count) =>
      hdf5File(folder, `${count}.hdf5`, DARK, {
        groups: { Header: { NumPart_ThisFile: Uint32Array.of(0, count) } },
      });
    const paths = [
      save(folder, "gadget", gadgetFile(DARK, { counts })),
      save(folder, "tipsy", tipsy),
      await forged(2e9),
    ];
    const before = process.memoryUsage().arrayBuffers;
    for (const path of paths)
      await expect(raw(path)).rejects.toThrow(/counts 2,000,000,000 particles, which cannot fit/);
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(1e7);
    await expect(raw(await forged(7))).rejects.toThrow(
      /counts 7 particles, but .*Coordinates has the shape 6 × 3/,
    );
    await expect(raw(save(folder, "more", gadgetFile(DARK, { counts: [0, 7, 0, 0, 0, 0] })))).rejects.toThrow(
      /counts 7 particles.*POS block has 72 bytes/,
    );
  });

  test("missing velocities", async () => {
    const folder = scratch();
    const paths = [
      save(folder, "one", gadgetFile(ROWS, { leaveOut: ["VEL"] })),
      save(folder, "two", gadgetFile(ROWS, { leaveOut: ["VEL"], labelled: true })),
      save(folder, "nemo", nemoFile([{ time: 0, rows: DARK, items: ["Mass", "Position"] }])),
      await hdf5File(folder, "hdf5", ROWS, { leaveOut: ["Velocities"] }),
    ];
    for (const path of paths) await expect(raw(path)).rejects.toThrow(/has no velocities/);
  });

  test("duplicate IDs, and values that are no numbers", async () => {
    const changed = (change) => save(scratch(), "snap", gadgetFile(ROWS.with(7, { ...ROWS[7], ...change })));
    await expect(raw(changed({ id: 4 }))).rejects.toThrow(/duplicate IDs: 1 in all, starting with ID 4/);
    expect(await rowsOf(changed({ id: 4 }), { ids: "order" })).toEqual(numbered(ROWS));
    await expect(raw(changed({ vy: NaN }))).rejects.toThrow(/particle number 8 has a velocity of NaN/);
    await expect(raw(changed({ mass: -1 }))).rejects.toThrow(/particle number 8 has a mass of -1/);
  });

  test("what is no snapshot", async () => {
    const folder = scratch();
    await expect(raw(join(folder, "absent"))).rejects.toThrow(/There is no snapshot at/);
    await expect(raw(save(folder, "empty", ""))).rejects.toThrow(/is empty/);
    await expect(
      raw(
        save(
          folder,
          "noise",
          pack(
            "u4",
            Array.from({ length: 99 }, (_, i) => i + 1),
          ),
        ),
      ),
    ).rejects.toThrow(/not a snapshot in a format/);
    await expect(raw(folder)).rejects.toThrow(/is a folder/);
  });
});

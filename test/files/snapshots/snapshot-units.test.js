// What each code says of its units, h and cosmology, laid out as its source writes it.

import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { G, GYR_PER_KPC_PER_KMS, readSnapshot } from "../../../dist/index.js";
import { expectClose } from "../../support/physics.js";
import { scratch } from "../../support/tools.js";
import { takeWarnings } from "../../support/warnings.js";
import { gadgetFile, hdf5File, nemoFile, pack, save, someParticles, tipsyFile } from "./snapshot-files.js";

const fixture = (name) => join(import.meta.dirname, "../../fixtures/snapshots", name);
const ROWS = someParticles([0, 6]);
const KPC = 3.085678e21;
const CGS = { UnitLength_in_cm: KPC, UnitMass_in_g: 1.989e43, UnitVelocity_in_cm_per_s: 1e5 };
const LCDM = { Omega0: 0.3, OmegaLambda: 0.7 };

/** The age in Gyr of a flat universe with Ω_m = 0.3 and h = 0.7. */
const ageAt = (a) =>
  ((2 / (3 * Math.sqrt(0.7))) * Math.asinh(Math.sqrt((0.7 / 0.3) * a ** 3)) * GYR_PER_KPC_PER_KMS) / 0.07;

/** What one stored length, mass and velocity became. */
function scalesOf({ particles }) {
  const { x, mass, vx } = particles.object(0);
  return [x / ROWS[0].x, mass / ROWS[0].mass, vx / ROWS[0].vx];
}

const hdf5 = (groups, more) => hdf5File(scratch(), "snapshot_000.hdf5", ROWS, { groups, ...more });
const expectWarning = (pattern) => expect(takeWarnings()).toEqual([expect.stringMatching(pattern)]);

describe("Gizmo", () => {
  const Header = {
    UnitLength_In_CGS: KPC / 0.7,
    UnitMass_In_CGS: 1.989e43 / 0.7,
    UnitVelocity_In_CGS: 1e5,
    HubbleParam: 0.7,
  };

  test("its units hold h already", async () => {
    expectClose((await readSnapshot(fixture("gizmo.hdf5"))).particles.get("x", 0), 100, 1e-6);
    const comoving = {
      ComovingIntegrationOn: 1,
      Time: 0.25,
      Redshift: 3,
      Omega_Matter: 0.3,
      Omega_Lambda: 0.7,
    };
    const snapshot = await readSnapshot(await hdf5({ Header: { ...Header, ...comoving } }));
    expectClose([...scalesOf(snapshot), snapshot.time], [0.25 / 0.7, 1e10 / 0.7, 0.5, ageAt(0.25)], 1e-6);
  });

  test("also in a run that is not cosmological, where h is not divided out twice", async () => {
    const path = await hdf5({ Header: { ...Header, ComovingIntegrationOn: 0, Time: 1 } });
    const snapshot = await readSnapshot(path, { h: 0.7 });
    expectClose(
      [...scalesOf(snapshot), snapshot.time],
      [1 / 0.7, 1e10 / 0.7, 1, GYR_PER_KPC_PER_KMS / 0.7],
      1e-6,
    );
    expectWarning(/the h option gives way/);
  });
});

describe("Gadget and Arepo", () => {
  const onDatasets = {
    Coordinates: { a_scaling: 1, h_scaling: -1, to_cgs: KPC },
    Velocities: { a_scaling: 0.5, h_scaling: 0, to_cgs: 1e5 },
    Masses: { a_scaling: 0, h_scaling: -1, to_cgs: 1.989e43 },
  };

  test("Gadget-4's Hubble gives the age, with or without h and in any units", async () => {
    expect((await readSnapshot(fixture("gadget4-hubble.hdf5"))).time).toBeCloseTo(13.47, 2);
    for (const [HubbleParam, Hubble, length] of [
      [1, 0.07, 1],
      [1, 70, 1000],
      [0.7, 100, 1000],
    ]) {
      const Parameters = {
        ...CGS,
        ...LCDM,
        UnitLength_in_cm: length * KPC,
        HubbleParam,
        Hubble,
        ComovingIntegrationOn: 1,
      };
      const snapshot = await readSnapshot(await hdf5({ Header: { Time: 0.5, Redshift: 1 }, Parameters }));
      expectClose([scalesOf(snapshot)[0], snapshot.time], [(0.5 * length) / HubbleParam, ageAt(0.5)], 1e-6);
    }
  });

  test("and so it does in the header of a binary file", async () => {
    const bytes = gadgetFile(ROWS, { time: 0.5, redshift: 1, cosmology: [100, 0.3, 0.7, 1, 0.07] });
    expectClose(
      (await readSnapshot(save(scratch(), "snap", bytes), { units: "gadget" })).time,
      ageAt(0.5),
      1e-6,
    );
  });

  test("a dataset's own attributes say how a and h enter", async () => {
    const Header = { ...LCDM, Time: 0.25, Redshift: 3, HubbleParam: 0.7 };
    const arepo = await readSnapshot(await hdf5({ Header }, { onDatasets }));
    expectClose(scalesOf(arepo), [0.25 / 0.7, 1e10 / 0.7, 0.5], 1e-6);
    expect(arepo.units).toMatchObject({ source: "file", h: 0.7 });
    const Coordinates = { "aexp-scale-exponent": 1, "h-scale-exponent": -1, CGSConversionFactor: 1000 * KPC };
    const eagle = await readSnapshot(await hdf5({ Header }, { onDatasets: { ...onDatasets, Coordinates } }));
    expectClose(scalesOf(eagle)[0], 250 / 0.7, 1e-6);
  });

  test("h in a run that is not cosmological is never used or dropped in silence", async () => {
    const Header = { ...CGS, Time: 2, HubbleParam: 0.7 };
    const [labelled, bare] = [await hdf5({ Header }, { onDatasets }), await hdf5({ Header })];
    const snapshot = await readSnapshot(labelled);
    expectClose(
      [...scalesOf(snapshot), snapshot.time],
      [1 / 0.7, 1e10 / 0.7, 1, (2 * GYR_PER_KPC_PER_KMS) / 0.7],
      1e-6,
    );
    expectWarning(/h = 0.7 is divided out/);
    expect(scalesOf(await readSnapshot(bare))).toEqual([1, 1e10, 1]);
    expectWarning(/taken to be free of h/);
    for (const path of [labelled, bare])
      for (const h of [1, 0.7])
        expectClose(scalesOf(await readSnapshot(path, { h })), [1 / h, 1e10 / h, 1], 1e-6);
    const unused = await hdf5({ Header: { ...Header, HubbleParam: 0 } }, { onDatasets });
    expect(scalesOf(await readSnapshot(unused))).toEqual([1, 1e10, 1]);
  });

  test("a binary file takes its units from the run's parameters, or from FILE.units", async () => {
    const folder = scratch();
    const path = save(folder, "snapshot_003", gadgetFile(ROWS, { time: 2 }));
    const text =
      "% in pc\nUnitLength_in_cm 3.085678e18 ; 1 pc\nUnitMass_in_g\t1.989e33\r\nUnitVelocity_in_cm_per_s 1e5\n";
    const parameterFile = save(folder, "run.txt", text);
    expectClose(scalesOf(await readSnapshot(path, { parameterFile })), [1e-3, 1, 1], 1e-6);
    const used = save(folder, "parameters-usedvalues", text);
    expect(await readSnapshot(path)).toMatchObject({
      parameterFile: used,
      units: { length: 1e-3, source: "file" },
    });
    save(folder, "snapshot_003.units", "pos: Mpc h^-1\nvel: km s^-1\nmass: 1e10 Msol h^-1\n");
    await expect(readSnapshot(path)).rejects.toThrow(/lacks h/);
    expectClose(scalesOf(await readSnapshot(path, { h: 0.5 })), [2000, 2e10, 1], 1e-6);
    await expect(readSnapshot(path, { parameterFile: join(folder, "absent") })).rejects.toThrow(
      /no text file/,
    );
    await expect(readSnapshot(path, { parameterFile: save(folder, "other", "a 1\n") })).rejects.toThrow(
      /sets none of/,
    );
  });

  test("a MassTable that contradicts the masses is named", async () => {
    await readSnapshot(await hdf5({ Header: { ...CGS, MassTable: Float64Array.of(0, 9, 0, 0, 0, 0) } }));
    expectWarning(/the mass 9 in its MassTable, but 0.5/);
  });
});

describe("Tipsy", () => {
  // A box of 50 Mpc, in which G and the critical density are 1.
  const HUBBLE = Math.sqrt((8 * Math.PI) / 3);
  const velocity = (0.07 * 5e4) / HUBBLE;
  const UNITS = `dKpcUnit = 5e4\ndMsolUnit = ${(5e4 * velocity ** 2) / G}\n`;
  const COSMOLOGY = `achOutName = box\nbComove = 1\ndHubble0 = ${HUBBLE}\ndOmega0 = 0.3\ndLambda = 0.7\n`;

  function run(parameters, { name = "run.param", below = "" } = {}) {
    const folder = scratch();
    mkdirSync(join(folder, below), { recursive: true });
    save(folder, name, parameters);
    return save(join(folder, below), "box.000128", tipsyFile(ROWS, { time: 0.5 }));
  }

  test.each(["", "000128"])(
    "a cosmological file in the folder %j has the age that its .param gives",
    async (below) => {
      const snapshot = await readSnapshot(run(COSMOLOGY + UNITS, { below }));
      const [length, , speed] = scalesOf(snapshot);
      expectClose([snapshot.time, length, speed], [ageAt(0.5), 2.5e4, velocity / 2], 1e-6);
      expect(snapshot.parameterFile).toMatch(/run.param$/);
    },
  );

  test("ChaNGa's defaults are Einstein and de Sitter's universe", async () => {
    const { time } = await readSnapshot(run(COSMOLOGY.replace(/dOmega0[^]*/, "") + UNITS));
    expectClose(time, ((2 / 3) * 0.5 ** 1.5 * GYR_PER_KPC_PER_KMS) / 0.07, 1e-6);
  });

  test("without units it has no age, until the user gives them", async () => {
    const path = run(COSMOLOGY);
    expect((await readSnapshot(path)).time).toBeNaN();
    expectWarning(/does not state its unit/);
    expectClose((await readSnapshot(path, { units: { length: 5e4, velocity } })).time, ageAt(0.5), 1e-6);
  });

  test("pkdgrav3 gives its box in Mpc/h", async () => {
    const text = 'achOutName = "box"\nbComove = True\ndBoxSize = 35\nh = 0.7\ndOmega0 = 0.3\ndLambda = 0.7\n';
    const snapshot = await readSnapshot(run(text, { name: "cosmology.par" }));
    expectClose([snapshot.time, scalesOf(snapshot)[0]], [ageAt(0.5), 2.5e4], 1e-6);
  });

  test("a parameter file that may or may not belong to it is named", async () => {
    const stranger = run(COSMOLOGY.replace("box", "other") + UNITS);
    expect((await readSnapshot(stranger, { units: { length: 1, mass: 1e8 } })).cosmology).toBeUndefined();
    expectWarning(/does not name it.*parameterFile/);
    const path = run(COSMOLOGY + UNITS);
    const parameterFile = save(
      join(path, ".."),
      "second.param",
      "achOutName = box\ndKpcUnit = 2\ndMsolUnit = 1e9\n",
    );
    await readSnapshot(path);
    expectWarning(/both name/);
    expect((await readSnapshot(path, { parameterFile })).units.length).toBe(2);
  });
});

describe("NEMO", () => {
  const nemo = (history, more) =>
    save(scratch(), "run.nemo", nemoFile([{ time: 2, rows: ROWS, ...more }], { history }));

  test("its history gives gyrfalcON's G, and falcON's choice of units", async () => {
    const scaled = nemo(["gyrfalcON in=a out=b Grav=43009.1 eps=0.1"]);
    expectClose(scalesOf(await readSnapshot(scaled, { units: { length: 1, velocity: 1 } }))[1], 1e10, 1e-4);
    expectClose(scalesOf(await readSnapshot(scaled)), [1, 1e10, 1], 1e-4);
    expectWarning(/this run's G = 43009.1/);
    const made = "mkhalo out=a nbody=6 WD_units=t";
    expectClose((await readSnapshot(nemo([made]))).time, 2, 1e-12);
    await readSnapshot(nemo([made, "snapscale in=a out=b rscale=2"]));
    expectWarning(/does not state its unit/);
  });

  test("falcON's sinks and gas come first, and are no dark matter", async () => {
    const path = nemo([], { counts: { NSink: 1, NGas: 2 } });
    const read = async (types) => (await readSnapshot(path, { units: "file", types })).particles;
    expect([...(await read()).array("type")]).toEqual([5, 0, 0, 1, 1, 1]);
    expect([...(await read(["dark"])).array("x")]).toEqual(ROWS.slice(3).map(({ x }) => x));
  });
});

describe("text", () => {
  const BODY = ROWS.map(({ x, y, z, vx, vy, vz, mass }) => [x, y, z, vx, vy, vz, mass].join(" ")).join("\n");
  const read = (top, options) => readSnapshot(save(scratch(), "snap.txt", `${top}\n${BODY}\n`), options);

  test("particleMass is the mass, and a column that might be is named", async () => {
    const { particles } = await readSnapshot(fixture("particle-mass.txt"), {
      units: { length: 1, mass: 1, velocity: 1 },
    });
    expect([...particles.array("mass")]).toEqual([0.25, 0.25]);
    await read("x[kpc] y[kpc] z[kpc] vx[km/s] vy[km/s] vz[km/s] stellarMass");
    expectWarning(/if stellarMass is the particles' mass/);
  });

  test.each([
    "x_pc y_pc z_pc vx_km_s vy_km_s vz_km_s mass_Msun",
    "# units: pc, km/s, Msun\nx y z vx vy vz mass",
    "# positions in pc, velocities in km/s, masses in Msun\nx y z vx vy vz m",
    "# x y z vx vy vz m\n# pc pc pc km/s km/s km/s Msun",
  ])("the units in %j are used", async (top) => {
    expectClose(scalesOf(await read(top)), [1e-3, 1, 1], 1e-12);
  });

  test("naming the columns keeps the header's units", async () => {
    const columns = ["x", "y", "z", "vx", "vy", "vz", "mass"];
    expectClose(
      scalesOf(await read("a[pc] b[pc] c[pc] d[km/s] e[km/s] f[km/s] g[Msun]", { columns })),
      [1e-3, 1, 1],
      1e-12,
    );
  });

  test.each([
    "# x in kpc\nx[pc] y[pc] z[pc] vx[km/s] vy[km/s] vz[km/s] m[Msun]",
    "# units: kpc, km/s, Msun\nx[pc] y[pc] z[pc] vx[km/s] vy[km/s] vz[km/s] m[Msun]",
    "# Everything is measured in pc\nx y z vx vy vz m",
  ])("a unit that is passed over in %j is named", async (top) => {
    await read(top);
    expect(takeWarnings().join()).toMatch(/mentions "k?pc" in a comment/);
  });

  test("a FITS table is read with its units", async () => {
    const units = { x: "pc", y: "pc", z: "pc", vx: "km s-1", vy: "km s-1", vz: "km s-1", mass: "solMass" };
    const header = (cards) =>
      Buffer.from(
        [...cards.map(([key, value]) => `${key.padEnd(8)}= ${String(value).padStart(20)}`), "END"]
          .map((card) => card.padEnd(80))
          .join("")
          .padEnd(2880),
      );
    const columns = Object.entries(units).flatMap(([name, unit], i) => [
      [`TTYPE${i + 1}`, `'${name}'`],
      [`TFORM${i + 1}`, "'D'"],
      [`TUNIT${i + 1}`, `'${unit}'`],
    ]);
    const sizes = { BITPIX: 8, NAXIS: 2, NAXIS1: 56, NAXIS2: ROWS.length, PCOUNT: 0, GCOUNT: 1, TFIELDS: 7 };
    const parts = [
      header(Object.entries({ SIMPLE: "T", BITPIX: 8, NAXIS: 0 })),
      header([["XTENSION", "'BINTABLE'"], ...Object.entries(sizes), ...columns]),
      pack(
        "f8",
        ROWS.flatMap((row) => Object.keys(units).map((name) => row[name])),
        false,
      ),
    ];
    const snapshot = await readSnapshot(save(scratch(), "snap.fits", Buffer.concat(parts, 3 * 2880)));
    expectClose(scalesOf(snapshot), [1e-3, 1, 1], 1e-12);
  });

  test("a unit that is not understood is not dropped in silence", async () => {
    await read("# units: kpc/h, km/s, Msun\nx y z vx vy vz mass");
    expect(takeWarnings().join()).toMatch(/"kpc\/h", which tidelab does not understand/);
    await read("# time = 3\n# units: pc, km/s, Msun\nx y z vx vy vz mass");
    expectWarning(/no unit for its time/);
  });
});

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { from } from "arquero";
import fc from "fast-check";
import { expect, test } from "vitest";
import { placeFinder, sortIds } from "../../../dist/files/snapshots/ids.js";
import { compactStars, hernquist, readSnapshot, Satellite, writeSnapshot } from "../../../dist/index.js";
import { scratch } from "../../support/tools.js";
import { save, someParticles } from "./snapshot-files.js";

const ENDINGS = ["hdf5", "gadget1", "gadget2", "arrow", "csv"];
const model = hernquist({ mass: 4.5e7, scaleRadius: 0.9, truncationRadius: 17 });
const satellite = new Satellite({ model, particles: 200, position: [30, -5, 100] });

test.each(ENDINGS)("%s gives back a table's types, unequal masses, long IDs and time", async (ending) => {
  const rows = someParticles([0, 4, 0, 0, 3]).map((row, i) => ({
    ...row,
    id: 2n ** 60n + BigInt(i),
    mass: 1e10 * (row.type === 1 ? 0.5 : i / 8),
  }));
  const { path, boxSize } = await writeSnapshot(join(scratch(), "new", `snap.${ending}`), from(rows), {
    time: 1.25,
    code: ending === "hdf5" ? "swift" : undefined,
  });
  const { time, particles } = await readSnapshot(path);
  expect(time).toBeCloseTo(1.25, 14);
  expect(particles.objects()).toEqual(
    rows.map((row) => ({ ...row, x: row.x + boxSize / 2, y: row.y + boxSize / 2, z: row.z + boxSize / 2 })),
  );
});

test.each(ENDINGS)(
  "%s takes a component's masses as stars, with their own places and IDs",
  async (ending) => {
    const stars = satellite.component(compactStars);
    const { path } = await writeSnapshot(join(scratch(), `stars.${ending}`), satellite, { masses: stars });
    const { particles } = await readSnapshot(path, { types: ["stars"] });
    for (const [i, { id, z }] of satellite.snapshot(0).objects().entries()) {
      expect(particles.get("id", i)).toBe(id);
      expect(particles.get("z", i)).toBeCloseTo(z, 4);
      expect(particles.get("mass", i)).toBeCloseTo((stars.weights[i] * 4.5e7) / 200, 1);
    }
  },
);

test("dark matter, the total and initial conditions are not written as stars", async () => {
  const stars = satellite.component(compactStars);
  for (const options of [
    { masses: stars.complement() },
    { masses: satellite.total },
    { masses: stars, code: "swift" },
  ]) {
    const { path } = await writeSnapshot(join(scratch(), "snap.hdf5"), satellite, options);
    expect((await readSnapshot(path)).particles.get("type", 0)).toBe(1);
  }
});

test("HDF5 has what SWIFT, Gadget-4 and Arepo ask of initial conditions", async () => {
  const stars = satellite.component(compactStars);
  const { path, boxSize } = await writeSnapshot(join(scratch(), "ics.hdf5"), satellite, {
    weights: { stars },
    code: "swift",
  });
  const file = new (await import("h5wasm/node")).File(path, "r");
  const attributes = (group) =>
    Object.fromEntries(
      Object.entries(file.get(group).attrs).map(([name, { json_value }]) => [name, json_value]),
    );
  const [counts, zeros] = [
    [0, 200, 0, 0, 0, 0],
    [0, 0, 0, 0, 0, 0],
  ];
  expect(attributes("Header")).toMatchObject({
    NumPart_ThisFile: counts,
    NumPart_Total: counts,
    NumPart_Total_HighWord: zeros,
    Flag_Entropy_ICs: zeros,
    MassTable: zeros,
    BoxSize: boxSize,
    NumFilesPerSnapshot: 1,
    Time: 0,
    Redshift: 0,
    Dimension: 3,
    Omega0: 0,
    OmegaLambda: 0,
    HubbleParam: 1,
    Flag_Sfr: 0,
    Flag_Cooling: 0,
    Flag_StellarAge: 0,
    Flag_Metals: 0,
    Flag_Feedback: 0,
    Flag_DoublePrecision: 1,
  });
  expect(attributes("Units")["Unit time in cgs (U_t)"] / 3.085677581491e16).toBeCloseTo(1, 12);
  expect(file.get("PartType1/Coordinates").value.every((value) => value >= 0 && value < boxSize)).toBe(true);
  expect(Math.min(...file.get("PartType1/ParticleIDs").value)).toBe(1);
  expect(file.get("PartType1/starsWeight").value).toEqual(stars.weights);
  file.close();
});

test("a filtered table is written as it is seen", async () => {
  const rows = someParticles([2, 5]);
  const { path } = await writeSnapshot(
    join(scratch(), "some.csv"),
    from(rows).filter("d.type === 1").orderby("vx"),
  );
  expect((await readSnapshot(path)).particles.objects()).toEqual(rows.slice(2).reverse());
});

test("nothing is lost or overwritten", async () => {
  const folder = scratch(),
    stars = satellite.component(compactStars);
  const path = save(folder, "mine.hdf5", "precious");
  const refused = (name, source, options) =>
    expect(writeSnapshot(join(folder, name), source, options)).rejects;
  await refused("mine.hdf5", satellite).toThrow(/exists.*overwrite: true/);
  await refused("a.hdf5", satellite, { boxSize: 100 }).toThrow(/would lose particles/);
  await refused("a.gadget1", satellite, { weights: { stars } }).toThrow(/no place for weights/);
  await refused("a.csv", satellite, { weights: { "=cmd()": stars } }).toThrow(/names of letters and digits/);
  await refused("a.csv", new Satellite({ model, particles: 200 }), { masses: stars }).toThrow(
    /another satellite/,
  );
  await refused("a.hdf5", from(someParticles([1, 1]))).toThrow(/type 0, gas/);
  await refused("a.hdf5", from(someParticles([0, 2])).select("x", "y", "z")).toThrow(/no column "vx"/);
  await refused("a.hdf5", satellite, { code: "arepo", boxSize: 0 }).toThrow(/needs a box/);
  await refused("a.fits", satellite).toThrow(/does not tell a format/);
  await refused("mine.hdf5/a.csv", satellite).toThrow(/Could not write/);
  expect([readdirSync(folder), readFileSync(path, "utf8")]).toEqual([["mine.hdf5"], "precious"]);
  await writeSnapshot(path, satellite, { code: "swift", overwrite: true });
  expect((await readSnapshot(path)).particles.numRows()).toBe(200);
});

test("IDs are found at their places, however they are spread", () => {
  const kinds = [
    [Uint32Array, fc.nat(40)],
    [Uint32Array, fc.integer({ min: 0, max: 2 ** 32 - 1 })],
    [Float64Array, fc.oneof(fc.nat(40), fc.maxSafeNat())],
    [BigUint64Array, fc.oneof(fc.bigInt(0n, 2n ** 64n - 1n), fc.bigInt(2n ** 63n, 2n ** 63n + 40n))],
  ];
  for (const [Type, id] of kinds) {
    const isFound = (known, others) => {
      const sorted = sortIds(Type.from(known), "", "");
      expect(sorted).toEqual(Type.from(known).sort());
      const asked = Type.from([...known, ...others]);
      expect([...placeFinder(sorted)(asked)]).toEqual(Array.from(asked, (value) => sorted.indexOf(value)));
    };
    fc.assert(fc.property(fc.uniqueArray(id, { minLength: 1, maxLength: 30 }), fc.array(id), isFound), {
      seed: 1,
      numRuns: 100,
    });
  }
});

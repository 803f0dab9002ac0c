import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { table } from "arquero";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { scratch } from "../../support/tools.js";
import { takeWarnings } from "../../support/warnings.js";
import { contentsOf, read } from "./table-files.js";

const FORMATS = ["csv", "ecsv", "arrow"];

async function saved(data, format, options) {
  const path = join(scratch(), `table.${format}`);
  await t.writeTable(data, path, options);
  return path;
}
const roundTrip = async (...given) => t.readTable(await saved(...given));

test.for(FORMATS)("any numbers and text come back from %s", async (format) => {
  const letter = fc.constantFrom(..."ab=+-@#%!'\",;|\\ \né☉");
  const text = fc.string({ unit: letter, maxLength: 6 }).map((each) => each.trim() || null);
  const rows = fc.array(fc.tuple(text, fc.double(), fc.double({ noNaN: true })), { maxLength: 4 });
  const property = async (drawn) => {
    const all = [...drawn, ["first", 1.5, 1], ["last", 2.5, 2]];
    const columns = Object.fromEntries(
      ["label", "v", "w"].map((name, i) => [name, all.map((row) => row[i])]),
    );
    expect(contentsOf(await roundTrip(table(columns), format))).toEqual(columns);
  };
  await fc.assert(fc.asyncProperty(rows, property), { seed: 1, numRuns: 40 });
});

test.for(FORMATS)("%s keeps a file's units and identifiers, and a filter and an order", async (format) => {
  const stars = await read("source_id,R [pc],v\n,,km s^-1\n2609060660860398209,1,5\n7,2,6\n8,3,7\n");
  const back = await roundTrip(
    stars.filter((d) => d.v < 7).orderby((d) => -d.v),
    format,
  );
  expect(Object.values(contentsOf(back))).toEqual([
    ["7", "2609060660860398209"],
    [2, 1],
    [6, 5],
  ]);
  expect(Object.values(t.columnUnits(back))).toEqual(["pc", "km s^-1"]);
});

test("measurements have their units with no options, and a user's own columns get none", async () => {
  const model = t.plummer({ mass: 1e8, scaleRadius: 1 });
  const satellite = new t.Satellite({ model, particles: 200 });
  const unitsOf = async (data) => t.columnUnits(await roundTrip(data, "ecsv"));
  expect(await unitsOf(satellite.total.densityProfile({ time: 0 }))).toEqual({
    radius: "kpc",
    density: "Msun/kpc3",
    densityError: "Msun/kpc3",
    enclosedMass: "Msun",
    enclosedMassError: "Msun",
  });
  expect(await unitsOf(satellite.total.massHistory({ radius: 1 }))).toEqual({
    time: "Gyr",
    mass: "Msun",
    massError: "Msun",
  });
  expect(await unitsOf(satellite.snapshot(0))).toMatchObject({ x: "kpc", vz: "km/s", mass: "Msun" });
  expect(await unitsOf(table({ radius: [100] }))).toEqual({});

  const profile = satellite.total.projectedProfile({ time: 0 }).select("radius", "dispersion");
  const rescaled = profile.derive({ radius: (d) => 1000 * d.radius });
  expect(await unitsOf(rescaled)).toEqual({ dispersion: "km/s" });
  expect(takeWarnings()).toEqual([expect.stringMatching(/no units for \["radius"\].*units: /)]);
  const path = await saved(rescaled, "csv", { units: { radius: "pc" } });
  expect(readFileSync(path, "utf8")).toMatch(/^radius \[pc\],dispersion \[km\/s\]\n/);
});

test("a unit that a comment gave to no column is not dropped in silence", async () => {
  await saved(await read("# Radii are in arcmin\nR,v [km/s]\n1,2\n"), "ecsv");
  expect(takeWarnings()).toEqual([expect.stringMatching(/\["R"\].*Radii are in arcmin/)]);
});

test("a formula stays text in a spreadsheet, and a negative number stays a number", async () => {
  const columns = { "=A1": ["=1+1", "+1+1", "-1+1", "@SUM(A1)", "'=1"], v: [-1, 2, 3, 4, 5] };
  const path = await saved(table(columns), "csv");
  expect(readFileSync(path, "utf8")).toBe(
    `'=A1,v\n"'=1+1",-1\n"'+1+1",2\n"'-1+1",3\n"'@SUM(A1)",4\n"''=1",5\n`,
  );
  expect(contentsOf(await t.readTable(path))).toEqual(columns);
});

test("a file is replaced only on request, and a bad call writes nothing", async () => {
  const path = await saved(table({ a: [1] }), "csv");
  await expect(t.writeTable(table({ a: [2] }), path)).rejects.toThrow(/exists.*overwrite: true/);
  expect(readFileSync(path, "utf8")).toBe("a\n1\n");
  await t.writeTable(table({ a: [2] }), path, { overwrite: true });
  expect(readFileSync(path, "utf8")).toBe("a\n2\n");

  const other = join(scratch(), "table.fits");
  await expect(t.writeTable(table({ a: [1] }), other)).rejects.toThrow(/does not tell a format/);
  await expect(t.writeTable([1], other)).rejects.toThrow(/must be a table/);
  await expect(t.writeTable(table({ a: [1] }), other, { format: "csv", units: { b: "pc" } })).rejects.toThrow(
    /"b", which is no column/,
  );
  expect(existsSync(other)).toBe(false);
});

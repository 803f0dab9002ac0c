// Marks for no value, files that are cut short, rows that are no data, and pandas's own formats.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { table } from "arquero";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { decimalAt } from "../../../dist/files/tables/delimited/decimal.js";
import { ROOT, scratch } from "../../support/tools.js";
import { takeWarnings } from "../../support/warnings.js";
import { contentsOf, read } from "./table-files.js";
import { IPAC, READ_ME, votable } from "./table-samples.js";

const contents = async (...given) => contentsOf(await read(...given));
const byReadMe = (rows, ReadMe = READ_ME) => contents(rows, undefined, { name: "table1.dat", ReadMe });
const ROWS = "A  1.50  2.5\nB  ----  3.5\nC  2.50  4.5\n";

test("Windows-1252 has its dashes and quotes under any of its names", async () => {
  const bytes = Buffer.from("name,v\n\x93a\x94,\x961.5\n", "latin1");
  for (const encoding of [undefined, "windows-1252", "latin1"])
    expect(await contents(bytes, { encoding })).toEqual({ name: ["“a”"], v: [-1.5] });
});

test("any run of dashes is no value, and several files may share a description", async () => {
  const shared = READ_ME.replace(
    "table[0].dat, table?.dat",
    "table1.dat\nByte-by-byte Description of file: b.dat",
  );
  for (const readMe of [READ_ME, shared])
    expect((await byReadMe(ROWS, readMe)).Bmag).toEqual([1.5, NaN, 2.5]);
});

const COUNTS = "<TABLEDATA><TR><TD>-9</TD><TD>4</TD></TR><TR><TD>3</TD><TD>-9</TD></TR></TABLEDATA>";
const fields = `<FIELD name="a" datatype="int"><VALUES ID="none" null="-9"/></FIELD>
<FIELD name="b" datatype="int"><VALUES ref="none"/></FIELD>`;

test("a VOTable may refer to another field's null value, and to another table's fields", async () => {
  const xml = votable(COUNTS, { fields, after: `<TABLE ref="first"><DATA>${COUNTS}</DATA></TABLE>` });
  for (const number of [1, 2])
    expect(await contents(xml.replace("<TABLE>", '<TABLE ID="first">'), { table: number })).toEqual({
      a: [NaN, 3],
      b: [4, NaN],
    });
});

test("a table that is cut short is refused, or draws a warning", async () => {
  const whole = votable(COUNTS, { fields });
  await read(whole.replace("<TABLE>", '<TABLE nrows="3">'));
  expect(takeWarnings()).toEqual([expect.stringMatching(/has 2 rows, but its header says 3/)]);
  await expect(read(whole.slice(0, 25))).rejects.toThrow(/cut short/);

  const described = READ_ME.slice(READ_ME.lastIndexOf("Byte-by"), READ_ME.indexOf("(End)"));
  for (const [text, from] of [
    [IPAC, IPAC.indexOf("   deg")],
    [IPAC, IPAC.indexOf(" null   15.2") + 2],
    [described + ROWS, described.length + ROWS.indexOf("C") + 1],
  ])
    for (let end = from; end < text.indexOf("\n", from); end++) {
      const refusal = await read(text.slice(0, end)).then(
        () => "",
        ({ message }) => message,
      );
      expect(refusal + takeWarnings().join(), text.slice(0, end)).toMatch(/download (it|the file) again/i);
    }
  await read(described);
  expect(takeWarnings()).toEqual([expect.stringMatching(/no rows below its description/)]);
  expect((await contents(described + ROWS.trimEnd())).RV).toEqual([2.5, 3.5, 4.5]);
});

test.for(["Total,30", "TOTAL:,30", "Sum,30,"])("the last row %j is left out, with a warning", async (row) => {
  for (const [first, second] of ["ab", "12"])
    expect((await contents(`ring,N\n${first},10\n${second},20\n${row}\n`)).N).toEqual([10, 20]);
  expect(takeWarnings()).toEqual(new Array(2).fill(expect.stringMatching(/line 4.*sum up the others/)));
});

test("a total that is one of several, or that writeTable saved, is data", async () => {
  expect((await contents("part,m\nstars,1\ntotal,3\nstars,2\ntotal,4\n")).m).toEqual([1, 3, 2, 4]);
  const path = join(scratch(), "parts.csv");
  await t.writeTable(table({ part: ["stars", "dark", "total"], m: [1, 2, 3] }), path);
  expect((await t.readTable(path)).numRows()).toBe(3);
});

test("a CSV from writeTable has its names back, and another's keeps them as written", async () => {
  const path = join(scratch(), "sizes.csv"),
    columns = { initialSize: [1, 2], n: [3, 4] };
  await t.writeTable(table(columns), path, { units: { initialSize: "kpc" } });
  const back = await t.readTable(path);
  expect([contentsOf(back), t.columnUnits(back)]).toEqual([columns, { initialSize: "kpc" }]);
  expect(contentsOf(back.rename({ "initialSize [kpc]": "initialSize" }))).toEqual(columns);
  expect([...back.array("initialSize [kpc]")]).toEqual([1, 2]);
  for (const ending of ["\n", "\r\n"])
    expect(await contents(`R [pc],n${ending}1,3${ending}`)).toEqual({ "R [pc]": [1], n: [3] });
});

test("the numbers that pandas gives columns without names are no row", async () => {
  expect(await contents(",0,1\n0,1.5,2\n1,2.5,3\n")).toEqual({ column1: [0, 1], 0: [1.5, 2.5], 1: [2, 3] });
});

test("a Markdown fence is no row", async () => {
  expect(await contents("```csv\na,b\n1,2\n3,4\n```\n")).toEqual({ a: [1, 3], b: [2, 4] });
});

test("a cell far down a long column decides as much as one at its top", async () => {
  const long = (last) => `a,b\n${"1,2.5\n".repeat(300)}${last}\n`;
  expect((await contents(long("2609060660860398209,2"))).a.slice(-2)).toEqual(["1", "2609060660860398209"]);
  expect((await contents(long('"3",1D2'))).b.at(-1)).toBe(100);
  await expect(read(long("1,0x10"))).rejects.toThrow(/line 302, column 2.*not a number/);
  await expect(read(long('1,"2,5"'))).rejects.toThrow(/decimal comma.*point/);
  await expect(read(long("1"))).rejects.toThrow(/line 302.*has 1 cell/);
});

test("the quick way to read a number gives the bits that JavaScript gives", () => {
  const quick = (text) => decimalAt(Buffer.from(text), 0, text.length);
  const digits = fc.bigInt(10n ** 12n, 10n ** 18n - 1n).map(String);
  const property = (written, length, point) => {
    const text = `-${written.slice(0, point)}.${written.slice(point, length)}`;
    expect(quick(text), text).toBe(Number(text));
  };
  fc.assert(fc.property(digits, fc.integer({ min: 14, max: 18 }), fc.nat(13), property), {
    seed: 1,
    numRuns: 2000,
  });
  expect(["", "-", ".", "1.2.3", "1 2", "9007199254740993"].map(quick)).toEqual(new Array(6).fill(NaN));
});

// pyarrow 27 wrote these: 40 rows, with x = row / 2 in pc, and a gap in the columns name and rv.
test.for(["lz4.feather", "zstd.feather", "snappy.parquet"])("%s is a table and a snapshot", async (name) => {
  const path = join(ROOT, "test/fixtures/tables", name);
  const stars = await t.readTable(path);
  expect([stars.numRows(), t.columnUnits(stars)]).toEqual([40, { x: "pc", y: "pc", z: "pc" }]);
  expect(stars.object(39)).toMatchObject({ id: String(2n ** 60n + 39n), x: 19.5, name: null, rv: NaN });
  const { particles } = await t.readSnapshot(path, { units: { length: 0.001, mass: 1, velocity: 1 } });
  expect(particles.get("x", 39)).toBeCloseTo(0.0195, 8);
  await expect(read(readFileSync(path).subarray(0, -20))).rejects.toThrow(/cut short or damaged/);
});

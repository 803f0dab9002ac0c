import { truncateSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { columnUnits, readTable } from "../../../dist/index.js";
import { values } from "../../support/physics.js";
import { dataFile, scratch } from "../../support/tools.js";
import { takeWarnings } from "../../support/warnings.js";
import { read } from "./table-files.js";

const CLEAN = "R,sigma,error\n0.125,9.5,1.25\n0.5,1250.5,0.75\n1.5,-8,2\n";
const ROWS = [
  [0.125, 9.5, 1.25],
  [0.5, 1250.5, 0.75],
  [1.5, -8, 2],
];
const utf16 = (text) => Buffer.from(text, "utf16le");
const spaced = CLEAN.replaceAll(",", "  ");

test.for(
  Object.entries({
    "a byte-order mark": `\ufeff${CLEAN}`,
    "UTF-16": utf16(`\ufeff${CLEAN.replaceAll(",", "\t")}`),
    "big-endian UTF-16 without a mark": utf16(CLEAN).swap16(),
    "Windows line ends": CLEAN.replaceAll("\n", "\r\n"),
    "old Mac line ends": CLEAN.replaceAll("\n", "\r"),
    "semicolons and decimal commas": CLEAN.replaceAll(",", ";").replaceAll(".", ","),
    "spaces and decimal commas": spaced.replaceAll(".", ","),
    "a title": `Sculptor, from Table 2\n\n${CLEAN}`,
    "a spreadsheet's title and blank rows": `Sculptor,,\n,,\n${CLEAN.replaceAll("\n", "\n,,\n")}`,
    "a title of three words over spaces": `The Sculptor dwarf\n\n${spaced}`,
    "names in a comment": `# made in 2020\n# ${spaced}`,
    "a row of units": CLEAN.replace("\n", "\nkpc,km/s,km/s\n"),
    quotes: CLEAN.replace(/[^,\n]+/g, '"$&"').replace("1250", "1,250"),
    "trailing delimiters": CLEAN.replaceAll("\n", ",\n"),
    "Excel's hint": `sep=;\n${CLEAN.replaceAll(",", ";")}`,
    "Fortran exponents and a typeset minus": CLEAN.replace("1250.5", "1.2505D+03")
      .replace("9.5", "0.95+001")
      .replace("-", "−"),
    gzip: gzipSync(CLEAN),
  }),
)("%s gives the same table", async ([, contents]) => {
  const table = await read(contents);
  expect(table.columnNames()).toEqual(["R", "sigma", "error"]);
  expect(table.objects().map(Object.values)).toEqual(ROWS);
});

test("any numbers come back exactly, with any delimiter, with or without names", async () => {
  const number = fc.double({ noNaN: true, min: -1e15, max: 1e15 }).map((x) => x + 0);
  const rows = fc.array(fc.tuple(number, number, number), { minLength: 1, maxLength: 6 });
  const property = async (numbers, delimiter, isNamed) => {
    const lines = [...(isNamed ? [["a", "b", "c"]] : []), ...numbers].map((row) => row.join(delimiter));
    expect((await read(lines.join("\n"))).objects().map(Object.values)).toEqual(numbers);
  };
  await fc.assert(
    fc.asyncProperty(rows, fc.constantFrom(",", ", ", ";", "\t", " ", "|"), fc.boolean(), property),
    { seed: 1 },
  );
});

test("identifiers, missing values, angles and units are kept", async () => {
  const table = await read(
    'source,ra,dec,UT,v [km/s],note\n2609060660860398209,01:00:09.6,-00:30:00,03:10:00,-99.0,"a, ""b""\nc"\n' +
      "7,12h30m00s,+10d06m00s,04:00:00,,\n8,,--,05:00:00,1.5,x\n",
    { missing: [-99] },
  );
  expect(table.objects().map(Object.values)).toEqual([
    ["2609060660860398209", expect.closeTo(15.04, 12), -0.5, "03:10:00", NaN, 'a, "b"\nc'],
    ["7", 187.5, 10.1, "04:00:00", NaN, null],
    ["8", NaN, NaN, "05:00:00", 1.5, "x"],
  ]);
  expect(columnUnits(table.filter((d) => d.dec > 0))).toEqual({ ra: "deg", dec: "deg", "v [km/s]": "km/s" });
});

test("a machine-readable table's notes are passed over, and its position is joined", async () => {
  const rule = "-".repeat(60);
  const fields = [
    "1- 2 I2 h RAh Hour",
    "4- 5 I2 min RAm Minute",
    "7 A1 --- DE- Sign",
    "8- 9 I2 deg DEd Degree",
    "11-12 I2 arcmin DEm Minute",
    "14-17 F4.1 km/s V ?=-9.9 Speed (1)",
  ];
  const head = [
    "Byte-by-byte Description of file: t.txt",
    rule,
    " Bytes Format Units Label Explanations",
    rule,
    ...fields,
    rule,
    "Note (1): 2 of them.",
    rule,
  ].join("\n");
  const table = await read(`${head}\n01 30 -00 30 -9.9\n02 00 +10 06 12.5\n`);
  expect(["RAdeg", "DEdeg", "V"].map((name) => values(table, name))).toEqual([
    [22.5, 30],
    [-0.5, 10.1],
    [NaN, 12.5],
  ]);
  await expect(read(`${head}\n 01 30 -00 30 -9.9\n`)).rejects.toThrow(/line 14, column 1.*bytes 1 to 2/);
});

test.for([
  [CLEAN.replace("1250.5", "high"), /table.txt, line 3, column 2 \("sigma"\): "high" is not a number/],
  ["0.1 x 1\n0.2 2 1\n0.3 3 1\n", /line 1, column 2: "x" is not a number/],
  [CLEAN.replace(",0.75", ""), /line 3, column 3 \("error"\): the row has 2 cells/],
  [CLEAN.replace(",1.25", ""), /line 2, column 3/],
  [CLEAN.replace("-8,2", "-8,2,5"), /line 4, column 4: the row has 4 cells/],
  ["0.1 2\n0.2 2 1\n0.3 3 1\n", /line 1, column 3/],
  ["a\tb\n1,234\t5\n2,500\t6\n", /line 2, column 1.*decimal comma or a mark for thousands/],
  ["a;b\n1,5;2.5\n2,5;3,5\n", /Write all numbers one way/],
  ['a,b\n1,"x\n2,y\n', /line 2, column 2: a quote opens/],
  ["ra,dec\n01:00:00,10:00:00\n01:61:00,10:00:00\n", /line 3, column 1.*sexagesimal/],
  ["# %ECSV 1.0\n# ---\n# datatype:\n# - {name: a, datatype: float64}\na\nx\n", /line 6, column 1/],
  [CLEAN.replace("0.125", "#DIV/0!"), /line 2, column 1.*"#DIV\/0!" is not a number/],
  ["# only this\n", /holds no table/],
  ["<!DOCTYPE html><html>", /web page/],
  ["SIMPLE  =  T", /FITS/],
])("%j is refused with its place", async ([contents, message]) => {
  await expect(read(contents)).rejects.toThrow(message);
});

test("options settle what the file leaves open, and a doubtful header draws a warning", async () => {
  expect(values(await read("a\tb\n1,234\t5\n", { decimal: "," }), "a")).toEqual([1.234]);
  expect(values(await read("a,b\n1,2\n2,3\n3x,4\n", { text: ["a"] }), "a")).toEqual(["1", "2", "3x"]);
  expect((await read("3\n1 2\n3 4\n", { skipLines: 1 })).numRows()).toBe(2);
  expect((await read("2019,2020\n1,2\n", { header: true })).columnNames()).toEqual(["2019", "2020"]);
  expect((await read("radius in arcmin sigma\n1 2 3\n4 5 6\n")).numRows()).toBe(2);
  expect(takeWarnings()).toEqual([expect.stringMatching(/line 1.*taken for a title/)]);
});

test("a code page is read as Western, with a warning where that looks wrong", async () => {
  const [western, cyrillic] = ["Bo\xf6tes", "\xcb\xe5\xe2"].map((name) =>
    Buffer.from(`name,r\n${name},1\n`, "latin1"),
  );
  expect((await read(western)).get("name")).toBe("Boötes");
  expect((await read(cyrillic, { encoding: "windows-1251" })).get("name")).toBe("Лев");
  await read(cyrillic);
  expect(takeWarnings()).toEqual([expect.stringMatching(/Name its encoding/)]);
});

test("a file past the limit is refused unread, and a missing one plainly", async () => {
  const path = join(scratch(), "huge.csv");
  await expect(readTable(path)).rejects.toThrow(/no such file/);
  writeFileSync(path, "");
  truncateSync(path, 2 ** 27 + 1);
  await expect(readTable(path)).rejects.toThrow(/limit of 128 MiB/);
});

test("a URL is read, and a server's refusal or too large an answer is reported", async () => {
  const server = createServer(({ url }, response) => {
    if (url === "/huge") response.writeHead(200, { "content-length": 2 ** 30 }).write("1");
    else response.writeHead(url === "/table" ? 200 : 404).end(CLEAN);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  const base = `http://127.0.0.1:${server.address().port}`;
  expect((await readTable(new URL(`${base}/table`))).objects().map(Object.values)).toEqual(ROWS);
  await expect(readTable(`${base}/other`)).rejects.toThrow(/answers 404/);
  await expect(readTable(`${base}/huge`)).rejects.toThrow(/limit of 128 MiB/);
});

describe("published files", () => {
  const open = (context, path) => readTable(dataFile(context, path));

  test.for([
    ["profiles/sculptor_surfden.txt", 250, 3],
    ["profiles/fornax_surfden.txt", 1867, 3],
    ["stars/walker2009_spectra.ecsv", 8855, 10],
  ])("%s has its rows", async ([path, ...shape], context) => {
    const table = await open(context, path);
    expect([table.numRows(), table.numCols()]).toEqual(shape);
  });

  test.for([
    ["sculptor", 84, 8.747],
    ["fornax", 99, 12.074],
  ])("the dispersions of %s", async ([name, count, mean], context) => {
    const rows = (await open(context, `profiles/${name}_sigp.txt`)).objects();
    const total = (term) => rows.reduce((left, row) => left + term(row) / row.column3 ** 2, 0);
    expect([rows.length, total((row) => row.column2) / total(() => 1)]).toEqual([
      count,
      expect.closeTo(mean, 3),
    ]);
  });

  test("Walker's stars", async (context) => {
    const table = await open(context, "stars/walker2009_stars.ecsv");
    expect([table.numRows(), table.get("e_<HV>", 2), columnUnits(table)["<HV>"]]).toEqual([
      7103,
      NaN,
      "km / s",
    ]);
    expect(table.object(0)).toMatchObject({
      RAJ2000: expect.closeTo(100.57475, 9),
      DEJ2000: expect.closeTo(-50.899556, 6),
    });
    for (const [galaxy, count, mean, deviation] of [
      ["Scl", 1355, 111.082, 9.417],
      ["For", 2409, 55.005, 10.919],
    ]) {
      const speeds = table
        .objects()
        .flatMap((row) => (row.Target.startsWith(galaxy) && row.Mmb >= 0.9 ? [row["<HV>"]] : []));
      const average = speeds.reduce((a, b) => a + b) / count;
      const scatter = Math.sqrt(speeds.reduce((a, b) => a + (b - average) ** 2, 0) / (count - 1));
      expect([speeds.length, average, scatter]).toEqual([
        count,
        expect.closeTo(mean, 3),
        expect.closeTo(deviation, 3),
      ]);
    }
  });

  test("the four catalogues", async (context) => {
    const names = [
      "lvdb_dwarf_mw.csv",
      "bruce2023_aquarius2_mrt.txt",
      "ackermann_dwarfs.dat",
      "vizier_harris1997.tsv",
    ];
    const tables = await Promise.all(names.map((name) => open(context, `tables/${name}`)));
    expect(tables.map((table) => [table.numRows(), table.numCols()])).toEqual([
      [68, 120],
      [12, 16],
      [20, 12],
      [50, 11],
    ]);
    const [dwarfs, aquarius, factors, clusters] = tables.map((table) => table.objects());
    expect(dwarfs.find(({ key }) => key === "sculptor_1")).toMatchObject({
      ra: 15.0183,
      dec: -33.7186,
      distance: 83.95,
      pmra: 0.1,
      pmdec: -0.158,
      vlos_systemic: 111.4,
    });
    expect(aquarius[0]).toMatchObject({ Gaia: "2609060660860398208", Vhelio: 56.6, EWCaT1: NaN });
    expect(aquarius.filter(({ Mem }) => Mem === "M")).toHaveLength(8);
    expect(factors.filter(({ J }) => Number.isNaN(J)).map(({ Name }) => Name)).toEqual(["LeoT", "Segue2"]);
    expect(columnUnits(tables[2])).toMatchObject({ GLON: "deg", Distance: "kpc", ealphaB: "log10[deg]" });
    expect(clusters[0]).toMatchObject({ ID: "NGC 104", Rsun: 4.3 });
    for (const row of clusters)
      expect(Math.hypot(row.RAJ2000 - row._RAJ2000, row.DEJ2000 - row._DEJ2000)).toBeLessThan(1e-5);
  });
});

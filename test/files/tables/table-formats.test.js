import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { columnFacts } from "../../../dist/base/column-facts.js";
import { columnUnits } from "../../../dist/index.js";
import { takeWarnings } from "../../support/warnings.js";
import { contentsOf, read } from "./table-files.js";
import * as files from "./table-samples.js";

const { fits, FITS_COLUMNS, FITS_ROWS, fitsTable, packed, votable } = files;

describe("FITS", () => {
  const stars = (more) => fitsTable(FITS_COLUMNS, FITS_ROWS, more);

  test("scaling, nulls, text, unsigned identifiers, vectors and truth, also gzipped", async () => {
    const table = await read(gzipSync(fits(stars())));
    expect(contentsOf(table)).toEqual({
      name: ["a", "bb"],
      rv: [110.5, NaN],
      source_id: ["9223372036854775809", "7"],
      pm_1: [0.5, NaN],
      pm_2: [-1.25, 2],
      member: ["True", null],
    });
    expect(columnUnits(table)).toEqual({ rv: "km/s", pm_1: "mas/yr", pm_2: "mas/yr" });
    expect(columnFacts(table, "rv").ucd).toBe("spect.dopplerVeloc");
  });

  test("of several tables the first is read with a warning, and any other by its name or number", async () => {
    const image = files.hdu(
      { XTENSION: "IMAGE", BITPIX: -32, NAXIS: 2, NAXIS1: 30, NAXIS2: 30 },
      Buffer.alloc(3600),
    );
    const rings = fitsTable([{ TYPE: "R", FORM: "D" }], [packed(["Float64", 3])], {
      EXTNAME: "RINGS",
      COMMENT: "R in pc",
    });
    const file = fits(image, stars(), rings);
    expect((await read(file)).numRows()).toBe(2);
    expect(takeWarnings()).toEqual([expect.stringMatching(/tables 1, 2 \("RINGS"\). The first is read/)]);
    expect(contentsOf(await read(file, { table: "rings" }))).toEqual({ R: [3] });
    expect(columnUnits(await read(file, { table: 2 }))).toEqual({ R: "pc" });
    await expect(read(file, { table: 3 })).rejects.toThrow(/no table 3/);
  });

  test("an ASCII table's numbers without a point have the format's decimals", async () => {
    const columns = [
      { TYPE: "n", FORM: "I2", BCOL: 1, NULL: "*" },
      { TYPE: "v", FORM: "F6.2", BCOL: 4 },
    ];
    const table = await read(
      fits(fitsTable(columns, [packed(" 3 1.5D+1"), packed(" *    250")], { XTENSION: "TABLE" })),
    );
    expect(contentsOf(table)).toEqual({ n: [3, NaN], v: [15, 2.5] });
  });

  test("a spectrum is left out with a warning", async () => {
    const columns = [
      { TYPE: "flux", FORM: "PE(9)" },
      { TYPE: "n", FORM: "B" },
    ];
    const table = await read(fits(fitsTable(columns, [packed(["BigInt64", 0n], ["Uint8", 200])])));
    expect(contentsOf(table)).toEqual({ n: [200] });
    expect(takeWarnings()).toEqual([expect.stringMatching(/\["flux"\] are left out/)]);
  });

  test.for([
    [{ NAXIS2: 2e9 }, /declares 46000000000 bytes of data, but 2880 follow/],
    [{ NAXIS1: 0, NAXIS2: 2e9 }, /limit of 20,000,000 cells/],
    [{ TFIELDS: 1e9 }, /limit of 10,000 columns/],
    [{ TFORM4: "2000000000E" }, /but NAXIS1 is 23/],
    [{ NAXIS2: -1 }, /NAXIS2 is -1/],
    [{ XTENSION: "IMAGE" }, /without a table/],
  ])("a header with %j is refused", async ([more, message]) => {
    await expect(read(fits(stars(more)))).rejects.toThrow(message);
  });
});

describe("VOTable", () => {
  test.for(Object.entries(files.VOTABLES))("%s", async ([, xml]) => {
    const table = await read(gzipSync(xml));
    expect(contentsOf(table)).toEqual({
      source_id: ["2609060660860398209", "7"],
      name: ["a&b", null],
      rv: [1.5, NaN],
      n: [16, NaN],
      pm_1: [1, 3],
      pm_2: [2, 4],
      ok: ["True", "False"],
    });
    expect(columnFacts(table, "rv")).toMatchObject({ unit: "km.s**-1", description: "Radial velocity" });
  });

  test("an archive's error is shown, and a result that it cut short draws a warning", async () => {
    const withStatus = (value) =>
      votable("", { after: `<INFO name="QUERY_STATUS" value="${value}">No such column.</INFO>` });
    await expect(read(withStatus("ERROR"))).rejects.toThrow(/archive's error: No such column/);
    expect((await read(withStatus("OVERFLOW"))).numRows()).toBe(0);
    expect(takeWarnings()).toEqual([expect.stringMatching(/cut the result short/)]);
  });

  const letters = { fields: '<FIELD name="a" datatype="char" arraysize="*"/>' };
  test.for([
    [files.VOTABLES.TABLEDATA.slice(0, -40), /cut short/],
    [files.VOTABLES.TABLEDATA.replace("<TD/>", ""), /line 8 has 5 cells/],
    [votable(files.stream("BINARY", packed(["Int32", 2e9])), letters), /ends within row 1/],
    [votable('<BINARY><STREAM href="rows.bin"/></BINARY>'), /in another file/],
    [
      votable("<TABLEDATA><TR><TD>&a;</TD></TR></TABLEDATA>", letters).replace(
        "\n",
        '<!DOCTYPE V [<!ENTITY a "b">]>',
      ),
      /undefined entity/,
    ],
    [votable("<a>".repeat(1000)), /nested over 100 levels/],
  ])("damaged file %# is refused", async ([xml, message]) => {
    await expect(read(xml)).rejects.toThrow(message);
  });
});

test("IPAC, in which a row that has slipped is refused", async () => {
  const table = await read(files.IPAC);
  expect(contentsOf(table)).toEqual({
    name: ["s 1", null],
    ra: [15.1, 15.2],
    dec: [-33.1, NaN],
    rv: [110, NaN],
  });
  expect(columnUnits(table)).toEqual({ ra: "deg", dec: "deg", rv: "km / s" });
  await expect(read(files.IPAC.replace(" s 1", "  s 1"))).rejects.toThrow(/line 7, column 2.*does not fit/);
});

test("CDS data are read by the ReadMe beside them, if it names them", async () => {
  const rows = "A  1.50  2.5\nB        3.5\nC  2.50  9.9\n";
  const beside = (name) => ({ name, ReadMe: files.READ_ME });
  const table = await read(gzipSync(rows), {}, beside("table1.dat.gz"));
  expect(contentsOf(table)).toEqual({ Name: ["A", "B", "C"], Bmag: [1.5, NaN, 2.5], RV: [2.5, 3.5, NaN] });
  expect(columnFacts(table, "RV")).toMatchObject({ unit: "km/s", description: "Heliocentric velocity (1)" });
  expect(columnUnits(await read("100\n", {}, beside("other.dat")))).toEqual({ R: "pc" });
  expect((await read("1 2\n", {}, beside("mine.dat"))).columnNames()).toEqual(["column1", "column2"]);
  await read(rows.slice(13), {}, beside("table1.dat"));
  expect(takeWarnings()).toEqual([expect.stringMatching(/has 2 rows, but .*ReadMe says 3/)]);
  await expect(read(files.READ_ME)).rejects.toThrow(/is a CDS ReadMe/);
});

describe("ECSV", () => {
  test("as the Gaia archive writes it, with a unit in its comments", async () => {
    const table = await read(files.ECSV);
    expect(contentsOf(table)).toEqual({ ra: [15.1, 15.2], R: [100, NaN] });
    expect([columnUnits(table), columnFacts(table, "ra").ucd]).toEqual([{ ra: "deg", R: "pc" }, "pos.eq.ra"]);
  });

  test("a mask that is saved as a column hides its values", async () => {
    const header = "# %ECSV 1.0\n# datatype: [{name: v, datatype: int64}, {name: v.mask, datatype: bool}]";
    expect(contentsOf(await read(`${header}\nv v.mask\n1 False\n2 True\n`))).toEqual({ v: [1, NaN] });
  });
});

describe("journals' tables", () => {
  test("between tabs, with errors, footnotes and notes", async () => {
    const table = await read(files.JOURNAL);
    expect(contentsOf(table)).toEqual({
      ID: ["s1", "s2"],
      "R.A.": [15.1, 15.2],
      v: [110.5, 101.5],
      e_v: [1.1, 2.1],
      "[Fe/H]": [-2.1, NaN],
      "e_[Fe/H]": [0.3, NaN],
      "E_[Fe/H]": [0.2, NaN],
      Member: ["M", "NM"],
    });
    expect(columnUnits(table)).toEqual({ "R.A.": "deg", v: "km s^-1", e_v: "km s^-1" });
  });

  test("a second observation's short row is filled, with a warning", async () => {
    const table = await read(
      "Table 2\n\nID\tMJD\tv\tMEM\t\na\t1.5\t9.1\t1\t\n\t2.5\t9.3\t\nb\t1.5\t7.2\t0\t\nc\t1.5\t8.2\t1\t\n",
    );
    expect(contentsOf(table)).toMatchObject({ v: [9.1, 9.3, 7.2, 8.2], MEM: [1, NaN, 0, 1] });
    expect(takeWarnings()).toEqual([expect.stringMatching(/line 5: this row is short/)]);
  });

  test("a limit is not taken for a measurement", async () => {
    const table = await read(files.JOURNAL.replace("101.5 +or- 2.1", "<90"));
    expect(contentsOf(table)).toMatchObject({ v: [110.5, NaN], l_v: [null, "<90"] });
    expect(takeWarnings()).toEqual([expect.stringMatching(/"v" has limits/)]);
  });

  test("a deluxetable, with a unit in its caption", async () => {
    const table = await read(files.DELUXETABLE);
    expect(contentsOf(table)).toMatchObject({
      ID: ["s_1", "s2"],
      R: [1.5, 2.5],
      v_hel: [110.5, -101.5],
      e_v_hel: [1.1, 2.1],
      "E_[Fe/H]": [0.2, NaN],
    });
    expect(columnUnits(table)).toEqual({ R: "arcmin", v_hel: "km s^-1", e_v_hel: "km s^-1" });
  });

  test("a tabular, whose errors name the line of the source", async () => {
    const latex = String.raw`\begin{table}
\begin{tabular}{|c|c|} \hline
$R$ [pc] & $\sigma$ \\ \hline
100 & 9 \\ 200 & 8 \\[2pt]

300 & 7 \\ \hline
\end{tabular}
\end{table}`;
    expect(contentsOf(await read(latex))).toEqual({ "R [pc]": [100, 200, 300], sigma: [9, 8, 7] });
    await expect(read(latex.replace("7", "x"))).rejects.toThrow(/line 6, column 2/);
  });
});

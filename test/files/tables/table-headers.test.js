import { expect, test } from "vitest";
import { columnFacts } from "../../../dist/base/column-facts.js";
import { columnUnits } from "../../../dist/index.js";
import { contentsOf, read } from "./table-files.js";

const ROWS = "100 9 1\n200 8 1\n";
const PROFILE = { R: [100, 200], sigma: [9, 8], err: [1, 1] };

test.for(
  Object.entries({
    "quoted numbers": 'R,sigma,err\n"100","9","1"\n"200","8","1"\n',
    "a title with as many commas": "Sculptor, night 1, AAT\nR,sigma,err\n100,9,1\n200,8,1\n",
    "a note below the names": `# R sigma err\n# Sculptor member stars\n${ROWS}`,
    "a note below plain names": `R sigma err\n# Sculptor member stars\n${ROWS}`,
    "a count of the rows": `# R sigma err\n2\n${ROWS}`,
    "numbered columns": `# Column 1: R\n# Column 2: sigma\n# Column 3: err\n${ROWS}`,
    Markdown: "| R | sigma | err |\n|---|---|---|\n| 100 | 9 | 1 |\n| 200 | 8 | 1 |\n",
    "astropy's fixed widths": "|   R | sigma | err |\n| 100 |     9 |   1 |\n| 200 |     8 |   1 |\n",
    "a note at the end": `R sigma err\n${ROWS}Note: from 2 nights.\n`,
  }),
)("the names are found with %s", async ([, text]) => {
  expect(contentsOf(await read(text))).toEqual(PROFILE);
});

test("pandas' to_markdown keeps its names", async () => {
  const table = await read(
    "|    |   R |   v |\n|---:|----:|----:|\n|  0 | 0.5 |   9 |\n|  1 | 1.5 |   8 |\n",
  );
  expect(contentsOf(table)).toMatchObject({ R: [0.5, 1.5], v: [9, 8] });
});

test("a quoted first column keeps the header, and a count must be right", async () => {
  expect(contentsOf(await read('name,ra\n"a",15.6\n"b",11.1\n'))).toEqual({
    name: ["a", "b"],
    ra: [15.6, 11.1],
  });
  expect((await read(`2\n${ROWS}`)).numRows()).toBe(2);
  await expect(read(`3\n${ROWS}`)).rejects.toThrow(/nor the number of rows, which is 2/);
});

test.for(
  Object.entries({
    "R's write.csv": '"","R","v"\n"1",0.5,NA\n"2",1.5,2\n',
    "R's write.csv2": '"";"R";"v"\n"1";0,5;NA\n"2";1,5;2\n',
    "R's write.table": '"R" "v"\n"1" 0.5 NA\n"2" 1.5 2\n',
    "R's write.table with tabs and no quotes": "R\tv\n1\t0.5\tNA\n2\t1.5\t2\n",
    "pandas' to_csv": ",R,v\n1,0.5,\n2,1.5,2.0\n",
    "pandas' to_string": "     R    v\n1  0.5  NaN\n2  1.5  2.0\n",
  }),
)("row labels from %s do not shift the names", async ([, text]) => {
  expect(contentsOf(await read(text))).toEqual({ column1: [1, 2], R: [0.5, 1.5], v: [NaN, 2] });
});

test.for([
  "# k : v\nR sigma err\n# pc km/s km/s\n",
  "# R[pc] sigma[km/s] err[km/s]\n# Sculptor member stars\n",
  "# R sigma err\n# [pc] [km/s] [km/s]\n",
  "# units: pc, km/s, km/s\nR sigma err\n",
  "R sigma err (pc, km/s, km/s)\n",
  "# R in pc; sigma and err in km/s\nR sigma err\n",
  "# R: projected radius, in pc\n# sigma: dispersion (km/s)\n# err = its error [km/s]\nR sigma err\n",
  "# Column 1: radius in pc\n# Column 2: dispersion (km/s)\n# Column 3: error [km/s]\n",
  "# (1) radius, pc (2) dispersion, km/s (3) error, km/s\n",
  "Sculptor (R in pc, sigma in km/s, err in km/s)\n\nR sigma err\n",
])("the units of %j go to their columns", async (header) => {
  expect(Object.values(columnUnits(await read(header + ROWS)))).toEqual(["pc", "km/s", "km/s"]);
});

test("a unit that fits no column, or contradicts one, is handed on; the unit of a value is not", async () => {
  const table = await read(
    `# D = 86 kpc\nR sigma[km/s] err\n${ROWS}# All radii are in arcmin\n# sigma in m/s\n`,
  );
  expect(columnFacts(table, "R").file.unplacedUnits).toEqual([
    { line: 5, text: "All radii are in arcmin", unit: "arcmin" },
  ]);
  expect(columnFacts(table, "sigma[km/s]")).toMatchObject({
    unit: "km/s",
    conflictingUnit: { line: 6, unit: "m/s" },
  });
});

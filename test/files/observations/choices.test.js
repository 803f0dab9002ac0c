// Results say how their data were read: as values, in a notebook, in a fit and on the command line.

import { expect, test } from "vitest";
import * as t from "../../../dist/index.js";
import { present } from "../../../dist/show/display/display.js";
import { takeWarnings } from "../../support/warnings.js";
import { read } from "./support.js";

const STARS = `R [pc],HRV,e_HRV,Mm
10,100,1,1
20,110,1,1
30,105,1,1
40,95,1,1
50,-90,1,0
60,,1,1
900,101,1,1`;

test("a profile lists its columns, units and cuts, and the rows add up", async () => {
  const stars = (await read(`${STARS}\n5,0,1,1`)).filter((star) => star.HRV !== 0);
  const profile = t.dispersionFromStars(stars, { skipMissing: true, outerRadius: 0.5 });
  const { columns, rows, rowsUsed, leftOut, summary } = t.observationChoices(profile);
  expect(columns.map(({ role, column, unit }) => [role, column, unit])).toEqual([
    ["radius", "R [pc]", "pc"],
    ["membership", "Mm", undefined],
    ["velocity", "HRV", "km/s"],
    ["error", "e_HRV", "km/s"],
  ]);
  expect([rows, rowsUsed]).toEqual([8, 4]);
  expect(leftOut).toEqual(
    ["the table's own filter", "not members", "beyond 0.5 kpc", 'no value in "HRV"'].map((reason) => ({
      reason,
      rows: 1,
    })),
  );
  expect(summary).toMatch(/^4 of 8 rows of .*data.txt\n[^]*velocity +"HRV" in km\/s \(assumed\)/);
  expect(t.observationChoices(stars)).toBeUndefined();
});

test("a notebook shows the choices, and a column's name stays text", async () => {
  const name = "<b>$x$";
  const profile = t.observedDispersion(await read(`R,${name},err\n0.1,9,1`), { value: name });
  const { data } = await present(profile);
  expect(data["text/plain"]).toContain(`"${name}" in km/s (assumed)`);
  expect(data["text/html"]).toContain("&#60;b&#62;<span>$</span>x");
  expect(data["text/html"]).not.toContain("<b>");
});

test("a fit's summary says how each table was read, and does not warn twice", async () => {
  const density = await read("logR_pc,logSigma,err\n1.5,3.1,0.1\n2,2.9,0.1\n2.5,2.2,0.1\n3,0.5,0.1");
  const dispersion = t.observedDispersion(await read("R [pc],sigma,err\n100,60,1\n200,,1"), {
    skipMissing: true,
  });
  expect(takeWarnings().length).toBe(1);
  const { summary, choices } = await t.fit({
    density,
    dispersion,
    samples: 0,
    starts: 1,
    fixed: { alpha: 3, beta: 50, background: 0 },
  });
  expect(summary).toMatch(/density is from 4 rows[^]*"logR_pc" in pc \(from its name; a logarithm/);
  expect(summary).toMatch(/dispersion is from 1 of 2 rows[^]*left out +1 row[^]*warning +.*reaches 60 km\/s/);
  expect(choices.dispersion).toEqual(t.observationChoices(dispersion));
  expect(takeWarnings().filter((warning) => warning.includes("reaches"))).toEqual([]);
});

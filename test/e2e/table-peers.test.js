import { join } from "node:path";
import { table } from "arquero";
import { expect, test } from "vitest";
import { columnUnits, inEquilibrium, plummer, readTable, writeTable } from "../../dist/index.js";
import { contentsOf } from "../files/tables/table-files.js";
import { astronomy } from "../support/python.js";
import { ROOT, run, scratch } from "../support/tools.js";

async function peers(context, ...given) {
  const interpreter = astronomy(context).python;
  const { stdout, stderr } = await run(interpreter, [join(ROOT, "test/e2e/table-peers.py"), ...given]);
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

/** NaN becomes null, as it does on Python's side. */
const asJson = (data) => JSON.parse(JSON.stringify(contentsOf(data)));

test("readTable finds the values and units that astropy and pandas find in their own files", async (context) => {
  const folder = scratch();
  const theirs = Object.entries(await peers(context, "write", folder));
  expect(theirs).toHaveLength(27);
  const ours = await Promise.all(theirs.map(([name]) => readTable(join(folder, name))));
  const spelled = await peers(
    context,
    "spell",
    folder,
    ...new Set(ours.flatMap((each) => Object.values(columnUnits(each)))),
  );
  for (const [index, [name, { columns, units }]] of theirs.entries()) {
    const found = asJson(ours[index]);
    // astropy reads the float32 of a VOTable's text as float32, and readTable as it is written.
    if (name === "tabledata.vot")
      for (const key of ["pm_1", "pm_2"]) found[key] = found[key].map(Math.fround);
    expect.soft(found, name).toEqual(columns);
    const stated = Object.entries(columnUnits(ours[index])).map(([key, unit]) => [key, spelled[unit]]);
    if (units) expect.soft(Object.fromEntries(stated), name).toEqual(units);
  }
});

test("astropy and pandas find the values and units that writeTable saves", async (context) => {
  const folder = scratch();
  const labels = {
    note: ["=1+1", 'a, "b" #c', null],
    id: BigInt64Array.of(2n ** 62n + 1n, 2n ** 61n + 1n, 2n ** 60n),
  };
  const profile = inEquilibrium(plummer({ mass: 1e8, scaleRadius: 1 }), () => 0.5)
    .projectedProfile({ radii: [0.1, 1, 3] })
    .assign(
      table({ ...labels, count: Int32Array.of(1, 2, 3), gap: [1e-300, NaN, 2], ok: [true, false, true] }),
    );
  for (const format of ["csv", "ecsv", "arrow"]) await writeTable(profile, join(folder, `ours.${format}`));
  const { csv, ecsv, arrow } = await peers(context, "read", folder);

  const columns = {
    ...asJson(profile.select(0, 1, 2, "note", "count", "gap")),
    id: [...labels.id].map(String),
    ok: ["True", "False", "True"],
  };
  const units = { radius: "kpc", surfaceDensity: "solMass / kpc2", dispersion: "km / s" };
  expect(ecsv).toEqual({ columns, units });
  expect(arrow).toEqual({ columns, units });
  expect(csv.columns).toMatchObject({
    "radius [kpc]": columns.radius,
    "surfaceDensity [Msun/kpc2]": columns.surfaceDensity,
    note: ["'=1+1", 'a, "b" #c', null],
    id: columns.id,
    gap: columns.gap,
  });
});

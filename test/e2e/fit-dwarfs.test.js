import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as t from "../../dist/index.js";
import { expectClose } from "../support/physics.js";
import { dataFile, scratch, tidelab } from "../support/tools.js";

const filesOf = (context, galaxy) =>
  ["surfden", "sigp"].map((kind) => dataFile(context, `profiles/${galaxy}_${kind}.txt`));

test.for([
  ["sculptor", 241 + 128, 1.43e7, []],
  ["fornax", 1653 + 183, 1.13e7, ["scaleRadius"]],
])(
  "tidelab fit reaches the independent fit of %s",
  async ([galaxy, chiSquared, innerMass, onBound], context) => {
    const [density, dispersion] = filesOf(context, galaxy),
      out = scratch();
    const command = ["fit", "--density", density, "--dispersion", dispersion, "--out", out];
    const { status, stdout, stderr } = await tidelab(command);
    expect([status, /warning/.test(stderr)], stderr).toEqual([0, false]);
    expect(stdout).toMatch(/alpha .* log, 0.05 to 40/);
    const record = JSON.parse(readFileSync(join(out, "fit.json"), "utf8"));
    expectClose(record.chiSquared.total, chiSquared, 0.01);
    expectClose(record.best.massWithin300pc, innerMass, 0.15);
    expect([record.converged, record.flags.flatMap(({ parameter }) => parameter ?? [])]).toEqual([
      true,
      onBound,
    ]);
    expect(readdirSync(out)).toHaveLength(8);
    expect((await t.readTable(join(out, "posterior.csv"))).numRows()).toBe(2000);
    expect(await tidelab(command)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("--overwrite"),
    });
  },
);

test("profiles saved again by a spreadsheet, in arcminutes, give the same fit", async (context) => {
  const [density, dispersion] = await Promise.all(
    filesOf(context, "sculptor").map((path) => t.readTable(path)),
  );
  const folder = scratch(),
    arcmin = (84 * Math.PI) / 10_800;
  const resave = (name, table, unit) => {
    const rows = table
      .objects()
      .map(({ column1, column2, column3 }) =>
        [column3, column1 / arcmin, column2].join(";").replaceAll(".", ","),
      );
    const lines = ["\ufeffSculptor;;", ";;", `error;R [arcmin];${name} [${unit}]`, ...rows];
    writeFileSync(join(folder, name), Buffer.from(lines.join("\r\n"), "utf16le"));
    return [`--${name}`, join(folder, name)];
  };
  const flags = [
    "fit",
    ...resave("density", density, "1/kpc2"),
    ...resave("dispersion", dispersion, "km/s"),
    "--samples",
    "0",
    "--out",
    folder,
  ];
  expect(await tidelab(flags)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/line 3, column 2.*--distance/),
  });
  expect((await tidelab([...flags, "--distance", "84"])).status).toBe(0);
  const { best } = JSON.parse(readFileSync(join(folder, "fit.json"), "utf8"));
  expectClose(
    Object.values(best),
    Object.values((await t.fit({ density, dispersion, samples: 0 })).best),
    1e-3,
  );
});

test("tidelab fit bins single stars, and holds what it is told to", async (context) => {
  const stars = [
    "--stars",
    dataFile(context, "stars/walker2009_stars.ecsv"),
    "--centre",
    "15.0183,-33.7186,83.95",
    "--outer-radius",
    "2",
  ];
  const flags = [
    "fit",
    "--density",
    filesOf(context, "sculptor")[0],
    ...stars,
    "--samples",
    "0",
    "--fix",
    "beta=50",
    "--bound",
    "scaleRadius=1:3",
  ];
  const { status, stdout, stderr } = await tidelab([...flags, "--default-error", "2", "--skip-missing"]);
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/beta +stars +50 +fixed/);
  expect(stdout).toMatch(/log, 1 to 3/);
  expectClose(Number(/massWithin300pc +total mass +(\S+)/.exec(stdout)[1]), 1.43e7, 0.2);
  expect(await tidelab(flags)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--skip-missing"),
  });
});

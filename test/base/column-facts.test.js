import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { op, table } from "arquero";
import { expect, test } from "vitest";
import * as t from "../../dist/index.js";
import { read } from "../files/observations/support.js";
import { LIBRARY, ROOT, scratch } from "../support/tools.js";
import { takeWarnings } from "../support/warnings.js";

const PROFILE = "R,sigma,error\npc,km/s,km/s\n100,9,1\n200,8,1\n300,7,1";

test("a unit follows its values through every verb that only moves them", async () => {
  const [profile, again] = [await read(PROFILE), await read(PROFILE)];
  const others = table({ R: [100, 200], n: [5, 6] });
  const copies = [
    profile.filter((d) => d.R > 100).reify(),
    profile.orderby("sigma").slice(1),
    profile.sample(2),
    profile.dedupe("error"),
    profile.filter((d) => d.R > 100).assign({ n: [1, 2] }),
    profile.concat(again),
    profile.union(again),
    profile.impute({ R: () => 1 }),
    profile.join_left(others, "R"),
    profile.join(others, "R", [["R"], ["n"]]),
  ];
  expect(copies.map((copy) => t.columnUnits(copy).R)).toEqual(copies.map(() => "pc"));
  expect(t.columnUnits(profile.select({ R: "sigma", sigma: "R" }).slice(1))).toEqual({
    sigma: "pc",
    R: "km/s",
  });
});

test("a column that is computed anew, or mixed with other units, has no unit", async () => {
  const profile = await read(PROFILE);
  const inKpc = profile.derive({ R: (d) => d.R / 1000 });
  const remade = [
    inKpc,
    inKpc.slice(1),
    profile.assign({ R: [1, 2, 3] }),
    profile.rollup({ R: op.variance("R") }),
    profile.concat(await read(PROFILE.replace("pc", "kpc"))),
    profile.join(table({ sigma: [9], R: [0.1] }), "sigma", [["sigma"], ["R"]]),
    profile.join(table({ sigma: [9] }), "sigma", { R: (a) => a.R / 1000 }),
  ];
  expect(remade.map((each) => t.columnUnits(each).R)).toEqual(remade.map(() => undefined));
  expect(t.columnUnits(inKpc)).toEqual({ sigma: "km/s", error: "km/s" });

  expect(() => t.observedDispersion(inKpc)).toThrow(/was "pc".*radiusUnit/);
  const path = join(scratch(), "profile.csv");
  await t.writeTable(inKpc, path);
  expect(readFileSync(path, "utf8")).toMatch(/^R,sigma \[km\/s\]/);
  expect(takeWarnings()).toEqual([expect.stringMatching(/no units for \["R"\]/)]);
});

test("a profile that is cut keeps the record of its reading, and counts the cut", async () => {
  const { notes } = t.observationChoices(t.observedDispersion(await read(PROFILE)).slice(1));
  expect(notes).toEqual(["A filter then removed 1 row of the profile."]);
});

test("the library's tables print their rows and name a misspelt column, also after a verb", async () => {
  const late = (await read(PROFILE)).derive({ twice: (d) => 2 * d.R }).slice(1);
  expect(inspect(late.select("twice"))).toBe("twice\n  400\n  600\n2 rows");
  expect(() => late.orderby("sigam")).toThrow(/no column "sigam". Did you mean "sigma"/);
  expect(late.get("R", -1)).toBe(300);
});

test("importing the library leaves Arquero as it is", () => {
  const script = `
    import assert from "node:assert";
    import { inspect } from "node:util";
    import { ColumnTable, Table, table } from "arquero";
    const state = () => [
      ...[ColumnTable, Table].map(({ prototype }) => Object.getOwnPropertyDescriptors(prototype)),
      inspect(table({ a: [1, 2] })),
      table({ a: [1, 2] }).object(-1),
    ];
    const before = state();
    await import(${JSON.stringify(LIBRARY)});
    assert.deepStrictEqual(state(), before);`;
  const { status, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
    cwd: ROOT,
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([0, ""]);
});

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Survey } from "../../../dist/index.js";
import { ROOT, run, scratch } from "../../support/tools.js";
import { read } from "./table-files.js";

test("damaged files of every format are read or refused by name, within 200 MB and a minute", async () => {
  const script = join(ROOT, "test/files/tables/fuzz-tables.js");
  const { stdout, stderr, status } = await run(
    process.execPath,
    ["--max-old-space-size=200", script, "1", "1200"],
    { timeout: 60_000 },
  );
  expect([status, stderr]).toEqual([0, ""]);
  const { read, refused, crashes } = JSON.parse(stdout);
  expect(crashes).toEqual([]);
  expect(Math.min(read, refused)).toBeGreaterThan(200);
}, 70_000);

test("a cell of 20,000 digits and a letter is refused by its place", async () => {
  await expect(read(`a,b\n1,2\n3,4\n${"1".repeat(20_000)}x,5\n`)).rejects.toThrow(
    /line 4, column 1.*not a number/,
  );
});

const ALIASES = Array.from({ length: 9 }, (_, i) => `&a${i + 1} [${`*a${i}, `.repeat(9)}]`);

test.for([
  ["nested brackets", "[".repeat(9e5) + "]".repeat(9e5), /nested over 100 levels/],
  ["nested lists", `\n  ${"- ".repeat(9e5)}a`, /nested over 100 levels/],
  ["aliases that multiply", `[&a0 x, ${ALIASES.join(", ")}]`, /alias count/],
  ["endless aliases", `[&a x, ${"*a, ".repeat(2000)}]`, /over 1000 aliases/],
])("YAML of %s is refused, in an ECSV header and in a run file", async ([, yaml, message]) => {
  await expect(read(`# %ECSV 1.0\n# datatype: ${yaml.replace("\n", "\n# ")}\na\n1\n`)).rejects.toThrow(
    message,
  );
  const path = join(scratch(), "run.yaml");
  writeFileSync(path, `seed: ${yaml}\n`);
  await expect(Survey.open(path)).rejects.toThrow(message);
});

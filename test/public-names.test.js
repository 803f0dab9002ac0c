import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as library from "../dist/index.js";

// A name in the manual is a promise, so this fails both for one that is dropped and for one that slips out.
test("the API page lists exactly the exported names", () => {
  const rows = readFileSync(new URL("../docs/api.md", import.meta.url), "utf8").match(/^\| `[^|]*/gm);
  const listed = rows.flatMap((cell) => cell.match(/\w+/g));
  expect(listed.sort()).toEqual(Object.keys(library).sort());
});

import { expect, test } from "vitest";
import * as t from "../../dist/index.js";
import { expectLike } from "../physics/dwarfs/support.js";
import { takeWarnings } from "../support/warnings.js";

test("suggest matches every dwarf that has a dispersion, but for the LMC, which rotates", () => {
  const dwarfs = t
    .dwarfTable()
    .array("name")
    .map((name) => t.dwarf(name))
    .filter(({ dispersion }) => dispersion);
  for (const dwarf of dwarfs) {
    if (dwarf.name === "LMC") expect(() => dwarf.suggest()).toThrow("would outweigh");
    else expectLike(dwarf, dwarf.suggest());
  }
  const warnings = takeWarnings();
  const warnedOf = (words) =>
    warnings.filter((text) => text.includes(words)).map((text) => text.split(": ")[1]);
  expect(warnedOf("too cold")).toEqual(expect.arrayContaining(["Antlia II", "Crater II", "Sagittarius"]));
  expect(warnedOf("denser")).toContain("Segue 1");
  expect(warnedOf("The scale radius is set")).toHaveLength(warnings.length);
  expect(warnings.join()).not.toMatch(/Sculptor|Fornax|Draco/);
});

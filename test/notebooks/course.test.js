import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { COURSE, NOTEBOOKS } from "./runner.js";

test.each(NOTEBOOKS)("%s is stored clean, and its links lead somewhere", (name) => {
  const { cells, metadata } = JSON.parse(readFileSync(join(COURSE, name), "utf8"));
  expect(metadata.kernelspec.name).toBe("tidelab");
  expect(metadata.widgets).toBeUndefined();
  expect(cells.filter((cell) => cell.outputs?.length > 0 || cell.execution_count)).toEqual([]);
  const prose = cells.flatMap((cell) => (cell.cell_type === "markdown" ? cell.source : [])).join("");
  const links = [...prose.matchAll(/\]\(([^):#\s]+\.(?:ipynb|md))/g)].map(([, path]) => path);
  expect(links.filter((path) => !existsSync(join(COURSE, path)))).toEqual([]);
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { studentCopy } from "../../src/cli/student-copy.js";
import { COURSE, NOTEBOOKS } from "./runner.js";

test.each(NOTEBOOKS)("%s is stored clean, and links to no file but the other lessons", (name) => {
  const { cells, metadata } = JSON.parse(readFileSync(join(COURSE, name), "utf8"));
  expect(metadata.kernelspec.name).toBe("tidelab");
  expect(metadata.widgets).toBeUndefined();
  expect(cells.filter((cell) => cell.outputs?.length > 0 || cell.execution_count)).toEqual([]);
  const prose = cells.flatMap((cell) => (cell.cell_type === "markdown" ? cell.source : [])).join("");
  const links = [...prose.matchAll(/\]\(([^):#\s]+\.(?:ipynb|md))/g)].map(([, path]) => path);
  // A handout, and the copy that `tidelab lab` makes, hold nothing else.
  expect(links.filter((path) => !NOTEBOOKS.includes(path))).toEqual([]);
});

const textOf = (cells) => cells.flatMap(({ source }) => source).join("");

test.each(NOTEBOOKS)("%s can run in a browser or says that it cannot, and has further reading", (name) => {
  const { cells, metadata } = JSON.parse(readFileSync(join(COURSE, name), "utf8"));
  const text = textOf(cells);
  const imported = [...text.matchAll(/\} from "(.+?)"/g)].map(([, from]) => from);
  expect(imported.filter((from) => from !== "tidelab" && from !== "arquero")).toEqual([]);
  const usesDisk = /\b(save[A-Z]\w+|write[A-Z]\w+|Survey)\(|\bfolder:/.test(text);
  expect([metadata.tidelab?.needs === "disk", /needs a disk/.test(textOf([cells[0]]))]).toEqual([
    usesDisk,
    usesDisk,
  ]);
  expect(textOf([cells.at(-1)])).toMatch(/^## Further reading\n\n- /);
});

test.each(NOTEBOOKS)("%s needs nothing from its solutions, which students do not get", (name) => {
  const { cells } = JSON.parse(readFileSync(join(COURSE, name), "utf8"));
  const folded = textOf(cells)
    .match(/<details.*?<\/details>/gs)
    .join("\n");
  expect(folded).not.toMatch(/^import /m);
  const code = textOf(cells.filter((cell) => cell.cell_type === "code")).replace(/".*?"|\/\/.*/g, "");
  const declared = [...folded.matchAll(/^const (\w+)/gm)].map(([, one]) => one);
  expect(declared.filter((one) => RegExp(`(?<![.\\w])${one}\\b(?!:)`).test(code))).toEqual([]);
});

test.each(NOTEBOOKS)("%s gives students its problem and the check, but not the derivation", (name) => {
  const notebook = JSON.parse(readFileSync(join(COURSE, name), "utf8"));
  const at = ({ cells }) => cells.findIndex((cell) => textOf([cell]).startsWith("## Problem: "));
  const [problem, check, worked] = notebook.cells.slice(at(notebook));
  expect(textOf([problem])).toMatch(/\*\*derive\*\*/i);
  expect(textOf([worked])).toMatch(/^<details>.*\$\$.*\bcheck\(.*<\/details>$/s);
  const copy = studentCopy(notebook);
  expect(copy.cells.slice(at(copy), at(copy) + 3).map(({ source }) => source)).toEqual([
    problem.source,
    check.source,
    [],
  ]);
});

test("the teachers' page lists every lesson, and each lesson leads to the next", () => {
  const page = readFileSync(join(COURSE, "../docs/teaching.md"), "utf8");
  expect(page.match(/(?<=\(\.\.\/notebooks\/)[^)]+/g)).toEqual(NOTEBOOKS);
  const next = NOTEBOOKS.map(
    (name) => /Next, \[.*?\]\((.+?)\)/.exec(readFileSync(join(COURSE, name), "utf8"))?.[1],
  );
  expect(next).toEqual([...NOTEBOOKS.slice(1), undefined]);
});

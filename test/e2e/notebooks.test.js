// Every notebook of the course, with its solutions, on the real kernel.

import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { COURSE, faultsIn, NOTEBOOKS, startServer } from "../notebooks/runner.js";
import { jupyter } from "../support/jupyter.js";

// One folder for all, as a student has.
const root = mkdtempSync(join(tmpdir(), "tidelab-"));
mkdirSync(join(root, "notebooks"));
let server;

afterAll(async () => {
  await server?.stop();
  rmSync(root, { recursive: true, force: true });
});

test.for(NOTEBOOKS)("%s runs without an error or an unexplained warning", async (name, context) => {
  server ??= await startServer(jupyter(context), root);
  const report = await server.run(name);
  expect(faultsIn(report)).toEqual([]);
  expect(report.cells.filter(({ isSolution }) => isSolution).length, "solutions run").toBeGreaterThan(0);
  expect(report.drags.length, "slider moves").toBeGreaterThan(0);
  const verdicts = report.cells.flatMap(({ shown, isSolution }) => {
    const [, verdict] = /Your formula (agrees|does not agree)/.exec(shown.join("")) ?? [];
    return verdict ? [{ isSolution, verdict }] : [];
  });
  expect(verdicts, "the problem's check, of the first guess and of the derived formula").toEqual([
    { isSolution: false, verdict: "does not agree" },
    { isSolution: true, verdict: "agrees" },
  ]);
});

test("errors and warnings are caught, in solutions too", async (context) => {
  server ??= await startServer(jupyter(context), root);
  const notebook = JSON.parse(readFileSync(join(COURSE, NOTEBOOKS[0]), "utf8"));
  const code = (source, tags = []) => ({
    cell_type: "code",
    source,
    metadata: { tags },
    outputs: [],
    execution_count: null,
  });
  notebook.cells = [
    code('console.warn("announced")', ["expects-warning"]),
    code('console.warn("doubtful")'),
    {
      cell_type: "markdown",
      metadata: {},
      source: '<details>\n\n```ts\nthrow new Error("wrong");\n```\n\n</details>',
    },
  ].map((cell, i) => ({ ...cell, id: `cell-${i}` }));
  writeFileSync(join(root, "faulty.ipynb"), JSON.stringify(notebook));
  expect(faultsIn(await server.run("faulty.ipynb", root))).toEqual([
    expect.stringMatching(/^doubtful/),
    expect.stringMatching(/^Error: wrong/),
  ]);
});

// Runs every `@example` in this one process and in one folder, after the preamble of docs/conventions.md. A warning fails it.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { table } from "arquero";
import { afterAll, beforeAll, expect, test } from "vitest";
import * as library from "../../src/index.js";
import { DOCUMENTED, PREAMBLE } from "../support/examples.js";
import { ROOT, typeCheck } from "../support/tools.js";
import { allowUnresolved, takeWarnings } from "../support/warnings.js";

const AsyncFunction = (async () => {}).constructor;
const SETUP = PREAMBLE.replace(/^import .*\n/gm, "");
const scope = { ...library, table, console: { log() {} } };
/** In a block, so that an example may declare a name of the preamble again. */
const evaluate = (code) =>
  new AsyncFunction(...Object.keys(scope), `"use strict"; {${code}\n}`)(...Object.values(scope));

let folder;
beforeAll(async () => {
  process.chdir((folder = mkdtempSync(join(tmpdir(), "tidelab-"))));
  const declared = [...SETUP.matchAll(/^const (\w+)/gm)].map(([, name]) => name);
  Object.assign(scope, await evaluate(`${SETUP}; return { ${declared} };`));
});
afterAll(() => {
  process.chdir(ROOT);
  rmSync(folder, { recursive: true, force: true });
});

test.for(DOCUMENTED)("the example of $name runs", async ({ example }) => {
  // The quick reference run is too small for its compact stars, and says so.
  if (example.includes("referenceRun()")) allowUnresolved();
  await expect(evaluate(example)).resolves.toBeUndefined();
  // Two tiny runs are no ensemble, and say so.
  if (example.includes("reconstruct("))
    expect(takeWarnings()).toContainEqual(expect.stringMatching(/too thin/));
});

test("the examples pass the type check, as they must in a notebook", async () => {
  const imports = `import { ${Object.keys(library)} } from "tidelab";\nimport { table } from "arquero";\n`;
  const blocks = DOCUMENTED.map(({ example }) => `{\n${example}\n}`);
  expect(await typeCheck(imports + SETUP + blocks.join("\n"))).toBe("");
});

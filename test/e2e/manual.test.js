// Runs the examples of the README and the manual. A page's `js` blocks make one script, in an empty folder.

import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { examplesOf } from "../../scripts/site/examples.js";
import { python } from "../support/python.js";
import { MANUAL, run, runExample, userFolder } from "../support/tools.js";

/** The warnings that pages set out to show. */
const WARNINGS = { "docs/trust.md": expect.stringMatching(/^tidelab warning: .* unresolved.*\n$/) };
const PYTHON_PAGE = "docs/python.md";

test.for(MANUAL.filter((page) => page !== PYTHON_PAGE && examplesOf(page).script))(
  "the examples of %s run, and save the page's pictures",
  async (page) => {
    const { script, pictures } = examplesOf(page);
    const folder = userFolder();
    expect(await runExample(script, folder)).toMatchObject({ status: 0, stderr: WARNINGS[page] ?? "" });
    expect(readdirSync(folder)).toEqual(expect.arrayContaining(pictures));
  },
);

test("the guide's Python reads the stars that its script saves", async (context) => {
  const examples = examplesOf(PYTHON_PAGE);
  const cwd = userFolder();
  const ours = await runExample(`${examples.script}\nconsole.log(stars.mass);`, cwd);
  const program = python(context, "astropy==8.0.3", "pandas==3.1.2", "pyarrow==26.0.1");
  const theirs = await run(program, ["-c", examples.python[0]], { cwd });
  expect(ours.stderr + theirs.stderr).toBe("");
  const [history, mass] = theirs.stdout.split("\n");
  expect(history).toMatch(/^1.0 Gyr \S+ solMass$/);
  expect(mass / ours.stdout).toBeCloseTo(1, 5);
});

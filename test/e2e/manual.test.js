// Runs the examples of the README and the manual. A page's `js` blocks make one script, in an empty folder.

import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { examplesOf } from "../../scripts/site/examples.js";
import { CHROMIUM, launchChromium } from "../support/lab.js";
import { python } from "../support/python.js";
import { PATIENCE } from "../support/patience.js";
import { MANUAL, need, run, runExample, userFolder } from "../support/tools.js";
import { BUNDLERS } from "../support/web-page.js";

/** The warnings that pages set out to show. */
const WARNINGS = {
  "docs/trust.md": expect.stringMatching(/^tidelab warning: .* unresolved.*\n$/),
  "docs/reconstruct.md": expect.stringMatching(
    /^tidelab warning: .* too thin.*\n(tidelab warning: reconstruct: .*\n)*$/,
  ),
};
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
  const { script, python: recipes } = examplesOf(PYTHON_PAGE);
  const cwd = userFolder();
  const ours = await runExample(
    `${script}
    const { x, y, z } = satellite.snapshot({ time: "last" }).object(0);
    const { surfaceDensity } = stars.surfaceDensityMap({ time: "last", width: 20, pixels: 40 });
    console.log(JSON.stringify([stars.mass, [x, y, z], surfaceDensity.reduce((a, b) => a + b) / 4]));`,
    cwd,
  );
  expect(ours.stderr).toBe("");
  const [mass, position, massInMap] = JSON.parse(ours.stdout);
  const linesOf = async (program, recipe) => {
    const { stdout, stderr } = await run(program, ["-c", recipe], { cwd });
    expect(stderr).toBe("");
    return stdout.split("\n");
  };
  const astropy = python(context, "astropy==8.0.3", "pandas==3.1.2", "pyarrow==26.0.1", "matplotlib==3.11.2");
  const [history, inTable, inImage, corner] = await linesOf(astropy, recipes[0] + recipes[2]);
  expect(history).toMatch(/^4.0 Gyr \S+ solMass$/);
  expect(inTable / mass).toBeCloseTo(1, 5);
  expect(inImage / massInMap).toBeCloseTo(1, 10);
  expect(corner).toBe("-9.75 kpc -9.75 kpc");
  expect(readdirSync(cwd)).toContain("python.png");

  const [line] = await linesOf(python(context, "pynbody==2.8.0", "pyarrow"), recipes[1]);
  const [inSnapshot, ...place] = line.split(" ").map(Number);
  expect(inSnapshot / mass).toBeCloseTo(1, 4);
  for (const [k, value] of position.entries()) expect(place[k]).toBeCloseTo(value, 3);
});

test("the example for a web page draws its chart in a browser", async (context) => {
  need(context, CHROMIUM, "Chromium");
  const folder = userFolder();
  writeFileSync(join(folder, "entry.js"), examplesOf("docs/browser.md").cells[0]);
  const file = join(folder, await BUNDLERS.esbuild(folder));
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(PATIENCE);
  await page.goto(pathToFileURL(file).href);
  expect(await page.locator("svg").textContent()).toMatch(/t \(Gyr\)/);
});

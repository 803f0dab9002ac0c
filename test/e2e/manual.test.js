// Runs the examples of the README and the manual. A page's `js` blocks make one script, in an empty folder.

import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { examplesOf } from "../../scripts/site/examples.js";
import { CHROMIUM, launchChromium } from "../support/lab.js";
import { PATIENCE } from "../support/patience.js";
import { MANUAL, need, runExample, userFolder } from "../support/tools.js";
import { BUNDLERS } from "../support/web-page.js";

/** The warnings that pages set out to show. */
const WARNINGS = {
  "docs/trust.md": expect.stringMatching(/^tidelab warning: .* unresolved.*\n$/),
  "docs/reconstruct.md": expect.stringMatching(
    /^tidelab warning: .* too thin.*\n(tidelab warning: reconstruct: .*\n)*$/,
  ),
};

test.for(MANUAL.filter((page) => examplesOf(page).script))(
  "the examples of %s run, and save the page's pictures",
  async (page) => {
    const { script, pictures } = examplesOf(page);
    const folder = userFolder();
    expect(await runExample(script, folder)).toMatchObject({ status: 0, stderr: WARNINGS[page] ?? "" });
    expect(readdirSync(folder)).toEqual(expect.arrayContaining(pictures));
  },
);

test("the example for a web page draws its chart in a browser", async (context) => {
  need(context, CHROMIUM, "Chromium");
  const folder = userFolder();
  writeFileSync(join(folder, "entry.js"), examplesOf("docs/page.md").cells[0]);
  const file = join(folder, await BUNDLERS.esbuild(folder));
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(PATIENCE);
  await page.goto(pathToFileURL(file).href);
  expect(await page.locator("svg").textContent()).toMatch(/t \(Gyr\)/);
});

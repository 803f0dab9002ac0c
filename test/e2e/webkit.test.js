// The laboratory in WebKit, the engine of Safari.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import * as t from "../../dist/index.js";
import { setupOf } from "../../dist/show/page/laboratory/controls.js";
import { PATIENCE } from "../support/patience.js";
import { scratch } from "../support/tools.js";
import { allowUnresolved } from "../support/warnings.js";
import { launchWebKit } from "../support/webkit.js";

const [ARROW_LEFT, ESCAPE] = ["\uE012", "\uE00C"];
const button = (label) => `//button[text()="${label}"]`;

test("WebKit runs the laboratory as Node does, and its controls, view and address work", async (context) => {
  allowUnresolved();
  const browser = await launchWebKit(context);
  const eventually = (work) => expect.poll(() => browser.evaluate(work), { timeout: PATIENCE });
  await browser.goto(pathToFileURL(await t.saveLaboratory(join(scratch(), "laboratory.html"))).href);
  const { massLoss } = await browser.evaluate(() => window.plotted());
  const { satellite: options, evolve } = setupOf({}).make();
  const satellite = await new t.Satellite(options).evolve({ ...evolve, until: 1.5 });
  const exact = satellite.component(t.extendedStars).massHistory({ radius: 3 }).array("fraction"),
    drawn = massLoss.filter(({ label }) => label === "stars").map(({ y }) => y);
  expect(drawn).toHaveLength(49);
  expect(drawn.slice(0, 7)).toEqual(Array.from(exact, (value) => expect.closeTo(value, 2)));
  await eventually(() => {
    const canvas = document.querySelector(".tidelab-surface canvas");
    return canvas.getContext("2d").getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data[0];
  }).toBeGreaterThan(150);

  await browser.click(button("Pin"));
  await browser.type('//input[@name="beta"]', ARROW_LEFT);
  await eventually(() => location.hash).toMatch(/&beta=11\.\d+&.*pin1\.beta=12&/);
  await browser.click(button("Notebook code"));
  await eventually(() => document.querySelector("dialog pre")?.textContent).toMatch(/beta: 11\./);
  await browser.type("//pre", ESCAPE);
  await eventually(() => document.querySelectorAll("dialog").length).toBe(0);
  expect(await browser.evaluate(() => document.querySelector("#trouble").textContent)).toBe("");
});

// The Python notebook, in an ordinary Python kernel in Chromium.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import {
  CHROMIUM,
  codeCell,
  command,
  drag,
  kernelIsIdle,
  plotted,
  printedBy,
  runCell,
  sliderIn,
} from "../support/lab.js";
import { startPythonLab } from "../support/python-lab.js";
import { need, ROOT, scratch } from "../support/tools.js";

const EXPLORER = 4;

test("the tour runs, and its explorer follows a slider, Python and a reload", async (context) => {
  need(context, CHROMIUM, "Chromium");
  const folder = scratch();
  cpSync(join(ROOT, "python/tour.ipynb"), join(folder, "tour.ipynb"));
  const server = await startPythonLab(folder);
  onTestFinished(server.stop);
  const page = await server.open("tour.ipynb", { viewport: { width: 1400, height: 1100 } });
  for (let index = 0; index < (await page.locator(".jp-CodeCell").count()); index++)
    await runCell(page, index);
  expect(await page.locator('[data-mime-type="application/vnd.jupyter.stderr"]').allTextContents()).toEqual(
    [],
  );
  expect(await codeCell(page, 1).locator("progress").getAttribute("value")).toBe("1");
  expect(await codeCell(page, 1).textContent()).toContain("Satellite of 10,000 particles");
  for (const index of [3, 6])
    expect(await codeCell(page, index).locator(".jp-RenderedImage img").count()).toBe(1);

  const cell = codeCell(page, EXPLORER);
  const numberOf = async (code) => Number(await printedBy(page, `print(${code})`));
  const drawn = async () =>
    (await plotted(cell.locator(".tidelab-chart:has(canvas)").nth(1))).findLast(
      ({ label }) => label === "stars",
    ).y;
  const gap = async () => {
    const exact = await numberOf('explorer.component.mass_history(radius=3)["fraction"][-1]');
    return Math.abs((await drawn()) / exact - 1);
  };
  const before = await drawn();
  await drag(sliderIn(cell, "E₀"), 0.5);
  await expect.poll(drawn).toBeLessThan(0.9 * before);
  await expect.poll(gap).toBeLessThan(0.005);
  await cell.locator(".tidelab-explorer").evaluate((element) => element.scrollIntoView());
  await page.screenshot({ path: join(ROOT, "out/screenshots/python-explorer.png") });

  await printedBy(
    page,
    "explorer.portion = tl.declare_portion(parameters={'n': dict(value=2, min=0, max=6)}, share=lambda energy, n: 0.1 * energy**n)",
  );
  await drag(sliderIn(cell, "n"), 0.8);
  await expect.poll(() => numberOf('explorer.portion.values["n"]')).toBeGreaterThan(4);
  await expect.poll(gap).toBeLessThan(0.005);

  await command(page, "docmanager:save");
  await page.reload();
  await kernelIsIdle(page);
  await drag(sliderIn(cell, "n"), 0.2);
  await expect.poll(() => numberOf('explorer.portion.values["n"]')).toBeLessThan(2);
  await expect.poll(gap).toBeLessThan(0.005);

  // As a cell's last value it shows once, and running the cell again closes the old one.
  await page.evaluate((index) => {
    const cells = window.jupyterapp.shell.currentWidget.content.widgets.filter(
      ({ model }) => model.type === "code",
    );
    cells[index].model.sharedModel.setSource("tl.explore(satellite)");
  }, EXPLORER);
  await runCell(page, EXPLORER);
  await sliderIn(cell, "E₀").waitFor();
  expect(await cell.locator(".tidelab-explorer").count()).toBe(1);
  expect(page.errors).toEqual([]);
});

// The tour and the widgets in JupyterLab 4 and Notebook 7 from pip, driven in Chromium. Screenshots go to out/screenshots.

import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { compactStars, extendedStars, referenceExperiment, Satellite } from "../../dist/index.js";
import { jupyter } from "../support/jupyter.js";
import {
  CHROMIUM,
  codeCell,
  command,
  drag,
  galaxyPixels,
  kernelIsIdle,
  plotted,
  printedBy,
  runCell,
  sliderIn,
  startJupyter,
  stillsIn,
  writeNotebook,
} from "../support/lab.js";
import { playUntil } from "../support/page.js";
import { need, ROOT } from "../support/tools.js";
import { allowUnresolved } from "../support/warnings.js";

const HOSTILE = '<img src=x onerror="window.wasRun = true">';

// One folder for both, so that the tour's run is computed once.
const folder = mkdtempSync(join(tmpdir(), "tidelab-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const valueOf = async (page, code) =>
  JSON.parse(await printedBy(page, `console.log(JSON.stringify(${code}))`));
const chartIn = (cell, index) => cell.locator(".tidelab-chart:has(canvas)").nth(index);
const shoot = (page, name) => page.screenshot({ path: join(ROOT, `out/screenshots/${name}.png`) });

/** The largest relative gap between the three main charts and the library's direct sums. */
async function largestGap(cell, stars, time) {
  const [density, massLoss, tails] = await Promise.all(
    [0, 1, 2].map((index) => plotted(chartIn(cell, index))),
  );
  const gaps = (points, label, style, table, x, y, matters = () => true) => {
    // Charts leave out the rows below 4.5 effective particles, where the response may fall on either side.
    const rows = table
      .objects()
      .filter((row) => row[y] > 0 && !(row.effectiveParticles < 4.6) && matters(row));
    expect(rows.length).toBeGreaterThan(5);
    return rows.map((row) => {
      const point = points.find(
        (one) =>
          one.label === label &&
          one.style === style &&
          one.pin === undefined &&
          Math.abs(one.x - row[x]) < 1e-6 * (1 + row[x]),
      );
      return point ? Math.abs(point.y / row[y] - 1) : Infinity;
    });
  };
  // The response promises its tolerance where a bin holds 10⁻⁴ of the mass. A shell's volume is 3.7 r³.
  const components = Object.entries({ stars, "dark matter": stars.complement() });
  const inShell =
    (mass) =>
    ({ density: value, radius }) =>
      3.7 * radius ** 3 * value > 1e-4 * mass;
  const inRing = ({ surfaceDensity, radius }) => 4 * Math.PI * radius * surfaceDensity > 1e-4 * stars.mass;
  return Math.max(
    ...components.flatMap(([label, one]) => [
      ...gaps(density, label, "now", one.densityProfile({ time }), "radius", "density", inShell(one.mass)),
      ...gaps(
        density,
        label,
        "start",
        one.densityProfile({ time: 0 }),
        "radius",
        "density",
        inShell(one.mass),
      ),
      ...gaps(massLoss, label, "", one.massHistory({ radius: 3 }), "time", "fraction"),
    ]),
    ...Object.entries(stars.tails({ time })).flatMap(([side, { profile }]) =>
      gaps(tails, "stars", side, profile, "radius", "dispersion", inRing),
    ),
  );
}

/** The run of the tour's first cell, which gives the same bits here. */
let toured;
const tourRun = () =>
  (toured ??= new Satellite({ ...referenceExperiment().satellite, particles: 30_000 }).evolve({
    until: 12,
    snapshotEvery: 0.25,
    gravity: "expansion",
  }));

describe.each(["lab", "notebook"])("jupyter %s", (app) => {
  let server;
  afterAll(() => server?.stop());

  async function open(context, name, cells) {
    jupyter(context);
    need(context, CHROMIUM, "Chromium");
    server ??= await startJupyter(app, folder);
    const file = `${app}-${name}.ipynb`;
    if (cells) writeNotebook(join(folder, file), cells);
    else cpSync(join(ROOT, "notebooks/01-tour.ipynb"), join(folder, file));
    const page = await server.open(file);
    context.onTestFinished(() => page.close());
    return page;
  }

  test("after a restart, a widget says once to run the cells again, with no broken icons", async (context) => {
    const page = await open(context, "restart", [
      'import { Slider, VBox } from "tidelab"; new VBox(["a", "b"].map((label) => new Slider({ label, min: 0, max: 1 })))',
    ]);
    const cell = await runCell(page, 0);
    await sliderIn(cell, "b").waitFor();
    const added = () =>
      cell.evaluate((element) =>
        [...element.querySelectorAll(".jp-OutputArea-output, .jupyter-widgets")]
          .map((part) => window.getComputedStyle(part, "::before").content)
          .filter((content) => content !== "none"),
      );
    expect(await added()).toEqual([]);
    await page.evaluate(() => window.jupyterapp.shell.currentWidget.sessionContext.restartKernel());
    await expect.poll(added).toEqual([expect.stringContaining("Run the cells again")]);
  });

  test("the tour's explorer follows its sliders, also after a reload", async (context) => {
    allowUnresolved();
    const page = await open(context, "tour");
    const cell = await runCell(page, 0);
    await chartIn(cell, 4).waitFor();
    const satellite = await tourRun();
    const expectDrawn = (portion, time = 12) =>
      expect.poll(() => largestGap(cell, satellite.component(portion), time)).toBeLessThan(0.005);
    const shown = async (label) =>
      Number(await sliderIn(cell, label).locator(".widget-readout").textContent());

    await expectDrawn(compactStars);
    expect(await valueOf(page, "explorer.portion.values")).toEqual(compactStars.values);
    await cell.locator(".tidelab-explorer").evaluate((element) => element.scrollIntoView());
    const boxes = await Promise.all(
      [
        cell.locator(".tidelab-galaxy"),
        cell.locator(".tidelab-controls"),
        sliderIn(cell, "t"),
        ...[0, 1, 2].map((index) => chartIn(cell, index)),
      ].map((part) => part.boundingBox()),
    );
    for (const { x, y, width, height } of boxes)
      expect([y > 0, y + height < 700, x + width < 1366]).toEqual([true, true, true]);

    expect(await cell.locator(".jp-RenderedImage").isVisible()).toBe(false);

    // The tour asks for this drag first.
    const unlit = await galaxyPixels(cell);
    await drag(sliderIn(cell, "E₀"), 0.6);
    await expect.poll(() => galaxyPixels(cell)).not.toBe(unlit);
    expect([await valueOf(page, "explorer.notice"), await cell.locator(".tidelab-notice").count()]).toEqual([
      "",
      0,
    ]);

    const point = (await plotted(chartIn(cell, 1))).filter(({ label }) => label === "stars")[30];
    const position = await chartIn(cell, 1).evaluate(
      ({ vegaView: view }, { x, y }) => ({
        x: view.padding().left + view.scale("x")(x),
        y: view.padding().top + view.scale("y")(y),
      }),
      point,
    );
    await chartIn(cell, 1).hover({ position });
    const [name, ...lines] = (await chartIn(cell, 1).locator(".tidelab-hover-note").textContent()).split(
      "\n",
    );
    expect([name, ...lines.map((line) => parseFloat(line.split(": ").at(-1)))]).toEqual([
      "stars",
      expect.closeTo(point.y, 2),
      expect.closeTo(point.x, 2),
    ]);

    await cell.getByRole("button", { name: "Pin", exact: true }).click();
    await cell.getByRole("button", { name: "Extended (E)", exact: true }).click();
    await expectDrawn(extendedStars);
    await shoot(page, `${app}-light`);
    await drag(sliderIn(cell, "E₀"), 0.65);
    const energyScale = await shown("E₀");
    expect(energyScale).toBeLessThan(0.55);
    await expectDrawn(extendedStars.with({ energyScale }));
    await sliderIn(cell, "β").locator(".noUi-handle").press("ArrowLeft");
    await sliderIn(cell, "t").locator(".noUi-handle").press("ArrowLeft");
    const moved = extendedStars.with({ energyScale, beta: 11.7 });
    await expectDrawn(moved, 11.75);

    const savedStill = async () => {
      await command(page, "docmanager:save");
      return stillsIn(join(folder, `${app}-tour.ipynb`))[0];
    };
    const expectSaved = async (words) => {
      await expect.poll(async () => (await savedStill()).text).toMatch(words);
      return (await savedStill()).png;
    };
    const beforeReload = await expectSaved(/at 11.75 Gyr[^]*β = 11.7/);
    await page.reload();
    await chartIn(cell, 4).waitFor();
    await expectDrawn(moved, 11.75);
    await drag(sliderIn(cell, "A"), 0.95);
    await cell.getByText(/The largest amplitude that fits is 1\.\d+/).waitFor();
    await cell.getByRole("button", { name: "Compact (C)", exact: true }).click();
    await expectDrawn(compactStars, 11.75);
    const afterReload = await expectSaved(new RegExp(`β = ${compactStars.values.beta},`));
    expect([afterReload.slice(0, 5), afterReload === beforeReload]).toEqual(["iVBOR", false]);
    expect(await cell.locator(".jp-RenderedImage").isVisible()).toBe(false);

    await command(page, "apputils:change-theme", { theme: "JupyterLab Dark" });
    const ink = () =>
      chartIn(cell, 0).evaluate(
        ({ vegaView }) =>
          vegaView.scenegraph().root.items[0].items.find(({ role }) => role === "title").items[0].items[0]
            .items[0].fill,
      );
    await expect.poll(ink).toMatch(/255, ?255, ?255|#fff|white/);
    await shoot(page, `${app}-dark`);

    await kernelIsIdle(page);
    for (let index = 1; index < (await page.locator(".jp-CodeCell").count()); index++)
      await runCell(page, index);
    await expect.poll(() => shown("β")).toBe(4);
    // The last cell's explorer was shown before its run began.
    await codeCell(page, 5).getByText("3 Gyr", { exact: true }).waitFor();
    await shoot(page, `${app}-tour-end`);
    expect(
      await page
        .locator(
          '[data-mime-type="application/vnd.jupyter.stderr"], [data-mime-type="application/vnd.jupyter.error"]',
        )
        // The tour explains that its small run leaves the compact stars unresolved.
        .filter({ hasNotText: "The result is unresolved" })
        .count(),
    ).toBe(0);
    expect(page.errors).toEqual([]);
  });

  test("a run can be explored while it goes, interrupted and continued; labels stay text", async (context) => {
    const page = await open(context, "run", [
      `import * as t from "tidelab";
       const satellite = new t.Satellite({ ...t.referenceExperiment().satellite, particles: 2000 });
       const explorer = t.explore(satellite);
       await satellite.evolve({ until: 500, snapshotEvery: 0.25 });`,
      "await satellite.evolve({ until: satellite.times.at(-1) + 0.5 });",
      `const text = ${JSON.stringify(HOSTILE)}, copy = new t.Label();
       const choice = new t.Dropdown({ label: text, options: [text, "second"] });
       choice.onChange((value) => (copy.value = "chose " + value));
       new t.Tabs({ [text]: new t.VBox([new t.Label(text), new t.Slider({ label: text, min: 0, max: 1 }), new t.Button({ label: text }),
         new t.Toggle({ label: text }), new t.ProgressBar({ label: text }), choice, copy, t.interact({}, () => text, { show: false })]) })`,
      't.interact({}, async () => "only words")',
    ]);
    const running = runCell(page, 0),
      cell = codeCell(page, 0);
    await cell.locator("progress").waitFor();
    const snapshotsDrawn = async () =>
      (await plotted(chartIn(cell, 1))).filter(({ label }) => label === "stars").length;
    await expect.poll(snapshotsDrawn).toBeGreaterThan(3);
    await cell.getByRole("button", { name: "Extended (E)", exact: true }).click();
    await sliderIn(cell, "β").getByText("12", { exact: true }).waitFor();
    const status = () =>
      page.evaluate(() => window.jupyterapp.shell.currentWidget.sessionContext.kernelDisplayStatus);
    await expect.poll(status).toBe("busy");
    await command(page, "notebook:interrupt-kernel");
    await running;
    await cell.getByText(/stopped after/).waitFor();
    const { length } = await valueOf(page, "satellite.times");
    await (await runCell(page, 1)).getByText(/done in/).waitFor();
    await expect.poll(snapshotsDrawn).toBe(length + 2);

    const kit = (await runCell(page, 2)).locator(".jp-OutputArea");
    await kit.locator("select").selectOption({ label: "second" });
    await kit.getByText("chose second").waitFor();
    expect((await kit.textContent()).split(/<img\ssrc=x/).length - 1).toBe(9);
    expect([await kit.locator("img").count(), await page.evaluate(() => window.wasRun)]).toEqual([
      0,
      undefined,
    ]);
    await shoot(page, `${app}-kit`);
    // Its still is text, and must not repeat it.
    const words = (await runCell(page, 3)).locator(".jp-OutputArea").getByText("only words");
    await expect.poll(() => words.count()).toBe(2);
    expect(await words.filter({ visible: true }).count()).toBe(1);
    expect(page.errors).toEqual([]);
  });

  test("the view turns and plays, and the buttons save it", async (context) => {
    const page = await open(context, "view", [
      `import * as t from "tidelab";
       const satellite = new t.Satellite({ ...t.referenceExperiment().satellite, particles: 2000 });
       await satellite.evolve({ until: 1.5, snapshotEvery: 0.25 });
       const explorer = t.explore(satellite, { time: "first" });`,
      "// Jupyter's arrow keys would select this cell.",
    ]);
    const cell = await runCell(page, 0),
      surface = cell.locator(".tidelab-surface");
    const button = (name) => cell.getByRole("button", { name, exact: true });
    const view = () => valueOf(page, "explorer.view");
    await chartIn(cell, 4).waitFor();
    const [home, first] = [await view(), await galaxyPixels(cell)];

    await surface.hover({ position: { x: 200, y: 150 } });
    const { x, y } = await surface.boundingBox();
    await page.mouse.down();
    await page.mouse.move(x + 250, y + 150, { steps: 4 });
    await page.mouse.up();
    await expect.poll(async () => (await view()).azimuth).toBeCloseTo(home.azimuth - 20, 1);
    expect(await galaxyPixels(cell)).not.toBe(first);
    // Twice 0 is also Jupyter's shortcut to restart the kernel.
    for (const key of ["0", "0", "ArrowUp", "ArrowDown", "ArrowUp", "ArrowLeft", "+"])
      await page.keyboard.press(key);
    await expect.poll(view).toMatchObject({
      azimuth: expect.closeTo(home.azimuth + 4.8, 1),
      elevation: expect.closeTo(home.elevation - 4.8, 1),
      width: expect.closeTo(home.width / 1.25, 1),
    });
    expect(await surface.evaluate((element) => element === document.activeElement)).toBe(true);
    expect(await page.locator(".jp-Dialog").count()).toBe(0);

    await playUntil(
      page,
      () => button("Play").press("Enter"),
      () => parseFloat(document.querySelector(".tidelab-time").textContent) > 0,
    );
    await button("Play").waitFor();
    const paused = await valueOf(page, "explorer.time");
    // Longer than Play takes for a step.
    await page.waitForTimeout(1200);
    expect([await valueOf(page, "explorer.time"), paused > 0, paused < 1.5]).toEqual([paused, true, true]);

    const saved = async (name, file) => {
      const [download] = await Promise.all([page.waitForEvent("download"), button(name).click()]);
      expect(download.suggestedFilename()).toBe(file);
      return readFileSync(await download.path());
    };
    /** Decodes every frame, and gives their number. */
    const framesOf = (bytes, type) =>
      page.evaluate(
        async ([base64, type]) => {
          const data = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
          const decoder = new window.ImageDecoder({ data, type });
          await decoder.tracks.ready;
          const { frameCount } = decoder.tracks.selectedTrack;
          for (let frameIndex = 0; frameIndex < frameCount; frameIndex++)
            (await decoder.decode({ frameIndex })).image.close();
          return frameCount;
        },
        [bytes.toString("base64"), type],
      );
    expect(await framesOf(await saved("Picture", "galaxy.png"), "image/png")).toBe(1);
    expect(await framesOf(await saved("Movie", "galaxy.gif"), "image/gif")).toBeGreaterThanOrEqual(7);
    const [header, ...rows] = String(await saved("Table", "curves.csv"))
      .trim()
      .split("\n");
    expect(header).toBe("chart,component,line,xTitle,x,yTitle,y,error");
    expect(rows).toHaveLength(await valueOf(page, "explorer.curves().numRows()"));
    expect(page.errors).toEqual([]);
  });

  test("the Fit button moves the sliders to stars that match the observations", async (context) => {
    const page = await open(context, "fit", [
      `import * as t from "tidelab";
       const satellite = new t.Satellite({ ...t.referenceExperiment().satellite, particles: 20_000 });
       const density = satellite.component(t.extendedStars).projectedProfile({ time: 0, edges: [0.3, 0.4, 0.55, 0.7, 0.9, 1.2, 1.5, 2, 2.5, 3] });
       const explorer = t.explore(satellite, { observations: { density } });`,
    ]);
    const cell = await runCell(page, 0);
    const chiSquared = async () => Number((await cell.getByText(/^χ² = /).textContent()).slice(5));
    expect(await chiSquared()).toBeGreaterThan(100);
    await cell.getByRole("button", { name: "Fit", exact: true }).click();
    await expect.poll(chiSquared).toBeLessThan(9);
    const { alpha } = await valueOf(page, "explorer.portion.values");
    const shown = Number(await sliderIn(cell, "α").locator(".widget-readout").textContent());
    expect(shown / alpha).toBeCloseTo(1, 1);
    await shoot(page, `${app}-fit`);
    expect(page.errors).toEqual([]);
  });
});

// The course in JupyterLite, as a static host serves it.

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { afterAll, describe, expect, test } from "vitest";
import { buildLite } from "../../scripts/site/lite.js";
import { COURSE, faultsIn, NOTEBOOKS } from "../notebooks/runner.js";
import {
  CHROMIUM,
  command,
  drag,
  kernelIsIdle,
  plotted,
  printedBy,
  runCell,
  sliderIn,
} from "../support/lab.js";
import { liteFolder, outputsOf, serveLite } from "../support/lite.js";
import { need } from "../support/tools.js";

const root = mkdtempSync(join(tmpdir(), "tidelab-"));
let lite;

async function open(context, notebook, viewport) {
  need(context, CHROMIUM, "Chromium");
  lite ??= buildLite(liteFolder(root)).then(() => serveLite(root));
  return (await lite).open(notebook, viewport);
}

afterAll(async () => {
  await (await lite)?.stop();
  rmSync(root, { recursive: true, force: true });
});

const textOf = (name) => readFileSync(join(COURSE, name), "utf8");
const joined = (text) => stripVTControlCharacters([text].flat().join(""));

function reportOf(outputs) {
  const printed = (name) => outputs.filter((output) => output.name === name).map(({ text }) => joined(text));
  const failures = outputs.filter((output) => output.output_type === "error");
  return {
    errors: failures.map(({ traceback }) => joined(traceback.join("\n"))),
    warnings: printed("stderr"),
    stdout: printed("stdout").join(""),
    result: joined(outputs.findLast(({ data }) => data)?.data["text/plain"]),
  };
}

const LESSONS = NOTEBOOKS.filter((name) => !JSON.parse(textOf(name)).metadata.tidelab?.needs);

test.for(LESSONS)("%s runs without an error, and asks no other site for anything", async (name, context) => {
  const page = await open(context, name);
  const written = JSON.parse(textOf(name)).cells.filter((cell) => cell.cell_type === "code");
  for (const index of written.keys()) await runCell(page, index);
  const slider = page.locator(".widget-slider:visible").first();
  const readout = () => slider.locator(".widget-readout").textContent();
  const before = await readout();
  await drag(slider, 0.37, 2);
  await expect.poll(readout).not.toBe(before);
  // The kernel answers in order, so by now it has reported any error of the drag.
  await printedBy(page, "");
  const cells = (await outputsOf(page)).map(({ outputs, count }, i) => {
    expect(count).toBe(i + 1);
    return { ...reportOf(outputs), code: joined(written[i].source), tags: written[i].metadata.tags ?? [] };
  });
  expect(faultsIn({ cells, drags: [], explainsUnresolved: textOf(name).includes("*unresolved*") })).toEqual(
    [],
  );
  expect(page.errors).toEqual([]);
  await page.context().close();
});

test("on a phone, a lesson gets most of the width", async (context) => {
  const page = await open(context, LESSONS[0], { width: 390, height: 844 });
  await expect
    .poll(async () => (await page.locator(".jp-Notebook").boundingBox()).width)
    .toBeGreaterThan(280);
  await page.context().close();
});

describe("the kernel in a worker", () => {
  let page;

  /** Runs code in a new cell at the top. */
  async function run(context, code) {
    page ??= await open(context, LESSONS[0]);
    await page.evaluate((source) => {
      const { sharedModel } = window.jupyterapp.shell.currentWidget.content.model;
      sharedModel.insertCell(0, { cell_type: "code", source, metadata: { trusted: true } });
    }, code);
    await runCell(page, 0);
    return reportOf((await outputsOf(page))[0].outputs);
  }
  const top = () => page.locator(".jp-CodeCell").first();

  test("gives the same hints and tracebacks", async (context) => {
    const first = await run(
      context,
      'import * as t from "tidelab"; const kept = 4.5*10^7; console.log({ kept })',
    );
    expect(first).toMatchObject({ stdout: "{ kept: 42 }\n", warnings: [expect.stringContaining("4.5e7")] });
    expect((await run(context, "print(kept)")).errors[0]).toContain("write console.log(kept)");
    expect((await run(context, 't.hernquist({ mass: "heavy", scaleRadius: 1 })')).errors[0]).toContain(
      "not assignable",
    );
    expect(
      (await run(context, "function fail() {\n  throw new RangeError('far');\n}\nfail();")).errors[0],
    ).toMatch(
      /^RangeError: far\n +at cell \[4\], line 2, in fail\n.*\n +at cell \[4\], line 4\n +fail\(\);$/,
    );
    expect((await run(context, 'import fs from "node:fs"; fs')).errors[0]).toContain(
      "JupyterLite has no Node",
    );
    expect((await run(context, "const twice = (v) => 2 * v; twice([1, 2])")).warnings).toEqual([
      expect.stringContaining("does not reach into an array"),
    ]);
  });

  test("moves a slider during a run, which an interrupt stops with its snapshots and the variables kept", async (context) => {
    const running = run(
      context,
      `t.interact({ beta: { min: 1, max: 9, value: 1 } }, ({ beta }) => t.portionChart({ stars: t.compactStars.with({ beta }) }));
       const satellite = new t.Satellite({ ...t.referenceExperiment().satellite, particles: 500 });
       let reports = 0;
       await satellite.evolve({ until: 2000, snapshotEvery: 1, onProgress: ({ time }) => time > 1.5 && reports++ === 0 && console.log("under" + "way") });`,
    );
    await page.getByText("underway").first().waitFor();
    const chart = top().locator(".tidelab-chart").first();
    await expect.poll(() => plotted(chart).catch(() => [])).not.toEqual([]);
    const before = await plotted(chart);
    await drag(sliderIn(top(), "beta"), 0.9);
    await expect.poll(() => plotted(chart)).not.toEqual(before);
    await command(page, "notebook:interrupt-kernel");
    expect((await running).errors).toEqual([expect.stringContaining("KeyboardInterrupt")]);
    expect((await run(context, "[kept, ...satellite.times.slice(0, 2)]")).result).toBe("[ 42, 0, 1 ]");
  });

  test("saves to the file browser and reads from it, and replaces no data", async (context) => {
    const saved = await run(
      context,
      `const history = satellite.total.massHistory({ radius: 3 }), chart = t.massHistoryChart({ history });
       await t.writeTable(history, "out/deep/history.csv");
       for (const name of ["chart.png", "chart.png", "chart.svg"]) await t.saveChart(chart, name);
       await t.savePage(satellite, "page.html", { times: [0, 1] });
       await t.writeSnapshot(satellite, "start.gadget", { time: 0, format: "gadget2" });
       [(await t.readTable("out/deep/history.csv")).get("time [Gyr]", 1), (await t.readSnapshot("start.gadget", { units: "gadget" })).particles.numRows()]`,
    );
    expect(saved).toMatchObject({ errors: [], result: "[ 1, 500 ]" });
    const contentOf = (path) =>
      page.evaluate((name) => window.jupyterapp.serviceManager.contents.get(name, { content: true }), path);
    expect((await contentOf("chart.png")).content).toMatch(/^iVBORw0KGgo/);
    expect((await contentOf("page.html")).size).toBeGreaterThan(1e5);
    const refusals = {
      'await t.writeTable(history, "out/deep/history.csv")': "overwrite: true",
      'await t.readTable("missing.csv")': "Drag it into JupyterLite's file browser",
      'await satellite.evolve({ until: 1, folder: "runs/a" })': "needs a disk",
      'await t.writeSnapshot(satellite, "a.hdf5", { time: 0 })': "JupyterLite cannot write",
    };
    for (const [code, words] of Object.entries(refusals))
      expect((await run(context, code)).errors[0]).toContain(words);
    await page.evaluate(() =>
      window.jupyterapp.serviceManager.contents.save("own.ts", {
        type: "file",
        format: "text",
        content: "export const sun: string = '☉';",
      }),
    );
    expect((await run(context, 'import { sun } from "./own"; sun')).result).toBe("'☉'");
  });

  test("has the manual's pages beside the lessons", async () => {
    await page.evaluate(() => {
      const { sharedModel } = window.jupyterapp.shell.currentWidget.content.model;
      sharedModel.insertCell(0, { cell_type: "markdown", source: "[The kernel's page](../docs/kernel.md)" });
    });
    await command(page, "notebook:render-all-markdown");
    await page.getByRole("link", { name: "The kernel's page" }).click();
    await page.getByRole("heading", { name: "In JupyterLite" }).waitFor();
    await command(page, "docmanager:open", { path: LESSONS[0] });
  });

  test("breaks off an endless loop, each time, and keeps the variables", async (context) => {
    for (const before of ["", "await 0;"]) {
      const running = run(context, `${before} console.log("loop" + ${before.length}); while (true);`);
      await page.getByText(`loop${before.length}`, { exact: true }).waitFor();
      await command(page, "notebook:interrupt-kernel");
      expect((await running).errors).toEqual([expect.stringContaining("KeyboardInterrupt")]);
    }
    const long = "for (const end = Date.now() + 1000; Date.now() < end; ); kept";
    expect((await run(context, long)).result).toBe("42");
  });

  test("says that an endless call needs a restart, which ends it", async (context) => {
    const running = run(context, 'console.log("end" + "less"); eval("while (true);")').catch(() => {});
    await page.getByText("endless", { exact: true }).waitFor();
    await command(page, "notebook:interrupt-kernel");
    await top().getByText("Restart Kernel").waitFor();
    await page.evaluate(() => window.jupyterapp.shell.currentWidget.sessionContext.restartKernel());
    await running;
    await kernelIsIdle(page);
    expect((await run(context, "kept")).errors[0]).toContain("Cannot find name 'kept'");
    expect(page.errors.filter((error) => !/Canceled future/.test(error))).toEqual([]);
  });
});

// One notebook in the hosts beyond a live JupyterLab: Voilà, nbconvert's pages, and JupyterLab with no kernel.

import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { npmFiles } from "../../scripts/npm-files.js";
import { untilListening } from "../support/address.js";
import { jupyter } from "../support/jupyter.js";
import {
  CHROMIUM,
  codeCell,
  command,
  drag,
  galaxyPixels,
  kernelIsIdle,
  launchChromium,
  plotted,
  printedBy,
  runCell,
  sliderIn,
  startJupyter,
  stillsIn,
  writeNotebook,
} from "../support/lab.js";
import { PATIENCE } from "../support/patience.js";
import { need, ROOT, run, scratch } from "../support/tools.js";

// The explorer is first shown at t = 0, and then both a run and a later cell change it.
const CELLS = [
  `import * as t from "tidelab";
   const satellite = new t.Satellite({ ...t.referenceExperiment().satellite, particles: 2000 });
   const explorer = t.explore(satellite, { portion: t.extendedStars });`,
  "explorer.sliders.beta.value = 7;",
  "await satellite.evolve({ until: 1, snapshotEvery: 0.25 });",
];
const LAST_STATE = /stars at 1 Gyr[^]*β = 7,/;
/** What the CDNs would answer, by the start of a path. */
const SERVED = [
  [/^\/ajax\/libs\/require\.js\/.*/, "requirejs@2.3.7", "require.js"],
  [/^\/@jupyter-widgets\/html-manager@[^/]+\//, "@jupyter-widgets/html-manager@1.0.15", ""],
  [/^\/npm\/anywidget@[^/]+\//, "anywidget@0.11.0", ""],
];

function prepare(context) {
  const { python, env } = jupyter(context);
  need(context, CHROMIUM, "Chromium");
  const folder = scratch(),
    notebook = join(folder, "homework.ipynb");
  writeNotebook(notebook, CELLS);
  const nbconvert = async (args, variables) => {
    const { status, stderr } = await run(python, ["-m", "nbconvert", ...args, notebook], {
      env: { ...env, ...variables },
    });
    expect(status, stderr).toBe(0);
  };
  return { python, env, folder, notebook, nbconvert, exported: pathToFileURL(join(folder, "homework.html")) };
}

/** A page that reaches only its own host, and with `hasCdn`, copies of three npm packages. */
async function visit(address, { hasCdn = false } = {}) {
  const copies = hasCdn ? SERVED.map(([start, name, file]) => [start, `${npmFiles(name)}/${file}`]) : [];
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = Object.assign(await browser.newPage(), { errors: [], asked: [] });
  page.setDefaultTimeout(PATIENCE);
  page.on("pageerror", (error) => page.errors.push(error.stack || error.message));
  await page.route(
    ({ protocol, host }) => protocol.startsWith("http") && host !== address.host,
    (route) => {
      const { href, pathname } = new URL(route.request().url());
      page.asked.push(href);
      const [start, copy] = copies.find(([pattern]) => pattern.test(pathname)) ?? [];
      const path = copy && pathname.replace(start, copy);
      return path && existsSync(path) ? route.fulfill({ path }) : route.abort();
    },
  );
  await page.goto(address.href);
  return page;
}

const chartIn = (scope, index) => scope.locator(".tidelab-chart:has(canvas)").nth(index);
const stillIn = (scope) => scope.locator('.jp-RenderedImage img[src^="data:image/png"]');
const starsIn = async (chart) => (await plotted(chart)).filter(({ label }) => label === "stars");
const shoot = (page, name) => page.screenshot({ path: join(ROOT, `out/screenshots/${name}.png`) });

async function expectLive(scope) {
  await chartIn(scope, 4).waitFor();
  await expect.poll(async () => (await starsIn(chartIn(scope, 1))).at(-1)?.x).toBeCloseTo(1, 6);
  await expect.poll(() => sliderIn(scope, "β").locator(".widget-readout").textContent()).toBe("7");
  await expect.poll(() => stillIn(scope).count()).toBe(1);
  expect(await stillIn(scope).isVisible()).toBe(false);
}

async function expectStill(scope, { png }) {
  await stillIn(scope).waitFor();
  const source = decodeURIComponent(await stillIn(scope).getAttribute("src"));
  expect(source.split(",")[1].trim() === png).toBe(true);
  await expect
    .poll(() =>
      scope
        .getByText(/Error displaying|Loading widget|Failed to load/)
        .filter({ visible: true })
        .count(),
    )
    .toBe(0);
}

async function expectToFollowSlider(scope) {
  const before = [await galaxyPixels(scope), await starsIn(chartIn(scope, 0))];
  await drag(sliderIn(scope, "E₀"), 0.6);
  await expect.poll(() => starsIn(chartIn(scope, 0))).not.toEqual(before[1]);
  await expect.poll(() => galaxyPixels(scope)).not.toBe(before[0]);
}

test("Voilà is live, and refuses no message", async (context) => {
  const { python, env, folder, notebook } = prepare(context);
  const token = randomUUID();
  const options = ["--no-browser", "--Voila.ip=127.0.0.1", `--token=${token}`];
  const server = spawn(python, ["-m", "voila", ...options, notebook], {
    cwd: folder,
    env,
    stdio: ["ignore", "ignore", "pipe"],
  });
  onTestFinished(() => server.kill() && once(server, "exit"));
  let log = "";
  server.stderr.on("data", (text) => (log += text));
  // It prints its address without the token.
  const origin = () => /http:\/\/127\.0\.0\.1:\d+(?=\/)/.exec(log)?.[0];
  await expect.poll(origin).toBeDefined();
  const address = new URL(`${origin()}/?token=${token}`);
  await untilListening(address);
  const page = await visit(address);
  await expectLive(page.locator("body"));
  await expectToFollowSlider(page.locator("body"));
  await shoot(page, "voila");
  expect(log).not.toMatch(/not allowed|Traceback/i);
  expect(page.errors).toEqual([]);
});

test("nbconvert --execute gives a page that is live with the CDNs, and without them shows the last state", async (context) => {
  const { notebook, nbconvert, exported } = prepare(context);
  await nbconvert(["--execute", "--to", "html"]);
  const page = await visit(exported, { hasCdn: true });
  await expectLive(page.locator("body"));
  const before = await galaxyPixels(page);
  await page.locator(".tidelab-surface").press("ArrowLeft");
  await expect.poll(() => galaxyPixels(page)).not.toBe(before);
  await shoot(page, "html-manager");
  expect(page.asked.filter((address) => /anywidget|tidelab/.test(address))).toEqual([
    expect.stringMatching(/\/npm\/anywidget@[^/]+\/dist\/index.js$/),
  ]);
  expect(page.errors).toEqual([]);

  // With TIDELAB_STILL the notebook holds the same image, and no widget's code.
  await nbconvert(["--execute", "--inplace"], { TIDELAB_STILL: "1" });
  const [still] = stillsIn(notebook);
  expect(still.text).toMatch(LAST_STATE);
  expect(readFileSync(notebook, "utf8").includes("anywidget")).toBe(false);
  await expectStill(await visit(exported), still);
});

test("a notebook from JupyterLab outlasts a slow reload, and shows its last state with no kernel", async (context) => {
  const { folder, notebook, nbconvert, exported } = prepare(context);
  const server = await startJupyter("lab", folder);
  onTestFinished(server.stop);
  const page = await server.open("homework.ipynb"),
    cell = codeCell(page, 0);
  for (const index of CELLS.keys()) await runCell(page, index);
  await expectLive(cell);
  await command(page, "docmanager:save");
  const [first] = stillsIn(notebook);
  expect(first.text).toMatch(LAST_STATE);

  // anywidget gives each model 2 s to load its module. Here that always takes longer, as it can in a busy page.
  await page.addInitScript(() => {
    const { Blob } = window;
    window.Blob = class extends Blob {
      constructor(parts, options) {
        const isLoader = String(parts?.[0]).includes("tidelab.front-ends");
        super(isLoader ? ["await new Promise((go) => setTimeout(go, 2500));", ...parts] : parts, options);
      }
    };
  });
  await page.reload();
  await expectLive(cell);
  expect(page.errors.join()).toContain("Failed to initialize model");
  await expectToFollowSlider(cell);
  await kernelIsIdle(page);
  const words = (await printedBy(page, "console.log(String(explorer))")).trim();
  await expect
    .poll(async () => (await command(page, "docmanager:save"), stillsIn(notebook)[0].text))
    .toBe(words);

  // GitHub shows the file's image/png.
  const [still] = stillsIn(notebook);
  expect([still.png.slice(0, 5), still.png === first.png]).toEqual(["iVBOR", false]);
  await page.evaluate(() => window.jupyterapp.shell.currentWidget.sessionContext.shutdown());
  await page.close();
  const reopened = await server.open("homework.ipynb");
  await expectStill(codeCell(reopened, 0), still);
  await stillIn(reopened).scrollIntoViewIfNeeded();
  await shoot(reopened, "reopened");

  await nbconvert(["--to", "html"]);
  const converted = await visit(exported, { hasCdn: true });
  await expectStill(converted, still);
  expect(converted.errors).toEqual([]);
});

// Real JupyterLab or Notebook in real Chromium, for tests and benchmarks.

import { spawn } from "node:child_process";
import { createHash, randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { jupyterEnvironment } from "../../scripts/jupyter-env.js";
import { findOnPath } from "../../dist/kernel/python.js";
import { untilListening } from "./address.js";
import { PATIENCE } from "./patience.js";

export const CHROMIUM =
  process.env.CHROMIUM ?? ["chromium", "chromium-browser", "google-chrome"].map(findOnPath).find(Boolean);

/** Notebook 7.7's shortcuts plugin throws this as it reads other plugins' settings at start-up. Ours has no settings. */
const NOTEBOOKS_OWN_ERROR = /^TypeError: .*\(reading 'schema'\)\s+at \S*\/static\/notebook\/notebook_core\./;

const OWN_KERNEL = { name: "tidelab", display_name: "tidelab (TypeScript)", language: "typescript" };

const LAPTOP = { width: 1366, height: 768 };

export const launchChromium = () =>
  chromium.launch({ executablePath: CHROMIUM, args: ["--disable-background-networking", "--disable-gpu"] });

export async function stopBoth(browser, server) {
  await browser.close();
  server.kill();
  await once(server, "exit");
}

export function writeNotebook(path, sources, kernelspec = OWN_KERNEL) {
  const cells = sources.map((source) => ({
    cell_type: "code",
    id: randomUUID(),
    metadata: {},
    outputs: [],
    execution_count: null,
    source,
  }));
  writeFileSync(path, JSON.stringify({ cells, metadata: { kernelspec }, nbformat: 4, nbformat_minor: 5 }));
}

/** Settles with the address, token included, that a starting Jupyter server prints. */
export async function addressOf(server) {
  const address = await new Promise((resolve, reject) => {
    let log = "";
    server.on("exit", () => reject(new Error(`Jupyter ended:\n${log}`)));
    server.stderr.setEncoding("utf8").on("data", (text) => {
      const found = /http:\/\/127\.0\.0\.1:\d+\/\S*\?token=\w+\s/.exec((log += text));
      if (found) resolve(new URL(found[0]));
    });
  });
  await untilListening(address);
  return address;
}

/** `app` is "lab" or "notebook". It serves `folder`, and keeps its settings there. */
export async function startJupyter(app, folder, variables = {}) {
  const { python, env } = jupyterEnvironment();
  const config = join(folder, ".config");
  const settings = {
    "apputils-extension/notification": { fetchNews: "false", checkForUpdates: false },
    // Or cells out of sight would not be in the page.
    "notebook-extension/tracker": { windowingMode: "none" },
  };
  for (const [name, values] of Object.entries(settings)) {
    const path = join(config, `lab/user-settings/@jupyterlab/${name}.jupyterlab-settings`);
    mkdirSync(join(path, ".."), { recursive: true });
    writeFileSync(path, JSON.stringify(values));
  }
  const options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", "--expose-app-in-browser"];
  // Nothing is fetched: no news, no list of extensions.
  const offline = ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"];
  const server = spawn(python, ["-m", app === "lab" ? "jupyterlab" : "notebook", ...options, ...offline], {
    cwd: folder,
    env: { ...env, JUPYTER_CONFIG_DIR: config, ...variables },
    stdio: ["ignore", "ignore", "pipe"],
  });
  const address = await addressOf(server);
  const browser = await launchChromium();
  return {
    /** A page with this notebook, and its kernel ready. `page.errors` gathers what its scripts throw. */
    async open(notebook, pageOptions = {}) {
      const page = Object.assign(await browser.newPage({ viewport: LAPTOP, ...pageOptions }), { errors: [] });
      page.setDefaultTimeout(PATIENCE);
      page.on("pageerror", (error) => {
        if (!NOTEBOOKS_OWN_ERROR.test(error.stack)) page.errors.push(error.stack || error.message);
      });
      const path = app === "lab" ? `lab/workspaces/${randomUUID()}/tree` : "notebooks";
      await page.goto(`${address.origin}/${path}/${notebook}${address.search}`);
      await kernelIsIdle(page);
      return page;
    },
    stop: () => stopBoth(browser, server),
  };
}

export function kernelIsIdle(page) {
  return page.waitForFunction(
    () => window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === "idle",
  );
}

export const command = (page, name, args) =>
  page.evaluate(([id, given]) => window.jupyterapp.commands.execute(id, given).then(() => {}), [name, args]);

/** Runs a code cell, counted from 0, and gives its place in the page when it has ended. */
export async function runCell(page, index) {
  await page.evaluate((wanted) => {
    const notebook = window.jupyterapp.shell.currentWidget.content;
    notebook.activeCellIndex = notebook.widgets.indexOf(
      notebook.widgets.filter(({ model }) => model.type === "code")[wanted],
    );
    return window.jupyterapp.commands.execute("notebook:run-cell").then(() => {});
  }, index);
  return codeCell(page, index);
}

export const codeCell = (page, index) => page.locator(".jp-CodeCell").nth(index);

/** Runs code in the notebook's kernel, outside any cell, and gives what it prints. */
export function printedBy(page, code) {
  return page.evaluate(async (source) => {
    const future = window.jupyterapp.shell.currentWidget.sessionContext.session.kernel.requestExecute({
      code: source,
    });
    let text = "";
    future.onIOPub = ({ content }) => void (text += content.text ?? "");
    const { content } = await future.done;
    if (content.status !== "ok") throw new Error(content.evalue);
    return text;
  }, code);
}

/** The points of a chart's lines, read back through its scales from where they are drawn. */
export function plotted(chart) {
  return chart.evaluate(({ vegaView: view }) => {
    const pointsIn = (item) =>
      item.marktype === "line"
        ? item.items
        : item.marktype === "group" || item.mark?.marktype === "group"
          ? item.items.flatMap(pointsIn)
          : [];
    return pointsIn(view.scenegraph().root)
      .filter(({ defined }) => defined !== false)
      .map(({ x, y, datum: { label, style, pin } }) => ({
        label,
        style,
        pin,
        x: view.scale("x").invert(x),
        y: view.scale("y").invert(y),
      }));
  });
}

export const sliderIn = (scope, label) =>
  scope
    .locator(".widget-slider")
    .filter({ has: scope.page().getByText(label, { exact: true }) })
    .first();

/** Drags a slider's handle to a share of its track, with the mouse. */
export async function drag(slider, share, steps = 8) {
  await slider.scrollIntoViewIfNeeded();
  const { mouse } = slider.page();
  // Just after a scroll, a press still lands on the cell. Hovering waits until the handle takes the pointer.
  await slider.locator(".noUi-handle").hover();
  const track = await slider.locator(".noUi-base").boundingBox();
  await mouse.down();
  await mouse.move(track.x + share * track.width, track.y + track.height / 2, { steps });
  await mouse.up();
}

/** A digest of the galaxy view's pixels, once it is at rest: a moving view is drawn more coarsely. */
export async function galaxyPixels(scope) {
  const read = () =>
    scope
      .locator(".tidelab-galaxy canvas")
      .first()
      .evaluate((canvas) => canvas.toDataURL());
  for (let last; ; await new Promise((resolve) => setTimeout(resolve, 400))) {
    const now = await read();
    if (now === last) return createHash("sha256").update(now).digest("hex");
    last = now;
  }
}

/** The data of each still image in a notebook's file. */
export const stillsIn = (path) =>
  JSON.parse(readFileSync(path, "utf8"))
    .cells.flatMap(({ outputs = [] }) => outputs)
    .filter(({ metadata }) => metadata?.tidelabStill)
    .map(({ data }) => ({ text: [data["text/plain"]].flat().join(""), png: data["image/png"]?.trim() }));

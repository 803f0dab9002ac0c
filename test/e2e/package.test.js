// The package as users get it, outside the checkout: from `npm pack`, from a git URL, and as a fresh clone.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { freshClone, succeed } from "../support/clone.js";
import { startKernel, WIDGET_VIEW } from "../support/kernel-client.js";
import { addressOf } from "../support/lab.js";
import { hasCommand, need, ROOT, scratch } from "../support/tools.js";

async function installed(source) {
  const project = scratch();
  writeFileSync(join(project, "package.json"), "{}");
  await succeed(project, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", source);
  return project;
}

/** Runs a short simulation in the kernel that is registered under `prefix`, from `folder`. */
async function expectWorkingKernel(prefix, folder) {
  const { argv } = JSON.parse(readFileSync(join(prefix, "share/jupyter/kernels/tidelab/kernel.json")));
  expect(argv[1]).not.toContain(ROOT);
  const kernel = await startKernel(folder, argv);
  onTestFinished(kernel.stop);
  const { displays } = await kernel.run(`
    import { explore, referenceExperiment, Satellite } from "tidelab";
    const satellite = await new Satellite({ ...referenceExperiment().satellite, particles: 500 }).evolve({ until: 0.5, threads: 2, folder: "run" });
    const history = explore(satellite).component.massHistory({ radius: 3 });`);
  expect(displays.slice(-2).map(Object.keys)).toEqual([
    ["text/plain", WIDGET_VIEW],
    ["text/plain", "image/png"],
  ]);
  expect(await kernel.value('history.array("fraction").at(-1)')).toBeCloseTo(1, 1);
  expect((await kernel.execute("history.nothing()")).reply.evalue).toMatch(
    /does not exist on type 'ColumnTable'/,
  );
}

/** Starts JupyterLab by a command, with an empty home folder, and looks at what it serves. */
async function expectLab(context, folder, { lessons, steps }, command, ...args) {
  need(context, hasCommand("python3"), "python3");
  const home = scratch();
  const env = { ...process.env, XDG_DATA_HOME: home, JUPYTER_DATA_DIR: home, JUPYTER_CONFIG_DIR: home };
  const lab = spawn(command, [...args, "--no-browser"], {
    cwd: folder,
    env,
    detached: true,
    stdio: ["ignore", "ignore", "pipe"],
  });
  onTestFinished(async () => {
    process.kill(-lab.pid, "SIGTERM");
    await once(lab, "close");
  });
  let printed = "";
  lab.stderr.on("data", (text) => (printed += text));
  const { origin, pathname, search } = await addressOf(lab);
  expect(pathname).toBe(`/lab/tree/${lessons}/01-tour.ipynb`);
  const get = (path) => fetch(`${origin}${path}${search}`);
  expect((await fetch(`${origin}/api/kernelspecs`)).status).toBe(403);
  expect(await (await get("/api/kernelspecs")).json()).toMatchObject({ default: "tidelab" });
  expect((await get(`/api/contents/${lessons}/01-tour.ipynb`)).status).toBe(200);
  const page = await (await get("/lab")).text();
  for (const name of ["tidelab", "@jupyter-widgets/jupyterlab-manager"])
    expect(page).toContain(`"name": "${name}"`);
  // JupyterLab asks this as it opens, and has Node run scripts of its own for the answer.
  await get("/lab/api/build");
  expect(printed).not.toMatch(/Traceback|^ +at |.{500}|^\[[WE] /m);
  expect(printed.match(/^\[\d\/\d\]/gm)).toEqual(
    Array.from({ length: steps }, (_, i) => `[${i + 1}/${steps}]`),
  );
  const news = await (await get("/lab/api/settings/@jupyterlab/apputils-extension:notification")).json();
  expect(news.schema.properties.fetchNews.default).toBe("false");
  expect(readdirSync(home)).toEqual([]);
}

const command = (project) => join(project, "node_modules/.bin/tidelab");

test("from npm pack: it simulates, writes a page, and tidelab lab serves the course", async (context) => {
  const packed = scratch();
  await succeed(ROOT, "npm", "pack", "--pack-destination", packed);
  const project = await installed(join(packed, readdirSync(packed)[0]));
  expect(existsSync(join(project, "node_modules/tidelab/CITATION.cff"))).toBe(true);
  mkdirSync(join(project, "notebooks"));
  writeFileSync(join(project, "notebooks/02-portion-functions.ipynb"), "my notes");
  await expectLab(context, project, { lessons: "notebooks", steps: 3 }, command(project), "lab");
  expect(readFileSync(join(project, "notebooks/02-portion-functions.ipynb"), "utf8")).toBe("my notes");
  await expectWorkingKernel(join(project, ".tidelab"), project);
  await succeed(project, command(project), "page", "run", "--out", "explorer.html");
});

test("from a git URL: it builds itself, and its kernel runs in any folder", async (context) => {
  const project = await installed(`git+${pathToFileURL(await freshClone(context))}`);
  await succeed(project, command(project), "install", "--prefix", "jupyter");
  expect(existsSync(join(project, "jupyter/share/jupyter/labextensions/tidelab/static"))).toBe(true);
  await expectWorkingKernel(join(project, "jupyter"), scratch());
});

test("npm start takes a fresh clone to the tour, and leaves the clone clean", async (context) => {
  const clone = await freshClone(context);
  await expectLab(context, clone, { lessons: "my-notebooks", steps: 5 }, "npm", "start", "--");
  await expectWorkingKernel(join(clone, ".tidelab"), scratch());
  writeFileSync(join(clone, "my-notebooks/01-tour.ipynb"), "my notes");
  expect(await succeed(clone, "git", "status", "--porcelain")).toBe("");
});

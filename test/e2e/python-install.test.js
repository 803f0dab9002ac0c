// The Python package as pip installs it, away from the checkout: from a clone, from a wheel and from a git URL.

import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { version } from "../../dist/index.js";
import { CLIENT } from "../../scripts/astronomy-env.js";
import { freshClone, succeed } from "../support/clone.js";
import { astronomy } from "../support/python.js";
import { run, scratch } from "../support/tools.js";

/** It needs the workers, the solver, the chart's libraries and fonts, HDF5 and the page's code. */
const PROGRAM = `
import pathlib, warnings, tidelab as tl
assert pathlib.Path(tl.__file__).with_name("engine").joinpath("CITATION.cff").exists()
warnings.filterwarnings("ignore", ".* unresolved")
satellite = tl.Satellite(**tl.reference_experiment().satellite | {"particles": 500}).evolve(until=0.5, threads=2, folder="run")
history = satellite.component(tl.compact_stars).mass_history(radius=3)
tl.mass_history_chart({"stars": history}).save("loss.png")
tl.mass_history_chart({"stars": history}).save("loss.pdf")
tl.write_snapshot(satellite, "last.hdf5", time="last", code="none")
print(tl.__file__, round(history["fraction"][-1], 1))`;

const pip = (python, ...args) =>
  succeed(scratch(), python, "-m", "pip", "--disable-pip-version-check", ...args);

/** A new environment. To save time, it sees the shared one's astropy and the rest, whose versions pip then checks. */
async function expectWorking(context, source, ...options) {
  const { python: shared } = astronomy(context);
  const prefix = join(scratch(), "env"),
    python = join(prefix, "bin/python");
  await succeed(scratch(), shared, "-m", "venv", "--without-pip", prefix);
  const packagesOf = async (program) =>
    (await succeed(prefix, program, "-c", "import sysconfig; print(sysconfig.get_path('purelib'))")).trim();
  writeFileSync(join(await packagesOf(python), "shared.pth"), await packagesOf(shared));
  await pip(python, "install", ...options, source);

  // Node is all that the PATH has.
  const cwd = scratch(),
    env = { PATH: join(cwd, "bin") };
  const inFolder = (command, ...args) => run(join(prefix, "bin", command), args, { cwd, env });
  const withoutNode = await inFolder("tidelab", "--version");
  expect(withoutNode.stderr).toMatch(/^tidelab needs Node .*conda-forge nodejs.*\n$/);
  mkdirSync(env.PATH);
  symlinkSync(process.execPath, join(env.PATH, "node"));
  const { stdout, stderr } = await inFolder("python", "-c", PROGRAM);
  expect([stderr, stdout.startsWith(prefix), stdout.trim().slice(-4)]).toEqual(["", true, " 1.0"]);
  expect((await inFolder("tidelab", "--version")).stdout).toBe(`${version}\n`);
  return inFolder;
}

test("from python/ in a clone", async (context) => {
  await expectWorking(context, CLIENT);
});

test("from a wheel, with no network, and its command writes a page", async (context) => {
  const wheels = scratch();
  await pip(astronomy(context).python, "wheel", "--no-deps", "--wheel-dir", wheels, CLIENT);
  const inFolder = await expectWorking(context, join(wheels, readdirSync(wheels)[0]), "--no-index");
  expect(await inFolder("tidelab", "page", "run", "--out", "explorer.html")).toMatchObject({ status: 0 });
});

test("from a git URL, where nothing is built yet", async (context) => {
  await expectWorking(context, `git+${pathToFileURL(await freshClone(context))}#subdirectory=python`);
});

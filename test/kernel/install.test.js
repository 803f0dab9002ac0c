import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT, run, scratch, tidelab } from "../support/tools.js";

/** An environment whose PATH holds only these shell scripts, under `home`/bin. */
function machineWith(home, programs = {}) {
  mkdirSync(join(home, "bin"));
  for (const [name, script] of Object.entries(programs))
    writeFileSync(join(home, "bin", name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return { cwd: home, env: { HOME: home, PATH: join(home, "bin"), JUPYTER_DATA_DIR: join(home, "data") } };
}

describe.skipIf(process.platform === "win32")("on a machine that lacks something", () => {
  test("install says that Jupyter is missing, and uninstall removes only its own files", async () => {
    const home = scratch(),
      machine = machineWith(home);
    mkdirSync(join(home, "data/kernels/other"), { recursive: true });
    expect(await tidelab(["install", "--user"], machine)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/Jupyter is missing.*pip install/),
    });
    expect(JSON.parse(readFileSync(join(home, "data/kernels/tidelab/kernel.json"))).argv[0]).toBe(
      process.execPath,
    );
    expect(existsSync(join(home, "data/labextensions/tidelab/package.json"))).toBe(true);
    await tidelab(["uninstall"], machine);
    expect(readdirSync(join(home, "data"), { recursive: true }).sort()).toEqual([
      "kernels",
      "kernels/other",
      "labextensions",
    ]);
  });

  test("--sys-prefix finds Jupyter's environment, and names the missing jupyterlab_widgets", async () => {
    const home = scratch();
    const machine = machineWith(home, { jupyter: `echo '{ "data": ["${home}/share/jupyter"] }'` });
    const { stderr } = await tidelab(["install", "--sys-prefix"], machine);
    expect(stderr).toMatch(/^tidelab: jupyterlab_widgets is missing.*"pip install jupyterlab_widgets"\.\n$/);
    expect(existsSync(join(home, "share/jupyter/kernels/tidelab/kernel.json"))).toBe(true);
  });

  test.each([
    [{}, /no Python on the PATH: install it/],
    [{ python3: "echo Python 3.7.3" }, /Python 3.10 or later, but this is Python 3.7: install it/],
    [
      {
        python3: '[ "$1" = --version ] && echo Python 3.11.2 || { echo ensurepip is not available; exit 1; }',
      },
      /python3-venv/,
    ],
  ])("lab gives one sentence on the Python to install (%#)", async (programs, message) => {
    const { status, stderr } = await tidelab(["lab"], machineWith(scratch(), programs));
    expect(status).toBe(1);
    expect(stderr.replace(/^(\[1\/3\]|Installing).*\n/gm, "").split("\n")).toEqual([
      expect.stringMatching(message),
      "",
    ]);
  });
});

test.each([
  ["18.20.4", "bin/tidelab.js"],
  ["22.11.0", "bin/tidelab.js"],
  ["20.18.3", "scripts/setup.js"],
])("Node %s gets one sentence from %s", async (version, script) => {
  const pretend = `data:text/javascript,Object.defineProperty(process.versions, "node", { value: "${version}" })`;
  const { status, stderr } = await run(process.execPath, ["--import", pretend, join(ROOT, script)]);
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(new RegExp(`^tidelab needs Node .* this is Node ${version}: install .*\n$`)),
  ]);
});

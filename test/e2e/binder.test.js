// binder/, as far as it can be tried without building a container.

import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import { startServer } from "../notebooks/runner.js";
import { python } from "../support/python.js";
import { hasCommand, need, ROOT, run, scratch } from "../support/tools.js";

const CHROMIUM = process.env.CHROMIUM ?? "/usr/bin/chromium";

async function succeed(command, args, options) {
  const { status, stdout, stderr } = await run(command, args, options);
  expect(status, `${command} ${args.join(" ")}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

/** Of the last commit. */
async function cleanClone(context) {
  need(context, hasCommand("git") && hasCommand("python3"), "git and python3");
  const clone = join(scratch(), "tidelab");
  await succeed("git", ["clone", "--quiet", ROOT, clone]);
  return clone;
}

test("repo2docker accepts the folder", async (context) => {
  const tool = python(context, "jupyter-repo2docker==2026.4.0");
  const dockerfile = await succeed(tool, [
    ...["-m", "repo2docker", "--no-build", "--user-id", "1000", "--user-name", "jovyan"],
    await cleanClone(context),
  ]);
  expect(dockerfile).toMatch(/env update .*binder\/environment\.yml/);
  expect(dockerfile).toMatch(/^RUN \.\/binder\/postBuild$/m);
});

test(
  "postBuild, in a clean clone and a new environment, installs the command and opens on the tour",
  { timeout: 1_800_000 },
  async (context) => {
    need(context, hasCommand(CHROMIUM), "Chromium");
    const clone = await cleanClone(context),
      prefix = scratch();
    const { pip } = parse(readFileSync(join(clone, "binder/environment.yml"), "utf8")).dependencies.at(-1);
    const environment = { python: join(prefix, "bin/python") };
    await succeed("python3", ["-m", "venv", prefix]);
    await succeed(environment.python, ["-m", "pip", "install", "--quiet", "--no-compile", ...pip]);
    // On Binder the clone is the home folder. npm keeps this machine's settings and cache.
    const env = (environment.env = {
      npm_config_userconfig: join(homedir(), ".npmrc"),
      npm_config_cache: join(homedir(), ".npm"),
      ...process.env,
      HOME: clone,
      PATH: [join(clone, ".local/bin"), join(prefix, "bin"), process.env.PATH].join(delimiter),
    });

    await succeed(join(clone, "binder/postBuild"), [], { cwd: clone, env });
    expect(await succeed("tidelab", ["--version"], { env })).toMatch(/^\d+\.\d+/);

    const server = await startServer(environment, clone);
    onTestFinished(server.stop);
    const browser = await chromium.launch({
      executablePath: CHROMIUM,
      args: ["--disable-background-networking"],
    });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    page.setDefaultTimeout(180_000);
    await page.goto(`${server.url}?token=${server.token}`);
    await page.locator(".jp-mod-current", { hasText: "01-tour.ipynb" }).first().waitFor();
    await page.getByText("tidelab (TypeScript) | Idle").waitFor();
    await page.getByRole("menuitem", { name: "Run", exact: true }).click();
    await page.locator('.lm-Menu [data-command="runmenu:run-all"]').click();
    await page.locator(".jp-OutputArea .widget-slider").first().waitFor({ state: "attached" });
    await page
      .locator(".jp-OutputArea .tidelab-chart :is(canvas, svg)")
      .first()
      .waitFor({ state: "attached" });
    await page.locator(".jp-OutputArea .tidelab-galaxy canvas").first().waitFor({ state: "attached" });
    expect(await page.getByText(/Jupyter news/).count()).toBe(0);
    // The tour needs no disk.
    expect(existsSync(join(clone, "notebooks/out"))).toBe(false);
  },
);

import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { jupyter } from "../support/jupyter.js";
import { startKernel } from "../support/kernel-client.js";
import { ROOT, run, scratch } from "../support/tools.js";

test("jupyter_kernel_test passes", async (context) => {
  const { python, env } = jupyter(context);
  const { status, stderr } = await run(python, [join(ROOT, "test/e2e/kernel-suite.py")], {
    cwd: scratch(),
    env,
  });
  expect(status, stderr).toBe(0);
  expect(stderr.match(/\bok$/gm).length).toBeGreaterThanOrEqual(10);
});

test("in stock tslab the library runs, and an explorer is text and a still image", async () => {
  const folder = scratch();
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/tidelab"), "junction");
  symlinkSync(join(ROOT, "node_modules/@types"), join(folder, "node_modules/@types"), "junction");
  const tslab = join(ROOT, "node_modules/tslab/bin/tslab");
  const kernel = await startKernel(folder, [
    process.execPath,
    tslab,
    "kernel",
    "--config-path",
    "{connection_file}",
  ]);
  onTestFinished(kernel.stop);
  const picture = kernel.next(({ content }) =>
    content.data?.["text/html"]?.includes("data:image/png;base64,iVBOR"),
  );
  const { stdout, stderr } = await kernel.execute(`
    import { explore, referenceExperiment, Satellite } from "tidelab";
    explore(await new Satellite({ ...referenceExperiment().satellite, particles: 500 }).evolve({ until: 0.25 }))`);
  expect([stderr, stdout]).toEqual(["", expect.stringMatching(/stars at 0.25 Gyr[^]*Stellar mass/)]);
  await picture;
});

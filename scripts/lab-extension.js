import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build as bundle } from "esbuild";
import { runTool } from "./run-tool.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

/**
 * Builds a JupyterLab extension into `folder`. `shared` has the versions of the packages that the page supplies.
 * Jupyter's builder takes a package of JavaScript, so one is staged for it.
 */
export async function buildExtension({ name, entry, shared, plugins = [], folder }) {
  const { version, description, license } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  mkdirSync(join(ROOT, ".cache"), { recursive: true });
  const stage = mkdtempSync(join(ROOT, ".cache/extension-"));
  await bundle({
    entryPoints: { index: join(ROOT, entry) },
    outdir: stage,
    bundle: true,
    splitting: true,
    format: "esm",
    external: Object.keys(shared),
    loader: { ".css": "text" },
    plugins,
  });
  const sharedPackages = Object.fromEntries(
    Object.keys(shared).map((each) => [each, { bundled: false, singleton: true }]),
  );
  const manifest = {
    ...{ name, version, description, license, main: "index.js" },
    dependencies: shared,
    jupyterlab: { extension: true, outputDir: "built", sharedPackages },
  };
  writeFileSync(join(stage, "package.json"), JSON.stringify(manifest, null, 2));
  const core = createRequire(import.meta.url).resolve("@jupyterlab/core-meta/core.package.json");
  runTool("@jupyter/builder/lib/build-labextension.js", ["--core-package-file", core, stage], {
    quietly: true,
  });
  rmSync(folder, { recursive: true, force: true });
  cpSync(join(stage, "built"), folder, { recursive: true });
  rmSync(stage, { recursive: true });
}

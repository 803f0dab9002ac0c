import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { build as bundle } from "esbuild";
import { runTool } from "../run-tool.js";

export const inputs = [
  "widgets/extension",
  "src/charts/forget-rows.ts",
  "src/interact/widgets/columns.ts",
  "src/interact/widgets/receipt.ts",
];
export const output = "dist/labextension/package.json";

const STAGE = ".cache/extension";
const WIDGETS = "@jupyter-widgets/base";

/** Jupyter's builder takes a package of JavaScript, so one is staged for it. */
export async function build() {
  const { name, version, description, license } = JSON.parse(readFileSync("package.json", "utf8"));
  rmSync(STAGE, { recursive: true, force: true });
  await bundle({
    entryPoints: ["widgets/extension/index.ts"],
    outdir: STAGE,
    bundle: true,
    splitting: true,
    format: "esm",
    packages: "external",
  });
  const manifest = {
    ...{ name, version, description, license, main: "index.js" },
    dependencies: { [WIDGETS]: "^6.0.0" },
    // The widget manager's own copy must be the only one.
    jupyterlab: {
      extension: true,
      outputDir: "built",
      sharedPackages: { [WIDGETS]: { bundled: false, singleton: true } },
    },
  };
  writeFileSync(`${STAGE}/package.json`, JSON.stringify(manifest, null, 2));
  const core = createRequire(import.meta.url).resolve("@jupyterlab/core-meta/core.package.json");
  runTool("@jupyter/builder/lib/build-labextension.js", ["--core-package-file", core, STAGE], {
    quietly: true,
  });
  rmSync("dist/labextension", { recursive: true, force: true });
  cpSync(`${STAGE}/built`, "dist/labextension", { recursive: true });
}

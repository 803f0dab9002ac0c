// Puts the WebAssembly and the workers' scripts into modules, so that any bundler takes them with no configuration.

import { readFileSync, writeFileSync } from "node:fs";
import { build as bundle } from "esbuild";

export const inputs = ["src", "package.json"];
export const output = "dist/base/platform/browser/embedded-workers.js";

const FILES = [
  "physics/gravity/solver.wasm",
  "physics/gravity/expansion.wasm",
  "physics/gravity/shells.wasm",
];
const WORKERS = ["physics/gravity/worker.js", "simulate/stepping/worker.js"];

const constant = (name, value) => `export const ${name} = ${JSON.stringify(value)};\n`;

export async function build() {
  const files = FILES.map((name) => [name, readFileSync(`dist/${name}`).toString("base64")]);
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  writeFileSync(
    "dist/base/platform/browser/embedded-files.js",
    constant("FILES", Object.fromEntries(files)) + constant("VERSION", version),
  );
  // A worker starts no others, so its own script goes without them.
  writeFileSync(output, constant("WORKERS", {}));
  const workers = {};
  for (const name of WORKERS) {
    const options = { bundle: true, minify: true, format: "iife", target: ["es2022"], write: false };
    workers[name] = (await bundle({ entryPoints: [`dist/${name}`], ...options })).outputFiles[0].text;
  }
  writeFileSync(output, constant("WORKERS", workers));
}

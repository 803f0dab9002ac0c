import { readFileSync, writeFileSync } from "node:fs";
import { build as bundle } from "esbuild";

export const inputs = ["widgets/page", "src"];
export const output = "dist/browser/page.js";

export async function build() {
  await bundle({
    entryPoints: ["main.ts", "style.css"].map((file) => ({ in: `widgets/page/${file}`, out: "page" })),
    outdir: "dist/browser",
    bundle: true,
    minify: true,
    format: "iife",
    target: ["es2022"],
    legalComments: "eof",
    logLevel: "warning",
  });
  // Inside a page, "<!--" can hide the end of the script. esbuild escapes "</script" itself.
  writeFileSync(output, readFileSync(output, "utf8").replaceAll("<!--", "\\x3C!--"));
}

import { runTool } from "../run-tool.js";

export const inputs = ["src", "tsconfig.json"];
export const output = "dist/index.js";

export function build() {
  runTool("typescript/bin/tsc", ["-p", "tsconfig.json"]);
}

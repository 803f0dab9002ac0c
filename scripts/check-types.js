// Type-checks the browser code. The build has checked the library.

import { existsSync, readdirSync } from "node:fs";
import { runTool } from "./run-tool.js";

for (const folder of readdirSync("widgets")) {
  const project = `widgets/${folder}/tsconfig.json`;
  if (existsSync(project)) runTool("typescript/bin/tsc", ["-p", project, "--noEmit"]);
}

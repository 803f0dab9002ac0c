// Runs ruff on all Python code, and mypy on the package.

import { spawnSync } from "node:child_process";
import { astronomyEnvironment, CLIENT } from "./astronomy-env.js";

const { python } = astronomyEnvironment();
for (const [cwd, ...tool] of [
  [".", "ruff", "check", "--quiet"],
  [".", "ruff", "format", "--check", "--quiet"],
  [CLIENT, "mypy", "--no-error-summary"],
]) {
  const { status } = spawnSync(python, ["-m", ...tool], { cwd, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

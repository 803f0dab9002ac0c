// Starts a private JupyterLab with the kernel and the course.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { copyCourse, describeCopy } from "./course.js";
import { dataUnder, install } from "./install.js";
import { prepareLab } from "./python.js";

const TOUR = "01-tour.ipynb";
const STEPS = 3;

/** Jupyter's offer of news would cover the buttons that the first lesson asks for. */
function turnOffNews(data: string): void {
  const settings = join(data, "lab/settings");
  const overrides = {
    "@jupyterlab/apputils-extension:notification": { fetchNews: "false", checkForUpdates: false },
  };
  mkdirSync(join(settings, "overrides.d"), { recursive: true });
  writeFileSync(join(settings, "overrides.d/tidelab.json"), JSON.stringify(overrides));
}

/**
 * Jupyter warns of routine things, such as a notebook that it has not seen before, so it prints only its link and errors.
 * Options that could be mistyped or unsafe bring its warnings back, and --debug brings all.
 */
function logOptions(given: readonly string[]): string[] {
  if (given.some((option) => /debug|log.level/.test(option))) return [];
  const level = given.every((option) => /^(--no-browser|--port(=\d+)?|\d+)$/.test(option)) ? "ERROR" : "WARN";
  return [`--log-level=${level}`, `--LabApp.log_level=${level}`];
}

/**
 * Runs until JupyterLab ends, and gives its exit status. All that it installs is in `folder`/.tidelab. Its steps are
 * numbered after the caller's `stepsDone`.
 */
export async function runLab(
  path: string,
  jupyterArguments: readonly string[],
  stepsDone: number = 0,
): Promise<number> {
  const folder = resolve(path),
    home = join(folder, ".tidelab");
  let number = stepsDone;
  const step = (text: string): void => console.error(`[${++number}/${stepsDone + STEPS}] ${text}`);
  step("Setting up JupyterLab");
  const python = prepareLab(home);
  install(dataUnder(home));
  turnOffNews(dataUnder(home));
  step("Copying the course");
  const copy = copyCourse(folder);
  console.error(describeCopy(copy));
  // Its own settings too: the user's could turn the token off, or name another tidelab kernel.
  const env = {
    ...process.env,
    JUPYTER_CONFIG_DIR: join(home, "config"),
    JUPYTER_DATA_DIR: join(home, "data"),
    JUPYTER_RUNTIME_DIR: join(home, "runtime"),
    IPYTHONDIR: join(home, "ipython"),
  };
  const settings = [
    `--LabApp.default_url=/lab/tree/${basename(copy.target)}/${TOUR}`,
    "--MappingKernelManager.default_kernel_name=tidelab",
    // A browser in a sandbox, as on Ubuntu, may not read a file in a hidden folder.
    "--ServerApp.use_redirect_file=False",
    ...logOptions(jupyterArguments),
    ...(process.getuid?.() === 0 ? ["--allow-root"] : []),
  ];
  step("Starting JupyterLab. If no browser opens, follow the link below. Ctrl-C ends it.");
  const lab = spawn(python, ["-m", "jupyterlab", ...settings, ...jupyterArguments], {
    cwd: folder,
    env,
    stdio: "inherit",
  });
  // The terminal sends Ctrl-C to JupyterLab as well, which asks before it ends.
  process.on("SIGINT", () => process.stdin.isTTY || lab.kill("SIGTERM"));
  process.on("SIGTERM", () => lab.kill("SIGTERM"));
  const [status] = (await once(lab, "exit")) as [number | null];
  return status ?? 1;
}

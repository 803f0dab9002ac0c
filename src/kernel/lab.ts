// Starts a private JupyterLab with the kernel and the course.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readdirSync, realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { builtPath } from "../base/platform/node/built.js";
import { dataUnder, install } from "./install.js";
import { prepareLab } from "./python.js";

const TOUR = "notebooks/01-tour.ipynb";

/** Returns the names of the files that were not there yet; no other is touched. */
export function copyCourse(folder: string): string[] {
  const course = builtPath("../notebooks"),
    target = join(folder, "notebooks");
  mkdirSync(target, { recursive: true });
  if (realpathSync(course) === realpathSync(target)) return [];
  const names = readdirSync(course).filter(
    (name) => name.endsWith(".ipynb") && !existsSync(join(target, name)),
  );
  for (const name of names) cpSync(join(course, name), join(target, name), { force: false });
  return names;
}

/** Runs until JupyterLab ends, and gives its exit status. All that it installs is in `folder`/.tidelab. */
export async function runLab(path: string, jupyterArguments: readonly string[]): Promise<number> {
  const folder = resolve(path),
    home = join(folder, ".tidelab");
  const python = prepareLab(home);
  install(dataUnder(home));
  const copied = copyCourse(folder);
  if (copied.length > 0)
    console.error(`Copied ${copied.length} notebooks into ${join(folder, "notebooks")}.`);
  // Its own settings too: the user's could turn the token off, or name another tidelab kernel.
  const env = {
    ...process.env,
    JUPYTER_CONFIG_DIR: join(home, "config"),
    JUPYTER_DATA_DIR: join(home, "data"),
    JUPYTER_RUNTIME_DIR: join(home, "runtime"),
    IPYTHONDIR: join(home, "ipython"),
  };
  const settings = [
    `--LabApp.default_url=/lab/tree/${TOUR}`,
    "--MappingKernelManager.default_kernel_name=tidelab",
    // A browser in a sandbox, as on Ubuntu, may not read a file in a hidden folder.
    "--ServerApp.use_redirect_file=False",
    // Jupyter then prints its link and real trouble, not a line for each extension. Its option --debug undoes this.
    ...(jupyterArguments.some((given) => /debug|log.level/.test(given))
      ? []
      : ["--log-level=WARN", "--LabApp.log_level=WARN"]),
    ...(process.getuid?.() === 0 ? ["--allow-root"] : []),
  ];
  console.error("Starting JupyterLab. If no browser opens, follow the link below. Ctrl-C ends it.");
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

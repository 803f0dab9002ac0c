// Finds Python and Jupyter, and makes a private environment for JupyterLab.

import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";

const ON_WINDOWS = process.platform === "win32";
const OLDEST_PYTHON = [3, 10];
const LAB_PACKAGES = ["jupyterlab>=4.2,<5", "jupyterlab_widgets>=3.0.10,<4"];

/** What a program prints, or nothing if it is missing or fails. */
export function outputOf(command: string, args: readonly string[]): string | undefined {
  const { status, stdout } = spawnSync(command, args, { encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

export function findOnPath(name: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, ON_WINDOWS ? `${name}.exe` : name)).find(existsSync);
}

/** The prefix of the environment that a program in its bin or Scripts folder belongs to. */
export function prefixOf(program: string): string {
  const beside = ["python3", "python", "python.exe", "../python.exe"].map((name) =>
    join(dirname(program), name),
  );
  const python = beside.find(existsSync);
  return (python && outputOf(python, ["-c", "import sys; print(sys.prefix)"])) ?? dirname(dirname(program));
}

function findPython(): string {
  const wanted = `Python ${OLDEST_PYTHON.join(".")} or later`;
  let tooOld: string | undefined;
  for (const name of ON_WINDOWS ? ["py", "python", "python3"] : ["python3", "python"]) {
    const [version, major, minor] = /(\d+)\.(\d+)/.exec(outputOf(name, ["--version"]) ?? "") ?? [];
    if (Number(major) === OLDEST_PYTHON[0] && Number(minor) >= OLDEST_PYTHON[1]) return name;
    tooOld ??= version;
  }
  const found = tooOld ? `this is Python ${tooOld}` : "there is no Python on the PATH";
  throw new Error(
    `JupyterLab needs ${wanted}, but ${found}: install it from https://www.python.org/downloads/.`,
  );
}

/** Puts JupyterLab into a virtual environment in `folder`, unless it is there. Returns that environment's Python. */
export function prepareLab(folder: string): string {
  const python = join(folder, ON_WINDOWS ? "Scripts/python.exe" : "bin/python");
  const stamp = join(folder, "tidelab-packages.txt"),
    packages = LAB_PACKAGES.join("\n");
  // JupyterLab has Node run scripts from here. They would otherwise take the "type" of a package.json further up.
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), '{ "type": "commonjs" }\n');
  if (existsSync(python) && existsSync(stamp) && readFileSync(stamp, "utf8") === packages) return python;
  const system = findPython();
  console.error(`Installing JupyterLab into ${folder}. This happens once, and takes a minute.`);
  const venv = spawnSync(system, ["-m", "venv", folder], { encoding: "utf8" });
  if (venv.status !== 0) {
    const said = `${venv.stdout}${venv.stderr}`;
    throw new Error(
      /ensurepip|No module named venv/.test(said)
        ? "This Python cannot make virtual environments: install its venv package (on Debian and Ubuntu, python3-venv)."
        : `Python could not make an environment in ${folder}: ${said.trim()}`,
    );
  }
  const pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-cache-dir"];
  if (spawnSync(python, [...pip, ...LAB_PACKAGES], { stdio: ["ignore", 2, 2] }).status !== 0)
    throw new Error(
      "pip could not install JupyterLab, for the reason above. Check the network, and try again.",
    );
  writeFileSync(join(folder, ".gitignore"), "*\n");
  writeFileSync(stamp, packages);
  return python;
}

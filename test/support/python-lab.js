// JupyterLab as a user of the Python package has it: an ordinary kernel, anywidget's extension, and none of ours.

import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { astronomyEnvironment, CLIENT } from "../../scripts/astronomy-env.js";
import { startJupyter } from "./lab.js";

export const PYTHON_KERNEL = { name: "python3", display_name: "Python 3", language: "python" };

export function startPythonLab(folder) {
  const { python } = astronomyEnvironment();
  const argv = [python, "-m", "ipykernel_launcher", "-f", "{connection_file}"];
  const files = {
    ".data/kernels/python3/kernel.json": { ...PYTHON_KERNEL, argv, env: { PYTHONPATH: CLIENT } },
    ".config/labconfig/page_config.json": { disabledExtensions: { tidelab: true } },
  };
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), JSON.stringify(content));
  }
  const searched = [join(folder, ".data"), join(python, "../../share/jupyter")];
  return startJupyter("lab", folder, { JUPYTER_PATH: searched.join(delimiter) });
}

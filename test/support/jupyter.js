import { jupyterEnvironment } from "../../scripts/jupyter-env.js";
import { hasCommand, need } from "./tools.js";

/** `{ python, env }`: a Python with JupyterLab, Notebook, nbclient and the tidelab kernel, and the variables to run it with. */
export function jupyter(context) {
  need(context, hasCommand("python3"), "python3");
  return jupyterEnvironment();
}

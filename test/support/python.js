// Other programs that tests compare with, each set in a Python environment of its own under .cache/.

import { astronomyEnvironment } from "../../scripts/astronomy-env.js";
import { pythonWith } from "../../scripts/python-with.js";
import { hasCommand, need } from "./tools.js";

/** The path of a Python that has these pinned packages. */
export function python(context, ...requirements) {
  need(context, hasCommand("python3"), "python3");
  return pythonWith(requirements);
}

/** `{ python, env }`: a Python with astropy, pandas, galpy and gala, and the variables with which it finds `tidelab`. */
export function astronomy(context) {
  need(context, hasCommand("python3"), "python3");
  return astronomyEnvironment();
}

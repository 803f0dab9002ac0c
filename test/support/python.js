// Other programs that tests compare with, each set in a Python environment of its own under .cache/.

import { pythonWith } from "../../scripts/python-with.js";
import { hasCommand, need } from "./tools.js";

/** The path of a Python that has these pinned packages. */
export function python(context, ...requirements) {
  need(context, hasCommand("python3"), "python3");
  return pythonWith(requirements);
}

// The one Python environment for the client's tests, checks and benchmark, and for comparisons with these libraries.

import { fileURLToPath } from "node:url";
import { pythonWith } from "./python-with.js";

export const ASTRONOMY = [
  ...["astropy==8.0.3", "pandas==3.1.2", "pyarrow==26.0.1", "matplotlib==3.11.2"],
  ...["galpy==1.12.1", "gala==1.11.0", "anywidget==0.11.0", "ipykernel==7.4.0"],
  ...["pytest==9.2.0", "ruff==0.17.8", "mypy==2.5.0"],
];

export const CLIENT = fileURLToPath(new URL("../python", import.meta.url));

/** The path of that Python, and the variables with which it imports this clone's `tidelab`. */
export const astronomyEnvironment = () => ({
  python: pythonWith(ASTRONOMY),
  env: { ...process.env, PYTHONPATH: CLIENT },
});

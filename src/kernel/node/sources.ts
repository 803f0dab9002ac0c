// The files that the type checker reads, from the disk.

import { dirname, resolve } from "node:path";
import ts from "typescript";
import { builtPath } from "../../base/platform/node/built.js";
import type { Sources } from "../language/project.js";

/** TypeScript's paths have forward slashes on every system. */
const withSlashes = (path: string): string => resolve(path).replaceAll("\\", "/");

export function diskSources(): Sources {
  return {
    folder: withSlashes("."),
    home: withSlashes(builtPath("..")),
    standardLibrary: withSlashes(dirname(ts.getDefaultLibFilePath({}))),
    globals: "node",
    readFile: (path) => ts.sys.readFile(path),
    fileExists: ts.sys.fileExists,
    realpath: ts.sys.realpath,
  };
}

// Where a cell's packages come from: the notebook's folder first, and then the kernel's own.

import Module, { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Runtime } from "../core/contract.js";
import { PROVIDED } from "../language/project.js";

/** Makes `require` fall back on the kernel's packages, in cells and in all that they import. */
function provideOwnPackages(): void {
  const own = createRequire(import.meta.url);
  const loader = Module as unknown as { _resolveFilename(name: string, ...rest: unknown[]): string };
  const resolve = loader._resolveFilename;
  const fallbacks = new Map(PROVIDED.map((name) => [name, own.resolve(name)]));
  loader._resolveFilename = function (name, ...rest) {
    try {
      return resolve.call(this, name, ...rest);
    } catch (error) {
      const fallback = fallbacks.get(name);
      if (!fallback) throw error;
      return fallback;
    }
  };
}

export function nodePackages(notebookFolder: string): Pick<Runtime, "preload" | "requireFrom"> {
  provideOwnPackages();
  const nodeRequire = (folder: string): NodeJS.Require => createRequire(join(folder, "cell.js"));
  /** Those that `require` refuses, for their top-level `await`. */
  const awaited = new Map<string, unknown>();
  return {
    requireFrom(folder) {
      const require = nodeRequire(folder);
      return Object.assign((name: string) => awaited.get(name) ?? require(name), require);
    },
    async preload(names) {
      const require = nodeRequire(notebookFolder);
      for (const name of names.filter((each) => !awaited.has(each))) {
        try {
          require(name);
        } catch (error) {
          // Any other failure comes again when the cell runs, and is reported with its line.
          if ((error as NodeJS.ErrnoException | undefined)?.code !== "ERR_REQUIRE_ASYNC_MODULE") continue;
          const address = pathToFileURL(require.resolve(name)).href;
          awaited.set(name, { __esModule: true, ...(await import(address)) });
        }
      }
    },
  };
}

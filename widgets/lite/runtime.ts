// Evaluation in a worker.

import { platform } from "#platform";
import { fromUtf8 } from "../../src/base/bytes.js";
import type { Runtime } from "../../src/kernel/core/contract.js";
import { PROVIDED, type Sources } from "../../src/kernel/language/project.js";
import { importsOf } from "../../src/kernel/language/translate.js";
import { newestRequest } from "./context.js";
import { isInterruptWaiting } from "./interrupts.js";
import { FOLDER, siteFile } from "./platform.js";

/** As scripts/site/lite.js writes it. */
type Types = Pick<Sources, "home" | "standardLibrary"> & { files: Record<string, string> };

const PACKAGES: Readonly<Record<string, () => Promise<object>>> = {
  tidelab: () => import("../../src/index.js"),
  arquero: () => import("arquero"),
  vega: () => import("vega"),
  "vega-lite": () => import("vega-lite"),
};

/** The files that a relative import may mean. */
const candidatesFor = (path: string): string[] => [path, `${path.replace(/\.js$/, "")}.ts`, `${path}.js`];

export async function workerRuntime(): Promise<Runtime> {
  const response = await fetch(siteFile("types.json"));
  if (!response.ok) throw new Error(`the site answers ${response.status} for ${response.url}`);
  const { files: packaged, ...folders } = (await response.json()) as Types;
  const files = new Map(Object.entries(packaged));
  const loaded = new Map<string, object>();

  async function fetchImports(code: string, folder: string, seen: Set<string>): Promise<void> {
    const relative = importsOf(code).filter((name) => name.startsWith("."));
    for (const path of relative.flatMap((name) => candidatesFor(platform.paths.resolve(folder, name)))) {
      if (seen.has(path)) continue;
      seen.add(path);
      const bytes = await platform.drive?.read(path).catch(() => undefined);
      files.delete(path);
      if (!bytes) continue;
      files.set(path, fromUtf8(bytes));
      await fetchImports(fromUtf8(bytes), platform.paths.dirname(path), seen);
    }
  }

  return {
    name: "a browser",
    context: newestRequest(),
    sources: {
      ...folders,
      folder: FOLDER,
      globals: "worker",
      readFile: (path) => files.get(path),
      fileExists: (path) => files.has(path),
    },
    evaluate: (script, filename) => (0, eval)(`${script}\n//# sourceURL=${filename}`),
    callInterruptibly: (work) => work(),
    hearInterrupt: () => platform.threads.letEventsRun(),
    isInterrupted: isInterruptWaiting,
    fetchImports: (code) => fetchImports(code, FOLDER, new Set()),
    async preload(names) {
      for (const name of names.filter((each) => PROVIDED.includes(each) && !loaded.has(each)))
        loaded.set(name, { __esModule: true, ...(await PACKAGES[name]()) });
    },
    requireFrom: () => (name) => {
      if (loaded.has(name)) return loaded.get(name);
      throw new Error(`JupyterLite cannot import "${name}". It has only ${PROVIDED.join(", ")}.`);
    },
  };
}

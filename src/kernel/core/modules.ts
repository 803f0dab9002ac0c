// What a cell imports: packages, which the runtime loads, and the user's own files, which are compiled here.

import { paths } from "../../base/files.js";
import type { Project } from "../language/project.js";
import { importsOf, needsModuleLoader, toCommonJs } from "../language/translate.js";
import type { Require, Runtime } from "./contract.js";

export class Modules {
  readonly require: Require;
  private readonly loaded = new Map<string, { text: string; module: { exports: unknown } }>();

  constructor(
    private readonly runtime: Runtime,
    private readonly project: Project,
    private readonly builtIn: Readonly<Record<string, object>>,
  ) {
    this.require = this.requireFrom(runtime.sources.folder);
  }

  /** As `import * as` gives it: a CommonJS module is its own default. */
  readonly namespace = (name: string): object => {
    const found = this.require(name) as { __esModule?: boolean; [Symbol.toStringTag]?: string };
    const isModule = found?.__esModule || found?.[Symbol.toStringTag] === "Module";
    return isModule ? found : { __proto__: Object(found), ...found, default: found };
  };

  readonly import = async (name: string): Promise<object> => {
    await this.runtime.preload([name]);
    return this.namespace(name);
  };

  /** Makes ready what `code` imports. If one of the user's files has changed, they are all loaded afresh. */
  async prepare(code: string): Promise<void> {
    const { sources } = this.runtime;
    if ([...this.loaded].some(([path, { text }]) => sources.readFile(path) !== text)) this.loaded.clear();
    const packages = new Set<string>(),
      seen = new Set<string>();
    const follow = (text: string, folder: string): void => {
      for (const name of importsOf(text)) {
        const path = this.fileToCompile(name, folder);
        if (!path && !Object.hasOwn(this.builtIn, name)) packages.add(name);
        if (!path || seen.has(path)) continue;
        seen.add(path);
        follow(sources.readFile(path) ?? "", paths.dirname(path));
      }
    };
    follow(code, sources.folder);
    await this.runtime.preload([...packages]);
  }

  /** None for a package, or for JavaScript that only Node's own loader can run. */
  private fileToCompile(name: string, folder: string): string | undefined {
    const { sources } = this.runtime;
    const path = this.project.ownFile(name, folder);
    if (!path || this.loaded.has(path) || sources.globals !== "node" || !/\.m?js$/.test(path)) return path;
    return needsModuleLoader(sources.readFile(path) ?? "") ? undefined : path;
  }

  private requireFrom(folder: string): Require {
    const packages = this.runtime.requireFrom(folder);
    const require = (name: string): unknown => {
      if (Object.hasOwn(this.builtIn, name)) return this.builtIn[name];
      const path = this.fileToCompile(name, folder);
      return path ? (this.loaded.get(path)?.module ?? this.load(path)).exports : packages(name);
    };
    return Object.assign(require, packages);
  }

  private load(path: string): { exports: unknown } {
    const text = this.runtime.sources.readFile(path) ?? "",
      folder = paths.dirname(path);
    const isJson = path.endsWith(".json");
    const module = { exports: isJson ? (JSON.parse(text) as unknown) : {} };
    // Before it runs, since files may import each other.
    this.loaded.set(path, { text, module });
    if (isJson) return module;
    const script = `(function (exports, require, module, __filename, __dirname) {${toCommonJs(text, path)}\n})`;
    try {
      const body = this.runtime.evaluate(script, path) as (...parts: unknown[]) => void;
      body(module.exports, this.requireFrom(folder), module, path, folder);
    } catch (error) {
      this.loaded.delete(path);
      throw error;
    }
    return module;
  }
}

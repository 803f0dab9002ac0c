// Runs cells, and keeps their variables.

import { warn } from "../../base/warnings.js";
import type { Language } from "../language/language.js";
import type { CellFunction, LoopWatch } from "../language/translate.js";
import type { Runtime } from "./contract.js";
import type { Modules } from "./modules.js";
import { CompileError, Interruption, type Tracebacks } from "./tracebacks.js";

export class Evaluator {
  private readonly variables: object = {};

  constructor(
    private readonly runtime: Runtime,
    private readonly language: Language,
    private readonly modules: Modules,
    private readonly tracebacks: Tracebacks,
    private readonly loops: LoopWatch,
  ) {}

  /** The last value comes boxed, because it may be a promise that the cell chose not to await. */
  async run(code: string, title: string, isWanted: () => boolean): Promise<{ value?: unknown }> {
    const { runtime, modules, variables } = this;
    await runtime.fetchImports?.(code);
    const compiled = this.language.compile(code);
    if ("problems" in compiled) throw new CompileError(compiled.problems);
    const { script, warnings, declare } = compiled;
    await modules.prepare(code);
    await runtime.hearInterrupt();
    if (!isWanted()) throw new Interruption();
    for (const { fileName, line, message } of warnings)
      warn("doubtfulCode", `${fileName ? `${fileName}, line` : "Line"} ${line + 1}: ${message}`);

    const keep = (declared: object): void => {
      Object.defineProperties(variables, Object.getOwnPropertyDescriptors(declared));
      declare(Object.keys(declared));
    };
    const body = runtime.evaluate(script.text, this.tracebacks.add(title, code, script)) as CellFunction;
    const result = runtime.callInterruptibly(() =>
      body(variables, keep, modules.require, modules.namespace, modules.import, this.loops),
    );
    return (await result) ?? {};
  }
}

// Runs cells, and keeps their variables.

import { runInThisContext, Script } from "node:vm";
import { withAsyncModules } from "./modules.js";
import { checkForInterrupt } from "./signals.js";
import { CompileError, Interruption, type Tracebacks } from "./tracebacks.js";
import type { Compiled, Language } from "./tslab.js";

const START = "tidelab.startCell";

/** Lets later cells and this cell's own functions see one `let` variable, not a copy each. */
function sharing({ variables }: Compiled): string {
  const accessors = variables.map(
    (name) =>
      `Object.defineProperty(exports, "${name}", { configurable: true, get: () => ${name}, set: ($${name}) => { ${name} = $${name}; } });`,
  );
  return accessors.join("\n");
}

/** Only code that is called from within a script can be broken off by a signal. */
function callInterruptibly<T>(work: () => T): T {
  Reflect.set(globalThis, Symbol.for(START), work);
  try {
    return runInThisContext(`globalThis[Symbol.for("${START}")]()`, {
      filename: "node:cell",
      breakOnSigint: true,
    }) as T;
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_INTERRUPTED"
      ? new Interruption()
      : error;
  }
}

export class Evaluator {
  private readonly variables: Record<string, unknown> = {};

  constructor(
    private readonly language: Language,
    private readonly tracebacks: Tracebacks,
  ) {}

  /** The last value comes boxed, because it may be a promise that the cell chose not to await. */
  async run(code: string, title: string, isWanted: () => boolean): Promise<{ value: unknown }> {
    const { problems, compiled } = await this.language.compile(code);
    if (problems.length > 0) throw new CompileError(code, problems);
    if (!compiled) return { value: undefined };
    const require = await withAsyncModules(this.language.require, compiled.imports);
    // An interrupt that came while the cell was being compiled is heard now.
    checkForInterrupt();
    if (!isWanted()) throw new Interruption();
    const script = new Script(
      `(async (exports, require) => {\n${compiled.script}\n${sharing(compiled)}\n})`,
      {
        filename: this.tracebacks.add(title, code, compiled),
        lineOffset: -1,
      },
    );
    const body = script.runInThisContext() as (exports: object, require: NodeJS.Require) => Promise<void>;
    await callInterruptibly(() => body(this.variables, require));
    if (!compiled.resultName) return { value: undefined };
    const value = this.variables[compiled.resultName];
    delete this.variables[compiled.resultName];
    return { value };
  }
}

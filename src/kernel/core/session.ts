// The state of a running kernel: its cells, one after another, and what the library sees of it.

import { platform } from "#platform";
import { isMapping, type Mapping } from "../../base/records.js";
import { warn } from "../../base/warnings.js";
import { delay } from "../../base/work.js";
import type { Comm, Notebook, Output, WidgetEnd } from "../../show/notebook.js";
import { forArrayInLine, watchArrays } from "../hints/array-arithmetic.js";
import { Language } from "../language/language.js";
import type { CellFunction } from "../language/translate.js";
import { CellRun } from "./cell.js";
import { Comms } from "./comms.js";
import type { Runtime } from "./contract.js";
import { watchLoops } from "./loops.js";
import type { Publish, Request } from "./messages.js";
import { Modules } from "./modules.js";
import { CompileError, Interruption, Tracebacks } from "./tracebacks.js";
import { tslabModule } from "./tslab-module.js";

/** How long an interrupted cell waits for its jobs to end, so that the next cell can take them up again. */
const STOPPING_MS = 3000;
const NOT_AWAITED = "A promise: write await in front of the call to wait for it and get its result.";

const nextTurn = (): Promise<void> => platform.threads.letEventsRun();

export class Session implements Notebook {
  readonly interruptible: Notebook["interruptible"] = new Set();
  readonly presenters: Notebook["presenters"] = [];
  readonly finishers = new Set<() => Promise<void>>();
  readonly comms: Comms;
  readonly language: Language;
  executionCount = 0;
  private readonly tracebacks = new Tracebacks();
  private readonly modules: Modules;
  /** Of all the cells so far. */
  private readonly variables: object = {};
  private readonly loops = watchLoops(() =>
    this.runtime.isInterrupted() ? new Interruption() : this.cell().interruption,
  );
  private readonly byCellId = new Map<unknown, CellRun>();
  private latest: CellRun;
  private abandon: ((reason: Error) => void) | undefined;

  constructor(
    private readonly publish: Publish,
    readonly runtime: Runtime,
  ) {
    this.comms = new Comms(publish, runtime.context);
    this.latest = this.newCell();
    this.language = new Language(runtime.sources);
    const tslab = tslabModule((output, id) => this.cell().show(output, id), {
      typescript: this.language.version,
      node: runtime.name.replace(/^Node /, ""),
    });
    this.modules = new Modules(runtime, this.language.project, { tslab });
    watchArrays(
      () => !this.cell().hasMisusedArray,
      (trace, isSum) => this.warnOfArray(trace, isSum),
    );
  }

  cell(): CellRun {
    return this.runtime.context.getStore()?.cell ?? this.latest;
  }

  openWidget(widget: WidgetEnd): Comm {
    return this.comms.openWidget(widget, this.cell());
  }

  report(error: unknown): void {
    const cell = this.cell(),
      header = this.runtime.context.getStore()?.header;
    const text = `${this.tracebacks.describe(error).traceback.join("\n")}\n`;
    // The sender of a comm message hears of it too; JupyterLab puts that in its log.
    if (header && header !== cell.request?.header)
      this.publish({ type: "stream", content: { name: "stderr", text }, parent: header });
    if (text !== cell.lastReport) cell.write("stderr", text);
    cell.lastReport = text;
  }

  /** Stops every job, whichever cell started it, and ends the running cell. */
  async interrupt(reason: Error = new Interruption()): Promise<void> {
    const { abandon } = this;
    if (abandon) this.latest.interruptedBy = reason;
    const stopped = Promise.all([...this.interruptible].map((stop) => stop(reason)));
    await Promise.race([stopped, delay(STOPPING_MS)]);
    await nextTurn();
    abandon?.(reason);
  }

  /** Gives the content of the reply. */
  async execute(request: Request): Promise<{ status: "ok" | "error" }> {
    const { header, content } = request;
    const { context } = this.runtime;
    const code = String(content.code ?? "");
    if (!content.silent && content.store_history !== false) this.executionCount++;
    const count = { execution_count: this.executionCount };
    const cell = this.begin(request);
    cell.emit("execute_input", { code, ...count });
    try {
      await new Promise<void>((resolve, reject) => {
        this.abandon = reject;
        void context.run({ header, cell }, () => this.run(code, cell).then(resolve, reject));
      });
      const expressions = await context.run({ header, cell }, () => this.answer(content.user_expressions));
      return { status: "ok", ...count, ...{ payload: [], user_expressions: expressions } };
    } catch (error) {
      // A loop that was broken off never let the signal's listener run.
      if (error instanceof Interruption && !cell.interruptedBy) await this.interrupt(error);
      const failure = this.tracebacks.describe(error);
      cell.emit("error", failure);
      return { status: "error", ...count, ...failure };
    } finally {
      this.abandon = undefined;
      // A rejection that nobody handled is told of in the next turn.
      await nextTurn();
      for (const finish of this.finishers)
        await context.run({ header, cell }, () => finish().catch((error: unknown) => this.report(error)));
      await cell.drain();
    }
  }

  /** The values that a client asks for together with a cell. */
  private async answer(expressions: unknown): Promise<Mapping> {
    const answers: Record<string, object> = {};
    for (const [key, code] of Object.entries(isMapping(expressions) ? expressions : {})) {
      try {
        const { value } = await this.evaluate(String(code), "an expression", () => true);
        answers[key] = { status: "ok", data: { "text/plain": platform.inspect(value) }, metadata: {} };
      } catch (error) {
        answers[key] = { status: "error", ...this.tracebacks.describe(error) };
      }
    }
    return answers;
  }

  private warnOfArray(trace: Error, isSum: boolean): void {
    const line = this.tracebacks.caller(trace),
      advice = line && forArrayInLine(line.text, isSum);
    if (!advice) return;
    this.cell().hasMisusedArray = true;
    warn("doubtfulCode", `In ${line.where}: ${advice}`);
  }

  private newCell(request?: Request): CellRun {
    return new CellRun(this.publish, () => this.runtime.context.getStore()?.header, request);
  }

  private begin(request: Request): CellRun {
    const cell = this.newCell(request);
    const { cellId, deletedCells } = request.metadata;
    for (const id of [cellId, ...(Array.isArray(deletedCells) ? deletedCells : [])]) {
      for (const listener of this.byCellId.get(id)?.rerunListeners.splice(0) ?? []) listener();
      this.byCellId.delete(id);
    }
    if (cellId) this.byCellId.set(cellId, cell);
    return (this.latest = cell);
  }

  private async run(code: string, cell: CellRun): Promise<void> {
    const count = this.executionCount;
    const { value } = await this.evaluate(code, `cell [${count}]`, () => !cell.interruption);
    if (cell.interruption) throw cell.interruption;
    if (value === undefined || cell.shown.has(value as object)) return;
    const output = this.present(value);
    // A widget's still image must come straight after it, and JupyterLab would never replace a result.
    if (cell.shown.has(value as object)) return cell.show(output);
    cell.emit("execute_result", { metadata: {}, ...(await output), execution_count: count });
  }

  /** The last value comes boxed, because it may be a promise that the cell chose not to await. */
  private async evaluate(code: string, title: string, isWanted: () => boolean): Promise<{ value?: unknown }> {
    const { runtime, modules, variables } = this;
    await runtime.fetchImports?.(code);
    const compiled = this.language.compile(code);
    if ("problems" in compiled) throw new CompileError(compiled.problems);
    const { script, warnings, declare } = compiled;
    await modules.prepare(code);
    await runtime.hearInterrupt();
    if (!isWanted()) throw new Interruption();
    for (const { where, message } of warnings) warn("doubtfulCode", `${where}: ${message}`);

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

  private present(value: unknown): Output | Promise<Output> {
    for (const presenter of this.presenters) {
      const output = presenter(value);
      if (output) return output;
    }
    return { data: { "text/plain": value instanceof Promise ? NOT_AWAITED : platform.inspect(value) } };
  }
}

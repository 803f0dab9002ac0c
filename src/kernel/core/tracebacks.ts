// Errors as a notebook shows them: the message, then the lines of the user's own cells.

import { platform } from "#platform";
import { forThrown } from "../hints/python.js";
import type { Problem } from "../language/problems.js";
import type { Script } from "../language/translate.js";

export interface Failure {
  readonly ename: string;
  readonly evalue: string;
  readonly traceback: string[];
}

/** As V8 writes it, and as Firefox and Safari do. */
const FRAME = /^ +at .*$|^\S*@.*:\d+:\d+$/gm;
const IN_CELL = /^(?: +at (?:async )?(?:(.+) \()?|(?:async\*)?([\w$.]*).*@)tidelab-cell-(\d+):(\d+):(\d+)/;
/** Frames that would tell a user nothing. In JupyterLite, that is the whole bundled library. */
const MACHINERY = /node:|https?:|[\\/]arquero[\\/]|[\\/]dist[\\/](kernel|interact)[\\/]|<anonymous>\)/;
/** Such as that of Math.sqrt. */
const BUILT_IN = /\(<anonymous>\)$/;

interface CellLine {
  /** Such as "cell [3], line 2". */
  readonly where: string;
  readonly text: string;
}

const red = (text: string): string => `\x1b[31m${text}\x1b[0m`;

/** A cell that does not compile, and so has not run. */
export class CompileError extends Error {
  override name = "TypeScriptError";
  readonly lines: string[];

  constructor(problems: readonly Problem[]) {
    super(problems[0].message.split("\n")[0]);
    this.lines = problems.flatMap(({ message, where, text, column, length }) => [
      `${red(where)}: ${message}`,
      `    ${text}`,
      `    ${" ".repeat(column)}${red("~".repeat(length))}`,
    ]);
  }
}

export class Interruption extends Error {
  // The name by which Jupyter's clients know an interrupt.
  override name = "KeyboardInterrupt";

  constructor() {
    super("The cell was interrupted.");
  }
}

export class Tracebacks {
  private readonly cells: { title: string; lines: string[]; lineOf: Script["lineOf"] }[] = [];

  /** Returns the file name under which the script is to run. */
  add(title: string, code: string, { lineOf }: Script): string {
    return `tidelab-cell-${this.cells.push({ title, lines: code.split("\n"), lineOf }) - 1}`;
  }

  describe(error: unknown): Failure {
    if (!(error instanceof Error)) {
      const evalue = typeof error === "string" ? error : platform.inspect(error);
      return { ename: "Error", evalue, traceback: [`${red("Thrown")}: ${evalue}`] };
    }
    const ename = String(error.name),
      evalue = forThrown(String(error.message));
    if (error instanceof CompileError) return { ename, evalue, traceback: error.lines };
    const frames = error instanceof Interruption ? [] : (String(error.stack).match(FRAME) ?? []);
    const traceback = [`${red(ename)}: ${evalue}`, ...frames.flatMap((frame) => this.explain(frame))];
    if (error.cause !== undefined) traceback.push(`Caused by ${String(error.cause)}`);
    return { ename, evalue, traceback };
  }

  /** The line that called the function in which `trace` was made, if that line is a cell's. */
  caller(trace: Error): CellLine | undefined {
    const frames = String(trace.stack).match(FRAME) ?? [];
    return this.locate(frames.slice(1).find((frame) => !BUILT_IN.test(frame)) ?? "");
  }

  private locate(frame: string): CellLine | undefined {
    const [, , , index, row, column] = IN_CELL.exec(frame) ?? [];
    const cell = this.cells[Number(index)];
    const line = cell?.lineOf(Number(row) - 1, Number(column) - 1) ?? -1;
    const text = cell?.lines[line]?.trim();
    return text === undefined ? undefined : { where: `${cell.title}, line ${line + 1}`, text };
  }

  private explain(frame: string): string[] {
    const [, inV8, elsewhere, index] = IN_CELL.exec(frame) ?? [];
    if (!this.cells[Number(index)]) {
      const isHidden = MACHINERY.test(frame) && !platform.processes?.environment.TIDELAB_DEBUG;
      return isHidden ? [] : [`\x1b[90m${frame}\x1b[0m`];
    }
    const line = this.locate(frame);
    if (!line) return [];
    const caller = (inV8 ?? elsewhere)?.replace(/^Object\./, "");
    const inside = caller && caller !== "eval" ? `, in ${caller}` : "";
    return [`    at ${line.where}${inside}`, `        \x1b[1m${line.text}\x1b[0m`];
  }
}

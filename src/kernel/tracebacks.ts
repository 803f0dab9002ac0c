// Errors as a notebook shows them: the message, then the lines of the user's own cells.

import { inspect } from "node:util";
import type { Compiled, Problem } from "./tslab.js";

export interface Failure {
  readonly ename: string;
  readonly evalue: string;
  readonly traceback: string[];
}

const red = (text: string): string => `\x1b[31m${text}\x1b[0m`;

/** A cell that does not compile, and so has not run. */
export class CompileError extends Error {
  override name = "TypeScriptError";
  readonly lines: string[];

  constructor(code: string, problems: readonly Problem[]) {
    super(problems[0].messageText);
    const source = code.split("\n");
    this.lines = problems.flatMap(({ start, end, messageText, fileName }, i) => {
      // The reasons for a problem follow it, with the same place.
      if (start === problems[i - 1]?.start) return [`  ${messageText}`];
      const heading = `${red(`${fileName ? `${fileName}, line` : "Line"} ${start.line + 1}`)}: ${messageText}`;
      const line = fileName ? undefined : source[start.line];
      if (line === undefined) return [heading];
      const length = (end.line === start.line ? end.character : line.length) - start.character;
      return [
        heading,
        `    ${line}`,
        `    ${" ".repeat(start.character)}${red("~".repeat(Math.max(1, length)))}`,
      ];
    });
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
  private readonly cells: { title: string; lines: string[]; lineOf: Compiled["lineOf"] }[] = [];

  /** Returns the file name under which the script is to run. */
  add(title: string, code: string, { lineOf }: Compiled): string {
    return `<cell-${this.cells.push({ title, lines: code.split("\n"), lineOf }) - 1}>`;
  }

  describe(error: unknown): Failure {
    if (!(error instanceof Error)) {
      const evalue = typeof error === "string" ? error : inspect(error);
      return { ename: "Error", evalue, traceback: [`${red("Thrown")}: ${evalue}`] };
    }
    const ename = String(error.name),
      evalue = String(error.message);
    if (error instanceof CompileError) return { ename, evalue, traceback: error.lines };
    const frames = error instanceof Interruption ? [] : (String(error.stack).match(/^ +at .*$/gm) ?? []);
    const traceback = [`${red(ename)}: ${evalue}`, ...frames.flatMap((frame) => this.explain(frame))];
    if (error.cause !== undefined) traceback.push(`Caused by ${String(error.cause)}`);
    return { ename, evalue, traceback };
  }

  private explain(frame: string): string[] {
    const [, caller, index, row, column] =
      /at (?:async )?(?:(.+) \()?<cell-(\d+)>:(\d+):(\d+)/.exec(frame) ?? [];
    const cell = this.cells[Number(index)];
    if (!cell) {
      const isMachinery = /node:|[\\/]dist[\\/](kernel|interact)[\\/]|[\\/]tslab[\\/]|<anonymous>\)/.test(
        frame,
      );
      return isMachinery && !process.env.TIDELAB_DEBUG ? [] : [`\x1b[90m${frame}\x1b[0m`];
    }
    const line = cell.lineOf(Number(row) - 1, Number(column) - 1) ?? -1;
    if (cell.lines[line] === undefined) return [];
    const inside = caller ? `, in ${caller.replace(/^Object\./, "")}` : "";
    return [
      `    at ${cell.title}, line ${line + 1}${inside}`,
      `        \x1b[1m${cell.lines[line].trim()}\x1b[0m`,
    ];
  }
}

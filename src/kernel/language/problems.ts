// Why a cell cannot run: the compiler's errors, with a remedy in place of each that a hint understands.

import ts from "typescript";
import { remedyFor } from "../hints/remedies.js";
import { isOwn, type Project } from "./project.js";
import type { CheckedCell } from "./scope.js";

export interface Problem {
  readonly message: string;
  /** Of an imported file; none for the cell itself. */
  readonly fileName?: string;
  /** Counted from 0, as is the column. */
  readonly line: number;
  /** Of that line. */
  readonly text: string;
  readonly column: number;
  readonly length: number;
}

/** "Conversion may be a mistake": in a notebook, whoever writes `as` means it. */
const DOUBTFUL_CAST = 2352;

export function problemAt(
  cell: CheckedCell,
  {
    file = cell.file,
    start = cell.start,
    length = 1,
  }: Partial<Pick<ts.Diagnostic, "file" | "start" | "length">>,
  message: string,
): Problem {
  const { line, character: column } = file.getLineAndCharacterOfPosition(start);
  const text = file.text.slice(start - column).split(/\r?\n/, 1)[0];
  const place = { message, text, column, length: Math.max(1, Math.min(length, text.length - column)) };
  return file === cell.file
    ? { ...place, line: line - 1 }
    : { ...place, line, fileName: file.fileName.split("/").at(-1) };
}

export function problemsOf(cell: CheckedCell, project: Project): Problem[] {
  const { program, file, start } = cell;
  const imported = program
    .getSourceFiles()
    .filter(
      ({ fileName }) => isOwn(fileName) && /\.[cm]?ts$/.test(fileName) && !fileName.includes("/__cell_"),
    );
  // A broken file that only an earlier cell imported must not hold up this one.
  const isImporting = cell.statements.some(
    (statement) => ts.isImportDeclaration(statement) && /^.[./]/.test(statement.moduleSpecifier.getText()),
  );
  const files = isImporting ? [file, ...imported] : [file];
  const syntactic = files.flatMap((each) => program.getSyntacticDiagnostics(each));
  const errors = (
    syntactic.length > 0 ? syntactic : files.flatMap((each) => program.getSemanticDiagnostics(each))
  )
    .filter(({ category, code }) => category === ts.DiagnosticCategory.Error && code !== DOUBTFUL_CAST)
    .filter((error) => error.file !== file || (error.start ?? start) >= start);

  const found = errors.map((error) => {
    const remedy = error.file === file ? remedyFor(error, cell, project.ambient) : undefined;
    const problem = problemAt(
      cell,
      error,
      remedy ?? ts.flattenDiagnosticMessageText(error.messageText, "\n"),
    );
    return {
      problem,
      remedy,
      subject: /^(?:Cannot find name '|No value .* property ')?([^' ]+)/.exec(problem.message)?.[1],
    };
  });
  // One slip makes several errors: on its line, wherever its name is used, and after bad syntax anywhere.
  const remedied = found.filter(({ remedy }) => remedy);
  return found
    .filter((entry) => {
      const { problem, remedy, subject } = entry;
      if (remedy) return remedied.find((other) => other.remedy === remedy) === entry;
      if (syntactic.length > 0 && remedied.length > 0) return false;
      return !remedied.some((other) => other.problem.line === problem.line || other.subject === subject);
    })
    .map(({ problem }) => problem);
}

// Why a cell cannot run: the compiler's errors, with a remedy in place of each that a hint understands.

import ts from "typescript";
import { isChoiceHeldAsText } from "../hints/inferred-types.js";
import { placeOf } from "../hints/place.js";
import { remedyFor } from "../hints/remedies.js";
import type { Project } from "./project.js";
import type { CheckedCell } from "./scope.js";

export interface Problem {
  readonly message: string;
  /** Such as "Line 3", or for an imported file, "orbit.ts, line 3". */
  readonly where: string;
  /** Counted from 0, as is the column. */
  readonly line: number;
  /** Of that line. */
  readonly text: string;
  readonly column: number;
  readonly length: number;
}

/** "Conversion may be a mistake": in a notebook, whoever writes `as` means it. */
const DOUBTFUL_CAST = 2352;
/** Since version 5.7, TypeScript tells typed arrays apart by whether their memory might be shared. Notebooks need not. */
const MAYBE_SHARED = /Type 'ArrayBufferLike' is not assignable to type 'ArrayBuffer'/;

const RUN_AGAIN =
  "If it comes from an earlier cell, run the cells again from the top.\nA kernel forgets them when it restarts, and in JupyterLite when the page reloads.";

const isError = ({ category, code, messageText }: ts.Diagnostic): boolean =>
  category === ts.DiagnosticCategory.Error &&
  code !== DOUBTFUL_CAST &&
  !MAYBE_SHARED.test(ts.flattenDiagnosticMessageText(messageText, "\n"));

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
    ? { ...place, line: line - 1, where: `Line ${line}` }
    : { ...place, line, where: `${file.fileName.split("/").at(-1)}, line ${line + 1}` };
}

/** Only this cell's, since a broken file that an earlier cell imported must not hold it up. */
export const importedFiles = ({ program, file, start }: CheckedCell, project: Project): ts.SourceFile[] =>
  [...project.ownFilesOf(file.text.slice(start))].flatMap((path) => program.getSourceFile(path) ?? []);

export function problemsOf(cell: CheckedCell, project: Project): Problem[] {
  const { program, file, start } = cell;
  const files = [file, ...importedFiles(cell, project).filter(({ fileName }) => /\.[cm]?ts$/.test(fileName))];
  const syntactic = files.flatMap((each) => program.getSyntacticDiagnostics(each));
  const errors = (
    syntactic.length > 0 ? syntactic : files.flatMap((each) => program.getSemanticDiagnostics(each))
  )
    .filter(isError)
    .filter((error) => error.file !== file || (error.start ?? start) >= start);

  const found = errors.flatMap((error) => {
    const place = error.file === file ? placeOf(error, cell, project.ambient) : undefined;
    if (place && isChoiceHeldAsText(place)) return [];
    const remedy = place && remedyFor(place);
    const message = remedy ?? ts.flattenDiagnosticMessageText(error.messageText, "\n");
    const subject = /^(?:Cannot find name '|No value .* property ')?([^' ]+)/.exec(message)?.[1];
    const isForgotten = place?.kind === "unknownName" && !remedy;
    return { problem: problemAt(cell, error, message), remedy, subject, isForgotten };
  });
  // One slip makes several errors: on its line, wherever its name is used, and after bad syntax anywhere.
  const remedied = found.filter(({ remedy }) => remedy);
  const told = found.filter((entry) => {
    const { problem, remedy, subject } = entry;
    if (remedy) return remedied.find((other) => other.remedy === remedy) === entry;
    if (syntactic.length > 0 && remedied.length > 0) return false;
    return !remedied.some((other) => other.problem.line === problem.line || other.subject === subject);
  });
  // A new kernel lacks the earlier cells' imports too, and the remedy for those may hide the names that it lacks.
  const lacksImport = ({ remedy = "" }): boolean => remedy.includes("needs an import");
  const first =
    told.find(({ isForgotten }) => isForgotten) ??
    (found.some(({ isForgotten }) => isForgotten) && told.find(lacksImport));
  return told.map((entry) =>
    entry === first ? { ...entry.problem, message: `${entry.problem.message}\n${RUN_AGAIN}` } : entry.problem,
  );
}

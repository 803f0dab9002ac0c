// Checks, compiles, completes and explains cells.

import ts from "typescript";
import { caretsIn, slipsIn } from "../hints/slips.js";
import { staleConstantsIn } from "../hints/stale-constants.js";
import { declarationsOf } from "./declarations.js";
import { explain } from "./explain.js";
import { importedFiles, type Problem, problemAt, problemsOf } from "./problems.js";
import { Project, type Sources } from "./project.js";
import { type CheckedCell, Scope } from "./scope.js";
import { parse } from "./syntax.js";
import { type Script, translate } from "./translate.js";

export interface Compiled {
  readonly script: Script;
  readonly warnings: readonly Problem[];
  /** Tells later cells of names that this one has now given their values. */
  declare(names: readonly string[]): void;
}

export class Language {
  readonly version: string = ts.version;
  readonly project: Project;
  private readonly scope: Scope;

  constructor(sources: Sources) {
    this.project = new Project(sources);
    this.scope = new Scope(this.project);
  }

  compile(code: string): Compiled | { problems: Problem[] } {
    const cell = this.open(code);
    const problems = problemsOf(cell, this.project);
    if (problems.length > 0) return { problems };
    const own = declarationsOf(cell.statements);
    const slips = [
      ...slipsIn(cell),
      ...staleConstantsIn(cell, this.scope, own),
      ...importedFiles(cell, this.project).flatMap(caretsIn),
    ];
    return {
      script: translate(cell, own),
      warnings: slips.map(({ node, message }) =>
        problemAt(cell, { file: node.getSourceFile(), start: node.getStart() }, message),
      ),
      declare: this.scope.add(code, own),
    };
  }

  /** Names that begin with what was typed come first, and then those that contain it. */
  complete(code: string, position: number): { start: number; end: number; candidates: string[] } {
    const { start } = this.open(code);
    const found = this.project.service.getCompletionsAtPosition(this.project.draft, start + position, {});
    const typed = /[$\p{ID_Continue}]*$/u.exec(code.slice(0, position))?.[0] ?? "";
    const rank = (name: string): number =>
      [name.startsWith(typed), name.toLowerCase().startsWith(typed.toLowerCase())]
        .concat(name.toLowerCase().includes(typed.toLowerCase()))
        .indexOf(true);
    const candidates = (found?.entries ?? [])
      .filter(({ name, kind }) => rank(name) >= 0 && kind !== ts.ScriptElementKind.warning)
      .sort((a, b) => rank(a.name) - rank(b.name) || a.sortText.localeCompare(b.sortText))
      .map(({ name }) => name);
    return { start: position - typed.length, end: position, candidates };
  }

  inspect(code: string, position: number): string | undefined {
    const cell = this.open(code);
    return explain(cell, cell.start + position) ?? this.missingImport(cell, position);
  }

  /** Reads the packages' types, which the first cell would otherwise wait for. */
  warmUp(): void {
    this.open("").program.getTypeChecker();
  }

  /** Shift + Tab on a name that is not imported would otherwise show nothing. */
  private missingImport(cell: CheckedCell, position: number): string | undefined {
    const before = cell.file.text.slice(cell.start, cell.start + position);
    const line = before.split("\n").length - 1;
    return problemsOf(cell, this.project).find(
      (problem) => problem.line === line && problem.message.includes("needs an import"),
    )?.message;
  }

  private open(code: string): CheckedCell {
    return this.scope.open(code, declarationsOf(parse(code).statements));
  }
}

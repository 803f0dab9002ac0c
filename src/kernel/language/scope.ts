// What earlier cells have declared. To the type checker each cell is a module, whose first line imports from those before.

import ts from "typescript";
import type { Declaration } from "./declarations.js";
import type { Project } from "./project.js";

/** A cell as the type checker has it. */
export interface CheckedCell {
  readonly file: ts.SourceFile;
  readonly program: ts.Program;
  /** Where the user's text starts, after the line of imports. */
  readonly start: number;
  /** The user's. */
  readonly statements: readonly ts.Statement[];
}

export class Scope {
  private readonly names = new Map<string, { module: string; isMutable: boolean }>();

  constructor(private readonly project: Project) {}

  /** `own` are the cell's own declarations, which hide earlier ones. */
  open(code: string, own: readonly Declaration[]): CheckedCell {
    const imports = this.imports(this.names, own);
    const program = this.project.open(imports + code);
    const file = program.getSourceFile(this.project.draft) as ts.SourceFile;
    const statements = file.statements.filter(({ end }) => end > imports.length);
    return { file, program, start: imports.length, statements };
  }

  /** Keeps a cell. The function that it returns makes names refer to that cell from then on. */
  add(code: string, own: readonly Declaration[]): (names: readonly string[]) => void {
    if (own.length === 0) return () => {};
    // With only the imports that it may need, so that a cell which nothing refers to drops out of the program.
    const mentioned = new Set(code.match(/[$\p{ID_Continue}]+/gu));
    const exported = [...new Set(own.map(({ name }) => `${name} as $${name}`))];
    const module = this.project.add(`${this.imports(mentioned, own)}${code}\n;export { ${exported} };`);
    return (names) => {
      for (const { name, isMutable } of own)
        if (names.includes(name)) this.names.set(name, { module, isMutable });
    };
  }

  private imports(names: { has(name: string): boolean }, own: readonly Declaration[]): string {
    const hidden = new Set(own.map(({ name }) => name));
    const statements = [...this.names]
      .filter(([name]) => names.has(name) && !hidden.has(name))
      .map(([name, { module, isMutable }]) =>
        // Nothing can be assigned to an import.
        isMutable
          ? `declare let ${name}: typeof import("${module}").$${name};`
          : `import { $${name} as ${name} } from "${module}";`,
      );
    return `${statements.join(" ")}\n`;
  }
}

/** Whether a name stands for something that an earlier cell declared. */
export function isFromEarlierCell({ file, program, start }: CheckedCell, name: ts.Identifier): boolean {
  const checker = program.getTypeChecker();
  const { parent } = name;
  const symbol =
    ts.isShorthandPropertyAssignment(parent) && parent.name === name
      ? checker.getShorthandAssignmentValueSymbol(parent)
      : checker.getSymbolAtLocation(name);
  const declaration = symbol?.declarations?.[0];
  return declaration?.getSourceFile() === file && declaration.end <= start;
}

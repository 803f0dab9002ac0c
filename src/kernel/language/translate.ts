// From a checked cell to a JavaScript function. The edits keep every line where it is, for the tracebacks.

import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import ts from "typescript";
import { type Declaration, importedNames } from "./declarations.js";
import { importedMember, moduleName, referenceFor } from "./references.js";
import type { CheckedCell } from "./scope.js";
import { nodesIn, parse } from "./syntax.js";

/** Each turn of a cell's loop counts down, and then calls `check`, which may throw. */
export interface LoopWatch {
  turnsLeft: number;
  check(): void;
}

export type CellFunction = (
  /** The variables of earlier cells. */
  variables: object,
  /** Takes the cell's variables as soon as they have values, so that an error further down loses none. */
  keep: (declared: object) => void,
  require: (name: string) => unknown,
  namespace: (name: string) => object,
  importLater: (name: string) => Promise<object>,
  loops: LoopWatch,
) => Promise<{ value: unknown } | undefined>;

const OPENING = "(async function ($cells, $keep, require, $namespace, $import, $loops) {";
const EACH_TURN = "if (--$loops.turnsLeft < 0) $loops.check();";

export interface Script {
  /** Its value is a `CellFunction`. */
  readonly text: string;
  /** The cell's line for a place in the script, all counted from 0. */
  lineOf(line: number, column: number): number | undefined;
}

type Edit = readonly [start: number, end: number, text: string];

const OPTIONS: ts.CompilerOptions = { target: ts.ScriptTarget.ES2022, experimentalDecorators: true };

const withoutStrictMode = (script: string): string => script.replace(/^"use strict";/, "");

export const importsOf = (code: string): string[] =>
  ts.preProcessFile(code).importedFiles.map(({ fileName }) => fileName);

export function toCommonJs(code: string, fileName: string): string {
  const { outputText } = ts.transpileModule(code, {
    // Under its own ending, an .mjs or .mts file would stay a module.
    fileName: fileName.replace(/\.m(?=[jt]s$)/, "."),
    compilerOptions: { ...OPTIONS, module: ts.ModuleKind.CommonJS },
  });
  const isStrict = ts.isExternalModule(parse(code)) || /^["']use strict/m.test(code);
  return isStrict ? outputText : withoutStrictMode(outputText);
}

/** Whether a file has `import.meta` or an `await` outside its functions, which CommonJS has no form for. */
export const needsModuleLoader = (code: string): boolean =>
  nodesIn(parse(code)).some(
    (node) =>
      (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword) ||
      ((ts.isAwaitExpression(node) || node.kind === ts.SyntaxKind.AwaitKeyword) &&
        !ts.findAncestor(node, ts.isFunctionLike)),
  );

/** Later cells and the cell's own functions see one `let` variable, not a copy each. */
function keeping(declarations: readonly Declaration[]): string {
  const members = declarations.map(({ name, isMutable, hasValue, specifier }) => {
    const member = specifier && importedMember(specifier);
    if (member) return `get ${name}() { return ${member}; }`;
    if (!hasValue) return `get ${name}() { return globalThis.${name}; }`;
    return isMutable
      ? `get ${name}() { return ${name}; }, set ${name}($${name}) { ${name} = $${name}; }`
      : name;
  });
  return members.length > 0 ? `;$keep({ ${members.join(", ")} });` : "";
}

function importing(statement: ts.ImportDeclaration): string {
  const { importClause: clause, moduleSpecifier } = statement;
  const module = moduleName(statement);
  if (clause?.phaseModifier === ts.SyntaxKind.TypeKeyword)
    return `let ${[`${module} = {}`, ...importedNames(statement)]};`;
  const bindings = clause?.namedBindings;
  const members = bindings && ts.isNamedImports(bindings) ? bindings.elements : [];
  const pattern = members.map(
    ({ propertyName, name }) => `${(propertyName ?? name).getText()}: ${name.text}`,
  );
  if (clause?.name) pattern.push(`default: ${clause.name.text}`);
  const whole = bindings && ts.isNamespaceImport(bindings) ? `, ${bindings.name.text} = ${module}` : "";
  return `const ${module} = $namespace(${moduleSpecifier.getText()}), { ${pattern} } = ${module}${whole};`;
}

function editsOf(cell: CheckedCell, statement: ts.Statement, own: readonly Declaration[]): Edit[] {
  const replace = (node: ts.Node, text: string): Edit => [node.getStart(), node.end, text];
  if (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement))
    return [replace(statement, statement.getText().replace(/.+/g, ";"))];
  if (ts.isImportEqualsDeclaration(statement))
    return [[statement.getStart(), statement.name.getStart(), "const "]];
  const exporting = [ts.SyntaxKind.ExportKeyword, ts.SyntaxKind.DefaultKeyword];
  const edits = nodesIn(statement).flatMap((node): Edit[] => {
    if (ts.isIterationStatement(node, false)) {
      const [from, to] = [node.statement.getStart(), node.statement.end];
      return [
        [from, from, `{ ${EACH_TURN} `],
        [to, to, " }"],
      ];
    }
    if (node.parent === statement && exporting.includes(node.kind)) return [replace(node, "")];
    if (node.kind === ts.SyntaxKind.ImportKeyword) return [replace(node, "$import")];
    const reference = ts.isIdentifier(node) && referenceFor(cell, node, own);
    if (!reference) return [];
    const isShort = ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node;
    return [replace(node, isShort ? `${node.text}: ${reference}` : reference)];
  });
  if (ts.isExportAssignment(statement))
    edits.push([statement.getStart(), statement.expression.getStart(), ";"]);
  return edits.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}

export function translate(cell: CheckedCell, declarations: readonly Declaration[]): Script {
  const { file, start, statements } = cell;
  const keepingAfter = (given?: ts.Statement): string =>
    keeping(declarations.filter(({ statement }) => statement === given));
  const last = statements.findLast((statement) => !ts.isEmptyStatement(statement));
  const edits = statements.flatMap((statement): Edit[] => {
    const inner = editsOf(cell, statement, declarations);
    if (statement !== last || !ts.isExpressionStatement(statement))
      return [...inner, [statement.end, statement.end, keepingAfter(statement)]];
    const [from, to] = [statement.getStart(), statement.expression.end];
    return [[from, from, ";return { value: ("], ...inner, [to, to, ") }"]];
  });

  let source = OPENING + statements.filter(ts.isImportDeclaration).map(importing).join("") + keepingAfter();
  let copied = start;
  for (const [from, to, text] of edits) {
    source += file.text.slice(copied, from) + text;
    copied = to;
  }
  const { outputText, sourceMapText } = ts.transpileModule(`${source}${file.text.slice(copied)}\n})`, {
    compilerOptions: { ...OPTIONS, sourceMap: true },
  });
  return {
    // Cells have never run in strict mode.
    text: withoutStrictMode(outputText).replace(/\/\/# sourceMappingURL=.*$/, ""),
    lineOf(line, column) {
      const found = originalPositionFor(new TraceMap(sourceMapText as string), { line: line + 1, column });
      return found.line === null ? undefined : found.line - 1;
    },
  };
}

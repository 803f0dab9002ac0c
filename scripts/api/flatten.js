// One declaration file, with the exports of an entry point and all that they reach.

import ts from "typescript";
import { exportsOf, isHidden, programOf } from "./compare.js";

/** A `report` leaves out comments and private members, and marks the names that are not exported with _. */
export function flatDeclarations(entry, { isReport = false } = {}) {
  const program = programOf([entry]),
    checker = program.getTypeChecker();
  const { symbols, values } = exportsOf(program, entry);
  const names = new Map([...symbols].map(([name, symbol]) => [symbol, name]));
  const imports = new Set();

  function nameOf(node) {
    const found = checker.getSymbolAtLocation(node);
    const isImported = found?.flags & ts.SymbolFlags.Alias;
    const symbol = isImported ? checker.getAliasedSymbol(found) : found;
    const declaration = symbol?.declarations?.[0];
    if (!declaration) return undefined;
    const file = declaration.getSourceFile();
    if (file.fileName.includes("/node_modules/")) {
      const from = isImported && ts.findAncestor(found.declarations[0], ts.isImportDeclaration);
      if (from)
        imports.add(
          `import type { ${found.declarations[0].getText().replace(/^type /, "")} } from ${from.moduleSpecifier.getText()};`,
        );
      return undefined;
    }
    if (statementOf(declaration).parent !== file) return undefined;
    if (!names.has(symbol)) {
      let name = isReport ? `_${symbol.name}` : symbol.name;
      // In one file, it would also hide a global type of the same name.
      const isTaken = () =>
        [...names.values()].includes(name) || checker.resolveName(name, undefined, ts.SymbolFlags.All, false);
      while (isTaken()) name += "_";
      names.set(symbol, name);
    }
    return names.get(symbol);
  }

  const statementOf = (node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node);
  const rewrite = (isExported) => (context) =>
    function visit(node) {
      if (node.kind === ts.SyntaxKind.ExportKeyword && !isExported) return undefined;
      if (isReport && ts.isClassElement(node) && !ts.isConstructorDeclaration(node) && isHidden(node))
        return undefined;
      const name = ts.isIdentifier(node) && nameOf(node);
      if (name) return ts.factory.createIdentifier(name);
      const copy = ts.visitEachChild(node, visit, context);
      return ts.isImportTypeNode(node) && node.argument.literal.text.startsWith(".")
        ? ts.factory.createTypeReferenceNode(copy.qualifier, copy.typeArguments)
        : copy;
    };

  const printer = ts.createPrinter({ removeComments: isReport }),
    texts = new Map();
  // The map grows as the declarations are read.
  for (const [symbol, name] of names) {
    // A class may be exported only as a type.
    const isExported = symbols.has(name) && (values.has(name) || !(symbol.flags & ts.SymbolFlags.Value));
    const parts = symbol.declarations.map(statementOf).map((node) => {
      const [copy] = ts.transform(node, [rewrite(isExported)]).transformed;
      return printer.printNode(ts.EmitHint.Unspecified, copy, node.getSourceFile());
    });
    if (symbols.has(name) && !isExported) parts.push(`export type { ${name} };`);
    texts.set(name, parts.join("\n"));
  }
  return [...imports, ...[...texts.keys()].sort().map((name) => texts.get(name))].join("\n");
}

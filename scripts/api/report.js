// Records a release's API in test/fixtures/released-api/: node scripts/api/report.js RELEASE [BUILT_CLONE]
// The report is one declaration file, with all that the exports reach, and without comments or private members.

import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { format, resolveConfig } from "prettier";
import ts from "typescript";
import { commandLineOf } from "./command-line.js";
import { exportsOf, isHidden, programOf } from "./compare.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

function declarationsOf(entry) {
  const program = programOf([entry]),
    checker = program.getTypeChecker();
  const { symbols, values } = exportsOf(program, entry);
  /** A name that is not exported is only a label here: the comparison never reads it. */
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
      let name = `_${symbol.name}`;
      while ([...names.values()].includes(name)) name += "_";
      names.set(symbol, name);
    }
    return names.get(symbol);
  }

  const statementOf = (node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node);
  const rewrite = (context) =>
    function visit(node) {
      if (node.kind === ts.SyntaxKind.ExportKeyword) return undefined;
      if (ts.isClassElement(node) && !ts.isConstructorDeclaration(node) && isHidden(node)) return undefined;
      const name = ts.isIdentifier(node) && nameOf(node);
      if (name) return ts.factory.createIdentifier(name);
      const copy = ts.visitEachChild(node, visit, context);
      return ts.isImportTypeNode(node) && node.argument.literal.text.startsWith(".")
        ? ts.factory.createTypeReferenceNode(copy.qualifier, copy.typeArguments)
        : copy;
    };

  const printer = ts.createPrinter({ removeComments: true }),
    texts = new Map();
  // The map grows as the declarations are read.
  for (const [symbol, name] of names) {
    const word = !symbols.has(name)
      ? ""
      : values.has(name) || !(symbol.flags & ts.SymbolFlags.Value)
        ? "export "
        : "";
    const parts = symbol.declarations.map(statementOf).map((node) => {
      const [copy] = ts.transform(node, [rewrite]).transformed;
      return word + printer.printNode(ts.EmitHint.Unspecified, copy, node.getSourceFile());
    });
    if (symbols.has(name) && !word) parts.push(`export type { ${name} };`);
    texts.set(name, parts.join("\n"));
  }
  return [...imports, ...[...texts.keys()].sort().map((name) => texts.get(name))].join("\n");
}

const [release, clone = ROOT] = process.argv.slice(2);
if (!release) throw new Error("Name the release: node scripts/api/report.js RELEASE [BUILT_CLONE]");
const path = join(ROOT, "test/fixtures/released-api", release);
const text = `// The API of release ${release}, from scripts/api/report.js. Never edit it. Names with _ are not exported.
${declarationsOf(resolve(clone, "dist/index.d.ts"))}`;
writeFileSync(`${path}.d.ts`, await format(text, { ...(await resolveConfig(path)), parser: "typescript" }));
writeFileSync(`${path}.txt`, `${(await commandLineOf(resolve(clone, "bin/tidelab.js"))).join("\n")}\n`);

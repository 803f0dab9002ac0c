// One line that says what to write, in place of a compiler error that someone who knows Python would have to decode.

import ts from "typescript";
import { optionsOf } from "../language/explain.js";
import { isFromEarlierCell } from "../language/references.js";
import { isCall, isCallee, nodesIn } from "../language/syntax.js";
import { forArray } from "./array-arithmetic.js";
import { calledValue, missingCall, missingLabel, unknownOption } from "./calls.js";
import { mixedList, newMember } from "./inferred-types.js";
import type { Place } from "./place.js";
import { forLine, FORMATTING, forPackage, LIST_MEMBERS, NAMES, TABLE_MEMBERS } from "./python.js";
import { caret } from "./slips.js";
import { calleeOf, forKeywordArguments, isAssignment, isList, isPromise, isTable, quote } from "./types.js";

function pythonLine({ error, node, cell: { file } }: Place): string | undefined {
  const { line } = file.getLineAndCharacterOfPosition(error.start ?? 0);
  const text = file.text.split("\n")[line];
  // "#word" is good syntax, and so is an import that runs on into the next line.
  const isBadSyntax =
    error.code < 2000 || (/^\s*(#|import )/.test(text) && !ts.findAncestor(node, ts.isClassLike));
  return isBadSyntax ? forLine(text) : undefined;
}

function keywordArguments({ node, checker }: Place): string | undefined {
  const call = ts.findAncestor(node, (each) => isCall(each) || (ts.isFunctionLike(each) && "quit"));
  if (!call || !isCall(call) || NAMES.has(call.expression.getText())) return undefined;
  return forKeywordArguments(call, checker);
}

/** A list that is no string. */
const isArrayLike = (type: ts.Type): boolean => isList(type) && Boolean(type.flags & ts.TypeFlags.Object);

/** For `hernquist(4.5e7, 0.9)`. */
function positionalArguments({ kind, node, marked, checker }: Place): string | undefined {
  const call = kind === "arguments" && ts.findAncestor(marked.parent ?? node, isCall);
  if (!call || !call.arguments?.length) return undefined;
  const [first] = call.arguments.map((each) => checker.getTypeAtLocation(each));
  if (/^Math\.(min|max)$/.test(call.expression.getText()) && isList(first))
    return `Spread the array: write ${calleeOf(call)}(...${call.arguments.map((each) => quote(each)).join(", ")}).`;
  if (/^Math\.\w+$/.test(call.expression.getText()) && isArrayLike(first))
    return `${calleeOf(call)} takes one number at a time: write ${quote(call.arguments[0], "values")}.map((x) => ${calleeOf(call)}(${call.arguments.length > 1 ? "x, …" : "x"})).`;
  const parameters = checker.getResolvedSignature(call)?.parameters ?? [];
  if (parameters.length !== 1 || !(first.flags & ts.TypeFlags.NumberLike)) return undefined;
  const required = optionsOf(checker, checker.getTypeOfSymbol(parameters[0]))
    .filter(({ flags }) => !(flags & ts.SymbolFlags.Optional))
    .map(({ name }) => `${name}: …`);
  if (required.length === 0) return undefined;
  return `These arguments go by name: write ${calleeOf(call)}({ ${required.join(", ")} }).`;
}

const isComma = (node: ts.Node): node is ts.BinaryExpression =>
  ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.CommaToken;

/** For `(1, 2, 3)`, and for `x, y = 1, 2`. */
function tuple({ kind, node }: Place): string | undefined {
  const commas = ts.findAncestor(
    node,
    (each) => (isComma(each) && !isComma(each.parent)) || (ts.isStatement(each) && "quit"),
  );
  if (!commas) return undefined;
  const [, names, values] = /^(\w+(?:, *\w+)+) *= *(.*)$/.exec(commas.getText()) ?? [];
  const isOneValue = isComma(commas) && isAssignment(commas.right);
  if (names)
    return `To declare several names, write let [${names}] = ${isOneValue ? values : `[${values}]`}.`;
  if (ts.isElementAccessExpression(commas.parent) && isComma(commas))
    return `Each index needs its own brackets: write ${quote(commas.parent.expression, "values")}[${quote(commas.left)}][${quote(commas.right)}].`;
  return kind === "comma" ? `There are no tuples. Write an array: [${quote(commas)}].` : undefined;
}

function packageExporting({ checker, cell, ambient }: Place, name: string): string | undefined {
  const imports = cell.program.getSourceFile(ambient)?.statements.filter(ts.isImportDeclaration) ?? [];
  const exporter = imports.find(({ moduleSpecifier }) => {
    const module = checker.getSymbolAtLocation(moduleSpecifier);
    return module && checker.tryGetMemberInModuleExports(name, module);
  });
  return exporter?.moduleSpecifier.getText();
}

/** As in `"%.2f" % r` and `"{}".format(r)`. */
const isFormatting = (node: ts.Node): boolean => /^(["']).*\1 *(%|\.format\b)/.test(node.getText());

function unknownName(place: Place): string | undefined {
  const { kind, node, cell } = place;
  if (kind !== "unknownName" || !ts.isIdentifier(node)) return undefined;
  const { text: name, parent } = node;
  const assignment = cell.statements
    .flatMap(nodesIn)
    .filter(isAssignment)
    .find(({ left, parent: outer }) => left.text === name && !isCall(outer));
  if (assignment) {
    // A longer value may hold slips of its own, which the remedy must not repeat.
    const value = ts.isLiteralExpression(assignment.right) ? quote(assignment.right) : "…";
    return `${name} is new, so declare it: write let ${name} = ${value}, or const if it will not change.`;
  }
  if (ts.isForOfStatement(parent) || ts.isForInStatement(parent))
    if (parent.initializer === node) return `${name} is new, so declare it: write for (const ${name} of …).`;

  const instead = NAMES.get(name);
  if (instead) {
    const values = ts.isCallExpression(parent) ? parent.arguments.filter((each) => !isAssignment(each)) : [];
    if (values.some(isFormatting)) return FORMATTING;
    const given = values.map((each) => quote(each)).join(", ");
    return `${name} is Python's: write ${instead.replace("…", () => given)}.`;
  }
  if (name === "tidelab") return 'tidelab needs an import: write import * as tidelab from "tidelab".';
  const exporter = packageExporting(place, name);
  // Arquero has names such as seed and bin, which are likelier to be the user's own unless they are called.
  const isUsed = isCall(parent) || ts.isPropertyAccessExpression(parent) ? parent.expression === node : false;
  if (exporter && (isUsed || exporter.includes("tidelab")))
    return `${name} needs an import: write import { ${name} } from ${exporter}.`;
  return ts.isPropertyAccessExpression(parent) ? forPackage(name) : undefined;
}

function missingAwait({ kind, message, marked, checker }: Place): string | undefined {
  if (kind !== "arithmetic" && !message.includes("Promise<")) return undefined;
  const { parent } = marked;
  const suspects = [
    parent && ts.isPropertyAssignment(parent) && parent.initializer,
    marked,
    parent && ts.isPropertyAccessExpression(parent) && parent.expression,
    parent && ts.isBindingElement(parent) && (parent.parent.parent as ts.VariableDeclaration).initializer,
    ...(ts.isBinaryExpression(marked) ? [marked.left, marked.right] : []),
  ];
  const promise = suspects.find(
    (each) => each && ts.isExpression(each) && isPromise(checker.getTypeAtLocation(each)),
  );
  if (!promise) return undefined;
  return ts.isIdentifier(promise)
    ? `${promise.text} is a promise: write await in front of the call that made it.`
    : `This gives a promise, which needs await: write (await ${quote(promise)}).`;
}

function unknownMember({ kind, message, node, checker }: Place): string | undefined {
  if (kind !== "unknownMember" || !ts.isPropertyAccessExpression(node.parent)) return undefined;
  const { expression, name } = node.parent;
  const type = checker.getTypeAtLocation(expression),
    owner = quote(expression, "table");
  if (type.getSymbol()?.name === "ColumnType")
    return 'Write .array("name") for a column as an array, not .column("name").';
  const forList = isList(type) && LIST_MEMBERS.get(name.text);
  if (forList) return `For an array, write ${forList.replaceAll("…", () => quote(expression, "values"))}.`;
  if (!isTable(type)) return undefined;
  if (TABLE_MEMBERS.has(name.text)) return `For a table, write ${owner}.${TABLE_MEMBERS.get(name.text)}.`;
  if (isCallee(node.parent)) return undefined;
  const guess = / Did you mean .*/.exec(message)?.[0] ?? "";
  return `A table has no property ${name.text}.${guess} For a column, write ${owner}.array("${name.text}").`;
}

function arrayArithmetic({ kind, marked, checker }: Place): string | undefined {
  if (kind !== "arithmetic") return undefined;
  const operands = ts.isBinaryExpression(marked) ? [marked.left, marked.right] : [marked];
  const list = operands.find((each) => isArrayLike(checker.getTypeAtLocation(each)));
  return list && `${forArray(quote(list, "values"))}.`;
}

/** ^ binds more loosely than a comparison, so `r^2 < 1` has a type error. */
function comparedPower({ kind, marked }: Place): string | undefined {
  if (kind !== "arithmetic") return undefined;
  const power = ts.findAncestor(marked, (each) => !ts.isBinaryExpression(each.parent ?? each));
  return power && nodesIn(power).map(caret).find(Boolean);
}

function others({ kind, message, node, marked, cell, checker }: Place): string | undefined {
  const { parent } = marked;
  if (parent && isFormatting(parent)) return FORMATTING;
  if (kind === "equalsInBraces") return "In braces, a name and its value are joined by a colon, not by =.";
  if (kind === "awaitInFunction")
    return "A function that uses await needs async in front of it, and await in front of its calls.";
  if (kind === "arithmetic" && /^Operator '[<>]=?' .* types 'boolean' and/.test(message))
    return "Comparisons do not chain. Write a < x && x < b.";
  if (kind === "index" && ts.isElementAccessExpression(parent)) {
    const table = quote(parent.expression, "table");
    if (isTable(checker.getTypeAtLocation(parent.expression)))
      return `For rows, write ${table}.filter((d) => d.name > 0), and for columns ${table}.select("a", "b").`;
  }
  if (kind === "unknownModule" && ts.isStringLiteral(node)) return forPackage(node.text);
  if (kind === "minusBeforePower") return "A minus sign before ** needs brackets: write -(x ** 2).";
  if (kind !== "constant" || !ts.isIdentifier(node)) return undefined;
  return isFromEarlierCell(cell, node)
    ? `${node.text} is a constant. To give it a new value, declare it again: const ${node.text} = ….`
    : `${node.text} is a constant. Declare it with let if it is to change.`;
}

/** In JupyterLite, where the compiler would advise installing Node's types. */
function withoutNode({ message }: Place): string | undefined {
  if (!/@types\/node/.test(message)) return undefined;
  return "JupyterLite has no Node. For files, use readTable and writeTable, or else a Jupyter with a server.";
}

const HINTS = [
  withoutNode,
  pythonLine,
  keywordArguments,
  tuple,
  unknownName,
  missingAwait,
  positionalArguments,
  missingLabel,
  unknownOption,
  missingCall,
  calledValue,
  unknownMember,
  newMember,
  mixedList,
  arrayArithmetic,
  comparedPower,
  others,
];

export function remedyFor(place: Place): string | undefined {
  for (const hint of HINTS) {
    const remedy = hint(place);
    if (remedy) return remedy;
  }
  return undefined;
}

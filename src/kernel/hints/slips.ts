// Code that runs, but does not mean what it would in Python or on paper, and so gives a wrong number or none.

import ts from "typescript";
import type { CheckedCell } from "../language/scope.js";
import { isCall, nodesIn } from "../language/syntax.js";
import { forKeywordArguments, isList, isPromise, isTable, quote } from "./types.js";

type TypeOf = (node: ts.Node) => ts.Type;

const { SyntaxKind } = ts;

const BITWISE = /^(&|\||<<|>>>?)=?$/;

const usesBits = (node: ts.Node): boolean =>
  (ts.isBinaryExpression(node) && BITWISE.test(node.operatorToken.getText())) ||
  (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.TildeToken) ||
  (ts.isLiteralExpression(node) && /^0[xbo]/i.test(node.getText())) ||
  (ts.isCallExpression(node) && node.expression.getText() === "Math.imul");

/** Any ^ is taken for a power, unless other work on bits stands in it or straight around it. */
export function caret(node: ts.Node): string | undefined {
  if (!ts.isBinaryExpression(node) || !/^\^=?$/.test(node.operatorToken.getText())) return undefined;
  const around = ts.findAncestor(node.parent, (each) => !ts.isParenthesizedExpression(each)) as ts.Node;
  if (usesBits(around) || nodesIn(node).some(usesBits)) return undefined;
  const power = quote(node, "a ^ b").replaceAll("^", "**");
  const [, factor = "1", exponent] = /^(?:([\d.]+) *\* *)?10 *\*\* *\(?(-?\d+)\)?$/.exec(power) ?? [];
  const instead = exponent ? `${factor}e${exponent}` : power;
  return `^ is not a power, but the exclusive or of bits. Write ${instead}${exponent ? ", or ** for a power" : ""}.`;
}

function index(node: ts.Node, typeOf: TypeOf): string | undefined {
  if (!ts.isElementAccessExpression(node)) return undefined;
  const { expression, argumentExpression: key } = node;
  const [owner, written] = [typeOf(expression), quote(key)];
  const isNegative = ts.isPrefixUnaryExpression(key) && key.operator === SyntaxKind.MinusToken;
  if (isPromise(owner)) return `${quote(expression, "This")} is a promise, which needs await.`;
  if (isTable(owner)) {
    const type = typeOf(key),
      table = quote(expression, "table");
    if (type.flags & ts.TypeFlags.NumberLike)
      return `[ ] does not pick a table's row. Write ${table}.object(${written}).`;
    if (type.flags & ts.TypeFlags.ESSymbolLike || (type.isStringLiteral() && /^_/.test(type.value)))
      return undefined;
    if (ts.isCallExpression(node.parent) && node.parent.expression === node) return undefined;
    return `[ ] does not pick a table's column. Write ${table}.array(${written}).`;
  }
  if (isNegative && (isList(owner) || owner.flags & ts.TypeFlags.Any))
    return `[${written}] does not count from the end. Write ${quote(expression, "values")}.at(${written}).`;
  return undefined;
}

function call(node: ts.Node, typeOf: TypeOf): string | undefined {
  if (!isCall(node)) return undefined;
  const { expression: callee, arguments: given = [] } = node;
  if (
    ts.isPropertyAccessExpression(callee) &&
    /^(sort|toSorted)$/.test(callee.name.text) &&
    given.length === 0
  ) {
    const list = typeOf(callee.expression);
    const isNumeric = (list.getNumberIndexType()?.flags ?? 0) & (ts.TypeFlags.NumberLike | ts.TypeFlags.Any);
    if (list.getSymbol()?.name === "Array" && isNumeric)
      return `${callee.name.text}() orders numbers as text, with 10 before 9. Write ${callee.name.text}((a, b) => a - b).`;
  }
  const promise =
    /^(console\.log|display)$/.test(callee.getText()) && given.find((each) => isPromise(typeOf(each)));
  if (promise) return `This shows a promise, not its result. Write await ${quote(promise)}.`;
  return forKeywordArguments(node);
}

function loop(node: ts.Node, typeOf: TypeOf): string | undefined {
  if (!ts.isForInStatement(node) || typeOf(node.expression).getSymbol()?.name.endsWith("Array") !== true)
    return undefined;
  return "for … in gives an array's indices, as text. For its values, write for … of.";
}

export function slipsIn({ program, statements }: CheckedCell): { node: ts.Node; message: string }[] {
  const checker = program.getTypeChecker();
  const typeOf: TypeOf = (node) => checker.getTypeAtLocation(node);
  const slips = statements
    .flatMap(nodesIn)
    .flatMap((node) =>
      [caret, index, call, loop]
        .flatMap((hint) => hint(node, typeOf) ?? [])
        .map((message) => ({ node, message })),
    );
  // a^2 + b^2 is one slip, though it parses as (a ^ (2 + b)) ^ 2.
  return slips.filter(({ node }) => !(caret(node) && caret(node.parent)));
}

// Code that runs, but does not mean what it would in Python or on paper, and so gives a wrong number or none.

import ts from "typescript";
import type { CheckedCell } from "../language/scope.js";
import { isCall, nodesIn } from "../language/syntax.js";
import { forKeywordArguments, isAssignment, isList, isPromise, isTable, quote } from "./types.js";

const { SyntaxKind } = ts;

const isArray = (type: ts.Type): boolean => type.getSymbol()?.name.endsWith("Array") === true;

const mayBeNumber = (type: ts.Type | undefined): boolean =>
  Boolean(type && type.flags & (ts.TypeFlags.NumberLike | ts.TypeFlags.Any));

const BITWISE = /^(&|\||<<|>>>?)=?$/;

const usesBits = (node: ts.Node): boolean =>
  (ts.isBinaryExpression(node) && BITWISE.test(node.operatorToken.getText())) ||
  (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.TildeToken) ||
  (ts.isLiteralExpression(node) && /^0[xbo]/i.test(node.getText())) ||
  (ts.isCallExpression(node) && node.expression.getText() === "Math.imul");

const isCaret = (node: ts.Node): node is ts.BinaryExpression =>
  ts.isBinaryExpression(node) && /^\^=?$/.test(node.operatorToken.getText());

/** The operand that touches an operator, on that operand's `side`. */
const edgeOf = (node: ts.Node, side: "left" | "right"): ts.Node =>
  ts.isBinaryExpression(node) ? edgeOf(node[side], side) : node;

/** With ** for each ^, and the brackets that -x ** 2 needs. */
function withPowers(node: ts.Node): string {
  const letters = quote(node, "").split("");
  if (letters.length === 0) return "a ** b";
  for (const { left, right } of nodesIn(node).filter(isCaret)) {
    const base = edgeOf(left, "right");
    if (!ts.isPrefixUnaryExpression(base)) continue;
    letters[base.getStart() - node.getStart()] += "(";
    letters[edgeOf(right, "left").end - 1 - node.getStart()] += ")";
  }
  return letters.join("").replaceAll("^", "**");
}

/** Any ^ is taken for a power, unless other work on bits stands in it or straight around it. */
export function caret(node: ts.Node): string | undefined {
  if (!isCaret(node)) return undefined;
  const around = ts.findAncestor(node.parent, (each) => !ts.isParenthesizedExpression(each)) as ts.Node;
  if (usesBits(around) || nodesIn(node).some(usesBits)) return undefined;
  const power = withPowers(node);
  const [, factor = "1", exponent] = /^(?:([\d.]+) *\* *)?10 *\*\* *\(?(-?\d+)\)?$/.exec(power) ?? [];
  const instead = exponent ? `${factor}e${exponent}` : power;
  return `^ is not a power, but the exclusive or of bits. Write ${instead}${exponent ? ", or ** for a power" : ""}.`;
}

function index(node: ts.Node, checker: ts.TypeChecker): string | undefined {
  if (!ts.isElementAccessExpression(node)) return undefined;
  const { expression, argumentExpression: key } = node;
  const [owner, written] = [checker.getTypeAtLocation(expression), quote(key)];
  const isNegative = ts.isPrefixUnaryExpression(key) && key.operator === SyntaxKind.MinusToken;
  if (isPromise(owner)) return `${quote(expression, "This")} is a promise, which needs await.`;
  if (isTable(owner)) {
    const type = checker.getTypeAtLocation(key),
      table = quote(expression, "table");
    if (type.flags & ts.TypeFlags.NumberLike)
      return `[ ] does not pick a table's row. Write ${table}.object(${written}).`;
    if (type.flags & ts.TypeFlags.ESSymbolLike || (type.isStringLiteral() && /^_/.test(type.value)))
      return undefined;
    if (ts.isCallExpression(node.parent) && node.parent.expression === node) return undefined;
    return `[ ] does not pick a table's column. Write ${table}.array(${written}).`;
  }
  // In h["fraction"][-1], the column is the slip.
  if (index(expression, checker)) return undefined;
  if (isNegative && (isList(owner) || owner.flags & ts.TypeFlags.Any))
    return `[${written}] does not count from the end. Write ${quote(expression, "values")}.at(${written}).`;
  return undefined;
}

function shownPromise(shown: readonly ts.Node[], checker: ts.TypeChecker): string | undefined {
  const promise = shown.find((each) => isPromise(checker.getTypeAtLocation(each)));
  return promise && `This shows a promise, not its result. Write await ${quote(promise)}.`;
}

function call(node: ts.Node, checker: ts.TypeChecker): string | undefined {
  if (!isCall(node)) return undefined;
  const { expression: callee, arguments: given = [] } = node;
  const method = ts.isPropertyAccessExpression(callee) ? callee : undefined;
  if (method && /^(sort|toSorted)$/.test(method.name.text) && given.length === 0) {
    const list = checker.getTypeAtLocation(method.expression);
    if (list.getSymbol()?.name === "Array" && mayBeNumber(list.getNumberIndexType()))
      return `${method.name.text}() orders numbers as text, with 10 before 9. For numbers, write ${method.name.text}((a, b) => a - b).`;
  }
  if (method?.name.text === "forEach" && given.length > 0) {
    const [signature] = checker.getTypeAtLocation(given[0]).getCallSignatures();
    if (signature && isPromise(signature.getReturnType()))
      return "forEach does not wait. Write for (const item of list) await ….";
  }
  const shown = /^(console\.log|display)$/.test(callee.getText()) ? given : [];
  return shownPromise(shown, checker) ?? forKeywordArguments(node, checker);
}

function loop(node: ts.Node, checker: ts.TypeChecker): string | undefined {
  if (!ts.isForInStatement(node)) return undefined;
  const type = checker.getTypeAtLocation(node.expression);
  if (isTable(type)) return "for … in does not give a table's rows. Write for … of.";
  return isArray(type)
    ? "for … in gives an array's indices, as text. For its values, write for … of."
    : undefined;
}

function membership(node: ts.Node, checker: ts.TypeChecker): string | undefined {
  if (!ts.isBinaryExpression(node) || node.operatorToken.kind !== SyntaxKind.InKeyword) return undefined;
  if (!isArray(checker.getTypeAtLocation(node.right))) return undefined;
  return `in looks among an array's indices. For its values, write ${quote(node.right, "values")}.includes(${quote(node.left)}).`;
}

function promiseAsText(node: ts.Node, checker: ts.TypeChecker): string | undefined {
  const isSum = ts.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.PlusToken;
  const parts = isSum ? [node.left, node.right] : ts.isTemplateSpan(node) ? [node.expression] : [];
  return shownPromise(parts, checker);
}

/** A comment that holds a whole number or a name, and then nothing but arithmetic. */
const DIVISOR = /^ *\/\/ *([1-9]\d*|[a-z_]\w*)(?: *[-+*] *\w+)* *;?(?:\r?\n|$)/i;

/** For `const half = n // 2`. After a literal, a semicolon or a shown value, such a comment is likelier a note. */
function floorDivision(node: ts.Node, checker: ts.TypeChecker): string | undefined {
  const value = ts.isVariableDeclaration(node)
    ? node.initializer
    : isAssignment(node)
      ? node.right
      : undefined;
  const [, divisor] = (value && DIVISOR.exec(node.getSourceFile().text.slice(value.end))) ?? [];
  if (!value || !divisor || ts.isLiteralExpression(value)) return undefined;
  if (!mayBeNumber(checker.getTypeAtLocation(value))) return undefined;
  if (!/^\d/.test(divisor)) {
    const variable = checker.resolveName(divisor, value, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, true);
    const isItself = node.getFirstToken()?.getText() === divisor;
    if (!variable || isItself || !mayBeNumber(checker.getTypeOfSymbol(variable))) return undefined;
  }
  return `// starts a comment. To divide and round down, write Math.floor(${quote(edgeOf(value, "right"))} / ${divisor}).`;
}

/** For a loop or an `if` with several indented lines and no braces. */
function indentedBody(node: ts.Node): string | undefined {
  const body = ts.isIfStatement(node)
    ? (node.elseStatement ?? node.thenStatement)
    : ts.isIterationStatement(node, false) && !ts.isDoStatement(node) && node.statement;
  if (!body || ts.isBlock(body) || !(ts.isBlock(node.parent) || ts.isSourceFile(node.parent)))
    return undefined;
  const { statements } = node.parent;
  const next = statements[statements.indexOf(node as ts.Statement) + 1];
  if (!next) return undefined;
  const [head, first, second] = [node, body, next].map((each) =>
    node.getSourceFile().getLineAndCharacterOfPosition(each.getStart()),
  );
  const isIndented = first.line > head.line && first.character > head.character;
  return isIndented && second.character === first.character
    ? "Indentation does not make a block, so only the first indented line belongs to this one. Put the lines in { }."
    : undefined;
}

export interface Slip {
  readonly node: ts.Node;
  readonly message: string;
}

/** (1 + r^2)^2 is one slip, and so is a^2 + b^2, which parses as (a ^ (2 + b)) ^ 2. */
const outermostCaret = (node: ts.Node): string | undefined =>
  caret(node) && !ts.findAncestor(node.parent, (outer) => Boolean(caret(outer))) ? caret(node) : undefined;

const HINTS = [outermostCaret, index, call, loop, membership, promiseAsText, floorDivision, indentedBody];

const slipAt = (node: ts.Node, message: string | undefined): Slip[] => (message ? [{ node, message }] : []);

export function slipsIn({ program, statements }: CheckedCell): Slip[] {
  const checker = program.getTypeChecker();
  return statements
    .flatMap(nodesIn)
    .flatMap((node) => HINTS.flatMap((hint) => slipAt(node, hint(node, checker))));
}

/** For a file that a cell imports. */
export const caretsIn = (file: ts.SourceFile): Slip[] =>
  nodesIn(file).flatMap((node) => slipAt(node, outermostCaret(node)));

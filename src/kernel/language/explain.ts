// What Shift + Tab shows: the name at the cursor, and the call around it with all of its options.

import ts from "typescript";
import type { CheckedCell } from "./scope.js";
import { isCall, isCallee, nodesIn } from "./syntax.js";

const paragraphs = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join("\n\n");
const indented = (text: string): string => text.replace(/^(?=.)/gm, "    ");

function examplesIn(tags: readonly ts.JSDocTagInfo[] = []): string[] {
  return tags
    .filter(({ name }) => name === "example")
    .map(({ text }) => `Example:\n${indented(ts.displayPartsToString(text))}`);
}

/** The parts of a union. Any other type is its own only part. */
export const alternativesOf = (type: ts.Type): readonly ts.Type[] => (type.isUnion() ? type.types : [type]);

/** The members of a parameter that is a plain object. An array, a function or an instance of a class has none. */
export function optionsOf(checker: ts.TypeChecker, given: ts.Type): ts.Symbol[] {
  const type = checker.getBaseConstraintOfType(given) ?? given;
  const members = alternativesOf(type)
    .filter((part) => part.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))
    .filter((part) => !(part.getSymbol()?.valueDeclaration || part.getNumberIndexType()))
    .filter((part) => part.getCallSignatures().length === 0)
    .flatMap((part) => part.getProperties());
  return members.filter(({ name }, i) => members.findIndex((other) => other.name === name) === i);
}

function describeOption(checker: ts.TypeChecker, option: ts.Symbol): string {
  const mark = option.flags & ts.SymbolFlags.Optional ? "?" : "";
  const words = ts.displayPartsToString(option.getDocumentationComment(checker));
  const heading = `${option.name}${mark}: ${checker.typeToString(checker.getTypeOfSymbol(option))}`;
  return words ? `${heading}\n${indented(words)}` : heading;
}

function describeName(checker: ts.TypeChecker, node: ts.Node): string | undefined {
  const found = checker.getSymbolAtLocation(node);
  const symbol = found && found.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found;
  if (!symbol?.declarations) return undefined;
  const name = ts.isPropertyAccessExpression(node) ? node.name.text : node.getText();
  const words = ts.displayPartsToString(symbol.getDocumentationComment(checker));
  const examples = examplesIn(symbol.getJsDocTags(checker));
  const type = checker.getTypeAtLocation(node);
  const isClass = type.getCallSignatures().length === 0;
  const signatures = (isClass ? type.getConstructSignatures() : type.getCallSignatures()).filter(
    (signature) => !signature.getJsDocTags().some((tag) => ["deprecated", "hidden"].includes(tag.name)),
  );
  // A portion can be called too, but is first of all a value.
  if (signatures.length === 0 || (!isClass && type.getProperties().length > 0 && !isCall(node.parent)))
    return paragraphs(`${name}: ${checker.typeToString(type)}`, words, ...examples);

  const headings = signatures.map(
    (each) => `${isClass ? "new " : ""}${name}${checker.signatureToString(each)}`,
  );
  const [fullest] = signatures.toSorted((a, b) => b.parameters.length - a.parameters.length);
  const lists = fullest.parameters.map((parameter) => {
    const options = optionsOf(checker, checker.getTypeOfSymbol(parameter));
    const list = options.map((option) => describeOption(checker, option)).join("\n");
    return list && `${parameter.name.replace(/^__\d+$/, "options")}:\n${indented(list)}`;
  });
  const own = ts.displayPartsToString(fullest.getDocumentationComment(checker));
  return paragraphs(headings.join("\n"), own || words, ...lists, ...examples);
}

/** For the `mass` of `hernquist({ mass: 1 })`. */
function describeKey(checker: ts.TypeChecker, name: ts.Identifier): string | undefined {
  const type = checker.getContextualType(name.parent.parent as ts.ObjectLiteralExpression);
  const option = type && optionsOf(checker, type).find((each) => each.name === name.text);
  return option && describeOption(checker, option);
}

export function explain({ program, statements }: CheckedCell, position: number): string | undefined {
  const checker = program.getTypeChecker();
  const nodes = statements.flatMap(nodesIn);
  const name = nodes
    .filter(ts.isIdentifier)
    .find((node) => node.text && node.getStart() <= position && position <= node.end);
  const isKey = name && ts.isObjectLiteralElement(name.parent) && name.parent.name === name;
  const subject =
    name && ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
  const ofName = subject && (isKey ? describeKey(checker, name) : describeName(checker, subject));
  if (ofName && isCallee(subject)) return ofName;

  // While it is being typed, a call has no closing bracket.
  const call = nodes
    .filter(isCall)
    .findLast(
      (node) =>
        node.arguments &&
        node.arguments.pos <= position &&
        (position < node.end || node.getLastToken()?.kind !== ts.SyntaxKind.CloseParenToken),
    );
  return paragraphs(ofName, call && describeName(checker, call.expression)) || undefined;
}

// Good JavaScript that the compiler refuses, because it has inferred a type that is too wide or too narrow.

import ts from "typescript";
import { alternativesOf } from "../language/explain.js";
import { isCall, nodesIn } from "../language/syntax.js";
import type { Place } from "./place.js";
import { quote, signaturesOf } from "./types.js";

/** Whether `given` has any text, itself or as an option, where `wanted` has a choice of words. */
function hasTextForChoice(checker: ts.TypeChecker, given: ts.Type, wanted: ts.Type, depth: number): boolean {
  if (given.flags & ts.TypeFlags.String) return alternativesOf(wanted).some((each) => each.isStringLiteral());
  if (depth === 0) return false;
  return alternativesOf(wanted)
    .flatMap((each) => each.getProperties())
    .some((option) => {
      const own = given.getProperty(option.name);
      return (
        own &&
        hasTextForChoice(checker, checker.getTypeOfSymbol(own), checker.getTypeOfSymbol(option), depth - 1)
      );
    });
}

/**
 * After `const view = { time: "last" }`, the compiler knows only that `time` is text, and refuses `view` as options.
 * Such a call may run, because the library checks each choice itself.
 */
export function isChoiceHeldAsText({ message, marked, checker }: Place): boolean {
  if (!/[Tt]ype 'string' is not assignable/.test(message)) return false;
  const argument = ts.findAncestor(
    marked,
    (each) => each.parent && isCall(each.parent) && each.parent.expression !== each,
  );
  if (!argument) return false;
  const call = argument.parent as ts.CallExpression | ts.NewExpression;
  const position = call.arguments?.indexOf(argument as ts.Expression) ?? -1;
  return signaturesOf(checker, call).some(({ parameters }) => {
    const wanted = parameters[position] && checker.getTypeOfSymbol(parameters[position]);
    return wanted && hasTextForChoice(checker, checker.getTypeAtLocation(argument), wanted, 2);
  });
}

/** For `for (const [name, mass] of [["a", 1e8]])`. */
export function mixedList({ kind, message, marked, cell, checker }: Place): string | undefined {
  if (kind !== "arithmetic" && !message.includes("'string | number'")) return undefined;
  const value = ts.isPropertyAssignment(marked.parent ?? marked) ? marked.parent : marked;
  const unpacked = cell.statements.flatMap(nodesIn).filter(ts.isArrayBindingPattern);
  const name = nodesIn(value).find(
    (each) =>
      ts.isIdentifier(each) &&
      unpacked.some(({ elements }) =>
        elements.some(
          (element) =>
            element.getText() === each.text &&
            checker.typeToString(checker.getTypeAtLocation(element)) === "string | number",
        ),
      ),
  );
  return (
    name &&
    `${name.getText()} comes from a list that mixes text and numbers. Write as const after that list, as in [["a", 1], ["b", 2]] as const.`
  );
}

/** For `results.a = 1` after `const results = {}`, and for `this.mass = mass` in a class. */
export function newMember({ kind, message, node, checker }: Place): string | undefined {
  if (kind !== "unknownMember" || !ts.isPropertyAccessExpression(node.parent)) return undefined;
  const { expression, name } = node.parent;
  if (/Did you mean/.test(message)) return undefined;
  if (expression.kind === ts.SyntaxKind.ThisKeyword && ts.findAncestor(node, ts.isClassLike))
    return `A class must list its properties: write ${name.text}; on a line at the top of the class.`;
  if (checker.typeToString(checker.getTypeAtLocation(expression)) !== "{}") return undefined;
  const owner = quote(expression, "values");
  return `To add names to an object later, write ${owner}["${name.text}"], or declare it as const ${owner}: any = {}.`;
}

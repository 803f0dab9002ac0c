// Calls of the wrong shape, which the compiler describes by the names of types.

import ts from "typescript";
import { suggest } from "../../base/options.js";
import { alternativesOf, optionsOf } from "../language/explain.js";
import { isCall, isCallee, nodesIn } from "../language/syntax.js";
import type { Place } from "./place.js";
import { calleeOf, quote } from "./types.js";

const isObject = (type: ts.Type | undefined): type is ts.Type =>
  Boolean(type && type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection));

/** The argument, or the option's value, that an error marks. */
function givenValue({ marked }: Place): ts.Expression | undefined {
  const { parent } = marked;
  if (!parent) return undefined;
  if (ts.isPropertyAssignment(parent)) return parent.initializer;
  const isArgument = isCall(parent) && parent.expression !== marked;
  return isArgument || ts.isShorthandPropertyAssignment(parent) ? (marked as ts.Expression) : undefined;
}

/** For `dispersionChart(table)`: one value or a list, where values are wanted by label, or one where a list is. */
export function missingLabel(place: Place): string | undefined {
  const { checker, message } = place;
  const value = /not assignable|is missing/.test(message) ? givenValue(place) : undefined;
  const wanted = value && checker.getContextualType(value);
  if (!wanted) return undefined;
  const holds = (kind: ts.IndexKind, type: ts.Type | undefined): boolean =>
    alternativesOf(wanted).some((each) => {
      const item = checker.getIndexTypeOfType(each, kind);
      return isObject(type) && isObject(item) && checker.isTypeAssignableTo(type, item);
    });
  const inPlace = (text: string): string => {
    const { parent } = value;
    if (!isCall(parent)) return `${(parent as ts.PropertyAssignment).name.getText()}: ${text}`;
    return `${calleeOf(parent)}(${parent.arguments?.map((each) => (each === value ? text : quote(each))).join(", ")})`;
  };
  const given = checker.getTypeAtLocation(value);
  if (holds(ts.IndexKind.String, given))
    return `Give it a label of your choice, in braces: write ${inPlace(`{ stars: ${quote(value)} }`)}.`;
  if (holds(ts.IndexKind.String, given.getNumberIndexType()))
    return `Give each a label of your choice, in braces: write ${inPlace("{ first: …, second: … }")}.`;
  return holds(ts.IndexKind.Number, given)
    ? `This takes a list: write ${inPlace(`[${quote(value)}]`)}.`
    : undefined;
}

/** For `compactStars.with({ A: 1 })`. */
export function unknownOption({ kind, message, node, checker }: Place): string | undefined {
  const [, name] = /known properties, (?:and|but) '"?(.+?)"?' does not exist/.exec(message) ?? [];
  if (!name) return undefined;
  // If a function has an older form too, the error may mark the function and not the option.
  const within = kind === "overloads" ? ts.findAncestor(node, isCall) : node.parent.parent;
  const braces = (within ? nodesIn(within) : [])
    .filter(ts.isObjectLiteralExpression)
    .find((each) => checker.getTypeAtLocation(each).getProperty(name));
  const wanted = braces && checker.getContextualType(braces);
  const names = wanted ? optionsOf(checker, wanted).map((option) => option.name) : [];
  if (!braces || names.length === 0 || names.includes(name)) return undefined;
  const { parent } = braces;
  const taker = isCall(parent)
    ? calleeOf(parent)
    : ts.isPropertyAssignment(parent)
      ? quote(parent.name)
      : "This";
  return `${taker} takes no "${name}". ${suggest(name, names)}`;
}

/** What an error may be about, and whether a value of some type would have been right in its place. */
function suspectsOf(place: Place): [ts.Node[], (type: ts.Type) => unknown] {
  const { kind, marked, node, checker } = place;
  if (kind === "arithmetic")
    return [ts.isBinaryExpression(marked) ? [marked.left, marked.right] : [marked], () => true];
  if (kind === "unknownMember" && ts.isPropertyAccessExpression(node.parent))
    return [[node.parent.expression], (type) => checker.getApparentType(type).getProperty(node.getText())];
  const value = givenValue(place),
    wanted = value && checker.getContextualType(value);
  return [
    value ? [value] : [],
    (type) => wanted && !(type.flags & ts.TypeFlags.Any) && checker.isTypeAssignableTo(type, wanted),
  ];
}

/** For `stars.halfMassRadius / 2`, and wherever else a function stands in for its result. */
export function missingCall(place: Place): string | undefined {
  const { checker } = place;
  const [suspects, fits] = suspectsOf(place);
  for (const suspect of suspects) {
    const name = ts.isPropertyAccessExpression(suspect) ? suspect.name : suspect;
    const [signature] = checker.getTypeAtLocation(suspect).getCallSignatures();
    if (!ts.isIdentifier(name) || !signature || !fits(signature.getReturnType())) continue;
    const [first] = signature.parameters;
    const options = first ? optionsOf(checker, checker.getTypeOfSymbol(first)) : [];
    const braces = options.map((option) => option.name).join() === "time" ? '{ time: "last" }' : "{ … }";
    const inside = options.length > 0 ? braces : first ? "…" : "";
    return `${name.text} is a function, so call it: write ${quote(suspect, name.text)}(${inside}).`;
  }
  return undefined;
}

/** For `stars.mass()`. */
export function calledValue({ kind, node }: Place): string | undefined {
  const { parent } = node;
  if (kind !== "notCallable" || !ts.isPropertyAccessExpression(parent) || parent.name !== node)
    return undefined;
  return isCallee(parent)
    ? `${node.getText()} is a value, not a function: write ${quote(parent, node.getText())} without brackets.`
    : undefined;
}

// A compiler error, and where in a cell it lies.

import ts from "typescript";
import type { CheckedCell } from "../language/scope.js";
import { nodeAt } from "../language/syntax.js";

/** TypeScript's numbers for its errors. */
const CODES = {
  unknownName: [2304, 2552, 2584, 2592, 2693, 18004],
  unknownMember: [2339, 2551],
  unknownModule: [2307, 2882],
  constant: [2588, 2630, 2632],
  arithmetic: [2362, 2363, 2365, 2447],
  minusBeforePower: [17006],
  arguments: [2345, 2554, 2559],
  overloads: [2769],
  notCallable: [2349, 6234],
  comma: [2695],
  equalsInBraces: [1312],
  awaitInFunction: [1308],
  index: [2538],
};
const KINDS = Object.keys(CODES) as (keyof typeof CODES)[];

export interface Place {
  readonly error: ts.Diagnostic;
  readonly kind: keyof typeof CODES | undefined;
  readonly message: string;
  /** The innermost at the start of the error. */
  readonly node: ts.Node;
  /** All that the error underlines. */
  readonly marked: ts.Node;
  readonly cell: CheckedCell;
  readonly checker: ts.TypeChecker;
  /** The file that imports the packages whose names a cell may have forgotten to import. */
  readonly ambient: string;
}

export function placeOf(error: ts.Diagnostic, cell: CheckedCell, ambient: string): Place {
  const { code, start = 0, length = 0, messageText } = error;
  const node = nodeAt(cell.file, error.start ?? cell.start);
  return {
    error,
    kind: KINDS.find((kind) => CODES[kind].includes(code)),
    message: ts.flattenDiagnosticMessageText(messageText, " "),
    node,
    marked: ts.findAncestor(node, ({ end }) => end >= start + length) ?? node,
    cell,
    checker: cell.program.getTypeChecker(),
    ambient,
  };
}

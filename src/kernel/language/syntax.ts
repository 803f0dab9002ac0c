// Questions about a syntax tree.

import ts from "typescript";

export const parse = (code: string): ts.SourceFile =>
  ts.createSourceFile("cell.ts", code, ts.ScriptTarget.Latest, true);

/** The node and all within it, each before its children. */
export function nodesIn(root: ts.Node): ts.Node[] {
  const nodes: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    nodes.push(node);
    ts.forEachChild(node, visit);
  };
  visit(root);
  return nodes;
}

/** The innermost node that holds the character at `position`. */
export const nodeAt = (root: ts.Node, position: number): ts.Node =>
  nodesIn(root).findLast((node) => node.getStart() <= position && position < node.end) ?? root;

export const isCall = (node: ts.Node): node is ts.CallExpression | ts.NewExpression =>
  ts.isCallExpression(node) || ts.isNewExpression(node);

/** Whether it stands before the brackets of a call. */
export const isCallee = (node: ts.Node): boolean => isCall(node.parent) && node.parent.expression === node;

export function namesIn(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return [...name.elements].flatMap((element) => (ts.isBindingElement(element) ? namesIn(element.name) : []));
}

/** The indent of the line for which a console should wait. Nothing if it should run what has been typed. */
export function nextIndent(code: string): string | undefined {
  // An empty line is the user's way to insist.
  if (/(^|\n)\s*\n\s*$/.test(code)) return undefined;
  const { diagnostics = [] } = ts.transpileModule(code, { reportDiagnostics: true });
  if (!diagnostics.some(({ start = 0 }) => start >= code.trimEnd().length)) return undefined;
  const line = code.slice(code.lastIndexOf("\n") + 1);
  return (/^\s*/.exec(line)?.[0] ?? "") + (/[{([]\s*$/.test(line) ? "  " : "");
}

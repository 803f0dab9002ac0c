// Whether a console should run what has been typed, or wait for another line.

import ts from "typescript";

export function isComplete(code: string): { completed: boolean; indent?: string } {
  // An empty line is the user's way to insist.
  if (/(^|\n)\s*\n\s*$/.test(code)) return { completed: true };
  const { diagnostics = [] } = ts.transpileModule(code, { reportDiagnostics: true });
  if (!diagnostics.some(({ start = 0 }) => start >= code.trimEnd().length)) return { completed: true };
  const line = code.slice(code.lastIndexOf("\n") + 1);
  return { completed: false, indent: (/^\s*/.exec(line)?.[0] ?? "") + (/[{([]\s*$/.test(line) ? "  " : "") };
}

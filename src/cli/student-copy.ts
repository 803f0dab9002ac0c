// A notebook as students get it: with no solutions and no outputs, and with an empty cell for each answer.

interface Cell {
  cell_type: string;
  source: string | string[];
  metadata?: { tags?: string[] };
  id?: string;
}

export interface Notebook {
  cells: Cell[];
  metadata?: Record<string, unknown>;
}

const OPENING = /<details\b[^>]*>\s*<summary\b[^>]*>(?:\s|<[^>]*>|[*_])*Solution/i;
const BLANK = { outputs: [], execution_count: null };

/** The text before, between and after the solutions. A solution may hold folds of its own. */
function aroundSolutions(text: string): string[] {
  const start = text.search(OPENING);
  if (start < 0) return [text];
  let depth = 0;
  for (const tag of text.slice(start).matchAll(/<(\/?)details\b[^>]*>/gi)) {
    depth += tag[1] ? -1 : 1;
    if (depth === 0)
      return [text.slice(0, start), ...aroundSolutions(text.slice(start + tag.index + tag[0].length))];
  }
  throw new RangeError("a solution has no end. Close it with </details>.");
}

function cellsFor(cell: Cell): Cell[] {
  const isSolution = cell.metadata?.tags?.includes("solution");
  const answer = { cell_type: "code", metadata: {}, source: [], ...BLANK };
  if (cell.cell_type === "code") return [isSolution ? answer : { ...cell, ...BLANK }];
  if (isSolution) return [];
  const parts = aroundSolutions([cell.source].flat().join(""));
  if (parts.length === 1) return [cell];
  return parts.flatMap((part, k) => [
    ...(k > 0 ? [answer] : []),
    ...(part.trim() ? [{ ...cell, source: part.trim().split(/(?<=\n)/) }] : []),
  ]);
}

/** A solution is a fold whose summary starts with "Solution", or a cell with the tag "solution". */
export function studentCopy(notebook: Notebook): Notebook {
  if (!Array.isArray(notebook?.cells)) throw new TypeError("it has no cells. Name a Jupyter notebook.");
  const cells = notebook.cells.flatMap((cell) =>
    cellsFor(cell).map((made, k) => ({
      ...made,
      id: cell.id && k > 0 ? `${cell.id.slice(0, 56)}-part${k}` : cell.id,
    })),
  );
  // Saved widgets hold the teacher's results.
  return { ...notebook, cells, metadata: { ...notebook.metadata, widgets: undefined } };
}

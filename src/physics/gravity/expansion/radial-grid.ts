// The cells in radius, and the cubic B-splines over them. Lengths are in units of the softening ε.

/** The width of the first four cells is ε. After that, every fourth cell is twice as wide; assembly/radial.ts relies on it. */
const EDGES = Float64Array.from({ length: 4096 }, (_, cell) => (4 + (cell % 4)) * 2 ** (cell >> 2) - 4);

export const cellEdge = (cell: number): number => EDGES[cell];

export function cellsToReach(radius: number): number {
  let cells = 4;
  while (cellEdge(cells) < radius) cells++;
  return cells;
}

const knotAt = (index: number, cells: number): number => cellEdge(Math.max(0, Math.min(cells, index - 3)));

/** Where spline `index` stands (its Greville abscissa). */
export function splineRadius(index: number, cells: number): number {
  return (knotAt(index + 1, cells) + knotAt(index + 2, cells) + knotAt(index + 3, cells)) / 3;
}

/**
 * There are three more splines than cells, and those from `cell` to `cell` + 3 are not zero in a cell. Entry
 * 16 cell + 4 k + p is the coefficient of tᵖ in the kth of them, by the recurrence of Cox and de Boor.
 */
export function splinePolynomials(cells: number): Float64Array {
  const all = new Float64Array(16 * cells);
  for (let cell = 0; cell < cells; cell++) {
    const start = cellEdge(cell),
      width = cellEdge(cell + 1) - start;
    const spline = (index: number, degree: number): number[] => {
      if (degree === 0) return [Number(index === cell + 3), 0, 0, 0];
      // The lower spline, times a line that is 0 at one knot and 1 at another.
      const ramp = (lower: number, zeroAt: number, oneAt: number): number[] => {
        const zero = knotAt(zeroAt, cells),
          span = knotAt(oneAt, cells) - zero;
        const terms = spline(lower, degree - 1);
        return terms.map((term, p) =>
          span ? (term * (start - zero) + (terms[p - 1] ?? 0) * width) / span : 0,
        );
      };
      const falling = ramp(index + 1, index + degree + 1, index + 1);
      return ramp(index, index, index + degree).map((term, p) => term + falling[p]);
    };
    for (let k = 0; k < 4; k++) all.set(spline(cell + k, 3), 16 * cell + 4 * k);
  }
  return all;
}

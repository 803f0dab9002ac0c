// One contour of a grid, by marching squares.

export interface Segment {
  x: number;
  y: number;
  x2: number;
  y2: number;
}

/** In the units of the grid's indices. A square with a corner that is not finite has no segment. */
export function contourSegments(values: Float64Array, columns: number, level: number): Segment[] {
  const segments: Segment[] = [];
  for (let at = 0; at + columns + 1 < values.length; at++) {
    if (at % columns === columns - 1) continue;
    const corners = [at, at + 1, at + columns + 1, at + columns];
    if (!corners.every((corner) => Number.isFinite(values[corner]))) continue;
    const crossings = corners.flatMap((from, k) => {
      const to = corners[(k + 1) % 4];
      if (values[from] < level === values[to] < level) return [];
      const share = (level - values[from]) / (values[to] - values[from]);
      const between = (of: (corner: number) => number): number => of(from) + share * (of(to) - of(from));
      return [[between((corner) => corner % columns), between((corner) => Math.floor(corner / columns))]];
    });
    for (let k = 0; k < crossings.length; k += 2) {
      const [[x, y], [x2, y2]] = crossings.slice(k);
      segments.push({ x, y, x2, y2 });
    }
  }
  return segments;
}

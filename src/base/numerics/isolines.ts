// The lines along which a function on a grid has one value, by marching squares.

/** Column and row, with fractions. */
export type GridPoint = readonly [number, number];

/**
 * `values` holds rows of `columns` values each. A closed line ends on its first point. Cells with a corner that is
 * NaN are skipped, and an infinite corner counts as very high or very low.
 */
export function isolines(values: ArrayLike<number>, columns: number, level: number): GridPoint[][] {
  // The edge 2n runs from node n to its right, and the edge 2n + 1 from node n upwards.
  const crossing = (edge: number): GridPoint => {
    const node = edge >> 1,
      isUpward = edge & 1;
    const [from, to] = [values[node], values[node + (isUpward ? columns : 1)]];
    const share = Number.isFinite(from - to) ? (from - level) / (from - to) : 0.5;
    return [(node % columns) + (isUpward ? 0 : share), Math.floor(node / columns) + (isUpward ? share : 0)];
  };
  /** Each piece has the higher ground on its left, so the pieces of one line follow on each other. */
  const next = new Map<number, number>();
  for (let node = 0; node < values.length - columns; node++) {
    if (node % columns === columns - 1) continue;
    const heights = [values[node], values[node + 1], values[node + columns + 1], values[node + columns]];
    const isHigh = heights.map((height) => height >= level);
    if (isHigh.every((high) => high === isHigh[0]) || heights.some(Number.isNaN)) continue;
    const edges = [2 * node, 2 * node + 3, 2 * (node + columns), 2 * node + 1];
    // At a saddle, the middle of the cell decides whether the two high corners are joined.
    const turn = heights[0] + heights[1] + heights[2] + heights[3] >= 4 * level ? 1 : 3;
    for (let k = 0; k < 4; k++) {
      if (!isHigh[k] || isHigh[(k + 1) % 4]) continue;
      let exit = (k + turn) % 4;
      while (isHigh[exit] || !isHigh[(exit + 1) % 4]) exit = (exit + turn) % 4;
      next.set(edges[k], edges[exit]);
    }
  }
  const entered = new Set(next.values());
  const openStarts = [...next.keys()].filter((edge) => !entered.has(edge));
  return [...openStarts, ...next.keys()].flatMap((start) => {
    const edges = [start];
    for (let edge = start; next.has(edge); next.delete(edges[edges.length - 2]))
      edges.push((edge = next.get(edge) as number));
    return edges.length > 1 ? [edges.map(crossing)] : [];
  });
}

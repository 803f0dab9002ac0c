// Bins of distance from a centre.

import type * as z from "zod";
import { cachedByContent } from "../base/cache.js";
import { logGrid } from "../base/numerics/grids.js";
import { intervalOf } from "../base/numerics/spline.js";
import { isNumberList, roundTo, valueWhere } from "../base/options.js";
import type { Frame } from "./binning.js";

/** The sizes of a run that set its default bins, in kpc. */
interface Sizes {
  readonly halfMassRadius: number;
  readonly resolvedRadius?: number;
}

export const MAX_BINS: number = 10_000;
const BINS_PER_DECADE = 8;
const NARROW_PER_DECADE = 46;

function areEdges(value: unknown): boolean {
  const length = (value as ArrayLike<number> | undefined)?.length ?? 0;
  if (length < 2 || length > MAX_BINS + 1 || !isNumberList(value)) return false;
  return Array.from(value).every((edge, i) => (i === 0 ? edge >= 0 : edge > value[i - 1]));
}

export const EDGES: z.ZodType<number[]> = valueWhere<ArrayLike<number>>(
  areEdges,
  `2 to ${MAX_BINS + 1} rising radii in kpc, none negative`,
).transform((edges) => Array.from(edges));

/** The length that default maps and slits suit, in kpc: the resolved radius, or else the model's half-mass radius. */
export function galaxySize({ halfMassRadius, resolvedRadius = Infinity }: Sizes): number {
  return Math.min(halfMassRadius, resolvedRadius);
}

/** Eight bins a decade, from about 1/50 to 20 half-mass radii, or from 1/20 of the resolved radius if that is less. */
export function defaultEdges({ halfMassRadius, resolvedRadius = Infinity }: Sizes): number[] {
  const [first, last] = [Math.min(halfMassRadius / 50, resolvedRadius / 20), 20 * halfMassRadius].map(
    (radius) => Math.round(BINS_PER_DECADE * Math.log10(radius)),
  );
  // Rounded, because powers differ in the last bit between JavaScript engines, and edges are part of a key.
  return Array.from({ length: last - first + 1 }, (_, i) =>
    roundTo(10 ** ((first + i) / BINS_PER_DECADE), 6),
  );
}

/** A slider asks for them several times at each move. */
const narrowEdgesBetween = cachedByContent(16, (inner: number, outer: number) => {
  const count = Math.round(NARROW_PER_DECADE * Math.log10(outer / inner));
  return [...logGrid(inner, outer, count + 1), 1e9 * outer].map((edge) => roundTo(edge, 6));
});

/** Narrow shells for the radius that holds a share of the mass. The last reaches as good as infinity. */
export const narrowEdges = (sizes: Sizes): number[] =>
  narrowEdgesBetween(galaxySize(sizes) / 1e3, sizes.halfMassRadius * 1e3);

/** The radius that stands for each bin: the geometric mean of its edges, or its middle if they are evenly spaced or start at 0. */
export function middles(edges: readonly number[]): Float64Array {
  const width = edges[1] - edges[0];
  const isEven =
    edges.length > 2 && edges.every((edge, i) => Math.abs(edge - edges[0] - i * width) < 1e-6 * width);
  return Float64Array.from(edges.slice(1), (outer, i) =>
    isEven || edges[i] === 0 ? (edges[i] + outer) / 2 : Math.sqrt(edges[i] * outer),
  );
}

/** The bin that holds `radius`, or −1. */
export function binOf(edges: ArrayLike<number>, radius: number): number {
  return radius >= edges[0] && radius < edges[edges.length - 1] ? intervalOf(edges, radius) : -1;
}

/** Returns the function that gives a particle's distance from the frame's centre. */
export function distanceIn({ phaseSpace: { x, y, z }, centre }: Frame): (particle: number) => number {
  const [x0, y0, z0] = centre.position;
  return (i) => Math.sqrt((x[i] - x0) * (x[i] - x0) + (y[i] - y0) * (y[i] - y0) + (z[i] - z0) * (z[i] - z0));
}

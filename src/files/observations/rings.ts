// Where the rows of a profile lie: their radii, and the edges of their rings.

import { listed, show } from "../../base/options.js";
import {
  type FoundUnit,
  type Measure,
  measure,
  ownUnit,
  radiusUnitOf,
  valuesOf,
} from "./columns/column-units.js";
import { candidatesFor, chooseColumn, isEdge } from "./columns/find-columns.js";
import type { Reading } from "./reading.js";

/** A radius that is printed to fewer digits may fall just outside its ring. */
const ROUNDING = 0.02;

export interface RingOptions {
  readonly radius?: string;
  readonly innerEdge?: string;
  readonly outerEdge?: string;
  readonly radiusUnit?: string;
  readonly distance?: number;
}

/** Columns by their names. There is a radius, or edges, or both. */
export interface RingColumns {
  readonly radius?: string;
  readonly edges?: readonly [string, string];
}

export interface Rings {
  readonly unit: FoundUnit;
  readonly radius: Float64Array;
  readonly edges?: { readonly innerRadius: Float64Array; readonly outerRadius: Float64Array };
}

/** The radius that stands for a ring: the middle in ln R, or the mean radius of an even disc. */
export const middleOf = (inner: number, outer: number): number =>
  inner > 0 ? Math.sqrt(inner * outer) : (2 * outer) / 3;

export const areaOf = (inner: number, outer: number): number => Math.PI * (outer * outer - inner * inner);

export function findRings(reading: Reading, given: RingOptions, open: readonly string[]): RingColumns {
  const radii = candidatesFor(
    reading,
    "radius",
    open.filter((column) => !isEdge(reading, column)),
  );
  const sides = (["innerEdge", "outerEdge"] as const).map((option) => ({
    option,
    ...candidatesFor(reading, option, open),
  }));
  const hasRadius = given.radius !== undefined || radii.found.length > 0;
  const known = sides.filter(({ option, found }) => given[option] !== undefined || found.length > 0);
  const isAsked = given.innerEdge !== undefined || given.outerEdge !== undefined;
  const hasEdges = known.length === 2 || isAsked;
  const lone = open.filter((column) => isEdge(reading, column));
  if (!hasEdges && !hasRadius && (known.length === 1 || lone.length === 1)) {
    reading.fail(
      `${listed(known[0]?.found ?? lone)} of ${reading.source} is one edge of each ring, not its middle. Name both edges with ${reading.option("innerEdge")} and ${reading.option("outerEdge")}, or the middles with ${reading.option("radius")}.`,
    );
  }
  const edges = hasEdges
    ? (sides.map((side) => chooseColumn(reading, side.option, given[side.option], side)) as [string, string])
    : undefined;
  const radius = hasRadius || !edges ? chooseColumn(reading, "radius", given.radius, radii) : undefined;
  if (radius !== undefined && isEdge(reading, radius))
    reading.doubt(
      `${show(radius)} is a ring's edge according to the table, but stands for the whole ring because of ${reading.option("radius", radius)}.`,
    );
  return { radius, edges };
}

export function readRings(
  reading: Reading,
  { radius, edges }: RingColumns,
  rows: readonly number[],
  given: RingOptions,
): Rings {
  const columns = [...(radius === undefined ? [] : [radius]), ...(edges ?? [])];
  const shared = (): FoundUnit | undefined => {
    const unit = columns.map((column) => ownUnit(reading, column, "radius")).find(Boolean);
    return unit && { ...unit, scale: "linear", from: "as the other radii" };
  };
  const measureOf = (role: string, column: string): Measure =>
    measure(reading, role, column, "radius", radiusUnitOf(reading, column, given, shared), given.distance);
  const middle = radius === undefined ? undefined : measureOf("radius", radius);
  const radii = middle && valuesOf(reading, middle, rows, (r) => r > 0, "a radius must be above 0");
  if (!edges) return { unit: (middle as Measure).unit, radius: radii as Float64Array };

  const sides = [measureOf("inner edge", edges[0]), measureOf("outer edge", edges[1])];
  const isNeeded = !middle || given.innerEdge !== undefined || given.outerEdge !== undefined;
  const [inner, outer] = sides.map((side) =>
    valuesOf(reading, side, rows, (r) => r >= 0 || !isNeeded, "an edge cannot be negative"),
  );
  const { unit } = middle ?? sides[0];
  const middles = radii ?? inner.map((edge, i) => middleOf(edge, outer[i]));
  const unfit = middles.findIndex(
    (r, i) =>
      !(
        r > 0 &&
        inner[i] >= 0 &&
        inner[i] <= outer[i] &&
        r >= inner[i] * (1 - ROUNDING) &&
        r <= outer[i] * (1 + ROUNDING)
      ),
  );
  if (unfit < 0) {
    const innerRadius = inner.map((edge, i) => Math.min(edge, middles[i])),
      outerRadius = outer.map((edge, i) => Math.max(edge, middles[i]));
    return { unit, radius: middles, edges: { innerRadius, outerRadius } };
  }
  if (isNeeded) {
    reading.refuse(
      edges[1],
      rows[unfit],
      `the ring must run outwards from ${show(edges[0])}${middle ? `, and hold ${show(radius)}` : ""}. Mend it, or name the edges with ${reading.option("innerEdge")} and ${reading.option("outerEdge")}.`,
    );
  }
  reading.doubt(
    `${listed(edges)} do not enclose ${show(radius)} in every row, so they are not used as the edges of rings.`,
  );
  return { unit, radius: middles };
}

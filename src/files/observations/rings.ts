// Where the rows of a profile lie: their radii, and the edges of their rings.

import { candidatesFor, chooseColumn, isEdge } from "./columns/find-columns.js";
import { convertedValues, type Measure, measureRadii } from "./columns/measure.js";
import { type FoundUnit, ownUnit } from "./columns/stated-units.js";
import { type Column, listColumns, type Reading } from "./reading.js";

/** A radius that is printed to fewer digits may fall just outside its ring. */
const ROUNDING = 0.02;

export interface RingOptions {
  readonly radius?: string;
  readonly innerEdge?: string;
  readonly outerEdge?: string;
  readonly radiusUnit?: string;
  readonly distance?: number;
}

/** There is a radius, or edges, or both. */
export interface RingColumns {
  readonly radius?: Column;
  readonly edges?: readonly Column[];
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

export function findRings(reading: Reading, given: RingOptions, open: readonly Column[]): RingColumns {
  const lone = open.filter(isEdge),
    others = open.filter((column) => !lone.includes(column));
  const radii = candidatesFor(reading, "radius", others);
  const sides = (["innerEdge", "outerEdge"] as const).map((option) => ({
    option,
    ...candidatesFor(reading, option, open),
  }));
  const hasRadius = given.radius !== undefined || radii.found.length > 0;
  const known = sides.filter(({ option, found }) => given[option] !== undefined || found.length > 0);
  const isAsked = given.innerEdge !== undefined || given.outerEdge !== undefined;
  const hasEdges = known.length === 2 || isAsked;
  if (!hasEdges && !hasRadius && (known.length === 1 || lone.length === 1)) {
    reading.fail(
      `${listColumns(known[0]?.found ?? lone)} of ${reading.source} is one edge of each ring, not its middle. Name both edges with ${reading.option("innerEdge")} and ${reading.option("outerEdge")}, or the middles with ${reading.option("radius")}.`,
    );
  }
  const edges = hasEdges
    ? sides.map((side) => chooseColumn(reading, side.option, given[side.option], side))
    : undefined;
  const radius = hasRadius || !edges ? chooseColumn(reading, "radius", given.radius, radii) : undefined;
  if (radius !== undefined && isEdge(radius))
    reading.doubt(
      `${radius.quoted} is a ring's edge according to the table, but stands for the whole ring because of ${reading.option("radius", radius.name)}.`,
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
    const unit = columns.map((column) => ownUnit(column, "radius")).find(Boolean);
    return unit && { ...unit, scale: "linear", from: "as the other radii" };
  };
  const middle = radius && measureRadii("radius", radius, given, shared);
  const radii = middle && convertedValues(middle, rows, (r) => r > 0, "a radius must be above 0");
  if (!edges) return { unit: (middle as Measure).unit, radius: radii as Float64Array };

  const sides = edges.map((edge, side) =>
    measureRadii(side ? "outer edge" : "inner edge", edge, given, shared),
  );
  const isNeeded = !middle || given.innerEdge !== undefined || given.outerEdge !== undefined;
  const [inner, outer] = sides.map((side) =>
    convertedValues(side, rows, (r) => r >= 0 || !isNeeded, "an edge cannot be negative"),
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
  if (isNeeded)
    edges[1].refuse(
      `the ring must run outwards from ${edges[0].quoted}${radius ? `, and hold ${radius.quoted}` : ""}. Mend it, or name the edges with ${reading.option("innerEdge")} and ${reading.option("outerEdge")}.`,
      rows[unfit],
    );
  reading.doubt(
    `${listColumns(edges)} do not enclose ${radius?.quoted} in every row, so they are not used as the edges of rings.`,
  );
  return { unit, radius: middles };
}

// The grey band over the radii, or the times, at which a run cannot be trusted.

import type { ColumnTable } from "arquero";
import { paramOf } from "../../base/tables.js";
import type { Axis } from "./axes.js";
import type { ChartSpec } from "./spec.js";

/** It travels on one of a chart's rows, so that a live chart needs no other table for it. */
export interface UnresolvedBand {
  /** Radii below this are unresolved, or times after it. */
  unresolvedEdge: number;
  unresolvedLabel: string;
}

const GREY = "#888";

/** The widest band of all the curves. Its label names the curve, unless the others share the band. */
export function unresolvedBand(
  curves: readonly { label: string; table: ColumnTable }[],
  { column }: Axis,
): UnresolvedBand | undefined {
  if (column === "radius") {
    const unresolvedEdge = Math.max(...curves.map(({ table }) => paramOf(table, "trustedRadius") ?? 0));
    return unresolvedEdge > 0 ? { unresolvedEdge, unresolvedLabel: "unresolved" } : undefined;
  }
  if (column !== "time") return undefined;
  const ends = curves.map(({ table }) => paramOf(table, "trustedUntil") ?? Infinity);
  const unresolvedEdge = Math.min(...ends);
  if (unresolvedEdge === Infinity) return undefined;
  const isShared = ends.every((end) => end === unresolvedEdge);
  const name = isShared ? "" : `${curves[ends.indexOf(unresolvedEdge)].label}: `;
  return { unresolvedEdge, unresolvedLabel: `${name}unresolved` };
}

/**
 * `position` is the encoding of the horizontal axis, and `domain` a Vega expression for its ends. The layers draw
 * nothing unless a row of `data` has a band that reaches into the plot.
 */
export function unresolvedLayers(
  { column }: Axis,
  position: ChartSpec,
  domain: string,
  data?: object,
): ChartSpec[] {
  if (column !== "radius" && column !== "time") return [];
  const isInner = column === "radius";
  const [side, inwards] = isInner ? [0, 1] : ["width", -1];
  const isInView = `isValid(datum.unresolvedEdge) && datum.unresolvedEdge ${isInner ? `> ${domain}[0]` : `< ${domain}[1]`}`;
  const common = { ...(data && { data }), transform: [{ filter: isInView }] };
  const x = { ...position, field: "unresolvedEdge" };
  const look = { color: GREY, clip: true };
  return [
    {
      ...common,
      mark: { type: "rect", opacity: 0.16, ...look },
      encoding: { x, x2: { value: side } },
    },
    // The label starts at the edge of the plot, and so may overhang a narrow band, but never the plot.
    {
      ...common,
      mark: {
        type: "text",
        align: isInner ? "left" : "right",
        dx: 5 * inwards,
        dy: -9,
        fontSize: 10,
        ...look,
      },
      encoding: { x: { value: side }, y: { value: "height" }, text: { field: "unresolvedLabel" } },
    },
  ];
}

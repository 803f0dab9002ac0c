// The pieces of Vega-Lite from which the charts are put together.

import { labelColours } from "./colours.js";
import { type ChartSpec, DASHES } from "./spec.js";

/** One mark, with rows of its own. */
export function layer(values: readonly object[], mark: object, encoding: object): ChartSpec {
  return { data: { values }, mark, encoding };
}

/** With the encodings of x and y, the far corner of a rectangle or the far end of a rule. */
export const FAR_CORNER = { x2: { field: "x2" }, y2: { field: "y2" } };

/** For a line or a band that breaks where a value is missing. */
export const WITH_GAPS = { clip: true, invalid: "break-paths-filter-domains" };

/** An error band or bar from each row's `low` to its `high`, on the vertical axis `y`. */
export const lowToHigh = (y: ChartSpec): object => ({ y: { ...y, field: "low" }, y2: { field: "high" } });

/** The look of a legend of lines. */
export const STROKES = { symbolType: "stroke", symbolOpacity: 1 };

/** `orient` is the user's option `legend`. */
export const legendAt = (orient: string, look: object): object | null =>
  orient === "none" ? null : { title: null, orient, ...look };

export function colourByLabel(labels: readonly string[], legend: object | null): object {
  const colours = labelColours(labels),
    domain = [...new Set(labels)];
  return {
    field: "label",
    type: "nominal",
    scale: { domain, range: domain.map((label) => colours[label]) },
    legend,
  };
}

export function dashesBy(field: string, names: readonly string[], legend: object | null): object {
  return { field, type: "nominal", scale: { domain: [...new Set(names)], range: DASHES }, legend };
}

/** The line and the error band of `CurveRow`s. The line must be a chart's first layer, whose look the legend copies. */
export function lineAndBand(
  y: ChartSpec,
  color: object,
  strokeDash: object,
): Record<"mark" | "encoding", object>[] {
  return [
    { mark: { type: "line", strokeWidth: 1.8, ...WITH_GAPS }, encoding: { y, color, strokeDash } },
    {
      mark: { type: "area", opacity: 0.16, ...WITH_GAPS },
      encoding: { ...lowToHigh(y), color, detail: { field: "style" } },
    },
  ];
}

// What all charts share: the type of a spec, the look, and layout.

import { checkedLater, checkOptions } from "../../base/options.js";

/** A Vega-Lite specification, as plain data that may be changed before it is saved. */
export type ChartSpec = Record<string, unknown>;

/** Okabe and Ito's colours, which readers with any common colour blindness can tell apart. */
export const COLOURS: readonly string[] = [
  "#0072B2",
  "#D55E00",
  "#009E73",
  "#CC79A7",
  "#E69F00",
  "#56B4E9",
  "#777777",
];

export const DASHES: readonly (readonly number[])[] = [
  // Not the usual [1, 0], which a canvas draws as hundreds of dashes, and slowly.
  [],
  [6, 3],
  [1.5, 2.5],
  [8, 3, 1.5, 3],
  [12, 4],
];

const FONT = "DejaVu Sans";

const CONFIG = {
  font: `${FONT}, sans-serif`,
  // Vega-Lite would describe each mark by an expression that quotes the axes' titles, and breaks on a backslash in them.
  mark: { aria: false },
  view: { stroke: "#888" },
  axis: {
    grid: false,
    titlePadding: 7,
    labelFontSize: 11,
    titleFontSize: 12,
    titleFontWeight: "normal",
    domainColor: "#888",
    tickColor: "#888",
  },
  legend: {
    labelFontSize: 11,
    titleFontSize: 11,
    titleFontWeight: "normal",
    symbolStrokeWidth: 2,
    symbolSize: 300,
    labelLimit: 300,
    layout: { "bottom-right": { direction: "vertical", anchor: "end", margin: 4, offset: 12 } },
  },
  title: { fontSize: 13, fontWeight: "normal" },
  concat: { spacing: 24 },
};

/** Makes a spec one that stands by itself. */
export function standalone(spec: ChartSpec): ChartSpec {
  return { $schema: "https://vega.github.io/schema/vega-lite/v6.json", ...spec, config: CONFIG };
}

const TEXTS = ["title", "subtitle", "text"];
const ROWS = ["values", "datasets"];

/**
 * A copy for Vega, whose parser takes the text "if", "constructor" or any other name that all objects have for a
 * variable. A space after such a word stops that, and is not drawn.
 */
export function forVega(spec: ChartSpec): ChartSpec {
  const protect = (part: unknown): void => {
    if (typeof part !== "object" || part === null) return;
    for (const [key, value] of Object.entries(part)) {
      if (TEXTS.includes(key) && typeof value === "string" && (value === "if" || value in Object.prototype))
        Object.assign(part, { [key]: `${value} ` });
      else if (!ROWS.includes(key)) protect(value);
    }
  };
  const copy = JSON.parse(JSON.stringify(spec)) as ChartSpec;
  protect(copy);
  return copy;
}

export interface GridOptions {
  /** Charts in a row. Default: all of them. */
  columns?: number;
  /** Default: none. */
  title?: string;
}

/**
 * Lays charts out in rows, each with its own scales and legends.
 * @example
 * const curves = { stars: stars.projectedProfile({ time: "first" }) };
 * const both = chartGrid([surfaceDensityChart(curves), dispersionChart(curves)], { columns: 2 });
 */
export function chartGrid(charts: readonly ChartSpec[], options?: GridOptions): ChartSpec {
  const rules = {
    columns: checkedLater<number>().default(charts.length),
    title: checkedLater<string>().optional(),
  };
  // `lists.map(chartGrid)` gives an index here.
  const { columns, title } = checkOptions("chartGrid", rules, typeof options === "number" ? {} : options);
  const concat = charts.map((chart) => ({ ...chart, $schema: undefined, config: undefined }));
  const scale = {
    color: "independent",
    fill: "independent",
    stroke: "independent",
    strokeDash: "independent",
  };
  return standalone({ title, columns, concat, resolve: { scale } });
}

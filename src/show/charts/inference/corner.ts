// The posterior: each parameter by itself, and each pair.

import { extent, sum } from "../../../base/numerics/grids.js";
import { checkOptions, positive, show, suggest, text, valueWhere } from "../../../base/options.js";
import { isTable } from "../../../base/tables.js";
import type { FitResult, ParameterRow } from "../../../infer/fit/result.js";
import { type FitStarsResult, isFitStarsResult } from "../../../infer/jeans/result.js";
import { logTicks } from "../axes.js";
import { FAR_CORNER, layer } from "../layers.js";
import { type ChartSpec, COLOURS, standalone } from "../spec.js";

export interface CornerChartOptions {
  /** Names of the posterior's columns. Default: the free parameters, or for `fitStars` those of the mass and the anisotropy. */
  parameters?: readonly string[];
  /** Of each panel, in pixels. Default 100. */
  size?: number;
  /** Default: none. */
  title?: string;
}

const BINS = 20;
/** A fit to single stars has too many parameters to draw them all. */
const TELLING =
  /^(massWithinHalfLightRadius|slopeAtHalfLightRadius|innerSlope|scaleRadius|.*outerAnisotropy)$/;
/** The share of the samples that each shade holds, with the darker ones. */
const LEVELS = [
  { share: 0.68, opacity: 0.85 },
  { share: 0.95, opacity: 0.4 },
  { share: 1, opacity: 0.12 },
];
const RULES = {
  parameters: valueWhere<string[]>(
    (value) => Array.isArray(value) && value.length > 0,
    "a list of names",
  ).optional(),
  size: positive("pixels").default(100),
  title: text().optional(),
};

interface Dimension {
  readonly row: ParameterRow;
  readonly edges: readonly number[];
  /** Of each sample. */
  readonly bins: readonly number[];
  /** The encoding of a position, with labels only along the chart's outer sides. */
  position(field: string, isLabelled: boolean): ChartSpec;
}

function binParameter(result: FitResult | FitStarsResult, row: ParameterRow): Dimension {
  const values = result.posterior.array(row.name) as ArrayLike<number>;
  const [least, most] = extent([...extent(values), row.best]);
  const [low, high] = least < most ? [least, most] : [least - 1, most + 1];
  const isLog = row.prior !== "linear" && low > 0 && high > 7 * low;
  const edges = Array.from({ length: BINS + 1 }, (_, i) =>
    isLog ? low * (high / low) ** (i / BINS) : low + ((high - low) * i) / BINS,
  );
  const fraction = (value: number): number =>
    isLog ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
  const ticks = isLog
    ? { ...logTicks([low, high]), labelOverlap: false }
    : { tickCount: 4, format: high >= 1e5 ? ".3~e" : ".4~r" };
  return {
    row,
    edges,
    bins: Array.from(values, (value) => Math.min(BINS - 1, Math.floor(BINS * fraction(value)))),
    position: (field, isLabelled) => ({
      field,
      type: "quantitative",
      scale: { domain: [low, high], nice: false, ...(isLog ? { type: "log" } : { zero: false }) },
      axis: {
        ...ticks,
        labels: isLabelled,
        labelFontSize: 9,
        labelFlush: false,
        labelAngle: field === "x" ? -45 : 0,
        titleFontSize: 11,
        // Equal room for the labels keeps the titles in line.
        ...(isLabelled && { minExtent: field === "x" ? 30 : 42 }),
        title: isLabelled ? (result.labels?.[row.name] ?? row.name) : null,
      },
    }),
  };
}

function histogram({ row, edges, bins, position }: Dimension, isLowest: boolean): ChartSpec[] {
  const counts = new Array<number>(BINS).fill(0);
  for (const bin of bins) counts[bin]++;
  const x = position("x", isLowest);
  const bars = counts.map((count, bin) => ({ x: edges[bin], x2: edges[bin + 1], count }));
  const heights = { y: { field: "count", type: "quantitative", axis: null }, y2: { datum: 0 } };
  return [
    layer(bars, { type: "rect", color: COLOURS[0], opacity: 0.6 }, { x, x2: { field: "x2" }, ...heights }),
    layer([{ x: row.low }, { x: row.high }], { type: "rule", color: "#444", strokeDash: [3, 3] }, { x }),
    layer([{ x: row.best }], { type: "rule", color: COLOURS[1], strokeWidth: 1.5 }, { x }),
  ];
}

function pair(across: Dimension, up: Dimension, isLowest: boolean, isLeftmost: boolean): ChartSpec[] {
  const counts = new Float64Array(BINS * BINS);
  for (const [sample, bin] of across.bins.entries()) counts[up.bins[sample] * BINS + bin]++;
  const total = sum(counts);
  const cells = Array.from(counts).flatMap((count, cell) => {
    if (count === 0) return [];
    const denser = sum(counts.filter((other) => other > count));
    const { opacity } = LEVELS.find(({ share }) => denser < share * total) ?? LEVELS[2];
    const [i, j] = [cell % BINS, Math.floor(cell / BINS)];
    return [{ x: across.edges[i], x2: across.edges[i + 1], y: up.edges[j], y2: up.edges[j + 1], opacity }];
  });
  const [x, y] = [across.position("x", isLowest), up.position("y", isLeftmost)];
  const opacity = { field: "opacity", type: "quantitative", scale: null },
    best = { x: across.row.best, y: up.row.best };
  return [
    layer(cells, { type: "rect", color: COLOURS[0] }, { x, y, ...FAR_CORNER, opacity }),
    layer([best], { type: "circle", color: COLOURS[1], opacity: 1, size: 30 }, { x, y }),
  ];
}

/**
 * From a result of `fit` or `fitStars`. The two darker shades hold 68% and 95% of the samples, and the best fit is orange.
 * @example
 * const density = table({
 *   radius: [0.1, 0.2, 0.4, 0.8, 1.6],
 *   density: [98, 62, 27, 7, 1],
 *   error: [9, 6, 3, 1, 0.2],
 * });
 * const fixed = { beta: 1, energyScale: 0.8, background: 0 };
 * const chart = cornerChart(await fit({ density, model, fixed, starts: 2, samples: 400 }));
 */
export function cornerChart(result: FitResult | FitStarsResult, options?: CornerChartOptions): ChartSpec {
  if (!isTable(result?.posterior))
    throw new TypeError(`cornerChart takes a result of await fit(…), but got ${show(result)}.`);
  if (result.posterior.numRows() === 0)
    throw new RangeError("cornerChart: this fit has no posterior. Fit with samples above 0.");
  const { parameters, size, title } = checkOptions("cornerChart", RULES, options);
  const rows = (result.parameters.objects() as ParameterRow[]).filter(({ status }) => status !== "fixed");
  const names = rows.map(({ name }) => name);
  const dimensions = (
    parameters ??
    rows
      .filter(({ name, status }) => (isFitStarsResult(result) ? TELLING.test(name) : status !== "derived"))
      .map(({ name }) => name)
  ).map((name) => {
    if (!names.includes(name))
      throw new RangeError(
        `cornerChart: the posterior has no parameter ${show(name)}. ${suggest(String(name), names)}`,
      );
    return binParameter(result, rows[names.indexOf(name)]);
  });
  const last = dimensions.length - 1;
  const vconcat = dimensions.map((up, j) => ({
    spacing: 10,
    bounds: "flush",
    hconcat: dimensions.slice(0, j + 1).map((across, i) => ({
      width: size,
      height: size,
      layer: i === j ? histogram(up, j === last) : pair(across, up, j === last, i === 0),
    })),
  }));
  return standalone({ title, spacing: 4, vconcat });
}

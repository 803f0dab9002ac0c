// Observations against a model, with the residuals below.

import { checkOptions, positive, show, text } from "../../../base/options.js";
import { isTable } from "../../../base/tables.js";
import type { Comparison } from "../../../infer/fit/compare.js";
import { DATA_NAMES, type DataName } from "../../../infer/fit/likelihood/terms.js";
import { type FitStarsResult, isFitStarsResult } from "../../../infer/jeans/result.js";
import { type Axis, domainFor, lowerEnd, positionEncoding } from "../axes.js";
import { layer, lowToHigh } from "../layers.js";
import { AXES } from "../profiles.js";
import { chartGrid, type ChartSpec, COLOURS } from "../spec.js";
import { starsChart } from "./stars.js";

export interface FitChartOptions {
  /** Default: none. */
  title?: string;
  /** Of each panel, in pixels. Default 340. */
  width?: number;
  /** Of each profile, in pixels. Default 230. */
  height?: number;
}

const RULES = {
  title: text().optional(),
  width: positive("pixels").default(340),
  height: positive("pixels").default(230),
};
const VERTICAL: Record<DataName, Axis> = {
  density: { column: "observed", title: "Surface density (/ kpc²)", scale: "log" },
  dispersion: AXES.dispersion,
};
const RESIDUAL: Axis = { column: "residual", title: "Residual / error" };
const DATA_COLOUR = "#666";

type Row = Record<"radius" | "observed" | "error" | "model" | "residual" | "low" | "high", number> & {
  data: DataName;
  innerRadius?: number;
  outerRadius?: number;
};

/** The strip below a profile. A residual beyond its ends is drawn on the frame. */
function residualLayers(points: readonly { residual: number }[], x: ChartSpec, dots: object): ChartSpec[] {
  const reach = Math.min(10, Math.max(3, ...points.map(({ residual }) => Math.ceil(Math.abs(residual)))));
  const loose = positionEncoding("residual", RESIDUAL, [-reach, reach]);
  const y = { ...loose, scale: { ...(loose.scale as object), clamp: true }, axis: { tickCount: 3 } };
  return [
    layer(points, { ...dots, clip: false }, { x, y }),
    layer([{}], { type: "rule", color: COLOURS[1] }, { y: { datum: 0 } }),
  ];
}

function panel(result: Comparison, name: DataName, width: number, height: number): ChartSpec {
  const [measured, curve] = [result.residuals, result.curves].map((table) =>
    (table.objects() as Row[]).filter(({ data }) => data === name),
  );
  const axis = VERTICAL[name];
  // A model with no posterior has no say in the ranges, so the axes hold still as it moves.
  const domain = domainFor(
    axis,
    [
      ...measured.flatMap(({ observed, error }) => [observed, observed + error, lowerEnd(observed, error)]),
      ...curve.map(({ high }) => high),
    ],
    true,
  );
  const rings = measured.filter(({ innerRadius = NaN, outerRadius = NaN }) => outerRadius > innerRadius);
  const across = domainFor(
    AXES.projectedRadius,
    [...measured.map(({ radius }) => radius), ...rings.map(({ outerRadius }) => outerRadius as number)],
    false,
  );
  const x = positionEncoding("radius", AXES.projectedRadius, across);
  const y = (field: string): ChartSpec => positionEncoding(field, axis, domain);
  // A log scale cannot reach 0, so what lies below the plot is drawn just outside it.
  const floored = (value: number): number => (name === "density" ? Math.max(value, domain[0] / 10) : value);
  const points = measured.map(({ radius, observed, error, residual }) => ({
    radius,
    observed: floored(observed),
    low: floored(observed - error),
    high: floored(observed + error),
    residual,
  }));
  const line = curve.map(({ radius, model, low, high }) => ({
    radius,
    model: floored(model),
    low: floored(low),
    high: floored(high),
  }));
  const opacity = Math.min(0.9, Math.max(0.15, 7 / Math.sqrt(points.length)));
  const dots = {
    type: "circle",
    size: points.length > 100 ? 9 : 22,
    color: DATA_COLOUR,
    opacity,
    clip: true,
  };
  const span = { x, ...lowToHigh(y("observed")) },
    modelled = { x, y: y("model") };
  const band = layer(line, { type: "area", color: COLOURS[1], opacity: 0.35, clip: true }, span);
  // What a point is compared with is the model's mean over its ring, which need not lie on the curve.
  const means = layer(
    rings.map(({ innerRadius, outerRadius, model }) => ({
      radius: Math.max(innerRadius as number, across[0]),
      outerRadius,
      model: floored(model),
    })),
    { type: "rule", color: COLOURS[0], strokeWidth: 1.5, clip: true },
    { ...modelled, x2: { field: "outerRadius" } },
  );
  const profile = {
    title: {
      text: `χ² = ${result.chiSquared[name].toFixed(1)} for ${points.length} points`,
      ...(rings.length > 0 && { subtitle: "Blue: the model's mean over each ring" }),
    },
    width,
    height,
    data: { values: points },
    layer: [
      { mark: { type: "rule", color: DATA_COLOUR, opacity: opacity / 2, clip: true }, encoding: span },
      { mark: dots, encoding: { x, y: y("observed") } },
      ...(line.some(({ low }) => Number.isFinite(low)) ? [band] : []),
      layer(line, { type: "line", color: COLOURS[1], strokeWidth: 1.8, clip: true }, modelled),
      ...(rings.length > 0 ? [means] : []),
    ],
  };
  const residuals = { width, height: 0.35 * height, layer: residualLayers(points, x, dots) };
  return { spacing: 6, vconcat: [profile, residuals] };
}

/**
 * From a result of `fit` or of `compareWithObservations`. The band holds 68% of the posterior. A result of `fitStars`
 * has six panels: the stars and their two profiles, and below them the halo's density, its slope and the anisotropy.
 * @example
 * const density = table({
 *   radius: [0.1, 0.2, 0.4, 0.8, 1.6],
 *   density: [98, 62, 27, 7, 1],
 *   error: [9, 6, 3, 1, 0.2],
 * });
 * const chart = fitChart(compareWithObservations(inEquilibrium(model, compactStars), { density }));
 */
export function fitChart(result: Comparison | FitStarsResult, options?: FitChartOptions): ChartSpec {
  if (isFitStarsResult(result)) return starsChart(result, checkOptions("fitChart", RULES, options));
  if (!isTable(result?.residuals) || !isTable(result.curves))
    throw new TypeError(
      `fitChart takes a result of await fit(…), of await fitStars(…) or of compareWithObservations, but got ${show(result)}.`,
    );
  const { title, width, height } = checkOptions("fitChart", RULES, options);
  const panels = DATA_NAMES.filter((name) => result.points[name] > 0).map((name) =>
    panel(result, name, width, height),
  );
  return chartGrid(panels, { title });
}

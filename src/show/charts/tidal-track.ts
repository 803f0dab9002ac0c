// The path of a remnant in the plane of r_max and V_max, beside the published tracks of stripped NFW halos.

import { logGrid } from "../../base/numerics/grids.js";
import { paramOf } from "../../base/tables.js";
import { type Axis, domainFor, positionEncoding } from "./axes.js";
import { colourByLabel, dashesBy, layer, legendAt, lowToHigh, STROKES } from "./layers.js";
import { type ChartOptions, checkChartOptions, curveRows, type Curves, listCurves } from "./lines.js";
import { type ChartSpec, standalone } from "./spec.js";

const X: Axis = { column: "radiusOfMax", title: "rₘₐₓ / its initial value", scale: "log" };
const Y: Axis = { column: "maxCircularSpeed", title: "Vₘₐₓ / its initial value", scale: "log" };

/** r_max and V_max over their initial values, along a parameter that falls from 1. */
export const PUBLISHED_TRACKS: Readonly<Record<string, (along: number) => readonly [number, number]>> = {
  // Along r_max itself.
  "Errani & Navarro 2021": (x) => [x, 2 ** 0.4 * x ** 0.65 * (1 + x * x) ** -0.4],
  // Along the bound share of the mass.
  "Peñarrubia et al. 2010": (f) => [
    2 ** -0.3 * f ** 0.4 * (1 + f) ** 0.3,
    2 ** 0.4 * f ** 0.3 * (1 + f) ** -0.4,
  ],
};

type Dot = Record<string, string | number | boolean | null>;

/** A dot for each snapshot that has a remnant, relative to the first snapshot. */
function remnantDots(histories: Curves, x: Axis, y: Axis): Dot[] {
  const time = { column: "time" };
  return listCurves(histories).flatMap((curve) => {
    const [across, up] = [x, y].map((axis) => curveRows([curve], time, axis));
    const [radius, speed] = [across[0]?.y, up[0]?.y];
    if (!radius || !speed)
      throw new RangeError(
        `tidalTrackChart: the first row of "${curve.label}" has no remnant to scale the others by.`,
      );
    const trustedUntil = paramOf(curve.table, "trustedUntil") ?? Infinity;
    return across.flatMap((r, row) => {
      const v = up[row];
      if (r.y === null || v.y === null) return [];
      const scaled = (value: number | null, unit: number): number | null =>
        row > 0 && value ? value / unit : null;
      return {
        label: curve.label,
        unresolved: r.x > trustedUntil,
        x: r.y / radius,
        y: v.y / speed,
        left: scaled(r.low, radius),
        right: scaled(r.high, radius),
        low: scaled(v.low, speed),
        high: scaled(v.high, speed),
      };
    });
  });
}

/**
 * From tables of `remnantHistory`: V_max against r_max, each over its first value, on the published tracks of NFW halos.
 * @remarks
 * - Errani & Navarro 2021, with x = r_max/r_max,0: V_max/V_max,0 = 2^0.4 x^0.65 (1 + x²)^−0.4.
 * - Peñarrubia et al. 2010, with the bound fraction f: V_max/V_max,0 = 2^0.4 f^0.3 (1 + f)^−0.4, and r_max/r_max,0 =
 *   2^−0.3 f^0.4 (1 + f)^0.3.
 *
 * Open dots are unresolved.
 * @example
 * const chart = tidalTrackChart({ "My dwarf": satellite.remnantHistory() });
 */
export function tidalTrackChart(histories: Curves, options: ChartOptions = {}): ChartSpec {
  const { title, width, height, x, y, errors, legend } = checkChartOptions({
    legend: "bottom-right",
    ...options,
    x: { ...X, ...options.x },
    y: { ...Y, ...options.y },
  });
  const dots = remnantDots(histories, x, y);
  const position = (field: "x" | "y", axis: Axis, least: number): ChartSpec => {
    const ends = !errors ? [] : field === "x" ? ["left", "right"] : ["low", "high"];
    const values = dots.flatMap((dot) => [field, ...ends].map((name) => (dot[name] ?? NaN) as number));
    return positionEncoding(field, axis, domainFor(axis, [least, ...values], false));
  };
  const tracks = Object.entries(PUBLISHED_TRACKS).flatMap(([track, at]) =>
    Array.from(logGrid(1e-8, 1, 161), (along) => ({ track, x: at(along)[0], y: at(along)[1] })),
  );
  const labels = listCurves(histories).map(({ label }) => label);
  const dotLegend = legendAt(legend, { symbolType: "circle", symbolSize: 50, symbolOpacity: 1 });
  const color = colourByLabel(labels, dotLegend);
  const trackLegend = legendAt(legend, { ...STROKES, symbolStrokeColor: "#444", symbolStrokeWidth: 1.5 });
  const strokeDash = dashesBy("track", Object.keys(PUBLISHED_TRACKS), trackLegend);
  const [horizontal, vertical] = [position("x", x, 0.3), position("y", y, 0.5)];
  const bar = { type: "rule", opacity: 0.35, clip: true };
  const bars = [
    { mark: bar, encoding: { x: { ...horizontal, field: "left" }, x2: { field: "right" }, color } },
    { mark: bar, encoding: { ...lowToHigh(vertical), color } },
  ];
  const hollow = [
    {
      transform: [{ filter: "datum.unresolved" }],
      mark: { type: "circle", size: 16, color: "white", opacity: 1, clip: true },
    },
    {
      data: { values: [{}] },
      mark: { type: "text", text: "Open dots are unresolved", align: "left", fontSize: 10, color: "#888" },
      encoding: { x: { value: 6 }, y: { value: 10 } },
    },
  ];
  return standalone({
    title,
    width,
    height,
    data: { values: dots },
    encoding: { x: horizontal, y: vertical },
    layer: [
      { mark: { type: "circle", size: 38, opacity: 1, clip: true }, encoding: { color } },
      ...(errors ? bars : []),
      layer(tracks, { type: "line", color: "#444", strokeWidth: 1.3, clip: true }, { strokeDash }),
      ...(dots.some((dot) => dot.unresolved) ? hollow : []),
    ],
  });
}

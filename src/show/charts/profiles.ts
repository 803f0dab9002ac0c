// A chart for each measurement that is a table.

import { type ColumnTable, table } from "arquero";
import { linearGrid, logGrid } from "../../base/numerics/grids.js";
import { checkValue, flag, positive } from "../../base/options.js";
import type { Tails } from "../../measure/projected.js";
import { evaluate } from "../../physics/portions/evaluate.js";
import { asPortion, type PortionFunction } from "../../physics/portions/portion.js";
import type { Axis } from "./axes.js";
import { type ChartOptions, type Curve, type Curves, lineChart, listCurves } from "./lines.js";
import type { ChartSpec } from "./spec.js";

const SMALLEST_DEPTH = 1e-4;

/** The axis of each quantity that tidelab measures. */
export const AXES = {
  time: { column: "time", title: "t (Gyr)" },
  radius: { column: "radius", title: "r (kpc)", scale: "log" },
  projectedRadius: { column: "radius", title: "R (kpc)", scale: "log" },
  tailRadius: { column: "radius", title: "R (kpc)" },
  energy: { column: "energy", title: "E (GM/a)" },
  share: { column: "share", title: "Portion P" },
  depth: { column: "depth", title: "1 − E / Ψ(0)", scale: "log" },
  logShare: { column: "share", title: "Portion P", scale: "log", domain: [1e-6, 1.3] },
  fraction: { column: "fraction", title: "Enclosed mass / its initial value" },
  density: { column: "density", title: "ρ (M☉ / kpc³)", scale: "log" },
  enclosedMass: { column: "enclosedMass", title: "M(< r) (M☉)", scale: "log" },
  surfaceDensity: { column: "surfaceDensity", title: "Σ (M☉ / kpc²)", scale: "log" },
  dispersion: { column: "dispersion", title: "Line-of-sight σ (km/s)" },
  shellDispersion: { column: "dispersion", title: "σ (km/s)" },
  anisotropy: { column: "anisotropy", title: "Anisotropy β" },
} as const satisfies Record<string, Axis>;

function chart(curves: Curves, x: Axis, y: Axis, options: ChartOptions = {}): ChartSpec {
  return lineChart(curves, { ...options, x: { ...x, ...options.x }, y: { ...y, ...options.y } });
}

/**
 * From tables of `massHistory`.
 * @example
 * const chart = massHistoryChart({ stars: stars.massHistory({ radius: 3 }) });
 */
export function massHistoryChart(curves: Curves, options?: ChartOptions): ChartSpec {
  return chart(curves, AXES.time, AXES.fraction, options);
}

/**
 * From tables of `densityProfile`.
 * @example
 * const chart = densityChart(
 *   { stars: stars.densityProfile({ time: "first" }) },
 *   { title: "At the start" },
 * );
 */
export function densityChart(curves: Curves, options?: ChartOptions): ChartSpec {
  return chart(curves, AXES.radius, AXES.density, options);
}

/**
 * From tables of `densityProfile`.
 * @example
 * const chart = enclosedMassChart({ stars: stars.densityProfile({ time: "first" }) });
 */
export function enclosedMassChart(curves: Curves, options?: ChartOptions): ChartSpec {
  return chart(curves, AXES.radius, AXES.enclosedMass, options);
}

/**
 * The radial and tangential dispersion, from tables of `kinematicProfile`.
 * @example
 * const chart = kinematicChart({ stars: stars.kinematicProfile({ time: "first" }) });
 */
export function kinematicChart(curves: Curves, options?: ChartOptions): ChartSpec {
  const both = listCurves(curves).flatMap((curve) =>
    ["radial", "tangential"].map((direction) => {
      const names = [`${direction}Dispersion`, `${direction}DispersionError`].filter((name) =>
        curve.table.columnNames().includes(name),
      );
      const renames = Object.fromEntries(names.map((name) => [name, name.replace(`${direction}D`, "d")]));
      const style = curve.style ? `${direction}, ${curve.style}` : direction;
      return { label: curve.label, style, table: curve.table.rename(renames) };
    }),
  );
  return chart(both, AXES.radius, AXES.shellDispersion, options);
}

/**
 * From tables of `kinematicProfile`.
 * @example
 * const chart = anisotropyChart({ stars: stars.kinematicProfile({ time: "first" }) });
 */
export function anisotropyChart(curves: Curves, options?: ChartOptions): ChartSpec {
  // β has no lower bound, so one noisy shell would flatten the rest.
  return chart(curves, AXES.radius, { ...AXES.anisotropy, domain: [-1.5, 1] }, options);
}

/**
 * From tables of `projectedProfile`.
 * @example
 * const chart = surfaceDensityChart({ stars: stars.projectedProfile({ time: "first" }) });
 */
export function surfaceDensityChart(curves: Curves, options?: ChartOptions): ChartSpec {
  return chart(curves, AXES.projectedRadius, AXES.surfaceDensity, options);
}

/**
 * The line-of-sight dispersion, from tables of `projectedProfile`.
 * @example
 * const chart = dispersionChart({ stars: stars.projectedProfile({ time: "first" }) });
 */
export function dispersionChart(curves: Curves, options?: ChartOptions): ChartSpec {
  return chart(curves, AXES.projectedRadius, AXES.dispersion, options);
}

export function tailCurves(tails: Readonly<Record<string, Tails>>): Curve[] {
  return Object.entries(tails).flatMap(([label, pair]) =>
    (["leading", "trailing"] as const).map((style) => ({ label, style, table: pair?.[style]?.profile })),
  );
}

/**
 * The dispersion along both tails, from results of `tails` by label.
 * @example
 * const chart = tailChart({ stars: stars.tails({ time: "last" }) });
 */
export function tailChart(tails: Readonly<Record<string, Tails>>, options?: ChartOptions): ChartSpec {
  return chart(tailCurves(tails), AXES.tailRadius, AXES.dispersion, options);
}

export interface PortionChartOptions extends ChartOptions {
  /** Where the curves end, in GM/a: pass `model.deepestEnergy`. Default 1, as in an untruncated Hernquist sphere. */
  deepestEnergy?: number;
  /** Plots against 1 − E/Ψ(0), with both axes logarithmic, which suits stars deep in a halo. Default false. */
  logarithmic?: boolean;
}

/** Energies, rising, that lie evenly on the axis `energy`, or with `smallestDepth`, on the axis `depth`. */
export function chartedEnergies(deepestEnergy: number, count: number, smallestDepth?: number): Float64Array {
  const depths = smallestDepth ? logGrid(1, smallestDepth, count) : linearGrid(1, 0, count);
  return depths.map((depth) => deepestEnergy * Math.max(1e-9, 1 - depth));
}

/** It has a column for either axis. */
export function portionTable(energy: Float64Array, share: Float64Array, deepestEnergy: number): ColumnTable {
  return table({ energy, depth: energy.map((value) => 1 - value / deepestEnergy), share });
}

/**
 * P(E), from portions of the energy by label.
 * @example
 * const chart = portionChart({ compact: compactStars, extended: extendedStars });
 */
export function portionChart(
  portions: Readonly<Record<string, PortionFunction>>,
  { deepestEnergy = 1, logarithmic = false, ...options }: PortionChartOptions = {},
): ChartSpec {
  checkValue("portionChart: deepestEnergy", positive("GM/a"), deepestEnergy);
  checkValue("portionChart: logarithmic", flag(), logarithmic);
  const energy = chartedEnergies(deepestEnergy, 241, logarithmic ? SMALLEST_DEPTH : undefined);
  const curves = Object.entries(portions).map(([label, portion]) => ({
    label,
    table: portionTable(energy, evaluate(asPortion(portion), { energy }, energy.length), deepestEnergy),
  }));
  return logarithmic
    ? chart(curves, AXES.depth, AXES.logShare, options)
    : chart(curves, AXES.energy, AXES.share, options);
}

// A chart for each measurement that is a table.

import { table } from "arquero";
import { positive, checkValue } from "../basics/options.js";
import type { Tails } from "../measure/projected.js";
import { linearGrid } from "../numerics/grids.js";
import { evaluate } from "../portions/evaluate.js";
import { asPortion, type PortionFunction } from "../portions/portion.js";
import type { Axis } from "./axes.js";
import { type ChartOptions, type Curve, type Curves, lineChart, listCurves } from "./lines.js";
import type { ChartSpec } from "./spec.js";

/** The axis of each quantity that tidelab measures. */
export const AXES = {
  time: { column: "time", title: "t (Gyr)" },
  radius: { column: "radius", title: "r (kpc)", scale: "log" },
  projectedRadius: { column: "radius", title: "R (kpc)", scale: "log" },
  tailRadius: { column: "radius", title: "R (kpc)" },
  energy: { column: "energy", title: "E (GM/a)" },
  share: { column: "share", title: "Portion P" },
  fraction: { column: "fraction", title: "Enclosed mass / its initial value" },
  density: { column: "density", title: "ρ (M☉ / kpc³)", scale: "log" },
  enclosedMass: { column: "enclosedMass", title: "M(< r) (M☉)", scale: "log" },
  surfaceDensity: { column: "surfaceDensity", title: "Σ (M☉ / kpc²)", scale: "log" },
  dispersion: { column: "dispersion", title: "Line-of-sight σ (km/s)" },
  shellDispersion: { column: "dispersion", title: "σ (km/s)" },
  anisotropy: { column: "anisotropy", title: "Anisotropy β" },
} satisfies Record<string, Axis>;

function chart(curves: Curves, x: Axis, y: Axis, options: ChartOptions = {}): ChartSpec {
  return lineChart(curves, { ...options, x: { ...x, ...options.x }, y: { ...y, ...options.y } });
}

/** From tables of `massHistory`. */
export function massHistoryChart(curves: Curves, options?: ChartOptions): ChartSpec {
  return chart(curves, AXES.time, AXES.fraction, options);
}

/** From tables of `densityProfile`. */
export function densityChart(curves: Curves, options?: ChartOptions): ChartSpec {
  return chart(curves, AXES.radius, AXES.density, options);
}

/** From tables of `densityProfile`. */
export function enclosedMassChart(curves: Curves, options?: ChartOptions): ChartSpec {
  return chart(curves, AXES.radius, AXES.enclosedMass, options);
}

/** The radial and tangential dispersion, from tables of `kinematicProfile`. */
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

/** From tables of `kinematicProfile`. */
export function anisotropyChart(curves: Curves, options?: ChartOptions): ChartSpec {
  // β has no lower bound, so one noisy shell would flatten the rest.
  return chart(curves, AXES.radius, { ...AXES.anisotropy, domain: [-1.5, 1] }, options);
}

/** From tables of `projectedProfile`. */
export function surfaceDensityChart(curves: Curves, options?: ChartOptions): ChartSpec {
  return chart(curves, AXES.projectedRadius, AXES.surfaceDensity, options);
}

/** The line-of-sight dispersion, from tables of `projectedProfile`. */
export function dispersionChart(curves: Curves, options?: ChartOptions): ChartSpec {
  return chart(curves, AXES.projectedRadius, AXES.dispersion, options);
}

export function tailCurves(tails: Readonly<Record<string, Tails>>): Curve[] {
  return Object.entries(tails).flatMap(([label, pair]) =>
    (["leading", "trailing"] as const).map((style) => ({ label, style, table: pair?.[style]?.profile })),
  );
}

/** The dispersion along both tails, from results of `tails` by label. */
export function tailChart(tails: Readonly<Record<string, Tails>>, options?: ChartOptions): ChartSpec {
  return chart(tailCurves(tails), AXES.tailRadius, AXES.dispersion, options);
}

export interface PortionChartOptions extends ChartOptions {
  /** Where the curves end, in GM/a: pass `model.deepestEnergy`. Default 1, as in an untruncated Hernquist sphere. */
  deepestEnergy?: number;
}

export function portionCurve(label: string, portion: PortionFunction, deepestEnergy: number): Curve {
  const energy = linearGrid(
    0,
    checkValue("portionChart: deepestEnergy", positive("GM/a"), deepestEnergy),
    241,
  );
  return { label, table: table({ energy, share: evaluate(asPortion(portion), { energy }, energy.length) }) };
}

/** P(E), from portions of the energy by label. */
export function portionChart(
  portions: Readonly<Record<string, PortionFunction>>,
  { deepestEnergy = 1, ...options }: PortionChartOptions = {},
): ChartSpec {
  const curves = Object.entries(portions).map(([label, portion]) =>
    portionCurve(label, portion, deepestEnergy),
  );
  return chart(curves, AXES.energy, AXES.share, options);
}

// The charts of an explorer's curves: what is measured for them, and their axes.

import type { ColumnTable } from "arquero";
import { extent } from "../../base/numerics/grids.js";
import { roundTo } from "../../base/options.js";
import { mapValues } from "../../base/records.js";
import type { Measured } from "../../measure/measured.js";
import type { Tails } from "../../measure/projected.js";
import type { LineOfSight } from "../../measure/projection.js";
import { defaultEdges } from "../../measure/shells.js";
import { DARK_MATTER, TOTAL } from "./colours.js";
import { type Curve, type CurveRow, curveRows } from "./lines.js";
import { liveChart } from "./live.js";
import { AXES, tailCurves } from "./profiles.js";
import type { ChartSpec } from "./spec.js";

export interface OverviewOptions {
  /** Where the body ends and the tails begin, in kpc. Default: 1.75 half-mass radii of the model, or 8 resolved radii if that is less, rounded. */
  radius?: number;
  /** Where the tails end, in kpc. Default: 33 times `radius`, rounded. */
  outerRadius?: number;
  /** Default "y". */
  lineOfSight?: LineOfSight;
}

/** What is measured, and the axes. It is plain data, and depends on neither the portion nor the time shown. */
export interface Overview extends Required<OverviewOptions> {
  edges: number[];
  domains: Record<"density" | "time", [number, number]>;
}

/** The components to draw. */
export interface ChartedComponents {
  /** By label. */
  populations: Readonly<Record<string, Measured>>;
  darkMatter: Measured;
  total: Measured;
}

export type MainChart = "density" | "massLoss" | "tails" | "dispersion";

const DENSITY_DECADES = 9;

export function measureTails(component: Measured, overview: Required<OverviewOptions>, time: number): Tails {
  const { radius: innerRadius, outerRadius, lineOfSight } = overview;
  return component.tails({ time, innerRadius, outerRadius, lineOfSight });
}

/** Settles the bins and the axes from the total mass, which bounds every component. */
export function planOverview(total: Measured, options: OverviewOptions = {}): Overview {
  const { times, halfMassRadius, resolvedRadius = Infinity } = total.run;
  const radius = options.radius ?? roundTo(Math.min(1.75 * halfMassRadius, 8 * resolvedRadius), 1);
  const outerRadius = options.outerRadius ?? roundTo(33.3 * radius, 1);
  const settled = { radius, outerRadius, lineOfSight: options.lineOfSight ?? "y" };
  const edges = defaultEdges(total.run);
  const densities = total.densityProfile({ time: times[0], edges }).array("density") as number[];
  const densest = Math.max(0, ...densities.filter(Number.isFinite));
  const top = 3 * densest || 1;
  // Resolved stars are a small share of the total, and their tails far fainter still.
  const decades = DENSITY_DECADES + (resolvedRadius < Infinity ? 3 : 0);
  return {
    ...settled,
    edges,
    domains: {
      density: [top / 10 ** decades, top],
      time: [times[0], times.length > 1 ? times[times.length - 1] : times[0] + 1],
    },
  };
}

const bodyEdges = ({ edges, radius }: Overview): number[] =>
  edges.filter((_, i) => i < 4 || edges[i - 1] < radius);

/** Each is a `liveChart`. `labels` are those of the populations. A dispersion's axis is left to the explorer. */
export function overviewCharts(overview: Overview, labels: readonly string[]): Record<MainChart, ChartSpec> {
  const { radius, outerRadius, edges, domains, lineOfSight } = overview;
  // Beside a real dwarf, a plain "line of sight" would be taken for ours.
  const isAxis = lineOfSight === "x" || lineOfSight === "y" || lineOfSight === "z",
    dispersion = { ...AXES.dispersion, ...(isAxis && { title: `σ along ${lineOfSight} (km/s)` }) };
  return {
    density: liveChart({
      title: "Density",
      x: { ...AXES.radius, domain: [edges[0], edges[edges.length - 1]] },
      y: { ...AXES.density, domain: domains.density },
      labels: [...labels, DARK_MATTER, TOTAL],
      styles: ["now", "start"],
    }),
    massLoss: liveChart({
      title: "Mass loss",
      x: { ...AXES.time, domain: domains.time },
      y: { ...AXES.fraction, title: `M(< ${radius} kpc) / initial`, domain: [0, 1.15] },
      labels: [...labels, DARK_MATTER, TOTAL],
      legend: "bottom-left",
    }),
    tails: liveChart({
      title: "Tail dispersion",
      x: { ...AXES.tailRadius, domain: [0, outerRadius] },
      y: { ...dispersion, domain: [0, 1] },
      labels,
      styles: ["leading", "trailing"],
      legend: "top-left",
    }),
    dispersion: liveChart({
      title: "Body dispersion",
      x: { ...AXES.projectedRadius, domain: extent(bodyEdges(overview)) },
      y: { ...dispersion, domain: [0, 1] },
      labels,
      styles: ["now", "start"],
    }),
  };
}

/** The curves of a measurement now and at the start. Only the present one keeps its error band. */
export function nowAndStart(
  label: string,
  times: readonly [number, number],
  at: (time: number) => ColumnTable,
): Curve[] {
  const [start, now] = times;
  const table = at(start);
  const values = table.columnNames().filter((name) => !name.endsWith("Error"));
  return [
    { label, style: "start", table: table.select(values) },
    { label, style: "now", table: now === start ? table : at(now) },
  ];
}

/** The stars come last, and so are drawn on top. */
function everyone({ total, darkMatter, populations }: ChartedComponents): [string, Measured][] {
  return [[TOTAL, total], [DARK_MATTER, darkMatter], ...Object.entries(populations)];
}

/** Gives the table `curves` of each main chart. The table `marks` of the mass loss is `[{ x: time }]`. */
export const MAIN_ROWS: Record<
  MainChart,
  (overview: Overview, components: ChartedComponents, time: number) => CurveRow[]
> = {
  density({ edges }, components, time) {
    const curves = everyone(components).flatMap(([label, component]) =>
      nowAndStart(label, [component.run.times[0], time], (at) =>
        component.densityProfile({ time: at, edges }),
      ),
    );
    return curveRows(curves, AXES.radius, AXES.density);
  },
  massLoss({ radius }, components) {
    const curves = everyone(components).map(([label, component]) => ({
      label,
      table: component.massHistory({ radius }),
    }));
    return curveRows(curves, AXES.time, AXES.fraction);
  },
  tails(overview, { populations }, time) {
    const tails = mapValues(populations, (component) => measureTails(component, overview, time));
    return curveRows(tailCurves(tails), AXES.tailRadius, AXES.dispersion);
  },
  dispersion(overview, { populations }, time) {
    const rings = { edges: bodyEdges(overview), lineOfSight: overview.lineOfSight };
    const curves = Object.entries(populations).flatMap(([label, component]) =>
      nowAndStart(label, [component.run.times[0], time], (at) =>
        component.projectedProfile({ ...rings, time: at }),
      ),
    );
    return curveRows(curves, AXES.projectedRadius, AXES.dispersion);
  },
};

// The columns of a stream's track against φ1, a panel each.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../../../base/column-units.js";
import { extent } from "../../../base/numerics/grids.js";
import { checkOptions, flag, positive, text, valueWhere } from "../../../base/options.js";
import { without } from "../../../base/records.js";
import { isTable } from "../../../base/tables.js";
import { MOST_OVERLAP } from "../../../infer/streams/branches.js";
import { COORDINATES } from "../../../infer/streams/debris.js";
import { observedCoordinates } from "../../../infer/streams/observed.js";
import { withoutPlaceholders } from "../../../infer/streams/placeholders.js";
import { type Axis, heights } from "../axes.js";
import { layer } from "../layers.js";
import { type CurveRow, curveRows, type Curves, lineChart, listCurves } from "../lines.js";
import { chartGrid, type ChartSpec } from "../spec.js";
import { captioned } from "./caption.js";

export interface StreamTrackChartOptions {
  /** Default: none. */
  title?: string;
  /** Of each panel, in pixels. Default 320. */
  width?: number;
  /** Pixels. Default 130. */
  height?: number;
  /** Whether to draw also the rows that rest on fewer than five effective particles. Default false. */
  sparse?: boolean;
  /**
   * Points to draw on every panel for which they have a column: a table with `phi1` in the tracks' frame, as
   * `streamCoordinates`, `streamTrack` or a fit's `observed` gives. Errors are drawn as bars, and placeholders are left out. Default: none.
   */
  observed?: ColumnTable;
}

const RULES = {
  title: text().optional(),
  width: positive("pixels").default(320),
  height: positive("pixels").default(130),
  sparse: flag().default(false),
  observed: valueWhere<ColumnTable>(
    (table) => isTable(table) && ["phi1", "phi2"].every((name) => table.columnNames().includes(name)),
    "a table with phi1 and phi2, such as streamCoordinates(table, { frame }) gives",
  ).optional(),
};
const CALLER = "streamTrackChart";
const ALONG: Axis = { column: "phi1", title: "φ₁ (deg)" };
const PANELS: readonly (Axis & { fromZero?: boolean; reversed?: boolean })[] = [
  { column: "phi2", title: "φ₂ (deg)" },
  { column: "width", title: "Width (deg)", fromZero: true },
  { column: "pmPhi1", title: "μ along φ₁ (mas/yr)" },
  { column: "pmPhi2", title: "μ along φ₂ (mas/yr)" },
  { column: "radialVelocity", title: "Radial velocity (km/s)" },
  { column: "dispersion", title: "Dispersion (km/s)", fromZero: true },
  { column: "distance", title: "Distance (kpc)" },
  { column: "surfaceBrightness", title: "V (mag/arcsec²)", reversed: true },
];

function padded(values: number[]): [number, number] {
  const [low, high] = extent(values),
    margin = 0.06 * (high - low) || 1;
  return low <= high ? [low - margin, high + margin] : [0, 1];
}

/** The bins in which the stream overlaps itself, or may. */
function overlapping(track: ColumnTable): { x: number; x2: number }[] {
  if (!track.columnNames().includes("overlap")) return [];
  const [phi1, overlap] = ["phi1", "overlap"].map((name) =>
    Array.from(track.array(name) as ArrayLike<number>),
  );
  const halfway = (bin: number, side: number): number =>
    (phi1[bin] + (phi1[bin + side] ?? 2 * phi1[bin] - (phi1[bin - side] ?? phi1[bin]))) / 2;
  return overlap.flatMap((share, bin) =>
    share <= MOST_OVERLAP ? [] : [{ x: halfway(bin, -1), x2: halfway(bin, 1) }],
  );
}

const hasColumn = (table: ColumnTable, name: string): boolean => table.columnNames().includes(name);

/** Under the panels' names, and in their units. */
function standardised(observed: ColumnTable): ColumnTable {
  const points = withoutPlaceholders(CALLER, observedCoordinates(CALLER, observed, {}));
  const own = Object.fromEntries(observed.columnNames().map((name) => [name, observed.array(name)]));
  const measured = Object.entries(points).filter(([, values]) => values);
  return tableWithUnits({ ...without(own, ...COORDINATES), ...Object.fromEntries(measured) });
}

/** Many stars must not hide the curves. */
function observedLayers(rows: readonly CurveRow[]): ChartSpec[] {
  const look = { color: "#222", clip: true, opacity: rows.length > 100 ? 0.45 : 0.85 },
    y = (field: string): object => ({ field, type: "quantitative" });
  const bars = rows.filter(({ low }) => low !== null);
  return [
    layer(bars, { type: "rule", ...look }, { y: y("low"), y2: { field: "high" } }),
    layer(rows, { type: "circle", size: rows.length > 100 ? 7 : 22, ...look }, { y: y("y") }),
  ];
}

/**
 * From a result of `streamTrack`, or several by label: the track, width, proper motions, radial velocity, dispersion,
 * distance and surface brightness, with bands of ±1 error. Angles at which the stream overlaps itself are shaded.
 * @example
 * const chart = streamTrackChart({ stars: streamTrack(stars, { time: "last", includeBound: true }) });
 */
export function streamTrackChart(tracks: ColumnTable | Curves, options?: StreamTrackChartOptions): ChartSpec {
  const { title, width, height, sparse, ...given } = checkOptions(CALLER, RULES, options);
  const curves = listCurves(isTable(tracks) ? { "": tracks } : tracks),
    observed = given.observed && standardised(given.observed);
  const pointsOf = (y: Axis): CurveRow[] =>
    observed && hasColumn(observed, y.column)
      ? curveRows({ observed }, ALONG, y, sparse).filter((row) => row.y !== null)
      : [];
  const rows = curveRows(curves, ALONG, PANELS[0], sparse),
    drawn = [...rows.filter(({ y }) => y !== null), ...pointsOf(PANELS[0])];
  const x = { ...ALONG, domain: padded((drawn.length > 0 ? drawn : rows).map((row) => row.x)) };
  const shaded = curves.flatMap(({ table }) => overlapping(table));
  const shade = layer(
    shaded,
    { type: "rect", fill: "#888", opacity: 0.2, clip: true },
    { x2: { field: "x2" } },
  );
  const shown = PANELS.filter(
    (y) => curves.some(({ table }) => hasColumn(table, y.column)) || pointsOf(y).length > 0,
  );
  const panels = shown.map(({ fromZero, reversed, ...y }, k) => {
    // A track without this column stays in the list, empty, so that each label keeps its colour.
    const all = curves.map(({ table, ...curve }) => ({
      ...curve,
      table: hasColumn(table, y.column)
        ? table
        : table.assign({ [y.column]: new Float64Array(table.totalRows()).fill(NaN) }),
    }));
    const points = pointsOf(y);
    const [low, high] = padded(heights([...curveRows(all, x, y, sparse), ...points]));
    const domain: [number, number] = reversed ? [high, low] : [fromZero ? 0 : low, high];
    const legend = k === 1 ? "right" : "none";
    const chart = lineChart(all, { x, y: { ...y, domain }, width, height, sparse, points: true, legend });
    const layers = [...(chart.layer as ChartSpec[]), shade];
    return { ...chart, layer: points.length > 0 ? [...layers, ...observedLayers(points)] : layers };
  });
  const grid = chartGrid(panels, { columns: 2, title });
  const key = [
    ...(observed ? ["Black: observed."] : []),
    ...(shaded.length > 0 ? ["Shaded: the stream overlaps itself, or its wraps could not be counted."] : []),
  ];
  return key.length > 0 ? { ...grid, title: captioned(title, key.join(" ")) } : grid;
}

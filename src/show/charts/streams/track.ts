// The columns of a stream's track against φ1, a panel each.

import type { ColumnTable } from "arquero";
import { extent } from "../../../base/numerics/grids.js";
import { checkOptions, flag, positive, text } from "../../../base/options.js";
import { isTable } from "../../../base/tables.js";
import { MOST_OVERLAP } from "../../../infer/streams/branches.js";
import type { Axis } from "../axes.js";
import { layer } from "../layers.js";
import { curveRows, type Curves, lineChart, listCurves } from "../lines.js";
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
}

const RULES = {
  title: text().optional(),
  width: positive("pixels").default(320),
  height: positive("pixels").default(130),
  sparse: flag().default(false),
};
const ALONG: Axis = { column: "phi1", title: "φ₁ (deg)" };
const PANELS: readonly (Axis & { fromZero?: boolean; reversed?: boolean })[] = [
  { column: "phi2", title: "φ₂ (deg)" },
  { column: "width", title: "Width (deg)", fromZero: true },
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

/**
 * From a result of `streamTrack`, or several by label: the track, width, radial velocity, dispersion, distance and
 * surface brightness, with bands of ±1 error. Angles at which the stream overlaps itself are shaded.
 * @example
 * const chart = streamTrackChart({ stars: streamTrack(stars, { time: "last", includeBound: true }) });
 */
export function streamTrackChart(tracks: ColumnTable | Curves, options?: StreamTrackChartOptions): ChartSpec {
  const { title, width, height, sparse } = checkOptions("streamTrackChart", RULES, options);
  const curves = listCurves(isTable(tracks) ? { "": tracks } : tracks);
  const rows = curveRows(curves, ALONG, PANELS[0], sparse),
    drawn = rows.filter(({ y }) => y !== null);
  const x = { ...ALONG, domain: padded((drawn.length > 0 ? drawn : rows).map((row) => row.x)) };
  const shaded = curves.flatMap(({ table }) => overlapping(table));
  const shade = layer(
    shaded,
    { type: "rect", fill: "#888", opacity: 0.2, clip: true },
    { x2: { field: "x2" } },
  );
  const panels = PANELS.flatMap(({ fromZero, reversed, ...y }, k) => {
    const hasColumn = (table: ColumnTable): boolean => table.columnNames().includes(y.column);
    if (!curves.some(({ table }) => hasColumn(table))) return [];
    // A track without this column stays in the list, empty, so that each label keeps its colour.
    const all = curves.map(({ table, ...curve }) => ({
      ...curve,
      table: hasColumn(table)
        ? table
        : table.assign({ [y.column]: new Float64Array(table.totalRows()).fill(NaN) }),
    }));
    const values = curveRows(all, x, y, sparse).flatMap((row) =>
      [row.y, row.low, row.high].filter((value) => value !== null),
    );
    const [low, high] = padded(values);
    const domain: [number, number] = reversed ? [high, low] : [fromZero ? 0 : low, high];
    const legend = k === 1 ? "right" : "none";
    const chart = lineChart(all, { x, y: { ...y, domain }, width, height, sparse, points: true, legend });
    return [{ ...chart, layer: [...(chart.layer as ChartSpec[]), shade] }];
  });
  const grid = chartGrid(panels, { columns: 2, title });
  if (shaded.length === 0) return grid;
  const key = "Shaded: the stream overlaps itself, or its wraps could not be counted.";
  return { ...grid, title: captioned(title, key) };
}

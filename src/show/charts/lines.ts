// The one chart of curves, on which all profile charts are built.

import type { ColumnTable } from "arquero";
import { type Checked, checkOptions, flag, positive, show, suggest, text } from "../../base/options.js";
import { isTable } from "../../base/tables.js";
import { FEWEST_PARTICLES } from "../../measure/statistics.js";
import { AXIS, type Axis, canDraw, domainFor, heights, positionEncoding, titled } from "./axes.js";
import { colourByLabel, dashesBy, legendAt, lineAndBand, STROKES } from "./layers.js";
import { type ChartSpec, standalone } from "./spec.js";
import { type UnresolvedBand, unresolvedBand, unresolvedLayers } from "./unresolved.js";

/** One table to draw, with its label and style. */
export interface Curve {
  /** Curves with one label share a colour. */
  label: string;
  /** Curves with one style share a dash pattern. Default: solid. */
  style?: string;
  table: ColumnTable;
}

/** Tables by label, or a list of curves. */
export type Curves = Readonly<Record<string, ColumnTable>> | readonly Curve[];

export interface ChartOptions {
  /** Default: none. */
  title?: string;
  /** Of the plot, in pixels. Default 340. */
  width?: number;
  /** Pixels. Default 250. */
  height?: number;
  /** Changes to the horizontal axis. */
  x?: Partial<Axis>;
  /** Changes to the vertical axis. */
  y?: Partial<Axis>;
  /** Whether to shade ±1 error about each curve. Default true. */
  errors?: boolean;
  /** Whether to mark each row with a dot. Default false. */
  points?: boolean;
  /** Whether to draw also the rows of a profile that rest on fewer than five effective particles. Default false. */
  sparse?: boolean;
  /** Where the legend goes: "right", "top", "top-right", "bottom-left" and so on, or "none". Default "right". */
  legend?: string;
}

export interface LineChartOptions extends Omit<ChartOptions, "x" | "y"> {
  /** The horizontal axis, or only its column's name. */
  x: Axis | string;
  /** The vertical axis, or only its column's name. */
  y: Axis | string;
}

/** One point of one curve. Missing values are null, which breaks the line. */
export interface CurveRow extends Partial<UnresolvedBand> {
  label: string;
  style: string;
  x: number;
  y: number | null;
  low: number | null;
  high: number | null;
}

const RULES = {
  title: text().optional(),
  width: positive("pixels").default(340),
  height: positive("pixels").default(250),
  x: AXIS,
  y: AXIS,
  errors: flag().default(true),
  points: flag().default(false),
  sparse: flag().default(false),
  legend: text().default("right"),
};

export function checkChartOptions(options: LineChartOptions): Checked<typeof RULES> {
  return checkOptions("A chart", RULES, options);
}

export function listCurves(curves: Curves): readonly Curve[] {
  const list: readonly Curve[] = Array.isArray(curves)
    ? curves
    : Object.entries(curves ?? {}).map(([label, table]) => ({ label, table }));
  if (list.length > 0 && list.every((curve) => isTable(curve?.table))) return list;
  throw new TypeError(
    `A chart takes tables by label, such as { stars: stars.densityProfile({ time: 0 }) }, but got ${show(curves)}.`,
  );
}

export function curveColumn({ label, table }: Curve, name: string): ArrayLike<number> {
  const names = table.columnNames();
  if (!names.includes(name))
    throw new RangeError(`The table "${label}" has no column "${name}" to chart. ${suggest(name, names)}`);
  if (Object.hasOwn(table.data(), name)) return table.array(name) as ArrayLike<number>;
  throw new RangeError(
    `The table "${label}" has lost the values of "${name}", since Arquero drops a column of that name. Make the table with another name for it.`,
  );
}

const COUNT = "effectiveParticles";

/** Only measured profiles count their particles, so observations and users' own tables are drawn whole. */
function particlesBehind(table: ColumnTable, names: string[], column: string): ArrayLike<number> {
  if (column === COUNT || !names.includes(COUNT)) return [];
  if (column !== "enclosedMass") return table.array(COUNT) as ArrayLike<number>;
  // An enclosed mass rests on all the particles within, however few its own shell holds.
  if (!names.includes("enclosedMassError")) return [];
  const errors = table.array("enclosedMassError") as ArrayLike<number>;
  return Array.from(table.array(column) as ArrayLike<number>, (mass, i) => (mass / errors[i]) ** 2);
}

/** Points that rest on too few particles are left out, unless `sparse` is true. */
export function curveRows(curves: Curves, x: Axis, y: Axis, sparse: boolean = false): CurveRow[] {
  const list = listCurves(curves);
  const all = list.flatMap(({ label, style = "", table }) => {
    const names = table.columnNames();
    const read = (name: string): ArrayLike<number> => curveColumn({ label, table }, name);
    const xs = read(x.column),
      ys = read(y.column);
    const errors = names.includes(`${y.column}Error`) ? read(`${y.column}Error`) : [];
    const particles = sparse ? [] : particlesBehind(table, names, y.column);
    const rows = Array.from(xs, (at, i): CurveRow => {
      if (!canDraw(ys[i], y) || particles[i] < FEWEST_PARTICLES)
        return { label, style, x: at, y: null, low: null, high: null };
      if (!Number.isFinite(errors[i])) return { label, style, x: at, y: ys[i], low: null, high: null };
      // On a log scale the band is as wide below as above, since it could not reach zero.
      const low = y.scale === "log" ? ys[i] / (1 + errors[i] / ys[i]) : ys[i] - errors[i];
      return { label, style, x: at, y: ys[i], low, high: ys[i] + errors[i] };
    });
    return rows.filter((row) => canDraw(row.x, x));
  });
  if (all.length > 0) Object.assign(all[all.length - 1], unresolvedBand(list, x));
  return all;
}

/**
 * Plots one column against another, for any number of tables.
 * @remarks
 * In all charts, a label sets the colour, from Okabe and Ito's set for colour-blind readers: "stars" is orange, "dark
 * matter" blue and "total" grey. On a logarithmic axis, the error band is as wide below the curve as above.
 * @example
 * const chart = lineChart(
 *   { stars: stars.massHistory({ radius: 3 }) },
 *   { x: { column: "time", title: "t (Gyr)" }, y: { column: "mass", title: "M (M☉)" } },
 * );
 */
export function lineChart(curves: Curves, options: LineChartOptions): ChartSpec {
  const { title, width, height, errors, points, sparse, legend, ...axes } = checkChartOptions(options);
  const list = listCurves(curves),
    tables = list.map(({ table }) => table);
  const [x, y] = [titled(axes.x, tables), titled(axes.y, tables)];
  const rows = curveRows(list, x, y, sparse);
  const drawn = (field: "x" | "y"): number[] =>
    rows.flatMap((row) => (row.y === null ? [] : (row[field] as number)));
  const span = domainFor(x, drawn("x"), false);
  const horizontal = positionEncoding("x", x, span),
    vertical = positionEncoding("y", y, domainFor(y, errors ? heights(rows) : drawn("y"), true));
  const labels = list.map(({ label }) => label),
    styles = list.map(({ style = "" }) => style);
  const legendFor = (entries: string[], look: object): object | null =>
    entries.join("") === "" ? null : legendAt(legend, { ...STROKES, ...look });
  const color = colourByLabel(labels, legendFor(labels, { symbolStrokeWidth: 2.5 }));
  const strokeDash = dashesBy("style", styles, legendFor(styles, { symbolStrokeColor: "#666" }));
  const [line, band] = lineAndBand(vertical, color, strokeDash);
  const dots = { mark: { type: "circle", opacity: 1, clip: true }, encoding: { y: vertical, color } };
  const doubt = rows.at(-1)?.unresolvedLabel ? unresolvedLayers(x, horizontal, JSON.stringify(span)) : [];
  return standalone({
    title,
    width,
    height,
    data: { values: rows },
    encoding: { x: horizontal },
    layer: [line, ...(errors ? [band] : []), ...(points ? [dots] : []), ...doubt],
  });
}

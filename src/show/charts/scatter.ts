// A dot for each row of a table, thinned at random if there are too many.

import { extent } from "../../base/numerics/grids.js";
import { seededRandom } from "../../base/numerics/random.js";
import { checkOptions, positive, show, text, wholeNumber } from "../../base/options.js";
import {
  AXIS,
  type Axis,
  canDraw,
  type Domain,
  domainFor,
  type FixedAxis,
  titled,
  withoutOutliers,
} from "./axes.js";
import { colourByLabel, layer, legendAt } from "./layers.js";
import { type Curve, curveColumn, type Curves, listCurves } from "./lines.js";
import {
  checkDomains,
  colourEncoding,
  isWithin,
  layOutPlane,
  PLANE_RULES,
  planeChart,
  type PlaneOptions,
} from "./plane.js";
import type { ChartSpec } from "./spec.js";

/** The options of `scatterChart`. */
export interface ScatterChartOptions extends PlaneOptions {
  /** The horizontal axis, or only its column's name. */
  x: Axis | string;
  /** The vertical axis, or only its column's name. */
  y: Axis | string;
  /** A column to colour the dots by, with a colour bar. Default: each label has a colour. */
  colour?: Axis | string;
  /** A column, such as "mass", in proportion to which the rows of each table are drawn. Dots of different tables may stand for different weights. Default: all rows count alike. */
  weight?: string;
  /** The most dots of each table, up to 100,000. The chart says so if it draws only some rows. Default 5000. */
  maxPoints?: number;
  /** A dot's diameter, in pixels. Default: from 7 for a few dots to 2 for thousands. */
  pointSize?: number;
  /** Whether a unit has the same length on both axes. Default: true for two of x, y and z, or two of vx, vy and vz. */
  equalScales?: boolean;
}

const RULES = {
  x: AXIS,
  y: AXIS,
  colour: AXIS.optional(),
  weight: text("a column's name").optional(),
  maxPoints: wholeNumber(1, 100_000).default(5000),
  pointSize: positive("pixels").optional(),
  ...PLANE_RULES,
};

function numericColumn(curve: Curve, name: string): ArrayLike<number> {
  const values = curveColumn(curve, name),
    first: unknown = Array.prototype.find.call(values, (value) => value !== null && value !== undefined);
  if (first === undefined || typeof first === "number") return values;
  throw new TypeError(
    `scatterChart: the column "${name}" of "${curve.label}" must hold numbers, but has the ${typeof first} ${show(first)}.`,
  );
}

/**
 * Keeps a row if its lot, drawn evenly from 0 to 1, is below a constant times its weight. A lot depends only on
 * the row's number, so that a time slider follows the same particles.
 */
function thinned(rows: number[], weights: ArrayLike<number> | undefined, most: number): number[] {
  if (!weights && rows.length <= most) return rows;
  const random = seededRandom(1);
  const lots = Float64Array.from({ length: (rows.at(-1) ?? 0) + 1 }, () => random());
  const keys = Float64Array.from(rows, (row) => lots[row] / (weights?.[row] ?? 1));
  // Past this limit the heaviest rows would have to be drawn more than once.
  const proportional = weights ? 1 / extent(rows.map((row) => weights[row]))[1] : 1;
  const limit = Math.min(proportional, keys.toSorted()[most] ?? Infinity);
  return rows.filter((_, k) => keys[k] < limit);
}

function weightColumn(curve: Curve, name: string): ArrayLike<number> {
  const weights = numericColumn(curve, name);
  const bad = Array.from(weights).findIndex((weight) => !(Number.isFinite(weight) && weight >= 0));
  if (bad < 0) return weights;
  throw new RangeError(
    `scatterChart: a weight must be 0 or more, but row ${bad} of "${curve.label}" has ${show(weights[bad])}.`,
  );
}

/** The outermost hundredths are clamped, so that a few outliers do not take the whole scale. */
function colourFor(axis: Axis, values: readonly number[], length: number): ChartSpec {
  const [low, high] = domainFor(axis, withoutOutliers(values, 100), false);
  const reach = Math.max(-low, high),
    isSigned = Math.min(-low, high) > reach / 10;
  const domain: Domain = isSigned && !axis.domain ? [-reach, reach] : [low, high];
  return colourEncoding({ ...axis, title: axis.title ?? axis.column }, domain, length, isSigned);
}

/**
 * Draws a dot for each row of each table: particles in space or in phase space, say. Of a large table it draws a
 * random sample, chosen among the rows that lie within the axes. Rows with a missing value are left out.
 * @example
 * const particles = satellite.snapshot({ time: "last" });
 * const chart = scatterChart({ particles }, { x: "x", y: "z", colour: "vx" });
 */
export function scatterChart(tables: Curves, options: ScatterChartOptions): ChartSpec {
  const given = checkOptions("scatterChart", RULES, options);
  const { weight, maxPoints, markers, legend } = given;
  const curves = listCurves(tables),
    paths = given.paths ? listCurves(given.paths) : [];
  checkDomains("scatterChart", given);
  const sources = curves.map(({ table }) => table);
  const [x, y] = [titled(given.x, sources), titled(given.y, sources)],
    colour = given.colour && titled(given.colour, sources);
  const isShown = (value: number, axis: Axis): boolean =>
    canDraw(value, axis) && (!axis.domain || isWithin(value, axis.domain));

  const notes: string[] = [];
  const dots = curves.flatMap((curve) => {
    const [xs, ys] = [numericColumn(curve, x.column), numericColumn(curve, y.column)],
      values = colour && numericColumn(curve, colour.column);
    const rows = Array.from(xs, (_, row) => row).filter(
      (row) => isShown(xs[row], x) && isShown(ys[row], y) && (!values || canDraw(values[row], colour)),
    );
    const kept = thinned(rows, weight ? weightColumn(curve, weight) : undefined, maxPoints);
    if (kept.length < rows.length) {
      const counts = [kept, rows].map(({ length }) => length.toLocaleString("en")).join(" of ");
      notes.push(`${curve.label}: ${counts} drawn${weight ? `, by ${weight}` : ""}`);
    }
    const size = (given.pointSize ?? Math.min(7, Math.max(2, 16 / kept.length ** 0.25))) ** 2;
    return kept.map((row) => ({ label: curve.label, x: xs[row], y: ys[row], value: values?.[row], size }));
  });

  const spanning = (name: "x" | "y", axis: Axis): FixedAxis => {
    const values = [
      ...dots.map((dot) => dot[name]),
      ...paths.flatMap((path) => Array.from(numericColumn(path, axis.column))),
      ...Object.values(markers).map((place) => place[name === "x" ? 0 : 1]),
    ];
    const [low, high] = domainFor(axis, values, false);
    // No dot is to lie on the frame.
    const margin = axis.domain || axis.scale === "log" ? 0 : 0.04 * (high - low);
    return { ...axis, domain: [low - margin, high + margin] };
  };
  const areAlike = /^(v?)[xyz] \1[xyz]$/.test(`${x.column} ${y.column}`);
  const plane = layOutPlane("scatterChart", { x: spanning("x", x), y: spanning("y", y) }, given, areAlike);

  const labels = curves.map(({ label }) => label),
    values = dots.map(({ value }) => value as number);
  const color = colour
    ? colourFor(colour, values, plane.height)
    : colourByLabel(labels, legendAt(legend, { symbolSize: 60, symbolOpacity: 1 }));
  const mark = { type: "circle", opacity: dots.length > 500 ? 0.6 : 0.9, clip: true };
  const size = { field: "size", type: "quantitative", scale: null };
  const chart = planeChart(plane, [layer(dots, mark, { color, size })], given);
  if (notes.length === 0) return chart;
  const title = given.title
    ? { text: given.title, subtitle: notes, subtitleFontSize: 10, subtitleColor: "#888" }
    : { text: notes, fontSize: 10, color: "#888" };
  return { ...chart, title };
}

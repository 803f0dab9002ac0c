// The one figure of a reconstruction.

import type { ColumnTable } from "arquero";
import { checkedLater, checkOptions, show, text } from "../../../base/options.js";
import { type Axis, domainFor, positionEncoding } from "../axes.js";
import { TOTAL } from "../colours.js";
import { colourByLabel } from "../layers.js";
import { chartGrid, type ChartSpec, COLOURS } from "../spec.js";
import { SURVEY_LIMITS } from "../../../infer/streams/brightness.js";
import { streamMapChart, type StreamMapChartOptions } from "../streams/map.js";
import { percentWithBand } from "../../../infer/reconstruct/percent.js";
import { Reconstruction } from "../../../infer/reconstruct/result.js";

export interface ReconstructionChartOptions extends Pick<StreamMapChartOptions, "limit"> {
  /** Default: the dwarf's name and its loss. */
  title?: string;
}

const SIZE = { width: 260, height: 190 };
const TIME: Axis = { column: "time", title: "Time from today (Gyr)" };

interface Row {
  label: string;
  x: number;
  y: number;
  low: number;
  high: number;
}

function rowsOf(table: ColumnTable, x: string, y: string, label: string): Row[] {
  return (table.objects() as Record<string, number>[]).map((row) => ({
    label,
    x: row[x],
    y: row[y],
    low: row[`${y}Low`],
    high: row[`${y}High`],
  }));
}

/** The encoding of the rows' x or y, on an axis that holds `values`. Only y starts from 0. */
const along = (field: "x" | "y", axis: Axis, values: readonly number[]): ChartSpec =>
  positionEncoding(field, axis, domainFor(axis, values, field === "y"));

const heights = (rows: readonly Row[]): number[] => rows.flatMap(({ y, low, high }) => [y, low, high]);

function bandChart(
  title: string,
  rows: readonly Row[],
  x: Axis,
  y: Axis,
  more: readonly ChartSpec[] = [],
): ChartSpec {
  const labels = [...new Set(rows.map(({ label }) => label))];
  const legend =
    labels.length > 1
      ? {
          title: null,
          orient: "top-right",
          direction: "horizontal",
          offset: 6,
          symbolType: "stroke",
          symbolOpacity: 1,
        }
      : null;
  const color = colourByLabel(labels, legend);
  const places = rows.map((row) => row.x);
  const [horizontal, vertical] = [along("x", x, places), along("y", y, heights(rows))];
  const data = { values: rows };
  return {
    title,
    ...SIZE,
    layer: [
      {
        data,
        mark: { type: "line", strokeWidth: 2, clip: true },
        encoding: { x: horizontal, y: vertical, color },
      },
      {
        data,
        mark: { type: "area", opacity: 0.22, clip: true },
        encoding: { x: horizontal, y: { ...vertical, field: "low" }, y2: { field: "high" }, color },
      },
      ...more,
    ],
  };
}

/** A dashed level with its name. */
function level(y: number, label: string): ChartSpec[] {
  const encoding = { y: { datum: y, type: "quantitative" } },
    data = { values: [{}] };
  return [
    { data, encoding, mark: { type: "rule", strokeDash: [4, 3], color: "#888", clip: true } },
    {
      data,
      encoding,
      mark: {
        type: "text",
        text: label,
        x: SIZE.width - 5,
        dy: -7,
        align: "right",
        fontSize: 10,
        color: "#888",
        clip: true,
      },
    },
  ];
}

function orbitChart({ orbits }: Reconstruction): ChartSpec {
  const heaviest = Math.max(...orbits.map(({ weight }) => weight));
  const values = orbits.flatMap(({ time, distance, weight }, run) =>
    time.map((x, i) => ({ run, x, y: distance[i], opacity: 0.08 + (0.4 * weight) / heaviest })),
  );
  const y = { column: "distance", title: "Distance from the host (kpc)" },
    distances = values.map((row) => row.y);
  return {
    title: "Orbits within the errors",
    ...SIZE,
    data: { values },
    mark: { type: "line", strokeWidth: 1, color: COLOURS[0], clip: true },
    encoding: {
      x: positionEncoding("x", TIME, [orbits[0].time[0], 0]),
      y: along("y", y, distances),
      detail: { field: "run" },
      opacity: { field: "opacity", type: "quantitative", scale: null },
    },
  };
}

function lossChart({ history, numericalLoss }: Reconstruction): ChartSpec {
  const lost = (kept: number): number => 100 * (1 - kept);
  const rows = rowsOf(history, "time", "stellarFraction", "stars").map(({ y, low, high, ...row }) => ({
    ...row,
    y: lost(y),
    low: lost(high),
    high: lost(low),
  }));
  const most = Math.max(100 * numericalLoss || 0, ...rows.map(({ y, high }) => high || y));
  const y = {
    column: "loss",
    title: "Stars lost (%)",
    domain: [0, Math.min(100, Math.max(0.01, 1.15 * most))] as const,
  };
  return bandChart(
    "Stellar loss",
    rows,
    TIME,
    y,
    numericalLoss > 0 ? level(100 * numericalLoss, "with no host") : [],
  );
}

function ridgeChart(
  { ridge }: Reconstruction,
  limit: NonNullable<StreamMapChartOptions["limit"]>,
): ChartSpec {
  const mark = typeof limit === "number" ? limit : limit === "none" ? undefined : SURVEY_LIMITS[limit];
  const rows = rowsOf(ridge, "phi1", "surfaceBrightness", "stars");
  const bright = Math.floor(Math.min(mark ?? Infinity, ...rows.map(({ y, low }) => low || y)) - 0.5),
    faintest = Math.ceil(Math.max(mark ?? 0, ...rows.map(({ y, high }) => high || y)) + 1),
    faint = Math.max((mark ?? 0) + 1, Math.min(bright + 14, faintest));
  // Where no light reaches, the brightness is infinite.
  const drawn = rows.map((row) => ({
    ...row,
    y: Math.min(row.y, faint + 2),
    low: Math.min(row.low, faint + 2),
    high: Math.min(row.high, faint + 2),
  }));
  return bandChart(
    "Along the tails",
    drawn,
    { column: "phi1", title: "φ₁ (deg)" },
    { column: "surfaceBrightness", title: "V (mag/arcsec²)", domain: [faint, bright] },
    mark === undefined ? [] : level(mark, typeof limit === "number" ? "limit" : limit),
  );
}

/**
 * The summary figure: the orbits, the bound mass and the stellar loss against time, and the tails on today's sky.
 * @example
 * const quick = { lookbackTime: 0.05, runs: 2, particles: 1000 };
 * const past = await reconstruct({ dwarf: "Fornax", host: mwPotential2014(), ...quick });
 * await saveChart(reconstructionChart(past, { limit: "Euclid" }), "fornax.png");
 */
export function reconstructionChart(result: Reconstruction, options?: ReconstructionChartOptions): ChartSpec {
  if (!(result instanceof Reconstruction))
    throw new TypeError(`reconstructionChart takes the result of reconstruct, but got ${show(result)}.`);
  const rules = {
    title: text().optional(),
    limit: checkedLater<NonNullable<StreamMapChartOptions["limit"]>>().default("LSST"),
  };
  const { title, limit } = checkOptions("reconstructionChart", rules, options);
  const { dwarf, history, stellarLoss, flags } = result;
  const sky = streamMapChart(result.tails, { limit, width: 2 * SIZE.width + 10, title: "The tails today" });
  const masses = [
    ...rowsOf(history, "time", "boundMass", TOTAL),
    ...rowsOf(history, "time", "stellarMass", "stars"),
  ];
  const [least, most] = domainFor({ column: "", scale: "log" }, heights(masses), false);
  // The top is left to the legend.
  const domain = [least, most * (most / least) ** 0.13] as const;
  const mass = bandChart("Bound mass", masses, TIME, {
    column: "mass",
    title: "Mass (M☉)",
    scale: "log",
    domain,
  });
  const figure = chartGrid(
    [chartGrid([orbitChart(result), mass, lossChart(result)]), chartGrid([sky, ridgeChart(result, limit)])],
    { columns: 1 },
  );
  const doubts = flags.length > 0 ? ` Flags: ${[...new Set(flags.map(({ kind }) => kind))].join(", ")}.` : "";
  return {
    ...figure,
    title: {
      text: title ?? `${dwarf.name} has lost ${percentWithBand(stellarLoss)} of its stars`,
      subtitle: `Medians and 68% bands of ${result.runs.numRows()} runs.${doubts}`,
      fontSize: 16,
      anchor: "start",
      offset: 14,
    },
  };
}

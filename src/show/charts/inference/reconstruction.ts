// The one figure of a reconstruction.

import type { ColumnTable } from "arquero";
import { checkedLater, checkOptions, show, text } from "../../../base/options.js";
import { percentWithBand } from "../../../infer/reconstruct/percent.js";
import { Reconstruction } from "../../../infer/reconstruct/result.js";
import { type Axis, domainFor, positionEncoding } from "../axes.js";
import { TOTAL } from "../colours.js";
import { colourByLabel, layer, legendAt, lowToHigh, STROKES } from "../layers.js";
import { chartGrid, type ChartSpec, COLOURS } from "../spec.js";
import { type Limit, limitLevel, streamMapChart, type StreamMapChartOptions } from "../streams/map.js";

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

function bandRows(table: ColumnTable, x: string, y: string, label: string): Row[] {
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

function bandChart(title: string, rows: readonly Row[], x: Axis, y: Axis, more: ChartSpec[] = []): ChartSpec {
  const labels = [...new Set(rows.map(({ label }) => label))];
  const legend = legendAt("top-right", { ...STROKES, direction: "horizontal", offset: 6 });
  const color = colourByLabel(labels, labels.length > 1 ? legend : null);
  const places = rows.map((row) => row.x);
  const encoding = { x: along("x", x, places), y: along("y", y, heights(rows)), color };
  const line = layer(rows, { type: "line", strokeWidth: 2, clip: true }, encoding),
    band = layer(
      rows,
      { type: "area", opacity: 0.22, clip: true },
      { ...encoding, ...lowToHigh(encoding.y) },
    );
  return { title, ...SIZE, layer: [line, band, ...more] };
}

/** A dashed level with its name. */
function level(y: number, label: string): ChartSpec[] {
  const rule = { type: "rule", strokeDash: [4, 3] },
    name = { type: "text", text: label, x: SIZE.width - 5, dy: -7, align: "right", fontSize: 10 };
  return [rule, name].map((mark) =>
    layer([{}], { ...mark, color: "#888", clip: true }, { y: { datum: y, type: "quantitative" } }),
  );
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
  const rows = bandRows(history, "time", "stellarFraction", "stars").map(({ y, low, high, ...row }) => ({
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
  const control = numericalLoss > 0 ? level(100 * numericalLoss, "with no host") : [];
  return bandChart("Stellar loss", rows, TIME, y, control);
}

function ridgeChart({ ridge }: Reconstruction, limit: Limit): ChartSpec {
  const mark = limitLevel(limit);
  const rows = bandRows(ridge, "phi1", "surfaceBrightness", "stars");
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
  const rules = { title: text().optional(), limit: checkedLater<Limit>().default("LSST") };
  const { title, limit } = checkOptions("reconstructionChart", rules, options);
  const { dwarf, history, stellarLoss, flags } = result;
  const sky = streamMapChart(result.tails, { limit, width: 2 * SIZE.width + 10, title: "The tails today" });
  const masses = [
    ...bandRows(history, "time", "boundMass", TOTAL),
    ...bandRows(history, "time", "stellarMass", "stars"),
  ];
  const massAxis: Axis = { column: "mass", title: "Mass (M☉)", scale: "log" };
  const [least, most] = domainFor(massAxis, heights(masses), false);
  // The top is left to the legend.
  const domain = [least, most * (most / least) ** 0.13] as const;
  const mass = bandChart("Bound mass", masses, TIME, { ...massAxis, domain });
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

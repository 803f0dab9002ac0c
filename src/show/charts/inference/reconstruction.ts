// The one figure of a reconstruction.

import { brief, checkedLater, checkOptions, show, text } from "../../../base/options.js";
import { percentWithBand } from "../../../infer/reconstruct/percent.js";
import { Reconstruction } from "../../../infer/reconstruct/result.js";
import { type Axis, domainFor, heights, positionEncoding } from "../axes.js";
import { colourByLabel, layer, legendAt, lowToHigh, STROKES } from "../layers.js";
import { chartGrid, type ChartSpec, COLOURS } from "../spec.js";
import { type Limit, limitLevel, streamMapChart, type StreamMapChartOptions } from "../streams/map.js";
import { bandRows, type BandRow, BOUND_MASS, STELLAR_LOSS, timeAxis } from "./history.js";
import { sensitivityCharts } from "./sensitivity.js";

export interface ReconstructionChartOptions extends Pick<StreamMapChartOptions, "limit"> {
  /** Default: the dwarf's name and its loss. */
  title?: string;
}

const SIZE = { width: 260, height: 190 };
/** Of each chart of the sensitivity, which leaves room for the names of the changes. */
const NARROW = 222;

/** The encoding of the rows' x or y, on an axis that holds `values`. Only y starts from 0. */
const along = (field: "x" | "y", axis: Axis, values: readonly number[]): ChartSpec =>
  positionEncoding(field, axis, domainFor(axis, values, field === "y"));

function bandChart(
  title: string,
  rows: readonly BandRow[],
  x: Axis,
  y: Axis,
  more: ChartSpec[] = [],
): ChartSpec {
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
function level(y: number, label: string, align: "left" | "right" = "right"): ChartSpec[] {
  const rule = { type: "rule", strokeDash: [4, 3] },
    name = {
      type: "text",
      text: label,
      x: align === "left" ? 5 : SIZE.width - 5,
      dy: -7,
      align,
      fontSize: 10,
    };
  return [rule, name].map((mark) =>
    layer([{}], { ...mark, color: "#888", clip: true }, { y: { datum: y, type: "quantitative" } }),
  );
}

export function orbitChart(result: Pick<Reconstruction, "orbits" | "history">): ChartSpec {
  const { orbits } = result;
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
      x: along("x", timeAxis(result), []),
      y: along("y", y, distances),
      detail: { field: "run" },
      opacity: { field: "opacity", type: "quantitative", scale: null },
    },
  };
}

function massChart(result: Reconstruction): ChartSpec {
  const rows = BOUND_MASS.rows(result);
  return bandChart(BOUND_MASS.title, rows, timeAxis(result), BOUND_MASS.axis(heights(rows)));
}

/** What the full runs have lost today, as a check on the trials. */
function checkMarks(losses: readonly number[]): ChartSpec[] {
  const dot = { type: "point", shape: "diamond", filled: true, color: COLOURS[0], size: 60, opacity: 0.85 },
    key = { type: "text", text: "◆ full runs", x: 8, y: 12, align: "left", color: COLOURS[0], fontSize: 11 };
  const place = { x: { datum: 0, type: "quantitative" }, y: { field: "y", type: "quantitative" } };
  return [
    layer(
      losses.map((y) => ({ y })),
      dot,
      place,
    ),
    layer([{}], key, {}),
  ];
}

function lossChart(result: Reconstruction): ChartSpec {
  const rows = STELLAR_LOSS.rows(result),
    numerical = 100 * result.numericalLoss;
  // In an earlier release's reconstruction the runs make the band, and are no check on it.
  const checks = result.pool
    ? Array.from(result.runs.array("stellarLoss") as number[], (loss) => 100 * loss)
    : [];
  const y = STELLAR_LOSS.axis([...heights(rows), ...checks, numerical]);
  return bandChart(STELLAR_LOSS.title, rows, timeAxis(result), y, [
    ...(numerical > 0 ? level(numerical, "with no tides", "left") : []),
    ...(checks.length > 0 ? checkMarks(checks) : []),
  ]);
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
 * The summary figure: the orbits, the bound mass and the stellar loss against time, the tails on today's sky, and the
 * changes of assumption that move the answers most.
 * @example
 * const quick = { lookbackTime: 0.05, trials: 16, runs: 2, particles: 1000 };
 * const past = await reconstruct({ dwarf: "Fornax", host: mwPotential2014(), ...quick });
 * await saveChart(reconstructionChart(past, { limit: "Euclid" }), "fornax.png");
 */
export function reconstructionChart(result: Reconstruction, options?: ReconstructionChartOptions): ChartSpec {
  if (!(result instanceof Reconstruction))
    throw new TypeError(`reconstructionChart takes the result of reconstruct, but got ${show(result)}.`);
  const rules = { title: text().optional(), limit: checkedLater<Limit>().default("LSST") };
  const { title, limit } = checkOptions("reconstructionChart", rules, options);
  const { dwarf, stellarLoss, flags, trials, runs, effectiveRuns } = result;
  const sky = streamMapChart(result.tails, { limit, width: 2 * SIZE.width + 10, title: "The tails today" });
  const rows = [
    [orbitChart(result), massChart(result), lossChart(result)],
    [sky, ridgeChart(result, limit)],
    sensitivityCharts(result, NARROW),
  ];
  const figure = chartGrid(
    rows.flatMap((row) => (row.length > 0 ? [chartGrid(row)] : [])),
    { columns: 1 },
  );
  const worth = `that count as ${brief(effectiveRuns, effectiveRuns < 100 ? 2 : 3)}`;
  const source = result.pool
    ? `${trials.numRows()} trials ${worth}; ${result.debris?.length ? `${result.debris.length} finer trials` : `${runs.numRows()} full runs`} draw the tails`
    : `${runs.numRows()} runs ${worth}`;
  const doubts = flags.length > 0 ? ` Flags: ${[...new Set(flags.map(({ kind }) => kind))].join(", ")}.` : "";
  return {
    ...figure,
    title: {
      text: title ?? `${dwarf.name} has lost ${percentWithBand(stellarLoss)} of its stars`,
      subtitle: `Medians and 68% bands of ${source}.${doubts}`,
      fontSize: 16,
      anchor: "start",
      offset: 14,
    },
  };
}

// Lines of equal value of a function of two numbers.

import { inBatch } from "../../base/batches.js";
import { extent } from "../../base/numerics/grids.js";
import { isolines } from "../../base/numerics/isolines.js";
import {
  callback,
  checkOptions,
  checkValue,
  isNumberList,
  roundTo,
  show,
  valueWhere,
  wholeNumber,
} from "../../base/options.js";
import { type Axis, canDraw, type Domain, type FixedAxis, withKnownKeys, withoutOutliers } from "./axes.js";
import { layer } from "./layers.js";
import {
  checkDomains,
  colourEncoding,
  layOutPlane,
  PLANE_RULES,
  planeChart,
  type PlaneOptions,
} from "./plane.js";
import { type ChartSpec, COLOURS } from "./spec.js";

type SpannedAxis = Partial<Axis> & { domain: Domain };

/** The options of `contourChart`. */
export interface ContourChartOptions extends PlaneOptions {
  /** The horizontal axis, such as { domain: [-5, 5], title: "x (kpc)" }. Its `column`, by default "x", is that of `paths`. */
  x: SpannedAxis;
  /** The vertical axis, likewise. */
  y: SpannedAxis;
  /** The colour bar's `title`, its `scale`, and the `domain` that the levels span. Default: linear, and all but narrow peaks and wells. */
  colour?: Omit<Axis, "column">;
  /** The values at which to draw lines, or about how many, up to 100. Default: about 12, at round values in even steps. */
  levels?: number | readonly number[];
  /** Values at which to draw a thick line as well. Default: none. */
  highlight?: readonly number[];
  /** How often the function is called along each axis, up to 1000. Default 121. */
  samples?: number;
  /** Whether a unit has the same length on both axes. Default: true if both titles end in the same unit, such as "(kpc)". */
  equalScales?: boolean;
}

const MOST_LEVELS = 100;
const SPANNED = valueWhere<SpannedAxis>(
  (axis) => Array.isArray((axis as SpannedAxis | undefined)?.domain),
  'an axis with a domain, such as { domain: [-5, 5], title: "x (kpc)" }',
).transform(withKnownKeys);
const isLevelList = (value: unknown): boolean => isNumberList(value) && value.length <= MOST_LEVELS;
const RULES = {
  x: SPANNED,
  y: SPANNED,
  colour: valueWhere<Omit<Axis, "column">>(
    (axis) => typeof axis === "object" && axis !== null,
    'the settings of the colour bar, such as { title: "Φ (km²/s²)" }',
  )
    .transform(withKnownKeys)
    .default({}),
  levels: valueWhere<number | ArrayLike<number>>(
    (value) => wholeNumber(1, MOST_LEVELS).safeParse(value).success || isLevelList(value),
    `a count up to ${MOST_LEVELS}, or a list of at most so many values`,
  ).default(12),
  highlight: valueWhere<ArrayLike<number>>(isLevelList, "a list of values").default([]),
  samples: wholeNumber(2, 1000).default(121),
  ...PLANE_RULES,
};

/** The range of the values, less any narrow peak or well, such as a point mass makes, that would take all the levels. */
function bulkRange(finite: Float64Array): Domain {
  const [low, high] = extent(withoutOutliers(finite, 50)),
    [least, most] = extent(finite);
  const reach = high - low || Infinity;
  return [Math.max(least, low - reach), Math.min(most, high + reach)];
}

/** About `count` multiples of 1, 2 or 5 times a power of ten. */
function roundLevels([from, to]: Domain, count: number): number[] {
  const [low, high] = extent([from, to]);
  const wanted = (high - low) / count,
    power = 10 ** Math.floor(Math.log10(wanted));
  const step = power * ([1, 2, 5].find((digit) => wanted < 1.5 * digit * power) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) =>
    roundTo((first + i) * step, 14),
  );
}

/** From 0 to 1 along the axis. */
const valueAlong = ({ domain: [from, to], scale }: FixedAxis, share: number): number =>
  scale === "log" ? from * (to / from) ** share : from + share * (to - from);

const unitInTitle = ({ title = "" }: Axis): string | undefined => /\(.+\)$/.exec(title)?.[0];

/**
 * Draws the lines along which `value(x, y)` is constant, such as those of a potential. Where the function
 * gives NaN, there are no lines.
 * @example
 * const host = johnston95();
 * const chart = contourChart((x, z) => host.potential([x, 0, z]), {
 *   x: { domain: [-20, 20], title: "x (kpc)" },
 *   y: { domain: [-20, 20], title: "z (kpc)" },
 *   colour: { title: "Φ (km²/s²)" },
 * });
 */
export function contourChart(
  value: (x: number, y: number) => number,
  options: ContourChartOptions,
): ChartSpec {
  checkValue("contourChart: the first argument", callback("a function, such as (x, y) => x * y"), value);
  const given = checkOptions("contourChart", RULES, options);
  const { colour, samples } = given;
  checkDomains("contourChart", given);
  const [x, y] = (["x", "y"] as const).map((name) => ({ column: name, ...given[name] }));
  const areAlike = unitInTitle(x) !== undefined && unitInTitle(x) === unitInTitle(y);
  const plane = layOutPlane("contourChart", { x, y }, given, areAlike);
  const nodePlace = (column: number, row: number): [number, number] => [
    valueAlong(x, column / (samples - 1)),
    valueAlong(y, row / (samples - 1)),
  ];

  // On a log scale, lines are found in the logarithm, where interpolation is better.
  const [toHeight, fromHeight] =
    colour.scale === "log" ? [Math.log10, (power: number) => 10 ** power] : [Number, Number];
  const heightAt = (_: unknown, node: number): number => {
    const place = nodePlace(node % samples, Math.floor(node / samples));
    const found: unknown = value(...place);
    if (typeof found === "number") return toHeight(found);
    throw new TypeError(
      `contourChart: the function must give a number, but gave ${show(found)} at ${show(place)}.`,
    );
  };
  const heights = inBatch("coordinates", () => Float64Array.from({ length: samples ** 2 }, heightAt));
  const finite = heights.filter(Number.isFinite),
    [least, most] = extent(finite);
  if (!(least < most))
    throw new RangeError(
      `contourChart: the function ${least === most ? "is constant" : "has no value that can be drawn"} within the axes. Check it, and their domains.`,
    );
  const span: Domain = colour.domain
    ? [toHeight(colour.domain[0]), toHeight(colour.domain[1])]
    : bulkRange(finite);
  const levels =
    typeof given.levels === "number"
      ? roundLevels(span, given.levels).map(fromHeight)
      : Array.from(given.levels).filter((level) => canDraw(level, colour));
  const isSpanned = typeof given.levels !== "number" && levels.length > 1;
  const ends =
    colour.domain ?? (isSpanned ? extent(levels) : ([fromHeight(span[0]), fromHeight(span[1])] as const));

  const contours = (chosen: readonly number[], look: object, encoding: object): ChartSpec => {
    const rows = chosen
      .flatMap((level) => isolines(heights, samples, toHeight(level)).map((points) => ({ level, points })))
      .flatMap(({ level, points }, line) =>
        points.map((point, row) => {
          const [across, up] = nodePlace(...point);
          return { line, row, x: across, y: up, value: level };
        }),
      );
    const mark = { type: "line", clip: true, strokeJoin: "round", ...look };
    return layer(rows, mark, { detail: { field: "line" }, order: { field: "row" }, ...encoding });
  };
  const layers = [
    contours(levels, { strokeWidth: 1.1 }, { color: colourEncoding(colour, ends, plane.height) }),
    contours(Array.from(given.highlight), { strokeWidth: 2.2, color: COLOURS[1] }, {}),
  ];
  return planeChart(plane, layers, given);
}

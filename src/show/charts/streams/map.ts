// A map of surface brightness as a picture, with a survey's limit.

import { linearGrid } from "../../../base/numerics/grids.js";
import { isolines } from "../../../base/numerics/isolines.js";
import { between, checkOptions, show, text, valueWhere } from "../../../base/options.js";
import { RADIANS_PER_DEGREE } from "../../../base/units.js";
import { SURVEY_LIMITS } from "../../../infer/streams/brightness.js";
import { FAINTEST, type Range } from "../../../infer/streams/field.js";
import type { StreamMap } from "../../../infer/streams/map.js";
import { FEWEST_PARTICLES } from "../../../measure/statistics.js";
import { FAR_CORNER, layer } from "../layers.js";
import { type ChartSpec, standalone } from "../spec.js";
import { captioned } from "./caption.js";

export interface StreamMapChartOptions {
  /** The contour: a surface brightness in mag/arcsec², "LSST" (30.3), "SDSS" (30.1), "Euclid" (29.5), or "none". Default "LSST". */
  limit?: number | "LSST" | "SDSS" | "Euclid" | "none";
  /** The bright and the faint end of the colours, in mag/arcsec². Default: from nearly the brightest pixel to 36, or further to hold the limit. */
  domain?: readonly [number, number];
  /** Default: none. */
  title?: string;
  /** Of the plot, in pixels, from 50 to 5000. Its height follows from the field. Default 600. */
  width?: number;
}

export type Limit = NonNullable<StreamMapChartOptions["limit"]>;

/** In mag/arcsec². */
export const limitLevel = (limit: Limit): number | undefined =>
  typeof limit === "number" ? limit : limit === "none" ? undefined : SURVEY_LIMITS[limit];

/** The plot has its own ground and inks, so it looks the same on a light page and a dark one. */
const [GROUND, HATCH, CONTOUR, MARKER] = ["#000004", "#343842", "#3ee6ff", "#ffffff"];
const [BAR_WIDTH, BAR_STEPS, SHORTEST_BAR] = [14, 96, 150];
const SATURATED = 0.02;
/** In pixels. The arrow lies beside the remnant, so that it hides no tail. */
const [ARROW_LENGTH, ARROW_OFFSET, HATCH_SPACING] = [44, 22, 7];

const RULES = {
  limit: valueWhere<Limit>(
    (limit) =>
      between(10, 50).safeParse(limit).success ||
      [...Object.keys(SURVEY_LIMITS), "none"].includes(limit as string),
    `a number from 10 to 50, in mag/arcsec², or one of ${Object.keys(SURVEY_LIMITS).map(show).join(", ")}, "none"`,
  ).default("LSST"),
  domain: valueWhere<Range>(
    (ends) => Array.isArray(ends) && ends.length === 2 && ends.every(Number.isFinite) && ends[1] > ends[0],
    "two rising numbers, in mag/arcsec²",
  ).optional(),
  title: text().optional(),
  width: between(50, 5000).default(600),
};

const channel = (field: string, domain: Range, more: object = {}): object => ({
  field,
  type: "quantitative",
  scale: { domain, nice: false, zero: false },
  ...more,
});

/** Rows `x x2 y y2 value`. A hairline in a cell's own colour hides the seams between cells. */
function cells(values: object[], domain: Range, corners: object): ChartSpec {
  const scale = { scheme: "magma", reverse: true, clamp: true, domain, nice: false, zero: false };
  const colour = { field: "value", type: "quantitative", scale, legend: null };
  const mark = { type: "rect", strokeWidth: 0.6, clip: true };
  return layer(values, mark, { ...corners, fill: colour, stroke: colour });
}

/** From the known pixels, brightest first. A compact remnant may saturate, so that its tails get the colours. */
function defaultDomain(sorted: Float64Array, level: number | undefined): Range {
  const faint = Math.ceil(Math.max(FAINTEST, (level ?? 0) + 1, (sorted.at(0) ?? 0) + 5));
  const shown = sorted.filter((value) => value < faint),
    bright = shown.at(Math.floor(SATURATED * shown.length)) ?? faint - 5;
  return [Math.floor(Math.min(bright, (level ?? faint) - 1)), faint];
}

function colourBar(domain: Range, height: number, level: number | undefined, label: string): ChartSpec {
  const steps = linearGrid(...domain, BAR_STEPS + 1);
  const axis = { orient: "right", tickCount: 6, title: "V (mag/arcsec²)" };
  const y = channel("y", [domain[1], domain[0]], { axis });
  const bands = Array.from(steps.slice(1), (end, k) => ({ y: steps[k], y2: end, value: end }));
  const layers = [cells(bands, domain, { y, y2: { field: "y2" } })];
  if (level !== undefined && level >= domain[0] && level <= domain[1])
    layers.push(
      layer([{ y: level }], { type: "rule", color: CONTOUR, strokeWidth: 3, x: -3, x2: BAR_WIDTH }, { y }),
      layer([{ y: level }], { type: "text", text: label, x: -13, angle: 270, fontSize: 11 }, { y }),
    );
  return { width: BAR_WIDTH, height, layer: layers };
}

/** Over the whole field. The pixels that are known cover it. */
function hatching({ phi1, phi2: [y, y2] }: StreamMap, scale: number, corners: object): ChartSpec {
  const step = HATCH_SPACING * scale,
    rise = y2 - y;
  const values = Array.from({ length: Math.ceil((phi1[1] - phi1[0] + rise) / step) }, (_, k) => {
    const x2 = phi1[0] + k * step;
    return { x: x2 - rise, y, x2, y2 };
  });
  return layer(values, { type: "rule", color: HATCH, strokeWidth: 0.8, clip: true }, corners);
}

/** A ring at the remnant, and an arrow along its motion. `scale` is in degrees a pixel of the chart. */
function remnantLayers({ remnant }: StreamMap, scale: number, place: object): ChartSpec[] {
  if (!remnant) return [];
  const { phi1, phi2, heading } = remnant,
    point = { type: "point", opacity: 1, clip: true };
  const ring = Object.entries({ "#000": 2.6, [MARKER]: 1.2 }).map(([stroke, strokeWidth]) =>
    layer([{ x: phi1, y: phi2 }], { ...point, size: 260, stroke, strokeWidth }, place),
  );
  if (heading === undefined) return ring;
  // The plot stretches φ1 by 1 / cos φ2.
  const turn = heading * RADIANS_PER_DEGREE,
    angle = Math.atan2(Math.sin(turn) * Math.cos(phi2 * RADIANS_PER_DEGREE), Math.cos(turn));
  const [from, to] = [-ARROW_LENGTH / 2, ARROW_LENGTH / 2].map((reach) => ({
    x: phi1 + scale * (reach * Math.cos(angle) - ARROW_OFFSET * Math.sin(angle)),
    y: phi2 + scale * (reach * Math.sin(angle) + ARROW_OFFSET * Math.cos(angle)),
  }));
  const ends = [{ ...from, x2: to.x, y2: to.y }];
  const shaft = (color: string, strokeWidth: number): ChartSpec =>
    layer(ends, { type: "rule", color, strokeWidth, clip: true }, { ...place, ...FAR_CORNER });
  const outlined = { ...point, filled: true, fill: MARKER, stroke: "#000", strokeWidth: 0.8 };
  const head = { ...outlined, shape: "triangle", size: 70, angle: (450 - angle / RADIANS_PER_DEGREE) % 360 };
  return [shaft("#000", 3), shaft(MARKER, 1.5), layer([to], head, place), ...ring];
}

/**
 * From a result of `streamMap`. A survey's limit is a contour, and a line on the colour bar. A ring marks the remnant
 * and an arrow its motion. The sky is hatched where fewer than five effective particles contribute.
 * @remarks
 * The named limits have no colour term:
 *
 * - "LSST", 30.3 mag/arcsec²: diffuse light in g or r after ten years, 3σ in 10″ × 10″ (Rubin Observatory's note
 *   SMTN-016).
 * - "Euclid", 29.5: diffuse light in VIS in the Wide Survey, 3σ in 10″ × 10″ (Borlaff et al. 2022).
 * - "SDSS", 30.1: star counts in V, for the most favourable dwarf (Willman et al. 2002).
 * @example
 * const chart = streamMapChart(streamMap(stars, { time: "last", pixels: 60 }), { limit: 32 });
 */
export function streamMapChart(map: StreamMap, options?: StreamMapChartOptions): ChartSpec {
  const size = map?.rows * map?.columns;
  if (![map?.surfaceBrightness, map?.effectiveParticles].every((values) => values?.length === size))
    throw new TypeError(`streamMapChart takes a result of streamMap, but got ${show(map)}.`);
  const { limit, title, width, ...given } = checkOptions("streamMapChart", RULES, options);
  const { phi1, phi2, columns, rows } = map;
  const level = limitLevel(limit);
  const known = Float64Array.from(map.surfaceBrightness, (value, at) =>
    map.effectiveParticles[at] >= FEWEST_PARTICLES ? value : NaN,
  );
  const sorted = known.filter(Number.isFinite).sort(),
    domain = given.domain ?? defaultDomain(sorted, level);

  const scale = (phi1[1] - phi1[0]) / width,
    height = Math.round((phi2[1] - phi2[0]) / scale);
  const xAt = (column: number): number => phi1[0] + (column * (phi1[1] - phi1[0])) / columns,
    yAt = (row: number): number => phi2[0] + (row * (phi2[1] - phi2[0])) / rows;
  const place = {
    x: channel("x", phi1, { title: "φ₁ (deg)", axis: { tickCount: 8 } }),
    y: channel("y", phi2, { title: "φ₂ (deg)", axis: { tickCount: 5 } }),
  };
  const corners = { ...place, ...FAR_CORNER };
  const pixels = Array.from(known).flatMap((value, at) => {
    const [column, row] = [at % columns, Math.floor(at / columns)];
    return Number.isFinite(value)
      ? [{ x: xAt(column), x2: xAt(column + 1), y: yAt(row), y2: yAt(row + 1), value }]
      : [];
  });
  const contour = (level === undefined ? [] : isolines(known, columns, level)).flatMap((line) => {
    const points = line.map(([column, row]) => ({ x: xAt(column + 0.5), y: yAt(row + 0.5) }));
    return points.slice(1).map(({ x, y }, k) => ({ ...points[k], x2: x, y2: y }));
  });
  const unseen = level !== undefined && sorted[0] > level;
  const notes = [
    map.remnant ? "Ring: remnant." : "No bound remnant.",
    ...(map.remnant?.heading === undefined ? [] : ["Arrow: its motion."]),
    ...(pixels.length < size ? ["Hatched: too few particles to tell."] : []),
    ...(unseen ? ["No pixel reaches the limit."] : []),
  ];
  const sky = {
    title: captioned(title, notes.join(" ")),
    width,
    height,
    view: { fill: GROUND },
    layer: [
      hatching(map, scale, corners),
      cells(pixels, domain, corners),
      layer(contour, { type: "rule", color: CONTOUR, strokeWidth: 1.5, strokeCap: "round" }, corners),
      ...remnantLayers(map, scale, place),
    ],
  };
  const label = `${typeof limit === "number" ? "Limit" : limit} ${level}`;
  return standalone({
    hconcat: [sky, colourBar(domain, Math.max(SHORTEST_BAR, height), level, label)],
    spacing: 10,
  });
}

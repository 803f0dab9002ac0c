// A surface-density map as a picture, with an optional inset.

import { extent } from "../../base/numerics/grids.js";
import { checkOptions, flag, positive, show, text, valueWhere } from "../../base/options.js";
import type { SurfaceDensityMap } from "../../measure/map.js";
import { type Domain, logTicks } from "./axes.js";
import { FAR_CORNER, layer } from "./layers.js";
import { AXES } from "./profiles.js";
import { type ChartSpec, standalone } from "./spec.js";

const INSET_SHARE = 0.3;
const INSET_MARGIN = 5;
const MOST_DECADES = 7;
/** Empty sky. The colour scale starts a little above black, so that the faintest pixel still shows against it. */
const GROUND = "#000004";
const SCHEME = { name: "magma", extent: [0.12, 1] };
const INSET_INK = "#ccc";

export interface MapChartOptions {
  /** Default: none. */
  title?: string;
  /** Of the square plot, in pixels. Default 280. */
  size?: number;
  /**
   * The ends of the colour scale, in M☉/kpc². Fainter pixels are left as empty sky.
   * Default: the densest pixel, and up to seven decades below it.
   */
  domain?: readonly [number, number];
  /** A second map to draw in the upper right corner, such as a zoom on the centre. Default: none. */
  inset?: SurfaceDensityMap;
  /** Whether to draw the colour bar. Default true. */
  colourBar?: boolean;
}

/** A pixel's corners, in the kpc of the plot. */
type PixelRow = Record<"x" | "x2" | "y" | "y2" | "value", number>;

/** The pixels that hold any mass, scaled by `zoom` and moved by `shift` along both axes. */
function pixelRows(
  { pixels, width, offsets, surfaceDensity }: SurfaceDensityMap,
  zoom: number = 1,
  shift: number = 0,
): PixelRow[] {
  const half = (zoom * width) / pixels / 2;
  return Array.from(surfaceDensity).flatMap((value, at) => {
    const x = shift + zoom * offsets[at % pixels],
      y = shift + zoom * offsets[Math.floor(at / pixels)];
    return value > 0 ? [{ x: x - half, x2: x + half, y: y - half, y2: y + half, value }] : [];
  });
}

export function colourDomain(maps: readonly SurfaceDensityMap[]): [number, number] {
  const [low, high] = extent(
    maps.flatMap((map) => extent(map.surfaceDensity.filter((value) => value > 0))).filter(Number.isFinite),
  );
  return high > 0 ? [Math.max(Math.min(low, high / 100), high / 10 ** MOST_DECADES), high] : [1, 100];
}

const isMap = (value: unknown): boolean =>
  ArrayBuffer.isView((value as SurfaceDensityMap | undefined)?.surfaceDensity);
const RULES = {
  title: text().optional(),
  size: positive("pixels").default(280),
  domain: valueWhere<Domain>(
    (ends) => Array.isArray(ends) && ends[0] > 0 && ends[1] > ends[0],
    "two rising numbers above 0",
  ).optional(),
  inset: valueWhere<SurfaceDensityMap>(isMap, "a result of surfaceDensityMap").optional(),
  colourBar: flag().default(true),
};

/**
 * From a result of `surfaceDensityMap`. Dense is bright, on a dark ground.
 * @example
 * const chart = mapChart(stars.surfaceDensityMap({ time: "last", width: 10, pixels: 32 }));
 */
export function mapChart(map: SurfaceDensityMap, options?: MapChartOptions): ChartSpec {
  if (!isMap(map)) throw new TypeError(`mapChart takes a result of surfaceDensityMap, but got ${show(map)}.`);
  const { title, size, domain, inset, colourBar } = checkOptions("mapChart", RULES, options);
  const [x, y] = ["x", "y"].map((field, i) => ({
    field,
    type: "quantitative",
    title: `${map.labels[i]} (kpc)`,
    scale: { domain: [-map.width / 2, map.width / 2], nice: false },
    axis: { tickCount: 5 },
  }));
  const corners = { x, y, ...FAR_CORNER };
  const ends = domain ?? colourDomain(inset ? [map, inset] : [map]);
  const scale = { type: "log", scheme: SCHEME, clamp: true, domain: ends },
    colour = { field: "value", type: "quantitative", scale };
  const legend = colourBar
    ? {
        title: AXES.surfaceDensity.title,
        titleOrient: "right",
        gradientLength: size,
        ...logTicks(ends),
        labelOverlap: false,
      }
    : null;
  // A hairline in the pixel's own colour hides the seams between pixels.
  const picture = (values: PixelRow[]): ChartSpec => ({
    // Given the scale's lowest colour, a tail that is decades too faint to see would seem to be just visible.
    data: { values: values.filter(({ value }) => value >= ends[0]) },
    // Under another name, or Vega-Lite would merge the two legends.
    transform: [{ calculate: "datum.value", as: "outline" }],
    mark: { type: "rect", strokeWidth: 0.4 },
    encoding: {
      ...corners,
      fill: { ...colour, legend },
      stroke: { ...colour, field: "outline", legend: null },
    },
  });
  const layers = [picture(pixelRows(map))];
  if (inset) {
    const side = INSET_SHARE * map.width,
      end = map.width * (0.5 - INSET_MARGIN / size);
    const box = [{ x: end - side, x2: end, y: end - side, y2: end }];
    const caption = {
      type: "text",
      text: `${inset.width} kpc`,
      align: "right",
      baseline: "top",
      dx: -3,
      dy: 3,
      fontSize: 10,
      color: INSET_INK,
    };
    layers.push(
      layer(box, { type: "rect", fill: GROUND }, corners),
      picture(pixelRows(inset, side / inset.width, end - side / 2)),
      layer(box, { type: "rect", filled: false, stroke: INSET_INK, strokeWidth: 1 }, corners),
      layer(box, caption, { x, y: { ...y, field: "y2" } }),
    );
  }
  return standalone({ title, width: size, height: size, view: { fill: GROUND }, layer: layers });
}

// What scatter and contour charts share: two axes that may have one scale, a colour bar, and paths and names on top.

import { checkedLater, flag, isNumberList, positive, text, valueWhere } from "../../base/options.js";
import { type Axis, canDraw, logTicks, positionEncoding } from "./axes.js";
import { columnOf, type Curve, type Curves } from "./lines.js";
import { type ChartSpec, DASHES, standalone } from "./spec.js";

export type Domain = readonly [number, number];

/** The options that `scatterChart` and `contourChart` share. */
export interface PlaneOptions {
  /** Default: none. */
  title?: string;
  /** Of the plot, in pixels. Default 300. */
  width?: number;
  /** Pixels. Default 300. */
  height?: number;
  /** Tables by label, such as an orbit's `path`. Each is drawn as a line through its rows, in their order. Default: none. */
  paths?: Curves;
  /** Places to mark with a cross and a name, such as { Sun: [-8.2, 0] }. Default: none. */
  markers?: Readonly<Record<string, readonly number[]>>;
  /** Where the legend of the labels goes: "right", "top", "top-right" and so on, or "none". Default "top". */
  legend?: string;
}

export const PLANE_RULES = {
  title: text().optional(),
  width: positive("pixels").default(300),
  height: positive("pixels").default(300),
  paths: checkedLater<Curves>().optional(),
  markers: valueWhere<Record<string, readonly number[]>>(
    (places) =>
      typeof places === "object" &&
      places !== null &&
      Object.values(places).every((place) => isNumberList(place) && place.length >= 2),
    "places by name, such as { Sun: [-8.2, 0] }",
  ).default({}),
  legend: text().default("top"),
  equalScales: flag().optional(),
};

export function checkDomain(name: string, axis: Pick<Axis, "domain" | "scale">): void {
  const { domain } = axis;
  if (
    !domain ||
    (domain.length === 2 && domain.every((end) => canDraw(end, axis)) && domain[0] !== domain[1])
  )
    return;
  throw new RangeError(`${name}: the domain must be two different numbers, both above 0 on a log scale.`);
}

export const isWithin = (value: number, [from, to]: Domain): boolean => (value - from) * (to - value) >= 0;

export interface Plane {
  readonly x: Axis & { domain: Domain };
  readonly y: Axis & { domain: Domain };
  readonly width: number;
  readonly height: number;
}

/** Gives a unit the same length on both axes. An axis whose domain is held gets shorter, and any other shows more. */
export function withEqualScales(plane: Plane, isHeld: { x: boolean; y: boolean }): Plane {
  const spanOf = ({ domain }: Plane["x"]): number => Math.abs(domain[1] - domain[0]);
  const pixelsPerUnit = Math.min(plane.width / spanOf(plane.x), plane.height / spanOf(plane.y));
  const fitted = (name: "x" | "y", pixels: number): [Plane["x"], number] => {
    const axis = plane[name];
    if (isHeld[name]) return [axis, pixelsPerUnit * spanOf(axis)];
    const middle = (axis.domain[0] + axis.domain[1]) / 2,
      half = pixels / pixelsPerUnit / 2;
    return [{ ...axis, domain: [middle - half, middle + half] }, pixels];
  };
  const [[x, width], [y, height]] = [fitted("x", plane.width), fitted("y", plane.height)];
  return { x, y, width, height };
}

/** The encoding of the field "value" as a colour. If `isSigned`, it runs from blue through grey at 0 to orange. */
export function colourEncoding(
  { title, scale }: Pick<Axis, "title" | "scale">,
  domain: Domain,
  length: number,
  isSigned: boolean = false,
): ChartSpec {
  const colours = isSigned
    ? { range: ["#0072B2", "#bbbbbb", "#D55E00"], domainMid: 0, interpolate: "rgb" }
    : // The scheme's ends would be lost on a dark or a white ground.
      { scheme: { name: "viridis", extent: [0.15, 0.9] } };
  return {
    field: "value",
    type: "quantitative",
    scale: { type: scale ?? "linear", domain, clamp: true, nice: false, ...colours },
    legend: {
      title: title ?? null,
      titleOrient: "right",
      titleLimit: length,
      gradientLength: length,
      gradientThickness: 12,
      gradientOpacity: 1,
      ...(scale === "log" && { ...logTicks(domain), labelOverlap: false }),
    },
  };
}

const PATH_INK = "#777";

function pathLayer(paths: readonly Curve[], { x, y }: Plane, legend: string): ChartSpec {
  const values = paths.flatMap((path, line) => {
    const [xs, ys] = [columnOf(path, x.column), columnOf(path, y.column)];
    return Array.from(xs, (at, row) => {
      const isDrawn = canDraw(at, x) && canDraw(ys[row], y);
      return { path: path.label, line, row, x: isDrawn ? at : null, y: isDrawn ? ys[row] : null };
    });
  });
  return {
    data: { values },
    mark: {
      type: "line",
      stroke: PATH_INK,
      strokeWidth: 1,
      clip: true,
      invalid: "break-paths-filter-domains",
    },
    encoding: {
      order: { field: "row" },
      detail: { field: "line" },
      strokeDash: {
        field: "path",
        type: "nominal",
        scale: { domain: [...new Set(paths.map(({ label }) => label))], range: DASHES },
        legend: legend === "none" ? null : { title: null, orient: legend, symbolStrokeColor: PATH_INK },
      },
    },
  };
}

function markerLayers(markers: Readonly<Record<string, readonly number[]>>, plane: Plane): ChartSpec[] {
  const values = Object.entries(markers)
    .map(([name, [x, y]]) => ({ name, x, y }))
    .filter(({ x, y }) => isWithin(x, plane.x.domain) && isWithin(y, plane.y.domain));
  if (values.length === 0) return [];
  // The cross is text too, so that both take the ink of a dark theme.
  return [
    { data: { values }, mark: { type: "text", text: "+", fontSize: 17, fontWeight: "bold" } },
    {
      data: { values },
      mark: { type: "text", dy: -17, fontSize: 12, fontWeight: "bold" },
      encoding: { text: { field: "name" } },
    },
  ];
}

/** The layers' rows have the fields x and y. */
export function planeChart(
  plane: Plane,
  layers: readonly ChartSpec[],
  extras: { paths: readonly Curve[]; markers: Record<string, readonly number[]>; legend: string },
  title: unknown,
): ChartSpec {
  const { x, y, width, height } = plane,
    { paths, markers, legend } = extras;
  return standalone({
    title,
    width,
    height,
    encoding: { x: positionEncoding("x", x, x.domain), y: positionEncoding("y", y, y.domain) },
    layer: [
      ...layers,
      ...(paths.length > 0 ? [pathLayer(paths, plane, legend)] : []),
      ...markerLayers(markers, plane),
    ],
  });
}

// What scatter and contour charts share: two axes that may have one scale, a colour bar, and paths and names on top.

import {
  type Checked,
  checkedLater,
  flag,
  isNumberList,
  positive,
  text,
  valueWhere,
} from "../../base/options.js";
import { type Axis, canDraw, type Domain, type FixedAxis, logTicks, positionEncoding } from "./axes.js";
import { dashesBy, layer, legendAt, WITH_GAPS } from "./layers.js";
import { type Curve, curveColumn, type Curves, listCurves } from "./lines.js";
import { type ChartSpec, standalone } from "./spec.js";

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

type Settings = Checked<typeof PLANE_RULES>;

/** Of the two axes and of the colour bar. */
export function checkDomains(
  caller: string,
  given: Partial<Record<"x" | "y" | "colour", Partial<Axis>>>,
): void {
  for (const name of ["x", "y", "colour"] as const) {
    const { domain, scale } = given[name] ?? {};
    if (!domain) continue;
    if (domain.length !== 2 || !domain.every((end) => canDraw(end, { scale })) || domain[0] === domain[1])
      throw new RangeError(
        `${caller}: ${name}: the domain must be two different numbers, both above 0 on a log scale.`,
      );
  }
}

export const isWithin = (value: number, [from, to]: Domain): boolean => (value - from) * (to - value) >= 0;

interface Plane {
  readonly x: FixedAxis;
  readonly y: FixedAxis;
  readonly width: number;
  readonly height: number;
}

/**
 * `areAlike` is the default of `equalScales`, which gives a unit the same length on both axes. Then an axis whose
 * domain is held gets shorter, and any other shows more.
 */
export function layOutPlane(
  caller: string,
  axes: Pick<Plane, "x" | "y">,
  given: Settings & Record<"x" | "y", Partial<Axis>>,
  areAlike: boolean,
): Plane {
  const isLinear = axes.x.scale !== "log" && axes.y.scale !== "log";
  if (given.equalScales && !isLinear) throw new RangeError(`${caller}: equalScales needs two linear axes.`);
  const plane = { ...axes, width: given.width, height: given.height };
  if (!(given.equalScales ?? (isLinear && areAlike))) return plane;
  const length = ({ domain }: FixedAxis): number => Math.abs(domain[1] - domain[0]);
  const pixelsPerUnit = Math.min(plane.width / length(plane.x), plane.height / length(plane.y));
  const fitted = (name: "x" | "y", pixels: number): [FixedAxis, number] => {
    const axis = plane[name];
    if (given[name].domain) return [axis, pixelsPerUnit * length(axis)];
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
    const [xs, ys] = [curveColumn(path, x.column), curveColumn(path, y.column)];
    return Array.from(xs, (at, row) => {
      const isDrawn = canDraw(at, x) && canDraw(ys[row], y);
      return { path: path.label, line, row, x: isDrawn ? at : null, y: isDrawn ? ys[row] : null };
    });
  });
  const labels = paths.map(({ label }) => label);
  const strokeDash = dashesBy("path", labels, legendAt(legend, { symbolStrokeColor: PATH_INK }));
  const mark = { type: "line", stroke: PATH_INK, strokeWidth: 1, ...WITH_GAPS };
  return layer(values, mark, { order: { field: "row" }, detail: { field: "line" }, strokeDash });
}

function markerLayers(markers: Settings["markers"], plane: Plane): ChartSpec[] {
  const values = Object.entries(markers)
    .map(([name, [x, y]]) => ({ name, x, y }))
    .filter(({ x, y }) => isWithin(x, plane.x.domain) && isWithin(y, plane.y.domain));
  if (values.length === 0) return [];
  // The cross is text too, so that both take the ink of a dark theme.
  return [
    { data: { values }, mark: { type: "text", text: "+", fontSize: 17, fontWeight: "bold" } },
    layer(values, { type: "text", dy: -17, fontSize: 12, fontWeight: "bold" }, { text: { field: "name" } }),
  ];
}

/** The layers' rows have the fields x and y. */
export function planeChart(
  plane: Plane,
  layers: readonly ChartSpec[],
  { title, paths, markers, legend }: Settings,
): ChartSpec {
  const { x, y, width, height } = plane;
  return standalone({
    title,
    width,
    height,
    encoding: { x: positionEncoding("x", x, x.domain), y: positionEncoding("y", y, y.domain) },
    layer: [
      ...layers,
      ...(paths ? [pathLayer(listCurves(paths), plane, legend)] : []),
      ...markerLayers(markers, plane),
    ],
  });
}

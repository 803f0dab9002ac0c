// A chart of curves whose rows arrive later, by name. Its frame and axes do not depend on them.

import { type Axis, positionEncoding } from "./axes.js";
import { type ChartSpec, DASHES, standalone } from "./spec.js";
import { unresolvedLayers } from "./unresolved.js";

export type FixedAxis = Axis & { domain: readonly [number, number] };

export interface LiveChartOptions {
  title: string;
  x: FixedAxis;
  y: FixedAxis;
  /** The colour of each label. */
  colours: Readonly<Record<string, string>>;
  /** That of the solid curves, and that of the dashed ones. */
  styles?: readonly string[];
  /** The corner that the curves leave free. Default "top-right". */
  legend?: string;
}

/** What a live chart asks of the front end, in its `usermeta`: to fill its width, and to tell values on hover. */
export interface LiveMeta {
  readonly live?: { readonly title: string; readonly x: string; readonly y: string };
}

const WIDTH = 238;
const HEIGHT = 146;

/** The ends of a linear axis are the parameters `xDomain` and `yDomain`, so they can change in a drawn chart. */
function position(channel: "x" | "y", axis: FixedAxis): ChartSpec {
  const encoding = positionEncoding(channel, axis, axis.domain);
  if (axis.scale === "log") return encoding;
  // A label that stood out above the plot would push the title up.
  const look = { ...(encoding.axis as object), labelFlush: true };
  return {
    ...encoding,
    axis: look,
    scale: { domain: { expr: `${channel}Domain` }, nice: false, zero: false },
  };
}

/**
 * It reads five named tables, any of which may stay empty: `curves`, `pinned` (faint) and `observed` (dots
 * with error bars) hold `CurveRow`s, `marks` holds the `x` of vertical lines, and `pericentres` that of small triangles.
 */
export function liveChart(options: LiveChartOptions): ChartSpec {
  const { title, x, y, colours, styles = [""], legend: orient = "top-right" } = options;
  const labels = Object.keys(colours);
  const symbols = { symbolType: "stroke", symbolOpacity: 1, symbolSize: 160, symbolStrokeWidth: 2.5 };
  const legend = {
    title: null,
    orient,
    offset: 5,
    labelFontSize: 10,
    labelLimit: 90,
    rowPadding: 0,
    ...symbols,
  };
  const color = {
    field: "label",
    type: "nominal",
    scale: { domain: labels, range: Object.values(colours) },
    legend,
  };
  const strokeDash = {
    field: "style",
    type: "nominal",
    scale: { domain: styles, range: DASHES },
    legend: null,
  };
  const place = { x: position("x", x), y: position("y", y) };
  const span = { ...place, y: { ...place.y, field: "low" }, y2: { field: "high" } };
  const layer = (name: string, mark: object, encoding: object): ChartSpec => ({
    // The rows hold numbers already, and parsing would copy each.
    data: { name, format: { parse: null } },
    mark: { clip: true, aria: false, ...mark },
    encoding,
  });
  const gaps = { invalid: "break-paths-filter-domains" };
  const pericentres = [
    layer(
      "pericentres",
      { type: "point", shape: "triangle-down", filled: true, color: "#888", size: 40, y: 4 },
      { x: place.x },
    ),
    {
      ...layer(
        "pericentres",
        {
          type: "text",
          text: "▼ pericentres",
          color: "#888",
          fontSize: 10,
          align: "right",
          x: "width",
          dx: -4,
          y: 14,
        },
        {},
      ),
      transform: [{ sample: 1 }],
    },
  ];
  return standalone({
    title: {
      text: styles.length > 1 ? `${title} (dashed: ${styles[1]})` : title,
      frame: "group",
      anchor: "start",
      offset: 3,
    },
    usermeta: { live: { title, x: x.title, y: y.title } },
    description: `${title}: ${y.title} against ${x.title}`,
    width: WIDTH,
    height: HEIGHT,
    autosize: "none",
    padding: { left: 56, right: 14, top: 21, bottom: 39 },
    params: [
      { name: "xDomain", value: x.domain },
      { name: "yDomain", value: y.domain },
    ],
    // The legend copies the look of the first layer.
    layer: [
      layer("curves", { type: "line", strokeWidth: 1.8, ...gaps }, { ...place, color, strokeDash }),
      layer(
        "curves",
        { type: "area", opacity: 0.16, ...gaps },
        { ...span, color, detail: { field: "style" } },
      ),
      layer(
        "pinned",
        { type: "line", strokeWidth: 1.2, opacity: 0.5, ...gaps },
        { ...place, color, strokeDash, detail: { field: "pin" } },
      ),
      layer("observed", { type: "rule", color: "#888", opacity: 0.4 }, span),
      layer("observed", { type: "circle", color: "#888", size: 12, opacity: 0.8 }, place),
      layer("marks", { type: "rule", color: "#888", strokeDash: [2, 2] }, { x: place.x }),
      ...(x.column === "time" ? pericentres : []),
      ...unresolvedLayers(x, place.x, "xDomain", { name: "curves", format: { parse: null } }),
    ],
  });
}

// A chart of curves whose rows arrive later, by name. Its frame and axes do not depend on them.

import { type FixedAxis, positionEncoding } from "./axes.js";
import { colourByLabel, dashesBy, legendAt, lineAndBand, lowToHigh, STROKES, WITH_GAPS } from "./layers.js";
import { type ChartSpec, DASHES, standalone } from "./spec.js";
import { unresolvedLayers } from "./unresolved.js";

export interface LiveChartOptions {
  title: string;
  x: FixedAxis;
  y: FixedAxis;
  /** Of the curves, in the order of the legend. */
  labels: readonly string[];
  /** That of the solid curves, and that of the dashed ones. */
  styles?: readonly string[];
  /** The corner that the curves leave free. Default "top-right". */
  legend?: string;
  /** Of the plot, in pixels. */
  height?: number;
  /** Whether the bands are ranges of a posterior, not errors. `pinned` is then dashed, and its band's ends are dotted. */
  isPosterior?: boolean;
}

/** What a live chart asks of the front end, in its `usermeta`: to fill its width, and to tell values on hover. */
export interface LiveMeta {
  readonly live?: {
    readonly title: string;
    readonly x: string;
    readonly y: string;
    readonly isPosterior?: boolean;
  };
}

const WIDTH = 238;
const HEIGHT = 146;
const LEGEND = {
  ...STROKES,
  symbolSize: 160,
  symbolStrokeWidth: 2.5,
  offset: 5,
  labelFontSize: 10,
  labelLimit: 90,
  rowPadding: 0,
};

/** The rows hold numbers already, and parsing would copy each. */
const namedRows = (name: string): object => ({ name, format: { parse: null } });

function namedLayer(name: string, mark: object, encoding: object): ChartSpec {
  return { data: namedRows(name), mark: { clip: true, ...mark }, encoding };
}

function pericentreLayers(x: ChartSpec): ChartSpec[] {
  const triangle = { type: "point", shape: "triangle-down", filled: true, color: "#888", size: 40, y: 4 };
  const key = { type: "text", text: "▼ pericentres", color: "#888", fontSize: 10 },
    corner = { align: "right", x: "width", dx: -4, y: 14 };
  return [
    namedLayer("pericentres", triangle, { x }),
    { ...namedLayer("pericentres", { ...key, ...corner }, {}), transform: [{ sample: 1 }] },
  ];
}

/** The ends of a linear axis are the parameters `xDomain` and `yDomain`, so they can change in a drawn chart. */
function position(channel: "x" | "y", axis: FixedAxis): ChartSpec {
  const encoding = positionEncoding(channel, axis, axis.domain);
  // A label that stood out above the plot would push the title up.
  const look = { ...(encoding.axis as object), labelFlush: channel === "y" ? 6 : true };
  if (axis.scale === "log") return channel === "y" ? { ...encoding, axis: look } : encoding;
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
  const { title, x, y, labels, styles = [""], legend = "top-right", height = HEIGHT, isPosterior } = options;
  const color = colourByLabel(labels, legendAt(legend, LEGEND)),
    strokeDash = dashesBy("style", styles, null);
  const place = { x: position("x", x), y: position("y", y) },
    faint = { type: "line", strokeWidth: 1.2, opacity: 0.5, ...WITH_GAPS };
  return standalone({
    title: {
      text: styles.length > 1 ? `${title} (dashed: ${styles[1]})` : title,
      frame: "group",
      anchor: "start",
      offset: 3,
    },
    usermeta: { live: { title, x: x.title, y: y.title, isPosterior } },
    description: `${title}: ${y.title} against ${x.title}`,
    width: WIDTH,
    height,
    autosize: "none",
    padding: { left: 56, right: 14, top: 21, bottom: 39 },
    params: [
      { name: "xDomain", value: x.domain },
      { name: "yDomain", value: y.domain },
    ],
    layer: [
      ...lineAndBand(place.y, color, strokeDash).map(({ mark, encoding }) =>
        namedLayer("curves", mark, { x: place.x, ...encoding }),
      ),
      ...(isPosterior
        ? ["y", "low", "high"].map((field) =>
            namedLayer(
              "pinned",
              { ...faint, strokeDash: DASHES[field === "y" ? 1 : 2] },
              { x: place.x, y: { ...place.y, field }, color },
            ),
          )
        : [namedLayer("pinned", faint, { ...place, color, strokeDash, detail: { field: "pin" } })]),
      namedLayer(
        "observed",
        { type: "rule", color: "#888", opacity: 0.4 },
        { ...place, ...lowToHigh(place.y) },
      ),
      namedLayer("observed", { type: "circle", color: "#888", size: 12, opacity: 0.8 }, place),
      namedLayer("marks", { type: "rule", color: "#888", strokeDash: [2, 2] }, { x: place.x }),
      ...(x.column === "time" ? pericentreLayers(place.x) : []),
      ...unresolvedLayers(x, place.x, "xDomain", namedRows("curves")),
    ],
  });
}

// Specs to SVG, PNG and PDF, with no browser. Vega loads on demand: its top-level await would keep
// notebook cells, which use require, from importing tidelab at all.

import { platform } from "#platform";
import type { TopLevelSpec } from "vega-lite";
import { paths } from "../../base/files.js";
import { legalInXml } from "../../base/markup.js";
import { between, checkOptions, checkValue, flag, show, text } from "../../base/options.js";
import { warn } from "../../base/warnings.js";
import { checkSavable, saveFile } from "../../files/storage/save-file.js";
import { CHART, markPdf, markPng, markSvg } from "./mark.js";
import { type ChartSpec, forVega } from "./spec.js";

const MAX_PNG_PIXELS = 2e8;
const RULES = { scale: between(0.1, 16).default(2), overwrite: flag().optional() };

/** Without a canvas, Vega takes every letter as 0.8 em wide, which leaves wide gaps. These are DejaVu's widths, roughly. */
function textWidth(item: { fontSize?: number }, content: unknown): number {
  const ems = [...String(content ?? "")].reduce(
    (total, letter) =>
      total + (/[ .,:;il()/⁰-⁹¹²³]/.test(letter) ? 0.4 : /[A-Zmw☉=<>]/.test(letter) ? 0.82 : 0.63),
    0,
  );
  return ems * (item.fontSize ?? 11);
}

/**
 * Any Vega-Lite spec as the text of an SVG file.
 * @example
 * const svg = await chartToSvg(portionChart({ compact: compactStars }));
 */
export async function chartToSvg(spec: ChartSpec): Promise<string> {
  if (typeof spec !== "object" || spec === null || "then" in spec || "columnNames" in spec) {
    throw new TypeError(
      `A chart is a Vega-Lite spec, such as densityChart({ … }) gives, but got ${show(spec)}.`,
    );
  }
  const [vega, { compile }] = await Promise.all([import("vega"), import("vega-lite")]);
  Object.assign((vega as unknown as { textMetrics: object }).textMetrics, { width: textWidth });
  let failure: unknown;
  const logger = vega.logger(vega.Warn, undefined, (_, level, parts: readonly unknown[]) => {
    if (level === "ERROR") failure ??= parts[0];
    // A curve with no value at all is drawn as nothing, which is right.
    else if (!String(parts[0]).startsWith("Infinite extent")) warn("chart", `In a chart: ${parts.join(" ")}`);
  });
  const compiled = compile(forVega(spec) as unknown as TopLevelSpec, { logger }).spec;
  const view = new vega.View(vega.parse(compiled), { renderer: "none", logger });
  try {
    const svg = await view.toSVG();
    if (failure)
      throw new Error(
        `The chart could not be drawn: ${(failure as Error).message ?? show(failure)}. Check its spec.`,
      );
    return markSvg(legalInXml(svg));
  } finally {
    view.finalize();
  }
}

export interface PngOptions {
  /** Pixels of the image for each pixel of the chart, up to 16. Default 2. */
  scale?: number;
}

/**
 * Any Vega-Lite spec as the bytes of a PNG file. The font comes with tidelab, so it looks the same everywhere.
 * @example
 * const bytes = await chartToPng(portionChart({ compact: compactStars }), { scale: 1 });
 */
export async function chartToPng(spec: ChartSpec, options?: PngOptions): Promise<Uint8Array> {
  const { scale } = checkOptions("chartToPng", { scale: RULES.scale }, options);
  return pngOf(await chartToSvg(spec), scale);
}

/** The width and the height, in pixels. */
export const sizeOf = (svg: string): number[] =>
  (/width="([\d.]+)" height="([\d.]+)"/.exec(svg) ?? []).slice(1).map(Number);

async function pngOf(svg: string, scale: number): Promise<Uint8Array> {
  const [width, height] = sizeOf(svg);
  if (width * height * scale * scale > MAX_PNG_PIXELS) {
    throw new RangeError(
      `A chart of ${width} × ${height} at scale ${scale} is more than ${MAX_PNG_PIXELS} pixels. Lower the scale, or save it as SVG.`,
    );
  }
  return markPng(await platform.svgToPng(svg, scale));
}

export interface SaveChartOptions extends PngOptions {
  /** True replaces any file at the path, and false none. Default: only a chart that tidelab wrote is replaced. */
  overwrite?: boolean;
}

/** Each hears of a chart that `saveChart` has written. */
export const chartSaved = new Set<(spec: ChartSpec, svg: string, path: string) => void>();

/**
 * Writes any SVG as SVG, PNG or PDF, by the ending of `path`, under the rules of `saveChart`. `makeSvg` is called only
 * once the path and the options have passed.
 */
export async function saveSvgAs(
  caller: string,
  makeSvg: () => Promise<string>,
  path: string,
  options?: SaveChartOptions,
): Promise<void> {
  const ending = paths.extname(checkValue(`${caller}: the path`, text("a path"), path)).toLowerCase();
  if (![".svg", ".png", ".pdf"].includes(ending))
    throw new RangeError(
      `${caller}: the path must end in .svg, .png or .pdf, but got ${show(path)}.${ending === ".fits" ? " writeMap saves a map as FITS." : ""}`,
    );
  // An SVG file has no pixels, so any scale will do, as in a loop over formats.
  const { overwrite, scale } = checkOptions(
    caller,
    RULES,
    ending === ".svg" ? { ...options, scale: undefined } : options,
  );
  const rule = { overwrite, replaceable: CHART };
  checkSavable(path, rule);
  const svg = await makeSvg();
  if (ending === ".svg") return saveFile(path, markSvg(svg), rule);
  return saveFile(
    path,
    ending === ".png" ? await pngOf(svg, scale) : markPdf(await platform.svgToPdf(svg)),
    rule,
  );
}

/**
 * Writes a chart as SVG, PNG or PDF, by the ending of `path`, and makes its folder if need be. In a notebook, it also shows the chart.
 * @remarks
 * A PDF is one page of the chart's size, at 96 pixels an inch, with vector lines and searchable text. An image inside
 * your own spec must be a PNG or JPEG `data:` URI.
 *
 * tidelab knows its own charts by a mark in the file, and does not replace a PDF that you have annotated. Charts from
 * the first release have no mark, so a file that looks like one is kept as `NAME.old.svg` or `NAME.old.png`, with a
 * warning.
 * @example
 * await saveChart(portionChart({ compact: compactStars }), "portion.pdf");
 */
export async function saveChart(spec: ChartSpec, path: string, options?: SaveChartOptions): Promise<void> {
  checkValue("saveChart: the second argument", text("a path"), path);
  let svg = "";
  await saveSvgAs("saveChart", async () => (svg = await chartToSvg(spec)), path, options);
  for (const listener of chartSaved) listener(spec, svg, path);
}

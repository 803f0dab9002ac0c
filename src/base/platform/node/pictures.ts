// SVG to PNG and PDF. The font comes with tidelab, so that a picture looks the same everywhere. The libraries load
// on demand, since most programs need neither.

import { createRequire } from "node:module";
import { buffer } from "node:stream/consumers";

const FONT = "DejaVu Sans";
/** A CSS pixel is 1/96 inch, and a point 1/72. */
const POINTS_PER_PIXEL = 0.75;

const fontFile = (isBold: boolean): string =>
  createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/DejaVuSans${isBold ? "-Bold" : ""}.ttf`);

/**
 * resvg gives each mark that has an `opacity` a layer of its own, and ends the whole process if that layer lies far
 * outside the picture, as a clipped mark may. The opacities of the fill and the stroke need no layer.
 */
const withoutLayers = (svg: string): string =>
  svg.replace(/<(?:path|line|rect|text)\b[^>]* opacity="([^"]*)"[^>]*>/g, (tag, opacity: string) => {
    const paints = ["fill", "stroke"].map((paint) => {
      const own = new RegExp(` ${paint}-opacity="([^"]*)"`).exec(tag)?.[1] ?? 1;
      return ` ${paint}-opacity="${Number(own) * Number(opacity)}"`;
    });
    return tag.replace(/ (fill|stroke)-opacity="[^"]*"/g, "").replace(/ opacity="[^"]*"/, paints.join(""));
  });

export async function svgToPng(svg: string, scale: number): Promise<Uint8Array> {
  const { renderAsync } = await import("@resvg/resvg-js");
  const fontFiles = [false, true].map(fontFile);
  const font = { fontFiles, loadSystemFonts: false, defaultFontFamily: FONT, sansSerifFamily: FONT };
  return (await renderAsync(withoutLayers(svg), { font, fitTo: { mode: "zoom", value: scale } })).asPng();
}

/** In pixels, from the opening tag's width and height, or else its viewBox. */
function sizeOf(svg: string): number[] {
  const tag = /<svg\b[^>]*>/.exec(svg)?.[0] ?? "";
  const box = /\sviewBox=["']([^"']*)/
    .exec(tag)?.[1]
    .trim()
    .split(/[\s,]+/);
  const size = ["width", "height"].map((name, i) =>
    Number(new RegExp(`\\s${name}=["']([\\d.]+)(?:px)?["']`).exec(tag)?.[1] ?? box?.[2 + i]),
  );
  if (size.every((side) => side > 0)) return size;
  throw new RangeError("The picture has no size. Give its <svg> a width and a height in pixels.");
}

export async function svgToPdf(svg: string): Promise<Uint8Array> {
  const [{ default: PdfDocument }, { default: drawSvg }] = await Promise.all([
    import("pdfkit"),
    import("svg-to-pdfkit"),
  ]);
  const [width, height] = sizeOf(svg);
  const pdf = new PdfDocument({
    size: [POINTS_PER_PIXEL * width, POINTS_PER_PIXEL * height],
    margin: 0,
    // The first version with opacity.
    pdfVersion: "1.4",
    font: fontFile(false),
    info: { Creator: "tidelab" },
  });
  const problems: string[] = [];
  drawSvg(pdf, svg, 0, 0, {
    width: POINTS_PER_PIXEL * width,
    height: POINTS_PER_PIXEL * height,
    fontCallback: (_, isBold) => fontFile(isBold),
    // Any other link would be read as a path, and put a file of this computer into the PDF.
    imageCallback: (link) => (link.startsWith("data:") ? link.replace(/\s+/g, "") : ""),
    warningCallback: (problem) => problems.push(problem),
  });
  pdf.end();
  const bytes = await buffer(pdf);
  if (problems.length === 0) return bytes;
  throw new Error(
    `The picture could not be drawn as PDF (${problems[0].slice(0, 200)}). Save it as SVG. A PDF takes images only as PNG or JPEG data: URIs.`,
  );
}

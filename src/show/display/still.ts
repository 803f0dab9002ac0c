// Charts and pictures as one image, for wherever widgets cannot run.

import { platform } from "#platform";
import { toBase64 } from "../../base/bytes.js";
import { asText } from "../../base/markup.js";
import { chartToSvg, sizeOf } from "../charts/render.js";
import type { ChartSpec } from "../charts/spec.js";

const SCALE = 2;
/** Parts go side by side while they fit in so many pixels. */
const SHEET_WIDTH = 1000;
const ROW_GAP = 8;
const WORDS = { width: 308, letters: 44, lineHeight: 18 };

/** A chart, or the function that gives an SVG image. */
export type Still = ChartSpec | (() => string);

export interface Picture {
  readonly base64: string;
  /** At which to show it, in pixels. */
  readonly width: number;
  readonly height: number;
}

/** Lines of text, as wide as an explorer's chart. */
export function wordsStill(text: string): Still {
  const { width, letters, lineHeight } = WORDS;
  const lines = text
    .split("\n")
    .flatMap((line) => line.match(new RegExp(`\\S.{0,${letters - 1}}(?= |$)|\\S{${letters}}`, "g")) ?? [""]);
  const rows = lines.map((line, i) => `<text x="12" y="${lineHeight * (i + 1)}">${asText(line)}</text>`);
  return () =>
    `<svg width="${width}" height="${lineHeight * (lines.length + 0.5)}" font-size="12">${rows.join("")}</svg>`;
}

export async function stillOf(stills: readonly Still[]): Promise<Picture> {
  let [x, y, width, height] = [0, 0, 0, 0];
  let parts = "";
  for (const still of stills) {
    const svg = typeof still === "function" ? still() : await chartToSvg(still);
    const [across, down] = sizeOf(svg);
    if (x > 0 && x + across > SHEET_WIDTH) [x, y] = [0, height + ROW_GAP];
    // An inner <svg> is clipped by default, and resvg can end the process over a clip within a clip.
    parts += `<g transform="translate(${x} ${y})">${svg.replace("<svg ", '<svg overflow="visible" ')}</g>`;
    x += across;
    [width, height] = [Math.max(width, Math.ceil(x)), Math.max(height, Math.ceil(y + down))];
    // A slider that moves meanwhile need not wait for the whole image.
    await platform.threads.letEventsRun();
  }
  const size = `width="${width}" height="${height}"`;
  const sheet = `<svg xmlns="http://www.w3.org/2000/svg" ${size}><rect ${size} fill="white"/>${parts}</svg>`;
  return { base64: toBase64(await platform.svgToPng(sheet, SCALE)), width, height };
}

export const imageTag = ({ base64, width }: Picture): string =>
  `<img alt="Chart" width="${width}" src="data:image/png;base64,${base64}">`;

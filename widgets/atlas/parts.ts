// Small pieces that the atlas's pages share.

import { dot } from "../../src/base/numerics/vectors.js";
import { brief } from "../../src/base/options.js";
import { RADIANS_PER_DEGREE } from "../../src/base/units.js";
import { brightnessBand } from "../../src/infer/atlas/table.js";
import { NO_TAILS, type Tails } from "../../src/infer/atlas/tails.js";
import { STAR_COUNT_LIMIT, SURVEY_LIMITS } from "../../src/infer/streams/brightness.js";
import { axesOf, type SkyPosition } from "../../src/infer/streams/frame.js";
import { compassOf } from "../../src/physics/sky/frame.js";
import { element } from "../front-end/dom.js";

/** Degrees. Rubin's main survey ends at about this declination. */
export const RUBIN_NORTH = 12;

/** The axes of Galactic coordinates. */
export const GALAXY = axesOf({ pole: { ra: 192.859, dec: 27.128 }, origin: { ra: 266.405, dec: -28.936 } });

/** In mag/arcsec². */
export const DEPTHS: readonly (readonly [depth: number, name: string])[] = [
  [SURVEY_LIMITS.LSST, "Rubin, by diffuse light"],
  [34, "Counts of stars"],
  [STAR_COUNT_LIMIT, "Members picked one by one"],
];

type Child = Node | string;

export const part = <Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] =>
  element(tag, { className } as Partial<HTMLElementTagNameMap[Tag]>, ...children);

export function shape(
  tag: string,
  attributes: Record<string, string | number>,
  ...children: Child[]
): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

export type Point = readonly [x: number, y: number];
export const pathThrough = (points: readonly Point[]): string =>
  points.map(([x, y], k) => `${k ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");

export const section = (title: string, note: string, ...children: Child[]): HTMLElement =>
  part("section", "", part("h2", "", title), part("p", "note", note), ...children);

export const facts = (rows: Child[][]): HTMLElement =>
  part("dl", "", ...rows.flatMap(([term, ...value]) => [part("dt", "", term), part("dd", "", ...value)]));

export const contents = <Contents>(): Contents =>
  JSON.parse(
    document.getElementById("contents")?.textContent ?? "",
    (_, value: unknown) => value ?? NaN,
  ) as Contents;

export const signed = (value: number, decimals: number): string =>
  `${value < 0 ? "−" : "+"}${Math.abs(value).toFixed(decimals)}`;

/** It names a low Galactic latitude, where the disc's stars and dust hide faint tails. */
export function placeText({ ra, dec }: SkyPosition): string {
  const latitude = Math.asin(dot(GALAXY[2], compassOf(ra, dec).away)) / RADIANS_PER_DEGREE;
  return `${ra.toFixed(2)}°, ${signed(dec, 2)}°${Math.abs(latitude) < 10 ? ` (crowded: b = ${signed(latitude, 0)}°)` : ""}`;
}

/** A count says how coarse the chance is, which "0%" would hide. */
export const drawsWithin = ({ brightness }: Pick<Tails, "brightness">, limit: number): string =>
  `${brightness.filter((each) => each < limit).length} of ${brightness.length}`;

export const magnitudeText = (value: number): string =>
  value < NO_TAILS ? value.toFixed(1) : `> ${NO_TAILS}`;

/** The median, and the band if any of it is bright enough to tell. */
export function brightnessTexts(tails: Pick<Tails, "brightness">): [string, string] {
  const { median, low, high } = brightnessBand(tails);
  return [magnitudeText(median), low < NO_TAILS ? `${magnitudeText(low)} to ${magnitudeText(high)}` : ""];
}

export const degreesText = ([from, to]: Tails["stretch"]): string => `${brief(from, 2)}° to ${brief(to, 2)}°`;

/** Each draw as a dot on a scale of brightness, with the survey's limit as a line. Bright is to the right. */
export function drawsBeside({ brightness }: Pick<Tails, "brightness">, limit: number): SVGElement {
  const [width, brightest] = [150, 26],
    at = (value: number): number =>
      4 + ((width - 8) * (NO_TAILS - Math.max(brightest, value))) / (NO_TAILS - brightest);
  return shape(
    "svg",
    { class: "draws", viewBox: `0 0 ${width} 20`, "aria-hidden": "true" },
    shape("rect", { class: "reach", x: at(limit), y: 2, width: width - at(limit), height: 16 }),
    shape("path", { class: "limit", d: `M${at(limit)} 0v20` }),
    ...brightness.map((value, k) =>
      shape("circle", { class: value < limit ? "seen" : "", cx: at(value), cy: 6 + 4 * (k % 3), r: 2.2 }),
    ),
  );
}

// From surface density to colour. Dense is bright, and a component keeps the hue that it has in the charts.

import { ROW_VALUES } from "./log-table.js";

export type Rgb = readonly number[];

/** That the colour scale spans. */
export const DECADES = 6;
export const NIGHT: Rgb = [6, 8, 18];

const RECEDING: Rgb = [255, 84, 70];
const APPROACHING: Rgb = [70, 150, 255];
const AT_REST: Rgb = [236, 236, 228];

const mix = (from: Rgb, to: Rgb, share: number): Rgb => from.map((part, k) => part + share * (to[k] - part));

export const rgbOf = (hex: string): Rgb => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));

export const cssOf = (colour: Rgb): string => `rgb(${colour.map(Math.round).join()})`;

/** The light of `level` 0 to 1: from none, through the hue itself, to white. */
export function glow(hue: Rgb, level: number): Rgb {
  const peak = Math.max(...hue);
  // Each channel saturates as film does, the hue's own first.
  return hue.map((part) => {
    const exposure = 7 * level ** 2.15 * (part / peak) ** 1.4;
    return 255 * (1 - Math.exp(-exposure - 3 * level ** 5));
  });
}

/** `share` runs from −1, for the fastest approach, to 1. */
export const velocityColour = (share: number): Rgb =>
  mix(AT_REST, share < 0 ? APPROACHING : RECEDING, Math.abs(share) ** 0.7);

/** As the four bytes of a pixel, on a little-endian machine. */
export const pixelOf = ([red, green, blue]: Rgb): number => red | (green << 8) | (blue << 16) | (255 << 24);

/** Light adds as on a screen that two projectors shine on. */
export const overNight = (light: Rgb): Rgb => light.map((part, k) => part + NIGHT[k] * (1 - part / 255));

/** For each row of a logarithmic table, its level from 0 to 255 on a scale whose top is 1. */
export const LEVELS: Uint8ClampedArray = Uint8ClampedArray.from(
  ROW_VALUES,
  (value) => 255 * (1 + Math.log10(value) / DECADES),
);

// Shares in words.

import type { Band } from "../../base/numerics/quantiles.js";
import { brief } from "../../base/options.js";

/** A smaller share of the stars rests on a particle or two. */
export const LEAST_SHARE: number = 1e-4;

export function percent(share: number): string {
  if (share < LEAST_SHARE) return "under 0.01%";
  return share >= 0.9995 && share < 1 ? "over 99.9%" : `${brief(100 * share, share > 0.95 ? 3 : 2)}%`;
}

/** Empty if even its high end is too small to tell. */
export const percentRange = ({ low, high }: Band): string =>
  high >= LEAST_SHARE ? `${low < LEAST_SHARE ? "up" : percent(low)} to ${percent(high)}` : "";

export function percentWithBand(band: Band): string {
  const range = percentRange(band);
  return range ? `${percent(band.median)} (${range})` : percent(band.median);
}

// Quantiles of samples, with and without weights.

import { sum } from "./grids.js";
import { intervalOf } from "./spline.js";

/** A median, and the range from `low` to `high` that holds 68%. */
export interface Band {
  readonly median: number;
  readonly low: number;
  readonly high: number;
}

/** The ends are where ±1σ of a Gaussian lie. */
const band = (quantile: (share: number) => number): Band => ({
  median: quantile(0.5),
  low: quantile(0.158655),
  high: quantile(0.841345),
});

export function bandColumns(bands: readonly Band[]): Record<keyof Band, Float64Array> {
  const column = (key: keyof Band): Float64Array => Float64Array.from(bands, (each) => each[key]);
  return { median: column("median"), low: column("low"), high: column("high") };
}

/**
 * Linear between the sorted values, as numpy's default is. All NaN without values. If they repeat only a few independent
 * `draws`, the band is widened as in `predictiveBand`.
 */
export function sampleBand(values: ArrayLike<number> = [], draws: number = Infinity): Band {
  const sorted = Float64Array.from(values).sort();
  return band((share) => {
    const place = Math.min(1, Math.max(0, share + (share - 0.5) / draws)) * (sorted.length - 1),
      below = Math.floor(place);
    return sorted[below] + (place - below) * (sorted[Math.ceil(place)] - sorted[below]);
  });
}

/**
 * The median, and the band in which a further draw falls 68% of the time. From n independent draws, that band lies
 * further out than their own 16% and 84%: the k-th of n values has k / (n + 1) below it.
 */
export function predictiveBand(values: readonly number[], weights: readonly number[], draws: number): Band {
  const order = [...values.keys()]
    .filter((i) => weights[i] > 0 && !Number.isNaN(values[i]))
    .sort((a, b) => values[a] - values[b] || 0);
  if (order.length < 2) return { median: values[order[0]] ?? NaN, low: NaN, high: NaN };
  const whole = sum(order.map((i) => weights[i]));
  let below = 0;
  const places = order.map((i) => ((below += weights[i]) - weights[i] / 2) / whole);
  return band((share) => {
    const place = 0.5 + ((share - 0.5) * (draws + 1)) / draws,
      k = intervalOf(places, place);
    const part = Math.min(1, Math.max(0, (place - places[k]) / (places[k + 1] - places[k]) || 0));
    const [from, to] = [values[order[k]], values[order[k + 1]]];
    return part === 0 || from === to ? from : part === 1 ? to : (1 - part) * from + part * to;
  });
}

/** For each share, the value of the member at which the weight reaches that share of the members' whole. */
export function weightedQuantiles(
  members: readonly number[],
  values: Float64Array,
  weights: Float64Array,
  shares: readonly number[],
): number[] {
  const sorted = members.toSorted((a, b) => values[a] - values[b]),
    whole = sum(members.map((i) => weights[i]));
  return shares.map((share) => {
    let left = share * whole;
    return values[sorted.find((i) => (left -= weights[i]) <= 0) ?? sorted[sorted.length - 1]];
  });
}

// The parameters of a density, each with its bounds and its prior.

export type Values = Record<string, number>;

export interface Unknown {
  readonly name: string;
  readonly label: string;
  /** Where it is held, or else where one of the searches starts. */
  readonly value: number;
  readonly min: number;
  readonly max: number;
  /** The prior is flat in the value, in its logarithm or in its inverse. */
  readonly scale: "linear" | "log" | "inverse";
  readonly isFree: boolean;
  /** A factor on a log scale, whose best value the density can tell from the other values. */
  readonly isRelative?: boolean;
  /** Its likely values are tiny beside its range, so every search starts from `value`. */
  readonly isNearMin?: boolean;
}

export const clamp = (value: number, min: number, max: number): number => Math.min(max, Math.max(min, value));

/** From 0 at `min` to 1 at `max`, so that the prior is flat. */
export function fractionAt({ min, max, scale }: Unknown, value: number): number {
  if (scale === "inverse") return (1 - min / value) / (1 - min / max);
  return scale === "log" ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
}

export function valueAt({ min, max, scale }: Unknown, fraction: number): number {
  if (fraction >= 1) return max;
  if (scale === "inverse") return Math.min(max, min / (1 - fraction * (1 - min / max)));
  return Math.min(max, scale === "log" ? min * (max / min) ** fraction : min + fraction * (max - min));
}

export function boundReached(unknown: Unknown, value: number): "lower" | "upper" | undefined {
  const margin = unknown.isNearMin ? 1e-8 : 1e-3,
    fraction = fractionAt(unknown, value);
  return fraction < margin ? "lower" : fraction > 1 - margin ? "upper" : undefined;
}

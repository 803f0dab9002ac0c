// The parameters of a fit, each with its prior.

import { extent } from "../../../base/numerics/grids.js";
import type { Data } from "./data-sets.js";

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
}

export const clamp = (value: number, min: number, max: number): number => Math.min(max, Math.max(min, value));

/** From 0 at `min` to 1 at `max`, so that the prior is flat. */
export function fractionOf({ min, max, scale }: Unknown, value: number): number {
  if (scale === "inverse") return (1 - min / value) / (1 - min / max);
  return scale === "log" ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
}

export function valueAt({ min, max, scale }: Unknown, fraction: number): number {
  if (fraction >= 1) return max;
  if (scale === "inverse") return Math.min(max, min / (1 - fraction * (1 - min / max)));
  return Math.min(max, scale === "log" ? min * (max / min) ** fraction : min + fraction * (max - min));
}

export function modelUnknowns(mass: number, scaleRadius: number): Unknown[] {
  return [
    { name: "mass", label: "M (M☉)", value: mass, min: 1e6, max: 1e11, scale: "log", isFree: false },
    {
      name: "scaleRadius",
      label: "a (kpc)",
      value: scaleRadius,
      min: 0.05,
      max: 10,
      scale: "log",
      isFree: false,
    },
  ];
}

/** Observed density = normalisation × the component's share per kpc² + background. The data set their bounds. */
export function densityUnknowns(caller: string, { density: { radius, value } }: Data): Unknown[] {
  if (value.length === 0) return [];
  const [faintest, brightest] = extent(value.filter((each) => each > 0));
  if (!(brightest > 0))
    throw new RangeError(
      `${caller}: no surface density is above 0. If they are logarithms, undo that first.`,
    );
  const roughTotal =
    10 ** Math.round(Math.log10(extent(value.map((each, i) => Math.PI * radius[i] ** 2 * each))[1]));
  const [min, max] = [1e-3, 1e6].map((factor) => Number((factor * roughTotal).toPrecision(1)));
  return [
    {
      name: "normalisation",
      label: "Normalisation",
      value: roughTotal,
      min,
      max,
      scale: "log",
      isFree: true,
    },
    {
      name: "background",
      label: "Background (/kpc²)",
      value: faintest / 2,
      min: 0,
      max: brightest,
      scale: "linear",
      isFree: true,
    },
  ];
}

// A square image of a snapshot.

import { column } from "../base/numerics/grids.js";
import { AT_REST } from "../base/particles.js";
import { emptyBinning, keyOf, type Measurement } from "./binning.js";
import type { Projection } from "./projection.js";
import { mean } from "./statistics.js";

export const MAX_PIXELS: number = 2048;

/** A square grid. Pixel (column, row) is at index row × pixels + column, counted from the lower left. */
export interface SurfaceDensityMap {
  /** On each side. */
  readonly pixels: number;
  /** Of the whole map, in kpc. */
  readonly width: number;
  /** The middle of each column, and of each row, in kpc from the middle of the map. */
  readonly offsets: Float64Array;
  /** The names of the horizontal and the vertical axis. */
  readonly labels: readonly [string, string];
  /** Only in a view from the Sun: where the middle of the map is, in ICRS degrees, and its distance in kpc. */
  readonly sky?: { readonly ra: number; readonly dec: number; readonly distance: number };
  /** M☉/kpc²; 0 in an empty pixel. */
  readonly surfaceDensity: Float64Array;
  readonly surfaceDensityError: Float64Array;
  /** Along the line of sight, relative to what the map is centred on, in km/s; NaN in an empty pixel. */
  readonly meanVelocity: Float64Array;
}

export function surfaceDensityMap(
  projection: Projection,
  width: number,
  pixels: number,
  about: "satellite" | "host",
): Measurement<SurfaceDensityMap> {
  const side = width / pixels;
  return {
    key: keyOf("map", projection.key, width, pixels, about),
    classify(frame) {
      const { binCount, bins } = emptyBinning(frame, pixels * pixels, 0);
      const { horizontal, vertical, velocity } = projection.project(
        frame.phaseSpace,
        about === "host" ? AT_REST : frame.centre,
      );
      for (let i = 0; i < bins.length; i++) {
        const across = Math.floor(horizontal[i] / side + pixels / 2),
          up = Math.floor(vertical[i] / side + pixels / 2);
        if (across >= 0 && across < pixels && up >= 0 && up < pixels) bins[i] = up * pixels + across;
      }
      return { binCount, bins, values: [velocity] };
    },
    finish: (sums) => ({
      pixels,
      width,
      offsets: column(pixels, (i) => (i + 0.5) * side - width / 2),
      labels: projection.labels,
      surfaceDensity: column(pixels * pixels, (bin) => sums.mass[bin] / (side * side)),
      surfaceDensityError: column(pixels * pixels, (bin) => Math.sqrt(sums.squared[bin]) / (side * side)),
      meanVelocity: column(pixels * pixels, (bin) => mean(sums, 0, bin)),
    }),
  };
}

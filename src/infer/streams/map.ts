// A component's surface brightness on the sky, as plain data.

import { sum } from "../../base/numerics/grids.js";
import { checkOptions, flag, isNumberList, valueWhere, wholeNumber } from "../../base/options.js";
import { RADIANS_PER_DEGREE } from "../../base/units.js";
import type { Component } from "../../simulate/satellite/component.js";
import { fluxOf, intensityOf, magnitudesOf, MASS_TO_LIGHT } from "./brightness.js";
import { debrisOf, STREAM_RULES, type StreamOptions } from "./debris.js";
import { defaultField, gridOf, type Range } from "./field.js";
import type { StreamFrame } from "./frame.js";
import { type Smoothed, smoothOnSphere } from "./smoothing.js";

export interface StreamMapOptions extends StreamOptions {
  /** The field's ends along the stream, in degrees. Default: the field holds what is brighter than 36 mag/arcsec², and the remnant. */
  phi1?: readonly [number, number];
  /** The field's ends across the stream, in degrees. The default is chosen likewise. */
  phi2?: readonly [number, number];
  /** Along φ1, up to 400. The rows are as many as make the pixels most nearly square, also up to 400. Default: about 25,000 pixels in all. */
  pixels?: number;
  /** Whether the particles that are bound to the remnant shine too. Default true. */
  includeBound?: boolean;
  /** In the V band, in M☉/L☉. Default 2. */
  massToLight?: number;
}

/** A pixel is at `row × columns + column`, counted from the least φ1 and φ2. */
export interface StreamMap {
  readonly frame: StreamFrame;
  /** The outer edges, in degrees. */
  readonly phi1: readonly [number, number];
  /** Degrees. */
  readonly phi2: readonly [number, number];
  readonly columns: number;
  readonly rows: number;
  /** In V, in mag/arcsec². It is Infinity where no particle's light reaches. */
  readonly surfaceBrightness: Float64Array;
  /** (intensity / its shot noise)². Below about five, the pixel tells nothing. */
  readonly effectiveParticles: Float64Array;
  /** Missing if nothing is bound. `heading` is of its motion without the Sun's reflex, in degrees from +φ1 towards +φ2, and is missing without a host. */
  readonly remnant?: {
    readonly phi1: number;
    readonly phi2: number;
    /** Degrees. */
    readonly heading?: number;
  };
}

const MAX_PIXELS = 400;
const USUAL_PIXELS = 25_000;
const isRange = (ends: unknown): ends is Range =>
  isNumberList(ends) && ends.length === 2 && ends[1] > ends[0];
const RULES = {
  ...STREAM_RULES,
  phi1: valueWhere<Range>(
    (ends) => isRange(ends) && ends[1] - ends[0] <= 360,
    "two rising angles in degrees, at most 360 apart",
  ).optional(),
  phi2: valueWhere<Range>(
    (ends) => isRange(ends) && ends[0] >= -90 && ends[1] <= 90,
    "two rising angles in degrees, from -90 to 90",
  ).optional(),
  pixels: wholeNumber(8, MAX_PIXELS).optional(),
  includeBound: flag().default(true),
  massToLight: MASS_TO_LIGHT,
};

export const pixelsOf = ({
  intensity,
  variance,
}: Smoothed): Pick<StreamMap, "surfaceBrightness" | "effectiveParticles"> => ({
  surfaceBrightness: intensity.map(magnitudesOf),
  effectiveParticles: intensity.map((each, at) => (variance[at] > 0 ? each ** 2 / variance[at] : 0)),
});

/**
 * The V-band surface brightness of a component as seen from the Sun, on a grid of φ1 and φ2. Each particle shines from
 * its own distance, and its light is spread over an ellipse that holds about 60 effective particles. Dust is left out.
 * Maps with the same `phi1`, `phi2` and `pixels` have the same grid.
 * @remarks
 * Each pixel has its true solid angle.
 * @example
 * const map = streamMap(stars, { time: "last", phi1: [-20, 20], phi2: [-10, 10], pixels: 40 });
 */
export function streamMap(component: Component, options?: StreamMapOptions): StreamMap {
  const { phi1, phi2, pixels, includeBound, massToLight, ...settings } = checkOptions(
    "streamMap",
    RULES,
    options,
  );
  const debris = debrisOf("streamMap", component, settings),
    { mass, bound, distance, remnant } = debris;
  const flux = mass.map((each, i) =>
      includeBound || !bound[i] ? fluxOf(each, distance[i], massToLight) : 0,
    ),
    points = { phi1: debris.phi1, phi2: debris.phi2, flux };
  const [along, across] = defaultField(points, remnant, { phi1, phi2 }),
    aspect = (along[1] - along[0]) / (across[1] - across[0]);
  const grid = gridOf(
    along,
    across,
    pixels ?? Math.min(MAX_PIXELS, Math.ceil(Math.sqrt(USUAL_PIXELS * aspect))),
  );
  if (grid.rows > MAX_PIXELS) {
    throw new RangeError(
      `streamMap: this field needs ${grid.rows} rows, but the limit is ${MAX_PIXELS}. Lower pixels, or narrow phi2.`,
    );
  }
  const heading = Math.atan2(remnant.motion[1], remnant.motion[0]) / RADIANS_PER_DEGREE,
    turns = Math.round(((grid.phi1[0] + grid.phi1[1]) / 2 - remnant.phi1) / 360);
  const place = { phi1: remnant.phi1 + 360 * turns, phi2: remnant.phi2 };
  return {
    frame: debris.frame,
    ...grid,
    ...pixelsOf(smoothOnSphere(points, grid)),
    ...(debris.survives && { remnant: component.run.feelsTides ? { ...place, heading } : place }),
  };
}

/**
 * The weighted mean of the light, not of the magnitudes, of independent runs' maps on one grid. The frame and the
 * remnant are the first map's.
 */
export function meanStreamMap(
  maps: readonly StreamMap[],
  weights: readonly number[] = maps.map(() => 1),
): StreamMap {
  const grids = new Set(maps.map(({ phi1, phi2, columns }) => [...phi1, ...phi2, columns].join()));
  if (grids.size !== 1)
    throw new RangeError("Maps can be averaged only if they have the same phi1, phi2 and pixels.");
  const [intensity, variance] = [0, 1].map(() => new Float64Array(maps[0].surfaceBrightness.length));
  for (const [k, { surfaceBrightness, effectiveParticles }] of maps.entries()) {
    const share = weights[k] / sum(weights);
    for (const [at, count] of effectiveParticles.entries()) {
      const light = share * intensityOf(surfaceBrightness[at]);
      intensity[at] += light;
      if (count > 0) variance[at] += light ** 2 / count;
    }
  }
  return { ...maps[0], ...pixelsOf({ intensity, variance }) };
}

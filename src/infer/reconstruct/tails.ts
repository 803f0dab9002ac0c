// The tails that the full runs, or finer trials, predict. Each is seen in the frame of its own remnant, so that all line up.

import type { ColumnTable } from "arquero";
import { linearGrid } from "../../base/numerics/grids.js";
import { type Band, predictiveBand } from "../../base/numerics/quantiles.js";
import { roundTo } from "../../base/options.js";
import { RADIANS_PER_DEGREE } from "../../base/units.js";
import type { Dwarf } from "../../physics/dwarfs/dwarf.js";
import type { Component } from "../../simulate/satellite/component.js";
import { effectiveCount } from "../search/importance.js";
import { gridOf } from "../streams/field.js";
import { meanStreamMap, streamMap, type StreamMap } from "../streams/map.js";
import { roundStep } from "../streams/ranges.js";
import type { SkyGrid } from "../streams/smoothing.js";
import { bandTable } from "./bands.js";

/** The field reaches so many half-light radii along the stream, and a third as far across it. */
const REACH = 25;
const WIDEST = 60;
const PIXELS = 180;
const STRIPS = 30;

/** Its half-light radius, in degrees. */
export const angularSize = ({ halfLightRadius, sky }: Dwarf): number =>
  halfLightRadius / sky.distance / RADIANS_PER_DEGREE;

/** It reaches at most `widest` degrees from the dwarf. */
export function tailsField(dwarf: Dwarf, widest: number = WIDEST): SkyGrid {
  const along = Math.min(widest, roundStep(REACH * angularSize(dwarf))),
    across = roundTo(along / 3, 2);
  return gridOf([-along, along], [-across, across], PIXELS);
}

export function tailsMap(stars: Component, { dwarf }: { dwarf: Dwarf }): StreamMap {
  const { phi1, phi2, columns: pixels } = tailsField(dwarf),
    { sun, massToLight } = dwarf;
  return streamMap(stars, { time: "last", sun, massToLight, phi1, phi2, pixels });
}

/** In strips across the stream: φ1, and the surface brightness of the brightest row of pixels. */
function ridgeBrightness({ phi1, columns, rows, surfaceBrightness }: StreamMap): {
  phi1: number[];
  brightness: number[];
} {
  const edges = linearGrid(...phi1, STRIPS + 1),
    width = columns / STRIPS;
  const strips = Array.from({ length: STRIPS }, (_, strip) => {
    const light = Array.from({ length: rows }, (_, row) =>
      surfaceBrightness
        .subarray(row * columns + strip * width, row * columns + (strip + 1) * width)
        .reduce((total, value) => total + 10 ** (-0.4 * value) / width, 0),
    );
    return -2.5 * Math.log10(Math.max(...light));
  });
  return { phi1: strips.map((_, k) => (edges[k] + edges[k + 1]) / 2), brightness: strips };
}

/** The mean of the runs' maps, and the band of the brightness along its ridge. */
export function pooledTails(
  maps: readonly (StreamMap | undefined)[],
  weights: readonly number[],
): { tails: StreamMap; ridge: ColumnTable } {
  const byWeight = [...maps.keys()].filter((k) => maps[k]).sort((a, b) => weights[b] - weights[a]);
  const tails = meanStreamMap(
    byWeight.map((k) => maps[k] as StreamMap),
    byWeight.map((k) => weights[k]),
  );
  const ridges = maps.map((map) => map && ridgeBrightness(map).brightness);
  const bandAt = (strip: number): Band =>
    predictiveBand(
      ridges.map((ridge) => ridge?.[strip] ?? NaN),
      weights,
      effectiveCount(weights),
    );
  return {
    tails,
    ridge: bandTable(["phi1", "deg", ridgeBrightness(tails).phi1], {
      surfaceBrightness: ["mag/arcsec2", bandAt],
    }),
  };
}

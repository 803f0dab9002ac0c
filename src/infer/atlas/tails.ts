// What an observer needs of the tails: how bright they are, which way they run, and where to point.

import { linearGrid, sum } from "../../base/numerics/grids.js";
import { type Band, sampleBand } from "../../base/numerics/quantiles.js";
import { dot } from "../../base/numerics/vectors.js";
import { pick } from "../../base/records.js";
import { RADIANS_PER_DEGREE } from "../../base/units.js";
import type { Dwarf } from "../../physics/dwarfs/dwarf.js";
import { combine, compassOf, solarFrame } from "../../physics/sky/frame.js";
import { FURTHEST } from "../reconstruct/data.js";
import type { Debris } from "../reconstruct/debris.js";
import { angularSize } from "../reconstruct/tails.js";
import { intensityOf, magnitudesOf } from "../streams/brightness.js";
import { axesOf, frameAlong, type SkyPosition, skyPositionOf } from "../streams/frame.js";
import type { StreamMap } from "../streams/map.js";
import { type PackedRows, packRows } from "./packing.js";

/** mag/arcsec². Fainter tails rest on a few particles, and count as none. */
export const NO_TAILS: number = 38;
/** In half-light radii. The stretch ends twice as far out. */
const FROM = 5;
const [DIRECTIONS, STEPS] = [90, 20];
/** With fewer draws that have tails, their direction is not known. */
const FEWEST_DRAWS = 2;

export type StoredMap = Pick<StreamMap, "frame" | "phi1" | "phi2"> & {
  readonly brightness: number;
  readonly pixels: PackedRows;
};

export interface Tails {
  /** Degrees from the centre. */
  readonly stretch: readonly [from: number, to: number];
  /** Of the lost stars along the ridge in that stretch, in V mag/arcsec², for each draw from the brightest on. */
  readonly brightness: readonly number[];
  /** Of the tail that lies ahead of the dwarf, in degrees east of north. */
  readonly positionAngle?: Band;
  /** The middle of the stretch, in each tail. */
  readonly pointings?: Readonly<Record<"leading" | "trailing", SkyPosition>>;
  /** Of all the stars: a draw near the median brightness, and one near the bright end of the band. */
  readonly maps: readonly StoredMap[];
}

/** The brightest line through the centre: its mean brightness in the stretch, and its position angle from 0 to 180. */
export function ridgeIn(map: StreamMap, stretch: Tails["stretch"]): { brightness: number; angle: number } {
  const { phi1, phi2, columns, rows, surfaceBrightness, frame } = map,
    radii = Array.from(linearGrid(...stretch, STEPS)).flatMap((radius) => [radius, -radius]);
  const turns = Array.from({ length: DIRECTIONS }, (_, k) => (Math.PI * k) / DIRECTIONS);
  const means = turns.map((turn) => {
    const seen = radii.flatMap((radius) => {
      const column = Math.floor((columns * (radius * Math.cos(turn) - phi1[0])) / (phi1[1] - phi1[0])),
        row = Math.floor((rows * (radius * Math.sin(turn) - phi2[0])) / (phi2[1] - phi2[0]));
      const isInField = column >= 0 && column < columns && row >= 0 && row < rows;
      return isInField ? intensityOf(surfaceBrightness[row * columns + column]) : [];
    });
    return seen.length > STEPS ? sum(seen) / seen.length : 0;
  });
  const brightest = Math.max(...means),
    turn = turns[means.indexOf(brightest)];
  const along = combine(axesOf(frame), [0, Math.cos(turn), Math.sin(turn)]),
    { east, north } = compassOf(frame.origin.ra, frame.origin.dec);
  return {
    brightness: Math.min(NO_TAILS, magnitudesOf(brightest)),
    angle: (Math.atan2(dot(along, east), dot(along, north)) / RADIANS_PER_DEGREE + 180) % 180,
  };
}

function directionOf(dwarf: Dwarf, angles: readonly number[], radius: number): Partial<Tails> {
  const { east, north, away } = compassOf(dwarf.sky.ra, dwarf.sky.dec),
    [, forwards] = axesOf(frameAlong(solarFrame(dwarf.sun), dwarf.today));
  const within90 = (angle: number, of: number): number => angle - 180 * Math.round((angle - of) / 180);
  // An axis is averaged by twice its angle.
  const [sine, cosine] = [Math.sin, Math.cos].map((part) =>
    sum(angles.map((angle) => part(2 * angle * RADIANS_PER_DEGREE))),
  );
  const motion = Math.atan2(dot(forwards, east), dot(forwards, north)) / RADIANS_PER_DEGREE,
    mean = (within90(Math.atan2(sine, cosine) / 2 / RADIANS_PER_DEGREE, motion) + 360) % 360,
    positionAngle = sampleBand(
      angles.map((angle) => within90(angle, mean)),
      angles.length,
    );
  const turn = positionAngle.median * RADIANS_PER_DEGREE;
  const [leading, trailing] = [radius, -radius].map((degrees) => {
    const out = Math.tan(degrees * RADIANS_PER_DEGREE);
    return skyPositionOf(combine([away, north, east], [1, out * Math.cos(turn), out * Math.sin(turn)]));
  });
  return { positionAngle, pointings: { leading, trailing } };
}

export function stretchOf(dwarf: Dwarf): Tails["stretch"] {
  const from = Math.min(FROM * angularSize(dwarf), FURTHEST / 2);
  return [from, 2 * from];
}

export function tailsOf(dwarf: Dwarf, debris: readonly Debris[]): Tails {
  const stretch = stretchOf(dwarf),
    draws = debris
      .map(({ map, lost }) => ({ map, ...ridgeIn(lost, stretch) }))
      .sort((a, b) => a.brightness - b.brightness);
  const angles = draws.filter(({ brightness }) => brightness < NO_TAILS).map(({ angle }) => angle);
  const direction = angles.length >= FEWEST_DRAWS ? directionOf(dwarf, angles, 1.5 * stretch[0]) : {};
  const astray = ({ angle }: { angle: number }): number =>
    Math.abs(Math.sin((angle - (direction.positionAngle?.median ?? angle)) * RADIANS_PER_DEGREE));
  const maps = [0.5, 0.16].map((share) => {
    // Of the draws that are about so bright, the one that runs nearest to the pointings.
    const rank = Math.floor(share * (draws.length - 1)),
      [{ map, brightness }] = draws.slice(rank - 1, rank + 2).sort((a, b) => astray(a) - astray(b));
    const values = Array.from(map.surfaceBrightness, (value) => Math.min(NO_TAILS, value)),
      rows = Array.from({ length: map.rows }, (_, k) => values.slice(k * map.columns, (k + 1) * map.columns));
    return { ...pick(map, "frame", "phi1", "phi2"), brightness, pixels: packRows(rows, 0.1) };
  });
  return { stretch, brightness: draws.map(({ brightness }) => brightness), ...direction, maps };
}

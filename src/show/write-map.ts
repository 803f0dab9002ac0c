// A map as FITS images, with world coordinates as Calabretta & Greisen (2002, A&A 395, 1077) define them.

import { checkOptions, checkValue, flag, show, text } from "../base/options.js";
import { RADIANS_PER_DEGREE } from "../base/units.js";
import { type Cards, type FitsImage, fitsPieces } from "../files/storage/fits-images.js";
import { saveFile } from "../files/storage/save-file.js";
import { axesOf, type SkyPosition, skyPositionOf } from "../infer/streams/frame.js";
import type { StreamMap } from "../infer/streams/map.js";
import type { SurfaceDensityMap } from "../measure/map.js";
import { combine } from "../physics/sky/frame.js";

/** The options of `writeMap`. */
export interface WriteMapOptions {
  /** Whether a file at the path may be replaced. Default false. */
  overwrite?: boolean;
}

/** One world coordinate: its `value` at the reference `pixel`, which is counted from 1, and its `step` to the next. */
interface WorldAxis {
  readonly type: string;
  readonly unit: string;
  readonly pixel: number;
  readonly value: number;
  readonly step: number;
}

/** `letter` is "A" for a second set of coordinates. */
const axisCards = (axes: readonly WorldAxis[], letter: string = ""): Cards =>
  Object.fromEntries(
    axes.flatMap(({ type, unit, pixel, value, step }, k) =>
      Object.entries({ CTYPE: type, CUNIT: unit, CRPIX: pixel, CRVAL: value, CDELT: step }).map(
        ([keyword, entry]) => [`${keyword}${k + 1}${letter}`, entry],
      ),
    ),
  );

/** The view from the Sun keeps each angle from the middle, which is the projection ARC. */
function densityCards({ pixels, width, labels, sky }: SurfaceDensityMap): Cards {
  const middle = { pixel: (pixels + 1) / 2, value: 0, step: width / pixels };
  const lengths = labels.map((label) => ({ ...middle, type: label.toUpperCase(), unit: "kpc" }));
  if (!sky) return axisCards(lengths);
  const step = middle.step / sky.distance / RADIANS_PER_DEGREE;
  const angles = [
    { ...middle, type: "RA---ARC", unit: "deg", value: sky.ra, step: -step },
    { ...middle, type: "DEC--ARC", unit: "deg", value: sky.dec, step },
  ];
  return { ...axisCards(angles), RADESYS: "ICRS", ...axisCards(lengths, "A") };
}

/** A grid of φ1 and φ2 is the projection CAR, with the stream's great circle for its equator. */
function streamCards({ frame, phi1, phi2, columns, rows }: StreamMap): Cards {
  const [x, y] = axesOf(frame);
  const placeAt = (angle: number): SkyPosition =>
    skyPositionOf(
      combine([x, y], [Math.cos(angle * RADIANS_PER_DEGREE), Math.sin(angle * RADIANS_PER_DEGREE)]),
    );
  // A reference point on the celestial equator would leave the tilt of the circle undetermined.
  const middle = (phi1[0] + phi1[1]) / 2,
    reference = Math.abs(placeAt(middle).dec) > 1e-4 ? middle : middle + 0.1;
  const axis = ([low, high]: readonly number[], count: number, value: number): Omit<WorldAxis, "type"> => {
    const step = (high - low) / count;
    return { unit: "deg", pixel: 0.5 + (value - low) / step, value, step };
  };
  const [along, across] = [axis(phi1, columns, reference), axis(phi2, rows, 0)];
  const { ra, dec } = placeAt(reference);
  return {
    ...axisCards([
      { ...along, type: "RA---CAR", value: ra },
      { ...across, type: "DEC--CAR", value: dec },
    ]),
    LONPOLE: Math.atan2(y[2], x[2]) / RADIANS_PER_DEGREE - reference,
    LATPOLE: frame.pole.dec,
    RADESYS: "ICRS",
    ...axisCards(
      [
        { ...along, type: "PHI1" },
        { ...across, type: "PHI2" },
      ],
      "A",
    ),
  };
}

function piecesOf(map: SurfaceDensityMap | StreamMap): Iterable<Uint8Array> {
  const image = (name: string, unit: string, values: Float64Array): FitsImage => ({ name, unit, values });
  if ("surfaceDensity" in Object(map) && "offsets" in map) {
    const images = [
      image("SURFACE_DENSITY", "solMass/kpc2", map.surfaceDensity),
      image("SURFACE_DENSITY_ERROR", "solMass/kpc2", map.surfaceDensityError),
      image("MEAN_VELOCITY", "km/s", map.meanVelocity),
    ];
    return fitsPieces(images, map.pixels, densityCards(map));
  }
  if ("surfaceBrightness" in Object(map) && "frame" in map) {
    const images = [
      image("SURFACE_BRIGHTNESS", "mag/arcsec2", map.surfaceBrightness),
      image("EFFECTIVE_PARTICLES", "", map.effectiveParticles),
    ];
    return fitsPieces(images, map.columns, streamCards(map));
  }
  throw new TypeError(
    `writeMap: the first argument must be a result of surfaceDensityMap or streamMap, but got ${show(map)}.`,
  );
}

/**
 * Saves a result of `surfaceDensityMap` or `streamMap` as a FITS file, with its units and world coordinates.
 * @remarks
 * The first image is SURFACE_DENSITY, followed by SURFACE_DENSITY_ERROR and MEAN_VELOCITY. For a stream it is
 * SURFACE_BRIGHTNESS, followed by EFFECTIVE_PARTICLES. A pixel without a velocity or without light is NaN.
 *
 * The coordinates are in kpc from the middle of the map. A view from the Sun and a stream's map have right ascension and
 * declination instead, and keep the kpc, or φ1 and φ2, as the alternative coordinates "A".
 * @example
 * await writeMap(stars.surfaceDensityMap({ time: "last", width: 10, pixels: 32 }), "stars.fits");
 */
export async function writeMap(
  map: SurfaceDensityMap | StreamMap,
  path: string,
  options?: WriteMapOptions,
): Promise<void> {
  const pieces = piecesOf(map);
  checkValue("writeMap: the second argument", text("a path"), path);
  const { overwrite } = checkOptions("writeMap", { overwrite: flag().optional() }, options);
  if (!/\.(fits?|fts)$/i.test(path))
    throw new RangeError(
      `writeMap: the path must end in .fits, but got ${show(path)}. For a picture, give saveChart a mapChart or a streamMapChart.`,
    );
  await saveFile(path, pieces, { overwrite });
}

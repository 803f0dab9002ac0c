// The frames in which papers give the well-known streams.

import { show, suggest } from "../../base/options.js";

/**
 * The streams whose frames are known. Sagittarius's is that of Vasiliev, Belokurov & Erkal 2021, in which the leading
 * arm is positive. GD-1's is from Koposov et al. 2010, Orphan's from Koposov et al. 2019, Jhelum's from Bonaca et al. 2019
 * and Ophiuchus's from Price-Whelan et al. 2016. Palomar 5's is gala's `Pal5PriceWhelan18`.
 * Those of Tucana III, ATLAS and Phoenix are from Shipp et al. 2019, and are left-handed.
 */
export type StreamName =
  | "Sagittarius"
  | "Palomar 5"
  | "GD-1"
  | "Orphan"
  | "Jhelum"
  | "Ophiuchus"
  | "Tucana III"
  | "ATLAS"
  | "Phoenix";

type Position = { ra: number; dec: number };

/** The right ascension and declination of the pole, and of the origin. */
const FRAMES: Record<StreamName, readonly [number, number, number, number, leftHanded?: true]> = {
  Sagittarius: [123.6474, -59.52178, 284.03877, -29.00408],
  "Palomar 5": [319.20527, -56.48978, 229.018, -0.124],
  "GD-1": [34.5987, 29.7331, 200, 59.45043],
  Orphan: [72, -14, 191.10487, -62.86084],
  Jhelum: [179.13081, -38.12553, 359.12922, -51.87447],
  Ophiuchus: [0.57322, -75.82568, 241.99739, -6.88828],
  "Tucana III": [354.22998, 30.29, 359.1577, -59.61753, true],
  ATLAS: [74.25907, 47.93312, 19.4044, -27.45358, true],
  Phoenix: [311.17674, 14.0001, 24.47589, -49.0547, true],
};

export function publishedFrame(
  caller: string,
  name: string,
): { pole: Position; origin: Position; leftHanded?: boolean } {
  if (!Object.hasOwn(FRAMES, name))
    throw new RangeError(
      `${caller}: no frame is known for ${show(name)}. ${suggest(name, Object.keys(FRAMES))}`,
    );
  const [poleRa, poleDec, ra, dec, leftHanded] = FRAMES[name as StreamName];
  return { pole: { ra: poleRa, dec: poleDec }, origin: { ra, dec }, ...(leftHanded && { leftHanded }) };
}

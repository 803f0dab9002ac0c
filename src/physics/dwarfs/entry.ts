// The layout of a line of the catalogue. Null is a figure that has not been measured.

/** The error is the mean of the published upper and lower 1σ errors. */
type Measured = readonly [value: number, error: number];
/** The lower and the upper error follow where they differ. */
export type Skewed = readonly [value: number, error: number | null, low?: number, high?: number];

export type Entry = readonly [
  name: string,
  isConfirmedGalaxy: boolean,
  ra: number,
  dec: number,
  distance: Skewed,
  properMotion: readonly [...pmRa: Measured, ...pmDec: Measured] | null,
  isFromGaia: boolean,
  radialVelocity: Measured | null,
  halfLightRadius: Skewed,
  ellipticity: Skewed | null,
  /** A bare number is an upper limit. */
  dispersion: Skewed | number | null,
  luminosity: Skewed,
  positionAngle: Skewed | null,
  metallicity: Skewed | null,
];

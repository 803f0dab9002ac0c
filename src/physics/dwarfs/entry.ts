// The layout of a line of the catalogue. Null is a figure that has not been measured.

/** The error is the mean of the published upper and lower 1σ errors. */
type Measured = readonly [value: number, error: number];

export type Entry = readonly [
  name: string,
  isConfirmedGalaxy: boolean,
  ra: number,
  dec: number,
  distance: Measured,
  properMotion: readonly [...pmRa: Measured, ...pmDec: Measured] | null,
  isFromGaia: boolean,
  radialVelocity: Measured | null,
  halfLightRadius: Measured,
  ellipticity: Measured | null,
  /** A bare number is an upper limit. */
  dispersion: Measured | number | null,
  luminosity: Measured,
];

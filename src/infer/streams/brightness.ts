// From stellar mass to V-band surface brightness, and how faint surveys see.

import { positive } from "../../base/options.js";

/** The Sun's absolute magnitude in V. */
const SOLAR_MAGNITUDE = 4.83;
const ARCSEC2_PER_DEGREE2 = 3600 ** 2;

/** 2 is the usual round figure for old, metal-poor stars. */
export const MASS_TO_LIGHT = positive("M☉/L☉").default(2);

/** In units of the flux of magnitude 0, from M☉ and kpc. */
export const fluxOf = (mass: number, distance: number, massToLight: number): number =>
  (mass / massToLight) * (0.01 / distance) ** 2 * 10 ** (-0.4 * SOLAR_MAGNITUDE);

/** mag/arcsec², from a flux per square degree. No light gives Infinity. */
export const magnitudesOf = (intensity: number): number => -2.5 * Math.log10(intensity / ARCSEC2_PER_DEGREE2);

/** The inverse of `magnitudesOf`. */
export const intensityOf = (magnitudes: number): number => ARCSEC2_PER_DEGREE2 * 10 ** (-0.4 * magnitudes);

/** mag/arcsec². DECam traced Crater II's tails to this depth, by picking out their stars one by one (arXiv:2602.21283). */
export const STAR_COUNT_LIMIT: number = 36;

/** mag/arcsec², each in its own band, with no colour term. */
export const SURVEY_LIMITS = {
  // Star counts, in V, for the most favourable size and distance of a dwarf (Willman et al. 2002, AJ 123, 848).
  SDSS: 30.1,
  // Diffuse light in the Wide Survey, in VIS: 3σ in 10″ × 10″ (Borlaff et al. 2022, A&A 657, A92).
  Euclid: 29.5,
  // Diffuse light after ten years, in g and in r: 3σ in 10″ × 10″ (Rubin Observatory's note SMTN-016).
  LSST: 30.3,
} as const;

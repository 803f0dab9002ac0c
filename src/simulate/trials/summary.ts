// What a trial is asked, and the little that is kept of it.
//
// Lengths are in the halo's scale radius a. While a dwarf is small beside its orbit, multiplying its lengths and speeds
// by one factor, and its masses by the cube, changes nothing. So one trial serves every a.

import type { PhasePoint } from "../../base/particles.js";
import type { HostTerm } from "../../physics/potentials/terms.js";
import type { SunOptions } from "../../physics/sky/frame.js";
import type { HostMasses } from "./hosts.js";

/** What all the trials of one dwarf share. It is plain data. */
export interface TrialSettings {
  readonly host: readonly HostTerm[];
  readonly sun?: SunOptions;
  readonly hasFriction: boolean;
  readonly particles: number;
  /** Of the history, in Gyr from today, rising to 0. */
  readonly times: readonly number[];
  /** Stars of each of these half-light radii and Sérsic indices are painted on. Both are evenly spaced in the logarithm. */
  readonly sizes: readonly number[];
  readonly indices: readonly number[];
  /** As in `observe`, but in today's half-light radii. */
  readonly aperture: number;
  readonly tails: readonly [from: number, to: number];
}

export interface Trial extends HostMasses {
  readonly today: PhasePoint;
  /** Of the infall, in Gyr. */
  readonly lookbackTime: number;
  /** The core radius; 0 for a cusp. */
  readonly core: number;
  /** √(GM/a³), in km/s/kpc. */
  readonly frequency: number;
  /** The likely a in kpc, which only friction needs. */
  readonly scaleRadius: number;
  /** The half-mass radius of the likely stars, where the particles are light. */
  readonly resolve: number;
  readonly seed: number;
  /** A control feels no tides. */
  readonly isControl?: boolean;
  /** Paints only these stars, and keeps their particles within `reach` of the centre today, to draw the tails. */
  readonly debris?: { readonly size: number; readonly index: number; readonly reach: number };
}

/**
 * What an observer measures. Dispersions are in km/s for an a of 1 kpc. `dispersionRatio` is that outside the half-light
 * radius over that inside it. Gradients have no sign, and are per degree. `light` is a share of the initial stars.
 */
export const FIGURES = [
  ...["halfLightRadius", "index", "light", "dispersion", "dispersionRatio"],
  ...["tailDispersion", "tailVelocityGradient", "tailDistanceGradient", "tailShare"],
] as const;
export type Figure = (typeof FIGURES)[number];

/** Those that grow in proportion to a. */
export const SCALED: readonly Figure[] = ["halfLightRadius", "dispersion", "tailDispersion"];

/**
 * A row of `stars` holds logarithms, so that it can be interpolated: of each figure and its shot noise, and then of
 * these. NaN is what could not be measured.
 */
export const EFFECTIVE_PARTICLES: number = 2 * FIGURES.length;
/** The most that the stars can weigh, over the halo's mass. */
export const LARGEST_SHARE: number = EFFECTIVE_PARTICLES + 1;
/** From here on, `toDepletion` of the bound share at each time. */
export const HISTORY: number = LARGEST_SHARE + 1;

/** Smaller shares, kept or lost, are not resolved. */
const LEAST = 1e-6;
/** It changes smoothly with the stars' size, whether nearly all are kept or nearly none. */
export const toDepletion = (kept: number): number => LEAST - Math.log(Math.min(1, Math.max(LEAST, kept)));
export const fromDepletion = (depletion: number): number => Math.min(1, Math.exp(1.001 * LEAST - depletion));

/** x, y, z, the particle's share of the initial stars, and 1 if it is bound. */
export const DEBRIS_ROW: number = 5;

export interface TrialSummary {
  /** kpc */
  readonly pericentre: number;
  /** From the host's centre in kpc, at even steps from the infall to today. */
  readonly distances: readonly number[];
  /** The bound share of the total mass, at each of the `times`. */
  readonly totalKept: readonly number[];
  /** A row for each index of each size. With `debris`, a row of `DEBRIS_ROW` numbers for each particle. */
  readonly stars: Float32Array;
}

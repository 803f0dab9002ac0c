// The options of the measurements, and their rules. Particles and models in equilibrium share them.

import { between, finite, oneOf, positive, wholeNumber } from "../base/options.js";
import { TIME, type TimeOptions } from "../base/snapshot-time.js";
import { MAX_PIXELS } from "./map.js";
import { LINE_OF_SIGHT, type LineOfSight } from "./projection.js";
import { EDGES, MAX_BINS } from "./shells.js";

export interface MassHistoryOptions {
  /** From the centre, in kpc. */
  radius: number;
}

export interface MassRadiusOptions extends TimeOptions {
  /** Of the whole mass, between 0 and 1. */
  share: number;
}

export interface ProfileOptions extends TimeOptions {
  /** Of the bins, in kpc. Default: eight bins a decade, from 1/50 to 20 times the model's half-mass radius; with `resolve`, from 1/20 of the resolved radius. */
  edges?: ArrayLike<number>;
}

export interface ProjectedProfileOptions extends ProfileOptions {
  /** Default "y". */
  lineOfSight?: LineOfSight;
}

export interface TailOptions extends TimeOptions {
  /** Default "y". */
  lineOfSight?: LineOfSight;
  /**
   * Calls leading whatever lies above the line of this slope through the centre: z − z₀ > slope (x − x₀) when
   * looking along y. Default: whatever lies ahead of the centre's projected motion.
   */
  slope?: number;
  /** The projected distance at which the tails begin, in kpc. Default 3. */
  innerRadius?: number;
  /** kpc. Default 100. */
  outerRadius?: number;
  /** Rings of equal width. Default 24. */
  bins?: number;
}

export interface MapOptions extends TimeOptions {
  /** Default "y". */
  lineOfSight?: LineOfSight;
  /** What lies in the middle of the map. Default "satellite". */
  about?: "satellite" | "host";
  /** kpc. Default: 20 times the resolved radius, or else the model's half-mass radius. About the host, three times the satellite's distance if that is more. */
  width?: number;
  /** On each side, up to 2048. Default 128. */
  pixels?: number;
}

export const MASS_RADIUS = { share: between(1e-6, 1 - 1e-6), time: TIME };
export const PROFILE = { time: TIME, edges: EDGES.optional() };
export const PROJECTED_PROFILE = { ...PROFILE, lineOfSight: LINE_OF_SIGHT };
export const TAILS = {
  time: TIME,
  lineOfSight: LINE_OF_SIGHT,
  slope: finite().optional(),
  innerRadius: positive("kpc").default(3),
  outerRadius: positive("kpc").default(100),
  bins: wholeNumber(1, MAX_BINS).default(24),
};
export const MAP = {
  time: TIME,
  lineOfSight: LINE_OF_SIGHT,
  about: oneOf("satellite", "host").default("satellite"),
  width: positive("kpc").optional(),
  pixels: wholeNumber(1, MAX_PIXELS).default(128),
};

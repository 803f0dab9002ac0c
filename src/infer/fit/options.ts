// What users may say to `fit`.

import {
  callback,
  type Checked,
  checkOptions,
  isNumberList,
  positive,
  valueWhere,
  wholeNumber,
} from "../../base/options.js";
import { JOB_RULES, type JobOptions } from "../../base/progress.js";
import { isMapping } from "../../base/records.js";
import { TIME, type TimeOptions } from "../../base/snapshot-time.js";
import type { Observations } from "../../files/observations/profiles.js";
import { LINE_OF_SIGHT, type LineOfSight } from "../../measure/projection.js";
import type { Model } from "../../physics/models/model.js";
import { ANISOTROPY, type Anisotropy, isAnisotropy } from "../../physics/models/spheres/anisotropy.js";
import { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import type { PortionFunction } from "../../physics/portions/portion.js";
import { SEED } from "../../simulate/runs/options.js";
import { Satellite } from "../../simulate/satellite/satellite.js";
import { OBSERVATION_RULES } from "./compare.js";
import type { AnisotropyChoice } from "./stars/tracer-stars.js";

export interface FitOptions extends Observations, JobOptions, TimeOptions {
  /** A sphere to fit in equilibrium. Default, without a `satellite`: a Hernquist sphere of free mass and scale radius. */
  model?: Model;
  /** Which of a given model's values to fit. Its other radii keep their ratio to the scale radius. Default: neither. */
  free?: readonly ("mass" | "scaleRadius")[];
  /** A run to fit against, instead of a model. */
  satellite?: Satellite;
  /** Towards the satellite. Default "y"; give "sun" for a galaxy on its real orbit. */
  lineOfSight?: LineOfSight;
  /** Any portion with parameters. Its values are one of the starts. Default: the one that `satellite` resolves, or else `compactStars`, a Schechter function. */
  portion?: PortionFunction;
  /**
   * Gives the stars an anisotropy of their own. "constant" fits β, as the parameter `anisotropy`, and "osipkovMerritt"
   * fits `anisotropyRadius`; `constantAnisotropy({ beta })` or `osipkovMerritt({ radius })` holds it. The stars are
   * then a density: a double power law, or a `portion` from `portionFromDensity`. Default: the portion's orbits.
   */
  anisotropy?: Anisotropy | "constant" | "osipkovMerritt";
  /** Values at which to hold parameters, by name, such as { background: 0 }. Default: none. */
  fixed?: Readonly<Record<string, number>>;
  /** [min, max] by name. Default: the portion's ranges, 10⁶ to 10¹¹ M☉, and 0.05 to 10 kpc. */
  bounds?: Readonly<Record<string, readonly number[]>>;
  /** M☉; it sets the portion's amplitude. Default: the largest amplitude that keeps P ≤ 1. */
  stellarMass?: number;
  /** Searches for the best fit, up to 1000. Default 16. */
  starts?: number;
  /** The most rows of the posterior table, up to 100,000; 0 asks for the best fit alone. Default 2000. */
  samples?: number;
  /** Where the chains stop even if they have not converged, in steps of all together. Default 400,000. */
  maxSteps?: number;
  /** A whole number from 0 to 2³² − 1; the same seed gives the same result. Default 1. */
  seed?: number;
}

const isRecordOf = (test: (item: unknown) => boolean) => (value: unknown) =>
  isMapping(value) && Object.values(value).every(test);

export const FIT_RULES = {
  ...OBSERVATION_RULES,
  model: valueWhere<SphericalModel>(
    (value) => value instanceof SphericalModel,
    "a spherical model, such as hernquist({ … }); fit any other kind as a satellite",
  ).optional(),
  free: valueWhere<string[]>(
    (value) => Array.isArray(value) && value.every((name) => name === "mass" || name === "scaleRadius"),
    'a list of "mass", "scaleRadius" or both (the option anisotropy frees that of the stars)',
  ).optional(),
  satellite: valueWhere<Satellite>((value) => value instanceof Satellite, "a Satellite").optional(),
  time: TIME,
  lineOfSight: LINE_OF_SIGHT,
  portion: callback<PortionFunction>("a portion, such as schechter({ … })").optional(),
  anisotropy: valueWhere<AnisotropyChoice>(
    (value) => value === "constant" || value === "osipkovMerritt" || isAnisotropy(value),
    '"constant" or "osipkovMerritt" to fit it, or else constantAnisotropy({ beta }) or osipkovMerritt({ radius }) to hold it',
  )
    .transform((value) => (typeof value === "string" ? value : ANISOTROPY.parse(value)))
    .optional(),
  fixed: valueWhere<Record<string, number>>(
    isRecordOf(Number.isFinite),
    "numbers by name, such as { beta: 2 }",
  ).default({}),
  bounds: valueWhere<Record<string, number[]>>(
    isRecordOf((ends) => isNumberList(ends) && ends.length === 2 && ends[0] < ends[1]),
    "rising pairs by name, such as { alpha: [1, 10] }",
  ).default({}),
  stellarMass: positive("M☉").optional(),
  starts: wholeNumber(1, 1000).default(16),
  samples: wholeNumber(0, 100_000).default(2000),
  maxSteps: wholeNumber(1000, 20_000_000).default(400_000),
  seed: SEED,
  ...JOB_RULES,
};

export type Settings = Checked<typeof FIT_RULES>;

export function checkFitOptions(options: FitOptions): Settings {
  const settings = checkOptions("fit", FIT_RULES, options);
  const misplaced = (
    settings.satellite ? (["model", "free", "anisotropy"] as const) : (["time", "lineOfSight"] as const)
  ).find((name) => options?.[name] !== undefined);
  if (misplaced === undefined) return settings;
  throw new TypeError(
    settings.satellite
      ? `fit: ${misplaced} cannot go with satellite, whose run fixes the model and its orbits. Leave one of them out.`
      : `fit: ${misplaced} is for a fit against a snapshot. Give satellite as well, or leave it out.`,
  );
}

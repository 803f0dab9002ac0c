// What users may say to `reconstruct`.

import type * as z from "zod";
import { norm } from "../../base/numerics/vectors.js";
import {
  between,
  type Checked,
  checkedLater,
  checkOptions,
  isNumberList,
  valueWhere,
  wholeNumber,
} from "../../base/options.js";
import type { JobOptions } from "../../base/progress.js";
import { fromTimeAsLookback } from "../../base/released-forms.js";
import { type Observations, observedDensity, observedDispersion } from "../../files/observations/profiles.js";
import { Dwarf, dwarf as dwarfNamed } from "../../physics/dwarfs/dwarf.js";
import { MAX_PARTICLES } from "../../physics/gravity/settings.js";
import type { Tolerance } from "../../physics/potentials/points.js";
import { POTENTIAL, type Potential } from "../../physics/potentials/potential.js";
import { milkyWayWithLmc } from "../../physics/sky/lmc.js";
import { USUAL_TOLERANCE } from "../../physics/sky/rewind.js";
import { checkSlurmOptions, type SlurmOptions } from "../../simulate/executor/slurm-script.js";
import { checkTolerance } from "../../simulate/landing/land.js";
import { CIRCUMSTANCE_RULES, SEED } from "../../simulate/runs/options.js";
import { OBSERVATION_RULES } from "../fit/compare.js";

export interface ReconstructOptions extends Observations, JobOptions {
  /** From `dwarf`, or its name. Its size stands in for a missing `density`, and its dispersion for a missing `dispersion`. */
  dwarf: Dwarf | string;
  /** Default `milkyWayWithLmc()`. */
  host?: Potential;
  /** How long ago the dwarf was whole, in Gyr. The loss grows with it, and the data cannot tell it. Default 8. */
  lookbackTime?: number;
  /**
   * The older name of `lookbackTime`.
   * @deprecated Write `lookbackTime`.
   */
  time?: number;
  /** How many orbits and halos to draw, from 2 to 1000. Raising it later adds to the folder's runs. Default 16. */
  runs?: number;
  /**
   * Of the initial NFW halo, in kpc: one value, or [min, max] for a range that is flat in the logarithm.
   * Default: from half to twice that of the mass–concentration relation.
   */
  scaleRadius?: number | readonly number[];
  /** r_c in ρ ∝ 1 / [(r + r_c)(r + a)²], in kpc: one value, or [min, max] for a flat range. Default 0, a cusp. */
  coreRadius?: number | readonly number[];
  /** Of each run. Default: a third of what `resolve` would choose, which is 100,000 for a classical dwarf. */
  particles?: number;
  /** How close each run must land, in kpc and km/s. Default: 3% of the dwarf's distance and of the circular speed there, about the errors of its orbit. */
  tolerance?: Partial<Tolerance>;
  /** A whole number from 0 to 2³² − 1; the same seed gives the same result. Default 1. */
  seed?: number;
  /** Where the runs are stored, and resumed from. Default: the dwarf's name, under runs/. */
  folder?: string;
  /** The most worker threads to use here. Default: one for each core. */
  threads?: number;
  /** Sends the runs to Slurm with these options, and waits for them. Default: they run here. */
  slurm?: SlurmOptions;
}

export type Range = readonly [number, number];

export interface Settings extends Omit<Checked<typeof RULES>, "lookbackTime"> {
  dwarf: Dwarf;
  host: Potential;
  /** The `lookbackTime`, which is the length of each run. */
  time: number;
  tolerance: Tolerance;
  folder: string;
}

const LANDING_SHARE = 0.03;

const range = (isValid: (value: number) => boolean, wanted: string): z.ZodType<Range> =>
  valueWhere<number | number[]>((value) => {
    const ends = typeof value === "number" ? [value, value] : value;
    return isNumberList(ends) && ends.length === 2 && isValid(ends[0]) && ends[0] <= ends[1];
  }, `a radius in kpc, ${wanted}, or [min, max]`).transform((value): Range =>
    typeof value === "number" ? [value, value] : [value[0], value[1]],
  );

const RULES = {
  dwarf: valueWhere<Dwarf | string>(
    (value) => value instanceof Dwarf || typeof value === "string",
    'a dwarf, such as dwarf("Sculptor"), or its name',
  ),
  ...OBSERVATION_RULES,
  host: POTENTIAL.optional(),
  lookbackTime: between(0.01, 13.8).default(8),
  runs: wholeNumber(2, 1000).default(16),
  scaleRadius: range((value) => value > 0, "above 0").optional(),
  coreRadius: range((value) => value >= 0, "0 or more").default([0, 0]),
  particles: wholeNumber(1000, MAX_PARTICLES).optional(),
  tolerance: checkedLater<object>().optional(),
  seed: SEED,
  slurm: checkedLater<SlurmOptions>().optional(),
  ...CIRCUMSTANCE_RULES,
};

export function checkReconstructOptions(options: ReconstructOptions): Settings {
  const asked = fromTimeAsLookback("reconstruct", RULES.lookbackTime, options);
  const { lookbackTime: time, ...given } = checkOptions("reconstruct", RULES, asked);
  const dwarf = typeof given.dwarf === "string" ? dwarfNamed(given.dwarf) : given.dwarf;
  const distance = norm(dwarf.today.position);
  if (!given.dispersion) dwarf.measuredDispersion("reconstruct");
  // Stars that outweigh the mass which their dispersion allows today fit in no run, and are refused here at once.
  if (!given.dispersion) dwarf.suggest({ scaleRadius: 3 * dwarf.halfLightRadius });
  const host = given.host ?? milkyWayWithLmc({ sun: dwarf.sun });
  host.field.checkSpan("reconstruct", [-time], "Keep lookbackTime within host.span.");
  const near = (scale: number, least: number): number =>
    Math.max(least, Number((LANDING_SHARE * scale).toFixed(1)) || 0);
  const usual = {
    distance: near(distance, USUAL_TOLERANCE.distance),
    speed: near(host.circularSpeed(distance), USUAL_TOLERANCE.speed),
  };
  return {
    ...given,
    time,
    dwarf,
    host,
    density: given.density && observedDensity(given.density),
    dispersion: given.dispersion && observedDispersion(given.dispersion),
    tolerance: checkTolerance("reconstruct", given.tolerance, usual),
    folder: given.folder ?? `runs/${dwarf.name.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-")}`,
    slurm: given.slurm && checkSlurmOptions("reconstruct: slurm", given.slurm),
  };
}

// What a reconstruction gives.

import type { ColumnTable } from "arquero";
import type { Band } from "../../base/numerics/quantiles.js";
import { pick } from "../../base/records.js";
import type { Dwarf } from "../../physics/dwarfs/dwarf.js";
import type { Portion } from "../../physics/portions/portion.js";
import type { Survey } from "../../simulate/surveys/survey.js";
import type { StreamMap } from "../streams/map.js";
import type { Posterior } from "./bands.js";
import type { Debris } from "./debris.js";
import type { ReconstructionFlag } from "./flags.js";
import type { Pool } from "./pool.js";
import {
  type Assumptions,
  assumptionsIn,
  checkReweightOptions,
  PooledPosterior,
  type ReweightOptions,
} from "./posterior.js";

export type Findings = Omit<Reconstruction, "reweight" | "assumptions">;

/** A reconstruction, or what the atlas keeps of one. */
export type Reweightable = Posterior &
  Pick<Reconstruction, "assumptions" | "reweight"> & { readonly dwarf: { readonly name: string } };

/** Without the trials that stand behind it. */
export const bandsIn = (posterior: Posterior): Posterior =>
  pick(
    posterior,
    "history",
    "stellarLoss",
    "totalLoss",
    "initial",
    "pericentre",
    "core",
    "effectiveRuns",
    "isThin",
  );

/** A dwarf's past, from `reconstruct`. Every band holds 68%, and includes the orbit, the infall, the host, the halo, the stars and shot noise. */
export class Reconstruction implements Posterior {
  /** The dwarf that was fitted. */
  declare readonly dwarf: Dwarf;
  declare readonly history: ColumnTable;
  declare readonly stellarLoss: Band;
  declare readonly totalLoss: Band;
  declare readonly initial: Posterior["initial"];
  declare readonly pericentre: Band;
  declare readonly core: Posterior["core"];
  declare readonly effectiveRuns: number;
  declare readonly isThin: boolean;
  /** So much of `stellarLoss` may come from the trials' own noise, which controls with no tides measure. */
  declare readonly numericalLoss: number;
  /**
   * What `observe` should find today, whether or not it was fitted: `halfLightRadius` in kpc and `dispersion` in km/s,
   * and in the stretch of the `tails`, the figures that the option `tails` takes. A figure is NaN if most trials have too few stars there.
   */
  declare readonly predicted: Readonly<Record<"halfLightRadius" | "dispersion", Band>> & {
    /** In the units of the option `tails`. */
    readonly tails: {
      /** km/s */
      readonly dispersion: Band;
      /** km/s per degree */
      readonly velocityGradient: Band;
      /** kpc per degree */
      readonly distanceGradient: Band;
      /** Of the stars. */
      readonly share: Band;
    };
  };
  /**
   * The table `assumption change shift stellarLoss totalLoss maxCircularSpeed effectiveRuns`: the medians after each
   * assumption is pushed to either side. `shift` is the largest move in half-widths of a band, and the largest comes first.
   */
  declare readonly sensitivity: ColumnTable;
  /** A row for each trial: `weight lookbackTime hostMass lmcMass core pericentre totalLoss`. `core` is in scale radii. */
  declare readonly trials: ColumnTable;
  /** The mean surface brightness on today's sky of the full runs, or with none of finer trials, for `streamMapChart`. */
  declare readonly tails: StreamMap;
  /** The table `phi1 surfaceBrightness`, with its band: along the tails' ridge, in degrees and mag/arcsec². */
  declare readonly ridge: ColumnTable;
  /**
   * A row for each full run: `run weight pericentre haloMass scaleRadius initialSize index`, what it gives today
   * (`stellarLoss halfLightRadius dispersion`), its trial's `chiSquared`, and the landing's `missDistance missSpeed`.
   * Then come `lookbackTime coreRadius totalLoss`, and its trial's own figures, such as `trialStellarLoss`.
   */
  declare readonly runs: ColumnTable;
  /** Each full run's initial stars. Paint them on `await survey.satellite(row)`. */
  declare readonly portions: readonly (Portion | undefined)[];
  /** The full runs, in the order of `runs`. */
  declare readonly survey: Survey;
  /** Each reason to doubt the result. Read them. */
  declare readonly flags: readonly ReconstructionFlag[];
  /** The result, its assumptions and its flags, as lines of text. */
  declare readonly summary: string;
  /**
   * Some orbits from the posterior, in Gyr from today and kpc.
   * @internal
   */
  declare readonly orbits: readonly {
    time: readonly number[];
    distance: readonly number[];
    weight: number;
  }[];
  /**
   * Missing if an earlier release stored it.
   * @internal
   */
  declare readonly pool: Pool | undefined;

  /**
   * Of the finer trials that draw the tails if there are no full runs.
   * @internal
   */
  declare readonly debris?: readonly Debris[];

  /** @internal */
  constructor({ pool, debris, ...findings }: Findings) {
    Object.assign(this, findings);
    // Printing a result must not print every trial.
    Object.defineProperties(this, { pool: { value: pool }, debris: { value: debris } });
  }

  /** @internal */
  get assumptions(): Assumptions | undefined {
    return this.pool && assumptionsIn(this.pool.settings);
  }

  /**
   * The posterior under other assumptions, from the same trials and at once. Check its `isThin`: the trials were aimed
   * at the first assumptions, and few may suit the new ones.
   * @example
   * const quick = { lookbackTime: [0.05, 0.1], trials: 16, runs: 2, particles: 1000 };
   * const past = await reconstruct({ dwarf: "Fornax", host: mwPotential2014(), ...quick, folder: "runs/reweight" });
   * console.log(past.reweight({ coreProbability: 0, priors: { size: false } }).initial.maxCircularSpeed);
   */
  reweight(options?: ReweightOptions): Posterior {
    if (!this.pool)
      throw new Error(
        "reweight: an earlier release stored this reconstruction, which has no trials. Call reconstruct with another folder.",
      );
    return bandsIn(new PooledPosterior(this.pool, checkReweightOptions(this.pool.settings, options)));
  }
}

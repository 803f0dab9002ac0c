// The measurements as users ask for them. A subclass says only how sums are taken.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../base/column-units.js";
import { linearGrid } from "../base/numerics/grids.js";
import { checkOptions, positive } from "../base/options.js";
import { fromBareShare, fromBareTimeOrStart } from "../base/released-forms.js";
import { type SnapshotTime, TIME, type TimeOptions } from "../base/snapshot-time.js";
import { warn } from "../base/warnings.js";
import { keyOf, type Measurement, oneBin, type Sums } from "./binning.js";
import { kinematicProfile } from "./kinematics.js";
import { surfaceDensityMap, type SurfaceDensityMap } from "./map.js";
import { densityProfile, massRadius, massWithin, type MassWithin } from "./mass.js";
import {
  MAP,
  type MapOptions,
  MASS_RADIUS,
  type MassHistoryOptions,
  type MassRadiusOptions,
  PROFILE,
  type ProfileOptions,
  PROJECTED_PROFILE,
  type ProjectedProfileOptions,
  type TailOptions,
  TAILS,
} from "./options.js";
import { projectedProfile, tails, type Tails } from "./projected.js";
import { type Projection, withOwnSun } from "./projection.js";
import { defaultEdges, galaxySize, narrowEdges } from "./shells.js";
import { effectiveCount } from "./statistics.js";
import { matchTime, type RunSummary } from "./timeline.js";
import { doubtRadiiInRun } from "./too-far.js";
import { checkViewFromSun } from "./trust/arrival.js";
import { widened } from "./trust/scatter.js";
import { type Reach, reachOfMassWithin, Trust } from "./trust/trust.js";

const WHOLE: Measurement<Sums> = {
  key: keyOf("whole"),
  classify: ({ phaseSpace }) => oneBin(phaseSpace.x.length),
  finish: (sums) => sums,
};

/** Everything that can be measured of one component. A column such as `densityError` is shot noise, and what a bin cannot tell is NaN. */
export abstract class Measured {
  /** @internal */
  abstract readonly run: RunSummary;

  /**
   * Takes exactly one of the run's times.
   * @internal
   */
  abstract sums(measurement: Measurement<unknown>, time: number): Sums;

  /**
   * How often `massRadius` narrows its bins; each time costs a new binning.
   * @internal
   */
  protected refinements: number = 0;

  /** @internal */
  readonly trust: Trust = new Trust(this);

  /**
   * Warns if the result is unresolved.
   * @internal
   */
  measure<Result>(
    caller: string,
    measurement: Measurement<Result>,
    asked: SnapshotTime | undefined,
    reach?: Reach,
  ): Result {
    const time = matchTime(caller, this.run.times, asked);
    const result = measurement.finish(this.sums(measurement, time));
    this.trust.check(caller, time, reach);
    return result;
  }

  /**
   * The radius down to which the run can be trusted, in kpc: by `time`, its own errors have swollen stars of this
   * half-mass radius by 10%, and smaller ones by more.
   * @remarks
   * A measurement is unresolved if this radius exceeds the component's initial half-mass radius, or the outermost
   * radius that the measurement counts. Histories also compare it with the bound half-mass radius or r_max, and once a
   * cusp has lost mass, with the radius that first held the mass that is left. The warning comes once for each run and
   * size of stars, within a factor of two.
   *
   * A profile's `table.params().trustedRadius` and a history's `table.params().trustedUntil` give the edges of what
   * charts shade. See docs/trust.md.
   * @example
   * console.log(stars.halfMassRadius({ time: "last" }) > stars.trustedRadius({ time: "last" }));
   */
  trustedRadius(options?: TimeOptions): number {
    const { time } = checkOptions("trustedRadius", { time: TIME }, options);
    return this.trust.radius(matchTime("trustedRadius", this.run.times, time));
  }

  /** Σ P m, in M☉. */
  get mass(): number {
    return this.sums(WHOLE, this.run.times[0]).mass[0];
  }

  /** (Σ P m)² / Σ (P m)²: so many equal particles would have the same shot noise. */
  get effectiveParticles(): number {
    return effectiveCount(this.sums(WHOLE, this.run.times[0]), 0);
  }

  /**
   * The radius that holds half of the whole mass, tails included, in kpc. It comes without an error.
   * With no options at all, it is the radius at the start.
   * @example
   * const growth = stars.halfMassRadius({ time: "last" }) / stars.halfMassRadius({ time: "first" });
   */
  halfMassRadius(options?: TimeOptions): number;
  /** @deprecated Write `halfMassRadius({ time })`. */
  halfMassRadius(time?: number): number;
  halfMassRadius(given?: TimeOptions | number): number {
    const { time } = checkOptions("halfMassRadius", { time: TIME }, fromBareTimeOrStart(given));
    return this.radiusHolding("halfMassRadius", 0.5, time);
  }

  /**
   * The radius that holds a `share` of the whole mass, in kpc. It comes without an error.
   * @example
   * const outskirts = stars.massRadius({ share: 0.9, time: "last" });
   */
  massRadius(options: MassRadiusOptions): number;
  /** @deprecated Write `massRadius({ share, time })`. */
  massRadius(share: number, time?: number): number;
  massRadius(given: MassRadiusOptions | number, bareTime?: number): number {
    const { share, time } = checkOptions("massRadius", MASS_RADIUS, fromBareShare(given, bareTime));
    return this.radiusHolding("massRadius", share, time);
  }

  private radiusHolding(caller: string, share: number, time: SnapshotTime | undefined): number {
    const edges = narrowEdges(this.run);
    let found = this.measure(caller, massRadius(share, edges), time, { share });
    // The last bin is too wide to interpolate in.
    const rounds = found.bracket[1] === edges.at(-1) ? 6 : this.refinements;
    for (let round = 0; round < rounds && found.radius > 0; round++) {
      found = this.measure(caller, massRadius(share, [...linearGrid(...found.bracket, 257)]), time);
    }
    return found.radius;
  }

  /**
   * The table `time mass fraction massError fractionError`: the mass within `radius`, and its ratio to the first row's.
   * The errors estimate the scatter between seeds.
   * @example
   * const kept = stars.massHistory({ radius: 3 }).array("fraction");
   */
  massHistory(options: MassHistoryOptions): ColumnTable {
    const { radius } = checkOptions("massHistory", { radius: positive("kpc") }, options);
    doubtRadiiInRun("massHistory: radius", radius, this);
    const { times } = this.run;
    const rows = times.map((time) => this.massWithin(radius, time));
    const names: (keyof MassWithin)[] = ["mass", "fraction", "massError", "fractionError"];
    const columns = names.map((name) => [name, Float64Array.from(rows, (row) => row[name])] as const);
    const history = tableWithUnits({ time: Float64Array.from(times), ...Object.fromEntries(columns) });
    const whole = this.mass;
    const reaches = rows.map((row) => reachOfMassWithin(radius, row, whole));
    return this.trust.markHistory("massHistory", history, reaches);
  }

  /**
   * A row of `massHistory`, with no checks.
   * @internal
   */
  massWithin(radius: number, time: number): MassWithin {
    const measurement = massWithin(radius),
      row = measurement.finish(this.sums(measurement, time));
    const { mass } = this.trust.scatter(time, row.fraction);
    return widened(row, { mass, fraction: mass });
  }

  /**
   * The table `radius density densityError enclosedMass enclosedMassError effectiveParticles`: the mean of each shell in M☉/kpc³, and M☉ within `radius`.
   * @remarks
   * In every profile, `radius` is the geometric mean of a bin's edges, or its middle if the edges are evenly spaced or
   * the bin starts at 0. There may be 10,000 bins. With weights w = P m, a mass has the error √Σw², and
   * `effectiveParticles` is (mass / error)².
   *
   * A bin with under ten effective particles is pooled with the bins outside it, or else inside it, until the pool has
   * ten. If the pool's typical weight Σw²/Σw exceeds the bin's, 1.84 times the difference is added to the error in
   * quadrature; 1.84 is the 1σ Poisson limit on a count of none. The errors of velocities are widened to match. Values
   * never change, and maps, `massHistory` and `rotationCurve` are not pooled.
   * @example
   * const profile = stars.densityProfile({ time: "last", edges: [0.5, 1, 2, 4] });
   */
  densityProfile(options?: ProfileOptions): ColumnTable {
    const { time, edges } = checkOptions("densityProfile", PROFILE, options);
    return this.profile("densityProfile", densityProfile, time, edges);
  }

  /**
   * The table `radius radialDispersion tangentialDispersion anisotropy`, each with an error, and `effectiveParticles`. Dispersions are of one component, in km/s.
   * @remarks
   * Dispersions are weighted, and taken about the bin's mean. σ_t² = (σ_θ² + σ_φ²)/2, and the anisotropy is 1 −
   * σ_t²/σ_r². The error σ/√(2 (N_eff − 1)) assumes Gaussian velocities, and a bin with under 1.5 effective particles
   * gives NaN. The column `rotationVelocity` is the mean v_φ about the z axis.
   * @example
   * const beta = stars.kinematicProfile({ time: "last", edges: [0.5, 1, 2, 4] }).array("anisotropy");
   */
  kinematicProfile(options?: ProfileOptions): ColumnTable {
    const { time, edges } = checkOptions("kinematicProfile", PROFILE, options);
    return this.profile("kinematicProfile", kinematicProfile, time, edges);
  }

  /**
   * The table `radius surfaceDensity dispersion meanVelocity`, each with an error, in M☉/kpc² and km/s; and `effectiveParticles`.
   * @remarks
   * Up is z, or y when looking along z. The two sides of a rotating galaxy cancel in `meanVelocity`, so use
   * `rotationCurve` for rotation.
   * @example
   * const profile = stars.projectedProfile({ time: "last", lineOfSight: "sun", edges: [0, 1, 2, 4] });
   */
  projectedProfile(options?: ProjectedProfileOptions): ColumnTable {
    const { time, edges, lineOfSight } = checkOptions("projectedProfile", PROJECTED_PROFILE, options);
    const view = this.view("projectedProfile", lineOfSight, time);
    return this.profile("projectedProfile", (rings) => projectedProfile(view, rings), time, edges);
  }

  /**
   * The line-of-sight dispersion and the profile of each tail. Without a host or a `slope`, all values are missing.
   * @remarks
   * A tail's dispersion is √(Σ σ_j² Σ_j / Σ Σ_j), where Σ_j is the surface density in its half of ring j. Seen from the
   * Sun, the leading side follows the centre's motion in the Galaxy's frame, not its proper motion.
   * @example
   * const { leading, trailing } = stars.tails({ time: "last", innerRadius: 3, outerRadius: 15, bins: 4 });
   * console.log(leading.dispersion, trailing.dispersion);
   */
  tails(options?: TailOptions): Tails {
    const checked = checkOptions("tails", TAILS, options);
    const { lineOfSight, slope, innerRadius, outerRadius, bins } = checked;
    if (innerRadius >= outerRadius) {
      throw new RangeError(
        `tails: innerRadius must be less than outerRadius, but got ${innerRadius} and ${outerRadius} kpc.`,
      );
    }
    doubtRadiiInRun("tails: outerRadius", options?.outerRadius, this, true);
    const time = matchTime("tails", this.run.times, checked.time);
    const view = this.view("tails", lineOfSight, time);
    const heading = this.run.feelsTides ? view.heading(this.run.centre(time)) : ([0, 0] as const);
    if (slope !== undefined && heading[1] < slope * heading[0]) {
      warn(
        "doubtfulTails",
        `At ${time} Gyr the centre moves to below the line of slope ${slope}, so the tail called leading trails. Leave slope out.`,
      );
    }
    const edges = [...linearGrid(innerRadius, outerRadius, bins + 1)];
    return this.measure("tails", tails(view, edges, slope === undefined ? heading : [-slope, 1]), time);
  }

  /**
   * A square grid of surface density and mean velocity.
   * @example
   * const map = stars.surfaceDensityMap({ time: "last", width: 10, pixels: 32 });
   */
  surfaceDensityMap(options?: MapOptions): SurfaceDensityMap {
    const { lineOfSight, about, width, pixels, ...given } = checkOptions("surfaceDensityMap", MAP, options);
    const time = matchTime("surfaceDensityMap", this.run.times, given.time);
    if (about === "host" && lineOfSight.hasPerspective) {
      throw new RangeError(
        "surfaceDensityMap: the view from the Sun is centred on the satellite. Leave about out; a width of 2π times its distance shows the whole sky.",
      );
    }
    doubtRadiiInRun("surfaceDensityMap: width", width, this, true);
    const view = this.view("surfaceDensityMap", lineOfSight, time);
    const distance = about === "host" ? Math.hypot(...this.run.centre(time).position) : 0;
    const fitting = Number(Math.max(20 * galaxySize(this.run), 3 * distance).toPrecision(2));
    const map = this.measure(
      "surfaceDensityMap",
      surfaceDensityMap(view, width ?? fitting, pixels, about),
      time,
    );
    const sky = view.onSky?.(this.run.centre(time));
    return sky ? { ...map, sky: { ra: sky.ra, dec: sky.dec, distance: sky.distance } } : map;
  }

  /** @internal */
  protected view(caller: string, lineOfSight: Projection, asked: SnapshotTime | undefined): Projection {
    if (lineOfSight.hasPerspective)
      checkViewFromSun(caller, this.run, matchTime(caller, this.run.times, asked));
    return withOwnSun(lineOfSight, this.run);
  }

  private profile(
    caller: string,
    measurementFor: (edges: number[]) => Measurement<ColumnTable>,
    asked: SnapshotTime | undefined,
    given: number[] | undefined,
  ): ColumnTable {
    doubtRadiiInRun(`${caller}: edges`, given, this);
    const edges = given ?? defaultEdges(this.run);
    const measurement = measurementFor(edges),
      time = matchTime(caller, this.run.times, asked);
    return this.trust.markProfile(caller, measurement.finish(this.sums(measurement, time)), time, edges);
  }
}

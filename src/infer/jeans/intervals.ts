// The posterior's profiles and factors. Where the stars cannot measure a thing, it has limits and no median.

import { tableWithUnits } from "../../base/column-units.js";
import { column, sum } from "../../base/numerics/grids.js";
import { type Band, bandColumns, weightedQuantiles } from "../../base/numerics/quantiles.js";
import { seededRandom } from "../../base/numerics/random.js";
import { between, checkOptions } from "../../base/options.js";
import { strict } from "../../base/strict-calls.js";
import { RADII } from "../../measure/equilibrium/equilibrium.js";
import { ANGLE, factorWithin } from "../../measure/j-factor.js";
import { radiiFor } from "../fit/mass-profile.js";
import { FEWEST_EFFECTIVE } from "../search/convergence.js";
import { valueAt, type Values } from "../search/unknowns.js";
import { type Draw, type Drawn, massWithin } from "./draws.js";
import { anisotropyAt, haloShape, haloSlope } from "./galaxy.js";
import type { Problem } from "./problem.js";
import type { FitStarsResult } from "./result.js";

/** Members with velocities. With fewer, the prior sets the slope; and then the mass too. */
export const FEWEST_MEMBERS = { slope: 100, mass: 10 } as const;
/** A posterior of the dispersion whose 2.5% quantile is below this share of its 84% quantile runs down to the prior's end. */
const UNRESOLVED = 0.25;
const CORE_SLOPE = -0.5;
const PRIOR_DRAWS = 20_000;
const ONE_SIGMA = 0.682689;
const LEVEL = between(0.5, 0.99).default(ONE_SIGMA);
const PROFILE = { radii: RADII.optional(), level: LEVEL };

export class Intervals {
  /** Those with a line-of-sight velocity, or a proper motion whose error is below the dispersion. */
  readonly members: number;
  readonly isUnresolved: boolean;
  private readonly weights: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly drawn: Drawn,
  ) {
    const dispersions = Float64Array.from(drawn.draws, ({ derived }) => derived.dispersion);
    this.weights = dispersions.map(() => 1);
    const [least, typical, most] = this.quantiles(dispersions, [0.025, 0.5, 0.84]),
      [{ values: velocities }, ...onSky] = problem.frame.motions;
    this.members = sum(
      drawn.membership.filter(
        (_, i) => !Number.isNaN(velocities[i]) || onSky.some(({ errors }) => errors[i] < typical),
      ),
    );
    this.isUnresolved = least < UNRESOLVED * most;
    // Under a prior that is flat in the logarithm, an upper limit would depend on where that prior ends. So it is made flat in σ.
    if (this.isUnresolved) this.weights = dispersions;
  }

  get hasOnlyLimits(): boolean {
    return this.isUnresolved || this.members < FEWEST_MEMBERS.mass - 0.5;
  }

  private get hasShape(): boolean {
    return !this.isUnresolved && this.members >= FEWEST_MEMBERS.slope - 0.5;
  }

  /** Of something that grows with the mass. */
  ofMass(values: ArrayLike<number>, level: number = ONE_SIGMA): Band {
    if (!this.hasOnlyLimits) return this.plain(values, level);
    const [low, high] = this.quantiles(values, [0.05, 0.95]);
    return { median: NaN, low: this.isUnresolved ? 0 : low, high };
  }

  ofShape(values: ArrayLike<number>, level: number = ONE_SIGMA): Band {
    const band = this.plain(values, level);
    return this.hasShape ? band : { ...band, median: NaN };
  }

  /** Of the members, in kpc, without the few that stray furthest in or out. */
  get range(): [number, number] {
    const { radius } = this.problem.stars,
      [inner, outer] = weightedQuantiles([...radius.keys()], radius, this.drawn.membership, [0.005, 0.995]);
    return [Math.max(inner, outer / 1000), outer];
  }

  core(radius: number): FitStarsResult["core"] {
    if (!this.hasShape) return { probability: NaN, bayesFactor: NaN, radius };
    const { unknowns } = this.problem.likelihood,
      { draws } = this.drawn,
      random = seededRandom(1);
    const isCored = (values: Values): number => Number(haloSlope(values, radius) > CORE_SLOPE);
    const ofHalo = unknowns.filter(({ name }) =>
      /^(scaleRadius|innerSlope|outerSlope|sharpness)$/.test(name),
    );
    const fromPrior = (): Values =>
      Object.fromEntries(
        ofHalo.map((each) => [each.name, each.isFree ? valueAt(each, random()) : each.value]),
      );
    const prior = sum(column(PRIOR_DRAWS, () => isCored(fromPrior()))) / PRIOR_DRAWS,
      probability = sum(draws.map(({ values }) => isCored(values))) / draws.length;
    // The chains cannot show a chance smaller than that of one of their effective samples.
    const odds = (chance: number, least: number): number =>
      Math.max(least, chance) / Math.max(least, 1 - chance);
    const bayesFactor =
      prior > 0 && prior < 1
        ? odds(probability, 1 / Math.min(FEWEST_EFFECTIVE, draws.length)) / odds(prior, 0)
        : NaN;
    return { probability, bayesFactor, radius };
  }

  profiles(
    best: Draw,
  ): Pick<FitStarsResult, "massProfile" | "densityProfile" | "anisotropyProfile" | "jFactor" | "dFactor"> {
    const { galaxy, distance } = this.problem,
      { draws } = this.drawn,
      { range, hasOnlyLimits } = this;
    const densities = draws.map(({ values }) => {
      const [shape, { densityScale }] = [haloShape(values), galaxy.halo(values)];
      return (s: number): number => densityScale * shape(s);
    });
    const asked = (caller: string, options: unknown): { radii: number[]; level: number } => {
      const { radii, level } = checkOptions(caller, PROFILE, options);
      return { radii: [...radiiFor(caller, radii, range)], level };
    };
    const named = (name: string, bands: readonly Band[]): Record<string, Float64Array> => {
      const { median, low, high } = bandColumns(bands);
      return { [name]: median, [`${name}Low`]: low, [`${name}High`]: high };
    };
    const factor = (caller: string, power: 1 | 2): FitStarsResult["jFactor"] =>
      strict(caller, (options) => {
        const { angle, level } = checkOptions(caller, { angle: ANGLE, level: LEVEL }, options);
        if (distance === undefined)
          throw new RangeError(
            `${caller}: the galaxy's distance is unknown. Give fitStars a centre, or else distance and radiusUnit.`,
          );
        return this.ofMass(
          densities.map((density) => factorWithin(density, power, distance, angle)),
          level,
        );
      });
    return {
      massProfile: strict("massProfile", (options) => {
        const { radii, level } = asked("massProfile", options),
          masses = draws.map(({ values }) => massWithin(galaxy, values)),
          radius = Float64Array.from(radii);
        const enclosedMass = radius.map(hasOnlyLimits ? (): number => NaN : massWithin(galaxy, best.values)),
          bands = radii.map((r) =>
            this.ofMass(
              masses.map((within) => within(r)),
              level,
            ),
          );
        return tableWithUnits(
          { radius, enclosedMass, ...bandColumns(bands) },
          { median: "Msun", low: "Msun", high: "Msun" },
        );
      }),
      densityProfile: strict("densityProfile", (options) => {
        const { radii, level } = asked("densityProfile", options);
        const ofDensity = radii.map((r) =>
            this.ofMass(
              densities.map((density) => density(Math.log(r))),
              level,
            ),
          ),
          ofSlope = radii.map((r) =>
            this.ofShape(
              draws.map(({ values }) => haloSlope(values, r)),
              level,
            ),
          );
        const units = { densityLow: "Msun/kpc3", densityHigh: "Msun/kpc3" };
        return tableWithUnits(
          { radius: Float64Array.from(radii), ...named("density", ofDensity), ...named("slope", ofSlope) },
          units,
        );
      }),
      anisotropyProfile: strict("anisotropyProfile", (options) => {
        const { radii, level } = asked("anisotropyProfile", options);
        const bands = galaxy.names.flatMap((_, p) => {
          const own = draws.map(({ values }) => galaxy.orbits(values, p));
          return radii.map((r) =>
            this.ofShape(
              own.map((values) => anisotropyAt(values, r)),
              level,
            ),
          );
        });
        const population = galaxy.names.flatMap((name) => radii.map(() => name));
        return tableWithUnits({
          population,
          radius: Float64Array.from(galaxy.names.flatMap(() => radii)),
          ...named("anisotropy", bands),
        });
      }),
      jFactor: factor("jFactor", 2),
      dFactor: factor("dFactor", 1),
    };
  }

  private plain(values: ArrayLike<number>, level: number): Band {
    const [median, low, high] = this.quantiles(values, [0.5, (1 - level) / 2, (1 + level) / 2]);
    return { median, low, high };
  }

  private quantiles(values: ArrayLike<number>, shares: readonly number[]): number[] {
    return weightedQuantiles([...this.weights.keys()], Float64Array.from(values), this.weights, shares);
  }
}

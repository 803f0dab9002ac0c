// Stars of a given density in a sphere's potential, and the share P = f★/f that they are of it.

import { cumulative, sum } from "../../../base/numerics/grids.js";
import { gaussLegendre } from "../../../base/numerics/quadrature.js";
import type { Spline } from "../../../base/numerics/spline.js";
import type { PortionFunction } from "../../portions/portion.js";
import { type Anisotropy, OrbitMix } from "../spheres/anisotropy.js";
import { INNERMOST, tabulateDensity } from "../spheres/density-table.js";
import { eddingtonInversion } from "../spheres/eddington.js";
import { MassProfile } from "../spheres/mass-profile.js";
import {
  affected,
  type Affected,
  clippedLogarithm,
  type Negative,
  negativePart,
  NEGLIGIBLE,
} from "../spheres/negative.js";
import { OrbitShell } from "../spheres/orbit-shells.js";
import type { SphericalModel } from "../spheres/spherical-model.js";

const SPOTS = gaussLegendre(5);
/** The shares of the stars, in the very centre and far outside, that make up their fringe. */
const FRINGE = [1e-6, NEGLIGIBLE];
/** In the fringe P may rise to this, or to its peak elsewhere. If it rose to 1, no second population would fit. */
const FRINGE_CEILING = 0.1;

/** Some of the stars: their knot, their share of the stars' mass, and their P if the stars had the model's mass. */
interface Orbits {
  readonly knot: number;
  readonly mass: number;
  readonly ratio: number;
}

export class StarsInSphere {
  /** Of f★. */
  readonly negative: Negative;
  /** The most that the stars can weigh, over the model's mass, with P > 1 for a negligible share of them. */
  readonly largestShare: number;
  private readonly knots: Float64Array;
  private readonly mix: OrbitMix;
  private readonly isAlike: boolean;
  /** P if the stars had the whole of the model's mass. */
  private readonly ratioAt: (energy: number, angularMomentum: number) => number;
  /** The values of Q between which the stars are not fringe. */
  private readonly body: readonly [number, number];
  /** By falling ratio. */
  private readonly orbits: readonly Orbits[];

  /** `density` is against kpc, with any normalisation. */
  constructor(
    private readonly model: SphericalModel,
    density: (radius: number) => number,
    anisotropy: Anisotropy | undefined,
  ) {
    const { profile, scaleRadius, logDistribution } = model;
    const table = tabulateDensity(density, scaleRadius);
    const mix = new OrbitMix(anisotropy, scaleRadius);
    const inversion = eddingtonInversion(profile, new MassProfile(table), mix);
    const { knots, masses } = inversion;
    this.knots = knots;
    this.negative = negativePart(inversion, scaleRadius, anisotropy, table);

    const logStars = clippedLogarithm(inversion);
    const logAt = (spline: Spline, argument: number): number =>
      argument > 0 ? spline.at(argument < profile.deepest ? profile.reach(argument) : INNERMOST) : -Infinity;
    const leastBound = profile.potential(knots[knots.length - 1] + 1e-6);
    const ratioAt = (energy: number, spin: number): number => {
      if (mix.argument(energy, spin) < leastBound) return 0;
      const logRatio =
        logAt(logStars, mix.argument(energy, spin)) -
        logAt(logDistribution, model.mix.argument(energy, spin));
      return Math.exp(logRatio) * spin ** (2 * (model.mix.beta - mix.beta)) || 0;
    };
    const isAlike = mix.beta === model.mix.beta && mix.inverseSquare === model.mix.inverseSquare;
    const running = cumulative(masses),
      whole = sum(masses);
    const holding = (share: number): number =>
      profile.potential(knots[running.findIndex((mass) => mass >= share * whole)]);
    this.body = [holding(1 - FRINGE[1]), holding(FRINGE[0])];
    this.mix = mix;
    this.isAlike = isAlike;
    this.ratioAt = ratioAt;

    const angles = mix.angles(SPOTS);
    const orbitsAt = (reach: number, knot: number): Orbits[] => {
      const argument = profile.potential(reach);
      if (isAlike) return [{ knot, mass: masses[knot], ratio: ratioAt(argument, 0) }];
      const shell = new OrbitShell(profile, mix, reach);
      const chances = SPOTS.points.map((place, i) => SPOTS.weights[i] * shell.chance(place));
      const perChance = masses[knot] / sum(chances);
      return Array.from(SPOTS.points).flatMap((place, i) =>
        Array.from(angles.sines, (sine, k) => {
          const spin = shell.angularMomentum(shell.fraction(place), sine);
          const mass = perChance * chances[i] * angles.weights[k];
          return { knot, mass, ratio: ratioAt(argument - mix.argument(0, spin), spin) };
        }),
      );
    };
    this.orbits = Array.from(knots)
      .flatMap((reach, knot) => (masses[knot] > 0 ? orbitsAt(reach, knot) : []))
      .sort((a, b) => b.ratio - a.ratio || 0);
    let passed = 0;
    this.largestShare = 1 / (this.orbits.find(({ mass }) => (passed += mass) > NEGLIGIBLE)?.ratio ?? 0);
  }

  /** P for stars of this share of the model's mass. */
  portion(share: number): PortionFunction {
    const { mix, ratioAt } = this;
    const { integral } = mix;
    // Past the largest mass nothing is clipped, so that P shows by how much it is wrong.
    const fits = share <= this.largestShare;
    const clipped = (ratio: number, argument: number): number =>
      Math.min(fits ? this.ceiling(share, argument) : Infinity, share * ratio || 0);
    return this.isAlike
      ? (integrals) => clipped(ratioAt(integrals[integral], 0), integrals[integral])
      : ({ energy, angularMomentum }) =>
          clipped(ratioAt(energy, angularMomentum), mix.argument(energy, angularMomentum));
  }

  /** Where stars of this share of the model's mass would pass their ceiling. */
  excess(share: number): Affected {
    const { knots, model } = this;
    const masses = new Float64Array(knots.length);
    for (const { knot, mass, ratio } of this.orbits) {
      if (!(share * ratio > FRINGE_CEILING)) break;
      if (share * ratio > (1 + 1e-6) * this.ceiling(share, model.profile.potential(knots[knot])))
        masses[knot] += mass;
    }
    return affected(knots, masses, model.scaleRadius);
  }

  private ceiling(share: number, argument: number): number {
    const isFringe = argument < this.body[0] || argument > this.body[1];
    return isFringe ? Math.min(1, Math.max(FRINGE_CEILING, share / this.largestShare)) : 1;
  }
}

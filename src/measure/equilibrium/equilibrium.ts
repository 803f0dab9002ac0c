// The profiles of a component in a model that is left alone: by quadrature, so without particles or noise.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../../base/column-units.js";
import { logGrid } from "../../base/numerics/grids.js";
import { integrate, runningIntegrals } from "../../base/numerics/quadrature.js";
import { findRoot } from "../../base/numerics/roots.js";
import { intervalOf } from "../../base/numerics/spline.js";
import { checkOptions, checkValue, isNumberList, positive, show, valueWhere } from "../../base/options.js";
import { fromBareShare, fromBareTime, takeRadii } from "../../base/released-forms.js";
import { TIME, type TimeOptions } from "../../base/snapshot-time.js";
import { G } from "../../base/units.js";
import type { Model } from "../../physics/models/model.js";
import { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
import { checkAmplitude, checkModel, sharesOf } from "../../physics/portions/limits.js";
import { asPortion, EVERYTHING, type Portion, type PortionFunction } from "../../physics/portions/portion.js";
import {
  MASS_RADIUS,
  type MassRadiusOptions,
  PROFILE,
  type ProfileOptions,
  PROJECTED_PROFILE,
  type ProjectedProfileOptions,
} from "../options.js";
import { MAX_BINS } from "../shells.js";
import { doubtRadii } from "../too-far.js";
import { alongLineOfSight } from "./line-of-sight.js";
import { sharesOnOrbits } from "./orbit-moments.js";
import { type Rows, rowsAt, rowsBetween } from "./rows.js";
import { type VelocityMoments, velocityMoments } from "./velocity-moments.js";

/** The older form of the options of a profile. Give `edges` instead. */
export interface RadiiOptions {
  /** kpc. Default: 121 radii in a constant ratio, from 1/100 to 20 times the model's half-mass radius, or from 1/20 of the component's own if that is less. */
  radii?: ArrayLike<number>;
}

export const RADII = valueWhere<ArrayLike<number>>(
  (value) =>
    isNumberList(value) && value.length <= MAX_BINS && Array.from(value).every((radius) => radius > 0),
  `a list of up to ${MAX_BINS} radii above 0, in kpc`,
);

/**
 * A component of a sphere in equilibrium. Its methods take the options of a simulated component's, though `time` and
 * `lineOfSight` change nothing. With `edges`, a profile holds the means over the same bins, without errors. Without
 * them it is a smooth curve: the values at 121 radii, from 1/100 to 20 times the model's half-mass radius.
 * @example
 * const bins = { time: 0, edges: [0, 1, 2, 4] };
 * const exact = inEquilibrium(model, extendedStars).densityProfile(bins);
 * const chart = densityChart({ exact, simulated: stars.densityProfile(bins) });
 */
export class EquilibriumComponent {
  /** M☉ */
  readonly mass: number;
  private readonly moments: VelocityMoments;
  private readonly massBelow: Float64Array;

  /** @internal */
  constructor(
    readonly model: SphericalModel,
    readonly portion: Portion,
  ) {
    checkModel(portion, model.description);
    checkAmplitude(portion, model.deepestEnergy);
    this.moments = velocityMoments(model, portion);
    const { knots } = this.moments;
    this.massBelow = runningIntegrals((s) => this.shellMass(s), knots, {
      below: this.massInCentre(knots[0]),
    }).below;
    this.mass = model.mass * this.massBelow[knots.length - 1];
  }

  /**
   * The rest of the model's mass.
   * @example
   * const darkMatter = inEquilibrium(model, compactStars).complement();
   */
  complement(): EquilibriumComponent {
    return new EquilibriumComponent(this.model, this.portion.complement());
  }

  /**
   * P f at a relative energy and, if either depends on it, an angular momentum, all in units where G = M = a = 1.
   * @example
   * console.log(inEquilibrium(model, compactStars).distributionFunction(0.5));
   */
  distributionFunction(energy: number, angularMomentum?: number): number {
    const { model, portion } = this;
    const total = model.distributionFunction(energy, angularMomentum);
    if (total === 0) return 0;
    if (angularMomentum === undefined)
      return total * sharesOf(portion, { energy: Float64Array.of(energy) }, 1)[0];
    return (
      total *
      sharesOnOrbits(model, portion, Float64Array.of(energy), Float64Array.of(angularMomentum)).shares[0]
    );
  }

  /**
   * At a radius in kpc, in M☉/kpc³.
   * @example
   * console.log(inEquilibrium(model, compactStars).density(0.1));
   */
  density(radius: number): number {
    const { mass, scaleRadius } = this.model;
    return (mass / scaleRadius ** 3) * this.moments.density(this.logRadius(radius));
  }

  /**
   * Within a radius in kpc, in M☉.
   * @example
   * console.log(inEquilibrium(model).enclosedMass(0.3));
   */
  enclosedMass(radius: number): number {
    const { knots } = this.moments;
    const s = Math.min(this.logRadius(radius), knots[knots.length - 1]);
    const knot = intervalOf(knots, s);
    const share =
      s < knots[0]
        ? this.massInCentre(s)
        : this.massBelow[knot] + integrate((t) => this.shellMass(t), knots[knot], s);
    return this.model.mass * share;
  }

  /**
   * The radius that holds half of the component's mass, in kpc.
   * @example
   * console.log(inEquilibrium(model, compactStars).halfMassRadius());
   */
  halfMassRadius(options?: TimeOptions): number {
    checkOptions("halfMassRadius", { time: TIME }, fromBareTime(options));
    return this.massRadius({ share: 0.5 });
  }

  /**
   * The radius that holds a `share` of the component's mass, in kpc.
   * @example
   * console.log(inEquilibrium(model, compactStars).massRadius({ share: 0.9 }));
   */
  massRadius(options: MassRadiusOptions): number;
  /** @deprecated Write `massRadius({ share })`. */
  massRadius(share: number): number;
  massRadius(given: MassRadiusOptions | number): number {
    const { share } = checkOptions("massRadius", MASS_RADIUS, fromBareShare(given));
    const { knots } = this.moments;
    const radiusAt = (s: number): number => this.model.scaleRadius * Math.exp(s);
    const excess = (s: number): number => this.enclosedMass(radiusAt(s)) - share * this.mass;
    return this.mass > 0 ? radiusAt(findRoot(excess, knots[0] - 20, knots[knots.length - 1])) : NaN;
  }

  /**
   * The table `radius density enclosedMass`, in kpc, M☉/kpc³ and M☉.
   * @example
   * const profile = inEquilibrium(model, compactStars).densityProfile({ edges: [0, 0.3, 1, 3] });
   */
  densityProfile(options?: ProfileOptions): ColumnTable;
  /** @deprecated Give `edges`, or call `density(radius)`. */
  densityProfile(options?: RadiiOptions): ColumnTable;
  densityProfile(options?: ProfileOptions | RadiiOptions): ColumnTable {
    const { radius, mean } = this.rowsFor("densityProfile", PROFILE, options);
    const { mass, scaleRadius } = this.model;
    return tableWithUnits({
      radius,
      density: mean(3, this.moments.density).map((value) => (mass / scaleRadius ** 3) * value),
      enclosedMass: radius.map((r) => this.enclosedMass(r)),
    });
  }

  /**
   * The table `radius radialDispersion tangentialDispersion anisotropy`, in kpc and km/s.
   * @example
   * const profile = inEquilibrium(model, compactStars).kinematicProfile({ edges: [0, 0.3, 1, 3] });
   */
  kinematicProfile(options?: ProfileOptions): ColumnTable;
  /** @deprecated Give `edges`. */
  kinematicProfile(options?: RadiiOptions): ColumnTable;
  kinematicProfile(options?: ProfileOptions | RadiiOptions): ColumnTable {
    this.checkRound("kinematicProfile");
    const { radius, mean } = this.rowsFor("kinematicProfile", PROFILE, options);
    const { moments } = this;
    const density = mean(3, moments.density);
    const [radial, tangential] = [moments.radialPressure, moments.tangentialPressure].map((pressure) =>
      mean(3, pressure).map((value, i) => this.dispersion(value, density[i])),
    );
    const anisotropy = radial.map((sigma, i) => 1 - (tangential[i] / sigma) ** 2);
    return tableWithUnits({ radius, radialDispersion: radial, tangentialDispersion: tangential, anisotropy });
  }

  /**
   * The table `radius surfaceDensity dispersion`, in kpc, M☉/kpc² and km/s.
   * @example
   * const aperture = inEquilibrium(model, compactStars).projectedProfile({ edges: [0, 0.5] });
   * console.log(aperture.get("dispersion", 0));
   */
  projectedProfile(options?: ProjectedProfileOptions): ColumnTable;
  /** @deprecated Give `edges`. */
  projectedProfile(options?: RadiiOptions): ColumnTable;
  projectedProfile(options?: ProjectedProfileOptions | RadiiOptions): ColumnTable {
    return this.projected(this.rowsFor("projectedProfile", PROJECTED_PROFILE, options));
  }

  /**
   * The projected profile at points, in kpc.
   * @internal
   */
  projectedAt(radii: ArrayLike<number>): ColumnTable {
    return this.projected(rowsAt(Float64Array.from(radii), this.model.scaleRadius));
  }

  private projected({ radius, mean }: Rows): ColumnTable {
    this.checkRound("projectedProfile");
    const { moments, model } = this;
    const surface = mean(2, (start) => this.project(start, moments.density));
    const pressure = mean(2, (start) =>
      this.project(
        start,
        (s, across) => (1 - across) * moments.radialPressure(s) + across * moments.tangentialPressure(s),
      ),
    );
    return tableWithUnits({
      radius,
      surfaceDensity: surface.map((value) => (value * model.mass) / model.scaleRadius ** 2),
      dispersion: pressure.map((value, i) => this.dispersion(value, surface[i])),
    });
  }

  private checkRound(caller: string): void {
    if (this.moments.isRound) return;
    throw new RangeError(
      `${caller}: this portion depends on the tilt of an orbit, so its stars are flattened or rotate, and inEquilibrium ` +
        "gives only their mass and their mean density in shells. Measure them on particles, with satellite.component.",
    );
  }

  /** ∫ along the line of sight at ln R = `start`. The integrand also gets (R/r)². */
  private project(start: number, integrand: (s: number, across: number) => number): number {
    const { knots } = this.moments;
    let total = 0;
    alongLineOfSight(start, Math.max(start, knots[knots.length - 1]) + 0.5, (s, weight, across) => {
      total += weight * integrand(s, across);
    });
    return total;
  }

  private dispersion(pressure: number, density: number): number {
    return density > 0
      ? Math.sqrt((G * this.model.mass * pressure) / (this.model.scaleRadius * density))
      : NaN;
  }

  private shellMass(s: number): number {
    return 4 * Math.PI * Math.exp(3 * s) * this.moments.density(s);
  }

  /** So far in, the component is a constant share of the total. */
  private massInCentre(s: number): number {
    const { profile } = this.model;
    return (profile.enclosedMass(s) * this.moments.density(s)) / profile.density(s);
  }

  private logRadius(radius: number): number {
    return Math.log(checkValue("The radius", RADIUS, radius) / this.model.scaleRadius);
  }

  private rowsFor(caller: string, rules: typeof PROFILE, given: unknown): Rows {
    const { radii, options } = takeRadii(given);
    const { edges } = checkOptions(caller, rules, options);
    const { scaleRadius, halfMassRadius } = this.model,
      { knots } = this.moments;
    const doubt = (name: string, values?: number[]): void =>
      doubtRadii(`${caller}: ${name}`, values, halfMassRadius, () => this.halfMassRadius());
    doubt("edges", edges);
    if (radii !== undefined) {
      if (edges) throw new TypeError(`${caller}: edges cannot go with radii. Leave radii out.`);
      const points = Array.from(checkValue(`${caller}: radii`, RADII, radii));
      doubt("radii", points);
      return rowsAt(Float64Array.from(points), scaleRadius);
    }
    if (edges) return rowsBetween(edges, scaleRadius, knots[knots.length - 1]);
    const innermost = Math.min(halfMassRadius / 100, this.halfMassRadius() / 20 || Infinity);
    return rowsAt(logGrid(innermost, 20 * halfMassRadius, 121), scaleRadius);
  }
}

const RADIUS = positive("kpc");

/**
 * The component that a portion picks from a sphere; by default, all of it.
 * @remarks
 * A portion that reads `angularMomentumZ` or `verticalAction` is not round, so it has only a mass and a mean density in
 * shells. The quadrature uses 80 speeds and 20 angles, which resolve a step in such a portion only coarsely.
 * @example
 * const exact = inEquilibrium(model, extendedStars);
 * console.log(exact.mass, stars.mass);
 */
export function inEquilibrium(model: Model, portion: PortionFunction = EVERYTHING): EquilibriumComponent {
  if (!(model instanceof SphericalModel)) {
    throw new TypeError(
      `inEquilibrium takes a spherical model, such as hernquist({ … }), but got ${show(model)}.`,
    );
  }
  return new EquilibriumComponent(model, asPortion(portion));
}

import { UnphysicalError } from "../../../base/errors.js";
import { extent } from "../../../base/numerics/grids.js";
import type { Random } from "../../../base/numerics/random.js";
import type { Spline } from "../../../base/numerics/spline.js";
import { checkValue, finite, nonNegative, positive } from "../../../base/options.js";
import type { IntegralColumns, PhaseSpace } from "../../../base/particles.js";
import { G } from "../../../base/units.js";
import { warn } from "../../../base/warnings.js";
import type { Work } from "../../../base/work.js";
import { classicalIntegrals, withActions } from "../../potentials/integrals.js";
import type { Described } from "../model.js";
import { SmoothModel } from "../smooth-model.js";
import { type Anisotropy, enlarged, OrbitMix } from "./anisotropy.js";
import { eddingtonInversion } from "./eddington.js";
import type { MassProfile } from "./mass-profile.js";
import { clippedLogarithm, describeOrbits, negativePart, NEGLIGIBLE, ROUND_OFF } from "./negative.js";
import { type FindActions, sphereActions } from "./sphere-actions.js";
import { sphereSampler, type SphereSampler, type UnitSample } from "./sphere-sampler.js";

const RADIUS = nonNegative("kpc");
const RADIUS_OFF_CENTRE = positive("kpc");
const ENERGY = finite("GM/a");
const ANGULAR_MOMENTUM = nonNegative("√(GMa)");

/** Its only lengths and masses are these, so that `describeScaled` finds them all. */
export interface SphereDescription extends Described {
  readonly mass: number;
  readonly scaleRadius: number;
  readonly truncationRadius?: number;
  readonly anisotropy?: Anisotropy;
}

/** A sphere in equilibrium. */
export class SphericalModel extends SmoothModel {
  /** Missing if the model is isotropic. */
  readonly anisotropy: Anisotropy | undefined;
  /** @internal */
  readonly description: SphereDescription;
  /** @internal */
  readonly profile: MassProfile;
  /** @internal */
  readonly mix: OrbitMix;
  /**
   * ln g against the reach of Q. In an isotropic model these are f and the energy.
   * @internal
   */
  readonly logDistribution: Spline;
  private sampler: SphereSampler | undefined;
  private findActions: FindActions | undefined;

  /** @internal */
  constructor(description: SphereDescription, profile: MassProfile) {
    const { kind, scaleRadius, anisotropy } = description;
    super(description, Math.exp(profile.holding(0.5)), profile.deepest);
    this.description = description;
    this.profile = profile;
    this.anisotropy = anisotropy;
    this.mix = new OrbitMix(anisotropy, scaleRadius);

    const inversion = eddingtonInversion(profile, profile, this.mix);
    const negative = negativePart(inversion, scaleRadius, anisotropy, profile.logDensity.y);
    if (!(negative.share <= ROUND_OFF)) {
      const found = `the distribution function is negative ${describeOrbits(negative)}`;
      if (!(negative.share <= NEGLIGIBLE))
        throw new UnphysicalError(`${kind}: there is no such equilibrium: ${found}. ${negative.advice}`);
      warn(
        "negativeDistribution",
        `${kind}: ${found}. Those orbits are left empty, so the density differs there. ${negative.advice}`,
      );
    }
    this.logDistribution = clippedLogarithm(inversion);
  }

  /** At a radius in kpc, in M☉/kpc³. */
  density(radius: number): number {
    const s = this.logRadius(checkValue("density: the radius", RADIUS_OFF_CENTRE, radius));
    return (this.mass / this.scaleRadius ** 3) * this.profile.density(s);
  }

  /** Within a radius in kpc, in M☉. */
  enclosedMass(radius: number): number {
    checkValue("enclosedMass: the radius", RADIUS, radius);
    return radius === 0 ? 0 : this.mass * this.profile.enclosedMass(this.logRadius(radius));
  }

  /** Φ at a radius in kpc, in (km/s)²; zero at infinity. */
  potential(radius: number): number {
    checkValue("potential: the radius", RADIUS, radius);
    return ((-G * this.mass) / this.scaleRadius) * this.relative(radius / this.scaleRadius);
  }

  /**
   * f at a relative energy and an angular momentum, all in units where G = M = a = 1. An isotropic model needs
   * only the energy. It is 0 at energies that no particle can have.
   */
  distributionFunction(energy: number, angularMomentum?: number): number {
    const { mix } = this;
    checkValue("distributionFunction: the energy", ENERGY, energy);
    const spin = checkValue(
      "distributionFunction: the angular momentum",
      mix.isIsotropic ? ANGULAR_MOMENTUM.default(0) : ANGULAR_MOMENTUM,
      angularMomentum,
    );
    const argument = mix.argument(energy, spin);
    return argument > 0 && energy < this.deepestEnergy
      ? spin ** (-2 * mix.beta) * Math.exp(this.logDistribution.at(this.profile.reach(argument)))
      : 0;
  }

  /**
   * The same shape with another mass and size: all its radii grow together.
   * @internal
   */
  describeScaled(mass: number, scaleRadius: number): SphereDescription {
    const { truncationRadius, anisotropy } = this.description,
      factor = scaleRadius / this.scaleRadius;
    return {
      ...this.description,
      mass,
      scaleRadius,
      ...(truncationRadius && { truncationRadius: factor * truncationRadius }),
      ...(anisotropy && { anisotropy: enlarged(anisotropy, factor) }),
    };
  }

  /** @internal */
  largestAcceleration(softening: number): number {
    const resolved = this.profile.knots.map((s) => Math.max(s, this.logRadius(softening / 100)));
    const [, largest] = extent(resolved.map((s) => this.profile.enclosedMass(s) * Math.exp(-2 * s)));
    return (largest * G * this.mass) / this.scaleRadius ** 2;
  }

  /** @internal */
  override completeIntegrals(stored: IntegralColumns): IntegralColumns {
    return withActions(stored, () => {
      this.findActions ??= sphereActions(this.profile, this.logDistribution.x);
      return this.findActions(stored);
    });
  }

  /** @internal */
  protected draw(count: number, random: Random): Work<UnitSample> {
    this.sampler ??= sphereSampler(this.profile, this.mix, this.logDistribution);
    return this.sampler.draw(count, random);
  }

  /** @internal */
  protected integralsOf(phaseSpace: PhaseSpace): IntegralColumns {
    const columns = classicalIntegrals({ relative: (R, z) => this.relative(Math.hypot(R, z)) }, phaseSpace);
    const argument = columns.energy.map((energy, i) => this.mix.argument(energy, columns.angularMomentum[i]));
    return { ...columns, [this.mix.integral]: argument };
  }

  private relative(radius: number): number {
    return radius === 0 ? this.deepestEnergy : this.profile.potential(Math.log(radius));
  }

  private logRadius(radius: number): number {
    return Math.log(radius / this.scaleRadius);
  }
}

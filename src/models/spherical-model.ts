import { checkValue, finite, nonNegative, positive } from "../basics/options.js";
import { phaseSpaceOf } from "../basics/particles.js";
import { extent } from "../numerics/grids.js";
import { randomDirection, seededRandom } from "../numerics/random.js";
import type { Spline } from "../numerics/spline.js";
import { cross, norm } from "../numerics/vectors.js";
import { G, GYR_PER_KPC_PER_KMS } from "../units.js";
import { eddingtonInversion } from "./eddington.js";
import { isotropicSampler } from "./isotropic-sampler.js";
import type { MassProfile } from "./mass-profile.js";
import { Model, type ModelDescription, type Sample } from "./model.js";

const RADIUS = nonNegative("kpc");
const RADIUS_OFF_CENTRE = positive("kpc");
const ENERGY = finite("GM/a");

/** An isotropic sphere in equilibrium. */
export class SphericalModel extends Model {
  readonly mass: number;
  readonly scaleRadius: number;
  readonly halfMassRadius: number;
  readonly dynamicalTime: number;
  readonly deepestEnergy: number;
  /** @internal */
  readonly description: ModelDescription;
  /** @internal */
  readonly profile: MassProfile;
  /**
   * ln f against the reach of an energy.
   * @internal
   */
  readonly logDistribution: Spline;

  /** @internal */
  constructor(description: ModelDescription, profile: MassProfile, mass: number, scaleRadius: number) {
    super();
    this.description = description;
    this.profile = profile;
    this.mass = mass;
    this.scaleRadius = scaleRadius;
    this.halfMassRadius = scaleRadius * Math.exp(profile.holding(0.5));
    const meanDensity = mass / 2 / ((4 / 3) * Math.PI * this.halfMassRadius ** 3);
    this.dynamicalTime = GYR_PER_KPC_PER_KMS / Math.sqrt(G * meanDensity);
    this.deepestEnergy = profile.deepest;
    this.logDistribution = eddingtonInversion(profile, scaleRadius);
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
    const relative = radius === 0 ? this.deepestEnergy : this.profile.potential(this.logRadius(radius));
    return ((-G * this.mass) / this.scaleRadius) * relative;
  }

  /** f at a relative energy, both in units where G = M = a = 1. It is 0 at energies that no particle can have. */
  distributionFunction(energy: number): number {
    checkValue("distributionFunction: the energy", ENERGY, energy);
    return energy > 0 && energy < this.deepestEnergy
      ? Math.exp(this.logDistribution.at(this.profile.reach(energy)))
      : 0;
  }

  /** @internal */
  largestAcceleration(softening: number): number {
    const resolved = this.profile.knots.map((s) => Math.max(s, this.logRadius(softening / 100)));
    const [, largest] = extent(resolved.map((s) => this.profile.enclosedMass(s) * Math.exp(-2 * s)));
    return (largest * G * this.mass) / this.scaleRadius ** 2;
  }

  /** @internal */
  sample(count: number, seed: number): Sample {
    const draw = isotropicSampler(this.profile, this.logDistribution);
    const random = seededRandom(seed);
    const column = (): Float64Array => new Float64Array(count);
    const phaseSpace = phaseSpaceOf(column);
    const { x, y, z, vx, vy, vz } = phaseSpace;
    const integrals = { energy: column(), angularMomentum: column(), angularMomentumZ: column() };
    const speedUnit = Math.sqrt((G * this.mass) / this.scaleRadius);
    for (let i = 0; i < count; i++) {
      const { radius, speed, energy } = draw(random);
      const outwards = randomDirection(random),
        heading = randomDirection(random);
      x[i] = this.scaleRadius * radius * outwards[0];
      y[i] = this.scaleRadius * radius * outwards[1];
      z[i] = this.scaleRadius * radius * outwards[2];
      vx[i] = speedUnit * speed * heading[0];
      vy[i] = speedUnit * speed * heading[1];
      vz[i] = speedUnit * speed * heading[2];
      const spin = cross(outwards, heading);
      integrals.energy[i] = energy;
      integrals.angularMomentum[i] = radius * speed * norm(spin);
      integrals.angularMomentumZ[i] = radius * speed * spin[2];
    }
    return { phaseSpace, mass: column().fill(this.mass / count), integrals };
  }

  private logRadius(radius: number): number {
    return Math.log(radius / this.scaleRadius);
  }
}

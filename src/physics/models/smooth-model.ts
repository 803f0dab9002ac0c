import { checkOptions, vector } from "../../base/options.js";
import { type IntegralColumns, type PhaseSpace, phaseSpaceOf } from "../../base/particles.js";
import { mapValues } from "../../base/records.js";
import { finishAtOnce, type Work } from "../../base/work.js";
import { type Random, seededRandom } from "../../base/numerics/random.js";
import type { Integrals } from "../portions/portion.js";
import { G, GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import { Model, type Sample } from "./model.js";
import type { UnitSample } from "./spheres/sphere-sampler.js";

export interface PhasePointOptions {
  /** From the model's centre, in kpc. */
  position: readonly number[];
  /** Relative to the model's centre, in km/s. */
  velocity: readonly number[];
}

/** A model in equilibrium that has a smooth potential, and works in units where G = M = a = 1. */
export abstract class SmoothModel extends Model {
  readonly mass: number;
  readonly scaleRadius: number;
  readonly halfMassRadius: number;
  readonly dynamicalTime: number;

  /**
   * `halfMassRadius` is in units of the scale radius.
   * @internal
   */
  constructor(mass: number, scaleRadius: number, halfMassRadius: number) {
    super();
    this.mass = mass;
    this.scaleRadius = scaleRadius;
    this.halfMassRadius = scaleRadius * halfMassRadius;
    const meanDensity = mass / 2 / ((4 / 3) * Math.PI * this.halfMassRadius ** 3);
    this.dynamicalTime = GYR_PER_KPC_PER_KMS / Math.sqrt(G * meanDensity);
  }

  /** The integrals of one orbit, as a portion gets them. The actions of an unbound one are infinite. */
  integralsAt(point: PhasePointOptions): Integrals {
    const rules = { position: vector("kpc"), velocity: vector("km/s") };
    const { position, velocity } = checkOptions("integralsAt", rules, point);
    const given = phaseSpaceOf((_, index) => Float64Array.of([...position, ...velocity][index]));
    const columns = this.completeIntegrals(this.integralsOf(this.inOwnUnits(given)), () => given);
    return mapValues(columns, ([value]) => value) as Integrals;
  }

  /** @internal */
  sample(count: number, seed: number): Sample {
    return finishAtOnce(this.sampling(count, seed));
  }

  /** @internal */
  override *sampling(count: number, seed: number): Work<Sample> {
    return this.inPhysicalUnits(yield* this.draw(count, seededRandom(seed)));
  }

  /**
   * Scales the columns in place.
   * @internal
   */
  inPhysicalUnits({ phaseSpace, integrals, shares }: UnitSample): Sample {
    const count = phaseSpace.x.length;
    for (const [index, column] of Object.values(phaseSpace).entries()) {
      const unit = this.unitOf(index);
      for (let i = 0; i < count; i++) column[i] *= unit;
    }
    const mass = shares ?? new Float64Array(count).fill(this.mass / count);
    if (shares) for (let i = 0; i < count; i++) mass[i] *= this.mass;
    return { phaseSpace, mass, integrals };
  }

  /** @internal */
  protected abstract draw(count: number, random: Random): Work<UnitSample>;

  /**
   * Those that are stored, from a phase space in the model's own units.
   * @internal
   */
  protected abstract integralsOf(phaseSpace: PhaseSpace): IntegralColumns;

  /** @internal */
  protected inOwnUnits(phaseSpace: PhaseSpace): PhaseSpace<Float64Array> {
    return phaseSpaceOf((name, index) => {
      const unit = this.unitOf(index);
      return new Float64Array(phaseSpace[name]).map((value) => value / unit);
    });
  }

  /** Of one of x, y, z, vx, vy, vz. */
  private unitOf(column: number): number {
    return column < 3 ? this.scaleRadius : Math.sqrt((G * this.mass) / this.scaleRadius);
  }
}

import { type Random, seededRandom } from "../../base/numerics/random.js";
import { checkOptions, vector } from "../../base/options.js";
import { AT_REST, type IntegralColumns, type PhaseSpace, phaseSpaceOf } from "../../base/particles.js";
import { mapValues } from "../../base/records.js";
import { G, GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import { finishAtOnce, type Work } from "../../base/work.js";
import type { Integrals } from "../portions/portion.js";
import { CARRIED_RULES } from "../potentials/points.js";
import { Model, type Sample } from "./model.js";
import type { UnitSample } from "./spheres/sphere-sampler.js";

export interface PhasePointOptions {
  /** From the model's centre, in kpc. */
  position: readonly number[];
  /** Relative to the model's centre, in km/s. */
  velocity: readonly number[];
}

type ModelUnits = Pick<Model, "mass" | "scaleRadius">;

/** Of one of x, y, z, vx, vy, vz, where G = M = a = 1. */
const columnUnit = ({ mass, scaleRadius }: ModelUnits, column: number): number =>
  column < 3 ? scaleRadius : Math.sqrt((G * mass) / scaleRadius);

/** About `centre`, in units where G = M = a = 1. */
export function inModelUnits(units: ModelUnits, phaseSpace: PhaseSpace, centre = AT_REST): PhaseSpace {
  const origin = [...centre.position, ...centre.velocity];
  return phaseSpaceOf((name, k) => {
    const unit = columnUnit(units, k);
    return new Float64Array(phaseSpace[name]).map((value) => (value - origin[k]) / unit);
  });
}

/** A model in equilibrium that has a smooth potential, and works in units where G = M = a = 1. */
export abstract class SmoothModel extends Model {
  /**
   * `unitHalfMassRadius` is in units of the scale radius.
   * @internal
   */
  constructor({ mass, scaleRadius }: ModelUnits, unitHalfMassRadius: number, deepestEnergy: number) {
    const halfMassRadius = scaleRadius * unitHalfMassRadius;
    const meanDensity = mass / 2 / ((4 / 3) * Math.PI * halfMassRadius ** 3);
    const dynamicalTime = GYR_PER_KPC_PER_KMS / Math.sqrt(G * meanDensity);
    super({ mass, scaleRadius, halfMassRadius, dynamicalTime, deepestEnergy });
  }

  /** The integrals of one orbit, as a portion gets them. The actions of an unbound one are infinite. */
  integralsAt(point: PhasePointOptions): Integrals {
    const rules = { position: vector("kpc"), velocity: vector("km/s"), ...CARRIED_RULES };
    const { position, velocity } = checkOptions("integralsAt", rules, point);
    const given = phaseSpaceOf((_, index) => Float64Array.of([...position, ...velocity][index]));
    const columns = this.completeIntegrals(this.integralsOf(inModelUnits(this, given)), () => given);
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
      const unit = columnUnit(this, index);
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
}

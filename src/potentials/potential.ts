import { checkValue, positive, show, vector } from "../basics/options.js";
import type { Vector } from "../basics/particles.js";
import { type Field, fieldOf, type PotentialTerm } from "./fields.js";

/** A static potential: a sum of terms, all centred on the origin. */
export class Potential {
  /** @internal */
  readonly terms: readonly PotentialTerm[];
  private readonly fields: readonly Field[];

  /** @internal */
  constructor(terms: readonly PotentialTerm[]) {
    this.terms = terms;
    this.fields = terms.map(fieldOf);
  }

  /** The sum of this potential and the others. */
  plus(...others: Potential[]): Potential {
    for (const other of others) {
      if (other instanceof Potential) continue;
      throw new TypeError(
        `plus takes potentials, such as hernquistPotential({ … }), but got ${show(other)}.`,
      );
    }
    return new Potential([this, ...others].flatMap((potential) => potential.terms));
  }

  /** Φ at a position in kpc, in (km/s)². */
  potential(position: readonly number[]): number {
    const point = checkPosition(position);
    return this.fields.reduce((total, field) => total + field.potential(...point), 0);
  }

  /** The density that makes the potential, at a position in kpc, in M☉/kpc³. */
  density(position: readonly number[]): number {
    const point = checkPosition(position);
    return this.fields.reduce((total, field) => total + field.density(...point), 0);
  }

  /** −∇Φ at a position in kpc, in (km/s)²/kpc. */
  acceleration(position: readonly number[]): Vector {
    const point = checkPosition(position);
    const total = new Float64Array(3);
    for (const field of this.fields) field.addAccelerations(Float64Array.from(point), total);
    return [total[0], total[1], total[2]];
  }

  /** The speed of a circular orbit of `radius` kpc in the plane z = 0, in km/s. */
  circularSpeed(radius: number): number {
    checkValue("circularSpeed: the radius", positive("kpc"), radius);
    return Math.sqrt(-radius * this.acceleration([radius, 0, 0])[0]);
  }
}

const POSITION = vector("kpc");

function checkPosition(position: readonly number[]): Vector {
  return checkValue("The position", POSITION, position);
}

/** @internal */
export const A_POTENTIAL = "a potential, such as johnston95()";

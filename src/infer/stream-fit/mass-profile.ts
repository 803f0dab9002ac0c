// The fitted host's mass within spheres, which is what papers compare.

import type { ColumnTable } from "arquero";
import { Matrix } from "ml-matrix";
import { tableWithUnits } from "../../base/column-units.js";
import { column, sum } from "../../base/numerics/grids.js";
import { dot, times } from "../../base/numerics/vectors.js";
import type { Vector } from "../../base/particles.js";
import { G } from "../../base/units.js";
import { pullOf } from "../../physics/potentials/bodies.js";
import type { Potential } from "../../physics/potentials/potential.js";
import type { NoisyFit } from "../search/noisy-descent.js";
import type { Parameter } from "./parameters.js";

/** kpc */
const RADII = [10, 20, 30, 50, 70, 100, 150, 200];
const DIRECTIONS = 400;

/** By Gauss's law, over a Fibonacci lattice. */
function massWithin({ field }: Potential, radius: number): number {
  const fluxes = column(DIRECTIONS, (k) => {
    const z = (2 * k + 1) / DIRECTIONS - 1,
      turn = k * Math.PI * (3 - Math.sqrt(5)),
      across = Math.sqrt(1 - z * z);
    const direction: Vector = [across * Math.cos(turn), across * Math.sin(turn), z];
    return -dot(direction, pullOf(field.central, times(radius, direction), 0));
  });
  return (radius * radius * sum(fluxes)) / DIRECTIONS / G;
}

export function massProfile(
  hostFor: (point: readonly number[]) => Potential,
  parameters: readonly Parameter[],
  { point, covariance }: NoisyFit,
): ColumnTable {
  const radius = Float64Array.from(RADII),
    host = hostFor(point),
    enclosedMass = radius.map((r) => massWithin(host, r));
  const nearby = parameters.map(({ owner, reach, width }, i) => {
    const step = reach / width / 4;
    return { step, host: owner === "host" ? hostFor(point.with(i, point[i] + step)) : host };
  });
  const enclosedMassError = radius.map((r, k) => {
    const slopes = Matrix.rowVector(
      nearby.map((near) => (massWithin(near.host, r) - enclosedMass[k]) / near.step),
    );
    return Math.sqrt(slopes.mmul(covariance).mmul(slopes.transpose()).get(0, 0));
  });
  return tableWithUnits({ radius, enclosedMass, enclosedMassError });
}

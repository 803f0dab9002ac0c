// What an expansion about one centre cannot follow.

import { sum } from "../../../base/numerics/grids.js";
import { brief } from "../../../base/options.js";
import type { PhasePoint, PhaseSpace } from "../../../base/particles.js";
import { warn } from "../../../base/warnings.js";
import type { Model } from "../../../physics/models/model.js";

/** Of the mass. A companion of less is taken for part of the halo, and dissolves. */
const MOST_LOPSIDED = 0.05;

export function refuseMerger(model: Model): void {
  if (model.parts)
    throw new RangeError(
      'evolve: the expansion has one centre, so it cannot follow a merger. Give gravity: "tree".',
    );
}

/** The share of the mass that lies to one side: |Σ m n| beyond its shot noise, over shells that double in radius. */
function lopsidedShare({ x, y, z }: PhaseSpace, mass: Float64Array, { position }: PhasePoint): number {
  const shells = new Map<number, Float64Array>();
  for (let i = 0; i < mass.length; i++) {
    const dx = x[i] - position[0],
      dy = y[i] - position[1],
      dz = z[i] - position[2];
    const radius = Math.sqrt(dx * dx + dy * dy + dz * dz) || Infinity,
      key = Math.floor(Math.log2(radius));
    let sums = shells.get(key);
    if (!sums) shells.set(key, (sums = new Float64Array(4)));
    sums[0] += (mass[i] * dx) / radius;
    sums[1] += (mass[i] * dy) / radius;
    sums[2] += (mass[i] * dz) / radius;
    sums[3] += mass[i] ** 2;
  }
  const excesses = Float64Array.from(shells.values(), ([a, b, c, variance]) =>
    Math.max(0, Math.hypot(a, b, c) - 3 * Math.sqrt(variance)),
  );
  return sum(excesses) / sum(mass);
}

/** Given particles may be a merger without saying so. */
export function refuseSecondClump(start: PhaseSpace, mass: Float64Array, centre: PhasePoint): void {
  const share = lopsidedShare(start, mass, centre);
  if (share > MOST_LOPSIDED)
    throw new RangeError(
      `evolve: ${brief(100 * share, 2)}% of these particles' mass lies to one side of their centre, as a second galaxy would. ` +
        'The expansion has one centre, and cannot follow that. Give gravity: "tree".',
    );
}

export function warnOfNothingBound(time: number): void {
  warn(
    "disrupted",
    `Nothing is bound at ${brief(time)} Gyr. The run goes on: the debris feels the host, and a smooth field about the place where the core was. ` +
      'That suits a stream, but shows no clumps in it; gravity: "tree" follows those.',
  );
}

// The particles of a trial, with G = M = a = 1. As in `sampleMultiMass`, orbits of low angular momentum get more and
// lighter particles. But a trial must be drawn in milliseconds, and with little noise, so these are spread evenly
// over a grid in energy, radius and direction, and each weighs what f says of its place. The model is isotropic.

import { column } from "../../base/numerics/grids.js";
import { randomDirection, seededRandom } from "../../base/numerics/random.js";
import { cross, unit } from "../../base/numerics/vectors.js";
import { type PhaseSpace, phaseSpaceOf } from "../../base/particles.js";
import type { SphericalModel } from "../../physics/models/spheres/spherical-model.js";
const P = ((globalThis as any).P ??= {});

/** Cells in ln of the orbit's reach, in the radius over that reach, and in the angle from the radial direction. */
const [REACHES, PLACES, ANGLES] = [96, 16, 12];

export interface TrialSample {
  readonly phaseSpace: PhaseSpace<Float64Array>;
  /** Shares of 1. */
  readonly mass: Float64Array;
  /** The initial relative energy. */
  readonly energy: Float64Array;
}

/** The particles are lightest inside `radius`. */
export function sampleTrial(model: SphericalModel, radius: number, count: number, seed: number): TrialSample {
  const { profile, logDistribution } = model;
  const knee = (P.knee ?? 1.4) * radius * Math.sqrt(profile.circularSpeedSquared(Math.log((P.knee ?? 1.4) * radius)));
  const first = Math.log(radius / 30),
    width = (profile.holding(1 - 1e-4) + 1 - first) / REACHES;

  /** At a point of the grid: the orbit, and the mass in a cell for each unit of cos η. */
  const orbit = (row: number, place: number) => {
    const reach = first + width * row,
      fraction = place / PLACES,
      // It slows towards the turning point, where the speed falls as a square root.
      r = Math.exp(reach) * fraction * (2 - fraction);
    const speed = Math.sqrt(2 * Math.max(0, profile.potentialDrop(Math.log(r), reach)));
    const volume = 32 * Math.PI ** 2 * r * r * speed * Math.exp(reach) * (1 - fraction) * (width / PLACES);
    return { reach, r, speed, mass: volume * Math.exp(logDistribution.at(reach)) * profile.circularSpeedSquared(reach) };
  };
  // Narrow cells for nearly radial orbits.
  const cosines = column(ANGLES + 1, (k) => Math.cos((Math.PI / 2) * (k / ANGLES) ** 2));
  const chances = new Float64Array(REACHES * PLACES * ANGLES);
  let total = 0;
  for (let cell = 0; cell < chances.length; cell += ANGLES) {
    const { r, speed, mass } = orbit(Math.floor(cell / ANGLES / PLACES) + 0.5, ((cell / ANGLES) % PLACES) + 0.5);
    for (let k = 0; k < ANGLES; k++) {
      const spinSquared = (r * speed) ** 2 * (1 - ((cosines[k] + cosines[k + 1]) / 2) ** 2);
      total += chances[cell + k] = mass * (cosines[k] - cosines[k + 1]) * (1 + spinSquared / knee ** 2) ** -(P.power ?? 0.7);
    }
  }

  const random = seededRandom(seed);
  const phaseSpace = phaseSpaceOf(() => new Float64Array(count)),
    columns = Object.values(phaseSpace);
  const [mass, energy] = [new Float64Array(count), new Float64Array(count)];
  for (let i = 0, cell = 0, passed = chances[0]; i < count; i++) {
    const share = (total * (i + random())) / count;
    while (passed < share && cell < chances.length - 1) passed += chances[++cell];
    const k = cell % ANGLES,
      range = cosines[k] - cosines[k + 1];
    const drawn = orbit(Math.floor(cell / ANGLES / PLACES) + random(), (Math.floor(cell / ANGLES) % PLACES) + 1 - random());
    const cosine = (cosines[k] - range * random()) * (random() < 0.5 ? -1 : 1),
      sine = Math.sqrt(1 - cosine * cosine);
    const outwards = randomDirection(random),
      across = unit(cross(outwards, randomDirection(random)));
    for (let axis = 0; axis < 3; axis++) {
      columns[axis][i] = drawn.r * outwards[axis];
      columns[axis + 3][i] = drawn.speed * (cosine * outwards[axis] + sine * across[axis]);
    }
    mass[i] = (drawn.mass * range * total) / (count * chances[cell]);
    energy[i] = profile.potential(drawn.reach);
  }
  return { phaseSpace, mass, energy };
}

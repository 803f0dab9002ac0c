// The particles of a trial, with G = M = a = 1. As in `sampleMultiMass`, orbits of low angular momentum get more and
// lighter particles. But a trial must be drawn in milliseconds, and with little noise, so these are spread evenly
// over a grid in energy, radius and direction, and each weighs what f says of its place. The model is isotropic.

import { column, sum } from "../../base/numerics/grids.js";
import { randomDirection, seededRandom } from "../../base/numerics/random.js";
import { cross, unit } from "../../base/numerics/vectors.js";
import { type PhaseSpace, phaseSpaceOf } from "../../base/particles.js";
import type { SphericalModel } from "../../physics/models/spheres/spherical-model.js";

/** Cells in ln of the orbit's reach, in the radius over that reach, and in the angle from the radial direction. */
const [REACHES, PLACES, ANGLES] = [96, 12, 10];
/** As in `sampleMultiMass`: an orbit's chance goes as [1 + (L/L₀)²]^−p. */
const POWER = 0.7;
/** This share of the particles is placed for the stars, by energy alone, out to this many times their reach. */
const [STARS_SHARE, FURTHEST_STARS] = [0.2, 20];

export interface TrialSample {
  readonly phaseSpace: PhaseSpace<Float64Array>;
  /** Shares of 1. */
  readonly mass: Float64Array;
  /** The initial relative energy. */
  readonly energy: Float64Array;
}

/** `knee` is the radius inside which the remnant needs light particles, and `stars` the stars' half-mass radius. */
export function sampleTrial(
  { profile, logDistribution }: SphericalModel,
  { knee, stars }: { knee: number; stars: number },
  count: number,
  seed: number,
): TrialSample {
  const kneeSpinSquared = knee * knee * profile.circularSpeedSquared(Math.log(knee));
  const first = Math.log(Math.min(knee, stars) / 30),
    width = (profile.holding(1 - 1e-4) + 1 - first) / REACHES;

  /** At a point of the grid: the orbit, and the mass in a cell for each unit of cos η. */
  const orbit = (row: number, place: number): Record<"reach" | "r" | "speed" | "mass", number> => {
    const reach = first + width * row,
      fraction = place / PLACES,
      // It slows towards the turning point, where the speed falls as a square root.
      r = Math.exp(reach) * fraction * (2 - fraction);
    const speed = Math.sqrt(2 * Math.max(0, profile.potentialDrop(Math.log(r), reach)));
    const volume = 32 * Math.PI ** 2 * r * r * speed * Math.exp(reach) * (1 - fraction) * (width / PLACES);
    return {
      reach,
      r,
      speed,
      mass: volume * Math.exp(logDistribution.at(reach)) * profile.circularSpeedSquared(reach),
    };
  };
  // Narrow cells for nearly radial orbits.
  const cosines = column(ANGLES + 1, (k) => Math.cos((Math.PI / 2) * (k / ANGLES) ** 2));
  const [forHalo, forStars] = [0, 1].map(() => new Float64Array(REACHES * PLACES * ANGLES));
  for (let row = 0, cell = 0; row < REACHES; row++) {
    const orbits = Array.from({ length: PLACES }, (_, place) => orbit(row + 0.5, place + 0.5));
    // The stars' particles peak at their own reach, and thin out slowly beyond it, for the sake of larger stars.
    const x = Math.exp(orbits[0].reach) / (1.3 * stars),
      perMass = x ** 3 / (1 + x ** 4) / sum(orbits.map(({ mass }) => mass));
    for (const { r, speed, mass } of orbits)
      for (let k = 0; k < ANGLES; k++, cell++) {
        const spinSquared = (r * speed) ** 2 * (1 - ((cosines[k] + cosines[k + 1]) / 2) ** 2),
          cellMass = mass * (cosines[k] - cosines[k + 1]);
        forHalo[cell] = cellMass * (1 + spinSquared / kneeSpinSquared) ** -POWER;
        forStars[cell] = x < FURTHEST_STARS && mass > 0 ? cellMass * perMass : 0;
      }
  }
  const [haloScale, starScale] = [(1 - STARS_SHARE) / sum(forHalo), STARS_SHARE / sum(forStars)];
  const chances = forHalo.map((chance, cell) => haloScale * chance + starScale * forStars[cell]);

  const random = seededRandom(seed);
  const phaseSpace = phaseSpaceOf(() => new Float64Array(count)),
    columns = Object.values(phaseSpace);
  const [mass, energy] = [new Float64Array(count), new Float64Array(count)];
  for (let i = 0, cell = 0, passed = chances[0]; i < count; i++) {
    const share = (i + random()) / count;
    while (passed < share && cell < chances.length - 1) passed += chances[++cell];
    const k = cell % ANGLES,
      range = cosines[k] - cosines[k + 1];
    const drawn = orbit(
      Math.floor(cell / ANGLES / PLACES) + random(),
      (Math.floor(cell / ANGLES) % PLACES) + 1 - random(),
    );
    const cosine = (cosines[k] - range * random()) * (random() < 0.5 ? -1 : 1),
      sine = Math.sqrt(1 - cosine * cosine);
    const outwards = randomDirection(random),
      across = unit(cross(outwards, randomDirection(random)));
    for (let axis = 0; axis < 3; axis++) {
      columns[axis][i] = drawn.r * outwards[axis];
      columns[axis + 3][i] = drawn.speed * (cosine * outwards[axis] + sine * across[axis]);
    }
    mass[i] = (drawn.mass * range) / chances[cell];
    energy[i] = profile.potential(drawn.reach);
  }
  const total = sum(mass);
  return { phaseSpace, mass: mass.map((share) => share / total), energy };
}

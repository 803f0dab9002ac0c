// Stars of the Milky Way in front of a dwarf. The figures are round ones, after Bland-Hawthorn & Gerhard 2016.

import { gaussian, type Random } from "../../base/numerics/random.js";
import { AXES, cross, plus, times, unit } from "../../base/numerics/vectors.js";
import type { Vector } from "../../base/particles.js";
import { type SkyCoordinates, skyCoordinatesIn } from "../../physics/sky/coordinates.js";
import { combine, type SolarFrame } from "../../physics/sky/frame.js";

export interface MockStar extends SkyCoordinates {
  readonly id: number | bigint;
  readonly population?: string;
  readonly metallicity?: number;
}

/** Distances from the Sun in kpc, the mean motion as a share of the Sun's, a dispersion in km/s, and [Fe/H] with its spread. */
const THICK_DISC = { distances: [1, 5], rotation: 0.75, dispersion: 50, metallicity: [-0.6, 0.3] };
const HALO = { distances: [5, 30], rotation: 0, dispersion: 110, metallicity: [-1.5, 0.5] };

/** Evenly over the directions whose cosine with `middle` is at least `cosine`. */
export function foregroundStars(
  frame: SolarFrame,
  { middle, cosine }: { middle: Vector; cosine: number },
  count: number,
  random: Random,
): MockStar[] {
  const across = unit(cross(middle, AXES[Math.abs(middle[2]) < 0.9 ? 2 : 0])),
    axes = [middle, across, cross(middle, across)];
  return Array.from({ length: count }, (_, star) => {
    const {
      distances: [near, far],
      rotation,
      dispersion,
      metallicity,
    } = star % 2 === 0 ? THICK_DISC : HALO;
    const along = 1 - random() * (1 - cosine),
      [aside, turn] = [Math.sqrt(1 - along * along), 2 * Math.PI * random()];
    const direction = combine(axes, [along, aside * Math.cos(turn), aside * Math.sin(turn)]);
    const position = plus(frame.sun.position, times(near * (far / near) ** random(), direction)),
      velocity = plus(
        times(rotation, frame.sun.velocity),
        times(dispersion, [gaussian(random), gaussian(random), gaussian(random)]),
      );
    return {
      id: -1,
      ...skyCoordinatesIn(frame, { position, velocity }),
      population: "foreground",
      metallicity: metallicity[0] + metallicity[1] * gaussian(random),
    };
  });
}

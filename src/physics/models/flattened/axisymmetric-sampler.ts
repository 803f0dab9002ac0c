// Draws particles from any f in an axisymmetric potential, with G = M = a = 1, by rejection under a ceiling
// that is constant on each cell of ln r, cos θ, speed and v_φ / v. A ceiling that proves too low is raised.

import type { Random } from "../../../base/numerics/random.js";
import { intervalOf } from "../../../base/numerics/spline.js";
import { type PhaseSpace, phaseSpaceOf } from "../../../base/particles.js";
import type { Work } from "../../../base/work.js";
import type { DensityGrid } from "./density-grid.js";
import { type DistributionFunction, PhaseSpaceProbe } from "./distribution.js";

const RADIAL_SPACING = 0.25;
const [LATITUDES, SPEEDS, HEADINGS] = [3, 16, 6];
const MARGIN = 1.15;
/** The share of the mass in the very centre that is never drawn. */
const NEGLECTED_MASS = 1e-8;

export function axisymmetricSampler(
  distribution: DistributionFunction,
  grid: DensityGrid,
): (count: number, random: Random) => Work<PhaseSpace<Float64Array>> {
  const probe = new PhaseSpaceProbe(distribution, grid);
  const first = Math.log(grid.holding(NEGLECTED_MASS));
  const shells = Math.ceil((grid.potential.last - first) / RADIAL_SPACING);
  const spacing = (grid.potential.last - first) / shells;

  /** The mass per unit of each coordinate, which counts cells. */
  const massAt = (shell: number, latitude: number, speed: number, heading: number, angle: number): number => {
    const radius = Math.exp(first + shell * spacing);
    probe.goTo(radius, latitude / LATITUDES);
    const volume = radius * radius * radius * probe.setSpeed(speed / SPEEDS);
    probe.setDirection((2 * heading) / HEADINGS - 1, angle);
    return volume * probe.value();
  };
  const coordinatesOf = (index: number, extra: number): number[] => {
    const place = [HEADINGS, SPEEDS, LATITUDES].map((cells) => {
      const part = index % (cells + extra);
      index = (index - part) / (cells + extra);
      return part;
    });
    return [index, place[2], place[1], place[0]];
  };

  // The corners are taken just inside their range, since f may have no bound on a circular or a polar orbit.
  const inside = (place: number, cells: number): number => Math.min(cells - 0.02, Math.max(0.02, place));
  const corners = new Float64Array((shells + 1) * (LATITUDES + 1) * (SPEEDS + 1) * (HEADINGS + 1)).map(
    (_, index) => {
      const [shell, latitude, speed, heading] = coordinatesOf(index, 1);
      const at = (angle: number): number =>
        massAt(
          shell,
          inside(latitude, LATITUDES),
          inside(speed, SPEEDS),
          inside(heading + 0.01, HEADINGS),
          angle,
        );
      const radially = at(0);
      return probe.usesActions ? Math.max(radially, at(Math.PI / 2)) : radially;
    },
  );
  const guessed = new Float64Array(shells * LATITUDES * SPEEDS * HEADINGS).map((_, cell) => {
    const [shell, latitude, speed, heading] = coordinatesOf(cell, 0);
    let highest = 0;
    for (let corner = 0; corner < 16; corner++) {
      const row = (shell + (corner & 1)) * (LATITUDES + 1) + latitude + ((corner >> 1) & 1);
      const index =
        (row * (SPEEDS + 1) + speed + ((corner >> 2) & 1)) * (HEADINGS + 1) + heading + (corner >> 3);
      highest = Math.max(highest, corners[index]);
    }
    return MARGIN * highest;
  });

  return function* (count, random) {
    const ceilings = guessed.slice(),
      running = new Float64Array(ceilings.length + 1);
    const addUpFrom = (cell: number): void => {
      for (; cell < ceilings.length; cell++) running[cell + 1] = running[cell] + ceilings[cell];
    };
    addUpFrom(0);
    const phaseSpace = phaseSpaceOf(() => new Float64Array(count));
    const { x, y, z, vx, vy, vz } = phaseSpace;
    for (let i = 0; i < count;) {
      const cell = intervalOf(running, random() * running[ceilings.length]);
      const [shell, latitude, speed, heading] = coordinatesOf(cell, 0);
      const mass = massAt(
        shell + random(),
        latitude + random(),
        speed + random(),
        heading + random(),
        2 * Math.PI * random(),
      );
      if (mass > ceilings[cell]) {
        ceilings[cell] = MARGIN * mass;
        addUpFrom(cell);
      } else if (!(random() * ceilings[cell] < mass)) continue;
      const azimuth = 2 * Math.PI * random(),
        side = random() < 0.5 ? -1 : 1;
      const cos = Math.cos(azimuth),
        sin = Math.sin(azimuth);
      x[i] = probe.fromAxis * cos;
      y[i] = probe.fromAxis * sin;
      z[i] = probe.height * side;
      vx[i] = probe.outwards * cos - probe.around * sin;
      vy[i] = probe.outwards * sin + probe.around * cos;
      vz[i++] = probe.upwards * side;
      if (i % 256 === 0) yield;
    }
    return phaseSpace;
  };
}

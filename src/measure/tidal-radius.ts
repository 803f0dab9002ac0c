// The Jacobi radius of a remnant in its host (King 1962).

import { cumulative } from "../base/numerics/grids.js";
import { cross, dot, norm, times, unit } from "../base/numerics/vectors.js";
import type { PhasePoint } from "../base/particles.js";
import { G } from "../base/units.js";
import type { Potential } from "../physics/potentials/potential.js";
import type { BoundShells } from "./bound-part.js";
import type { WithErrors } from "./statistics.js";

/** Ω² − ∂²Φ/∂R² in (km/s/kpc)²: the outward pull on what lies 1 kpc further from the host, in the frame that turns with the orbit. */
export function tidalStretch(host: Potential, { position, velocity }: PhasePoint, hostTime: number): number {
  const distance = norm(position),
    step = 1e-4;
  if (distance === 0) return NaN;
  const pull = (factor: number): number =>
    dot(host.acceleration(times(factor, position), { time: hostTime }), unit(position));
  const angularSpeed = norm(cross(position, velocity)) / distance ** 2;
  return angularSpeed ** 2 + (pull(1 + step) - pull(1 - step)) / (2 * step * distance);
}

/** The largest r at which G M(< r) / r³ reaches `stretch`, in kpc. It is NaN if the tide does not stretch, or if there is no such r. */
export function findTidalRadius({ edges, sums }: BoundShells, stretch: number): WithErrors<"tidalRadius"> {
  const [inside, noise] = [sums.mass, sums.squared].map(cumulative);
  /** With the enclosed mass raised by so many of its errors. */
  const radiusWith = (errors: number): number => {
    // The tidal radius that a point of the mass within each edge would have.
    const reaches = edges.map((_, k) =>
      Math.cbrt((G * (inside[k] + errors * Math.sqrt(noise[k]))) / stretch),
    );
    const k = stretch > 0 ? reaches.findLastIndex((reach, k) => reach >= edges[k]) : -1;
    if (k < 0) return NaN;
    const spare = reaches[k] - edges[k],
      short = edges[k + 1] - reaches[k + 1];
    return edges[k] + ((edges[k + 1] - edges[k]) * spare) / (spare + short);
  };
  const tidalRadius = radiusWith(0);
  return { tidalRadius, tidalRadiusError: radiusWith(1) - tidalRadius };
}

// The Jacobi radius of a remnant in its host (King 1962).

import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { cumulative } from "../base/numerics/grids.js";
import { AXES, cross, minus, norm, plus, times } from "../base/numerics/vectors.js";
import type { PhasePoint, Vector } from "../base/particles.js";
import { G } from "../base/units.js";
import type { Potential } from "../physics/potentials/potential.js";
import type { BoundShells } from "./bound-part.js";
import type { WithErrors } from "./statistics.js";

/**
 * The strongest outward pull on what lies 1 kpc from the satellite, in any direction, in (km/s/kpc)². It is the largest
 * eigenvalue of the tidal tensor −∂²Φ/∂xᵢ∂xⱼ plus the centrifugal term Ω² δᵢⱼ − ΩᵢΩⱼ of the frame that turns with the orbit.
 * In a spherical host that is Ω² − ∂²Φ/∂R².
 */
export function tidalStretch(host: Potential, { position, velocity }: PhasePoint, hostTime: number): number {
  const distance = norm(position),
    step = 1e-4 * distance;
  if (!(distance > 0)) return NaN;
  const spin = times(1 / distance ** 2, cross(position, velocity));
  const pullAt = (offset: Vector): Vector =>
    minus(host.acceleration(plus(position, offset), { time: hostTime }), cross(spin, cross(spin, offset)));
  const tensor = new Matrix(
    AXES.map((axis) => times(0.5 / step, minus(pullAt(times(step, axis)), pullAt(times(-step, axis))))),
  );
  return Math.max(...new EigenvalueDecomposition(tensor, { assumeSymmetric: true }).realEigenvalues);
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

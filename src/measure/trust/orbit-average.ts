// Who passes through each shell about a centre. A snapshot catches few of the heavy particles that cross the
// middle of a galaxy, so each particle is spread along its orbit, by the time that it spends in each shell.

import { G } from "../../base/units.js";
import type { Frame } from "../binning.js";
import { binOf, distanceIn } from "../shells.js";

/** More particles than this would only cost time, so a larger run is thinned. */
const MOST_PARTICLES = 200_000;
/** The time in a shell goes as 1/v_r, which has no bound at a turning point. */
const LEAST_RADIAL_SHARE = 0.05;

/** Means over time. Shell k ends at `edges[k]`, and the first begins at the centre. */
export interface ShellAverages {
  /** Σ m */
  readonly mass: Float64Array;
  /** Σ m² */
  readonly squared: Float64Array;
  /** One particle in so many was looked at. */
  readonly stride: number;
}

/** The radius that stands for each shell, if the edges rise in a constant ratio. */
export function shellRadii(edges: readonly number[]): number[] {
  return edges.map((edge) => edge * Math.sqrt(edges[0] / edges[1]));
}

/** Orbits are those of the particles' own spherical potential. `edges` rise in a constant ratio. */
export function orbitAverage(frame: Frame, masses: Float64Array, edges: readonly number[]): ShellAverages {
  const { x, y, z, vx, vy, vz } = frame.phaseSpace;
  const [x0, y0, z0] = frame.centre.position,
    [u0, v0, w0] = frame.centre.velocity;
  const stride = Math.ceil(masses.length / MOST_PARTICLES),
    count = edges.length;
  const distance = distanceIn(frame),
    bounds = [0, ...edges],
    radii = shellRadii(edges);
  const [now, mass, squared, stay] = Array.from({ length: 4 }, () => new Float64Array(count));
  for (let i = 0; i < masses.length; i += stride) {
    const shell = binOf(bounds, distance(i));
    if (shell >= 0) now[shell] += stride * masses[i];
  }
  const depth = radii.map((r) => now.reduce((total, m, k) => total + (G * m) / Math.max(r, radii[k]), 0));

  for (let i = 0; i < masses.length; i += stride) {
    const r = distance(i),
      home = binOf(bounds, r);
    if (home < 0) continue;
    const u = vx[i] - u0,
      v = vy[i] - v0,
      w = vz[i] - w0;
    const v2 = u * u + v * v + w * w,
      outward = ((x[i] - x0) * u + (y[i] - y0) * v + (z[i] - z0) * w) / r || 0;
    // As if the particle lay at its shell's radius, so that its orbit surely crosses that shell.
    const spin2 = radii[home] ** 2 * Math.max(0, v2 - outward * outward),
      twiceEnergy = v2 - 2 * depth[home];
    const radial2 = (k: number): number => twiceEnergy + 2 * depth[k] - spin2 / (radii[k] * radii[k]);
    let first = home,
      last = home,
      period = 0;
    while (first > 0 && radial2(first - 1) > 0) first--;
    // A particle that would leave the last shell has no orbit to be spread along.
    if (radial2(count - 1) > 0) first = home;
    else while (radial2(last + 1) > 0) last++;
    for (let k = first; k <= last; k++) {
      const least = LEAST_RADIAL_SHARE * (twiceEnergy + 2 * depth[k]);
      period += stay[k] = radii[k] / Math.sqrt(Math.max(radial2(k), least, 1e-30));
    }
    for (let k = first; k <= last; k++) {
      const share = (stride * masses[i] * stay[k]) / period;
      mass[k] += share;
      squared[k] += share * masses[i];
    }
  }
  return { mass, squared, stride };
}

// The peak of a circular-speed curve, from the mass in narrow shells.
//
// The curve is so flat there that its highest point is mostly noise, and always too high. So V² = GM(< r)/r is first
// smoothed in ln r with the kernel (3 − u²) φ(u) / 2, φ being the unit Gaussian. That is a local cubic fit: it leaves a
// bias of the fourth order in its width, and it is linear in the masses, so their shot noise carries over exactly.

import { G } from "../base/units.js";
import type { Sums } from "./binning.js";
import type { WithErrors } from "./statistics.js";

/** Of the kernel in ln r, for a first look. */
const FIRST_WIDTH = 0.5;
/** The kernel ends at this many widths. */
const REACH = 5;
/** Within fewer effective particles, a single one near the centre can make the peak. */
const FEWEST_INSIDE = 8;

/** In km/s and kpc. */
type Peak = WithErrors<"speed" | "radius">;

/** What a unit mass adds to the smooth V² r / G, by how many shells it lies outside r. */
function responseTo(width: number, step: number): (shellsOutside: number) => number {
  const reach = Math.ceil((REACH * width) / step),
    totals = new Float64Array(2 * reach + 2);
  for (let k = reach; k >= -reach; k--) {
    const u = (k * step) / width;
    const kernel = ((3 - u * u) * Math.exp(-(u * u) / 2) * step) / (2 * width * Math.sqrt(2 * Math.PI));
    totals[k + reach] = totals[k + reach + 1] + kernel * Math.exp(-k * step);
  }
  return (shellsOutside) => totals[Math.max(0, shellsOutside + reach)] ?? 0;
}

/** Shell k ends at `edges[k]`, and those are evenly spaced in ln r. */
export function peakCircularSpeed({ mass, squared }: Sums, edges: readonly number[]): Peak {
  const step = Math.log(edges[edges.length - 1] / edges[0]) / (edges.length - 1);
  let inside = 0,
    noise = 0;
  const counts = edges.map((_, k) => (inside += mass[k]) ** 2 / (noise += squared[k]) || 0);
  if (!(inside > 0)) return { speed: NaN, radius: NaN, speedError: NaN, radiusError: NaN };
  const fewest = Math.min(FEWEST_INSIDE, Math.max(...counts) / 4);
  const first = counts.findIndex((count) => count >= fewest);

  function smoothPeak(width: number): Peak & { curvature: number; count: number } {
    const response = responseTo(width, step);
    const share = (edge: number, shell: number): number =>
      (G * response(shell - edge)) / (edges[0] * Math.exp(edge * step));
    const overShells = (term: (shell: number) => number): number =>
      edges.reduce((total, _, shell) => (mass[shell] > 0 ? total + term(shell) : total), 0);
    const square = (edge: number): number => overShells((shell) => mass[shell] * share(edge, shell));
    const squares = edges.slice(first).map((_, k) => square(first + k));
    const top = first + squares.indexOf(Math.max(...squares));
    const [before, at, after] = [top - 1, top, top + 1].map(square);
    const bend = 2 * at - before - after;
    // A curve that still rises towards the last particles that can be trusted has no peak to place.
    const shift = before > at ? NaN : (after - before) / (2 * bend);
    const speed = Math.sqrt(at + ((after - before) * (shift || 0)) / 4);
    const radius = edges[top] * Math.exp(shift * step);
    const errorOf = (weight: (shell: number) => number): number =>
      Math.sqrt(overShells((shell) => squared[shell] * weight(shell) ** 2));
    return {
      speed,
      radius,
      speedError: errorOf((shell) => share(top, shell)) / (2 * speed),
      radiusError:
        (radius * step * errorOf((shell) => share(top + 1, shell) - share(top - 1, shell))) / (2 * bend),
      curvature: bend / (at * step * step),
      count: counts[top],
    };
  }

  // A broad peak, or one of few particles, gets a wider kernel. The power −1/9 balances this kernel's bias and noise.
  const { curvature, count } = smoothPeak(FIRST_WIDTH);
  return smoothPeak(Math.min(0.8, (0.9 * count ** (-1 / 9)) / Math.sqrt(Math.max(curvature, 0.25))));
}

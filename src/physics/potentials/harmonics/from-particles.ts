// The multipoles of particles about a centre.

import type { PhaseSpace, Vector } from "../../../base/particles.js";
import { Harmonics } from "./harmonics.js";
import { type Layer, shellsOfLayers } from "./poisson.js";
import { multipoleTerm, type MultipoleTerm } from "./term.js";

/** In ln r. The knots are multiples of this, and each cell has four layers. */
const SPACING = 0.25;
const THICKNESS = SPACING / 4;
/** ln(r / kpc) of the innermost layer, which also takes whatever lies within it. */
const INNERMOST = -14;
/** The first knot has so many particles inside it. Further in, the density goes on as a power law. */
const FEWEST = 60;
/** The terms with l > 0 have half their strength at the radius that holds so many particles. Further in, they are mostly noise. */
const FEWEST_FOR_SHAPE = 300;

interface CountedLayer extends Layer {
  readonly masses: Float64Array;
  count: number;
}

/** From the innermost outwards, with no gaps. */
export function layersOf(
  { x, y, z }: PhaseSpace,
  mass: Float64Array,
  centre: Vector,
  order: number,
): CountedLayer[] {
  const harmonics = new Harmonics(order),
    layers: CountedLayer[] = [];
  for (let i = 0; i < mass.length; i++) {
    const dx = x[i] - centre[0],
      dy = y[i] - centre[1],
      dz = z[i] - centre[2],
      r = Math.sqrt(dx * dx + dy * dy + dz * dz) || Number.MIN_VALUE;
    const place = Math.max(0, Math.floor((Math.log(r) - INNERMOST) / THICKNESS));
    while (layers.length <= place)
      layers.push({
        logRadius: INNERMOST + (layers.length + 0.5) * THICKNESS,
        masses: new Float64Array((order + 1) ** 2),
        count: 0,
      });
    const values = harmonics.at(dx / r, dy / r, dz / r),
      { masses } = layers[place];
    for (let l = 0, k = 0; l <= order; l++)
      for (; k < (l + 1) ** 2; k++) masses[k] += (2 * l + 1) * mass[i] * values[k];
    layers[place].count++;
  }
  return layers;
}

/** Its knots run from about `nearest`, in ln r, to beyond the last layer. */
export function multipoleOfLayers(layers: readonly Layer[], nearest: number): MultipoleTerm {
  const first = Math.ceil(nearest / SPACING),
    last = Math.max(first, Math.ceil(layers[layers.length - 1].logRadius / SPACING)) + 2;
  const knots = Array.from({ length: last - first + 1 }, (_, k) => (first + k) * SPACING);
  return multipoleTerm(shellsOfLayers(knots, layers));
}

export function multipoleOfParticles(
  phaseSpace: PhaseSpace,
  mass: Float64Array,
  centre: Vector,
  order: number,
): MultipoleTerm {
  const layers = layersOf(phaseSpace, mass, centre, order);
  let inside = 0,
    nearest: number | undefined;
  for (const { logRadius, masses, count } of layers) {
    inside += count;
    if (inside >= Math.min(FEWEST, mass.length / 2)) nearest ??= logRadius;
    // The first cell is round, lest its noise be continued inwards.
    const share =
      logRadius > (nearest ?? Infinity) + 2 * SPACING ? 1 / (1 + (FEWEST_FOR_SHAPE / inside) ** 2) : 0;
    for (let k = 1; k < masses.length; k++) masses[k] *= share;
  }
  return multipoleOfLayers(layers, nearest as number);
}

// Stars of a given density and anisotropy in a given potential, at the nodes of a grid. With F = r^2β (1 + r²/r_a²),
// the reduced density ρ̃ = Fρ gives both the pressure and the distribution function.

import { gamma } from "../../../base/numerics/gamma.js";

/** The share of the mass at either end in which no negative distribution function is looked for. */
const NEGLECTED_MASS = 3e-6;

/** The integral between each node and the next of a function that is nearly exponential there. */
export function cellIntegrals(values: Float64Array): Float64Array {
  const last = values.length - 1;
  const cells = new Float64Array(last),
    slopes = new Float64Array(last);
  for (let i = 0; i < last; i++) slopes[i] = Math.log(values[i + 1] / values[i]);
  for (let i = 0; i < last; i++) {
    const isCurved = Math.abs(slopes[i]) > 1e-6 && Number.isFinite(slopes[i]);
    const mean = isCurved ? (values[i + 1] - values[i]) / slopes[i] : (values[i] + values[i + 1]) / 2;
    // The bend of the logarithm makes the rule one of fourth order.
    const bend = i > 0 && i < last - 1 ? (slopes[i + 1] - slopes[i - 1]) / 24 : 0;
    cells[i] = Math.abs(bend) < 0.1 ? mean * (1 - bend) : mean;
  }
  return cells;
}

/** The Jeans equation, F ρσ_r² = ∫ ρ̃ v_c² d ln r from r outwards. `weight` is ρ̃ v_c² d ln r / d node. */
export function radialPressure(weight: Float64Array, factor: Float64Array): Float64Array {
  const cells = cellIntegrals(weight),
    pressure = new Float64Array(weight.length);
  for (let i = cells.length - 1, above = 0; i >= 0; i--) pressure[i] = (above += cells[i]) / factor[i];
  return pressure;
}

export interface ReducedStars {
  /** ρ̃ */
  readonly reduced: Float64Array;
  /** The share of the stars' mass about each node. */
  readonly masses: Float64Array;
  /** Ψ(0) − Ψ at a node. */
  depthAt(node: number): number;
  /** The constant part of the anisotropy. */
  readonly beta: number;
}

/** Every `stride`th node from the outside in, over all but the neglected mass, with `margin` more at either end. */
function nodesWithMass({ masses }: ReducedStars, stride: number, margin: number): number[] {
  let first = 0,
    last = masses.length - 1;
  for (let passed = 0; (passed += masses[first]) < NEGLECTED_MASS;) first++;
  for (let passed = 0; (passed += masses[last]) < NEGLECTED_MASS;) last--;
  const nodes: number[] = [];
  const innermost = Math.max(0, first - margin * stride);
  for (let node = last + margin * stride; node >= innermost; node -= stride)
    if (node < masses.length) nodes.push(node);
  return nodes;
}

/**
 * The share of the stars' mass on orbits where the g of f = L^−2β g(Q) is negative: what `eddingtonInversion` finds,
 * to about 10% and far sooner. ρ̃(Ψ) is the integral of g of order ν = 3/2 − β, so g is the
 * integral of order n − ν of the nth derivative, which divided differences give as a constant on each of some steps.
 */
export function negativeShare(stars: ReducedStars, stride: number): number {
  const nu = 1.5 - stars.beta,
    order = Math.floor(nu) + 1,
    power = order - nu;
  const nodes = nodesWithMass(stars, stride, order);
  const potential = nodes.map((node) => -stars.depthAt(node));
  const derivative = nodes.map((node) => stars.reduced[node]);
  for (let k = 1; k <= order; k++) {
    for (let i = 0; i + k < nodes.length; i++)
      derivative[i] = (k * (derivative[i + 1] - derivative[i])) / (potential[i + k] - potential[i]);
  }
  const steps = nodes.length - order;
  const firstNegative = derivative.findIndex((value) => value < 0);
  if (firstNegative < 0 || firstNegative >= steps) return 0;

  // A step ends at the mean of the nodes that it shares with the next, so that its area is exact.
  const edges = new Float64Array(steps + 1);
  for (let i = 0; i <= steps; i++) for (let k = 0; k < order; k++) edges[i] += potential[i + k] / order;
  const raised = (base: number, exponent: number): number =>
    base > 0 ? (exponent === 0.5 ? Math.sqrt(base) : Math.exp(exponent * Math.log(base))) : 0;
  let share = 0;
  for (let i = firstNegative; i < steps; i++) {
    const middle = (edges[i] + edges[i + 1]) / 2;
    let g = 0;
    for (let j = 0; j <= i; j++)
      g += (derivative[j] - (j > 0 ? derivative[j - 1] : 0)) * raised(middle - edges[j], power);
    if (!(g < 0)) continue;
    // These orbits make up a share of ρ̃ at each node further in.
    for (let k = i; k < nodes.length; k++) {
      const volume = raised(potential[k] - edges[i], nu) - raised(potential[k] - edges[i + 1], nu);
      if (volume > 0) share -= (g * volume * stride * stars.masses[nodes[k]]) / stars.reduced[nodes[k]] || 0;
    }
  }
  return share / (gamma(power + 1) * gamma(nu + 1));
}

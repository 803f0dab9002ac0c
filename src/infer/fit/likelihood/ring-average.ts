// An observed ring is compared with the model's mean over it.

import { gaussLegendre } from "../../../base/numerics/quadrature.js";
import type { Prediction } from "../predictions/profiles.js";

/** A rule serves a span of up to `width` in ln R, to 0.1% where Σ falls as R⁻⁸. */
const RULES = [0.02, 0.2, 0.5].map((width, i) => ({ width, ...gaussLegendre(i + 1) }));
/** Within this share of a ring's outer radius, the sum runs over R, since ln R has no end there. */
const CENTRE = 1 / 8;
const CENTRE_RULE = gaussLegendre(4);

interface RingWeights {
  /** Each node's share of its ring's area. */
  readonly weights: Float64Array;
  /** Row i has the nodes from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Int32Array;
}

/** The radii at which the model is needed for the rows of a profile. */
export interface RingNodes {
  /** ln(R / kpc) */
  readonly logRadii: Float64Array;
  /** Missing if each row is a single radius. */
  readonly rings?: RingWeights;
}

/** [ln R, a weight in proportion to the area] */
function nodesOfRing(inner: number, outer: number): [number, number][] {
  const nodes: [number, number][] = [];
  const from = inner < (CENTRE * outer) / 8 ? CENTRE * outer : inner;
  for (const [i, point] of from > inner ? CENTRE_RULE.points.entries() : []) {
    const radius = inner + point * (from - inner);
    nodes.push([Math.log(radius), CENTRE_RULE.weights[i] * radius * (from - inner)]);
  }
  const span = Math.log(outer / from),
    rule = RULES.find(({ width }) => span <= width) ?? RULES[RULES.length - 1];
  const panels = Math.ceil(span / rule.width);
  for (let panel = 0; panel < panels; panel++) {
    for (const [i, point] of rule.points.entries()) {
      const s = Math.log(from) + ((panel + point) * span) / panels;
      nodes.push([s, (rule.weights[i] * Math.exp(2 * s) * span) / panels]);
    }
  }
  return nodes;
}

/** In kpc. A row without edges, or whose ring has no width, stands for its radius alone. */
export function ringNodes(radius: Float64Array, inner?: Float64Array, outer?: Float64Array): RingNodes {
  if (!inner || !outer) return { logRadii: radius.map(Math.log) };
  const logRadii: number[] = [],
    weights: number[] = [],
    starts = [0];
  for (const [row, middle] of radius.entries()) {
    const nodes = outer[row] > inner[row] ? nodesOfRing(inner[row], outer[row]) : [[Math.log(middle), 1]];
    const area = nodes.reduce((total, [, weight]) => total + weight, 0);
    for (const [s, weight] of nodes) {
      logRadii.push(s);
      weights.push(weight / area);
    }
    starts.push(weights.length);
  }
  return {
    logRadii: Float64Array.from(logRadii),
    rings: { weights: Float64Array.from(weights), starts: Int32Array.from(starts) },
  };
}

/** For each row, the mean by area of what its nodes have. */
export function meanInRings({ weights, starts }: RingWeights, atNodes: Float64Array): Float64Array {
  const means = new Float64Array(starts.length - 1);
  for (let row = 0; row < means.length; row++)
    for (let node = starts[row]; node < starts[row + 1]; node++) means[row] += weights[node] * atNodes[node];
  return means;
}

/**
 * The shot noise of each row, given the slope of its value by each node's, per share of the area. The run's rings are
 * independent, so they add in quadrature. A row shares its draw with the others that owe most noise to the same ring.
 */
export function noiseInRings(
  { weights, starts }: RingWeights,
  { noise }: Prediction,
  slope: (node: number, row: number) => number,
): Prediction["noise"] {
  if (!noise) return undefined;
  const count = starts.length - 1;
  const [sizes, rings] = [new Float64Array(count), new Int32Array(count)];
  for (let row = 0; row < count; row++) {
    let squares = 0,
      largest = -1;
    for (let node = starts[row], part = 0; node < starts[row + 1]; node++) {
      part += weights[node] * slope(node, row) * noise.sizes[node];
      if (node + 1 < starts[row + 1] && noise.rings[node + 1] === noise.rings[node]) continue;
      if (part > largest) [largest, rings[row]] = [part, noise.rings[node]];
      squares += part * part;
      part = 0;
    }
    sizes[row] = Math.sqrt(squares);
  }
  return { sizes, rings, ringCount: noise.ringCount };
}

/** The rings that would join up about these radii: each edge lies midway, in ln R, between two of them. */
export function likelyEdges(radius: Float64Array): [Float64Array, Float64Array] {
  const sorted = [...new Set(radius)].sort((a, b) => a - b);
  // A lone row usually stands for all the stars.
  if (sorted.length === 1) return [radius.map(() => 0), radius.map((r) => 3 * r)];
  const places = new Map(sorted.map((r, i) => [r, i]));
  const edge = (r: number, side: number): number => {
    const place = places.get(r) as number;
    // At either end, the ring is as wide as on its other side.
    return r * Math.sqrt(sorted[place + side] / r || r / sorted[place - side]);
  };
  return [radius.map((r) => edge(r, -1)), radius.map((r) => edge(r, 1))];
}

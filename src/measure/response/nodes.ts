// The values of one integral at which a response knows a portion.

import { column, extent, linearGrid } from "../../base/numerics/grids.js";
import { intervalOf } from "../../base/numerics/spline.js";
import { evaluateAlong } from "../../physics/portions/evaluate.js";
import { isShare } from "../../physics/portions/limits.js";
import type { PortionFunction } from "../../physics/portions/portion.js";

const EVEN_NODES = 512;
/** About a focus, nodes lie this share of their distance from it apart. That follows exponential stars to 17 scale lengths. */
const FOCUSED_STEP = 0.009;
/** The most particles from which a focus is found. */
const SAMPLED = 20_000;

/** A relative error that is well within what a sum may have. */
export const SMOOTH: number = 0.0015;

/** A portion that misses its own chord by this share of its peak has a step, or as good as one. */
const SHARPEST = 0.04;

/** Nodes are evenly spaced in the signed square root of an integral, since portions go as powers of it near 0, and crowd about a focus. */
export interface Nodes {
  readonly integral: string;
  /** Rising. */
  readonly roots: readonly number[];
}

/** A portion at the nodes, and what is lost by taking it as straight between them. */
export interface NodeShares {
  readonly shares: Float64Array;
  /** The mean error near each node. */
  readonly bias: Float64Array;
  /** The largest error near each node. */
  readonly scatter: Float64Array;
  /** At no node does the scatter pass `SMOOTH` times the share by more than this. */
  readonly roughness: number;
}

const signedRoot = (value: number): number => Math.sign(value) * Math.sqrt(Math.abs(value));
const signedSquare = (root: number): number => root * Math.abs(root);

/**
 * Where the particles are much lighter than the rest, a run was made to resolve portions that change on small
 * scales. That is at an energy's largest value, or where an angular momentum or an action is 0.
 */
function focusOf(
  values: Float64Array,
  mass: Float64Array,
  last: number,
): { root: number; width: number } | undefined {
  const stride = Math.ceil(values.length / SAMPLED);
  const rows = Array.from({ length: Math.floor(values.length / stride) }, (_, k) => k * stride);
  const meanMass = (some: number[]): number =>
    some.reduce((total, row) => total + mass[row], 0) / some.length;
  const light = meanMass(rows) / 3;
  if (!rows.some((row) => mass[row] < light)) return undefined;
  for (const root of [last, 0]) {
    const distance = (row: number): number => Math.abs(signedRoot(values[row]) - root);
    const nearest = rows.filter((row) => distance(row) > 0).sort((a, b) => distance(a) - distance(b));
    if (meanMass(nearest.slice(0, nearest.length / 50)) < light)
      return { root, width: distance(nearest[Math.floor(nearest.length / 4000)]) };
  }
  return undefined;
}

export function nodesFor(integral: string, values: Float64Array, mass: Float64Array): Nodes {
  const [first, last] = extent(values).map(signedRoot);
  const even = Array.from(linearGrid(first, last, EVEN_NODES));
  const focus = last > first ? focusOf(values, mass, last) : undefined;
  if (!focus) return { integral, roots: even };
  const widest = even[1] - even[0],
    width = Math.max(focus.width, 1e-7 * (last - first));
  const roots = [first];
  for (let root = first; root < last; roots.push(root)) {
    const step = Math.min(widest, FOCUSED_STEP * Math.hypot(root - focus.root, width));
    root = Math.min(last, root + step);
  }
  return { integral, roots };
}

/** Where each value lies among the nodes: 2.25 is a quarter of the way from node 2 to node 3. */
export function placesAmong({ roots }: Nodes, values: Float64Array): Float64Array {
  return column(values.length, (i) => {
    const root = signedRoot(values[i]),
      node = intervalOf(roots, root),
      step = roots[node + 1] - roots[node];
    return step > 0 ? node + Math.max(0, Math.min(1 - 1e-9, (root - roots[node]) / step)) : 0;
  });
}

/** The integral at the nodes. */
export function nodeValues({ roots }: Nodes): Float64Array {
  return column(roots.length, (node) => signedSquare(roots[node]));
}

/** The integral at the nodes and halfway between them, from which the nodes' error is judged. */
export function fineValues({ roots }: Nodes): Float64Array {
  return column(2 * roots.length - 1, (i) => signedSquare((roots[i >> 1] + roots[(i + 1) >> 1]) / 2));
}

/** Nothing if the portion reads another integral, leaves [0, 1], or is too sharp for the nodes. */
export function sharesAtNodes(portion: PortionFunction, nodes: Nodes): NodeShares | undefined {
  const count = nodes.roots.length;
  const fine = evaluateAlong(portion, nodes.integral, fineValues(nodes));
  if (!fine?.every(isShare)) return undefined;
  const miss = (interval: number): number =>
    interval < 0 || interval >= count - 1
      ? 0
      : (fine[2 * interval] + fine[2 * interval + 2]) / 2 - fine[2 * interval + 1];
  const scatter = column(count, (node) => Math.max(Math.abs(miss(node - 1)), Math.abs(miss(node))));
  const [lowest, highest] = extent(fine);
  // A portion that is the same at every node may still hide a narrow feature between two.
  if (lowest === highest || extent(scatter)[1] > SHARPEST * (highest - lowest)) return undefined;
  return withRoughness({
    shares: column(count, (node) => Math.max(0, fine[2 * node])),
    // A parabola's mean distance from its chord is 2/3 of that in the middle.
    bias: column(count, (node) => (miss(node - 1) + miss(node)) / 3),
    scatter,
  });
}

function withRoughness({ shares, bias, scatter }: Omit<NodeShares, "roughness">): NodeShares {
  const [, roughness] = extent(column(shares.length, (node) => scatter[node] - SMOOTH * shares[node]));
  return { shares, bias, scatter, roughness };
}

/** Those of 1 − P. */
export function complementShares({ shares, bias, scatter }: NodeShares): NodeShares {
  return withRoughness({
    shares: shares.map((share) => Math.max(0, 1 - share)),
    bias: bias.map((error) => -error),
    scatter,
  });
}

/** A portion that reads no integral at all. */
export function constantShares(share: number, { roots }: Nodes): NodeShares {
  const zeros = new Float64Array(roots.length);
  return { shares: new Float64Array(roots.length).fill(share), bias: zeros, scatter: zeros, roughness: 0 };
}

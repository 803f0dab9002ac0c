// The values of one integral at which a response knows a portion.

import { extent, linearGrid } from "../numerics/grids.js";
import { evaluateAlong } from "../portions/evaluate.js";
import { isShare } from "../portions/limits.js";
import type { PortionFunction } from "../portions/portion.js";
import { column } from "./statistics.js";

export const NODE_COUNT: number = 512;

/** A relative error that is well within what a sum may have. */
export const SMOOTH: number = 0.0015;

/** A portion that misses its own chord by this share of its peak has a step, or as good as one. */
const SHARPEST = 0.04;

/** Nodes evenly spaced in the signed square root of an integral, since portions go as powers of it near 0. */
export interface Nodes {
  readonly integral: string;
  /** The roots of the first and last node. */
  readonly first: number;
  readonly last: number;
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

export function nodesFor(integral: string, values: Float64Array): Nodes {
  const [first, last] = extent(values).map(signedRoot);
  return { integral, first, last };
}

/** Where each value lies among the nodes: 2.25 is a quarter of the way from node 2 to node 3. */
export function placesAmong({ first, last }: Nodes, values: Float64Array): Float64Array {
  const scale = last > first ? (NODE_COUNT - 1) / (last - first) : 0;
  return column(values.length, (i) =>
    Math.min(NODE_COUNT - 1 - 1e-9, (signedRoot(values[i]) - first) * scale),
  );
}

/** The integral at `count` even steps from the first node to the last. */
export function nodeValues({ first, last }: Nodes, count: number = NODE_COUNT): Float64Array {
  return linearGrid(first, last, count).map((root) => root * Math.abs(root));
}

/** Nothing if the portion reads another integral, leaves [0, 1], or is too sharp for the nodes. */
export function sharesAtNodes(portion: PortionFunction, nodes: Nodes): NodeShares | undefined {
  const fine = evaluateAlong(portion, nodes.integral, nodeValues(nodes, 2 * NODE_COUNT - 1));
  if (!fine?.every(isShare)) return undefined;
  const miss = (interval: number): number =>
    interval < 0 || interval >= NODE_COUNT - 1
      ? 0
      : (fine[2 * interval] + fine[2 * interval + 2]) / 2 - fine[2 * interval + 1];
  const scatter = column(NODE_COUNT, (node) => Math.max(Math.abs(miss(node - 1)), Math.abs(miss(node))));
  const [lowest, highest] = extent(fine);
  // A portion that is the same at every node may still hide a narrow feature between two.
  if (lowest === highest || extent(scatter)[1] > SHARPEST * (highest - lowest)) return undefined;
  return withRoughness({
    shares: column(NODE_COUNT, (node) => Math.max(0, fine[2 * node])),
    // A parabola's mean distance from its chord is 2/3 of that in the middle.
    bias: column(NODE_COUNT, (node) => (miss(node - 1) + miss(node)) / 3),
    scatter,
  });
}

function withRoughness({ shares, bias, scatter }: Omit<NodeShares, "roughness">): NodeShares {
  const [, roughness] = extent(column(NODE_COUNT, (node) => scatter[node] - SMOOTH * shares[node]));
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
export function constantShares(share: number): NodeShares {
  const zeros = new Float64Array(NODE_COUNT);
  return { shares: new Float64Array(NODE_COUNT).fill(share), bias: zeros, scatter: zeros, roughness: 0 };
}

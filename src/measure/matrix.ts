// A binning, collapsed onto nodes. Its sums for any portion are then a small matrix–vector product.

import type { Binning, Sums } from "./binning.js";
import { NODE_COUNT, type NodeShares } from "./nodes.js";

/** Sums are to be good to 0.5%; this leaves room for the estimate's own error. */
const TOLERANCE = 0.003;
/** Bins with less than this share of the component's mass are not held to the tolerance. */
const NEGLIGIBLE = 5e-5;
const STANDARD_DEVIATIONS = 2;

/** Sparse, a row for each bin. Each particle is shared between the two nodes on either side of it. */
export interface ResponseMatrix {
  /** Bin b has the entries from starts[b] to starts[b + 1]. */
  readonly starts: Int32Array;
  readonly nodes: Uint16Array;
  /** For each entry: Σ m, Σ m², and Σ m × (value − origin) for each of the binning's values. */
  readonly channels: readonly Float32Array[];
  /** For each value, its size in each bin. Without them, single precision would lose the spread of a cold, fast bin. */
  readonly origins: readonly Float32Array[];
}

/** Lists the particles bin by bin (a counting sort). */
function groupByBin({ binCount, bins }: Binning): { order: Int32Array; ends: Int32Array } {
  const ends = new Int32Array(binCount + 1);
  for (let i = 0; i < bins.length; i++) if (bins[i] >= 0) ends[bins[i] + 1]++;
  for (let bin = 0; bin < binCount; bin++) ends[bin + 1] += ends[bin];
  const order = new Int32Array(ends[binCount]);
  for (let i = 0; i < bins.length; i++) if (bins[i] >= 0) order[ends[bins[i]]++] = i;
  return { order, ends };
}

/** `places` are the particles' places among the nodes. */
export function collapse(binning: Binning, places: Float64Array, particleMass: Float64Array): ResponseMatrix {
  const { binCount, values } = binning;
  const { order, ends } = groupByBin(binning);
  const width = 2 + values.length;
  const room = Math.min(2 * order.length, binCount * NODE_COUNT);
  const starts = new Int32Array(binCount + 1),
    nodes = new Uint16Array(room);
  const channels = Array.from({ length: width }, () => new Float32Array(room));
  const row = new Float64Array(NODE_COUNT * width);
  const origins = values.map(() => new Float32Array(binCount));
  let entries = 0;

  const deposit = (particle: number, bin: number, node: number, part: number): void => {
    const mass = part * particleMass[particle],
      at = node * width;
    if (mass === 0) return;
    if (row[at] === 0) nodes[entries++] = node;
    row[at] += mass;
    row[at + 1] += mass * particleMass[particle];
    for (let k = 2; k < width; k++) row[at + k] += mass * (values[k - 2][particle] - origins[k - 2][bin]);
  };
  for (let bin = 0, next = 0; bin < binCount; bin++) {
    if (next < ends[bin]) for (let k = 0; k < values.length; k++) origins[k][bin] = values[k][order[next]];
    for (; next < ends[bin]; next++) {
      const particle = order[next],
        node = Math.floor(places[particle]);
      deposit(particle, bin, node, node + 1 - places[particle]);
      deposit(particle, bin, node + 1, places[particle] - node);
    }
    starts[bin + 1] = entries;
    if (entries - starts[bin] > 2) nodes.subarray(starts[bin], entries).sort();
    for (let entry = starts[bin]; entry < entries; entry++) {
      for (let k = 0, at = nodes[entry] * width; k < width; k++) {
        channels[k][entry] = row[at + k];
        row[at + k] = 0;
      }
    }
  }
  return {
    starts,
    nodes: nodes.slice(0, entries),
    channels: channels.map((channel) => channel.slice(0, entries)),
    origins,
  };
}

export function bytesOf({ starts, nodes, channels, origins }: ResponseMatrix): number {
  return starts.byteLength * (1 + origins.length) + nodes.byteLength * (1 + 2 * channels.length);
}

function multiply(
  { starts, nodes }: ResponseMatrix,
  channel: Float32Array,
  vector: Float64Array,
): Float64Array {
  const result = new Float64Array(starts.length - 1);
  for (let bin = 0, entry = 0; bin < result.length; bin++) {
    let total = 0;
    for (const end = starts[bin + 1]; entry < end; entry++) total += channel[entry] * vector[nodes[entry]];
    result[bin] = total;
  }
  return result;
}

/** The sums for P given at the nodes. */
export function respond(matrix: ResponseMatrix, shares: Float64Array): Sums {
  const [mass, squared, ...moments] = matrix.channels;
  const binMass = multiply(matrix, mass, shares);
  return {
    mass: binMass,
    squared: multiply(
      matrix,
      squared,
      shares.map((share) => share * share),
    ),
    moments: moments.map((moment, k) =>
      multiply(matrix, moment, shares).map((sum, bin) => sum + matrix.origins[k][bin] * binMass[bin]),
    ),
  };
}

/** Whether `sums` are as good as the direct ones, in every bin that matters to a component of `wholeMass`. */
export function isAccurate(
  { starts, nodes, channels }: ResponseMatrix,
  portion: NodeShares,
  sums: Sums,
  wholeMass: number,
): boolean {
  const [mass, squared] = channels;
  return sums.mass.every((binMass, bin) => {
    if (binMass <= NEGLIGIBLE * wholeMass) return true;
    let bias = 0,
      variance = 0,
      worst = 0;
    for (let entry = starts[bin]; entry < starts[bin + 1]; entry++) {
      const scatter = portion.scatter[nodes[entry]];
      bias += mass[entry] * portion.bias[nodes[entry]];
      variance += squared[entry] * scatter * scatter;
      worst += mass[entry] * scatter;
    }
    return Math.min(worst, Math.abs(bias) + STANDARD_DEVIATIONS * Math.sqrt(variance)) <= TOLERANCE * binMass;
  });
}

// A binning, collapsed onto nodes. Its sums for any portion are then a small matrix–vector product.

import { remembered } from "../../base/cache.js";
import type { Binning, Sums } from "../binning.js";
import { type NodeShares, SMOOTH } from "./nodes.js";

/** Sums are to be good to 0.5%; this leaves room for the estimate's own error. */
const TOLERANCE = 0.003;
/** Bins with less than this share of the component's mass are not held to the tolerance. */
const NEGLIGIBLE = 5e-5;
const STANDARD_DEVIATIONS = 3;
/** The most pairs of a bin and a node whose sums are held at once. */
const LARGEST_DENSE = 2 ** 19;

/** Sparse, a row for each bin. Each particle is shared between the two nodes on either side of it. */
export interface ResponseMatrix {
  /** Bin b has the entries from starts[b] to starts[b + 1]. */
  readonly starts: Int32Array;
  readonly nodes: Uint16Array;
  /** For each entry: Σ m, Σ m², and Σ m × (value − origin) for each of the binning's values; then the same with m², if it asks. */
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
export function collapse(
  binning: Binning,
  places: Float64Array,
  particleMass: Float64Array,
  nodeCount: number,
): ResponseMatrix {
  const { binCount, bins, values } = binning;
  const plainWidth = 2 + values.length,
    width = plainWidth + (binning.needsSquaredMoments ? values.length : 0);
  // With a row of sums for every bin, particles are taken as they lie in memory, which is several times faster.
  // Many bins share one row instead, and take their turns. The sums are the same either way.
  const isDense = binCount * nodeCount <= Math.min(bins.length, LARGEST_DENSE);
  const rows = new Float64Array((isDense ? binCount : 1) * nodeCount * width);
  const room = Math.min(2 * bins.length, binCount * nodeCount);
  const starts = new Int32Array(binCount + 1),
    nodes = new Uint16Array(room);
  const channels = Array.from({ length: width }, () => new Float32Array(room));
  const origins = values.map(() => new Float32Array(binCount));
  const isBegun = new Uint8Array(binCount);
  let entries = 0;

  const deposit = (particle: number, bin: number, row: number): void => {
    if (!isBegun[bin]) for (let k = 0; k < values.length; k++) origins[k][bin] = values[k][particle];
    isBegun[bin] = 1;
    const node = Math.floor(places[particle]),
      at = row + node * width,
      mass = particleMass[particle];
    const lower = (node + 1 - places[particle]) * mass,
      upper = (places[particle] - node) * mass;
    if (!isDense && lower > 0 && rows[at] === 0) nodes[entries++] = node;
    if (!isDense && upper > 0 && rows[at + width] === 0) nodes[entries++] = node + 1;
    rows[at] += lower;
    rows[at + width] += upper;
    rows[at + 1] += lower * mass;
    rows[at + width + 1] += upper * mass;
    for (let k = 2; k < plainWidth; k++) {
      const value = values[k - 2][particle] - origins[k - 2][bin];
      rows[at + k] += lower * value;
      rows[at + width + k] += upper * value;
      if (width === plainWidth) continue;
      rows[at + k + values.length] += lower * mass * value;
      rows[at + width + k + values.length] += upper * mass * value;
    }
  };
  /** Moves the sums at the bin's nodes into the matrix. */
  const close = (bin: number, row: number): void => {
    starts[bin + 1] = entries;
    for (let entry = starts[bin]; entry < entries; entry++) {
      for (let k = 0, at = row + nodes[entry] * width; k < width; k++) {
        channels[k][entry] = rows[at + k];
        rows[at + k] = 0;
      }
    }
  };

  if (isDense) {
    const rowLength = nodeCount * width;
    for (let i = 0; i < bins.length; i++) if (bins[i] >= 0) deposit(i, bins[i], bins[i] * rowLength);
    for (let bin = 0; bin < binCount; bin++) {
      for (let node = 0; node < nodeCount; node++)
        if (rows[bin * rowLength + node * width] > 0) nodes[entries++] = node;
      close(bin, bin * rowLength);
    }
  } else {
    const { order, ends } = groupByBin(binning);
    for (let bin = 0, next = 0; bin < binCount; bin++) {
      for (; next < ends[bin]; next++) deposit(order[next], bin, 0);
      if (entries - starts[bin] > 2) nodes.subarray(starts[bin], entries).sort();
      close(bin, 0);
    }
  }
  return {
    starts,
    nodes: nodes.slice(0, entries),
    channels: channels.map((channel) => channel.slice(0, entries)),
    origins,
  };
}

export function matrixBytes({ starts, nodes, channels, origins }: ResponseMatrix): number {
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
  const { starts, nodes, channels, origins } = matrix;
  // Most measurements have no values or two, and summing those in the same pass saves a quarter of the time.
  const [nodeMass, nodeSquared, nodeFirst, nodeSecond] = channels;
  const hasPair = origins.length >= 2;
  const perBin = (): Float64Array => new Float64Array(starts.length - 1);
  const [mass, squared] = [perBin(), perBin()];
  const pair = hasPair ? [perBin(), perBin()] : [];
  for (let bin = 0, entry = 0; bin < mass.length; bin++) {
    let binMass = 0,
      binSquared = 0,
      first = 0,
      second = 0;
    for (const end = starts[bin + 1]; entry < end; entry++) {
      const share = shares[nodes[entry]];
      binMass += nodeMass[entry] * share;
      binSquared += nodeSquared[entry] * share * share;
      if (!hasPair) continue;
      first += nodeFirst[entry] * share;
      second += nodeSecond[entry] * share;
    }
    mass[bin] = binMass;
    squared[bin] = binSquared;
    if (hasPair) [pair[0][bin], pair[1][bin]] = [first, second];
  }
  const moments = origins.map((origin, k) => {
    const moment = pair[k] ?? multiply(matrix, channels[2 + k], shares);
    for (let bin = 0; bin < mass.length; bin++) moment[bin] += origin[bin] * mass[bin];
    return moment;
  });
  if (channels.length === 2 + origins.length) return { mass, squared, moments };
  const squaredShares = shares.map((share) => share * share);
  const squaredMoments = origins.map((origin, k) =>
    multiply(matrix, channels[2 + origins.length + k], squaredShares).map(
      (moment, bin) => moment + origin[bin] * squared[bin],
    ),
  );
  return { mass, squared, moments, squaredMoments };
}

/** The mass of all particles in each bin. */
const totalMasses = new WeakMap<ResponseMatrix, Float64Array>();

/** Whether `sums` are as good as the direct ones, in every bin that matters to a component of `wholeMass`. */
export function isAccurate(
  matrix: ResponseMatrix,
  portion: NodeShares,
  sums: Sums,
  wholeMass: number,
): boolean {
  const { starts, nodes } = matrix;
  const [mass, squared] = matrix.channels;
  const { scatter: scatters, bias: biases, roughness } = portion;
  const totals = remembered(totalMasses, matrix, () =>
    multiply(matrix, mass, new Float64Array(scatters.length).fill(1)),
  );
  return sums.mass.every((binMass, bin) => {
    if (binMass <= NEGLIGIBLE * wholeMass) return true;
    // This bounds `worst`, and clears most bins without a look at their entries.
    if (SMOOTH * binMass + roughness * totals[bin] <= TOLERANCE * binMass) return true;
    let bias = 0,
      variance = 0,
      worst = 0;
    for (let entry = starts[bin], end = starts[bin + 1]; entry < end; entry++) {
      const scatter = scatters[nodes[entry]];
      bias += mass[entry] * biases[nodes[entry]];
      variance += squared[entry] * scatter * scatter;
      worst += mass[entry] * scatter;
    }
    return Math.min(worst, Math.abs(bias) + STANDARD_DEVIATIONS * Math.sqrt(variance)) <= TOLERANCE * binMass;
  });
}

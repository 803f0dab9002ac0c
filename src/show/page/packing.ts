// Response matrices and particles as text that is small enough for a page.

import { packNumbers, unpackNumbers } from "../../base/packed-numbers.js";
import type { ResponseMatrix } from "../../measure/response/matrix.js";

/** Of the 23 in a float's fraction. The rest would double its size, and change it by under 0.05%. */
const KEPT_BITS = 10;
const MEAN_BITS = 20;

/** Each part is the text of one array. */
export interface PackedMatrix {
  readonly starts: string;
  /** Each as the step from the one before. */
  readonly nodes: string;
  /** The mass, then every other channel per unit of that mass. */
  readonly channels: readonly string[];
  readonly origins: readonly string[];
}

/** What the view draws: `mass`, `rows`, and `offsets` for each time on the slider. */
export interface PackedParticles {
  readonly mass: string;
  readonly rows: string;
  readonly offsets: readonly string[];
}

/** A copy, rounded to `keptBits` of the fraction. */
export function rounded(values: Float32Array, keptBits: number = KEPT_BITS): Float32Array {
  const copy = values.slice(),
    bits = new Uint32Array(copy.buffer),
    unit = 2 ** (23 - keptBits);
  for (let i = 0; i < bits.length; i++) bits[i] = (bits[i] + unit / 2) & -unit;
  return copy;
}

/**
 * Mean velocities and their squares keep more bits than masses, since a dispersion is the small difference of the two.
 * Stored per unit of mass, they do not feel its rounding, and Σ m² of equal particles takes no room.
 */
export function packMatrix({
  starts,
  nodes,
  channels: [mass, ...others],
  origins,
}: ResponseMatrix): PackedMatrix {
  const [squared, ...means] = others.map((channel) =>
    channel.map((value, entry) => value / mass[entry] || 0),
  );
  return {
    starts: packNumbers(starts),
    nodes: packNumbers(nodes.map((node, entry) => node - (nodes[entry - 1] ?? 0))),
    channels: [rounded(mass), rounded(squared), ...means.map((mean) => rounded(mean, MEAN_BITS))].map(
      packNumbers,
    ),
    origins: origins.map(packNumbers),
  };
}

export function unpackMatrix(packed: PackedMatrix): ResponseMatrix {
  const nodes = unpackNumbers(packed.nodes, Uint16Array);
  for (let entry = 1; entry < nodes.length; entry++) nodes[entry] += nodes[entry - 1];
  const [mass, ...others] = packed.channels.map((text) => unpackNumbers(text, Float32Array));
  for (const channel of others)
    for (let entry = 0; entry < mass.length; entry++) channel[entry] *= mass[entry];
  const origins = packed.origins.map((text) => unpackNumbers(text, Float32Array));
  return { starts: unpackNumbers(packed.starts, Int32Array), nodes, channels: [mass, ...others], origins };
}

/** A position is kept to 0.2% of its distance from the centre, and a velocity to 0.8% of that relative to it. */
export function packOffsets(offsets: Float32Array): string {
  const half = offsets.length / 2,
    short = rounded(offsets, 8);
  short.set(rounded(offsets.subarray(half), 6), half);
  return packNumbers(short);
}

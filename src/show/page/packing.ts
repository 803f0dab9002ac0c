// Response matrices, particles and tables of numbers as text that is small enough for a page.

import { deflateSync, inflateSync } from "fflate";
import { fromBase64, toBase64 } from "../../base/bytes.js";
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

type Numbers = Int32Array | Uint16Array | Float32Array;

/** All first bytes, then all second bytes, and so on, each set compressed by itself: like bytes compress better. */
export function packNumbers(numbers: Numbers): string {
  const bytes = new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength);
  const width = numbers.BYTES_PER_ELEMENT;
  const planes = Array.from({ length: width }, (_, k) => {
    const plane = new Uint8Array(numbers.length);
    for (let i = 0; i < plane.length; i++) plane[i] = bytes[i * width + k];
    return toBase64(deflateSync(plane, { level: 4 }));
  });
  return planes.join(" ");
}

export function unpackNumbers<List extends Numbers>(
  text: string,
  Kind: new (buffer: ArrayBuffer) => List,
): List {
  const planes = text.split(" ").map((plane) => inflateSync(fromBase64(plane)));
  const width = planes.length,
    bytes = new Uint8Array(width * planes[0].length);
  for (const [k, plane] of planes.entries())
    for (let i = 0; i < plane.length; i++) bytes[i * width + k] = plane[i];
  return new Kind(bytes.buffer);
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

// Particles on their way to a file.

import type { Floats, PhaseSpace } from "../../../base/particles.js";
import { GYR_PER_KPC_PER_KMS } from "../../../base/units.js";
import type { Ids } from "../ids.js";

/** In kpc, km/s, M☉ and Gyr. */
export interface Outgoing {
  readonly time: number;
  readonly id: Ids;
  readonly phaseSpace: PhaseSpace;
  readonly mass: Float64Array;
  readonly type: Uint8Array;
  /** Each component's share of each particle, by the component's name. */
  readonly weights: Readonly<Record<string, Float64Array>>;
}

/** What Gadget's formats need besides. */
export interface GadgetSettings {
  /** kpc. The origin goes to the middle of the box. */
  readonly boxSize: number;
  readonly isDouble: boolean;
  readonly note: string;
}

export const GADGET_TYPES = 6;

export const gadgetTime = (time: number): number => time / GYR_PER_KPC_PER_KMS;

/** The rows of each of Gadget's types. */
export function rowsByType({ type }: Outgoing): Uint32Array[] {
  const counts = new Uint32Array(GADGET_TYPES);
  for (let row = 0; row < type.length; row++) counts[type[row]]++;
  const rows = Array.from(counts, (count) => new Uint32Array(count));
  for (let row = type.length - 1; row >= 0; row--) rows[type[row]][--counts[type[row]]] = row;
  return rows;
}

/** The columns' values, row after row, as value / unit + shift. */
export function interleave(
  columns: readonly Floats[],
  rows: Uint32Array,
  isDouble: boolean,
  unit: number = 1,
  shift: number = 0,
): Floats {
  const width = columns.length;
  const values = new (isDouble ? Float64Array : Float32Array)(width * rows.length);
  for (const [k, column] of columns.entries()) {
    for (let i = 0; i < rows.length; i++) values[width * i + k] = column[rows[i]] / unit + shift;
  }
  return values;
}

export function idsAt(ids: Ids, rows: Uint32Array, isWide: boolean): Uint32Array | BigUint64Array {
  const chosen = new (isWide ? BigUint64Array : Uint32Array)(rows.length);
  for (let i = 0; i < rows.length; i++) chosen[i] = isWide ? BigInt(ids[rows[i]]) : ids[rows[i]];
  return chosen;
}

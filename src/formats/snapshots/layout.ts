// What every reader makes of a file: where its particles lie, found from the headers alone.
// Nothing here holds particles or an open file, so a layout is small and can be kept for later.

import type { UnitHints } from "./units.js";

export type SnapshotFormat = "gadget1" | "gadget2" | "hdf5" | "tipsy" | "nemo" | "arrow" | "text";

export type Numbers = Float32Array | Float64Array | Uint32Array | BigUint64Array;

/** One quantity of a section's particles. */
export interface Field {
  /** Whether a value takes 64 bits. */
  readonly isWide: boolean;
  /** The number of rows that is best read at once. */
  readonly batch: number;
  /** Why it cannot be read, if it cannot. */
  readonly fault?: Error;
  /** Row after row, with three values in a row for a vector. The next read may overwrite them. */
  read(first: number, rows: number): Numbers;
}

/** The particles of one type in one file. */
export interface Section {
  readonly type: number;
  readonly count: number;
  readonly position: Field;
  readonly velocity: Field;
  readonly id?: Field;
  readonly mass?: Field | number;
}

export interface Expansion {
  readonly scaleFactor: number;
  /** h if lengths and masses are stored in units of 1/h, NaN if they are but h is not given, and otherwise 1. */
  readonly hubble: number;
  /** The power of the scale factor that makes a stored velocity a peculiar one. */
  readonly velocityPower: number;
  /** Of the universe, in Gyr; NaN if the file does not tell. */
  readonly age: number;
}

/** All values are in the file's own units. */
export interface Layout {
  readonly path: string;
  readonly format: SnapshotFormat;
  /** Nothing if the file has none. */
  readonly time: number | undefined;
  readonly sections: readonly Section[];
  readonly units: UnitHints;
  readonly boxSize?: readonly [number, number, number];
  readonly expansion?: Expansion;
  /** If the snapshot is spread over files: how many, and the particles of each type in all of them. */
  readonly split?: { readonly files: number; readonly totals: readonly number[] };
  /** What tidelab noted in a file that it wrote. */
  readonly note?: string;
}

export const BATCH_ROWS: number = 2 ** 15;

export const counted = (count: number): string => count.toLocaleString("en");

export const countOf = (sections: readonly Section[]): number =>
  sections.reduce((total, { count }) => total + count, 0);

export function truncated(path: string, detail: string): Error {
  return new Error(
    `${path} is truncated: ${detail}. Copy it again, or wait until the simulation has finished writing it.`,
  );
}

export function damaged(path: string, detail: string): Error {
  return new Error(`${path} is damaged: ${detail}. Restore it from a copy.`);
}

export function cannotFit(path: string, count: number, size: number): Error {
  return new Error(
    `${path} is truncated, or its header is damaged: the header counts ${counted(count)} particles, ` +
      `which cannot fit in the file's size of ${counted(size)} bytes. Copy it again.`,
  );
}

export function lacks(path: string, what: string, detail: string): Error {
  return new Error(`${path} has no ${what}: ${detail}. Write the snapshot again with ${what}.`);
}

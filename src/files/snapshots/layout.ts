// What every reader makes of a file: where its particles lie, found from the headers alone.
// Nothing here holds particles or an open file, so a layout is small and can be kept for later.

import type { Vector } from "../../base/particles.js";
import type { Files } from "../../base/platform/contract.js";
import type { UnitHints, UnitScales } from "./units.js";

/** The formats that `readSnapshot` recognises. */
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
  /** The powers of the scale factor that make a stored length a physical one, and a stored velocity a peculiar one. */
  readonly powers: UnitScales;
  /** Of the universe, in Gyr; NaN if the file does not tell. `timeUnit` is the file's in Gyr, with any h in it. */
  age(units: { timeUnit: number; h: number; isAssumed: boolean }): number;
}

/** How h enters the stored values. "included" means that the stated units hold all there is of it. */
export type LittleH =
  | "included"
  | {
      /** NaN if the file does not give it. */
      readonly value: number;
      readonly powers: UnitScales;
      /** The file has an h, but does not say whether its units hold it. */
      readonly isUnsure?: boolean;
    };

/** The powers of h in kpc/h, M☉/h and km/s. */
export const PER_H: UnitScales = { length: -1, mass: -1, velocity: 0 };

/** Where a file is, and the user's choices that bear on opening it. */
export interface OpenOptions {
  readonly files: Files;
  readonly columns?: readonly string[];
  readonly parameterFile?: string;
  readonly units?: unknown;
}

/** All values are in the file's own units. */
export interface Layout {
  readonly path: string;
  readonly format: SnapshotFormat;
  /** Nothing if the file has none. */
  readonly time: number | undefined;
  readonly sections: readonly Section[];
  readonly units: UnitHints;
  readonly h?: LittleH;
  readonly expansion?: Expansion;
  /** The header fits a cosmological snapshot at z = 0 as well as an ordinary one at the time 1. */
  readonly mayBeCosmological?: boolean;
  readonly boxSize?: Vector;
  /** Whether the box reaches from −L/2 to L/2, rather than from 0 to L. */
  readonly isBoxCentred?: boolean;
  /** The centre of the run's external potential, if the file tells. */
  readonly hostPosition?: Vector;
  /** What the code added to the positions of its initial conditions. */
  readonly shift?: Vector;
  /** The path of the initial conditions, as the run was given it. */
  readonly initialConditions?: string;
  /** The parameter file that was read with it. */
  readonly parameterFile?: string;
  /** The names of a table's columns that have no role. */
  readonly otherColumns?: readonly string[];
  /** What the user should be told of how it was read. */
  readonly doubts?: readonly string[];
  /** If the snapshot is spread over files: how many, and the particles of each type in all of them. */
  readonly split?: { readonly files: number; readonly totals: readonly number[] };
  /** What tidelab noted in a file that it wrote. */
  readonly note?: string;
}

export const BATCH_ROWS: number = 2 ** 15;

export const countOf = (sections: readonly Section[]): number =>
  sections.reduce((total, { count }) => total + count, 0);

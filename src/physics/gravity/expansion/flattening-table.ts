// Tabulates, over R and |z|, the part of a body's pull that neither the spheres' table nor the discs' formula gives.
// assembly/flattening.ts reads the table.

import { brief } from "../../../base/options.js";
import { warnOnce } from "../../../base/warnings.js";
import type { Field } from "../../potentials/field.js";
import { fieldOf, isSolved, type PotentialTerm, solvedFieldOf } from "../../potentials/fields.js";

/** Cells are even in the float32 bits of R + OFFSET and |z| + OFFSET: about a parsec wide at first, then wider in proportion. */
const OFFSET = 2 ** -7;
/** The table ends at 8 Mpc. */
const OCTAVES = 20;
/** For each of a_R/R and a_z/z and each power of the place in z, a cubic in the place in R. */
const CELL_LENGTH = 32;
/** Errors, as shares of the body's whole pull, above which the cells are halved, and above which the user is told. */
const WANTED = 2e-4;
const TOLERATED = 3e-3;
/** kpc. Closer to the centre, the cells are not small beside a cusp, and errors are not judged. */
const JUDGED_FROM = 0.02;

type Pull = Pick<Field, "addAccelerations">;

export interface FlatteningTable {
  /** There are 2^bits cells for each doubling. */
  readonly bits: number;
  readonly cells: Float32Array;
  /** Its `worstError`, if that may be above what is wanted. */
  readonly error?: number;
}

/** Turns the values at t = 0, ¼, ¾ and 1, which lie `stride` apart, into the coefficients of the cubic through them. */
export function toCubic(values: Float64Array, at: number, stride: number): void {
  const a = values[at],
    b = values[at + stride],
    c = values[at + 2 * stride],
    d = values[at + 3 * stride];
  values[at + stride] = (-19 * a + 24 * b - 8 * c + 3 * d) / 3;
  values[at + 2 * stride] = (32 * a - 56 * b + 40 * c - 16 * d) / 3;
  values[at + 3 * stride] = (-16 * a + 32 * b - 32 * c + 16 * d) / 3;
}

/** The length at a place in a cell. It is never quite 0, as the table holds pulls over lengths. */
function lengthAt(cell: number, place: number, bits: number): number {
  const shifted = OFFSET * 2 ** (cell >> bits) * (1 + ((cell % 2 ** bits) + place) / 2 ** bits);
  return Math.max(shifted - OFFSET, OFFSET / 256);
}

/** The sum of the pulls at one height and many distances from the axis, four numbers apart. */
function pullsAlong(parts: readonly Pull[], radii: Float64Array, height: number): Float64Array {
  const points = new Float64Array(4 * radii.length),
    totals = new Float64Array(points.length);
  for (let i = 0; i < radii.length; i++) {
    points[4 * i] = radii[i];
    points[4 * i + 2] = height;
  }
  for (const part of parts) part.addAccelerations(points, totals);
  return totals;
}

function tabulate(parts: readonly Pull[], bits: number): FlatteningTable {
  const side = OCTAVES << bits;
  const nodes = Float64Array.from({ length: 3 * side + 1 }, (_, i) =>
    lengthAt(Math.floor(i / 3), [0, 0.25, 0.75][i % 3], bits),
  );
  const cells = new Float32Array(CELL_LENGTH * side * side),
    cell = new Float64Array(CELL_LENGTH);
  let lines = [pullsAlong(parts, nodes, nodes[0])];
  for (let row = 0; row < side; row++) {
    lines = [lines[lines.length - 1], ...[1, 2, 3].map((j) => pullsAlong(parts, nodes, nodes[3 * row + j]))];
    for (let column = 0; column < side; column++) {
      for (let j = 0; j < 4; j++) {
        for (let i = 0; i < 4; i++) {
          const node = 3 * column + i;
          cell[4 * j + i] = -lines[j][4 * node] / nodes[node];
          cell[16 + 4 * j + i] = -lines[j][4 * node + 2] / nodes[3 * row + j];
        }
      }
      for (let k = 0; k < 8; k++) toCubic(cell, 4 * k, 1);
      for (let k = 0; k < 8; k++) toCubic(cell, 16 * (k >> 2) + (k & 3), 4);
      cells.set(cell, CELL_LENGTH * (side * row + column));
    }
  }
  return { bits, cells };
}

/** The largest error in the middles of the cells, as a share of the strongest pull of `whole` there or further out in that row. */
function worstError(
  { bits, cells }: FlatteningTable,
  parts: readonly Pull[],
  whole: readonly Pull[],
): number {
  const side = OCTAVES << bits;
  const middles = Float64Array.from({ length: side }, (_, cell) => lengthAt(cell, 0.5, bits));
  const powers = Float64Array.from({ length: 16 }, (_, k) => 0.5 ** ((k >> 2) + (k & 3)));
  let worst = 0;
  for (const [row, z] of middles.entries()) {
    const exact = pullsAlong(parts, middles, z),
      total = pullsAlong(whole, middles, z);
    for (let column = side - 1, strongest = 0; column >= 0; column--) {
      const R = middles[column],
        at = CELL_LENGTH * (side * row + column);
      if (R * R + z * z < JUDGED_FROM ** 2) break;
      let sideways = exact[4 * column],
        upwards = exact[4 * column + 2];
      for (let k = 0; k < 16; k++) {
        sideways += R * powers[k] * cells[at + k];
        upwards += z * powers[k] * cells[at + 16 + k];
      }
      strongest = Math.max(strongest, total[4 * column] ** 2 + total[4 * column + 2] ** 2);
      worst = Math.max(worst, (sideways ** 2 + upwards ** 2) / strongest);
    }
  }
  return Math.sqrt(worst);
}

/** Nothing if the terms need no such table. */
export function flatteningTable(terms: readonly PotentialTerm[]): FlatteningTable | undefined {
  const parts = terms.filter(isSolved).flatMap((term) => solvedFieldOf(term).flattening ?? []);
  if (parts.length === 0) return undefined;
  const whole = terms.map(fieldOf);
  const coarse = tabulate(parts, 3);
  if (!(worstError(coarse, parts, whole) > WANTED)) return coarse;
  const fine = tabulate(parts, 4);
  return { ...fine, error: worstError(fine, parts, whole) };
}

/** For each run, since the table outlives the run that made it, whose warnings may have been collected. */
export function warnIfRough(table: { readonly error?: number }): void {
  const { error = 0 } = table;
  const message = (): string =>
    `evolve: the host has finer detail, such as an edge or a narrow ring, than the expansion's table of its pull, which is off by up to ${brief(100 * error, 2)}% there. ` +
    'If the satellite passes that detail, give gravity: "tree".';
  if (error > TOLERATED) warnOnce(table, "approximatePotential", message);
}

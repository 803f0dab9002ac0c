// Tabulates a body's multipoles with l > 0 for assembly/multipoles.ts. The terms of each m make a row,
//   Σ_l Φ_lm(r) Q_lm(z) = Σ_k c_k(r) p_k(z),   p_next = (w − B) p − C p_before,
// where p_k is Q_lm scaled to begin with z^k, k = l − |m|. Here w is z, or z² if the row has only every other k.
// Each c_k has a cubic for each cell, and the cells are even in the float32 bits of r.

import { remembered } from "../../../base/cache.js";
import { multipoleFieldOf } from "../../potentials/harmonics/field.js";
import { azimuthalOrderOf, orderOf, recurrence } from "../../potentials/harmonics/harmonics.js";
import type { MultipoleTerm } from "../../potentials/harmonics/term.js";

/** The table runs from 1 pc to 8 Mpc. */
const NEAREST = 2 ** -10;
const OCTAVES = 23;
/** An order is skipped in a cell where no harmonic of it, or above it, has this share of the body's mean pull. */
const NEGLIGIBLE = 2e-4;

/** The degrees k of one m, with the sine's negative. A body that is symmetric about z = 0 has only every other one. */
interface Row {
  readonly m: number;
  readonly first: number;
  readonly step: number;
  readonly count: number;
  /** In cubics from the cell's start. */
  readonly start: number;
}

export interface MultipoleLayout {
  /** There are 2^bits cells for each doubling. */
  readonly bits: number;
  readonly rows: readonly Row[];
  /** The cubics of a cell. */
  readonly length: number;
}

const radiusAt = (cell: number, bits: number, place = 0): number =>
  NEAREST * 2 ** (cell >> bits) * (1 + ((cell % 2 ** bits) + place) / 2 ** bits);

/** With room for the harmonics of all the terms. Nothing if they are spheres. */
export function multipoleLayout(terms: readonly MultipoleTerm[], bits: number): MultipoleLayout | undefined {
  const degrees = new Map<number, number[]>();
  for (const index of new Set(terms.flatMap(({ harmonics }) => harmonics.slice(1)))) {
    const m = azimuthalOrderOf(index);
    remembered(degrees, m, () => []).push(orderOf(index) - Math.abs(m));
  }
  let length = 0;
  const rows = [...degrees]
    .sort(([a], [b]) => Math.abs(a) - Math.abs(b) || a - b)
    .map(([m, own]) => {
      const last = Math.max(...own),
        step = own.every((degree) => (last - degree) % 2 === 0) ? 2 : 1;
      const row = { m, first: last % step, step, count: Math.floor(last / step) + 1, start: length };
      length += row.count;
      return row;
    });
  return length > 0 ? { bits, rows, length } : undefined;
}

/** Q_lm / p_k */
function leadingFactor(l: number, m: number): number {
  return l === 0 ? 1 : recurrence(l, m)[0] * leadingFactor(l - 1, Math.min(m, l - 1));
}

/** B and C for each of a row's terms, from z p_k = p_k+1 + b_k p_k−1. */
function recurrenceOf({ m, first, step, count }: Row): number[] {
  const b = (k: number): number =>
    k > 0 ? ((k + Math.abs(m)) ** 2 - m * m) / (4 * (k + Math.abs(m)) ** 2 - 1) : 0;
  return Array.from({ length: count }, (_, i) => first + i * step).flatMap((k) =>
    step === 1 ? [0, b(k)] : [b(k + 1) + b(k), b(k) * b(k - 1)],
  );
}

export interface MultipoleTable {
  readonly cells: Float32Array;
  /** The highest l that each cell needs. */
  readonly orders: Int32Array;
  /** The largest error of a harmonic's radial force within a cell, as a share of the body's mean pull. */
  readonly error: number;
}

/** Of the sum of the terms. `meanPull` is the whole body's, in (km/s)²/kpc. */
export function multipoleTable(
  terms: readonly MultipoleTerm[],
  { bits, rows, length }: MultipoleLayout,
  meanPull: (radius: number) => number,
): MultipoleTable {
  const count = OCTAVES << bits;
  const cells = new Float64Array(4 * length * count),
    orders = new Int32Array(count);
  const scales = new Float64Array(count);
  // In a hole, errors count against 1% of the strongest pull further out.
  for (let cell = count - 1, strongest = 0; cell >= 0; cell--) {
    const radius = radiusAt(cell, bits),
      pull = Math.abs(meanPull(radius));
    strongest = Math.max(strongest, pull);
    scales[cell] = radius * Math.max(pull, 0.01 * strongest);
  }
  let error = 0;
  for (const term of terms) {
    const { radial, harmonics } = multipoleFieldOf(term);
    const parts = harmonics.map((index) => {
      const [l, m] = [orderOf(index), azimuthalOrderOf(index)];
      const { start = 0, first = 0, step = 1 } = rows.find((row) => row.m === m) ?? {};
      return { l, place: start + (l - Math.abs(m) - first) / step, factor: leadingFactor(l, Math.abs(m)) };
    });
    for (let cell = 0; cell < count; cell++) {
      const width = radiusAt(cell, bits, 1) - radiusAt(cell, bits);
      const [low, high, probe] = [0, 1, 0.2].map((place) => {
        const radius = radiusAt(cell, bits, place);
        radial.evaluate(Math.log(radius));
        return {
          values: radial.values.slice(),
          slopes: radial.slopes.map((slope) => (slope * width) / radius),
        };
      });
      const rate = radiusAt(cell, bits) / width;
      // From the highest order down, so that what a cell skips is 0, and no particle's pull depends on its neighbours.
      for (let i = parts.length - 1; i > 0; i--) {
        const { l, place, factor } = parts[i];
        const value = low.values[i],
          slope = low.slopes[i],
          rise = high.values[i] - value;
        const square = 3 * rise - 2 * slope - high.slopes[i],
          cube = slope + high.slopes[i] - 2 * rise;
        const size = Math.max(rate * Math.abs(slope), l * Math.abs(value), l * Math.abs(high.values[i]));
        if (size > NEGLIGIBLE * scales[cell]) orders[cell] = Math.max(orders[cell], l);
        const miss = rate * Math.abs(slope + 0.4 * square + 0.12 * cube - probe.slopes[i]);
        if (miss > error * scales[cell]) error = miss / scales[cell];
        if (l > orders[cell]) continue;
        const at = 4 * (length * cell + place);
        cells[at] += factor * value;
        cells[at + 1] += factor * slope;
        cells[at + 2] += factor * square;
        cells[at + 3] += factor * cube;
      }
    }
  }
  return { cells: Float32Array.from(cells), orders, error };
}

/** The words that the kernel reads: a heading, the rows, and the cells' orders. */
export function layoutWords({ bits, rows, length }: MultipoleLayout, orders: ArrayLike<number>): Int32Array {
  const words = rows.flatMap((row) => [
    ...[Math.abs(row.m), Number(row.m < 0), row.first, row.step - 1, row.count, 16 * row.start],
    ...new Int32Array(Float32Array.from(recurrenceOf(row)).buffer),
  ]);
  return Int32Array.of(bits, 16 * length, 4 * (3 + words.length), ...words, ...Array.from(orders));
}

// Rows that lack a value: blanks, and numbers such as −9999 that stand in for one.

import { extent } from "../../../base/numerics/grids.js";
import { listed, roundTo } from "../../../base/options.js";
import type { Column, Reading } from "../reading.js";

/** Runs of nines, the ends of the integer types, and the fill values of numpy and netCDF. */
const USUAL =
  /^(-?9{2,}(\.9+)?|-?9\.9{2,}|-9\.9|-9|-10{2,}|-32768|-?214748364[78]|10{20}|-?[\d.]+e\+[23]\d)$/;
/** How many times further from 0 than every other value such a number must be, to be taken for no measurement. */
const APART = { narrow: 2.5, wide: 10 };
const BEYOND_DOUBT = 999;

export interface GapRules {
  readonly skipMissing: boolean;
  readonly placeholders?: readonly number[];
}

/** A column, and whether its real values span decades, as radii and densities do. */
export interface Needed {
  readonly column: Column;
  readonly isWide?: boolean;
  /** Whether a 0 may stand for no value, as it does among velocities. */
  readonly doubtsZero?: boolean;
}

/** A float32 holds 99.99 as 99.98999786. */
const rounded = (value: number): number => (Number.isInteger(value) ? value : roundTo(value, 7));

/** A velocity of −99 km/s is real among others like it, so a usual placeholder must also stand apart. */
function suspects(values: Float64Array, isWide: boolean): Set<number> {
  const isUsual = (value: number): boolean => Math.abs(value) >= 9 && USUAL.test(String(rounded(value)));
  const usual = new Set(values.filter(isUsual));
  if (usual.size === 0) return usual;
  const others = values.filter((value) => !usual.has(value) && !Number.isNaN(value));
  if (others.length === 0) return new Set([...usual].filter((value) => Math.abs(value) >= BEYOND_DOUBT));
  const [low, high] = extent(others);
  return new Set(
    [...usual].filter((value) =>
      value < 0
        ? value < APART.narrow * low && (value < -10 || value < low - APART.narrow * (high - low))
        : value > APART[isWide ? "wide" : "narrow"] * high && (value > 10 || !isWide),
    ),
  );
}

/** Whether 0 is repeated, and further from the other values than they are from each other. */
function isZeroApart(values: Float64Array): boolean {
  const others = values.filter((value) => Math.abs(value) > 0);
  if (others.length < 2 || values.filter((value) => value === 0).length < 2) return false;
  const [low, high] = extent(others.map(Math.abs));
  return low > APART.narrow * (high - low) && low > 10;
}

/**
 * Those of `rows` that have a value in each column. The others are an error unless they may be skipped, or `remedy`
 * is in force: it then says what becomes of them, and they are not recorded as left out.
 */
export function completeRows(
  reading: Reading,
  rows: readonly number[],
  needed: readonly Needed[],
  { skipMissing, placeholders }: GapRules,
  { orElse = "", isFilled = false }: { orElse?: string; isFilled?: boolean } = {},
): number[] {
  let left = [...rows];
  const skip = `${orElse}leave such rows out with ${reading.option("skipMissing", true)}`;
  for (const { column, isWide = false, doubtsZero } of needed) {
    const values = Float64Array.from(left, (row) => column.number(row));
    const marks = placeholders
      ? new Set(
          [...new Set(values)].filter(
            (value) => placeholders.includes(value) || placeholders.includes(rounded(value)),
          ),
        )
      : suspects(values, isWide);
    if (doubtsZero && !placeholders && isZeroApart(values)) marks.add(0);
    const isGap = (value: number): boolean => Number.isNaN(value) || marks.has(value);
    const gaps = values.filter(isGap).length,
      blanks = values.filter(Number.isNaN).length;
    if (gaps === 0) continue;
    const mustAsk = !isFilled && (!skipMissing || gaps === left.length);
    const quoted = listed([...marks].map(rounded));
    if (mustAsk && blanks > 0) {
      const advice = skipMissing ? `Fill it in, ${orElse}or name another column` : `Fill it in, or ${skip}`;
      column.refuse(
        `the value is missing (${blanks} of ${left.length} rows lack one). ${advice}.`,
        left[values.findIndex(Number.isNaN)],
      );
    }
    if (mustAsk && (!placeholders || gaps === left.length)) {
      column.refuse(
        `${quoted} looks like a placeholder for no value (in ${gaps} of ${left.length} rows). If it is one, ${skip}. If it is measured, give ${reading.option("placeholders", [])}.`,
        left[values.findIndex(isGap)],
      );
    }
    if (marks.size > 0 && !placeholders)
      reading.doubt(
        `${quoted} in "${column.name}" is taken for no value, in ${gaps - blanks} of ${left.length} rows.`,
      );
    const hasValue = (_: number, i: number): boolean => !isGap(values[i]);
    const reason = `no value in "${column.name}"${marks.size > 0 ? `, or ${quoted}` : ""}`;
    left = isFilled ? left.filter(hasValue) : reading.keep(left, hasValue, reason);
  }
  return left;
}

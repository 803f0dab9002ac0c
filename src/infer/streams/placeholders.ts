// Published tracks and catalogues fill what was not measured with a constant, such as 0 or 999.

import { brief } from "../../base/options.js";
import { warn } from "../../base/warnings.js";
import type { Points } from "./observed.js";

/** A value that this share of the rows have, and at least so many, was not measured in each. */
const [SHARED, FEWEST] = [0.25, 4];
const NINES = /^-?9{3,}(\.9+)?$/;

/** `sizes` are never as large as `limit` in a real stream. */
function placeholderRows(sizes: Float64Array, limit: number, isLenient: boolean): number[] {
  const rounded = sizes.map((size) => Math.round(1e4 * size) / 1e4 + 0),
    counts = new Map<number, number>();
  for (const size of rounded) if (!Number.isNaN(size)) counts.set(size, (counts.get(size) ?? 0) + 1);
  const least = Math.max(Math.min(FEWEST, sizes.length), SHARED * sizes.length, 2);
  const isShared = (size: number): boolean => (counts.get(size) ?? 0) >= least;
  const isFiller = (size: number): boolean =>
    isLenient
      ? NINES.test(String(size)) || (size === 0 && isShared(0))
      : Math.abs(size) >= limit || isShared(size);
  return [...sizes.keys()].filter((i) => isFiller(rounded[i]));
}

/**
 * Placeholders become NaN, with a warning, and a column of nothing else is dropped. `isLenient` takes only 0, 999 and
 * their like, and spares what could be meant: one distance for all the stars, or a stream in another galaxy.
 */
export function withoutPlaceholders(caller: string, points: Points, { isLenient = false } = {}): Points {
  const { distance, radialVelocity, pmPhi1, pmPhi2 } = points,
    motion = pmPhi2 && pmPhi1?.map((along, i) => Math.hypot(along, pmPhi2[i])),
    kept = { ...points };
  for (const [label, sizes, limit, names] of [
    ["distance", distance, 999, ["distance"]],
    ["proper motion", motion, 99, ["pmPhi1", "pmPhi2"]],
    ["radial velocity", radialVelocity, 999, ["radialVelocity"]],
  ] as const) {
    const rows = new Set(sizes && placeholderRows(sizes, limit, isLenient));
    if (!sizes || rows.size === 0) continue;
    const [first] = rows;
    warn(
      "doubtfulData",
      `${caller}: the ${label} is ${brief(Math.round(1e4 * sizes[first]) / 1e4 + 0)} or a like placeholder in ${rows.size} of ${sizes.length} rows, and is not used there.`,
    );
    for (const name of names) {
      const values = points[name]?.map((value, i) => (rows.has(i) ? NaN : value));
      kept[name] = values?.some(Number.isFinite) ? values : undefined;
    }
  }
  return kept;
}

// Axes, and the ranges that suit their data.

import type { ColumnTable } from "arquero";
import { columnFacts } from "../../base/column-facts.js";
import { printedUnit } from "../../base/column-units.js";
import { powerOfTen } from "../../base/format-number.js";
import { extent } from "../../base/numerics/grids.js";
import { checkedLater, checkOptions, valueWhere } from "../../base/options.js";
import type { ChartSpec } from "./spec.js";

/** One axis of a chart. */
export interface Axis {
  /** The column to plot. If the table also has this name + "Error", it is drawn too. */
  column: string;
  /** With the unit. Default: the column's name, and its unit if tidelab measured it. */
  title?: string;
  /** Default "linear". */
  scale?: "linear" | "log";
  /** Default: what the data and their errors need; on a log scale, at most nine decades below their peak. */
  domain?: readonly [number, number];
}

export type Domain = readonly [number, number];

/** An axis whose ends are settled. */
export type FixedAxis = Axis & { domain: Domain };

const ANY = checkedLater().optional();

/** The same axis, unless it has a key that no chart reads. */
export function withKnownKeys<Given extends Partial<Axis>>(axis: Given): Given {
  checkOptions("An axis", { column: ANY, title: ANY, scale: ANY, domain: ANY }, axis);
  return axis;
}

/** The rule of an option that takes an axis, or only its column's name. */
export const AXIS = valueWhere<Axis | string>(
  (axis) => typeof axis === "string" || typeof (axis as Axis | undefined)?.column === "string",
  'a column\'s name, or an axis such as { column: "radius" }',
).transform((axis): Axis => (typeof axis === "string" ? { column: axis } : withKnownKeys(axis)));

/** Gives an axis without a title its column's name, and the unit if the tables that know theirs agree. */
export function titled(axis: Axis, tables: readonly ColumnTable[]): Axis {
  // A file spells its units in its own way, and often in the name already.
  const measured = tables.map((table) => columnFacts(table, axis.column)).filter(({ file }) => !file);
  const [unit, ...others] = new Set(measured.flatMap((facts) => facts.unit ?? []));
  if (axis.title !== undefined || !unit || others.length > 0) return axis;
  return { ...axis, title: `${axis.column} (${printedUnit(unit)})` };
}

export const canDraw = (value: number, { scale }: Pick<Axis, "scale">): boolean =>
  Number.isFinite(value) && (scale !== "log" || value > 0);

const MOST_DECADES = 9;

/** Ticks and labels for a log scale: the fewer its decades, the more of each. */
export function logTicks([low, high]: Domain): { values: number[]; labelExpr: string } {
  const decades = Math.log10(high / low),
    stride = Math.ceil(decades / 9);
  const marked = decades > 6 ? [1] : [1, 2, 3, 4, 5, 6, 7, 8, 9];
  const labelled = decades < 0.8 ? marked : decades < 2.3 ? [1, 2, 5] : [1];
  const isPlain = low > 2e-3 && high < 2e3;
  const values: number[] = [],
    labels: string[] = [];
  for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high); power++) {
    for (const digit of marked) {
      const value = Number(`${digit}e${power}`);
      if (value < low || value > high) continue;
      const label = isPlain ? String(value) : `${digit > 1 ? `${digit}·` : ""}${powerOfTen(power)}`;
      values.push(value);
      labels.push(labelled.includes(digit) && power % stride === 0 ? label : "");
    }
  }
  return {
    values,
    labelExpr: `${JSON.stringify(labels)}[indexof(${JSON.stringify(values)}, datum.value)] || ''`,
  };
}

/** All that a vertical axis must hold of these rows: their values, and both ends of their errors. */
export const heights = (rows: readonly Record<"y" | "low" | "high", number | null>[]): number[] =>
  rows.flatMap(({ y, low, high }) => [y, low, high].filter((value) => value !== null));

/** Of an error bar on a quantity above 0. A bar that nears 0 would stretch a log scale without end, so it may run off. */
export const lowerEnd = (value: number, error: number): number => Math.max(value - error, value / 3);

export function domainFor({ scale, domain }: Axis, values: ArrayLike<number>, fromZero: boolean): Domain {
  if (domain) return domain;
  const isLog = scale === "log";
  const [low, high] = extent(
    Float64Array.from(values).filter((value) => Number.isFinite(value) && (!isLog || value > 0)),
  );
  if (!(low <= high)) return isLog ? [1, 10] : [0, 1];
  if (isLog) {
    const bottom = Math.max(low, high / 10 ** MOST_DECADES),
      margin = Math.max(1.15, (high / bottom) ** 0.03);
    return [bottom / margin, high * margin];
  }
  if (!fromZero) return low < high ? [low, high] : [low, low + 1];
  const margin = 0.06 * (Math.max(0, high) - Math.min(0, low)) || 1;
  return [low < 0 ? low - margin : 0, Math.max(0, high) + margin];
}

/** Sorted, less one value in `oneIn` at either end. */
export function withoutOutliers(values: ArrayLike<number>, oneIn: number): Float64Array {
  const spared = Math.floor(values.length / oneIn);
  return Float64Array.from(values)
    .sort()
    .subarray(spared, values.length - spared);
}

/** A linear axis that shows the values large. The few highest and lowest may be cut off. The top fifth is left to the legend. */
export function closeDomain(values: readonly number[]): Domain {
  // Only a value far from the rest is left off the axis.
  const [floor, ceiling] = extent(withoutOutliers(values, 24));
  const near = values.filter((value) => Math.abs(2 * value - floor - ceiling) <= 2 * (ceiling - floor));
  const [least, most] = extent(near);
  if (!(most > 0)) return [0, 1];
  const spread = Math.max(most - least, 0.2 * most);
  const grain = 10 ** Math.floor(Math.log10(spread / 2));
  const [low, high] = [Math.floor((least - 0.2 * spread) / grain), Math.ceil((most + 0.45 * spread) / grain)];
  return [Math.max(0, low * grain), high * grain];
}

/** The encoding of a position channel. */
export function positionEncoding(field: string, { title, column, scale }: Axis, domain: Domain): ChartSpec {
  const encoding = { field, type: "quantitative", title: title ?? column };
  if (scale !== "log")
    return { ...encoding, scale: { domain, nice: false, zero: false }, axis: { tickCount: 6 } };
  const ticks = logTicks(domain);
  const axis =
    ticks.values.length < 2 ? { format: "~g" } : { ...ticks, labelOverlap: false, labelFlush: false };
  return { ...encoding, scale: { type: "log", domain, nice: false }, axis };
}

// The tables in AGAMA's files: a multipole's coefficients, and quantities against time.

import { type Curve, splineOf } from "../../base/numerics/curve.js";
import { intervalOf } from "../../base/numerics/spline.js";
import { GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import { checkedMultipole } from "../../physics/potentials/harmonics/from-potential.js";
import { azimuthalOrderOf, orderOf } from "../../physics/potentials/harmonics/harmonics.js";
import type { MultipoleTerm } from "../../physics/potentials/harmonics/term.js";
import { rises } from "../../physics/potentials/poisson/density-table.js";
import { isComment, linesOf, numberIn, type Section } from "./ini.js";
import { builtAt, faultIn, type TextFiles } from "./text-files.js";

const numbersIn = (place: string, line: string): number[] =>
  line
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map((word) => numberIn(place, word));

/** AGAMA's harmonics have a mean square of 1, and the Condon–Shortley sign. */
const factorOf = (index: number): number =>
  (-1) ** azimuthalOrderOf(index) * Math.sqrt(2 * orderOf(index) + 1);

/** A row of Φ_lm for each radius, and then one of dΦ_lm/dr for each. */
export function multipoleFromRows(section: Section, lines: readonly string[]): MultipoleTerm {
  const [count, order] = [section.number("gridSizeR", 25), section.number("lmax", 6)],
    width = (order + 1) ** 2 + 1;
  const rows = lines.map((line) => numbersIn(section.place, line));
  if (
    count < 3 ||
    rows.length !== 2 * count ||
    !rows.every((row) => row.length === width && row.every(Number.isFinite))
  )
    throw faultIn(
      section.place,
      `gridSizeR = ${count} and lmax = ${order} call for ${2 * count} rows of ${width} numbers, and at least 6, but the ${rows.length} rows are not so. The file may be cut short.`,
    );
  const shells = rows.slice(0, count).map(([radius, ...values], k) => ({
    logRadius: Math.log(radius),
    values: Float64Array.from(values, (value, i) => factorOf(i) * value),
    slopes: Float64Array.from(values, (_, i) => factorOf(i) * radius * rows[count + k][i + 1]),
  }));
  if (!rises(shells.map(({ logRadius }) => logRadius)))
    throw faultIn(section.place, "the radii must be above 0, and rise.");
  return builtAt(section.place, () => checkedMultipole(shells));
}

/** Some quantities at one or more times in Gyr from today, with their rates of change for each kpc/(km/s). */
export interface History {
  readonly times: readonly number[];
  /** For each quantity, at each time. */
  readonly values: readonly (readonly number[])[];
  readonly rates: readonly (readonly number[])[];
}

/** Those of a natural spline, held within three times the chords on either side (Hyman 1983), as AGAMA holds them. */
function ratesOf(knots: readonly number[], values: readonly number[]): number[] {
  if (knots.length === 1) return [0];
  const spline = splineOf({ knots, values }),
    chords = knots.slice(1).map((knot, k) => (values[k + 1] - values[k]) / (knot - knots[k]));
  return knots.map((knot, k) => {
    const step = 1e-5 * ((knots[k + 1] ?? knot) - (knots[k - 1] ?? knot)),
      rate = (spline.at(knot + step) - spline.at(knot - step)) / (2 * step);
    const [left, right] = [chords[k - 1] ?? chords[k], chords[k] ?? chords[k - 1]];
    if ((k === 0 || k === chords.length) && rate * left < 0) return 0;
    return (
      Math.min(Math.abs(rate), 3 * Math.abs(left), 3 * Math.abs(right)) *
      Math.sign(left * right >= 0 ? left : rate)
    );
  });
}

/** The value of `key`: `count` constants, rows in brackets, or a file of rows. A row has a time, the values, and perhaps their rates. */
export async function historyOf(
  section: Section,
  key: string,
  count: number,
  files: TextFiles,
  today: number,
): Promise<History | undefined> {
  const written = section.text(key);
  if (written === undefined) return undefined;
  const isInline = /^[-+\d\s.,;e[\]()]*$/i.test(written),
    file = isInline ? undefined : await files.beside(section.file, written);
  const place = file?.name ?? `${section.place}, ${key}`;
  const lines = file
    ? linesOf(file).filter((line) => !isComment(line) && !/^[a-z]/i.test(line))
    : written.split(/[[\]()]/);
  let rows = lines.map((line) => numbersIn(place, line)).filter((row) => row.length > 0);
  if (isInline && rows.length === 1 && rows[0].length === count) rows = [[today, ...rows[0]]];
  const column = (k: number): number[] => rows.map((row) => row[k]),
    hasRates = rows[0]?.length > 2 * count;
  if (
    rows.length === 0 ||
    !rises(column(0)) ||
    !rows.every((row) => row.length === rows[0].length && row.length > count && row.every(Number.isFinite))
  )
    throw faultIn(
      place,
      `it must be ${count} number${count > 1 ? "s" : ""}, or rows of a time and so many, with rising times.`,
    );
  const values = Array.from({ length: count }, (_, k) => column(1 + k));
  return {
    times: column(0).map((time) => (time - today) * GYR_PER_KPC_PER_KMS),
    values,
    rates: values.map((own, k) => (hasRates ? column(1 + count + k) : ratesOf(column(0), own))),
  };
}

/** About so many knots are enough for a natural spline to follow the cubics of a short table. */
const KNOTS = 400;

/** One quantity of a history that has two times or more, times a factor. */
export function curveOf({ times, values, rates }: History, quantity: number, factor: number = 1): Curve {
  const [own, ownRates] = [values[quantity], rates[quantity]];
  const isStraight =
    times.length === 2 && Math.abs(ownRates[0] - ownRates[1]) <= 1e-9 * Math.abs(ownRates[0]);
  const parts = isStraight ? 1 : Math.ceil(KNOTS / times.length);
  const knots = times.flatMap((time, k) =>
    k === times.length - 1
      ? time
      : Array.from({ length: parts }, (_, part) => time + ((times[k + 1] - time) * part) / parts),
  );
  function valueAt(time: number): number {
    const k = intervalOf(times, time),
      t = (time - times[k]) / (times[k + 1] - times[k]),
      width = (times[k + 1] - times[k]) / GYR_PER_KPC_PER_KMS;
    const bend = width * t * (1 - t) * ((1 - t) * ownRates[k] - t * ownRates[k + 1]);
    return factor * (own[k] + t * t * (3 - 2 * t) * (own[k + 1] - own[k]) + bend);
  }
  return { knots, values: knots.map(valueAt) };
}

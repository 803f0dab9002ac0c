// Warns of values that no dwarf galaxy has. They usually mean a wrong unit, column or centre.

import { median } from "simple-statistics";
import { extent, sum } from "../../base/numerics/grids.js";
import { brief } from "../../base/options.js";
import { RADIANS_PER_DEGREE } from "../../base/units.js";
import type { Column, Reading } from "./reading.js";

/** In kpc. Tidal tails reach further than the first, so that holds only where nothing states the unit. */
const FURTHEST = { assumed: 12, stated: 50 };
const SMALLEST = 1e-3;
/** In km/s. Dwarf spheroidals have 2 to 12, and the brightest dwarf ellipticals of the Local Group about 35. */
const DISPERSIONS = [0.3, 40];
const FEWEST_TO_SURROUND = 20;
/** Stars must come so many times closer to the centre in another unit for that to be suspected. */
const CLOSER = 5;

export function checkRadii(
  reading: Reading,
  radii: ArrayLike<number>,
  isAssumed: boolean,
  advice: string,
): void {
  const furthest = extent(radii)[1];
  if (furthest > FURTHEST[isAssumed ? "assumed" : "stated"] || (furthest < SMALLEST && furthest > 0))
    reading.doubt(
      `The radii reach ${brief(furthest, 3)} kpc, which is not the size of a dwarf galaxy. Check ${advice}.`,
    );
}

/** `radii` are those of the members, from the centre outwards. */
export function checkCentre(reading: Reading, radii: readonly number[]): void {
  if (radii.length >= FEWEST_TO_SURROUND && radii[0] > 0.5 * radii[radii.length - 1])
    reading.doubt(
      `No member is within ${brief(radii[0], 3)} kpc of the centre, so they do not surround it. Check ${reading.option("centre")}.`,
    );
}

/** For positions that were taken to be in degrees: refuses them if they gather round the centre only in another unit. */
export function checkAngleUnit(
  column: Column,
  ra: Float64Array,
  dec: Float64Array,
  centre: { ra: number; dec: number },
): void {
  if (ra.length === 0) return;
  const { option } = column.reading,
    radian = 1 / RADIANS_PER_DEGREE;
  const offset = (raScale: number, decScale: number, centreRa: number = centre.ra): number =>
    median(
      Array.from(ra, (each, i) => {
        const along = Math.abs(raScale * each - centreRa) % 360;
        const east = Math.min(along, 360 - along) * Math.cos(centre.dec * RADIANS_PER_DEGREE);
        return Math.hypot(east, decScale * dec[i] - centre.dec);
      }),
    );
  const inDegrees = offset(1, 1),
    largest = extent(ra)[1];
  const suspect = (isPossible: boolean, other: () => number, remedy: string): void => {
    if (isPossible && CLOSER * other() < inDegrees)
      column.refuse(
        `in degrees, the stars lie about ${brief(inDegrees, 2)}° from the centre, but only ${brief(other(), 2)}° if ${remedy}. If all are degrees, give ${option("angleUnit", "deg")}.`,
      );
  };
  suspect(
    largest <= 24,
    () => offset(15, 1),
    `these are hours. For that, give ${option("angleUnit", "hourangle")}`,
  );
  suspect(
    largest <= 2 * Math.PI,
    () => offset(radian, radian),
    `these are radians. For that, give ${option("angleUnit", "rad")}`,
  );
  suspect(
    centre.ra <= 24,
    () => offset(1, 1, 15 * centre.ra),
    `the ra of ${option("centre")} is in hours. Multiply that by 15`,
  );
}

export function checkDispersions(
  reading: Reading,
  values: Float64Array,
  errors: Float64Array,
  advice: string,
): void {
  // One noisy bin may be high by chance, but not a whole profile.
  const areAllHigh = sum(values) > DISPERSIONS[1] * values.length;
  const high = values.filter(
    (value, i) => areAllHigh || value - Math.min(errors[i], value / 4) > DISPERSIONS[1],
  );
  const isLow = values.every((value, i) => value + errors[i] < DISPERSIONS[0]);
  if (high.length > 0 || isLow) {
    const value = brief(extent(isLow ? values : high)[1], 3);
    reading.doubt(
      `The dispersion ${isLow ? "is at most" : "reaches"} ${value} km/s, where dwarf galaxies have about 2 to 35. Check ${advice}.`,
    );
  }
}

/** Whether the outer third of a profile is above the inner third by more than three times the error of that. */
export function risesOutwards(radii: Float64Array, values: Float64Array, errors?: Float64Array): boolean {
  const order = Array.from(radii.keys()).sort((a, b) => radii[a] - radii[b]);
  const third = Math.ceil(order.length / 3);
  const [inner, outer] = [order.slice(0, third), order.slice(-third)];
  const noise = Math.sqrt(sum([...inner, ...outer].map((i) => (errors?.[i] ?? 0) ** 2)));
  return sum(outer.map((i) => values[i])) - sum(inner.map((i) => values[i])) > 3 * noise;
}

export function checkDensities(
  reading: Reading,
  radii: Float64Array,
  values: Float64Array,
  errors: Float64Array,
  advice: string,
): void {
  if (risesOutwards(radii, values, errors))
    reading.doubt(`The density rises outwards, as that of no dwarf galaxy does. Check ${advice}.`);
  else if (values.filter((value, i) => value < -3 * errors[i]).length > values.length / 4)
    reading.doubt(`Many densities are well below 0, as logarithms would be. Check ${advice}.`);
}

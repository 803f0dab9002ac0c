// The members' velocities and their errors.

import { brief, show } from "../../../base/options.js";
import { assumed, type FoundUnit, measure, unitOf, valuesOf } from "../columns/column-units.js";
import { errorsOf, errorUnit, findErrors } from "../columns/error-columns.js";
import { candidatesFor, chooseColumn } from "../columns/find-columns.js";
import { completeRows, type GapRules } from "../columns/gaps.js";
import { dominate, findOutliers } from "./outliers.js";
import type { Reading } from "../reading.js";
import { GALACTIC_FRAME, MAGNITUDE } from "../columns/roles.js";
import type { Member } from "./star-list.js";

/** With a larger share of outliers, others of their kind are likely to lie within the cut. */
const MOST_OUTLIERS = 0.1;

export interface VelocityRules extends GapRules {
  readonly velocity?: string;
  readonly error?: string;
  readonly unit?: string;
  readonly defaultError?: number;
}

/** In km/s, from the centre outwards, with perspective taken out. */
export interface Velocities {
  readonly column: string;
  readonly members: readonly Member[];
  readonly velocities: Float64Array;
  readonly errors: Float64Array;
}

export function velocitiesOf(reading: Reading, listed: readonly Member[], rules: VelocityRules): Velocities {
  const { defaultError } = rules,
    { option } = reading;
  const column = chooseColumn(reading, "velocity", rules.velocity, candidatesFor(reading, "velocity"));
  const errorColumns = findErrors(
    reading,
    column,
    "velocity",
    rules.error,
    reading.columns,
    defaultError !== undefined,
  );
  const ofError = (): FoundUnit | undefined => {
    const unit = errorColumns[0] && errorUnit(reading, errorColumns[0], "velocity");
    return unit && { ...unit, from: "as its error" };
  };
  const unit = unitOf(reading, column, "velocity", rules.unit);
  // Errors in m/s beside velocities in km/s are common, so the errors' unit says nothing certain of the velocities'.
  const ofErrors = unit ? undefined : ofError();
  if (ofErrors && ofErrors.factor !== 1)
    reading.doubt(
      `${show(column)} has no unit, and is taken to be in km/s, though its error is in ${ofErrors.written}. Check ${option("unit")}.`,
    );
  const velocity = measure(reading, "velocity", column, "velocity", unit ?? assumed("km/s"));
  const { plain } = reading.name(column);
  if (velocity.scale !== "linear" || MAGNITUDE.test(plain))
    reading.refuse(
      column,
      undefined,
      `by its name or unit, this is no velocity. Name another column with ${option("velocity")}.`,
    );

  let rows = completeRows(
    reading,
    listed.map(({ row }) => row),
    [{ column, doubtsZero: true }],
    rules,
  );
  const fallback = { orElse: `give ${option("defaultError")}, or `, isFilled: defaultError !== undefined };
  const measured = errorColumns.length > 0 ? completeRows(reading, rows, errorColumns, rules, fallback) : [];
  if (defaultError === undefined) rows = measured;
  else if (measured.length < rows.length)
    reading.note(
      `${rows.length - measured.length} of ${rows.length} stars have no error, and are given ${defaultError} km/s.`,
    );
  const read = (which: readonly number[]): Float64Array => valuesOf(reading, velocity, which, () => true, "");
  const own = errorsOf(reading, errorColumns, velocity, "velocity", {
    rows: measured,
    values: read(measured),
  });
  const errorIn = new Map(measured.map((row, i) => [row, own[i]])),
    usable = new Set(rows);
  const members = listed.filter(({ row }) => usable.has(row));
  if (members.some(({ perspective }) => perspective !== 0)) {
    reading.note("The gradient that perspective makes of the galaxy's motion is removed.");
    if (GALACTIC_FRAME.test(plain))
      reading.doubt(
        `${show(column)} is not heliocentric, but the motion in ${option("centre")} must be, so the Sun's motion is removed twice.`,
      );
  }
  return {
    column,
    members,
    velocities: read(rows).map((value, i) => value - members[i].perspective),
    errors: Float64Array.from(rows, (row) => errorIn.get(row) ?? (defaultError as number)),
  };
}

/** Keeps or drops the outliers as the user has chosen, and otherwise asks if they would dominate one of the `bins`. */
export function settleOutliers(
  reading: Reading,
  stars: Velocities,
  bins: readonly (readonly [number, number])[],
  choice: "keep" | "drop" | undefined,
): Velocities {
  const { column, members, velocities, errors } = stars,
    { option } = reading;
  const outliers = findOutliers(velocities, errors),
    { isOutlier, count, centre, spread, cut } = outliers;
  if (count === 0) return stars;
  const far = `over ${brief(cut * spread, 3)} km/s from the median, ${brief(centre)} km/s`;
  if (choice === "drop") {
    if (count > Math.max(3, MOST_OUTLIERS * members.length))
      reading.doubt(
        `${count} of ${members.length} stars are outliers, so foreground stars probably remain among the rest and raise the dispersion. Name a column of members with ${option("membership")}.`,
      );
    const isKept = (_: unknown, i: number): boolean => !isOutlier[i];
    return {
      column,
      members: reading.keep(members, isKept, `outliers, ${far}`),
      velocities: velocities.filter(isKept),
      errors: errors.filter(isKept),
    };
  }
  if (
    !choice &&
    bins.some(([from, to]) => dominate(outliers, velocities.subarray(from, to), errors.subarray(from, to)))
  ) {
    const offsets = velocities.map((v, i) => isOutlier[i] * Math.abs(v - centre));
    const worst = offsets.indexOf(offsets.reduce((a, b) => Math.max(a, b)));
    reading.refuse(
      column,
      members[worst].row,
      `${reading.number(column, members[worst].row)} is far from the other velocities, whose spread is about ${brief(spread, 2)} km/s. Such outliers (${count} of ${members.length} stars, ${far}) would dominate the dispersion. Name a column of members with ${option("membership")}, or give ${option("outliers", "drop")} or ${option("outliers", "keep")}.`,
    );
  }
  reading.note(`Outliers are kept: ${count} of ${members.length} stars lie ${far}.`);
  return stars;
}

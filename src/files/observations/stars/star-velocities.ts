// The members' velocities and their errors.

import { brief } from "../../../base/options.js";
import { convertedErrors, errorUnit, findErrors } from "../columns/error-columns.js";
import { candidatesFor, chooseColumn } from "../columns/find-columns.js";
import { completeRows, type GapRules } from "../columns/gaps.js";
import { assumed, convertedValues, measure, settleUnit } from "../columns/measure.js";
import { GALACTIC_FRAME, MAGNITUDE } from "../columns/roles.js";
import { type Column, listColumns, type Reading } from "../reading.js";
import { overallDispersion } from "./intrinsic-dispersion.js";
import { isFlagged } from "./membership.js";
import { dominate, findOutliers } from "./outliers.js";
import type { MemberStar } from "./star-list.js";

/** With a larger share of outliers, others of their kind are likely to lie within the cut. */
const MOST_OUTLIERS = 0.1;
const VARIABLE = /^(is|flag|f)?((rv|v|vel)?var(iable)?|binary|rrl(yr(ae)?)?)(flag)?$/;
const LIKE_AN_ERROR = /^(?=.*(err|unc|sig|std))((err|unc|sig|std)[a-z]*?)?(h?rv|v(?!mag|ar|0))/;

export interface VelocityRules extends GapRules {
  readonly velocity?: string;
  readonly error?: string;
  readonly unit?: string;
  readonly defaultError?: number;
}

/** In km/s, from the centre outwards, with perspective taken out. */
export interface Velocities {
  readonly column: Column;
  readonly members: readonly MemberStar[];
  readonly velocities: Float64Array;
  readonly errors: Float64Array;
}

export function notePerspective({ reading, quoted, parts }: Column): void {
  reading.note("The gradient that perspective makes of the galaxy's motion is removed.");
  if (GALACTIC_FRAME.test(parts.plain))
    reading.doubt(
      `${quoted} is not heliocentric, but the motion in ${reading.option("centre")} must be, so the Sun's motion is removed twice.`,
    );
}

export function readVelocities(
  reading: Reading,
  listed: readonly MemberStar[],
  rules: VelocityRules,
): Velocities {
  const { defaultError } = rules,
    { option } = reading;
  const column = chooseColumn(reading, "velocity", rules.velocity, candidatesFor(reading, "velocity"));
  const errorColumns = findErrors(
    column,
    "velocity",
    rules.error,
    reading.columns,
    defaultError !== undefined,
  );
  const unread =
    errorColumns.length > 0
      ? []
      : reading.columns.filter((other) => other !== column && LIKE_AN_ERROR.test(other.parts.plain));
  if (unread.length > 0)
    reading.doubt(
      `${listColumns(unread)} is not used, and every star gets ${option("defaultError")}. If it holds the velocities' errors, name it with ${option("error")}.`,
    );
  const unit = settleUnit(column, "velocity", rules.unit);
  // Errors in m/s beside velocities in km/s are common, so the errors' unit says nothing certain of the velocities'.
  const ofErrors = !unit && errorColumns[0] && errorUnit(errorColumns[0], "velocity");
  if (ofErrors && ofErrors.factor !== 1)
    reading.doubt(
      `${column.quoted} has no unit, and is taken to be in km/s, though its error is in ${ofErrors.written}. Check ${option("unit")}.`,
    );
  const velocity = measure("velocity", column, "velocity", unit ?? assumed("km/s"));
  const { plain } = column.parts;
  if (velocity.scale !== "linear" || MAGNITUDE.test(plain))
    column.refuse(
      `by its name or unit, this is no velocity. Name another column with ${option("velocity")}.`,
    );

  const listedRows = listed.map(({ row }) => row);
  let rows = completeRows(reading, listedRows, [{ column, doubtsZero: true }], rules);
  const fallback = { orElse: `give ${option("defaultError")}, or `, isFilled: defaultError !== undefined };
  const measured = errorColumns.length > 0 ? completeRows(reading, rows, errorColumns, rules, fallback) : [];
  if (defaultError === undefined) rows = measured;
  else if (measured.length < rows.length)
    reading.note(
      `${rows.length - measured.length} of ${rows.length} stars have no error, and are given ${defaultError} km/s.`,
    );
  const own = convertedErrors(errorColumns, velocity, measured, convertedValues(velocity, measured));
  const errorIn = new Map(measured.map((row, i) => [row, own[i]])),
    usable = new Set(rows);
  const members = listed.filter(({ row }) => usable.has(row));
  if (members.some(({ perspective }) => perspective !== 0)) notePerspective(column);
  return {
    column,
    members,
    velocities: convertedValues(velocity, rows).map((value, i) => value - members[i].perspective),
    errors: Float64Array.from(rows, (row) => errorIn.get(row) ?? (defaultError as number)),
  };
}

/** Keeps or drops the outliers as the user has chosen, and otherwise asks if they would dominate one of the `bins`. */
export function settleOutliers(
  stars: Velocities,
  bins: readonly (readonly [number, number])[],
  choice: "keep" | "drop" | undefined,
): Velocities {
  const { column, members, velocities, errors } = stars,
    { reading } = column,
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
    column.refuse(
      `${column.number(members[worst].row)} is far from the other velocities, whose spread is about ${brief(spread, 2)} km/s. Such outliers (${count} of ${members.length} stars, ${far}) would dominate the dispersion. Name a column of members with ${option("membership")}, or give ${option("outliers", "drop")} or ${option("outliers", "keep")}.`,
      members[worst].row,
    );
  }
  reading.note(`Outliers are kept: ${count} of ${members.length} stars lie ${far}.`);
  return stars;
}

/** The motions of binaries and pulsating stars are not the galaxy's. Catalogues flag them, and leave the choice to the user. */
export function checkVariables(
  { column: { reading }, members, velocities, errors }: Velocities,
  hasForeground: boolean = false,
): void {
  for (const flag of reading.columns) {
    if (!VARIABLE.test(flag.parts.plain) || reading.isChosen(flag)) continue;
    const isSteady = (_: unknown, star: number): boolean => !isFlagged(flag, members[star].row);
    const steady = velocities.filter(isSteady);
    if (steady.length === members.length || steady.length < 3) continue;
    const [all, without] = [
      overallDispersion(velocities, errors),
      overallDispersion(steady, errors.filter(isSteady)),
    ];
    const effect = hasForeground
      ? "Their own motions may raise the dispersion."
      : `The dispersion is ${brief(all, 3)} km/s with them and ${brief(without, 3)} km/s without.`;
    reading.doubt(
      `${flag.quoted} marks ${members.length - steady.length} of the ${members.length} ${hasForeground ? "stars" : "members"} as variable, and is not used. ${effect} Filter them out, or drop that column to keep them.`,
    );
  }
}

// All that a catalogue has measured of each star, members and foreground alike. A star may lack any measurement.

import type { ColumnTable } from "arquero";
import { quantile } from "simple-statistics";
import { brief, type Checked, flag, positive, text } from "../../../base/options.js";
import { RADIANS_PER_DEGREE } from "../../../base/units.js";
import { observationChoices, type ObservationChoices } from "../choices.js";
import { convertedErrors, findErrors } from "../columns/error-columns.js";
import { candidatesFor, chooseColumn, lookalikes } from "../columns/find-columns.js";
import { completeRows } from "../columns/gaps.js";
import { assumed, convertedValues, measure, settleUnit } from "../columns/measure.js";
import { A_COLUMN } from "../options.js";
import { type Caller, type Column, listColumns, type Reading, startReading } from "../reading.js";
import { findMembers, FURTHEST, type MemberStar, STAR_RULES, type StarOptions } from "./star-list.js";
import { checkVariables, notePerspective, readVelocities } from "./star-velocities.js";

export const MOST_STARS: number = 200_000;

/** How `fitStars` reads its catalogue. */
export interface CatalogueOptions extends Omit<
  StarOptions,
  "membership" | "minimumMembership" | "memberFlags" | "skipMissing"
> {
  /** The name of the column of line-of-sight velocities. Default: found by its name. */
  velocity?: string;
  /** The name of the column of their errors. Default: found by its name. */
  error?: string;
  /** Of those two. Default: the file's, or else km/s. */
  unit?: string;
  /** The error of a velocity that has none, in km/s. Default: what nine in ten of the others are below, with a warning. */
  defaultError?: number;
  /** Whether to use proper motions, if the table has them and their errors. Default true. */
  properMotions?: boolean;
  /** For two populations: the name of a column of [Fe/H], or of any index that rises with it. Default: found by its name. */
  metallicity?: string;
  /** Stars further out, in kpc, are left out. Default: those over 10° from the centre. */
  outerRadius?: number;
}

const { centre, ra, dec, angleUnit, radius, radiusUnit, distance, placeholders } = STAR_RULES;
export const CATALOGUE_RULES = {
  ...{ centre, ra, dec, angleUnit, radius, radiusUnit, distance, placeholders },
  velocity: A_COLUMN,
  error: A_COLUMN,
  unit: text("a unit").optional(),
  defaultError: positive("km/s").optional(),
  properMotions: flag().default(true),
  metallicity: A_COLUMN,
  outerRadius: positive("kpc").optional(),
};
type Settings = Checked<typeof CATALOGUE_RULES> & { skipMissing: true };

/** For each star. Both are NaN where it was not measured. */
export type Measurements = Readonly<Record<"values" | "errors", Float64Array>>;

export interface Catalogue {
  /** From the centre outwards. */
  readonly stars: readonly MemberStar[];
  /** Heliocentric, in km/s. */
  readonly velocity: Measurements;
  /** Towards the east and the north, in mas/yr. */
  readonly properMotion?: readonly Measurements[];
  readonly metallicity?: Measurements;
  readonly choices: ObservationChoices;
}

/** Gives the numbers of some `rows` to the stars of those rows. */
function byStar(
  stars: readonly MemberStar[],
  rows: readonly number[],
  numbers: ArrayLike<number>,
): Float64Array {
  const places = new Map(rows.map((row, i) => [row, i]));
  return Float64Array.from(stars, ({ row }) => numbers[places.get(row) ?? -1] ?? NaN);
}

/** Those stars' rows in which every column has a value. */
const filledRows = (stars: readonly MemberStar[], columns: readonly Column[], settings: Settings): number[] =>
  completeRows(
    columns[0].reading,
    stars.map(({ row }) => row),
    columns.map((column) => ({ column })),
    settings,
    { isFilled: true },
  );

/** A velocity without an error is seldom among the best: Walker's catalogues give none for a star that was observed once. */
function usualError(reading: Reading, stars: readonly MemberStar[], settings: Settings): number | undefined {
  const trial = startReading(reading.caller, reading.table, Infinity);
  const read = (defaultError: number): Float64Array =>
    readVelocities(trial, stars, { ...settings, defaultError }).errors;
  const errors = read(Infinity),
    known = errors.filter(Number.isFinite);
  if (known.length === errors.length || known.length === 0) return undefined;
  const usual = Number(quantile([...known], 0.9).toPrecision(2));
  reading.doubt(
    `${errors.length - known.length} of the ${errors.length} velocities have no error, and are given ${brief(usual)} km/s, which nine in ten of the others are below. If you know better, give ${reading.option("defaultError")}.`,
  );
  return usual;
}

function readProperMotions(
  reading: Reading,
  stars: readonly MemberStar[],
  settings: Settings,
): Measurements[] | undefined {
  const roles = ["pmRa", "pmDec"] as const,
    found = roles.map((role) => candidatesFor(reading, role).found);
  const errors = found.map((columns, k) =>
    columns.length === 1 ? findErrors(columns[0], roles[k], undefined, reading.columns, true) : [],
  );
  if (!settings.centre || errors.some(({ length }) => length === 0)) {
    const unused = lookalikes(reading, "pmRa");
    const finding = `No proper motions are read from ${listColumns(unused)}. They need ${reading.option("centre")}, and one column each of "pmRa", "pmDec", "pmRaError" and "pmDecError".`;
    // Without any errors, as in a mock, they could not have been meant for a fit.
    if (found.every(({ length }) => length === 1) && errors.flat().length === 0) reading.note(finding);
    else if (unused.length > 0)
      reading.doubt(`${finding} To leave them out, give ${reading.option("properMotions", false)}.`);
    return undefined;
  }
  const rows = filledRows(stars, [...found.flat(), ...errors.flat().map(({ column }) => column)], settings);
  if (rows.length === 0) return undefined;
  return roles.map((role, k) => {
    const [column] = found[k],
      motion = measure(role, column, "properMotion", settleUnit(column, role) ?? assumed("mas/yr"));
    const values = convertedValues(motion, rows);
    return {
      values: byStar(stars, rows, values),
      errors: byStar(stars, rows, convertedErrors(errors[k], motion, rows, values)),
    };
  });
}

/** In the column's own unit. A missing error is 0, so that the populations' spreads take it up. */
function readMetallicities(reading: Reading, stars: readonly MemberStar[], settings: Settings): Measurements {
  const column = chooseColumn(
    reading,
    "metallicity",
    settings.metallicity,
    candidatesFor(reading, "metallicity"),
  );
  const sides = findErrors(column, "metallicity", undefined, reading.columns, true).filter(
    ({ form }) => form === "deviation",
  );
  const read = (each: Column): Float64Array => {
    const rows = filledRows(stars, [each], settings);
    return byStar(
      stars,
      rows,
      rows.map((row) => each.number(row)),
    );
  };
  const values = read(column),
    widths = sides.map((side) => read(side.column));
  reading.choose("metallicity", column, [`${values.filter(Number.isFinite).length} stars have one`]);
  for (const side of sides) reading.choose("error", side.column, []);
  const errorOf = (i: number): number =>
    widths.reduce((total, width) => total + Math.abs(width[i] || 0) / widths.length, 0);
  return { values, errors: values.map((value, i) => (Number.isNaN(value) ? NaN : errorOf(i))) };
}

export function readCatalogue(
  caller: Caller,
  table: ColumnTable,
  options: Checked<typeof CATALOGUE_RULES>,
  hasPopulations: boolean,
): Catalogue {
  const reading = startReading(caller, table, MOST_STARS),
    settings: Settings = { ...options, skipMissing: true };
  const { distance: away } = (settings.centre ?? {}) as { distance?: number };
  const outerRadius =
    settings.outerRadius ?? (away && Number((FURTHEST * RADIANS_PER_DEGREE * away).toPrecision(3)));
  const stars = findMembers(reading, { ...settings, outerRadius, membership: null, minimumMembership: 0 });
  if (stars.length === 0)
    reading.fail(
      `no star lies within ${outerRadius} kpc of the centre. Check ${reading.option("centre")} and ${reading.option("outerRadius")}.`,
    );

  const still = stars.map((star) => ({ ...star, perspective: 0 })),
    defaultError = settings.defaultError ?? usualError(reading, still, settings);
  const read = readVelocities(reading, still, { ...settings, defaultError }),
    { members, velocities, errors } = read;
  checkVariables(read, true);
  if (stars.some(({ perspective }) => perspective !== 0)) notePerspective(read.column);
  const rows = members.map(({ row }) => row);
  const measured = {
    velocity: { values: byStar(stars, rows, velocities), errors: byStar(stars, rows, errors) },
    properMotion: settings.properMotions ? readProperMotions(reading, stars, settings) : undefined,
    metallicity: hasPopulations ? readMetallicities(reading, stars, settings) : undefined,
  };
  const record = reading.finish({ radius: Float64Array.from(stars, (star) => star.radius) }, stars.length);
  return { stars, ...measured, choices: observationChoices(record) as ObservationChoices };
}

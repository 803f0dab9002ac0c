// Observed profiles, brought to the columns and units of `projectedProfile`.

import type { ColumnTable } from "arquero";
import { type Checked, checkOptions, text } from "../../base/options.js";
import { observationChoices, profileTable } from "./choices.js";
import { columnsByPosition } from "./columns/by-position.js";
import { convertedErrors, type ErrorColumns, errorUnit, findErrors } from "./columns/error-columns.js";
import { candidatesFor, chooseColumn, isEdge } from "./columns/find-columns.js";
import { completeRows } from "./columns/gaps.js";
import { assumed, convertedValues, measure, type Measure, settleUnit } from "./columns/measure.js";
import { ROLES } from "./columns/roles.js";
import { type FoundUnit, statedScale } from "./columns/stated-units.js";
import { densityMeasure, holdsCounts, ringAreas } from "./density-values.js";
import { A_COLUMN, READING_RULES, type ReadingOptions } from "./options.js";
import { checkDensities, checkDispersions, checkRadii } from "./plausibility.js";
import { type Caller, type Column, functionCalled, type Reading, startReading } from "./reading.js";
import { findRings, readRings, type RingColumns, type Rings } from "./rings.js";

const MAX_POINTS: number = 20_000;

export interface ObservedProfileOptions extends ReadingOptions {
  /** The name of the column of projected radii. Default: found by its name, or the first of three without names. */
  radius?: string;
  /** The name of the column of measurements. Default: found likewise. */
  value?: string;
  /** The name of the column of their errors. Default: found likewise. */
  error?: string;
  /** The name of the column of the rings' inner radii. Default: found by its name, if there is one. */
  innerEdge?: string;
  /** The name of the column of their outer radii. Default: found likewise. */
  outerEdge?: string;
  /** For stars counted in rings: the name of the column of the rings' areas. Default: found by its name, or from the edges. */
  area?: string;
  /** Of the measurements and their errors. Default: the file's; or else km/s, or a number per square radius unit. */
  unit?: string;
}

/** What a fit is held against. Each table is read as by `observedDensity` or `observedDispersion`. */
export interface Observations {
  /** A surface-density profile. */
  density?: ColumnTable;
  /** A profile of the line-of-sight dispersion. */
  dispersion?: ColumnTable;
}

const RULES = {
  ...READING_RULES,
  value: A_COLUMN,
  error: A_COLUMN,
  innerEdge: A_COLUMN,
  outerEdge: A_COLUMN,
  area: A_COLUMN,
  unit: text("a unit").optional(),
};

type Settings = Checked<typeof RULES>;
type Quantity = "surfaceDensity" | "dispersion";

interface Columns extends RingColumns {
  readonly value: Column;
  /** Counts need none. */
  readonly errors: ErrorColumns;
  readonly isCounts: boolean;
  readonly area?: Column;
}

interface Measured {
  readonly values: Float64Array;
  readonly errors: Float64Array;
}

function findColumns(reading: Reading, quantity: Quantity, settings: Settings): Columns {
  const [first, second, third] = columnsByPosition(reading, quantity, settings) ?? [];
  const given = first === undefined ? settings : { ...settings, radius: first, value: second, error: third };
  const named = [given.radius, given.value, given.error, given.innerEdge, given.outerEdge, given.area];
  const open = reading.columns.filter((column) => !named.includes(column.name));
  const { radius, edges } = findRings(reading, given, open);
  const free = reading.columns.filter((column) => column !== radius && !edges?.includes(column));
  const unnamed = free.filter((column) => open.includes(column));
  const value = chooseColumn(reading, "value", given.value, candidatesFor(reading, quantity, unnamed));
  if (isEdge(value))
    value.refuse(`a ring's edge is no measurement. Name another column with ${reading.option("value")}.`);
  const areas = candidatesFor(reading, "area", open);
  const hasRings = (edges ?? given.area ?? areas.found[0]) !== undefined;
  const isCounts = quantity === "surfaceDensity" && holdsCounts(value, given.unit, hasRings);
  const errors = findErrors(value, quantity, given.error, free, isCounts);
  if (given.area !== undefined && !isCounts)
    reading.fail(
      `${reading.option("area")} has no use, since ${value.quoted} is not a number of stars. Leave it out, or give ${reading.option("unit", "stars")}.`,
    );
  const area =
    isCounts && (given.area ?? areas.found[0]) !== undefined
      ? chooseColumn(reading, "area", given.area, areas)
      : undefined;
  const chosen = [radius ?? [], value, errors.map(({ column }) => column)].flat().map(({ name }) => name);
  if (new Set(chosen).size < chosen.length)
    reading.fail(`radius, value and error must be three different columns, but got ${chosen.join(", ")}.`);
  return { radius, edges, value, errors, isCounts, area };
}

function readCounts(columns: Columns, rings: Rings, rows: number[], { distance }: Settings): Measured {
  const { value: column } = columns;
  const stars: Measure = {
    column,
    kind: "surfaceDensity",
    unit: assumed("stars"),
    scale: "linear",
    factor: 1,
    distance,
  };
  const hasErrors = columns.errors.length > 0;
  column.reading.choose("counts", column, hasErrors ? [] : ["with the error √N, or 1 for an empty ring"]);
  const counts = convertedValues(
    stars,
    rows,
    (count) => count >= 0 || hasErrors,
    "a count cannot be negative",
  );
  const errors = hasErrors
    ? convertedErrors(columns.errors, stars, rows, counts)
    : counts.map((count) => Math.sqrt(Math.max(count, 1)));
  const areas = ringAreas(column, columns.area, rings, rows, distance);
  return {
    values: counts.map((count, i) => count / areas[i]),
    errors: errors.map((error, i) => error / areas[i]),
  };
}

function readValues(
  quantity: Quantity,
  columns: Columns,
  rings: Rings,
  rows: number[],
  { unit, distance }: Settings,
): Measured {
  const { kind } = ROLES[quantity],
    isDensity = quantity === "surfaceDensity";
  const ofError = (): FoundUnit | undefined => {
    const own = errorUnit(columns.errors[0], kind);
    // An error in dex does not make a logarithm of its value.
    return own && { ...own, scale: own.scale.startsWith("l") ? "linear" : own.scale, from: "as its error" };
  };
  const stated = settleUnit(columns.value, quantity, unit, ofError);
  const value = isDensity
    ? densityMeasure(columns.value, stated, rings, rows, distance)
    : measure("dispersion", columns.value, kind, stated ?? assumed("km/s"));
  // A density may be negative once a background has been taken off.
  const wanted = isDensity ? "a density must be a number" : "a dispersion cannot be negative";
  const values = convertedValues(value, rows, (each) => each >= 0 || (isDensity && each < 0), wanted);
  return { values, errors: convertedErrors(columns.errors, value, rows, values) };
}

export function readProfile(
  caller: Caller,
  quantity: Quantity,
  table: ColumnTable,
  options: unknown,
): ColumnTable {
  const reading = startReading(caller, table, MAX_POINTS),
    { option } = reading;
  const settings = checkOptions(caller.name, RULES, options);
  const columns = findColumns(reading, quantity, settings);
  const isDensity = quantity === "surfaceDensity";
  const places = [columns.radius ?? [], columns.edges ?? [], columns.area ?? []].flat();
  const measured = [columns.value, ...columns.errors.map(({ column }) => column)];
  const isWide =
    isDensity &&
    statedScale(columns.value, quantity) === "linear" &&
    !/^(mu|μ|sb)|mag/.test(columns.value.parts.plain);
  const needed = [
    ...places.map((column) => ({ column, isWide: true })),
    ...measured.map((column) => ({ column, isWide })),
  ];
  const rows = completeRows(reading, reading.rows, needed, settings);
  const rings = readRings(reading, columns, rows, settings);
  const { values, errors } = columns.isCounts
    ? readCounts(columns, rings, rows, settings)
    : readValues(quantity, columns, rings, rows, settings);
  const profile = { radius: rings.radius, [quantity]: values, [`${quantity}Error`]: errors, ...rings.edges };

  // A profile that was made here has had its warnings, and its own record says more than this reading's.
  const isAsMade = options === undefined && [...places, ...measured].every(({ facts }) => facts.reading);
  const earlier = isAsMade ? observationChoices(table) : undefined;
  if (earlier) return profileTable(profile, earlier);
  const advice = `the column ${columns.value.quoted} and ${option("unit")}`;
  // Simulated profiles come in kpc, under these very names.
  const isAssumed = rings.unit.from === "assumed" && !reading.column("surfaceDensityError");
  checkRadii(
    reading,
    rings.radius,
    isAssumed,
    option("radiusUnit") + (settings.distance ? ` and ${option("distance")}` : ""),
  );
  if (isDensity) checkDensities(reading, rings.radius, values, errors, advice);
  else checkDispersions(reading, values, errors, advice);
  return reading.finish(profile, rows.length);
}

/**
 * The table `radius surfaceDensity surfaceDensityError`, in kpc and per kpc², from a profile in any usual form.
 * `innerRadius` and `outerRadius` follow if the rings' edges are known.
 * @remarks
 * This function and `observedDispersion` take up to 20,000 rows, and understand these columns:
 *
 * | The table has | It is read as |
 * | --- | --- |
 * | `logR_pc`, `ln Sigma`, or the unit `log(pc)` | A logarithm, with a logarithmic error |
 * | `sigma2`, `variance`, or the unit `km2/s2` | The square of the dispersion |
 * | `mu_V`, or the unit `mag/arcsec2` | Magnitudes, which become light per area |
 * | `Rin` and `Rout`, or `r_min` and `r_max` | The edges of rings |
 * | `N` or `counts`, with edges or an `area` | Stars in whole rings, with the error √N unless a column gives one |
 * | `err_lo` and `err_hi`, or `e_X` and `E_X` | Unequal errors, which are averaged |
 * | `rel_err`, `err [%]`, `rv_ivar` | A relative error, or an inverse variance |
 * | Three columns without names | Radius, value and error |
 *
 * Errors are converted to first order. Without a column of radii, a ring's radius is √(inner × outer), or ⅔ of a
 * central disc's. If several columns could serve, the error lists them so that you can choose.
 *
 * Units come from the header, a column's name or description, a column such as `R_unit`, or an English comment such as
 * "All radii are in arcmin". An unknown unit is an error, and so are two that disagree. A unit in an option overrides
 * the file's, with a warning. Units survive verbs such as `filter`, `rename`, `slice` and `join`, but you must state them
 * again for a column that `derive` has computed.
 *
 * There is a warning for a dispersion above 40 km/s or a whole profile below 0.3 km/s, for radii beyond 50 kpc (12 kpc
 * if their unit was assumed) or all within 1 pc, and for a density that rises outwards or is often negative.
 * @example
 * const counts = table({ Rin_arcmin: [0, 4, 10], Rout_arcmin: [4, 10, 20], N: [563, 1082, 565] });
 * const density = observedDensity(counts, { distance: 84 });
 */
export function observedDensity(table: ColumnTable, options?: ObservedProfileOptions): ColumnTable {
  return readProfile(functionCalled("observedDensity"), "surfaceDensity", table, options);
}

/**
 * The table `radius dispersion dispersionError`, in kpc and km/s, from a profile in any usual form.
 * `innerRadius` and `outerRadius` follow if the rings' edges are known.
 * @example
 * const published = table({ R_pc: [100, 300, 600], sigma: [9.1, 9.4, 8.8], e_sigma: [0.6, 0.5, 0.8] });
 * const dispersion = observedDispersion(published);
 */
export function observedDispersion(table: ColumnTable, options?: ObservedProfileOptions): ColumnTable {
  return readProfile(functionCalled("observedDispersion"), "dispersion", table, options);
}

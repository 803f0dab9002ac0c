// Finds the errors of a measured column, and brings them to one standard deviation in its unit.

import type { Column } from "../reading.js";
import { type ErrorName, errorReadings, isUnnamed, splitScale } from "./column-names.js";
import { chooseColumn } from "./find-columns.js";
import { fullFactor, type Measure } from "./measure.js";
import { MAGNITUDE, PHOTOMETRY, type Role, type RoleName, ROLES } from "./roles.js";
import { type FoundUnit, ownUnit, statedScale, statedUnits } from "./stated-units.js";
import { conversion, isCount, isSameSize, type Kind, type Scale, unscaled } from "./units.js";

/** A bare "err" that follows one of these is its error. */
const OTHER_MEASUREMENT = /^(feh|ew\w*|pm\w+|teff|logg|parallax|plx|mean(v|vel|velocity)|v(mean|sys|rot))$/;
const REPEATED_ERROR = /^(e|err|error|unc|uncertainty)[_.]\d+$/i;
const PERCENT = /^(%|percent|pct)$/i;
const FORM_REMARKS = {
  deviation: [],
  relative: ["relative to the value"],
  variance: ["a variance"],
  inverseVariance: ["an inverse variance"],
  bound: ["an end of the interval"],
};

interface ErrorColumn extends ErrorName {
  readonly column: Column;
}

/** One column, or the two sides of an unequal error. */
export type ErrorColumns = readonly ErrorColumn[];

/** Each column that may be the error of `measured`, with its rank: 0 if it names that very column. */
function claims(
  measured: Column,
  roleName: RoleName,
  among: readonly Column[],
): (ErrorColumn & { rank: number })[] {
  const { names, fallbacks = [] }: Role = ROLES[roleName];
  const { reading, parts: own } = measured;
  const others = new Set(
    reading.columns.filter((column) => column !== measured).map((column) => column.parts.plain),
  );
  const followsOther = (column: Column): boolean => {
    const before = reading.columns[reading.columns.indexOf(column) - 1];
    if (before === undefined || before === measured) return false;
    const { plain } = before.parts;
    return [
      OTHER_MEASUREMENT,
      MAGNITUDE,
      PHOTOMETRY,
      ROLES.surfaceDensity.names,
      ROLES.dispersion.names,
      /^(sigma|σ|v)$/,
    ].some((pattern) => pattern.test(plain));
  };
  const rankOf = (column: Column, { of, form }: ErrorName): number => {
    const { bare } = column.parts;
    // e_Sigma and e_sigma differ only in case.
    if (of === own.plain) return others.has(of) && !bare.includes(own.bare) ? Infinity : 0;
    if (form === "bound" || others.has(of)) return Infinity;
    if (of === "") return form.endsWith("ariance") || followsOther(column) ? Infinity : 1;
    const { subject, scale } = splitScale(of);
    if (!(subject === "" || [names, ...fallbacks].some((pattern) => pattern.test(subject)))) return Infinity;
    // Beside logSigma, e_Sigma may be in dex or not.
    return scale === own.scale || (subject !== "" && own.scale === "linear") ? 1 : Infinity;
  };
  return among.flatMap((column) => {
    if (column === measured) return [];
    const ranked = errorReadings(column.parts).map((name) => ({
      ...name,
      column,
      rank: rankOf(column, name),
    }));
    const isNext = reading.columns[reading.columns.indexOf(column) - 1] === measured;
    const isDescribed =
      /^(uncertainty|error) (in|on|of) (\S+)$/i.exec(column.description)?.[3] === measured.name ||
      (isNext && isUnnamed(column.name) && /^(its |the )?(error|uncertainty)/i.test(column.description));
    if (isDescribed) ranked.push({ of: own.plain, form: "deviation", column, rank: 2 });
    // Readers number a repeated name. Each "err" then belongs to the column before it.
    if (isNext && reading.column(REPEATED_ERROR.exec(column.name)?.[1]))
      ranked.push({ of: "", form: "deviation", column, rank: 0.5 });
    return ranked
      .filter(({ rank }) => rank < Infinity)
      .sort((a, b) => a.rank - b.rank)
      .slice(0, 1);
  });
}

/** The two sides of one error, if that is what these are. The CDS calls them e_X and E_X. */
function asSides(measured: Column, pair: ErrorColumns): ErrorColumns | undefined {
  if (pair.length !== 2 || pair[0].form !== pair[1].form) return undefined;
  const sided = pair.map((each) => ({
    ...each,
    side: each.side ?? { e_: "low" as const, E_: "high" as const }[each.column.name.slice(0, 2)],
  }));
  const [low, high] = ["low", "high"].map((side) => sided.find((each) => each.side === side));
  if (!low || !high || low.of !== high.of) return undefined;
  if (low.form !== "bound") return [low, high];
  const [below, above] = [low, high].map(({ column }) => column.peek());
  return measured.peek().some((value, row) => below[row] > value || above[row] < value)
    ? undefined
    : [low, high];
}

/** What the name of a column that the user has chosen says of its form. */
function namedError(column: Column): ErrorColumn {
  if (/^(w|wt|weights?|snr?)$/.test(column.parts.plain))
    column.refuse(
      `a weight is no error. Derive a column of errors from it, and name that with ${column.reading.option("error")}.`,
    );
  const special = errorReadings(column.parts).find(
    ({ form, of }) => form !== "bound" && (form !== "deviation" || splitScale(of).scale !== "linear"),
  );
  return { of: "", form: "deviation", ...special, column };
}

/** Empty if the table has none and they are `optional`. */
export function findErrors(
  measured: Column,
  role: RoleName,
  named: string | undefined,
  among: readonly Column[],
  isOptional: boolean,
): ErrorColumns {
  const { reading } = measured;
  const all = claims(measured, role, among);
  const bounds = asSides(
    measured,
    all.filter(({ form }) => form === "bound"),
  );
  const widths = all.filter(({ form }) => form !== "bound");
  if (named !== undefined) {
    const chosen = chooseColumn(reading, "error", named);
    if (bounds?.some(({ column }) => column === chosen)) return bounds;
    const subject = errorReadings(chosen.parts).find(({ of }) => of === measured.parts.subject);
    return [
      widths.find(({ column }) => column === chosen) ?? {
        ...namedError(chosen),
        ...(subject?.form === "deviation" && subject),
      },
    ];
  }
  const best = widths.filter(({ rank }) => widths.every((other) => rank <= other.rank));
  const sides = best.length > 0 ? asSides(measured, best) : bounds;
  if (sides) return sides;
  // rv_var may as well be a flag for variability, and one side is half of an error.
  const usable = best.filter(({ form, side }) => best.length > 1 || (form !== "variance" && !side));
  const plain = usable.filter(({ form, side }) => form === "deviation" && !side);
  const found = (plain.length > 0 ? plain : usable).map(({ column }) => column);
  if (isOptional && widths.length === 0) return [];
  const passedOver = widths.map(({ column }) => column).filter((column) => !found.includes(column));
  const hint = role === "velocity" ? `If there is none, give ${reading.option("defaultError")}.` : undefined;
  const column = chooseColumn(reading, "error", undefined, { found, passedOver, hint });
  return best.filter((each) => each.column === column);
}

const isPercent = (column: Column): boolean => PERCENT.test(column.unit ?? "");

/** The unit that an error column states, unless that is only its scale, or a number of stars. */
export function errorUnit({ column, form }: ErrorColumn, kind: Kind): FoundUnit | undefined {
  const stated = statedUnits(column, kind);
  if (isPercent(column) || form === "inverseVariance" || stated.some(({ written }) => isCount(written)))
    return undefined;
  const unit = ownUnit(column, kind);
  return unit && form === "variance" ? { ...unit, scale: "linear" } : unit;
}

/** An error is on its value's scale unless its own name or unit says otherwise. */
function errorScale({ column, of, form }: ErrorColumn, value: Measure, unit?: FoundUnit): Scale {
  // d ln x = dx / x.
  if (form === "relative" || isPercent(column)) return "ln";
  if (form === "bound") return value.scale;
  const named = splitScale(of).scale;
  if (of !== "" && named !== value.column.parts.scale) return named;
  const stated =
    form === "deviation" && of !== value.column.parts.plain
      ? statedScale(column, value.kind)
      : (unit?.scale ?? "linear");
  if (stated !== "linear") return stated;
  if (/^dex$/i.test(column.unit ?? "")) return "log10";
  return unit && (value.scale === "squared" || value.scale === "magnitude") ? "linear" : value.scale;
}

/** The error of `value` to first order, from an error `width` on a scale, and the factor of that width's unit. */
function propagate(scale: Scale, width: number, factor: number, value: number): number {
  if (scale === "linear") return width * factor;
  // Near 0 the first order has no bound, but the root of the error is one.
  if (scale === "squared") return Math.min((width * factor ** 2) / (2 * value), Math.sqrt(width) * factor);
  return width * Math.abs(value) * { log10: Math.LN10, ln: 1, magnitude: 0.4 * Math.LN10 }[scale];
}

/** In kpc and km/s, for the `values` that `value` has in `rows`. Unequal sides are averaged. */
export function convertedErrors(
  errors: ErrorColumns,
  value: Measure,
  rows: readonly number[],
  values: Float64Array,
): Float64Array {
  const { kind, distance } = value,
    { reading } = value.column;
  const overruled = value.unit.from === "as given" ? statedUnits(value.column, kind) : undefined;
  const total = new Float64Array(rows.length);
  for (const error of errors) {
    const { column, form, side } = error;
    // An option that mends the value's unit mends the same unit of its error, and one that is unknown or lost.
    const isMended =
      overruled &&
      statedUnits(column, kind).every(({ written }) => {
        const [own, theirs] = [written, overruled[0]?.written ?? ""].map((each) => conversion(each, kind));
        return !own || (theirs && isSameSize(own, theirs));
      });
    const unit = isMended ? undefined : errorUnit(error, kind);
    const scale = errorScale(error, value, unit);
    const isAbsolute = scale === "linear" || scale === "squared";
    if (scale === "linear" && value.scale === "magnitude" && !unit)
      column.refuse(
        `it has no unit, and ${value.column.quoted} is in magnitudes. Name an error in magnitudes with ${reading.option("error")}.`,
      );
    const factor = unit && isAbsolute ? fullFactor(column, unit, distance) : value.factor;
    const share = isPercent(column) ? 0.01 : 1;
    const read = column.values(
      rows,
      (cell) => form === "bound" || cell > 0 || (side === "low" && errors.length === 2),
      "an error must be above 0",
    );
    for (const [i, cell] of read.entries()) {
      const width =
        form === "variance" ? Math.sqrt(cell) : form === "inverseVariance" ? cell ** -0.5 : Math.abs(cell);
      total[i] +=
        (form === "bound"
          ? Math.abs(factor * unscaled(scale, cell) - values[i])
          : propagate(scale, share * width, factor, values[i])) / errors.length;
    }
    const written =
      share < 1
        ? "%"
        : isAbsolute
          ? (unit ?? value.unit).written
          : { log10: "dex", magnitude: "mag", ln: undefined }[scale];
    const remarks = [
      ...FORM_REMARKS[form],
      ...(errors.length === 2 ? [`the ${side} side; the two are averaged`] : []),
    ];
    reading.choose("error", column, remarks, { unit: written });
  }
  const unfit = total.findIndex((error) => !(error > 0 && error < Infinity));
  if (unfit >= 0)
    errors[0].column.refuse(
      `an error must be above 0, but comes to ${total[unfit]}. Mend it, or remove the row.`,
      rows[unfit],
    );
  return total;
}

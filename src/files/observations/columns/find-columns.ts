// Finds the one column that plays a role, or asks which does.

import { show, suggest } from "../../../base/options.js";
import { type Column, listColumns, type Reading } from "../reading.js";
import { errorReadings, isUnnamed } from "./column-names.js";
import { legend } from "./comments.js";
import { MAGNITUDE, PHOTOMETRY, type Role, type RoleName, ROLES } from "./roles.js";
import { conversion, isAnyUnit } from "./units.js";

const VERSION =
  "(?:corr|cor|corrected|calib|raw|new|old|alt|mean|avg|ave|average|median|final|best|adopted|comb|combined|obs|observed|int|intr|intrinsic|true|lit|gaia|sub|bgsub|net|mr|mp)";
const VERSIONED = [new RegExp(`^(.+?)(?:${VERSION}|([1-9]\\d*))$`), new RegExp(`^${VERSION}(.+)$`)];
/** Such as rv_deimos. The stem must be one that no other velocity shares, as v_tan shares v. */
const INSTRUMENT = /^(h?rv|v_?(los|hel|helio|rad))[_ .-](?!sys|gsr|lsr)\w+$/i;
/** Apparent magnitudes of the stars that have spectra. */
const MAGNITUDES = [8, 30];
/** Errors that are all this small are those of magnitudes, and not of velocities in km/s. */
const PHOTOMETRIC_ERROR = 0.15;
/** Without their dashes, V-R and V-H would read as the velocities vr and vh. */
const COLOUR = /^\(?V ?[-−] ?[RH]\)?_?0?$/;
/** In degrees. Positions of one star at two epochs differ by less. */
const SAME_PLACE = 2 / 3600;

export interface Candidates {
  /** Those with the best claim. More than one is a question. */
  readonly found: readonly Column[];
  /** Those with a weaker claim. */
  readonly passedOver: readonly Column[];
  /** Said if none is found, such as why a likely column was not taken. */
  readonly hint?: string;
}

/** V and r are bands as well as a velocity and a radius. Without a unit, the values and the other columns decide. */
function isMagnitude(column: Column, hasRivals: boolean): boolean {
  const { reading, unit } = column,
    { bare, plain } = column.parts;
  if (unit !== undefined) return /^mag/i.test(unit);
  if (COLOUR.test(bare) || MAGNITUDE.test(plain) || /^phot/i.test(column.facts.ucd ?? "")) return true;
  if (!/^[vr]0?$/.test(plain)) return false;
  if (/magnitude/i.test(column.description || legend(column))) return true;
  const values = column.peek().filter((value) => Math.abs(value) < 99);
  const inRange = values.filter((value) => value > MAGNITUDES[0] && value < MAGNITUDES[1]).length;
  if (inRange < values.length || 2 * inRange < reading.table.numRows()) return false;
  const hasBands = reading.columns.some((other) =>
    [PHOTOMETRY, MAGNITUDE].some((pattern) => pattern.test(other.parts.plain)),
  );
  const isPrecise = (other: Column): boolean =>
    errorReadings(other.parts).some(({ of }) => of === "v") &&
    other.peek().every((error) => !(error > PHOTOMETRIC_ERROR));
  return hasRivals || hasBands || bare === "V" || (plain === "v" && reading.columns.some(isPrecise));
}

/** Σ is a surface density and σ a dispersion, though either is often typed as the other. */
function suitsCase(role: RoleName, bare: string): boolean {
  if (role === "surfaceDensity") return /^(Sigma|Σ)/.test(bare);
  return role === "dispersion" && /^(sig|σ)/.test(bare);
}

function isVersion(column: Column, role: RoleName): boolean {
  const { names, hasVersions }: Role = ROLES[role],
    { bare, plain } = column.parts;
  if (!hasVersions || isUnnamed(column.name)) return false;
  const isStem = (stem = ""): boolean =>
    names.test(stem) || (/^(sigma|σ)$/.test(stem) && suitsCase(role, bare));
  if (VERSIONED.some((pattern) => isStem(pattern.exec(plain)?.[1]))) return true;
  return (
    role === "velocity" &&
    INSTRUMENT.test(bare) &&
    column.reading.columns.some((other) => errorReadings(other.parts).some(({ of }) => of === plain))
  );
}

/** 0 for the surest claim, and Infinity for none. */
function rank(column: Column, role: RoleName): number {
  const { names, fallbacks = [], ucd, description }: Role = ROLES[role];
  const { bare, subject, scale } = column.parts;
  if (role === "dispersion" && bare.includes("Σ")) return Infinity;
  if (isVersion(column, role)) return 0;
  const fallback = fallbacks.findIndex((pattern) => pattern.test(subject));
  const isSure =
    names.test(subject) || (fallback === 0 && suitsCase(role, bare.replace(/^l(og|g|n)(10)?[\s_]*/i, "")));
  // Beside R, log R only repeats it.
  if (isSure || fallback >= 0) return (isSure ? 0 : 1 + fallback) + (scale === "linear" ? 0 : 0.5);
  const declared = column.facts.ucd ?? "";
  if (/stat\.|error/i.test(declared)) return Infinity;
  return ucd?.test(declared) || description?.test(column.description) ? 10 : Infinity;
}

function agree(a: Column, b: Column, test: (a: number, b: number) => boolean): boolean {
  const others = b.peek();
  return a
    .peek()
    .every((value, row) => (Number.isNaN(value) ? Number.isNaN(others[row]) : test(value, others[row])));
}

/** Drops the rivals that are no real alternative to the first. */
function withoutRepeats(role: RoleName, rivals: readonly Column[]): readonly Column[] {
  const [first, ...rest] = rivals;
  if (rest.length === 0) return rivals;
  if (ROLES[role].kind === "angle")
    return rest.every((other) => agree(first, other, (a, b) => Math.abs(a - b) < SAME_PLACE))
      ? [first]
      : rivals;
  if (
    role === "dispersion" &&
    rest.every((other) => agree(first, other, (a, b) => Math.abs(a * a - b) < 0.02 * b))
  )
    return [first];
  // Beside rv1 and rv2, plain rv is their mean.
  const numberOf = (column: Column): string | undefined => VERSIONED[0].exec(column.parts.plain)?.[2];
  const epochs = rivals.filter(numberOf);
  const areEpochs =
    epochs.length > 1 &&
    epochs.length < rivals.length &&
    epochs.some((column) => numberOf(column)?.[0] === "1");
  return areEpochs ? rivals.filter((column) => !epochs.includes(column)) : rivals;
}

export function candidatesFor(
  reading: Reading,
  role: RoleName,
  among: readonly Column[] = reading.columns,
): Candidates {
  const { kind } = ROLES[role];
  const ranks = new Map(among.map((column) => [column, rank(column, role)]));
  const named = among.filter((column) => ranks.get(column) !== Infinity);
  const rivalCount = named.filter((column) => ranks.get(column) === 0).length;
  const magnitudes =
    kind === "surfaceDensity"
      ? []
      : named.filter((column) => isMagnitude(column, rivalCount > 1 && kind === "velocity"));
  const possible = named.filter((column) => !magnitudes.includes(column));
  const fitting = possible.filter(
    ({ unit }) => unit === undefined || conversion(unit, kind) || !isAnyUnit(unit),
  );
  // If only columns of the wrong unit are left, the complaint about that unit is the clearest.
  const pool = fitting.length > 0 ? fitting : possible;
  const best = Math.min(...pool.map((column) => ranks.get(column) as number));
  const found = withoutRepeats(
    role,
    pool.filter((column) => ranks.get(column) === best),
  );
  return {
    found,
    passedOver: named.filter((column) => !found.includes(column)),
    hint: magnitudes.length > 0 ? `${listColumns(magnitudes)} looks like a magnitude.` : undefined,
  };
}

/** The column that the user `named` in `option`, or else the only one found. */
export function chooseColumn(
  reading: Reading,
  option: string,
  named: string | undefined,
  { found, passedOver, hint }: Candidates = { found: [], passedOver: [] },
): Column {
  const { columns, source } = reading;
  if (named !== undefined)
    return (
      reading.column(named) ??
      reading.fail(`${source} has no column ${show(named)}. ${suggest(named, reading.table.columnNames())}`)
    );
  if (found.length === 1) {
    if (passedOver.length > 0)
      reading.note(`For the ${option}, ${found[0].quoted} was preferred to ${listColumns(passedOver)}.`);
    return found[0];
  }
  const problem =
    found.length > 1
      ? `the ${option} could be any of the columns ${listColumns(found)} of ${source}.`
      : `no column of ${source} is plainly the ${option}. Its columns are ${listColumns(columns)}.`;
  return reading.fail(
    `${problem} Name one with ${reading.option(option)}.${hint && found.length === 0 ? ` ${hint}` : ""}`,
  );
}

/** For a role that no column fills: the unused columns that look as if they might, by their name or their unit. */
export function lookalikes(reading: Reading, role: RoleName): Column[] {
  const { kind, resembles }: Role = ROLES[role];
  return reading.columns.filter((column) => {
    const { plain, bare } = column.parts;
    if (reading.isChosen(column) || /^e_|err|unc|sig|std|disp|flag|pm.*pm/i.test(bare)) return false;
    const hasUnit = kind === "properMotion" && conversion(column.unit ?? "", kind) !== undefined;
    return (
      (hasUnit || resembles?.test(plain)) &&
      !isMagnitude(column, false) &&
      column.peek().some(Number.isFinite)
    );
  });
}

/** Whether a column's name, description or legend makes it a ring's edge. */
export const isEdge = (column: Column): boolean =>
  [ROLES.innerEdge, ROLES.outerEdge].some(
    ({ names, description }) =>
      names.test(column.parts.subject) || description.test(column.description || legend(column)),
  );

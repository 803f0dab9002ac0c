// What a file's comments say of a column. Other than a known unit, prose is never acted on, only asked about.

import type { StatedUnit } from "../../../base/column-facts.js";
import { show } from "../../../base/options.js";
import type { Column } from "../reading.js";
import { type RoleName, ROLES } from "./roles.js";
import type { FoundUnit } from "./stated-units.js";
import { conversion, isAnyUnit, isSameSize, KINDS, NO_CONVERSION } from "./units.js";

const LONGEST_COMMENT = 1000;
const SCALE = "(?:log(?:_?10|s|arithm(?:s|ic)?)?|ln|dex|variances?|squared?)";
const IS = "(?: (?:is|are)| ?[:=])";
/** Each has the subject as its one group: "R is the logarithm", "R: log10(r/pc)", "logarithmic radii". */
const SCALES = [
  `([^\\s:=]{1,40})${IS} (?:(?:given|listed|as|in|the|a|natural|decimal) ){0,4}${SCALE}\\b(?![- ](?:spac|bin|scale|likelihood|normal|root)| of the (?:bootstrap|posterior))`,
  `^(?!.*(?:spac|bin|step|interval|uniform|grid|plot|slope|prior|chi|χ))(?:.*? )?(?:log(?:10|arithmic)?|ln|squared|(?:log|logarithm)s? of(?: the)?) (\\w{1,40})`,
].map((pattern) => new RegExp(pattern, "i"));
const SCALE_RADIUS =
  "r_?(?:h|half|c|core|e|eff|t|s|vir|200)|(?:half.light|core|scale|tidal|effective) radii|pix(?:els?)?|px|(?:code|internal|simulation|model|N.body|H[eé]non|SI|cgs|arbitrary) units";
/** "R in pixels", "radii normalised by r_h", "angular radii". */
const FOREIGN_UNITS = [
  `(\\w{1,40})${IS}? (?:(?:given|measured) )?in (?:${SCALE_RADIUS})\\b`,
  `(\\w{1,40})${IS}? (?:normali[sz]ed (?:by|to|with)|(?:scaled|divided) by)\\b`,
  "\\bangular (radii|separations)\\b",
].map((pattern) => new RegExp(pattern, "i"));
const EVERY_COLUMN = /^(values|columns|numbers|quantities|all)$/i;
/** These are properties of the galaxy, although their names hold a column's. */
const GLOBAL_QUANTITY =
  /\b(?:half.(?:light|mass)|core|scale|tidal|effective|virial|Plummer|King) radi(?:us|i)\b/gi;
const SCALED_EXAMPLES: Record<string, string> = { velocity: "km2/s2", surfaceDensity: "log(1/kpc2)" };

export const comments = ({ facts }: Column): string[] =>
  (facts.file?.comments ?? []).map(({ text }) => text.slice(0, LONGEST_COMMENT));

/** Refuses a column of which a comment speaks in one of these `patterns`. */
function checkComments(column: Column, role: RoleName, patterns: readonly RegExp[], advice: string): void {
  const { reading } = column,
    { bare } = column.parts;
  const isAboutIt = (subject: string | undefined): boolean =>
    subject !== undefined &&
    (subject === bare ||
      (!reading.column(subject) &&
        !/^(bins?|rings?)$/i.test(subject) &&
        (ROLES[role].words.test(subject) || EVERY_COLUMN.test(subject))));
  // A comment that opens with another column's name, as "logR: log of the radius" does, is about that column.
  const isAboutOther = (text: string): boolean =>
    reading.column(/^[^\s:=]+(?= ?[:=]| is )/.exec(text)?.[0]) !== undefined && !text.startsWith(bare);
  const comment = comments(column).find(
    (text) => patterns.some((pattern) => isAboutIt(pattern.exec(text)?.[1])) && !isAboutOther(text),
  );
  if (comment !== undefined)
    column.refuse(`the file says ${show(comment)}. Give the column's unit with ${advice}.`);
}

/** Comments such as "All values are logarithms", of a column that seems plain. */
export function checkScaleInComments(column: Column, role: RoleName): void {
  const { kind } = ROLES[role];
  const example = column.reading.option(KINDS[kind].option, SCALED_EXAMPLES[kind] ?? "log(pc)");
  if (kind !== "angle") checkComments(column, role, SCALES, `its scale, if it has one, as in ${example}`);
}

/** Comments that measure the column in something that cannot be converted. */
export function checkUnitInComments(column: Column, role: RoleName): void {
  const { kind } = ROLES[role];
  const advice = `which may have a factor, as in "${kind === "velocity" ? "9 km/s" : "280 pc"}"`;
  checkComments(column, role, FOREIGN_UNITS, `${column.reading.option(KINDS[kind].option)}, ${advice}`);
}

/** Comments such as "All radii are in arcmin", which name no column. */
export function unitInComments(column: Column, role: RoleName): FoundUnit | undefined {
  const { kind, words } = ROLES[role];
  const stated = column.facts.file?.unplacedUnits ?? [];
  const speaksOfIt = ({ text, unit }: StatedUnit): boolean =>
    text
      .split(/[,;]|\. | and /)
      .some((clause) => clause.includes(unit) && words.test(clause.replace(GLOBAL_QUANTITY, "")));
  const isOfCoordinates = (text: string): boolean =>
    /\b(ra|dec|coordinates|J2000|ICRS)\b/i.test(text) && !words.test(text);
  const ofKind = stated.filter(({ unit, text }) => {
    const parsed = conversion(unit, kind);
    // No catalogue gives positions in arcminutes, or declinations in hours.
    if (kind === "angle") return parsed && parsed.factor >= 1 && (role === "ra" || parsed.factor !== 15);
    return parsed && !(kind === "radius" && /^deg/i.test(unit) && isOfCoordinates(text));
  });
  const about = stated.filter((each) => speaksOfIt(each) && (ofKind.includes(each) || !isAnyUnit(each.unit)));
  // A stray length is far more often that of a size than of a distance.
  const relevant = about.length > 0 || kind === "distance" ? about : ofKind;
  if (relevant.length === 0) return undefined;
  const [first, ...others] = relevant.map(({ unit }) => conversion(unit, kind));
  const isAgreed = first && others.every((other) => other && isSameSize(first, other));
  if (
    isAgreed &&
    (about.length > 0 || (kind !== "radius" && kind !== "angle") || isSameSize(first, NO_CONVERSION))
  )
    return { ...first, written: relevant[0].unit, from: "from a comment" };
  const quoted = [...new Set(relevant.map(({ text }) => show(text)))].slice(0, 3).join(" and ");
  return column.refuse(
    `the column has no unit of its own, but the file says ${quoted}. Say which unit it has with ${column.reading.option(KINDS[kind].option)}.`,
  );
}

/** What follows "NAME:", "NAME =" or "NAME is the" at the start of a comment; "" if none starts so. */
export function legend({ facts, parts: { bare } }: Column): string {
  for (const { text } of facts.file?.comments ?? []) {
    if (!text.startsWith(bare)) continue;
    const meaning = /^\s*(?:[:=]|-|is)\s+(?:the )?(.*)/.exec(text.slice(bare.length, LONGEST_COMMENT))?.[1];
    if (meaning) return meaning;
  }
  return "";
}

// What a file's comments say of a column, other than a unit that is known. Prose is never acted on, only asked about.

import type { Reading } from "../reading.js";
import { type Role, type RoleName, ROLES } from "./roles.js";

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

function commentsOf(reading: Reading, column: string): string[] {
  return (reading.origin(column)?.comments ?? []).map(({ text }) => text.slice(0, LONGEST_COMMENT));
}

function findComment(
  reading: Reading,
  column: string,
  role: RoleName,
  patterns: readonly RegExp[],
): string | undefined {
  const { words }: Role = ROLES[role],
    { bare } = reading.name(column);
  const isAboutIt = (subject: string | undefined): boolean =>
    subject !== undefined &&
    (subject === bare ||
      (!reading.columns.includes(subject) &&
        !/^(bins?|rings?)$/i.test(subject) &&
        (words.test(subject) || EVERY_COLUMN.test(subject))));
  // A comment that opens with another column's name, as "logR: log of the radius" does, is about that column.
  const isAboutOther = (text: string): boolean =>
    reading.columns.includes(/^[^\s:=]+(?= ?[:=]| is )/.exec(text)?.[0] as string) && !text.startsWith(bare);
  return commentsOf(reading, column).find(
    (text) => patterns.some((pattern) => isAboutIt(pattern.exec(text)?.[1])) && !isAboutOther(text),
  );
}

/** A comment by which the column may hold logarithms or squares. */
export const commentOnScale = (reading: Reading, column: string, role: RoleName): string | undefined =>
  findComment(reading, column, role, SCALES);

/** A comment that measures the column in something that cannot be converted. */
export const commentOnUnit = (reading: Reading, column: string, role: RoleName): string | undefined =>
  findComment(reading, column, role, FOREIGN_UNITS);

/** What follows "NAME:", "NAME =" or "NAME is the" at the start of a comment; "" if none starts so. */
export function legendOf(reading: Reading, column: string): string {
  const { bare } = reading.name(column);
  for (const { text } of reading.origin(column)?.comments ?? []) {
    if (!text.startsWith(bare)) continue;
    const legend = /^\s*(?:[:=]|-|is)\s+(?:the )?(.*)/.exec(text.slice(bare.length, LONGEST_COMMENT))?.[1];
    if (legend) return legend;
  }
  return "";
}

// Tells units from other words, in names and in prose. What a unit is worth is for the table's user to work out.

/** Words that are a unit wherever they stand. */
const UNMISTAKABLE =
  /^([kM]?pc|(kilo|mega)?parsecs?|deg(ree)?s?|arc(min(ute)?|sec(ond)?)s?|amin|asec|radians?|[mμµu]as|kms|kmps|[GMk]yrs?|[ML]_?(sun|sol|☉|⊙|odot)|sol(Mass|Lum)|k?ly|lightyears?|dex)[1-3]?$/i;
const LENGTH = /^([kc]?m|(kilo)?met(er|re)s?)[23]?$/i;
const TIME = /^(s2?|sec|seconds?|yr|years?|d|days?|h|hr|hours?|min)$/i;
/** With lengths and times, these are also names or plain words. */
const DOUBTFUL = /^(rad|mags?|magnitudes?|K|au|sr|['"′″°]|'')$/i;
/** What a density counts, and the words that join a compound unit. */
const AMOUNT = /^(stars?|counts?|N|number|1|1e\+?\d+|10)$/i;
const JOINING = /^(per|square|sq|\/)$/i;
const LONGEST_UNIT = 80;

/** "km s^-1" is made of km, s and 1. */
const factorsOf = (text: string): string[] => text.split(/[\s/^*.:·⁻²³¹{}$\\−-]+/).filter(Boolean);

const isMeasure = (factor: string): boolean =>
  [UNMISTAKABLE, LENGTH, TIME, DOUBTFUL].some((pattern) => pattern.test(factor));

/** Whether it could be a unit, or a word of one. */
export function isUnitLike(text: string): boolean {
  return (
    text.length <= LONGEST_UNIT &&
    factorsOf(text).every(
      (factor) => isMeasure(factor) || AMOUNT.test(factor) || JOINING.test(factor) || /^[23]$/.test(factor),
    )
  );
}

/** Whether it is a unit where one is expected, as in brackets. */
export const isUnit = (text: string): boolean => isUnitLike(text) && factorsOf(text).some(isMeasure);

/** Whether it can be nothing else. */
export function isPlainlyUnit(text: string): boolean {
  if (!isUnitLike(text)) return false;
  const factors = factorsOf(text);
  const has = (pattern: RegExp): boolean => factors.some((factor) => pattern.test(factor));
  return has(UNMISTAKABLE) || (has(LENGTH) && has(TIME) && /\/|per|[-⁻−]/.test(text));
}

/** Makes one word of the units that are also written as two. */
export const closeUnits = (text: string): string =>
  text
    .replace(/\b(arc|light)[ -](?=min|sec|year)/gi, "$1")
    .replace(/\b(min|sec)(?:ute|ond)s? of arc\b/gi, "arc$1");

/** Whether the word `next` continues a unit, as in "km s^-1", "km / s" and "stars per square degree". */
export function continuesUnit(last: string, next: string): boolean {
  const isJoint = (word: string): boolean => JOINING.test(word.replace(/\.$/, ""));
  return (
    isJoint(last) ||
    isJoint(next) ||
    last.endsWith("/") ||
    next.startsWith("/") ||
    /^[^/]+[-⁻−][1-3¹²³][}$^]*$/.test(next)
  );
}

/** Words joined into units: "pc km s^-1 km s^-1" is three. */
export function joinUnits(words: readonly string[]): string[] {
  const units: string[] = [];
  for (const [index, word] of words.entries()) {
    if (index > 0 && continuesUnit(words[index - 1], word)) units[units.length - 1] += ` ${word}`;
    else units.push(word);
  }
  return units;
}

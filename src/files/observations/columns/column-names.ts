// Takes a column's name apart: "e_logR_pc" is the error of the logarithm of R, in pc.

import { splitLogarithm, withoutLatex } from "../../../base/unit-grammar.js";
import { isAnyUnit, type Scale } from "./units.js";

export interface Name {
  /** Without the unit, in its own case. */
  readonly bare: string;
  /** `bare` in lower case, without punctuation. */
  readonly plain: string;
  /** `plain` without the words for its scale. */
  readonly subject: string;
  readonly scale: Scale;
  readonly unit?: string;
  /** A second one, as the pc of "R_pc [arcmin]". */
  readonly otherUnit?: string;
}

export interface ErrorName {
  /** The plain name of what it is the error of; "" if it does not say. */
  readonly of: string;
  /** A bound is the end of an interval, where the others are its width. */
  readonly form: "deviation" | "relative" | "variance" | "inverseVariance" | "bound";
  readonly side?: "low" | "high";
}

/** Patterns whose one group is the subject, and what they mean. */
type ErrorForm = readonly [readonly string[], Omit<ErrorName, "of">];

const LONGEST_NAME = 120;
const GAP = "[\\s_./,]";
const SIDE = "(?:[kM]?pc|deg(?:rees?)?|arc_?min(?:utes?)?|arc_?sec(?:onds?)?)";
const AMOUNT = `(?:(?:mag|[ML]_?sun|[ML]sol|stars)${GAP}+)?`;
const PER_AREA = `${AMOUNT}(?:per${GAP})?(?:sq(?:uare)?${GAP}*${SIDE}|${SIDE}[\\^_.]?-?2)`;
const SPEED = `km2${GAP}?s-?2|kms2|[kc]m${GAP}?(?:p|per${GAP})?s(?:ec)?(?:[\\^_.]?-?1)?|m(?:p|[_./]|_per_)s`;
const PER_YEAR = `(k?pc|[mu]as)${GAP}?(?:per${GAP})?([GM]?yr)(?:[\\^_.]?-?1)?`;
const LENGTH = `${SIDE}|(?:kilo)?parsecs?|arc[ms]|amin|asec|mas|ly|pix(?:els?)?|px|au|radians?|hours?|hrs?|dex|percent|pct`;
const UNIT_AFTER_GAP = new RegExp(
  `(?: in)?(?:${GAP}|[:<-])+(${PER_AREA}|${SPEED}|${PER_YEAR}|${LENGTH})(?:>|(?=${GAP}|$))`,
  "i",
);
/** These are units only in this case or this place: MS is the main sequence, and v_rad a radial velocity. */
const OTHER_UNITS = [
  /[_ ](ms)(?=_|$)/,
  /(?<=[a-z])(Kpc|Pc|Arcmin|Arcsec|Deg|Kms)(?=[A-Z_]|$)/,
  /(?<=^(?:log|lg|ln)?_?(?:r|rad|radius|rp|rproj|rell|rin|rout|rmin|rmax|d|dist|sep|theta))(k?pc|arcmin|arcsec|deg|['′″"])$/i,
  /(?<=^(?:ra|dec?|theta|sep|r|radius))[_ ](rad)$/i,
  /(?<=^ra)_(h)$/i,
  /^(k?pc|arcmin|arcsec)$/i,
];
/** In brackets after a name, these say which quantity it is, and are no unit. */
const NO_UNIT = /^([JB]? ?(19|20)\d\d(\.\d)?|ICRS|FK5|[RrVBIg]|los|hel(io)?|gsr|lsr|obs|Y\/N|0\/1)$/i;
const LOG_WORD = /(?:^|[\s_.(])(log_?10|log|lg|ln)(?=[\s_.(]|$)/i;
const SQUARE_OF_DISPERSION =
  /^((?:sigma|sig|σ|(?:v|vel|velocity)?disp(?:ersion)?|vrms)(?:los|p|v)?)2(los|p|v)?$/;
const VARIANCE = /^(?:los|v|vel|velocity|vlos)?var(?:iance)?(?:los|v|vlos)?$/;

export const isUnitless = (written: string): boolean => NO_UNIT.test(written);

/** As readers name the columns of a file that has no header. */
export const isUnnamed = (name: string): boolean => /^(col(umn)?_?|V|X|_|Var|field_?)\d+$/.test(name);

function splitUnit(name: string): Pick<Name, "bare" | "unit" | "otherUnit"> {
  const [, head, gap, round, square] = /^(.*?[^\s_])([\s_]*)(?:\((.*)\)|\[(.*)\])$/s.exec(name) ?? [];
  const inside = (round ?? square)?.trim().replace(/^in (units of )?/, "");
  if (inside && !isUnitless(inside) && !/^Fe\/H$/.test(inside)) {
    const isUnit = isAnyUnit(inside) || inside === "%" || splitLogarithm(inside).rest === "";
    if (isUnit || square !== undefined || /\s/.test(gap)) {
      const { bare, unit: otherUnit } = splitUnit(head);
      return { bare, unit: inside, otherUnit };
    }
  }
  for (const pattern of [UNIT_AFTER_GAP, ...OTHER_UNITS]) {
    const match = pattern.exec(name);
    if (!match) continue;
    const bare = name.slice(0, match.index) + name.slice(match.index + match[0].length);
    return { bare, unit: spelledOut(match[1]) };
  }
  return { bare: name };
}

/** A name cannot hold a slash or a minus, so the pc2 of Sigma_pc2 is 1/pc2. */
function spelledOut(unit: string): string {
  if (/^km(2.?s-?|s)2$/i.test(unit)) return "km2/s2";
  if (new RegExp(`^(${SPEED})$`, "i").test(unit)) return `${/^[kc]?m/i.exec(unit)?.[0]}/s`;
  if (!new RegExp(`^${PER_AREA}$`, "i").test(unit)) return unit.replace(new RegExp(PER_YEAR, "i"), "$1/$2");
  const amount = /^(mag|[ML]_?sun|[ML]sol|stars)/i.exec(unit)?.[0] ?? "";
  return `${amount || 1}/${new RegExp(SIDE, "i").exec(unit.slice(amount.length))?.[0]}2`;
}

/** The scale that a plain name gives, and what is left of the name. */
export function splitScale(plain: string): { subject: string; scale: Scale } {
  const logFirst = plain.replace(/^(r|rad|radius|sig|sigma|dens|density)(log10|log|ln)$/, "$2$1");
  const [, word, rest] = /^(log10|l10|log|lg|ln)(.*)$/.exec(logFirst) ?? [];
  if (word) return { subject: rest, scale: word === "ln" ? "ln" : "log10" };
  const square = SQUARE_OF_DISPERSION.exec(plain) ?? /^(.+?)(?:squared|sqr?)(los)?$/.exec(plain);
  if (square) return { subject: square[1] + (square[2] ?? ""), scale: "squared" };
  return VARIANCE.test(plain)
    ? { subject: "dispersion", scale: "squared" }
    : { subject: plain, scale: "linear" };
}

const plainOf = (text: string): string =>
  text
    .toLowerCase()
    .replace(/(\^|\*\*)2|²/g, "squared")
    .replace(/\+$/, "plus")
    .replace(/-$/, "minus")
    .replace(/^\+/, "plus")
    .replace(/^-/, "minus")
    .replace(/[^\p{L}\d]/gu, "")
    .replaceAll("ς", "σ");

export function parseName(name: string): Name {
  const text = withoutLatex(name.slice(0, LONGEST_NAME))
    // A journal's mark for a footnote.
    .replace(/ ?\^[a-z](,[a-z])*$/, "")
    // The brackets of log(R/pc) hold its argument, where those of log R (pc) hold a unit.
    .replace(/(log_?10|log|lg|ln) ?\(((?:[^()]|\([^()]*\))*)\)/i, "$1 $2")
    .trim();
  const { bare, unit, otherUnit } = splitUnit(text);
  const plain = plainOf(bare),
    logWord = LOG_WORD.exec(bare);
  const { subject, scale } = splitScale(logWord ? plainOf(logWord[1] + bare.replace(LOG_WORD, "")) : plain);
  return { bare, plain, subject, scale, unit, otherUnit };
}

const ERROR = "(?:errors?|errs?|uncertaint(?:y|ies)|uncert|unc|stderr|stdev|stddev|std|e)";
const LOW = "(?:lower|low|lo|minus|min|down|dn|neg|16|m|l)";
const HIGH = "(?:upper|up|high|hi|plus|max|pos|84|p|u)";
const RELATIVE = "(?:relative|rel|fractional|frac)";
const sided = (side: "low" | "high", word: string): ErrorForm[] => [
  [
    [`(.*?)${ERROR}${word}`, `${ERROR}(.+?)${word}`, `${ERROR}${word}(.+)`, `(.*?)${word}${ERROR}`],
    { form: "deviation", side },
  ],
  [[`(.+?)${word}`], { form: "bound", side }],
];
const ERROR_FORMS: readonly ErrorForm[] = [
  [[`${RELATIVE}${ERROR}(.*)`, `(.*?)${RELATIVE}${ERROR}`, `(.*?)${ERROR}${RELATIVE}`], { form: "relative" }],
  [["(.*?)(?:ivar|invvar|inversevariance)", "ivar(.+)"], { form: "inverseVariance" }],
  [["(.*?)var(?:iance)?", "var(?:iance)?(.+)", `(.*?)${ERROR}(?:squared|sqr?)`], { form: "variance" }],
  ...sided("low", LOW),
  ...sided("high", HIGH),
  [
    [
      `${ERROR}(.*)`,
      `${ERROR}(?:on|in|of)(.+)`,
      "e(.+)",
      "(?:delta|epsilon|eps|sigma|sig|[δεϵσ])(.+)",
      "d(.+)",
      `(.+?)(?:${ERROR}|sigma|sig|sd)`,
    ],
    { form: "deviation" },
  ],
];
const ERROR_PATTERNS = ERROR_FORMS.flatMap(([patterns, meaning]) =>
  // Each way to cut a name is tried, since only the table can tell which subject exists.
  patterns.map((pattern) => [new RegExp(`^${pattern}$`), meaning] as const),
);

/** Every way to read a name as that of an error. Most are nonsense, such as "dec" as the error of "ec". */
export function errorReadings({ plain }: Name): ErrorName[] {
  return ERROR_PATTERNS.flatMap(([pattern, meaning]) => {
    const match = pattern.exec(plain);
    return match ? [{ of: match[1], ...meaning }] : [];
  });
}

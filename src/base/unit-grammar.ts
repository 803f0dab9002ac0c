// The one grammar of units: from text such as "km s^-1", "10^10 M_sun" or "stars per square degree" to a size and a
// dimension. It reads what astropy, the CDS and journals write. Case does not count, so "mpc" is Mpc.

import { LRUCache } from "lru-cache";
import { GRAMS_PER_SUN, GYR_PER_KPC_PER_KMS, RADIANS_PER_DEGREE as DEGREE } from "./units.js";

/** kpc and km are kept apart, as are Gyr and s, so that the usual conversions are exact. */
const BASES = ["kpc", "km", "Gyr", "s", "Msun", "g", "rad", "h", "Lsun", "mag", "count", "K"] as const;

type Dimension = Partial<Record<(typeof BASES)[number], number>>;

export interface Unit {
  /** Of its words, in the bases of its dimension. */
  readonly size: number;
  /** The power of each base. */
  readonly dimension: Dimension;
  /** The number before its words. */
  readonly multiplier: number;
  /** Set if values are logarithms of numbers of this unit. */
  readonly logarithm?: "log10" | "ln";
}

/**
 * How far a word shows that it is a unit, in a header or in prose. A "plain" one does anywhere, and a "length" with a
 * "time". The others may be names: "doubtful" ones and "amounts" count where a unit is likely, "declared" ones never.
 */
export type Telling = "plain" | "length" | "time" | "doubtful" | "amount" | "declared";

const SECONDS_PER_GYR = 3.15576e16;
const SUN = "_?(?:sun|sol|odot|☉|⊙)";

const WORDS: readonly [size: number, Dimension, spellings: Partial<Record<Telling, string>>][] = [
  [1e3, { kpc: 1 }, { plain: "mpc|megaparsecs?" }],
  [1, { kpc: 1 }, { plain: "kpc|kiloparsecs?" }],
  [1e-3, { kpc: 1 }, { plain: "pc|parsecs?" }],
  [3.066_013_938e-1, { kpc: 1 }, { plain: "kly" }],
  [3.066_013_938e-4, { kpc: 1 }, { plain: "ly|lightyears?", declared: "lyr" }],
  [149_597_870.7, { km: 1 }, { doubtful: "au" }],
  [1, { km: 1 }, { length: "km|kilomet(?:er|re)s?" }],
  [1e-3, { km: 1 }, { length: "met(?:er|re)s?|m" }],
  [1e-5, { km: 1 }, { length: "cm" }],
  [1, { km: 1, s: -1 }, { plain: "kmps|kms(?! *-)" }],
  [1, { Gyr: 1 }, { plain: "gyrs?" }],
  [1e-3, { Gyr: 1 }, { plain: "myrs?" }],
  [1e-6, { Gyr: 1 }, { plain: "kyrs?" }],
  [1e-9, { Gyr: 1 }, { time: "yr|years?", declared: "yrs" }],
  [86_400, { s: 1 }, { time: "days?|d" }],
  [60, { s: 1 }, { time: "min" }],
  [1, { s: 1 }, { time: "seconds?|sec|s" }],
  // It converts to nothing, since it may be a time, an hour of right ascension, or the Hubble parameter of kpc/h.
  [1, { h: 1 }, { time: "hours?|hr|h", declared: "hourangle|hrs" }],
  [1, { Msun: 1 }, { plain: `m${SUN}|solmass`, declared: "solarmass(?:es)?" }],
  [1e3, { g: 1 }, { declared: "kg" }],
  [1, { g: 1 }, { declared: "g" }],
  [1, { rad: 1 }, { plain: "radians?", doubtful: "rad" }],
  [DEGREE, { rad: 1 }, { plain: "deg(?:ree)?s?", doubtful: "°" }],
  [DEGREE / 60, { rad: 1 }, { plain: "arcmin(?:ute)?s?|amin", doubtful: "['′]", declared: "arcm" }],
  [DEGREE / 3600, { rad: 1 }, { plain: "arcsec(?:ond)?s?|asec", doubtful: `''|["″]`, declared: "arcs" }],
  [DEGREE / 3.6e6, { rad: 1 }, { plain: "mas" }],
  [DEGREE / 3.6e9, { rad: 1 }, { plain: "[μµu]as" }],
  [1, { rad: 2 }, { doubtful: "sr" }],
  [1, { Lsun: 1 }, { plain: `l${SUN}|sollum` }],
  [1, { mag: 1 }, { doubtful: "magnitudes?|mags?" }],
  [1, { count: 1 }, { amount: "stars?|counts?|number|n", declared: "#|sources?|objects?|cts?" }],
  [1, { K: 1 }, { doubtful: "k" }],
];
const PATTERNS = WORDS.flatMap(([size, dimension, spellings]) =>
  Object.values(spellings).map((spelling) => ({ size, dimension, pattern: new RegExp(`^(?:${spelling})`) })),
);

/** All the words of one kind, as the alternatives of a regular expression. */
export const unitWords = (telling: Telling): string =>
  WORDS.flatMap(([, , spellings]) => spellings[telling] ?? []).join("|");

const LONGEST_UNIT = 100;
const LOGARITHM = /^(log_?(?:10)?|lg|dex|ln)(?![a-z])\s*(.*)$/is;
const MULTIPLIER =
  /^(?:[x×]?\s*10\s*(?:\^|(?=[+-]\d))\(?([+-]?\d+)\)?|(\d+(?:\.\d*)?(?:e[+-]?\d+)?))[\s.*·x×]*/;
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

/** The text that LaTeX would print, with ^ and _ kept. */
export const withoutLatex = (text: string): string =>
  text
    .replace(/\\(mathrm|mathit|textrm|text|rm|it|left|right|langle|rangle)(?![a-z])|[${}]/g, "")
    .replace(/\\[,;! ]|~/g, " ")
    .replaceAll("\\", "");

/** Makes one word of the units that are also written as two. */
export const closeUnits = (text: string): string =>
  text
    .replace(/\b(arc|light)[ -](?=min|sec|year)/gi, "$1")
    .replace(/\b(min|sec)(?:ute|ond)s? of arc(?![a-z])/gi, "arc$1");

/** "log(pc)", and "[pc]" as the CDS writes it, are the logarithm of a number of pc. "dex" leaves no unit. */
export function splitLogarithm(written: string): Pick<Unit, "logarithm"> & { rest: string } {
  const text = withoutLatex(written.slice(0, LONGEST_UNIT)).trim();
  const [, word, argument = text] = LOGARITHM.exec(text) ?? [];
  if (!word && !/^\[.*\]$/.test(text)) return { rest: text };
  return {
    logarithm: word?.toLowerCase() === "ln" ? "ln" : "log10",
    rest: argument.replace(/^[([](.*)[)\]]$/, "$1").replace(/^-+$/, ""),
  };
}

/** Words and brackets, each with its power. A slash or a "per" divides by the next alone. */
function parseProduct(text: string): Pick<Unit, "size" | "dimension"> | undefined {
  const dimension: Dimension = {};
  let size = 1;
  for (let rest = text; /[^\s.*·]/.test(rest);) {
    const [lead, divides, squares] = /^[\s.*·]*(\/|per)?\s*(square|sq\.?)?\s*/.exec(rest) as string[];
    rest = rest.slice(lead.length);
    const group = /^\(([^()]+)\)/.exec(rest);
    let [factor, length] = [group && parseProduct(group[1]), group?.[0].length ?? 0];
    for (const word of PATTERNS) {
      const found = word.pattern.exec(rest)?.[0].length ?? 0;
      if (found > length) [factor, length] = [word, found];
    }
    if (!factor) return undefined;
    const [exponent] = /^\s*(?:-\d|\+?[2-9])|/.exec(rest.slice(length)) as string[];
    const power = Number(exponent || 1) * (divides ? -1 : 1) * (squares ? 2 : 1);
    size *= factor.size ** power;
    for (const base of BASES)
      dimension[base] = (dimension[base] ?? 0) + (factor.dimension[base] ?? 0) * power;
    rest = rest.slice(length + exponent.length);
  }
  return { size, dimension };
}

function parseLinear(text: string): Unit | undefined {
  const [prefix = "", exponent, number = 1] = MULTIPLIER.exec(text) ?? [];
  const multiplier = exponent ? 10 ** Number(exponent) : Number(number);
  const product = parseProduct(
    text
      .slice(prefix.length)
      .replace(/\^\(([+-]?\d)\)|\^/g, "$1")
      .replace(/ \(?(j2000|icrs|helio\w*)\)?$/, "")
      // "a" is the year only in a proper motion. Elsewhere it is the scale factor, or a label.
      .replace(/(?<=as\W{0,3})a(?=(-1)?$)/, "yr")
      // Nobody means a product by "km s" or "mas yr".
      .replace(
        /^([kc]?m|(?:kilo)?met(?:er|re)s?)[ .*·-]*p?(s|sec|second)$|^(mas)[ .*·-]*(yr|year)$/,
        "$1$3/$2$4",
      ),
  );
  return product && multiplier > 0 && multiplier < Infinity ? { ...product, multiplier } : undefined;
}

function parse(written: string): Unit | undefined {
  const { logarithm, rest } = splitLogarithm(written);
  const text = closeUnits(rest.toLowerCase().replaceAll("_", " "))
    .replaceAll("−", "-")
    .replaceAll("**", "^")
    .replace(
      /[⁰¹²³⁴-⁹⁻]+/g,
      (power) => `^${[...power].map((sign) => "0123456789-"[SUPERSCRIPTS.indexOf(sign)]).join("")}`,
    );
  // Spaces part words, unless they lie within one, as in "M sun".
  const unit = parseLinear(text) ?? parseLinear(text.replace(/\s/g, ""));
  return unit && { ...unit, logarithm };
}

/** A reader asks about the same few spellings many times. */
const parsed = new LRUCache<string, [Unit | undefined]>({ max: 1000, memoMethod: (text) => [parse(text)] });

/** Nothing if the text is no unit. */
export const parseUnit = (written: string): Unit | undefined =>
  parsed.memo(written.slice(0, LONGEST_UNIT))[0];

/** How many of `target` make one `unit`. Nothing if they measure different things, or the unit is a logarithm. */
export function sizeIn(unit: Unit, target: Unit): number | undefined {
  const [kpc, km, gyr, s, sun, g, ...others] = BASES.map(
    (base) => (unit.dimension[base] ?? 0) - (target.dimension[base] ?? 0),
  );
  if (unit.logarithm || kpc + km || gyr + s || sun + g || others.some(Boolean)) return undefined;
  const bases = GYR_PER_KPC_PER_KMS ** kpc * SECONDS_PER_GYR ** (kpc + gyr) * GRAMS_PER_SUN ** sun;
  return (unit.size / target.size) * bases * (unit.multiplier / target.multiplier);
}

/** Metres, seconds or grams, other than in a speed. In a file, m, cm, s and g more often stand for something else. */
export const isEveryday = ({ dimension: { km, s, g } }: Unit): boolean => !km !== !s || Boolean(g);

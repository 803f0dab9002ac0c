// The units in which observations come, as factors to kpc and km/s.

const KINDS = ["radius", "velocity", "surfaceDensity", "angle", "area"] as const;

export type Kind = (typeof KINDS)[number];

/** How a column's numbers stand to the quantity. */
export type Scale = "linear" | "log10" | "ln" | "squared" | "magnitude";

export interface Unit {
  /** To kpc, km/s, 1/kpc², kpc² or degrees, once the scale has been undone and radians turned into kpc. */
  readonly factor: number;
  /** The power of the distance in kpc that is still to be applied. */
  readonly distancePower: number;
  readonly scale: Scale;
}

export const DEFAULT_UNIT: Unit = { factor: 1, distancePower: 0, scale: "linear" };

const DEGREE = Math.PI / 180;
const LONGEST_UNIT = 100;
const LENGTHS = new Map([
  ["mpc", 1e3],
  ["kpc", 1],
  ["pc", 1e-3],
  ["ly", 3.066_013_938e-4],
]);
const ANGLES = new Map([
  ["deg", DEGREE],
  ["arcmin", DEGREE / 60],
  ["arcsec", DEGREE / 3600],
  ["mas", DEGREE / 3.6e6],
  ["rad", 1],
]);
const SPEEDS = new Map([
  ["km/s", 1],
  ["m/s", 1e-3],
  ["cm/s", 1e-5],
]);
/** The normalisation is fitted, so what is counted does not matter. */
const AMOUNT = /^(n|#|stars?|sources?|objects?|counts?|cts?|number|[ml]_?(sun|sol|odot|☉|⊙)|sol(mass|lum))?$/;
const LOGARITHM = /^(log_?(?:10)?|lg|dex|ln)(?![a-z])\s*(.*)$/is;
const POWER_OF_TEN = /^[x×]?\s*10\s*(?:\^|(?=[+-]\d))\(?([+-]?\d+)\)?[\s.*·x×]*/;
const MULTIPLIER = /^(\d+(?:\.\d+)?(?:e[+-]?\d+)?)[\s.*·x×]*/;
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

export const KNOWN_UNITS: Readonly<Record<Kind, string>> = {
  radius: "kpc, pc, Mpc, ly, deg, arcmin, arcsec, mas, rad",
  velocity: "km/s, m/s, cm/s",
  surfaceDensity:
    "1/kpc2, 1/pc2, 1/arcmin2, 1/arcsec2, 1/deg2 (or stars, Msun or Lsun for the 1), mag/arcsec2",
  angle: "deg, rad, hourangle",
  area: "kpc2, pc2, deg2, arcmin2, arcsec2",
};

/** The text that LaTeX would print, with ^ and _ kept. */
export const withoutLatex = (text: string): string =>
  text
    .replace(/\\(mathrm|mathit|textrm|text|rm|it|left|right|langle|rangle)(?![a-z])|[${}]/g, "")
    .replace(/\\[,;! ]|~/g, " ")
    .replaceAll("\\", "");

/** One spelling for the many: "km s^-1" is "km/s", and "stars arcmin^-2" is "stars/arcmin2". */
function canonical(unit: string): string {
  return unit
    .replace(/\^\(([+-]?\d)\)/g, "$1")
    .replaceAll("^", "")
    .replace(/_(?!sun|sol|odot|☉|⊙)/g, " ")
    .replace(/kiloparsecs?/, "kpc")
    .replace(/megaparsecs?/, "mpc")
    .replace(/parsecs?/, "pc")
    .replace(/light[ -]?years?|lyr/, "ly")
    .replace(/degrees?|degs|°/, "deg")
    .replace(/radians?/, "rad")
    .replace(/arc[ -]?min(ute)?s?|minutes? of arc|arcm\b|amin|^'$|′/, "arcmin")
    .replace(/arc[ -]?sec(ond)?s?|seconds? of arc|arcs\b|asec|^("|'')$|″/, "arcsec")
    .replace(/(kilo)?met(?:re|er)s?/, (_, kilo) => (kilo ? "km" : "m"))
    .replace(/magnitudes?|mags/, "mag")
    .replace(/\bsec(ond)?\b/, "s")
    .replace(/^([kc]?m) ?p?s$/, "$1/s")
    .replace(/\bper\b/, "/")
    .replace(/(?:square|sq\.?) *([a-z]+)/, "$12")
    .replace(/[\s.*·]*(kpc|pc|deg|arcmin|arcsec) ?-2$/, "/$12")
    .replace(/[\s.*·]*s ?-([12])$/, (_, power) => (power === "1" ? "/s" : "/s2"))
    .replace(/\s/g, "");
}

export function toPower({ factor, distancePower }: Unit, power: number): Unit {
  return { factor: factor ** power, distancePower: distancePower && power, scale: "linear" };
}

function plainUnit(kind: Kind, unit: string): Unit | undefined {
  const of = (factor: number | undefined, more?: Partial<Unit>): Unit | undefined =>
    factor === undefined ? undefined : { ...DEFAULT_UNIT, factor, ...more };
  if (kind === "radius") return of(LENGTHS.get(unit)) ?? of(ANGLES.get(unit), { distancePower: 1 });
  if (kind === "velocity") {
    const squared = /^(?:\(([kc]?m)(?:\/s|s-1)\)2|([kc]?m)2\/s2)$/.exec(unit);
    return squared
      ? of(SPEEDS.get(`${squared[1] ?? squared[2]}/s`), { scale: "squared" })
      : of(SPEEDS.get(unit));
  }
  if (kind === "angle")
    return /^(h|hrs?|hours?|hourangle)$/.test(unit)
      ? of(15)
      : of(ANGLES.has(unit) ? ANGLES.get(unit)! / DEGREE : undefined);
  const pattern = kind === "area" ? /^()([a-z]+)2$/ : /^(.*)\/([a-z]+)2$/;
  const [, amount, side] = pattern.exec(unit === "mag" ? "mag/arcsec2" : unit) ?? [];
  const length = side ? plainUnit("radius", side) : undefined;
  if (!length) return undefined;
  if (kind === "area") return toPower(length, 2);
  if (amount === "mag") return { ...toPower(length, -2), scale: "magnitude" };
  return AMOUNT.test(amount) ? toPower(length, -2) : undefined;
}

/** "log(pc)", and "[pc]" as the CDS writes it, are the logarithm of a number of pc. "dex" leaves no unit. */
export function splitLogarithm(written: string): { scale?: "log10" | "ln"; rest: string } {
  const text = withoutLatex(written.slice(0, LONGEST_UNIT)).trim();
  const [, word, argument = text] = LOGARITHM.exec(text) ?? [];
  if (!word && !/^\[.*\]$/.test(text)) return { rest: text };
  return {
    scale: word?.toLowerCase() === "ln" ? "ln" : "log10",
    rest: argument.replace(/^[([](.*)[)\]]$/, "$1").replace(/^-+$/, ""),
  };
}

/** Nothing if it is no unit of this kind. */
export function parseUnit(kind: Kind, written: string): Unit | undefined {
  const { scale, rest } = splitLogarithm(written);
  const text = rest
    .toLowerCase()
    .replaceAll("−", "-")
    .replaceAll("**", "^")
    .replace(
      /[⁰¹²³⁴-⁹⁻]+/g,
      (power) => `^${[...power].map((sign) => "0123456789-"[SUPERSCRIPTS.indexOf(sign)]).join("")}`,
    );
  const power = POWER_OF_TEN.exec(text),
    prefix = power ?? MULTIPLIER.exec(text);
  const multiplier = power ? 10 ** Number(power[1]) : Number(prefix?.[1] ?? 1);
  const unit = plainUnit(kind, canonical(text.slice(prefix?.[0].length)));
  if (!unit || !(multiplier > 0 && multiplier < Infinity) || (scale && unit.scale !== "linear"))
    return undefined;
  const factor = unit.factor * (unit.scale === "squared" ? Math.sqrt(multiplier) : multiplier);
  return { ...unit, factor, scale: scale ?? unit.scale };
}

export const isAnyUnit = (written: string): boolean => KINDS.some((kind) => parseUnit(kind, written));

/** Whether the unit is a plain number of stars, with no area. */
export const isCount = (written: string): boolean =>
  /^(n|#|stars?|counts?|cts?|number)$/i.test(written.trim());

/** Whether two units have one size, whatever their scales. */
export const isSameSize = (a: Unit, b: Unit): boolean =>
  a.distancePower === b.distancePower && Math.abs(a.factor / b.factor - 1) < 1e-9;

/** The quantity that a number on this scale stands for. */
export function unscaled(scale: Scale, value: number): number {
  if (scale === "log10") return 10 ** value;
  if (scale === "ln") return Math.exp(value);
  if (scale === "magnitude") return 10 ** (-0.4 * value);
  return scale === "squared" ? Math.sqrt(value) : value;
}

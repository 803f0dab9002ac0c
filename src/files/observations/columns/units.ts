// The kinds of quantity that observations hold, and the units in which each may come.

import { isEveryday, parseUnit, sizeIn, type Unit } from "../../../base/unit-grammar.js";

/** How a column's numbers stand to the quantity. */
export type Scale = "linear" | "log10" | "ln" | "squared" | "magnitude";

export interface Conversion {
  /** To kpc, km/s, 1/kpc², kpc², degrees or mas/yr, once the scale has been undone and radians turned into kpc. */
  readonly factor: number;
  /** The power of the distance in kpc that is still to be applied. */
  readonly distancePower: number;
  readonly scale: Scale;
}

export const NO_CONVERSION: Conversion = { factor: 1, distancePower: 0, scale: "linear" };

interface KindRules {
  /** The option that gives the unit. */
  readonly option: string;
  /** For messages. */
  readonly known: string;
  /** A unit of each dimension that is allowed, and its conversion. */
  readonly forms: readonly (Conversion & { readonly unit: Unit })[];
}

const form = (unit: string, conversion?: Partial<Conversion>): KindRules["forms"][number] => ({
  ...NO_CONVERSION,
  ...conversion,
  unit: parseUnit(unit) as Unit,
});

const perArea = (amount: string, scale: Scale = "linear"): KindRules["forms"] => [
  form(`${amount}/kpc2`, { scale }),
  form(`${amount}/rad2`, { scale, distancePower: -2 }),
];

export type Kind =
  "radius" | "velocity" | "surfaceDensity" | "angle" | "area" | "distance" | "properMotion" | "abundance";

export const KINDS: Readonly<Record<Kind, KindRules>> = {
  radius: {
    option: "radiusUnit",
    known: "kpc, pc, Mpc, ly, deg, arcmin, arcsec, mas, rad",
    forms: [form("kpc"), form("rad", { distancePower: 1 })],
  },
  velocity: {
    option: "unit",
    known: "km/s, m/s, cm/s, kpc/Gyr",
    forms: [form("km/s"), form("km2/s2", { scale: "squared" })],
  },
  surfaceDensity: {
    option: "unit",
    known: "1/kpc2, 1/pc2, 1/arcmin2, 1/arcsec2, 1/deg2 (or stars, Msun or Lsun for the 1), mag/arcsec2",
    // The normalisation is fitted, so what is counted does not matter. Magnitudes are per arcsec² unless they say.
    forms: [
      ...["1", "stars", "Msun", "Lsun"].flatMap((amount) => perArea(amount)),
      ...perArea("mag", "magnitude"),
      form("mag", { scale: "magnitude", distancePower: -2, factor: parseUnit("1/arcsec2")?.size }),
    ],
  },
  angle: {
    option: "angleUnit",
    known: "deg, rad, hourangle",
    forms: [form("deg"), form("h", { factor: 15 })],
  },
  area: {
    option: "radiusUnit",
    known: "kpc2, pc2, deg2, arcmin2, arcsec2",
    forms: [form("kpc2"), form("rad2", { distancePower: 2 })],
  },
  distance: { option: "unit", known: "kpc, pc, Mpc, ly", forms: [form("kpc")] },
  properMotion: { option: "unit", known: "mas/yr, uas/yr, arcsec/yr", forms: [form("mas/yr")] },
  abundance: { option: "metallicity", known: "any, since only the order of the stars matters", forms: [] },
};

/** Nothing if the text is no unit of any of these kinds. */
export function conversion(written: string, ...kinds: Kind[]): Conversion | undefined {
  const unit = parseUnit(written);
  if (!unit || isEveryday(unit)) return undefined;
  const { logarithm, multiplier } = unit,
    words = { ...unit, logarithm: undefined, multiplier: 1 };
  for (const { unit: target, factor, distancePower, scale } of kinds.flatMap((kind) => KINDS[kind].forms)) {
    const size = sizeIn(words, target);
    if (size === undefined || (logarithm && scale !== "linear")) continue;
    const whole = scale === "squared" ? Math.sqrt(size) * Math.sqrt(multiplier) : size * multiplier;
    return { factor: factor * whole, distancePower, scale: logarithm ?? scale };
  }
  return undefined;
}

export const isAnyUnit = (written: string): boolean =>
  conversion(written, ...(Object.keys(KINDS) as Kind[])) !== undefined;

/** Whether the unit is a plain number of stars, with no area. */
export const isCount = (written: string): boolean =>
  /^(n|#|stars?|counts?|cts?|number)$/i.test(written.trim());

export function toPower({ factor, distancePower }: Conversion, power: number): Conversion {
  return { factor: factor ** power, distancePower: distancePower && power, scale: "linear" };
}

/** Whether two units have one size, whatever their scales. */
export const isSameSize = (a: Conversion, b: Conversion): boolean =>
  a.distancePower === b.distancePower && Math.abs(a.factor / b.factor - 1) < 1e-9;

/** The quantity that a number on this scale stands for. */
export function unscaled(scale: Scale, value: number): number {
  if (scale === "log10") return 10 ** value;
  if (scale === "ln") return Math.exp(value);
  if (scale === "magnitude") return 10 ** (-0.4 * value);
  return scale === "squared" ? Math.sqrt(value) : value;
}

// What a file's units are worth: by the file's own word, or else the user's, or else the format's convention.

import type * as z from "zod";
import { brief, checkOptions, ofAnySize, positive, valueWhere } from "../../base/options.js";
import { G, GRAMS_PER_SUN, GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import { warn } from "../../base/warnings.js";

/** What one unit of a file is worth. */
export interface UnitScales {
  /** kpc */
  length: number;
  /** M☉ */
  mass: number;
  /** km/s */
  velocity: number;
}

/** What one unit of the file is worth, and who says so. */
export interface SnapshotUnits extends UnitScales {
  /** Gyr */
  time: number;
  /** "convention" if any of the units had to be assumed. */
  source: "file" | "user" | "convention";
  /** Only if the units above are per h, as in kpc/h: the h that was divided out. */
  h?: number;
}

/** Some of the units. With `G`, the value of Newton's constant in the file, any two fix the third. */
export type GivenUnits = Partial<UnitScales> & { G?: number };

export interface UnitHints {
  readonly stated?: Partial<UnitScales> & { readonly time?: number };
  /** Newton's constant in the file, if the format fixes it. */
  readonly G?: number;
  /** A table without masses needs no unit for them. */
  readonly isMassless?: boolean;
  readonly convention: UnitScales;
  /** Completes "the convention of …". */
  readonly owner: string;
}

const CM_PER_KPC = 3.0856775814913673e21;
const NAMES = ["length", "mass", "velocity"] as const;

export const GADGET_UNITS: UnitScales = { length: 1, mass: 1e10, velocity: 1 };

export const OUR_UNITS: UnitScales = { length: 1, mass: 1, velocity: 1 };

export const scalesOf = <T>(valueOf: (name: keyof UnitScales) => T): Record<keyof UnitScales, T> => ({
  length: valueOf("length"),
  mass: valueOf("mass"),
  velocity: valueOf("velocity"),
});

export const toCgs = ({ length, mass, velocity }: UnitScales): UnitScales => ({
  length: length * CM_PER_KPC,
  mass: mass * GRAMS_PER_SUN,
  velocity: velocity * 1e5,
});

/** Codes disagree on the Sun's mass by 0.03%, so a unit within 0.05% of a power of ten is taken to mean that power. */
export function fromCgs(cgs: Partial<UnitScales>): Partial<UnitScales> {
  const ours = toCgs(OUR_UNITS);
  return scalesOf((name) => {
    const value = (cgs[name] ?? NaN) / ours[name];
    if (!(value > 0 && value < Infinity)) return undefined;
    const power = Number(`1e${Math.round(Math.log10(value))}`);
    return Math.abs(value / power - 1) < 5e-4 ? power : value;
  });
}

export const constantIn = ({ length, mass, velocity }: UnitScales): number =>
  (G * mass) / (length * velocity ** 2);

/** All three units from any two, for a file in which Newton's constant is `constant`. */
export function completeUnits(
  { length, mass, velocity }: Partial<UnitScales>,
  constant: number = 1,
): UnitScales | undefined {
  const g = G / constant;
  if (length && mass) return { length, mass, velocity: velocity ?? Math.sqrt((g * mass) / length) };
  if (length && velocity) return { length, mass: (length * velocity ** 2) / g, velocity };
  if (mass && velocity) return { length: (g * mass) / velocity ** 2, mass, velocity };
  return undefined;
}

/** A run that sets its own G, as scale-free ones do, has units in name only. */
export function unitsWithConstant(stated: Partial<UnitScales>, constant: number, code: string): UnitHints {
  if (!(constant > 0) || Math.abs(constantIn(stated as UnitScales) / constant - 1) < 0.01)
    return { stated, convention: GADGET_UNITS, owner: code };
  const convention = completeUnits({ length: 1, mass: 1e10 }, constant) as UnitScales;
  return { G: constant, convention, owner: `${code}, with this run's G = ${constant}` };
}

const describeUnits = ({ length, mass, velocity }: UnitScales): string =>
  `${brief(length)} kpc, ${mass === 1 ? 1 : Number(mass.toPrecision(4)).toExponential().replace("+", "")} M☉ and ${brief(velocity)} km/s`;

export function checkUnits(caller: string, units: unknown): GivenUnits {
  if (units === "gadget") return GADGET_UNITS;
  const rules = {
    length: ofAnySize(positive("kpc")).optional(),
    mass: ofAnySize(positive("M☉")).optional(),
    velocity: ofAnySize(positive("km/s")).optional(),
    G: positive().optional(),
  };
  return checkOptions(`${caller}: units`, rules, units);
}

export const unitsRule = (...words: string[]): z.ZodType<string | GivenUnits> =>
  valueWhere(
    (value) => (typeof value === "object" && value !== null) || words.includes(value as string),
    `${words.map((word) => `"${word}"`).join(", ")} or { length, mass, velocity } in kpc, M☉ and km/s`,
  );

export function settleUnits(path: string, hints: UnitHints, given: GivenUnits): SnapshotUnits {
  const { stated = {}, convention, owner } = hints;
  const known = scalesOf((name) => stated[name] ?? given[name]);
  const constant = given.G ?? hints.G;
  const needed = NAMES.filter((name) => name !== "mass" || !hints.isMassless);
  const open = needed.filter((name) => known[name] === undefined);
  let scales = scalesOf((name) => known[name] ?? convention[name]);
  let isAssumed = open.length > 0;
  if (constant !== undefined && (open.length < 3 || given.G !== undefined)) {
    const completed = completeUnits(known, constant);
    if (!completed) {
      throw new RangeError(
        `${path} has G = ${constant}, so two of its units fix the third, but ${open.length < 3 ? "only one is" : "none are"} known. Give two, as in units: { length: 1, mass: 1e8 } for 1 kpc and 10⁸ M☉.`,
      );
    }
    [scales, isAssumed] = [completed, false];
  }
  const source = isAssumed ? "convention" : needed.every((name) => stated[name]) ? "file" : "user";
  const time = stated.time ?? (GYR_PER_KPC_PER_KMS * scales.length) / scales.velocity;
  if (NAMES.some((name) => stated[name] && given[name] && Math.abs(given[name] / scales[name] - 1) > 1e-3))
    warn(
      "ambiguousFile",
      `${path} states its own units, so the units option gives way: they are ${describeUnits(scales)}. For the stored numbers, use readSnapshot with units: "file".`,
    );
  else if (isAssumed)
    warn(
      "ambiguousFile",
      `${path} does not state its unit of ${open.join(", ")}. By the convention of ${owner}, its units are taken as ${describeUnits(scales)}. Confirm or change that with units: { length, mass, velocity }.`,
    );
  return { ...scales, time, source };
}

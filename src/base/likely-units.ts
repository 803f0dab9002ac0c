// Numbers carry no units, so a wrong unit is known only by a size that no real system has. These warnings name the likely unit.

import { G } from "./units.js";
import { warnOnce } from "./warnings.js";
import { brief, listed } from "./wording.js";

interface Kind {
  /** The range of real values, from star clusters to galaxy clusters. */
  readonly real: readonly [number, number];
  /** The size of each unit that may have been meant, in ours. */
  readonly others: Readonly<Record<string, number>>;
}

/** km/s. The fastest mergers of galaxy clusters reach half of this. */
export const FASTEST = 1e4;

const KINDS: Readonly<Record<string, Kind | undefined>> = {
  // A galaxy cluster turns around at about 10 Mpc.
  kpc: { real: [1e-4, 2e4], others: { pc: 1e-3, m: 3.240_78e-20, cm: 3.240_78e-22 } },
  "km/s": { real: [2, FASTEST], others: { "m/s": 1e-3, "cm/s": 1e-5 } },
  "M☉": { real: [1, 1e17], others: { kg: 5.029_14e-31, g: 5.029_14e-34 } },
  Gyr: { real: [1e-5, 100], others: { Myr: 1e-3, yr: 1e-9 } },
};

/** km/s/kpc, the default of `nfw`. */
export const HUBBLE = 0.07;

export const IN_PC = { pc: 1e-3 };

type Value = number | readonly number[];

let call = {};

/** Each call by a user hears of each wrong unit once, however often the library hands the value on. */
export function beginCall(): void {
  call = {};
}

const sizeOf = (value: Value): number => Math.hypot(...[value].flat());

function quote(value: Value, factor: number, unit: string): string {
  const word = (part: number, scaled = part * factor): string =>
    Math.abs(scaled) < 1e6 ? brief(scaled) : Number(brief(scaled)).toExponential().replace("+", "");
  return `${typeof value === "number" ? word(value) : `[${listed(value, 6, (part) => word(part))}]`} ${unit}`;
}

export interface Doubt {
  /** Such as "orbit: position". */
  readonly name: string;
  readonly value: Value;
  readonly unit: string;
  /** Completes the sentence "… is 900 kpc, which". */
  readonly why: string;
  /** The size of each unit that may have been meant, in `unit`. */
  readonly likely: Readonly<Record<string, number>>;
}

export function doubtUnit({ name, value, unit, why, likely }: Doubt, onceFor: object = call): void {
  const guesses = Object.entries(likely).map(
    ([other, factor]) => `If it is in ${other}, write ${quote(value, factor, "").trim()}.`,
  );
  const message = `${name} is ${quote(value, 1, unit)}, which ${why}. ${guesses.join(" ")}`;
  warnOnce(onceFor, "doubtfulUnit", () => message, { topic: unit });
}

/** Judges a value by its kind alone. One that no other unit explains, such as a radius of 1e12, stands for infinity. */
export function doubtSize(name: string, value: Value, unit: string): void {
  const kind = KINDS[unit],
    size = kind ? sizeOf(value) : 0;
  if (!kind || size <= kind.real[1]) return;
  const [least, most] = kind.real;
  const likely = Object.entries(kind.others).filter(
    ([, factor]) => size * factor >= least && size * factor <= most,
  );
  const why =
    unit === "Gyr" ? "is far more than the age of the universe" : "is too much even for a galaxy cluster";
  if (likely.length > 0) doubtUnit({ name, value, unit, why, likely: Object.fromEntries(likely) });
}

/** For a length that the system's own scales hold below `most` kpc, and that would be below it if it were in pc. */
export function doubtLength(name: string, value: number | undefined, most: number, why: string): void {
  if (value !== undefined && value > most && value / 1e3 <= most)
    doubtUnit({ name, value, unit: "kpc", why, likely: IN_PC });
}

/** Judges a body's mass in M☉ and one of its radii in kpc by each other. Each is given as `{ optionName: value }`. */
export function doubtBody(
  caller: string,
  masses: Record<string, number>,
  radii: Record<string, number>,
): void {
  const [[massName, mass]] = Object.entries(masses),
    [[radiusName, radius]] = Object.entries(radii);
  // A huge mass has been doubted already, and a mass of 1 is that of a model with no scale.
  if (mass > 1e17 || mass === 1 || radius === 0) return;
  const length = { name: `${caller}: ${radiusName}`, value: radius, unit: "kpc" };
  const speed = Math.sqrt((G * mass) / radius);
  // Ten times the critical density. Whatever has collapsed has some 200 times that density.
  const isThin = speed / radius < HUBBLE * Math.sqrt(10 / 2);
  const thin = "leaves the body too thin to have collapsed out of the expanding universe";
  if (isThin && mass <= 200) {
    const likely = { "units of 10¹⁰ M☉": 1e10 };
    doubtUnit({ name: `${caller}: ${massName}`, value: mass, unit: "M☉", why: thin, likely });
  } else if (isThin) doubtUnit({ ...length, why: thin, likely: IN_PC });
  // A black hole may be as compact as it likes, but none is so heavy.
  else if (speed > FASTEST && mass > 1e12)
    doubtUnit({ ...length, why: `gives this mass speeds of ${brief(speed, 2)} km/s`, likely: { Mpc: 1e3 } });
}

// Units as they are spelled in a table's header or a side file.

import { GYR_PER_KPC_PER_KMS } from "../../base/units.js";

export type Quantity = "length" | "velocity" | "mass" | "time";

/** Each unit's spellings, in lower case and without spaces, and its worth in kpc, km/s, M☉ or Gyr. */
const UNITS: Record<Quantity, [RegExp, number][]> = {
  length: [
    [/^kpc$/, 1],
    [/^pc$/, 1e-3],
    [/^mpc$/, 1e3],
  ],
  velocity: [
    [/^km(\/s(ec)?|\.?s(\^?-1|\*\*-1|⁻¹)?)$/, 1],
    [/^m(\/s|\.?s(\^|\*\*)?-1)$/, 1e-3],
    [/^cm(\/s|\.?s(\^|\*\*)?-1)$/, 1e-5],
    [/^(kpc\/gyr|pc\/myr)$/, GYR_PER_KPC_PER_KMS],
    [/^kpc\/myr$/, 1e3 * GYR_PER_KPC_PER_KMS],
  ],
  mass: [[/^(m_?(sun|sol|☉|⊙)|solmass|solarmass(es)?)$/, 1]],
  time: [
    [/^gyrs?$/, 1],
    [/^myrs?$/, 1e-3],
    [/^kyrs?$/, 1e-6],
    [/^(yr|year)s?$/, 1e-9],
  ],
};

export const QUANTITIES = Object.keys(UNITS) as Quantity[];

/** What a unit such as "1e10 Msun" is worth, or nothing if it is no known unit of that quantity. */
export function knownWorth(quantity: Quantity, unit: string): number | undefined {
  const [, factor = "1", name] = /^(?:(\d+(?:\.\d*)?(?:e[+-]?\d+)?)\*?)?(.*)$/s.exec(
    unit
      .toLowerCase()
      .replace(/\s+/g, "")
      .replace(/^10(\^|\*\*)/, "1e"),
  ) as string[];
  const worth = UNITS[quantity].find(([spelling]) => spelling.test(name))?.[1];
  return (worth && Number(factor) * worth) || undefined;
}

export function worthOf(path: string, quantity: Quantity, unit: string): number {
  const worth = knownWorth(quantity, unit);
  if (worth) return worth;
  throw new RangeError(
    `${path} gives ${quantity} in "${unit}", which tidelab does not know as such a unit. Give both columns and units, which together set the header's units aside.`,
  );
}

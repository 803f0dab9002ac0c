// Units as they are spelled in a table's header or a side file.

import { isEveryday, parseUnit, sizeIn, type Unit } from "../../base/unit-grammar.js";

export type Quantity = "length" | "velocity" | "mass" | "time";

const OURS: Record<Quantity, Unit | undefined> = {
  length: parseUnit("kpc"),
  velocity: parseUnit("km/s"),
  mass: parseUnit("Msun"),
  time: parseUnit("Gyr"),
};

export const QUANTITIES = Object.keys(OURS) as Quantity[];

/** What a unit such as "1e10 Msun" is worth in ours, or nothing if it is no known unit of that quantity. */
export function knownWorth(quantity: Quantity, written: string): number | undefined {
  // 10 ** -4 and 1e-4 differ in the last bit, and runs that began from a snapshot rest on the second.
  const unit = parseUnit(written.replace(/^10(\^|\*\*)(?=-?\d)/, "1e"));
  return unit && !isEveryday(unit) ? sizeIn(unit, OURS[quantity] as Unit) : undefined;
}

export function worthOf(path: string, quantity: Quantity, unit: string): number {
  const worth = knownWorth(quantity, unit);
  if (worth) return worth;
  throw new RangeError(
    `${path} gives ${quantity} in "${unit}", which tidelab does not know as such a unit. Give both columns and units, which together set the header's units aside.`,
  );
}

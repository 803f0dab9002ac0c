// The units of the library's own measurements.

import type { ColumnTable } from "arquero";
import { ownTable } from "./column-facts.js";

/** Spelled so that astropy reads them. */
const NAMES_BY_UNIT = {
  kpc: "x y z radius innerRadius outerRadius offset distance halfMassRadius",
  "km/s":
    "vx vy vz dispersion radialDispersion tangentialDispersion meanVelocity rotationVelocity radialVelocity",
  Msun: "mass enclosedMass",
  Gyr: "time",
  "Msun/kpc2": "surfaceDensity",
  "Msun/kpc3": "density",
  deg: "ra dec",
  "mas/yr": "pmRa pmDec",
  "km2/s2": "potential",
  "km2/(s2 kpc)": "ax ay az",
};
export const USUAL_UNITS: ReadonlyMap<string, string> = new Map(
  Object.entries(NAMES_BY_UNIT).flatMap(([unit, names]) => names.split(" ").map((name) => [name, unit])),
);

/** One of the library's own units, for a reader. */
export const printedUnit = (unit: string): string =>
  unit
    .replace("Msun", "M☉")
    .replace("Lsun", "L☉")
    .replace(/(?<=[a-z])[23]\b/g, (power) => (power === "2" ? "²" : "³"));

/** Gives each column the usual unit of its name, or the one in `others`, where "" is none. An error has its value's unit. */
export function tableWithUnits(columns: object, others: Record<string, string> = {}): ColumnTable {
  return ownTable(columns, (name) => {
    const quantity = name.replace(/Error(Low|High)?$/, "");
    const key = [name, quantity].find((each) => Object.hasOwn(others, each));
    const unit = key === undefined ? USUAL_UNITS.get(quantity) : others[key];
    return unit ? { unit } : undefined;
  });
}

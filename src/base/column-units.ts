// The units of the library's own tables. They are tied to the columns themselves, not to their names, so that
// a user's own "radius", or one that has been rescaled, is never taken to be in kpc.

import { type ColumnTable, table as tableOf } from "arquero";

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

const units = new WeakMap<object, string>();

/** Gives each column the usual unit of its name, or the one in `others`, where "" is none. An error has its value's unit. */
export function tableWithUnits(columns: object, others: Record<string, string> = {}): ColumnTable {
  const table = tableOf(columns);
  const named = table.columnNames().flatMap((name) => {
    const quantity = name.replace(/Error$/, "");
    const key = [name, quantity].find((each) => Object.hasOwn(others, each));
    const unit = key === undefined ? USUAL_UNITS.get(quantity) : others[key];
    return unit ? [[name, unit] as const] : [];
  });
  for (const [name, unit] of named) units.set(table.column(name) as object, unit);
  table.params({ measuredIn: Object.fromEntries(named) });
  return table;
}

export const measuredUnitOf = (table: ColumnTable, name: string): string | undefined =>
  units.get(table.column(name) as object);

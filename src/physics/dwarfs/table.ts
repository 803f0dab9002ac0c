// The whole catalogue as a table.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../../base/column-units.js";
import { CATALOGUE } from "./catalogue.js";
import { describeDwarf } from "./figures.js";

const COLUMNS = [
  "ra",
  "dec",
  "distance",
  "distanceError",
  "pmRa",
  "pmRaError",
  "pmDec",
  "pmDecError",
  "pmSystematicError",
  "radialVelocity",
  "radialVelocityError",
  "halfLightRadius",
  "halfLightRadiusError",
  "ellipticity",
  "ellipticityError",
  "dispersion",
  "dispersionError",
  "dispersionUpperLimit",
  "luminosity",
  "luminosityError",
] as const;
const UNITS = {
  pmSystematicError: "mas/yr",
  halfLightRadius: "kpc",
  dispersionUpperLimit: "km/s",
  luminosity: "Lsun",
};

/**
 * Every dwarf that `dwarf` knows, one a row, with columns named as its options. A figure that has not been measured is NaN,
 * which fails every comparison. Where `confirmed` is false, the object may be a star cluster, or not real.
 * @example
 * const bright = dwarfTable().filter((row) => row.luminosity > 1e5);
 * console.log(bright.array("name"));
 */
export function dwarfTable(): ColumnTable {
  const rows = CATALOGUE.map((entry) => describeDwarf(entry, {}));
  const figures = COLUMNS.map((name) => [
    name,
    Float64Array.from(rows, (row) => row[name] ?? (name === "pmSystematicError" ? 0 : NaN)),
  ]);
  return tableWithUnits(
    {
      name: rows.map(({ name }) => name),
      ...Object.fromEntries(figures),
      confirmed: CATALOGUE.map(([, isConfirmed]) => isConfirmed),
    },
    UNITS,
  );
}

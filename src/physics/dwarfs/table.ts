// The whole catalogue as a table.

import type { ColumnTable } from "arquero";
import { tableWithUnits } from "../../base/column-units.js";
import { type Mapping, mapValues, without } from "../../base/records.js";
import { CATALOGUE } from "./catalogue.js";
import { published } from "./figures.js";

const UNITS = {
  pmSystematicError: "mas/yr",
  halfLightRadius: "kpc",
  dispersionUpperLimit: "km/s",
  positionAngle: "deg",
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
  const rows = CATALOGUE.map((entry) => published(entry, {}));
  const figures = mapValues(without(rows[0], "name"), (_, name) =>
    Float64Array.from(rows as Mapping[], (row) =>
      Number(row[name] ?? row[name.replace(/(Low|High)$/, "")] ?? (name === "pmSystematicError" ? 0 : NaN)),
    ),
  );
  const confirmed = CATALOGUE.map(([, isConfirmed]) => isConfirmed);
  return tableWithUnits({ name: rows.map(({ name }) => name), ...figures, confirmed }, UNITS);
}

// Writes src/physics/dwarfs/catalogue.ts from the Local Volume Database's table of the Milky Way's dwarfs.
// Usage: node scripts/dwarf-table.js dwarf_mw.csv YYYY-MM-DD, where the date is that of the database's file.

import { readFileSync, writeFileSync } from "node:fs";
import { fromCSV } from "arquero";
import { LMC_ON_THE_SKY } from "../dist/physics/sky/lmc.js";

const [path, date] = process.argv.slice(2);
if (!path || !/^\d{4}-\d\d-\d\d$/.test(date)) {
  console.error("Usage: node scripts/dwarf-table.js dwarf_mw.csv YYYY-MM-DD");
  process.exit(1);
}

/** The Sun's absolute V magnitude, as the database takes it. */
const SUN = 4.83;
/** These proper motions rest on Hubble's images alone, so Gaia's systematic error does not apply to them. */
const FROM_HUBBLE = /^(Julio2024|Kallivayalil2013|Warfield2026|Zivick2018)/;

const rounded = (value, digits) => (value === null ? null : Number(value.toPrecision(digits)));

function entryOf(row) {
  const error = (name, factor = 1) =>
    row[`${name}_em`] === null ? null : rounded((factor * (row[`${name}_em`] + row[`${name}_ep`])) / 2, 2);
  const unlessEqual = (low, high) =>
    rounded(low, 2) === rounded(high, 2) ? [] : [rounded(low, 2), rounded(high, 2)];
  const errors = (name, factor = 1) => [
    error(name, factor),
    ...unlessEqual(factor * row[`${name}_em`], factor * row[`${name}_ep`]),
  ];
  const luminosity = 10 ** (0.4 * (SUN - row.M_V));
  const radius = row.distance * (row.rhalf / 60) * (Math.PI / 180) * Math.sqrt(1 - (row.ellipticity ?? 0));
  return [
    row.name,
    row.confirmed_galaxy === 1,
    Number(row.ra.toFixed(4)),
    Number(row.dec.toFixed(4)),
    [rounded(row.distance, 4), ...errors("distance")],
    row.pmra === null ? null : [row.pmra, error("pmra"), row.pmdec, error("pmdec")],
    row.pmra !== null && !FROM_HUBBLE.test(row.ref_proper_motion),
    row.vlos_systemic === null ? null : [row.vlos_systemic, error("vlos_systemic")],
    [rounded(radius, 3), ...errors("rhalf_sph_physical", 1e-3)],
    row.ellipticity === null ? null : [row.ellipticity, ...errors("ellipticity")],
    row.vlos_sigma === null ? row.vlos_sigma_ul : [row.vlos_sigma, ...errors("vlos_sigma")],
    [
      rounded(luminosity, 3),
      error("M_V", 0.4 * Math.LN10 * luminosity),
      ...unlessEqual(
        luminosity * (1 - 10 ** (-0.4 * row.M_V_ep)),
        luminosity * (10 ** (0.4 * row.M_V_em) - 1),
      ),
    ],
    row.position_angle === null
      ? null
      : [rounded((row.position_angle + 180) % 180, 6), ...errors("position_angle")],
    // The metallicity of an isochrone that was laid over the stars is an assumption more than a measurement.
    row.metallicity === null || row.metallicity_type === "isochrone"
      ? null
      : [row.metallicity, ...errors("metallicity")],
  ];
}

/** There is one LMC: that of milkyWayWithLmc. The database has another centre, and so another motion. Its errors are kept. */
const { ra, dec, distance, pmRa, pmDec } = LMC_ON_THE_SKY;
const withOurLmc = (row) =>
  row.name === "LMC" ? { ...row, ra, dec, distance, pmra: pmRa, pmdec: pmDec } : row;

const entries = fromCSV(readFileSync(path, "utf8")).objects().map(withOurLmc).map(entryOf);
const lines = entries.map((entry) => `  ${JSON.stringify(entry).replaceAll(",", ", ")},`);
writeFileSync(
  new URL("../src/physics/dwarfs/catalogue.ts", import.meta.url),
  `// Published figures of the Milky Way's dwarfs, from the Local Volume Database (Pace 2025, arXiv:2411.07424; CC0).
// The LMC's place and motion are those of ../sky/lmc.ts. scripts/dwarf-table.js writes this file.

import type { Entry } from "./entry.js";

/** Of the database's table. */
export const CATALOGUE_DATE: string = "${date}";

// prettier-ignore
export const CATALOGUE: readonly Entry[] = [
${lines.join("\n")}
];
`,
);

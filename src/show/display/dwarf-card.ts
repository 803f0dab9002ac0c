// What a dwarf shows of itself.

import { formatNumber } from "../../base/format-number.js";
import { brief } from "../../base/options.js";
import type { Dwarf } from "../../physics/dwarfs/dwarf.js";
import { card, type Shown } from "./html.js";

const UNKNOWN = "not measured";

function measured(value: number | undefined, error: number | undefined, unit: string): string {
  if (value === undefined) return UNKNOWN;
  const word = (number: number, digits: number): string =>
    value >= 1e4 ? formatNumber(number) : brief(number, digits);
  return `${word(value, 4)}${error ? ` ± ${word(error, 2)}` : ""} ${unit}`.trim();
}

export function dwarfCard({ description: figures, stellarMass, stellarMassError }: Dwarf): Shown {
  const { pmRa, pmDec, pmSystematicError, dispersionUpperLimit } = figures;
  const systematic = pmSystematicError ? `, and ± ${pmSystematicError} systematic` : "";
  const motion = (value?: number, error?: number): string =>
    value === undefined ? UNKNOWN : measured(value, error, "mas/yr") + systematic;
  return card(figures.name, [
    ["RA, Dec", `${brief(figures.ra, 7)}°, ${brief(figures.dec, 6)}°`],
    ["Distance", measured(figures.distance, figures.distanceError, "kpc")],
    ["Proper motion in RA", motion(pmRa, figures.pmRaError)],
    ["Proper motion in Dec", motion(pmDec, figures.pmDecError)],
    ["Radial velocity", measured(figures.radialVelocity, figures.radialVelocityError, "km/s")],
    [
      "Half-light radius",
      measured(figures.halfLightRadius, figures.halfLightRadiusError, "kpc, circularised"),
    ],
    ["Ellipticity", measured(figures.ellipticity, figures.ellipticityError, "")],
    [
      "Dispersion",
      dispersionUpperLimit
        ? `below ${dispersionUpperLimit} km/s, an upper limit`
        : measured(figures.dispersion, figures.dispersionError, "km/s"),
    ],
    ["Luminosity (V)", measured(figures.luminosity, figures.luminosityError, "L☉")],
    [
      "Stellar mass",
      measured(stellarMass, stellarMassError, `M☉, for M/L = ${brief(figures.massToLight, 3)}`),
    ],
  ]);
}

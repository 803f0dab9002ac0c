// What a dwarf shows of itself, and what `observe` shows of a simulated one.

import { formatNumber } from "../../base/format-number.js";
import { brief, roundTo } from "../../base/options.js";
import { isMapping } from "../../base/records.js";
import type { Dwarf } from "../../physics/dwarfs/dwarf.js";
import { errorPair, type SkewedFigure } from "../../physics/dwarfs/figures.js";
import type { BodyObservation, TailObservation } from "../../simulate/satellite/observe.js";
import { card, type Fact, type Shown } from "./html.js";

const UNKNOWN = "not measured";

/** `error` may be the pair below and above. */
function measured(value: number | undefined, error: number | number[] | undefined, unit: string): string {
  if (value === undefined || Number.isNaN(value)) return UNKNOWN;
  const word = (number: number, digits: number): string =>
    value >= 1e4 ? formatNumber(roundTo(number, digits)) : brief(number, digits);
  const [low, high = low] = [error ?? 0].flat();
  const spread = low !== high ? ` (+${word(high, 2)}, −${word(low, 2)})` : low ? ` ± ${word(low, 2)}` : "";
  return `${word(value, 4)}${spread} ${unit}`.trim();
}

export function dwarfCard({ description: figures, stellarMass, massToLight }: Dwarf): Shown {
  const { pmRa, pmDec, pmSystematicError, dispersionUpperLimit } = figures;
  const systematic = pmSystematicError ? `, and ± ${pmSystematicError} systematic` : "";
  const motion = (value?: number, error?: number): string =>
    value === undefined ? UNKNOWN : measured(value, error, "mas/yr") + systematic;
  const figure = (name: SkewedFigure, unit: string): string =>
    measured(figures[name], errorPair(figures, name), unit);
  const massErrors = errorPair(figures, "luminosity").map((error) => massToLight * error);
  return card(figures.name, [
    ["RA, Dec", `${brief(figures.ra, 7)}°, ${brief(figures.dec, 6)}°`],
    ["Distance", figure("distance", "kpc")],
    ["Proper motion in RA", motion(pmRa, figures.pmRaError)],
    ["Proper motion in Dec", motion(pmDec, figures.pmDecError)],
    ["Radial velocity", measured(figures.radialVelocity, figures.radialVelocityError, "km/s")],
    ["Half-light radius", figure("halfLightRadius", "kpc, circularised")],
    ["Ellipticity", figure("ellipticity", "")],
    ["Position angle", figure("positionAngle", "degrees east of north")],
    [
      "Dispersion",
      dispersionUpperLimit
        ? `below ${dispersionUpperLimit} km/s, an upper limit`
        : figure("dispersion", "km/s"),
    ],
    ["Metallicity [Fe/H]", figure("metallicity", "")],
    ["Luminosity (V)", figure("luminosity", "L☉")],
    ["Stellar mass", measured(stellarMass, massErrors, `M☉, for M/L = ${brief(massToLight, 3)}`)],
  ]);
}

type Observation = BodyObservation | TailObservation;

/** What `observe` gives is a plain object. */
export const isObservation = (value: unknown): value is Observation =>
  isMapping(value) &&
  ["time", "distance", "velocityGradientError", "effectiveParticles"].every((name) => name in value) &&
  ("aperture" in value || isMapping(value.tails));

const OBSERVED = [
  ["halfLightRadius", "Half-light radius", "kpc, circularised"],
  ["ellipticity", "Ellipticity", ""],
  ["positionAngle", "Position angle", "degrees east of north"],
  ["width", "Width", "kpc"],
  ["index", "Sérsic index", ""],
  ["stellarMass", "Stellar mass", "M☉"],
  ["share", "Share of the stars", ""],
  ["radialVelocity", "Radial velocity", "km/s"],
  ["dispersion", "Dispersion", "km/s"],
  ["velocityGradient", "Velocity gradient", "km/s per degree"],
  ["velocityGradientAngle", "Rising towards", "degrees east of north"],
  ["distanceGradient", "Distance gradient", "kpc per degree"],
];

export function observationCard(seen: Observation): Shown {
  const figures = seen as unknown as Record<string, number>;
  const field =
    "tails" in seen
      ? `${{ both: "Both tails", leading: "Leading tail", trailing: "Trailing tail" }[seen.tails.side]} from ${brief(seen.tails.from)}° to ${brief(seen.tails.to)}°`
      : `Stars within ${brief(seen.aperture, 3)}°`;
  return card(`${field}, seen from the Sun at ${brief(seen.time)} Gyr`, [
    ["Distance", `${brief(seen.distance)} kpc`],
    ...OBSERVED.filter(([name]) => name in seen).map(([name, label, unit]): Fact => [
      label,
      measured(figures[name], figures[`${name}Error`], unit),
    ]),
    ["Effective particles", Math.round(seen.effectiveParticles).toLocaleString("en")],
  ]);
}

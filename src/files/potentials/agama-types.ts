// AGAMA's potentials that are given by parameters, with its names and its defaults.

import { integrate } from "../../base/numerics/quadrature.js";
import { warn } from "../../base/warnings.js";
import type { Disc } from "../../physics/potentials/flattened-fields.js";
import { potentialFromDensity } from "../../physics/potentials/from-density.js";
import { hernquistPotential, miyamotoNagaiPotential, nfwPotential } from "../../physics/potentials/hosts.js";
import type { CentredTerm } from "../../physics/potentials/terms.js";
import { isochroneTerms, logarithmicTerms, longMuraliTerms, plummerTerms, termsOf } from "./formulae.js";
import type { Section } from "./ini.js";
import { faultIn } from "./text-files.js";

/** The value of a key that has a mass in its unit, in M☉. */
type Weigh = (key: string) => number;

const radiusOf = (section: Section): number => section.positive("scaleRadius", 1);
const axesOf = (section: Section): [number, number] => [
  section.positive("axisRatioY", 1),
  section.positive("axisRatioZ", 1),
];

/** A density on the ellipsoids m² = x² + y²/p² + z²/q². */
function ellipsoid(density: (m: number) => number, [p, q]: [number, number], mass?: number): CentredTerm[] {
  const ofPosition =
    p !== 1
      ? (x: number, y: number, z: number) => density(Math.sqrt(x * x + (y / p) ** 2 + (z / q) ** 2))
      : q !== 1
        ? (R: number, z: number) => density(Math.sqrt(R * R + (z / q) ** 2))
        : (r: number) => density(r);
  return termsOf(potentialFromDensity({ density: ofPosition, mass }));
}

/** Either the mass or a density, under `key`, may be given. */
function isByDensity(section: Section, key: string): boolean {
  if (section.has("mass") && section.has(key))
    throw faultIn(section.place, `give mass or ${key}, but not both.`);
  return section.has(key);
}

/** With fewer harmonics, AGAMA's forces are no longer those of the density, but of a rounder one. */
const LEAST_ORDER = 8;

/** AGAMA solves a Disk or a Spheroid only up to the orders that these `keys` give. */
function warnOfLowOrder(section: Section, keys: readonly string[]): void {
  const key = keys.find((own) => section.number(own, Infinity) < LEAST_ORDER);
  if (key && section.text("type")?.toLowerCase() !== "multipole")
    warn(
      "approximatePotential",
      `readPotential: ${section.place}: its density is solved in full, so the forces differ from AGAMA's with ${key} = ${section.text(key)}. For a Spheroid cut off at that order, write type = Multipole and density = Spheroid.`,
    );
}

function spheroid(section: Section, weigh: Weigh): CentredTerm[] {
  const [a, [p, q], alpha] = [radiusOf(section), axesOf(section), section.positive("alpha", 1)];
  const [beta, gamma] = [section.number("beta", 4), section.number("gamma", 1)];
  warnOfLowOrder(section, p !== 1 ? ["lmax", "mmax"] : q !== 1 ? ["lmax"] : []);
  // Older files have 0 for no cutoff.
  const cutoff =
    section.number("outerCutoffRadius", 0) === 0 ? Infinity : section.positive("outerCutoffRadius", 0);
  const strength = section.positive("cutoffStrength", 2);
  const norm = isByDensity(section, "densityNorm") ? weigh("densityNorm") : undefined;
  if (
    norm &&
    alpha === 1 &&
    beta === 3 &&
    gamma === 1 &&
    cutoff === Infinity &&
    p === 1 &&
    q >= 0.1 &&
    q <= 5
  )
    return termsOf(
      nfwPotential({ characteristicMass: 4 * Math.PI * q * norm * a ** 3, scaleRadius: a, axisRatio: q }),
    );
  const density = (m: number): number =>
    (norm ?? 1) *
    (m / a) ** -gamma *
    (1 + (m / a) ** alpha) ** ((gamma - beta) / alpha) *
    Math.exp(-((m / cutoff) ** strength));
  return ellipsoid(density, [p, q], norm === undefined ? weigh("mass") : undefined);
}

/** A negative height stands for sech²(z / 2h). */
function disk(section: Section, weigh: Weigh): CentredTerm[] {
  const [length, height, hole] = [
    radiusOf(section),
    section.number("scaleHeight", 1),
    section.number("innerCutoffRadius", 0),
  ];
  const [index, ripple] = [section.positive("sersicIndex", 1), section.number("modulationAmplitude", 0)];
  warnOfLowOrder(section, ["lmax"]);
  if (height === 0 || hole < 0)
    throw faultIn(
      section.place,
      "a Disk needs a scaleHeight other than 0, and an innerCutoffRadius of 0 or more.",
    );
  const surface = (R: number): number =>
    Math.exp(-(hole && hole / R) - (R / length) ** (1 / index) + ripple * Math.cos(R / length));
  const surfaceDensity = isByDensity(section, "surfaceDensity")
    ? weigh("surfaceDensity")
    : weigh("mass") / integrate((s) => 2 * Math.PI * Math.exp(2 * s) * surface(Math.exp(s)), -14, 14, 500);
  const [vertical, scaleHeight] = [height < 0 ? "isothermal" : "exponential", Math.abs(height)] as const;
  if (index === 1 && ripple === 0) {
    const disc: Disc = { surfaceDensity, scaleLength: length, scaleHeight, holeRadius: hole, vertical };
    const noBulge = { density: 0, coreRadius: scaleHeight, slope: 0, cutoffRadius: 1, axisRatio: 1 };
    return [{ kind: "discsAndBulge", discs: [disc], bulge: noBulge }];
  }
  function density(R: number, z: number): number {
    const fall = Math.exp(-Math.abs(z) / scaleHeight);
    return (surfaceDensity * surface(R) * fall) / (scaleHeight * (height < 0 ? (1 + fall) ** 2 : 2));
  }
  return termsOf(potentialFromDensity({ density }));
}

export const TYPES: Readonly<Record<string, (section: Section, weigh: Weigh) => CentredTerm[]>> = {
  Disk: disk,
  Spheroid: spheroid,
  NFW: (section, weigh) =>
    termsOf(nfwPotential({ characteristicMass: weigh("mass"), scaleRadius: radiusOf(section) })),
  Plummer: (section, weigh) => plummerTerms(weigh("mass"), section.number("scaleRadius", 1)),
  Isochrone: (section, weigh) => isochroneTerms(weigh("mass"), radiusOf(section)),
  MiyamotoNagai: (section, weigh) =>
    termsOf(
      miyamotoNagaiPotential({
        mass: weigh("mass"),
        scaleLength: section.number("scaleRadius", 1),
        scaleHeight: section.positive("scaleHeight", 1),
      }),
    ),
  Dehnen(section, weigh) {
    const [mass, a, gamma, axes] = [
      weigh("mass"),
      radiusOf(section),
      section.number("gamma", 1),
      axesOf(section),
    ];
    if (gamma === 1 && axes.every((axis) => axis === 1))
      return termsOf(hernquistPotential({ mass, scaleRadius: a }));
    return ellipsoid((m) => (m / a) ** -gamma * (1 + m / a) ** (gamma - 4), axes, mass);
  },
  Ferrers(section, weigh) {
    const a = radiusOf(section);
    return ellipsoid((m) => Math.max(0, 1 - (m / a) ** 2) ** 2, axesOf(section), weigh("mass"));
  },
  PerfectEllipsoid(section, weigh) {
    const a = radiusOf(section);
    return ellipsoid((m) => (1 + (m / a) ** 2) ** -2, [1, section.positive("axisRatioZ", 1)], weigh("mass"));
  },
  Logarithmic: (section) =>
    logarithmicTerms(section.positive("v0", 1), section.number("scaleRadius", 1), [1, ...axesOf(section)]),
  LongMurali: (section, weigh) =>
    longMuraliTerms(
      weigh("mass"),
      section.number("barLength", 0),
      section.number("scaleRadius", 1),
      section.positive("scaleHeight", 1),
    ),
};

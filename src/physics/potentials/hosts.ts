// The potentials that users build hosts from.

import { doubtBody, doubtLength } from "../../base/likely-units.js";
import { between, checkOptions, measuredIn, nonNegative, numberWhere, positive } from "../../base/options.js";
import { G } from "../../base/units.js";
import type {
  CutoffPowerLawOptions,
  HernquistPotentialOptions,
  LogarithmicOptions,
  MiyamotoNagaiOptions,
  NfwPotentialOptions,
} from "./field.js";
import type { Disc } from "./flattened-fields.js";
import { Potential } from "./potential.js";

const DISC_MASS = measuredIn(
  "M☉",
  numberWhere((mass) => Number.isFinite(mass) && mass !== 0, "a number of M☉ other than 0"),
);

/**
 * A disc in the plane z = 0: Φ = −GM / √(R² + (a + √(z² + b²))²). Its mass may be negative, since a sum of three
 * such terms stands for an exponential disc (Smith et al. 2015).
 * @example
 * const disc = miyamotoNagaiPotential({ mass: 1e11, scaleLength: 6.5, scaleHeight: 0.26 });
 */
export function miyamotoNagaiPotential(options: MiyamotoNagaiOptions): Potential {
  const rules = { mass: DISC_MASS, scaleLength: nonNegative("kpc"), scaleHeight: positive("kpc") };
  const { mass, scaleLength, scaleHeight } = checkOptions("miyamotoNagaiPotential", rules, options);
  doubtBody(
    "miyamotoNagaiPotential",
    { mass: Math.abs(mass) },
    scaleLength > scaleHeight ? { scaleLength } : { scaleHeight },
  );
  doubtLength(
    "miyamotoNagaiPotential: scaleHeight",
    scaleHeight,
    10 * scaleLength,
    "is far more than scaleLength",
  );
  return new Potential([{ kind: "miyamotoNagai", mass, scaleLength, scaleHeight }]);
}

/**
 * Φ = −GM / (r + a).
 * @example
 * const bulge = hernquistPotential({ mass: 3.4e10, scaleRadius: 0.7 });
 */
export function hernquistPotential(options: HernquistPotentialOptions): Potential {
  const rules = { mass: positive("M☉"), scaleRadius: nonNegative("kpc") };
  const { mass, scaleRadius } = checkOptions("hernquistPotential", rules, options);
  doubtBody("hernquistPotential", { mass }, { scaleRadius });
  return new Potential([{ kind: "hernquist", mass, scaleRadius }]);
}

/**
 * A halo with a flat rotation curve: Φ = ½ v² ln(r² + d²), with r and d in kpc.
 * @example
 * const halo = logarithmicPotential({ circularSpeed: 180, coreRadius: 12 });
 * const host = halo.plus(hernquistPotential({ mass: 3.4e10, scaleRadius: 0.7 }));
 */
export function logarithmicPotential(options: LogarithmicOptions): Potential {
  const rules = { circularSpeed: positive("km/s"), coreRadius: positive("kpc") };
  const { circularSpeed, coreRadius } = checkOptions("logarithmicPotential", rules, options);
  doubtBody("logarithmicPotential", { mass: (circularSpeed ** 2 * coreRadius) / G }, { coreRadius });
  return new Potential([{ kind: "logarithmic", circularSpeed, coreRadius }]);
}

/**
 * A halo with ρ = ρ_s / [(r/r_s)(1 + r/r_s)²]. In a flattened halo, m = √(R² + z²/q²) takes the place of r, and ρ_s is
 * divided by q, so that the spheroid m holds the mass that the sphere of that radius did.
 * @example
 * const halo = nfwPotential({ characteristicMass: 4.4e11, scaleRadius: 16 });
 * const oblate = nfwPotential({ characteristicMass: 4.4e11, scaleRadius: 16, axisRatio: 0.8 });
 */
export function nfwPotential(options: NfwPotentialOptions): Potential {
  const rules = {
    characteristicMass: positive("M☉"),
    scaleRadius: positive("kpc"),
    axisRatio: between(0.1, 5).default(1),
  };
  const { axisRatio, ...sphere } = checkOptions("nfwPotential", rules, options),
    { characteristicMass, scaleRadius } = sphere;
  doubtBody("nfwPotential", { characteristicMass }, { scaleRadius });
  return new Potential([
    axisRatio === 1 ? { kind: "nfw", ...sphere } : { kind: "flattenedNfw", ...sphere, axisRatio },
  ]);
}

/**
 * A bulge with ρ ∝ r^−α exp[−(r/r_c)²].
 * @example
 * const bulge = cutoffPowerLawPotential({ mass: 4.5e9, slope: 1.8, cutoffRadius: 1.9 });
 */
export function cutoffPowerLawPotential(options: CutoffPowerLawOptions): Potential {
  const rules = { mass: positive("M☉"), slope: between(0, 1.99), cutoffRadius: positive("kpc") };
  const { mass, slope, cutoffRadius } = checkOptions("cutoffPowerLawPotential", rules, options);
  doubtBody("cutoffPowerLawPotential", { mass }, { cutoffRadius });
  return new Potential([{ kind: "cutoffPowerLaw", mass, slope, cutoffRadius }]);
}

/**
 * galpy's Milky Way, MWPotential2014: bulge, disc and halo, with a circular speed of 220 km/s at 8 kpc.
 * @example
 * const { pericentres } = orbit({
 *   host: mwPotential2014(),
 *   position: [0, 0, 40],
 *   velocity: [120, 0, 0],
 *   until: 2,
 * });
 */
export function mwPotential2014(): Potential {
  return cutoffPowerLawPotential({ mass: 4.501365e9, slope: 1.8, cutoffRadius: 1.9 }).plus(
    miyamotoNagaiPotential({ mass: 6.81939e10, scaleLength: 3, scaleHeight: 0.28 }),
    nfwPotential({ characteristicMass: 4.3683325e11, scaleRadius: 16 }),
  );
}

/**
 * The Milky Way of Johnston, Spergel & Hernquist (1995): disc, bulge and halo.
 * @remarks
 * The Miyamoto–Nagai disc has 10¹¹ M☉, a = 6.5 kpc and b = 0.26 kpc. The Hernquist bulge has 3.4·10¹⁰ M☉ and a = 0.7
 * kpc. The halo is Φ = (128 km/s)² ln(r² + 12²), with no factor ½.
 * @example
 * const { pericentres } = orbit({
 *   host: johnston95(),
 *   position: [0, 0, 40],
 *   velocity: [120, 0, 0],
 *   until: 2,
 * });
 */
export function johnston95(): Potential {
  return miyamotoNagaiPotential({ mass: 1e11, scaleLength: 6.5, scaleHeight: 0.26 }).plus(
    hernquistPotential({ mass: 3.4e10, scaleRadius: 0.7 }),
    // Their halo is (128 km/s)² ln(r² + d²), with no factor ½.
    logarithmicPotential({ circularSpeed: 128 * Math.SQRT2, coreRadius: 12 }),
  );
}

/**
 * The best-fitting Milky Way of McMillan (2017): thin and thick stellar discs, two gas discs, a flattened bulge and an
 * NFW halo, with a circular speed of 233 km/s at 8.21 kpc.
 * @example
 * const speed = mcMillan17().circularSpeed(8.21);
 */
export function mcMillan17(): Potential {
  const discs: Disc[] = [
    { surfaceDensity: 8.96e8, scaleLength: 2.5, scaleHeight: 0.3, holeRadius: 0, vertical: "exponential" },
    { surfaceDensity: 1.83e8, scaleLength: 3.02, scaleHeight: 0.9, holeRadius: 0, vertical: "exponential" },
    { surfaceDensity: 5.31e7, scaleLength: 7, scaleHeight: 0.085, holeRadius: 4, vertical: "isothermal" },
    { surfaceDensity: 2.18e9, scaleLength: 1.5, scaleHeight: 0.045, holeRadius: 12, vertical: "isothermal" },
  ];
  const bulge = { density: 9.84e10, coreRadius: 0.075, slope: 1.8, cutoffRadius: 2.1, axisRatio: 0.5 };
  // ρ_s = 0.00854 M☉/pc³ and r_s = 19.6 kpc.
  const halo = nfwPotential({ characteristicMass: 8.08046e11, scaleRadius: 19.6 });
  return new Potential([{ kind: "discsAndBulge", discs, bulge }]).plus(halo);
}

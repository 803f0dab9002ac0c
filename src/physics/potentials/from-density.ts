// A host from a density that the user gives as a function.

import { brief, callback, checkOptions, oneOf, positive, roundTo, show } from "../../base/options.js";
import { warn } from "../../base/warnings.js";
import { solveDensity } from "./harmonics/poisson.js";
import { type OfPosition, truncationError } from "./harmonics/project.js";
import { multipoleTerm, TOLERATED, USABLE, withoutSymmetricPart } from "./harmonics/term.js";
import type { PotentialTerm } from "./fields.js";
import { inPolar, type PolarDensity } from "./poisson/density-table.js";
import type { Monopole } from "./poisson/monopole.js";
import { solveTable } from "./poisson/solve.js";
import { residualOf, rounded, tabulate } from "./poisson/tabulate.js";
import { Potential } from "./potential.js";

type Density = (radius: number, height: number) => number;
type Symmetry = "spherical" | "axisymmetric" | "none";

export interface PotentialFromDensityOptions {
  /**
   * In M☉/kpc³, of lengths in kpc: `(r) => …` for a sphere, `(R, z) => …` for a body that is symmetric about the z axis
   * and the plane z = 0, or `(x, y, z) => …` for any shape.
   */
  density: (first: number, second: number, ...third: number[]) => number;
  /** The total mass in M☉, to which the density is scaled. By default the density is taken as it is. */
  mass?: number;
  /** By default, a function of one parameter is spherical, one of two is axisymmetric, and one of three has none. */
  symmetry?: "spherical" | "axisymmetric" | "none";
}

const refusal = (message: string): RangeError => new RangeError(`potentialFromDensity: ${message}`);

function checked(value: unknown, first: number, second?: number, third?: number): number {
  if (typeof value === "number" && value >= 0 && value < Infinity) return value;
  const given = [first, second, third].filter((length) => length !== undefined);
  const place = given
    .map((length, k) => `${["r", "Rz", "xyz"][given.length - 1][k]} = ${brief(length)}`)
    .join(", ");
  const advice =
    typeof value !== "number"
      ? "Let the function return a number."
      : value < 0
        ? "Return 0 where there is no matter."
        : "It is needed from r = 1e-6 to 1e6 kpc, on the axis too: look for 0/0 or an overflow, or return 0 there.";
  throw refusal(
    `the density must be a finite number, 0 or more, but is ${show(value)} at ${place} kpc. ${advice}`,
  );
}

function spherical(density: Density): PolarDensity {
  const ofRadius = density as (radius: number) => number;
  return (r) => checked(ofRadius(r), r);
}

function axisymmetric(density: Density): PolarDensity {
  return inPolar((R, z) => {
    const above = checked(density(R, z), R, z),
      below = density(R, -z);
    if (Math.abs(above - below) <= 1e-9 * above + 1e-100) return above;
    throw refusal(
      `the density must be the same above and below the plane, but at R = ${brief(R)} kpc it is ${brief(above)} at z = ${brief(z)} ` +
        `and ${show(below)} at z = ${brief(-z)}. Write it with Math.abs(z).`,
    );
  });
}

/** JavaScript does not count a parameter that has a default, so `(R, z = 0) => …` would pass for a sphere. */
function symmetryOf(density: Density): Symmetry {
  if (density.length === 2) return "axisymmetric";
  if (density.length === 3) return "none";
  if (density.length > 3)
    throw refusal(`the density takes ${density.length} parameters, but must take (r), (R, z) or (x, y, z).`);
  const ofRadius = spherical(density);
  if (density.length === 1 && [0.01, 0.1, 1, 10, 100].every((r) => ofRadius(r, 0) === density(r, r / 3)))
    return "spherical";
  throw refusal(
    'it is not clear whether the density takes (r) or (R, z). Give symmetry: "spherical" or "axisymmetric", or "none" for (x, y, z).',
  );
}

/** Returns the factor that gives the `wanted` mass. */
function checkEnds({ centre, tail, mass }: Monopole, isSpherical: boolean, wanted?: number): number {
  if (centre.slope > 2.99)
    throw refusal(
      `the density rises as r^−${brief(centre.slope, 3)} towards the centre, which holds an infinite mass. Give it a core, or a cusp shallower than r^−3.`,
    );
  if (mass === 0)
    throw refusal(
      "the density is 0 wherever it was tried, from 1e-6 to 1e6 kpc. Lengths are in kpc, and a shell or ring must be wider than 2% of its radius.",
    );
  if (!isSpherical && tail.slope < 0.99)
    throw refusal(
      "a flattened density must fall at least as fast as 1/r far out, in the plane and along the axis. Truncate it.",
    );
  if (wanted !== undefined && mass === Infinity)
    throw refusal(
      `the density falls as r^${brief(-tail.slope, 3)} far out, so its total mass is infinite. Truncate it, or leave mass out.`,
    );
  return wanted === undefined ? 1 : roundTo(wanted / mass, 8);
}

function checkResidual({ share, radius }: { share: number; radius: number }): void {
  if (share <= TOLERATED) return;
  if (!(share < 1))
    throw refusal(
      `the density has a sheet or a spike that is too thin to tabulate, within ${brief(radius, 2)} kpc. Give it a thickness.`,
    );
  const message =
    `the density has more detail than its table can hold, which misplaces ${brief(100 * share, 2)}% of the mass within ${brief(radius, 2)} kpc. ` +
    "Forces there may be off by as much. Smooth any sharp edge, or make a potential of each component and add them with plus.";
  if (share > USABLE) throw refusal(message);
  warn("approximatePotential", `potentialFromDensity: ${message}`);
}

/** The term, and the factor that gave it its `mass`. */
function tabulated(density: PolarDensity, isSpherical: boolean, mass?: number): [PotentialTerm, number] {
  const table = tabulate(density, isSpherical);
  const factor = checkEnds(solveTable(table).monopole, isSpherical, mass);
  checkResidual(residualOf(table, density));
  const densities = table.densities.map((line) => line.map((value) => rounded(factor * value)));
  return [{ kind: "tabulated", ...table, densities }, factor];
}

/** An even number, so that a bar's two ends count alike, and enough for one that is four times as long as it is wide. */
const RING_POINTS = 30;
const RING = Array.from({ length: RING_POINTS }, (_, k) => (2 * Math.PI * k) / RING_POINTS).map((angle) => [
  Math.cos(angle),
  Math.sin(angle),
]);

/** The mean over the two circles at ±z. */
const ringMean = (density: OfPosition): PolarDensity =>
  inPolar((R, z) => {
    let total = 0;
    for (const [cos, sin] of RING) total += density(R * cos, R * sin, z) + density(R * cos, R * sin, -z);
    return total / (2 * RING_POINTS);
  });

function termsOfAnyShape(given: OfPosition, mass?: number): PotentialTerm[] {
  const density: OfPosition = (x, y, z) => checked(given(x, y, z), x, y, z);
  const { shells, monopole, roughness } = solveDensity(density);
  const factor = checkEnds(monopole, false, mass);
  const rest = shells.map(withoutSymmetricPart);
  const [error, errorOfRest] = [truncationError(shells), truncationError(rest, shells)];
  if (error.share <= Math.max(TOLERATED, 1.5 * errorOfRest.share)) {
    checkResidual(error.share > roughness.share ? error : roughness);
    return [multipoleTerm(shells, factor)];
  }
  // A thin disc needs far higher orders, so the table takes the symmetric part, and the multipole only the rest.
  checkResidual(errorOfRest);
  const [mean, meanFactor] = tabulated(ringMean(density), false, mass);
  return [mean, multipoleTerm(rest, meanFactor, shells)];
}

/**
 * The potential of a density of your own. The function is tabulated, so a run folder does not need it again.
 * @remarks
 * The function is tabulated from 10⁻⁶ to 10⁶ kpc, and continued as a power law beyond. The table takes a few kilobytes
 * for a sphere, and 30 to 200 for a disc.
 *
 * - A function of (x, y, z) becomes a multipole expansion from 10⁻⁴ to 10⁴ kpc, with the harmonics that it needs up to
 *   l = 48. A thin disc within it must lie in the plane z = 0: tilt the result instead.
 * - The density must be finite and not negative. A cusp must be shallower than r⁻³, and a flattened density must fall
 *   at least as fast as 1/r.
 * - If the table misplaces over 0.2% of the mass within any radius you get a warning, and above 10% an error. The usual
 *   cause is a sharp edge on a flattened body, which you should taper. A shell or ring narrower than 2% of its radius
 *   may be missed altogether.
 * - The potential is zero at infinity, unless the density falls no faster than r⁻². Then only differences of Φ have a
 *   meaning.
 * - The expansion reads a flattened host from its own table, and warns if that table is wrong by over 0.3%.
 *
 * The tests bound the forces' errors by 10⁻⁶ for spheres, 3·10⁻⁴ for flattened halos and thin discs, and 0.2% for
 * triaxial halos and a bar.
 * @example
 * const halo = potentialFromDensity({
 *   density: (r) => Math.exp(-((r / 100) ** 2)) / (r * (1 + r / 10) ** 2),
 *   mass: 1e12,
 * });
 * const disc = potentialFromDensity({ density: (R, z) => Math.exp(-R / 3 - Math.abs(z) / 0.3), mass: 5e10 });
 * const host = halo.plus(disc);
 * const triaxial = potentialFromDensity({ density: (x, y, z) => (1 + Math.hypot(x, y / 0.9, z / 0.7) / 15) ** -4, mass: 1e12 });
 */
export function potentialFromDensity(options: PotentialFromDensityOptions): Potential {
  const rules = {
    density: callback<Density>("a function, (r) => …, (R, z) => … or (x, y, z) => …"),
    mass: positive("M☉").optional(),
    symmetry: oneOf("spherical", "axisymmetric", "none").optional(),
  };
  const {
    density,
    mass,
    symmetry = symmetryOf(density),
  } = checkOptions("potentialFromDensity", rules, options);
  if (symmetry === "none") return new Potential(termsOfAnyShape(density, mass));
  const isSpherical = symmetry === "spherical";
  const [term] = tabulated(isSpherical ? spherical(density) : axisymmetric(density), isSpherical, mass);
  return new Potential([term]);
}

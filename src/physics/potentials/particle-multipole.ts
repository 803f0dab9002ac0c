// A smooth potential of given particles about a centre, as a multipole expansion:
//   Ψ(r, n) = G Σ_lm Y_lm(n) Σ_j m_j Y_lm(n_j) r_<^l / r_>^(l+1),
// with Schmidt's harmonics, for which Σ_m Y_lm(n) Y_lm(n′) = P_l(n · n′). Each particle is shared between two
// shells of a grid in ln r. Energies are found in the orders that rise above the shot noise, and actions in the
// part that is symmetric about the z axis and the plane z = 0.

import type { PhaseSpace, Vector } from "../../base/particles.js";
import { G } from "../../base/units.js";
import { Harmonics } from "./harmonics/harmonics.js";
import { evenLegendre, MULTIPOLE_SPACING, type MultipoleTable, solveMultipole } from "./multipole.js";

/** The grid's step in ln r. Straight lines between its shells are good to about 3e-4. */
const STEP = 0.05;
/** About so many particles lie inside the first shell, and count as lying on it. */
const INNERMOST = 8;
/** The noise of each order is judged in so many zones of equal mass, and by so many standard deviations. */
const [ZONES, SIGNIFICANT] = [6, 5];
/** In the symmetric part, so many of the innermost particles are an even ball, since they tell nothing of its shape. */
const CENTRAL_PARTICLES = 20;
/** The symmetric part has the even orders up to l = 8. */
const EVEN_TERMS = 5;

type Positions = Pick<PhaseSpace, "x" | "y" | "z">;
/** The functions of a direction in which the potential is expanded. Each call fills the same array. */
type Basis = Pick<Harmonics, "at">;

export interface ParticlePotential {
  /** Ψ = −Φ at each particle, in (km/s)². */
  readonly depths: Float64Array;
  /** Ψ at the centre. */
  readonly deepest: number;
  /** The orders l that are kept. */
  readonly orders: readonly number[];
  /** The radii of the shells in kpc, and the mass within each in M☉. */
  readonly radii: Float64Array;
  readonly enclosed: Float64Array;
}

/** For each shell, Σ m Y_lm; and Σ m², the variance of Σ m. */
interface Shells {
  readonly moments: Float64Array;
  readonly squared: Float64Array;
  readonly terms: number;
}

function significantOrders({ moments, squared, terms }: Shells, enclosed: Float64Array): number[] {
  const sums = new Float64Array(ZONES * terms),
    variances = new Float64Array(ZONES);
  for (const [shell, mass] of enclosed.entries()) {
    const zone = Math.min(ZONES - 1, Math.floor((ZONES * mass) / enclosed[enclosed.length - 1]));
    variances[zone] += squared[shell];
    for (let k = 0; k < terms; k++) sums[zone * terms + k] += moments[shell * terms + k];
  }
  return Array.from({ length: Math.sqrt(terms) }, (_, l) => l).filter((l) => {
    let chiSquared = 0;
    for (const [zone, variance] of variances.entries()) {
      for (let k = l * l; variance > 0 && k < (l + 1) ** 2; k++)
        chiSquared += ((2 * l + 1) * sums[zone * terms + k] ** 2) / variance;
    }
    const freedom = ZONES * (2 * l + 1);
    return l === 0 || chiSquared > freedom + SIGNIFICANT * Math.sqrt(2 * freedom);
  });
}

/** Σ_j q_j r_<^l / r_>^(l+1) at each shell, by one sweep outwards and one inwards. */
function solve({ moments, terms }: Shells, radii: Float64Array, orders: readonly number[]): Float64Array {
  const result = new Float64Array(moments.length);
  for (const l of orders) {
    for (let k = l * l; k < (l + 1) ** 2; k++) {
      for (let shell = 0, inner = 0; shell < radii.length; shell++) {
        inner = inner * Math.exp(-(l + 1) * STEP) + moments[shell * terms + k] / radii[shell];
        result[shell * terms + k] = G * inner;
      }
      for (let shell = radii.length - 2, outer = 0; shell >= 0; shell--) {
        outer = (outer + moments[(shell + 1) * terms + k] / radii[shell + 1]) * Math.exp(-l * STEP);
        result[shell * terms + k] += G * outer;
      }
    }
  }
  return result;
}

interface ShellGrid {
  readonly distances: Float64Array;
  readonly radii: Float64Array;
  /** Calls `visit` with each particle's shell, how far it lies towards the next, and its harmonics. */
  each(harmonics: Basis, visit: (i: number, shell: number, part: number, values: Float64Array) => void): void;
}

/** Shells `step` apart in ln r, from the last of the `innermost` particles to beyond the furthest. */
function gridFor({ x, y, z }: Positions, [x0, y0, z0]: Vector, innermost: number, step: number): ShellGrid {
  const distances = new Float64Array(x.length);
  const nearest = new Float64Array(Math.min(innermost, x.length)).fill(Infinity);
  let furthest = 0;
  for (let i = 0; i < x.length; i++) {
    const distance = (distances[i] = Math.sqrt((x[i] - x0) ** 2 + (y[i] - y0) ** 2 + (z[i] - z0) ** 2));
    if (distance > furthest) furthest = distance;
    if (distance > 0 && distance < nearest[nearest.length - 1]) nearest.fill(distance, -1).sort();
  }
  const first = Math.min(furthest, nearest[nearest.length - 1]);
  if (!(first > 0))
    throw new RangeError(
      "The particles all lie at one point, so they have no potential. Check the columns of positions.",
    );
  const length = 2 + Math.floor(Math.log(furthest / first) / step);
  return {
    distances,
    radii: Float64Array.from({ length }, (_, shell) => first * Math.exp(shell * step)),
    each(harmonics, visit) {
      for (let i = 0; i < x.length; i++) {
        const place = Math.max(0, Math.log(distances[i] / first) / step),
          shell = Math.floor(place),
          inverse = 1 / (distances[i] || 1);
        visit(
          i,
          shell,
          place - shell,
          harmonics.at((x[i] - x0) * inverse, (y[i] - y0) * inverse, (z[i] - z0) * inverse),
        );
      }
    },
  };
}

function sumOverShells(grid: ShellGrid, mass: Float64Array, harmonics: Basis): Shells {
  const terms = harmonics.at(0, 0, 1).length;
  const moments = new Float64Array(grid.radii.length * terms),
    squared = new Float64Array(grid.radii.length);
  grid.each(harmonics, (i, shell, part, values) => {
    const outer = mass[i] * part,
      inner = mass[i] - outer;
    for (let k = 0, at = shell * terms; k < terms; k++, at++) {
      moments[at] += inner * values[k];
      moments[at + terms] += outer * values[k];
    }
    squared[shell] += mass[i] * mass[i];
  });
  return { moments, squared, terms };
}

export function particlePotential(
  positions: Positions,
  mass: Float64Array,
  centre: Vector,
  highestOrder: number,
): ParticlePotential {
  const grid = gridFor(positions, centre, INNERMOST, STEP);
  const shells = sumOverShells(grid, mass, new Harmonics(highestOrder));
  const { radii } = grid,
    { moments, terms } = shells;
  // Half of what is put on a shell came from outside it.
  let within = 0;
  const enclosed = radii.map(
    (_, shell) =>
      (within += moments[shell * terms]) - (shell < radii.length - 1 ? moments[shell * terms] / 2 : 0),
  );
  const orders = significantOrders(shells, enclosed);
  const table = solve(shells, radii, orders);

  const depths = new Float64Array(mass.length);
  grid.each(new Harmonics(orders[orders.length - 1]), (i, shell, part, values) => {
    let depth = 0;
    for (let k = 0, at = shell * terms; k < values.length; k++, at++)
      depth += values[k] * (table[at] + part * (table[at + terms] - table[at]));
    depths[i] = depth;
  });
  return { depths, deepest: table[0], orders, radii, enclosed };
}

/** The symmetric part about the origin, with G = 1. Actions need its slope, so each shell's mass is spread to its neighbours. */
export function axisymmetricMultipole(positions: Positions, mass: Float64Array): MultipoleTable {
  const grid = gridFor(
    positions,
    [0, 0, 0],
    1 + Math.min(CENTRAL_PARTICLES, mass.length >> 2),
    MULTIPOLE_SPACING,
  );
  const isCentral = (i: number): boolean => grid.distances[i] <= grid.radii[0];
  const central = mass.reduce((total, value, i) => (isCentral(i) ? total + value : total), 0);
  const legendre = new Float64Array(EVEN_TERMS);
  const outer = mass.map((value, i) => (isCentral(i) ? 0 : value));
  const { moments, terms } = sumOverShells(grid, outer, { at: (_x, _y, z) => evenLegendre(z, legendre) });
  // The first shell has a neighbour on one side only.
  for (let term = 0; term < terms; term++) moments[term] *= 2;

  const first = Math.log(grid.radii[0]);
  const perLogRadius = (s: number): Float64Array => {
    const place = (s - first) / MULTIPOLE_SPACING,
      shell = Math.floor(place);
    return legendre.map((_, term) => {
      const [here, next] = [shell, shell + 1].map((each) => moments[each * terms + term] ?? 0);
      return (here + (place - shell) * (next - here)) / MULTIPOLE_SPACING;
    });
  };
  return solveMultipole({ first, knots: grid.radii.length + 2, terms }, perLogRadius, central);
}

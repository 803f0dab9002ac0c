// The formula of each kind of potential, in a form that worker threads can rebuild from plain data.

import { cachedByContent } from "../../base/cache.js";
import { lowerGamma, SATURATED } from "../../base/numerics/gamma.js";
import { G } from "../../base/units.js";
import type {
  CutoffPowerLawOptions,
  Field,
  HernquistPotentialOptions,
  LogarithmicOptions,
  MiyamotoNagaiOptions,
  NfwPotentialOptions,
} from "./field.js";
import { discsAndBulge, type DiscsAndBulge, flattenedNfw } from "./flattened-fields.js";
import { multipoleFieldOf } from "./harmonics/field.js";
import type { MultipoleTerm } from "./harmonics/term.js";
import { type DensityTable, isWhole } from "./poisson/density-table.js";
import { type SolvedField, solveTable } from "./poisson/solve.js";

export type { Field };

type Term<Kind, Parameters> = Readonly<{ kind: Kind } & Parameters>;

/** One term of a potential, as run folders store it. */
export type PotentialTerm =
  | Term<"miyamotoNagai", MiyamotoNagaiOptions>
  | Term<"hernquist", HernquistPotentialOptions>
  | Term<"logarithmic", LogarithmicOptions>
  | Term<"nfw", Omit<NfwPotentialOptions, "axisRatio">>
  | Term<"cutoffPowerLaw", CutoffPowerLawOptions>
  | SolvedTerm
  | MultipoleTerm;

/** These have no formula for their potential. */
export type SolvedTerm =
  | Term<"flattenedNfw", Required<NfwPotentialOptions>>
  | Term<"discsAndBulge", DiscsAndBulge>
  | Term<"tabulated", DensityTable>;

export const isSolved = (term: PotentialTerm): term is SolvedTerm =>
  term.kind === "flattenedNfw" || term.kind === "discsAndBulge" || term.kind === "tabulated";

/** Φ = −GM / √(R² + (a + √(z² + b²))²) (Miyamoto & Nagai 1975). */
function miyamotoNagai(mass: number, a: number, b: number): Field {
  return {
    potential: (x, y, z) => (-G * mass) / Math.hypot(x, y, a + Math.hypot(z, b)),
    density(x, y, z) {
      const height = Math.hypot(z, b);
      const numerator = a * (x * x + y * y) + (a + 3 * height) * (a + height) ** 2;
      return (b * b * mass * numerator) / (4 * Math.PI * Math.hypot(x, y, a + height) ** 5 * height ** 3);
    },
    addAccelerations(points, totals) {
      for (let at = 0; at < points.length; at += 4) {
        const x = points[at],
          y = points[at + 1],
          z = points[at + 2];
        const height = Math.sqrt(z * z + b * b);
        const squared = x * x + y * y + (a + height) * (a + height);
        const pull = (G * mass) / (squared * Math.sqrt(squared));
        totals[at] -= pull * x;
        totals[at + 1] -= pull * y;
        totals[at + 2] -= (pull * z * (a + height)) / height;
      }
    },
  };
}

function pullInwards(pullPerDistance: number, points: Float64Array, totals: Float64Array, at: number): void {
  totals[at] -= pullPerDistance * points[at];
  totals[at + 1] -= pullPerDistance * points[at + 1];
  totals[at + 2] -= pullPerDistance * points[at + 2];
}

/** Φ = −GM / (r + a) (Hernquist 1990). */
function hernquist(mass: number, a: number): Field {
  return {
    potential: (x, y, z) => (-G * mass) / (Math.hypot(x, y, z) + a),
    density(x, y, z) {
      const r = Math.hypot(x, y, z);
      return (mass * a) / (2 * Math.PI * r * (r + a) ** 3);
    },
    addAccelerations(points, totals) {
      for (let at = 0; at < points.length; at += 4) {
        const x = points[at],
          y = points[at + 1],
          z = points[at + 2];
        const r = Math.sqrt(x * x + y * y + z * z);
        if (r > 0) pullInwards((G * mass) / (r * (r + a) * (r + a)), points, totals, at);
      }
    },
  };
}

/** Φ = ½ v² ln(r² + d²), where v is the circular speed far out. */
function logarithmic(v: number, d: number): Field {
  return {
    potential: (x, y, z) => 0.5 * v * v * Math.log(x * x + y * y + z * z + d * d),
    density(x, y, z) {
      const squared = x * x + y * y + z * z;
      return (v * v * (squared + 3 * d * d)) / (4 * Math.PI * G * (squared + d * d) ** 2);
    },
    addAccelerations(points, totals) {
      for (let at = 0; at < points.length; at += 4) {
        const x = points[at],
          y = points[at + 1],
          z = points[at + 2];
        pullInwards((v * v) / (x * x + y * y + z * z + d * d), points, totals, at);
      }
    },
  };
}

/** Φ = −GM ln(1 + r/a) / r, with M = 4π ρ_s a³. */
function nfw(mass: number, a: number): Field {
  return {
    potential(x, y, z) {
      const r = Math.hypot(x, y, z);
      return -G * mass * (r > 0 ? Math.log1p(r / a) / r : 1 / a);
    },
    density(x, y, z) {
      const r = Math.hypot(x, y, z);
      return mass / (4 * Math.PI * r * (r + a) ** 2);
    },
    addAccelerations(points, totals) {
      for (let at = 0; at < points.length; at += 4) {
        const x = points[at],
          y = points[at + 1],
          z = points[at + 2];
        const r = Math.sqrt(x * x + y * y + z * z),
          u = r / a;
        // Near the centre the two terms cancel, and their series is the more exact.
        const enclosed = u < 1e-3 ? u * u * (1 / 2 - u * (2 / 3 - 0.75 * u)) : Math.log(1 + u) - u / (1 + u);
        if (r > 0) pullInwards((G * mass * enclosed) / (r * r * r), points, totals, at);
      }
    },
  };
}

/** ρ ∝ r^−α exp(−u), with u = (r/c)². The mass within r is M γ(3/2 − α/2, u) / Γ(3/2 − α/2). */
function cutoffPowerLaw(mass: number, alpha: number, c: number): Field {
  const inner = lowerGamma(1.5 - alpha / 2),
    outer = lowerGamma(1 - alpha / 2);
  const unit = mass / inner(SATURATED);
  return {
    potential(x, y, z) {
      const r = Math.hypot(x, y, z),
        u = (r / c) ** 2;
      return -G * unit * ((r > 0 ? inner(u) / r : 0) + (outer(SATURATED) - outer(u)) / c);
    },
    density(x, y, z) {
      const u = (x * x + y * y + z * z) / (c * c);
      return (unit * u ** (-alpha / 2) * Math.exp(-u)) / (2 * Math.PI * c ** 3);
    },
    addAccelerations(points, totals) {
      for (let at = 0; at < points.length; at += 4) {
        const x = points[at],
          y = points[at + 1],
          z = points[at + 2];
        const squared = x * x + y * y + z * z;
        const pull = (G * unit * inner(squared / (c * c))) / (squared * Math.sqrt(squared));
        if (squared > 0) pullInwards(pull, points, totals, at);
      }
    },
  };
}

function solveTerm(term: SolvedTerm): SolvedField {
  if (term.kind === "flattenedNfw") return flattenedNfw(term);
  if (term.kind === "discsAndBulge") return discsAndBulge(term);
  if (!isWhole(term)) throw new RangeError("the table of the host's density lacks a number");
  return solveTable(term);
}

export const solvedFieldOf: (term: SolvedTerm) => SolvedField = cachedByContent(32, solveTerm);

export function fieldOf(term: PotentialTerm): Field {
  if (isSolved(term)) return solvedFieldOf(term);
  switch (term.kind) {
    case "miyamotoNagai":
      return miyamotoNagai(term.mass, term.scaleLength, term.scaleHeight);
    case "hernquist":
      return hernquist(term.mass, term.scaleRadius);
    case "logarithmic":
      return logarithmic(term.circularSpeed, term.coreRadius);
    case "nfw":
      return nfw(term.characteristicMass, term.scaleRadius);
    case "cutoffPowerLaw":
      return cutoffPowerLaw(term.mass, term.slope, term.cutoffRadius);
    case "multipole":
      return multipoleFieldOf(term);
    default:
      throw new Error(
        `This tidelab does not know the potential ${JSON.stringify(term)}. Install a newer one.`,
      );
  }
}

// The formula of each kind of potential, in a form that worker threads can rebuild from plain data.

import { G } from "../units.js";

/** A static gravitational field, in kpc, km/s and M☉. */
export interface Field {
  potential(x: number, y: number, z: number): number;
  density(x: number, y: number, z: number): number;
  /** Adds −∇Φ to `total`. The step loop calls this for every particle, so it allocates nothing. */
  addAcceleration(x: number, y: number, z: number, total: Float64Array): void;
}

/** One term of a potential, as run folders store it. */
export type PotentialTerm =
  | {
      readonly kind: "miyamotoNagai";
      readonly mass: number;
      readonly scaleLength: number;
      readonly scaleHeight: number;
    }
  | { readonly kind: "hernquist"; readonly mass: number; readonly scaleRadius: number }
  | { readonly kind: "logarithmic"; readonly circularSpeed: number; readonly coreRadius: number };

/** Φ = −GM / √(R² + (a + √(z² + b²))²) (Miyamoto & Nagai 1975). */
function miyamotoNagai(mass: number, a: number, b: number): Field {
  return {
    potential: (x, y, z) => (-G * mass) / Math.hypot(x, y, a + Math.hypot(z, b)),
    density(x, y, z) {
      const height = Math.hypot(z, b);
      const numerator = a * (x * x + y * y) + (a + 3 * height) * (a + height) ** 2;
      return (b * b * mass * numerator) / (4 * Math.PI * Math.hypot(x, y, a + height) ** 5 * height ** 3);
    },
    addAcceleration(x, y, z, total) {
      const height = Math.sqrt(z * z + b * b);
      const squared = x * x + y * y + (a + height) * (a + height);
      const pull = (G * mass) / (squared * Math.sqrt(squared));
      total[0] -= pull * x;
      total[1] -= pull * y;
      total[2] -= (pull * z * (a + height)) / height;
    },
  };
}

function pullInwards(pullPerDistance: number, x: number, y: number, z: number, total: Float64Array): void {
  total[0] -= pullPerDistance * x;
  total[1] -= pullPerDistance * y;
  total[2] -= pullPerDistance * z;
}

/** Φ = −GM / (r + a) (Hernquist 1990). */
function hernquist(mass: number, a: number): Field {
  return {
    potential: (x, y, z) => (-G * mass) / (Math.hypot(x, y, z) + a),
    density(x, y, z) {
      const r = Math.hypot(x, y, z);
      return (mass * a) / (2 * Math.PI * r * (r + a) ** 3);
    },
    addAcceleration(x, y, z, total) {
      const r = Math.sqrt(x * x + y * y + z * z);
      if (r > 0) pullInwards((G * mass) / (r * (r + a) * (r + a)), x, y, z, total);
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
    addAcceleration: (x, y, z, total) =>
      pullInwards((v * v) / (x * x + y * y + z * z + d * d), x, y, z, total),
  };
}

export function fieldOf(term: PotentialTerm): Field {
  switch (term.kind) {
    case "miyamotoNagai":
      return miyamotoNagai(term.mass, term.scaleLength, term.scaleHeight);
    case "hernquist":
      return hernquist(term.mass, term.scaleRadius);
    case "logarithmic":
      return logarithmic(term.circularSpeed, term.coreRadius);
    default:
      throw new Error(
        `This tidelab does not know the potential ${JSON.stringify(term)}. Install a newer one.`,
      );
  }
}

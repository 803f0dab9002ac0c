import { nonNegative, positive } from "../../base/options.js";
import { type Family, memberOf, type Portion } from "./portion.js";

export interface SchechterOptions {
  /** α steepens the outer density profile. */
  alpha: number;
  /** β flattens the centre. */
  beta: number;
  /** A sets the mass. */
  amplitude: number;
  /** E₀, in GM/a, moves the knee. */
  energyScale: number;
}

const SCHECHTER: Family<keyof SchechterOptions> = {
  label: "schechter",
  description: { kind: "schechter" },
  amplitude: "amplitude",
  formula: "P(E) = A (E/E₀)^α exp[−(E/E₀)^β]",
  effects: {
    alpha: "Higher takes stars out of the outskirts",
    beta: "Higher takes stars out of the centre",
    amplitude: "Sets the stars' mass, as far as P ≤ 1 allows",
    energyScale: "Lower spreads the stars further out",
  },
  ranges: {
    alpha: { min: 0.05, max: 40, scale: "log", label: "α" },
    beta: { min: 0.3, max: 100, scale: "log", label: "β" },
    amplitude: { min: 0.001, max: 10, scale: "log", label: "A" },
    energyScale: { min: 0.05, max: 1.5, scale: "log", label: "E₀" },
  },
  rules: { alpha: nonNegative(), beta: positive(), amplitude: nonNegative(), energyScale: positive("GM/a") },
  bind:
    ({ alpha, beta, amplitude, energyScale }) =>
    ({ energy }) => {
      if (energy <= 0) return 0;
      // In logarithms, because the two factors overflow and underflow apart.
      const logRatio = Math.log(energy / energyScale);
      return amplitude * Math.exp(alpha * logRatio - Math.exp(beta * logRatio));
    },
};

/**
 * P(E) = A (E/E₀)^α exp[−(E/E₀)^β] (Nipoti et al. 2021), and 0 for an unbound particle.
 * @example
 * const portion = schechter({ alpha: 3, beta: 1, amplitude: 1.35, energyScale: 0.8 });
 * console.log(satellite.component(portion).mass);
 */
export function schechter(options: SchechterOptions): Portion<keyof SchechterOptions> {
  return memberOf(SCHECHTER, options);
}

/**
 * Model C of Nipoti et al. 2021.
 * @example
 * console.log(satellite.component(compactStars).halfMassRadius({ time: "first" }));
 */
export const compactStars: Portion<keyof SchechterOptions> = schechter({
  alpha: 3,
  beta: 1,
  amplitude: 1.35,
  energyScale: 0.8,
});

/**
 * Model E of Nipoti et al. 2021.
 * @example
 * console.log(satellite.component(extendedStars).halfMassRadius({ time: "first" }));
 */
export const extendedStars: Portion<keyof SchechterOptions> = schechter({
  alpha: 0.5,
  beta: 12,
  amplitude: 0.5,
  energyScale: 0.7,
});

// Every spherical model has f = L^(−2β) g(Q), with Q = E − L²/(2 r_a²) (Cuddeford 1991).
// Isotropy, constant anisotropy and Osipkov–Merritt models are its special cases.

import type * as z from "zod";
import type { QuadratureRule } from "../../../base/numerics/quadrature.js";
import { between, checkOptions, positive, valueWhere } from "../../../base/options.js";

/** The result of `osipkovMerritt` or `constantAnisotropy`. */
export type Anisotropy =
  | { readonly kind: "osipkovMerritt"; readonly radius: number }
  | { readonly kind: "constantAnisotropy"; readonly beta: number };

export interface OsipkovMerrittOptions {
  /** r_a, in kpc: orbits are isotropic well inside it, and radial well outside. */
  radius: number;
}

/**
 * β(r) = r² / (r² + r_a²), from a distribution function of Q = E − L²/(2 r_a²).
 * @example
 * const radial = hernquist({ mass: 4.5e7, scaleRadius: 0.9, anisotropy: osipkovMerritt({ radius: 1.8 }) });
 */
export function osipkovMerritt(options: OsipkovMerrittOptions): Anisotropy {
  return { kind: "osipkovMerritt", ...checkOptions("osipkovMerritt", { radius: positive("kpc") }, options) };
}

export interface ConstantAnisotropyOptions {
  /** β = 1 − σ_t²/σ_r², from −5 (nearly circular orbits) through 0 (isotropic) to 0.95 (nearly radial). */
  beta: number;
}

export const BETA: z.ZodType<number> = between(-5, 0.95);

/**
 * The same β at all radii, from the distribution function L^(−2β) g(E).
 * @example
 * const tangential = hernquist({
 *   mass: 4.5e7,
 *   scaleRadius: 0.9,
 *   anisotropy: constantAnisotropy({ beta: -0.5 }),
 * });
 */
export function constantAnisotropy(options: ConstantAnisotropyOptions): Anisotropy {
  return { kind: "constantAnisotropy", ...checkOptions("constantAnisotropy", { beta: BETA }, options) };
}

const MAKERS = new Map<unknown, (options: never) => Anisotropy>([
  ["osipkovMerritt", osipkovMerritt],
  ["constantAnisotropy", constantAnisotropy],
]);

export const isAnisotropy = (value: unknown): boolean => MAKERS.has((value as Anisotropy | null)?.kind);

export const ANISOTROPY: z.ZodType<Anisotropy> = valueWhere<Anisotropy>(
  isAnisotropy,
  "osipkovMerritt({ radius }) or constantAnisotropy({ beta })",
).transform(({ kind, ...options }) => (MAKERS.get(kind) as (options: object) => Anisotropy)(options));

/** The same orbits in a system that is `factor` times as large. */
export function enlarged(anisotropy: Anisotropy | undefined, factor: number): Anisotropy | undefined {
  return anisotropy?.kind === "osipkovMerritt"
    ? { ...anisotropy, radius: factor * anisotropy.radius }
    : anisotropy;
}

/** β and r_a with G = M = a = 1, and what follows from them. */
export class OrbitMix {
  readonly beta: number;
  /** 1/r_a², which is 0 unless the model is Osipkov–Merritt. */
  readonly inverseSquare: number;
  readonly isIsotropic: boolean;

  /** `extraBeta` multiplies f by L^(−2 extraBeta). */
  constructor(anisotropy: Anisotropy | undefined, scaleRadius: number, extraBeta: number = 0) {
    this.beta = extraBeta + (anisotropy?.kind === "constantAnisotropy" ? anisotropy.beta : 0);
    this.inverseSquare = anisotropy?.kind === "osipkovMerritt" ? (scaleRadius / anisotropy.radius) ** 2 : 0;
    this.isIsotropic = this.beta === 0 && this.inverseSquare === 0;
  }

  /** The name of the integral Q. */
  get integral(): string {
    return this.inverseSquare > 0 ? "osipkovMerrittEnergy" : "energy";
  }

  /** Q */
  argument(energy: number, angularMomentum: number): number {
    return energy - (this.inverseSquare * angularMomentum * angularMomentum) / 2;
  }

  /** 1 + r²/r_a². With v_t² stretched by it, Q = Ψ − w²/2 for a pseudo-speed w. */
  stretch(radius: number): number {
    return 1 + this.inverseSquare * radius * radius;
  }

  /** ln of r^(−2β) (1 + r²/r_a²)^(β − 1): what the density has besides a function of Ψ. */
  logRadialFactor(s: number): number {
    return -2 * this.beta * s + (this.beta - 1) * Math.log1p(this.inverseSquare * Math.exp(2 * s));
  }

  /** From a rule on [0, 1], angles η from the radial direction, as sin η, with their weights sin^(1−2β) η dη, which add up to 1. */
  angles({ points, weights }: QuadratureRule): { sines: Float64Array; weights: Float64Array } {
    // 1 − cos η = t^power makes the weight a polynomial in t, and resolves nearly radial orbits.
    const degree = Math.ceil(3 * (1 - this.beta));
    const gaps = points.map((t) => t ** (this.beta < 0 ? 3 : degree / (1 - this.beta)));
    const raw = gaps.map(
      (gap, i) => (weights[i] * gap ** (1 - this.beta) * (2 - gap) ** -this.beta) / points[i],
    );
    const total = raw.reduce((a, b) => a + b);
    return {
      sines: gaps.map((gap) => Math.sqrt(gap * (2 - gap))),
      weights: raw.map((value) => value / total),
    };
  }
}

// In equilibrium every profile is linear in P. With P known at nodes, each is a matrix, made once for a model's
// shape in units where G = M = a = 1. A node is a radius, s = ln r, and also the energy Ψ(s) that just reaches it.
// In an Osipkov–Merritt model, Q stands for the energy.

import { column } from "../measure/statistics.js";
import { solidAngle } from "../models/orbit-shells.js";
import type { SphericalModel } from "../models/spherical-model.js";
import { gaussLegendre } from "../numerics/quadrature.js";

/** Nodes lie this far apart in s about the scale radius, where a portion's knee is sharpest, and further apart beyond STRETCH. */
const FINEST = 0.02;
const STRETCH = 2.5;
const DECADES_IN = 5;
const DECADES_OUT = 5.5;
/** Of the projected profiles, in ln R. */
export const ROW_SPACING: number = 0.08;

const [FAR, NEAR] = [gaussLegendre(2), gaussLegendre(6)];

/** The weights of a sum over nodes; those before `first` are zero. */
export interface Row {
  readonly first: number;
  readonly weights: Float64Array;
}

export function apply({ first, weights }: Row, shares: Float64Array): number {
  let even = 0,
    odd = 0,
    node = first;
  for (; node + 1 < weights.length; node += 2) {
    even += weights[node] * shares[node];
    odd += weights[node + 1] * shares[node + 1];
  }
  return even + odd + (node < weights.length ? weights[node] * shares[node] : 0);
}

/** Adds `weight` times a value at `place` to a sum over nodes, by the cubic through the four nearest. */
function spread(weights: Float64Array, place: number, weight: number): void {
  const node = Math.max(1, Math.min(weights.length - 3, Math.floor(place))),
    t = place - node;
  weights[node - 1] -= (weight * t * (t - 1) * (t - 2)) / 6;
  weights[node] += (weight * (t + 1) * (t - 1) * (t - 2)) / 2;
  weights[node + 1] -= (weight * (t + 1) * t * (t - 2)) / 2;
  weights[node + 2] += (weight * (t + 1) * t * (t - 1)) / 6;
}

/** Σ factors[k] rows[k] */
function combine(
  rows: readonly Row[],
  factors: Float64Array,
  weights: Float64Array = new Float64Array(rows.length),
): Row {
  for (const [k, row] of rows.entries()) {
    if (factors[k] === 0) continue;
    for (let node = row.first; node < weights.length; node++) weights[node] += factors[k] * row.weights[node];
  }
  return {
    first: Math.max(
      0,
      weights.findIndex((weight) => weight !== 0),
    ),
    weights,
  };
}

export class Operator {
  /** s at each node. */
  readonly logRadii: Float64Array;
  readonly energies: Float64Array;
  /** The component's share of the model's mass. */
  readonly mass: Row;
  /** ρ★/ρ and ρ★σ_r²/ρ at each node; as ratios they vary slowly. */
  private readonly density: Row[] = [];
  private readonly pressure: Row[] = [];
  private readonly projections = new Map<number, { surface: Row; pressure: Row }>();
  /** The model's mass between each node and the next. */
  private readonly shells: Float64Array;
  private readonly centre: number;
  private readonly start: number;

  constructor(private readonly model: SphericalModel) {
    const { profile, logDistribution } = model;
    this.centre = Math.log(model.halfMassRadius / model.scaleRadius / (1 + Math.SQRT2));
    this.start = Math.asinh((-DECADES_IN * Math.LN10) / STRETCH);
    const outermost = Math.min(
      this.centre + DECADES_OUT * Math.LN10,
      (logDistribution.x.at(-1) as number) + (model.mix.inverseSquare > 0 ? 6 : 1),
    );
    this.logRadii = column(Math.ceil(this.placeOf(outermost)), (node) => this.logRadiusAt(node));
    this.energies = this.logRadii.map((s) => profile.potential(s));
    this.addVelocityIntegrals();

    const enclosed = this.logRadii.map((s) => profile.enclosedMass(s));
    this.shells = enclosed.subarray(1).map((mass, node) => mass - enclosed[node]);
    const factors = new Float64Array(enclosed.length);
    factors[0] = enclosed[0];
    for (let node = 0; node < this.shells.length; node++) {
      for (const [i, point] of FAR.points.entries()) {
        const s = this.logRadiusAt(node + point);
        spread(
          factors,
          node + point,
          FAR.weights[i] * this.spacingAt(s) * 4 * Math.PI * Math.exp(3 * s) * profile.density(s),
        );
      }
    }
    this.mass = combine(this.density, factors);
  }

  /** Σ and Σσ² at ln R = index × ROW_SPACING, by r = R cosh u along the line of sight. */
  projection(index: number): { surface: Row; pressure: Row } {
    let rows = this.projections.get(index);
    if (rows) return rows;
    const count = this.logRadii.length,
      logRadius = index * ROW_SPACING;
    const { profile, mix } = this.model;
    const [factors, speedFactors] = [new Float64Array(count), new Float64Array(count)];
    const end = Math.acosh(Math.max(1, Math.exp(this.logRadii[count - 1] - logRadius)));
    const steps = Math.ceil(end / FINEST);
    for (let step = 0; step < steps; step++) {
      const r = Math.exp(logRadius) * Math.cosh(((step + 0.5) * end) / steps),
        s = Math.log(r);
      const place = Math.max(0, this.placeOf(s)),
        weight = (2 * r * profile.density(s) * end) / steps;
      const anisotropy = 1 - (1 - mix.beta) / mix.stretch(r);
      spread(factors, place, weight);
      spread(speedFactors, place, weight * (1 - anisotropy * Math.exp(2 * (logRadius - s))));
    }
    rows = { surface: combine(this.density, factors), pressure: combine(this.pressure, speedFactors) };
    this.projections.set(index, rows);
    return rows;
  }

  halfMassRadius(shares: Float64Array): number {
    const half = apply(this.mass, shares) / 2;
    let inner = apply(this.density[0], shares),
      mass = inner * this.model.profile.enclosedMass(this.logRadii[0]);
    for (const [node, shell] of this.shells.entries()) {
      const outer = apply(this.density[node + 1], shares),
        added = (shell * (inner + outer)) / 2;
      if (mass + added >= half) return Math.exp(this.logRadiusAt(node + (half - mass) / added));
      mass += added;
      inner = outer;
    }
    return NaN;
  }

  /** With f = L^−2β g and w² = 2 (Ψ − E): ρ★ ∝ ∫ P g w^(1−2β) dE, and ρ★σ_r² has w² / (3 − 2β) more in the integral. */
  private addVelocityIntegrals(): void {
    const { profile, logDistribution, mix } = this.model;
    const count = this.logRadii.length;
    const pointAt = (place: number, width: number): { place: number; depth: number; weight: number } => {
      const s = this.logRadiusAt(place);
      const weight =
        Math.exp(logDistribution.at(s)) * profile.circularSpeedSquared(s) * this.spacingAt(s) * width;
      return { place, depth: profile.potentialDrop(this.logRadii[0], s), weight };
    };
    const far = Array.from({ length: 2 * (count - 1) }, (_, i) =>
      pointAt((i >> 1) + FAR.points[i & 1], FAR.weights[i & 1]),
    );
    for (const [node, s] of this.logRadii.entries()) {
      const [density, pressure] = [new Float64Array(count), new Float64Array(count)];
      const span = Math.min(2, count - 1 - node);
      // Next to the node, place = node + span t² removes the root's singularity.
      const near = Array.from(NEAR.points, (t, i) =>
        pointAt(node + span * t * t, 2 * span * t * NEAR.weights[i]),
      );
      const depth = profile.potentialDrop(this.logRadii[0], s),
        scale = Math.min(
          1e200,
          solidAngle(mix) * Math.exp(mix.logRadialFactor(s) - profile.logDensity.at(s)),
        );
      for (const point of near.concat(far.slice(2 * (node + span)))) {
        const speedSquared = 2 * (point.depth - depth);
        if (!(speedSquared > 0)) continue;
        const weight =
          scale *
          point.weight *
          (mix.beta === 0 ? Math.sqrt(speedSquared) : speedSquared ** (0.5 - mix.beta));
        spread(density, point.place, weight);
        spread(pressure, point.place, (weight * speedSquared) / (3 - 2 * mix.beta));
      }
      const first = Math.max(0, node - 3);
      this.density.push({ first, weights: density });
      this.pressure.push({ first, weights: pressure });
    }
  }

  private logRadiusAt(place: number): number {
    return this.centre + STRETCH * Math.sinh(this.start + (place * FINEST) / STRETCH);
  }

  private placeOf(s: number): number {
    return ((Math.asinh((s - this.centre) / STRETCH) - this.start) * STRETCH) / FINEST;
  }

  /** ds / d place */
  private spacingAt(s: number): number {
    return FINEST * Math.hypot(1, (s - this.centre) / STRETCH);
  }
}

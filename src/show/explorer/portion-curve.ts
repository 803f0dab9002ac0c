// The explorer's chart of the portion function.

import { extent } from "../../base/numerics/grids.js";
import { intervalOf } from "../../base/numerics/spline.js";
import type { Timeline } from "../../measure/timeline.js";
import { evaluateAlong } from "../../physics/portions/evaluate.js";
import type { Component } from "../../simulate/satellite/component.js";
import type { FixedAxis } from "../charts/axes.js";
import type { Curve } from "../charts/lines.js";
import { AXES, chartedEnergies, portionTable } from "../charts/profiles.js";

const ENERGY_POINTS = 161;
const ENERGY_BINS = 40;

export interface PortionAxes {
  readonly x: FixedAxis;
  readonly y: FixedAxis;
}

/** Resolved stars are a small share of a thin layer of energies, which linear axes would hide. */
export function portionAxes({ resolvedRadius, deepestEnergy, particles }: Timeline): PortionAxes {
  if (resolvedRadius === undefined)
    return { x: { ...AXES.energy, domain: [0, deepestEnergy] }, y: { ...AXES.share, domain: [0, 1.05] } };
  const smallestDepth = Math.max(1e-8, 1 - extent(particles.integrals.energy)[1] / deepestEnergy);
  return { x: { ...AXES.depth, domain: [smallestDepth, 1] }, y: AXES.logShare };
}

/** P(E), or for a portion that reads other integrals too, the mean P of the particles at each energy. */
export function portionCurve(label: string, stars: Component, { x }: PortionAxes): Curve {
  const { deepestEnergy, particles } = stars.run;
  const energies = (count: number): Float64Array =>
    chartedEnergies(deepestEnergy, count, x.scale === "log" ? x.domain[0] : undefined);
  const energy = energies(ENERGY_POINTS);
  const share = evaluateAlong(stars.portion, "energy", energy);
  if (share) return { label, table: portionTable(energy, share, deepestEnergy) };
  const { weights } = stars;
  const edges = energies(ENERGY_BINS + 1),
    sums = new Float64Array(ENERGY_BINS),
    masses = new Float64Array(ENERGY_BINS);
  particles.integrals.energy.forEach((value, i) => {
    const bin = intervalOf(edges, value);
    sums[bin] += weights[i] * particles.mass[i];
    masses[bin] += particles.mass[i];
  });
  const middles = sums.map((_, bin) => (edges[bin] + edges[bin + 1]) / 2),
    means = sums.map((sum, bin) => sum / masses[bin]);
  return { label, table: portionTable(middles, means, deepestEnergy) };
}

// How much a run's own errors swell stars of each size. validation/heating.js measures the constants on isolated runs.

import { cumulative } from "../../base/numerics/grids.js";
import { G, GYR_PER_KPC_PER_KMS } from "../../base/units.js";
import type { Frame } from "../binning.js";
import { orbitAverage, shellRadii } from "./orbit-average.js";
import { pairNoise, type SolverErrors, type SolverSettings } from "./solver-errors.js";

/** Stars whose half-mass radius grows by more than this share are unresolved. */
export const TOLERANCE = 0.1;

const SHELLS_PER_DECADE = 8;
/** The table runs from 10⁻⁴ to 10³ half-mass radii. */
const [DECADES_INSIDE, DECADES_OUTSIDE] = [4, 3];
/** Inside so many particles the table goes on as a power law. */
const FEWEST_INSIDE = 5;

/** Of the formula in docs/trust.md. */
const STEP = 0.045;

/** The terms with l > 0 carry the noise of particles out to about this many times the radius: four shells. */
const OUTER_SHELLS = 4;
/** Another code's softening is not known, so a radius counts as ten of them. */
const ANOTHER_CODE: SolverErrors = { noise: () => pairNoise(10), softening: () => 0 };

/** Of one galaxy at the start, against the radius. It is plain data, which a page carries. */
export interface HeatingTable {
  /** kpc, in a constant ratio. */
  readonly radius: readonly number[];
  /** M☉ within the radius. */
  readonly mass: readonly number[];
  /** (Σ m)² / Σ m² within the radius. */
  readonly particles: readonly number[];
  /** Of a circular orbit, in radians per Gyr. */
  readonly frequency: readonly number[];
  /** The growth of stars with that half-mass radius from each cause: by relaxation per Gyr, and by the softening once. */
  readonly relaxation: readonly number[];
  readonly softening: readonly number[];
  /** The growth from the step, after one radian. */
  readonly timeStep: readonly number[];
}

export interface Growth {
  readonly relaxation: number;
  readonly softening: number;
  readonly timeStep: number;
}

/** The share of the pull at `r` that Plummer softening takes away. A shell's potential is −Gm (d₊ − d₋) / 2ra. */
function lostPull(r: number, shells: readonly number[], mass: Float64Array, softening: number): number {
  let soft = 0,
    exact = 0;
  for (const [k, a] of shells.entries()) {
    const far = Math.hypot(r + a, softening),
      near = Math.hypot(r - a, softening);
    // With d₊ − d₋ = 4ra / (d₊ + d₋), which does not cancel.
    soft += (2 * mass[k] * ((r + a) / far + (r - a) / near)) / (far + near) ** 2;
    if (a < r) exact += mass[k] / (r * r);
  }
  return Math.max(0, 1 - soft / exact);
}

/** Eccentric orbits gain energy at each pericentre, so this counts the step in the centre as well as the stars' own. */
function stepError({ timeStep, shortestStep, stepShare }: SolverSettings, frequency: number): number {
  const angle = Math.min(frequency * timeStep, Math.max(stepShare, frequency * shortestStep));
  return STEP * angle * stepShare ** 2;
}

export function heatingTable(
  frame: Frame,
  masses: Float64Array,
  halfMassRadius: number,
  settings: SolverSettings | undefined,
  errors: SolverErrors = ANOTHER_CODE,
): HeatingTable {
  const radius = Array.from({ length: SHELLS_PER_DECADE * (DECADES_INSIDE + DECADES_OUTSIDE) + 1 }, (_, k) =>
    Number((halfMassRadius * 10 ** (k / SHELLS_PER_DECADE - DECADES_INSIDE)).toPrecision(6)),
  );
  const shells = orbitAverage(frame, masses, radius),
    middles = shellRadii(radius);
  const [mass, squared] = [shells.mass, shells.squared].map((column) => [...cumulative(column)]);
  const particles = mass.map((value, k) => value ** 2 / squared[k] || 0);
  const counted = particles.findIndex(
    (count) => count >= Math.min(FEWEST_INSIDE * shells.stride, masses.length / 2),
  );
  const first = counted < 0 ? radius.length - 1 : counted;
  const tabulate = (innerSlope: number, at: (k: number) => number): number[] =>
    radius.map((r, k) => (k < first ? at(first) * (r / radius[first]) ** innerSlope : at(k)) || 0);

  const frequency = tabulate(-0.5, (k) => Math.sqrt((G * mass[k]) / radius[k] ** 3) / GYR_PER_KPC_PER_KMS);
  const particleMass = (k: number): number => mass[k] / particles[k];
  const relaxation = tabulate(-1.75, (k) => {
    const heavierOutside = particleMass(Math.min(radius.length - 1, k + OUTER_SHELLS)) / particleMass(k);
    return (errors.noise(radius[k], heavierOutside) * frequency[k]) / particles[k];
  });
  const softening = tabulate(-1, (k) =>
    errors.softening(radius[k], () => lostPull(radius[k], middles, shells.mass, settings?.softening ?? 0)),
  );
  const timeStep = frequency.map((omega) => (settings ? stepError(settings, omega) : 0));
  return { radius, mass, particles, frequency, relaxation, softening, timeStep };
}

/** A column's value at any radius, as a power law between rows. */
export function valueAt({ radius }: HeatingTable, column: readonly number[], r: number): number {
  const place = Math.max(0, Math.min(radius.length - 1, SHELLS_PER_DECADE * Math.log10(r / radius[0])));
  const k = Math.min(radius.length - 2, Math.floor(place)),
    [a, b] = [column[k], column[k + 1]];
  return a > 0 && b > 0 ? a * (b / a) ** (place - k) : a + (b - a) * (place - k);
}

/** By what share stars of half-mass radius `r` have grown after `elapsed` Gyr. */
export function growthAt(table: HeatingTable, r: number, elapsed: number): Growth {
  // A wrong force takes part of an orbit to move the stars.
  const radians = valueAt(table, table.frequency, r) * elapsed,
    settled = Math.min(1, radians ** 2);
  return {
    relaxation: valueAt(table, table.relaxation, r) * elapsed,
    softening: valueAt(table, table.softening, r) * settled,
    timeStep: valueAt(table, table.timeStep, r) * settled * radians ** 0.25,
  };
}

export function totalGrowth(table: HeatingTable, r: number, elapsed: number): number {
  const { relaxation, softening, timeStep } = growthAt(table, r, elapsed);
  return relaxation + softening + timeStep;
}

/**
 * 0 for equal particles, and 1 if a typical particle of the halo outweighs all that lies within `r`. A few passages then
 * do much of the heating, which differs between seeds by as much as its mean.
 */
export function lumpiness(table: HeatingTable, r: number): number {
  const { radius, mass, particles } = table;
  const weightWithin = (edge: number): number => valueAt(table, mass, edge) / valueAt(table, particles, edge);
  const share = (weightWithin(radius[radius.length - 1]) - weightWithin(r)) / valueAt(table, mass, r);
  return Math.max(0, Math.min(1, share)) || 0;
}

/** The growth in an unlucky seed, by which a run is judged. */
export function unluckyGrowth(table: HeatingTable, r: number, elapsed: number): number {
  return totalGrowth(table, r, elapsed) + lumpiness(table, r) * growthAt(table, r, elapsed).relaxation;
}

/**
 * The inner end of the range of sizes that grow by less than the tolerance. With heavy particles outside there
 * may be several such ranges: this is the one that holds `size`, or else the next one out.
 */
export function trustedRadiusIn(table: HeatingTable, size: number, elapsed: number): number {
  const isTrusted = (r: number): boolean => unluckyGrowth(table, r, elapsed) <= TOLERANCE;
  const { radius } = table,
    ratio = radius[1] / radius[0];
  let outer = Math.max(size, radius[0]);
  while (!isTrusted(outer) && outer < radius[radius.length - 1]) outer *= ratio;
  while (isTrusted(outer / ratio)) if ((outer /= ratio) < radius[0]) return 0;
  let inner = outer / ratio;
  for (let round = 0; round < 12; round++) {
    const middle = Math.sqrt(inner * outer);
    if (isTrusted(middle)) outer = middle;
    else inner = middle;
  }
  return Number(outer.toPrecision(3));
}

/**
 * Adds the relaxation by another galaxy's particles, as if this one lay at the other's half-mass radius all along.
 * They heat at a rate ρ m / v, which grows stars as 1/V², with V the circular speed that holds them.
 */
export function withIntruders(
  table: HeatingTable,
  other: HeatingTable,
  halfMassRadius: number,
): HeatingTable {
  const speed = valueAt(other, other.frequency, halfMassRadius) * halfMassRadius;
  const heating = valueAt(other, other.relaxation, halfMassRadius) * speed ** 2;
  const relaxation = table.relaxation.map((own, k) => {
    const held = table.frequency[k] * table.radius[k];
    // Stars that reach beyond the other galaxy spend less of their time in it.
    const overlap = 1 / (1 + (table.radius[k] / (2 * halfMassRadius)) ** 3);
    return held > 0 ? own + overlap * (heating / held ** 2) * (speed / Math.hypot(speed, held)) : own;
  });
  return { ...table, relaxation };
}
